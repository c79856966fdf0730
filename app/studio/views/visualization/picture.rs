//! The shapes at the time cursor, with zoom and pan, and one of them chosen.

use egui::{Align, Label, Layout, Rect, Response, RichText, Sense, StrokeKind, Ui, WidgetInfo, WidgetType};
use quadevs_kernel::debug::Goal;

use super::ShownRun;
use crate::figure::picture::{Drawn, Moment, PixelCache, View};
use crate::figure::sketch::Sketch;
use crate::results::export::Subject;
use crate::results::recording::shapes::channel::{X, Y};
use crate::results::recording::shapes::{Content, Shape};
use crate::results::wording::{brief_number, brief_value};
use crate::studio::state::debugging::Request;
use crate::studio::state::exports::Export;
use crate::studio::state::scene::Action;
use crate::studio::theme::sizes::plots::{REACH, SCROLL_PER_ZOOM};
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::figure_menu;
use crate::studio::widgets::{Textures, icon_button, named, paint_sketch, pointer_tip};

const CLOSEST: f64 = 10_000.0;
const FOLLOWING_ZOOM: f64 = 3.0;

#[derive(Default)]
pub(super) struct PictureView {
    /// How many times it is enlarged, and the place in its middle. `None` fits the whole.
    zoom: Option<(f64, [f64; 2])>,
    /// With the run that it is of.
    chosen: Option<(u64, usize)>,
    is_following: bool,
    /// The simulation and the picture that the zoom is for.
    subject: (usize, usize),
    cache: PixelCache,
    textures: Textures,
}

fn owner(shape: &Shape, shown: &ShownRun<'_>) -> String {
    if shape.owner.is_empty() { shown.results.simulation.model.clone() } else { shape.owner.join(" / ") }
}

impl PictureView {
    /// Its buttons, from the right.
    pub(super) fn header(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, moment: Moment<'_>, speed: f64) {
        if std::mem::replace(&mut self.subject, (shown.scene.focus.simulation, moment.picture)) != self.subject {
            (self.zoom, self.chosen) = (None, None);
        }
        self.chosen.take_if(|(run, _)| *run != shown.results.id);
        self.is_following &= self.chosen.is_some();
        ui.spacing_mut().item_spacing.x = 0.0;
        let subject =
            Subject { simulation: shown.results.simulation.name.clone(), picture: moment.picture, axis: shown.axis };
        if icon_button(ui, icons::FILM_STRIP, "Export the time in view as GIF").clicked() {
            shown.scene.act(Action::Export(Export::Film {
                recording: shown.results.recording.clone(),
                subject: subject.clone(),
                speed,
            }));
        }
        let figure = |width: f32| subject.figure(shown.recording, moment.ticks, width, &mut PixelCache::default());
        figure_menu(ui, shown.scene, "the picture", &figure, None);
        if self.zoom.is_some() && icon_button(ui, icons::ARROWS_IN, "Show the whole picture").clicked() {
            (self.zoom, self.is_following) = (None, false);
        }
        let Some(shape) = self.chosen.map(|(_, shape)| &moment.shapes.all[shape]) else { return };
        ui.add_space(theme::GAP);
        let name = owner(shape, shown);
        if !shown.results.is_stale && icon_button(ui, icons::BUG, &format!("Debug {name} from here")).clicked() {
            shown
                .scene
                .debug(Request::Meet(Goal::Time(shown.recording.time(moment.ticks as i64)), shape.owner.to_vec()));
        }
        let (icon, verb) =
            if self.is_following { (icons::GPS_SLASH, "Stop following") } else { (icons::GPS_FIX, "Follow") };
        self.is_following ^= icon_button(ui, icon, &format!("{verb} {name}")).clicked();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            named(ui.add(Label::new(RichText::new(&name).font(theme::NOTE)).truncate()), "Chosen instance");
        });
    }

    pub(super) fn show(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, moment: Moment<'_>) {
        let (rect, mut sketch) = (ui.available_rect_before_wrap().shrink(theme::GAP / 2.0), Sketch::default());
        let chosen = self.chosen.map(|(_, shape)| shape);
        if let Some(pose) =
            chosen.filter(|_| self.is_following).map(|shape| moment.shapes.all[shape].pose_at(moment.ticks))
        {
            self.zoom = Some((self.zoom.map_or(FOLLOWING_ZOOM, |(factor, _)| factor), [pose[X], pose[Y]]));
        }
        let zoom = self.zoom;
        // In a tall pane, the legend stays with the picture.
        let spare = if zoom.is_some() { 0.0 } else { (rect.height() - moment.full_height(rect.width())).max(0.0) };
        let rect = rect.shrink2(egui::vec2(0.0, spare / 2.0));
        let adjust = |fit: View| zoom.map_or(fit, |(factor, centre)| View { centre, scale: fit.scale * factor, ..fit });
        let drawn = moment.draw(&mut sketch, rect, palette(ui).text, &mut self.cache, adjust);
        paint_sketch(ui.painter(), sketch, &mut self.textures);

        let response = ui.interact(drawn.view.area, ui.id().with("picture"), Sense::click_and_drag());
        response.widget_info(|| {
            WidgetInfo::labeled(WidgetType::Image, true, format!("Picture with {} shapes in view", drawn.boxes.len()))
        });
        let ring = |around: Rect, colour| {
            ui.painter_at(drawn.view.area).rect_stroke(
                around.expand(REACH),
                theme::RADIUS,
                (2.0, colour),
                StrokeKind::Outside,
            );
        };
        drawn
            .boxes
            .iter()
            .filter(|(shape, _)| Some(*shape) == chosen)
            .for_each(|(_, around)| ring(*around, palette(ui).blue));
        let pointed = response.hover_pos().and_then(|pointer| {
            Some((pointer, *drawn.boxes.iter().rfind(|(_, around)| around.expand(REACH).contains(pointer))?))
        });
        if response.clicked() {
            self.chosen =
                pointed.map(|(_, (shape, _))| (shown.results.id, shape)).filter(|(_, shape)| Some(*shape) != chosen);
        }
        if let Some((pointer, (shape, around))) = pointed.filter(|_| !response.dragged()) {
            pointer_tip(
                &response,
                describe(&moment.shapes.all[shape], shown, moment, (pointer - around.min) / around.size()),
            );
        }
        self.follow_gestures(&response, &drawn);
    }

    fn follow_gestures(&mut self, response: &Response, Drawn { view, .. }: &Drawn) {
        let factor = self.zoom.map_or(1.0, |(factor, _)| factor);
        if response.double_clicked() {
            (self.zoom, self.is_following) = (None, false);
        } else if response.dragged() && response.drag_delta() != egui::Vec2::ZERO {
            (self.zoom, self.is_following) =
                (Some((factor, view.place(view.area.center() - response.drag_delta()))), false);
        } else if let Some(pointer) = response.hover_pos() {
            let change =
                response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / SCROLL_PER_ZOOM).exp());
            let (enlarged, pivot) = ((factor * f64::from(change)).min(CLOSEST), view.place(pointer));
            if change != 1.0 {
                let centre = [0, 1].map(|axis| pivot[axis] + (view.centre[axis] - pivot[axis]) * factor / enlarged);
                self.zoom = (enlarged > 1.0).then_some((enlarged, centre));
            }
        }
    }
}

/// `within` is the pointer's place in the box around the shape, from 0 to 1.
fn describe(shape: &Shape, shown: &ShownRun<'_>, moment: Moment<'_>, within: egui::Vec2) -> String {
    let (style, pose) = (shape.style_at(moment.ticks), shape.pose_at(moment.ticks));
    let legend = style.legend.map(|entry| moment.shapes.pictures[moment.picture].legend[entry].text.to_string());
    let extras = style.extras.as_deref();
    let place = match extras.and_then(|extras| extras.content.as_ref()) {
        Some(content @ Content::Numbers(columns, cells)) if style.shape == "grid" => {
            let [column, row] = [0, 1]
                .map(|axis| ((within[axis] * content.size()[axis] as f32) as usize).min(content.size()[axis] - 1));
            let cell = Some(cells[row * columns + column]).filter(|cell| !cell.is_nan());
            format!("Row {}, column {}: {}", row + 1, column + 1, cell.map_or("nil".to_owned(), brief_number))
        }
        _ => format!("x {}, y {}", brief_number(pose[X]), brief_number(pose[Y])),
    };
    let info = extras.and_then(|extras| extras.info.as_ref()).map(|info| match info {
        quadevs_kernel::Value::Text(text) => text.to_string(),
        other => brief_value(other, 300),
    });
    Vec::from_iter([Some(owner(shape, shown)), legend, Some(place), info].into_iter().flatten()).join("\n")
}
