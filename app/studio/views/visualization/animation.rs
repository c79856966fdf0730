//! The frame of a port at the time cursor.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::{
    Color32, ColorImage, Label, Rect, RichText, Sense, StrokeKind, TextureFilter, TextureHandle, TextureOptions, Ui,
    Vec2, WidgetInfo, WidgetType, pos2, vec2,
};

use super::{ShownRun, count_until};
use crate::figure::image::Image;
use crate::figure::picture::colour_bar;
use crate::figure::plot::drawing::draw_key_labels;
use crate::figure::sketch::{Font, Sketch};
use crate::results::export::{Figure, Film, Sheet};
use crate::results::recording::{Extent, Frame, Shading, Track};
use crate::results::wording::{brief_number, counted, grouped};
use crate::studio::state::exports::Export;
use crate::studio::state::scene::Action;
use crate::studio::theme::sizes::plots::{LEGEND, LEGEND_BAR, SCROLL_PER_ZOOM};
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::figure_menu;
use crate::studio::widgets::{
    Cursor, TextField, Textures, empty_pane, form_row, icon_button, icon_menu, named, paint_sketch, pointer_tip,
    warning_strip,
};

/// Cells stay square when enlarged, and are blended when there are more of them than pixels.
const CRISP: TextureOptions = TextureOptions { minification: TextureFilter::Linear, ..TextureOptions::NEAREST };

#[derive(Default)]
pub(super) struct AnimationView {
    /// The frame that was last painted, and how.
    painted: Option<(Arc<Frame>, Shading, TextureHandle)>,
    /// By port: the numbers that the user wants at the ends of a heat map's colours.
    ranges: BTreeMap<String, Extent>,
    textures: Textures,
    /// The part of the frame that is in view, from 0 to 1 each way. `None` is all of it.
    part: Option<Rect>,
}

impl AnimationView {
    fn shading(&self, track: &Track) -> Shading {
        Shading { numbers: self.ranges.get(&track.port).copied().unwrap_or(track.shading.numbers), ..track.shading }
    }

    fn range_menu(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, track: &Track) {
        icon_menu(ui, icons::SLIDERS_HORIZONTAL, "Set the range of the colours", |ui| {
            let Extent { low, high } = self.shading(track).numbers;
            for (name, end) in [("Darkest at", low), ("Lightest at", high)] {
                let field = |ui: &mut Ui| TextField::new(name).width(LEGEND).show_until_done(ui, &brief_number(end)).1;
                let Some(typed) = form_row(ui, name, field) else { continue };
                let range = typed.trim().parse().ok().map(|end| {
                    if name == "Darkest at" { Extent { low: end, high } } else { Extent { low, high: end } }
                });
                match range.filter(|range| range.low < range.high && (range.high - range.low).is_finite()) {
                    Some(range) => drop(self.ranges.insert(track.port.clone(), range)),
                    None => shown.scene.refuse("Give two numbers, of which the first is the smaller.".to_owned()),
                }
            }
            if ui.add_enabled(self.ranges.contains_key(&track.port), egui::Button::new("Cover the whole run")).clicked()
            {
                self.ranges.remove(&track.port);
            }
        });
    }

    /// Its buttons, from the right.
    pub(super) fn header(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, track: &Track, cursor: Cursor, speed: f64) {
        let due = count_until(track, cursor).saturating_sub(track.first_picture());
        export_buttons(ui, shown, (track, self.shading(track)), due.saturating_sub(1), speed);
        (!track.shading.numbers.is_empty()).then(|| self.range_menu(ui, shown, track));
        ui.add_space(theme::GAP);
        let count = format!("Frame {} of {}", grouped(due as u64), grouped(track.pictures.len() as u64));
        named(ui.add(Label::new(RichText::new(count).font(theme::NOTE).weak()).truncate()), "Frame shown");
    }

    pub(super) fn show(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, track: &Track, cursor: Cursor) {
        // Until its first frame is due, a port shows that frame faintly.
        let due = count_until(track, cursor).saturating_sub(track.first_picture());
        let position = due.saturating_sub(1);
        match &track.pictures[position] {
            Ok(frame) => {
                warning_strip(ui, wrong_frames(track));
                self.frame(ui, frame, track, due > 0);
            }
            Err(reason) => {
                let time = shown.axis.words(track.ticks[track.first_picture() + position]);
                empty_pane(ui, icons::IMAGE_BROKEN, &format!("The frame at {time} cannot be drawn"), reason, |_| ());
            }
        }
    }

    fn frame(&mut self, ui: &mut Ui, frame: &Arc<Frame>, track: &Track, is_due: bool) {
        let mut room = ui.available_rect_before_wrap().shrink2(vec2(theme::GAP, 2.0));
        room.max -= vec2(if frame.is_heat_map() { LEGEND } else { 0.0 }, theme::GAP - 2.0);
        let rect = fitted(frame, room, ui.pixels_per_point());
        let tint = if is_due { Color32::WHITE } else { Color32::WHITE.gamma_multiply(0.35) };
        let response = ui.interact(rect, ui.id().with("frame"), Sense::click_and_drag());
        let part = self.follow_gestures(&response, frame);
        let shading = self.shading(track);
        ui.painter().image(self.texture(ui, frame, shading), rect, part, tint);
        ui.painter().rect_stroke(rect, 0, (1.0, palette(ui).border), StrokeKind::Outside);
        if frame.is_heat_map() {
            let heights = egui::Rangef::point(rect.center().y).expand(rect.height().max(room.height().min(80.0)) / 2.0);
            let left = rect.right() + theme::GAP;
            legend(ui, Rect::from_x_y_ranges(left..=left + LEGEND_BAR, heights), shading.numbers, &mut self.textures);
        }

        response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, format!("Animation of {}", track.port)));
        if let Some(pointer) = response.hover_pos() {
            let size = rect.size() / part.size();
            let (corner, cell) =
                (rect.min - part.min.to_vec2() * size, size / vec2(frame.width as f32, frame.height as f32));
            let at = (pointer - corner) / cell;
            let (row, column) = ((at.y as usize).min(frame.height - 1), (at.x as usize).min(frame.width - 1));
            let outline = Rect::from_min_size(corner + cell * vec2(column as f32, row as f32), cell).intersect(rect);
            ui.painter().rect_stroke(outline, 0, (1.5, palette(ui).blue), StrokeKind::Outside);
            let about = if frame.is_rounded() { "about " } else { "" };
            pointer_tip(
                &response,
                format!("Row {}, column {}: {about}{}", row + 1, column + 1, frame.cell(row, column)),
            );
        }
    }

    /// Scrolling zooms, dragging pans, and a double click shows all. Returns the part in view.
    fn follow_gestures(&mut self, response: &egui::Response, frame: &Frame) -> Rect {
        const FEWEST_CELLS: usize = 2;
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        let (part, rect) = (self.part.filter(|_| !response.double_clicked()).unwrap_or(whole), response.rect);
        let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) else { return part };
        let factor =
            response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / SCROLL_PER_ZOOM).exp());
        let side = (part.width() / factor).max(FEWEST_CELLS as f32 / frame.width.max(frame.height) as f32).min(1.0);
        let within = (pointer - rect.min) / rect.size();
        let corner = part.min + within * (part.width() - side) - response.drag_delta() / rect.size() * side;
        *self.part.insert(Rect::from_min_size(corner.clamp(whole.min, pos2(1.0 - side, 1.0 - side)), Vec2::splat(side)))
    }

    fn texture(&mut self, ui: &Ui, frame: &Arc<Frame>, shading: Shading) -> egui::TextureId {
        let image = || colour_image(&shading.paint(frame), ui.input(|input| input.max_texture_side));
        let fresh = || (Arc::clone(frame), shading, ui.ctx().load_texture("frame", image(), CRISP));
        let (painted, painted_with, texture) = self.painted.get_or_insert_with(fresh);
        if !Arc::ptr_eq(painted, frame) || *painted_with != shading {
            (*painted, *painted_with) = (Arc::clone(frame), shading);
            texture.set(image(), CRISP);
        }
        texture.id()
    }
}

fn wrong_frames(track: &Track) -> Option<String> {
    Some(format!("{} cannot be drawn. {}", counted(track.wrong_pictures.len() as u64, "frame"), track.first_fault()?))
}

/// As large as fits, and with a whole number of pixels for each cell if that costs little room.
fn fitted(frame: &Frame, room: Rect, pixels_per_point: f32) -> Rect {
    let cells = vec2(frame.width as f32, frame.height as f32);
    let pixels = (room.size().max(Vec2::splat(1.0)) / cells).min_elem() * pixels_per_point;
    let pixels = if pixels.floor() > 0.8 * pixels { pixels.floor() } else { pixels };
    let size = (cells * pixels / pixels_per_point).max(Vec2::splat(2.0));
    Rect::from_min_size(((room.center() - size / 2.0) * pixels_per_point).round() / pixels_per_point, size)
}

/// A frame with more cells than a texture can hold is thinned.
fn colour_image(image: &Image, most: usize) -> ColorImage {
    let (across, down) = (image.width.div_ceil(most), image.height.div_ceil(most));
    let size = [image.width.div_ceil(across), image.height.div_ceil(down)];
    let mut pixels = Vec::with_capacity(size[0] * size[1]);
    for row in image.pixels.chunks(image.width).step_by(down) {
        pixels.extend(row.iter().step_by(across).map(|[red, green, blue]| Color32::from_rgb(*red, *green, *blue)));
    }
    ColorImage::new(size, pixels)
}

fn legend(ui: &Ui, rect: Rect, numbers: Extent, textures: &mut Textures) {
    if numbers.is_empty() {
        return;
    }
    let mut sketch = Sketch::default();
    colour_bar(&mut sketch, rect, 1.0);
    draw_key_labels(&mut sketch, rect, numbers, Font::plain(theme::SMALL.size, palette(ui).weak_text));
    paint_sketch(ui.painter(), sketch, textures);
    let name = || format!("Legend from {} to {}", brief_number(numbers.low), brief_number(numbers.high));
    ui.interact(rect, ui.id().with("legend"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, name()));
}

/// From the right.
fn export_buttons(ui: &mut Ui, shown: &ShownRun<'_>, (track, shading): (&Track, Shading), position: usize, speed: f64) {
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut button =
        |is_enabled, icon, name| ui.add_enabled_ui(is_enabled, |ui| icon_button(ui, icon, name)).inner.clicked();
    if button(track.has_frames(), icons::FILM_STRIP, "Export the animation as GIF") {
        let lacks = wrong_frames(track).into_iter().chain(track.cut.and(shown.recording.shortfall())).collect();
        let port = track.port.clone();
        shown.scene.act(Action::Export(Export::Animation {
            port,
            film: Film::of(track).shaded(shading),
            speed,
            lacks,
        }));
    }
    if let Ok(frame) = &track.pictures[position] {
        let time = || shown.axis.reading(track.ticks[track.first_picture() + position]);
        let figure = |width: f32| Figure::of_frame(&track.port, &time(), frame, shading, width);
        let sheet = || {
            let (frame, titles) =
                (Arc::clone(frame), (1..=frame.width).map(|column| format!("column {column}")).collect());
            Sheet {
                titles,
                rows: Box::new(
                    (0..frame.height).map(move |row| (0..frame.width).map(|column| frame.cell(row, column)).collect()),
                ),
            }
        };
        figure_menu(ui, shown.scene, "this frame", &figure, frame.is_heat_map().then_some(&sheet));
    }
}
