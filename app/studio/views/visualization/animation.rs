//! The frame of a port at the time cursor.

use std::sync::Arc;

use egui::{
    Align2, Color32, ColorImage, Label, Rect, RichText, Sense, StrokeKind, TextureFilter, TextureHandle,
    TextureOptions, Ui, Vec2, WidgetInfo, WidgetType, pos2, vec2,
};

use super::{ShownRun, count_until};
use crate::export::Film;
use crate::figure::colour_scale::heat_colour;
use crate::figure::image::Image;
use crate::recording::{Extent, Frame, Shading, Track};
use crate::studio::state::exports::Export;
use crate::studio::state::scene::Action;
use crate::studio::theme::sizes::plots::{LEGEND, LEGEND_BAR};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{Cursor, empty_pane, icon_button, named, pointer_tip, warning_strip};
use crate::wording::{brief_number, counted, grouped};

const LEGEND_STRIPES: usize = 64;
/// Cells stay square when enlarged, and are blended when there are more of them than pixels.
const CRISP: TextureOptions = TextureOptions { minification: TextureFilter::Linear, ..TextureOptions::NEAREST };

#[derive(Default)]
pub(super) struct AnimationView {
    /// The frame that was last painted, and how.
    painted: Option<(Arc<Frame>, Shading, TextureHandle)>,
}

impl AnimationView {
    /// Its buttons, from the right.
    pub(super) fn header(ui: &mut Ui, shown: &ShownRun<'_>, track: &Track, cursor: Cursor, speed: f64) {
        let due = count_until(track, cursor).saturating_sub(track.first_picture());
        export_buttons(ui, shown, track, due.saturating_sub(1), speed);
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
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        ui.painter().image(self.texture(ui, frame, track.shading), rect, whole, tint);
        ui.painter().rect_stroke(rect, 0, (1.0, palette(ui).border), StrokeKind::Outside);
        if frame.is_heat_map() {
            let heights = egui::Rangef::point(rect.center().y).expand(rect.height().max(room.height().min(80.0)) / 2.0);
            let left = rect.right() + theme::GAP;
            legend(ui, Rect::from_x_y_ranges(left..=left + LEGEND_BAR, heights), track.shading.numbers);
        }
        let response = ui.interact(rect, ui.id().with("frame"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, format!("Animation of {}", track.port)));
        if let Some(pointer) = response.hover_pos() {
            let cell = rect.size() / vec2(frame.width as f32, frame.height as f32);
            let at = (pointer - rect.min) / cell;
            let (row, column) = ((at.y as usize).min(frame.height - 1), (at.x as usize).min(frame.width - 1));
            let outline = Rect::from_min_size(rect.min + cell * vec2(column as f32, row as f32), cell);
            ui.painter().rect_stroke(outline, 0, (1.5, palette(ui).blue), StrokeKind::Outside);
            let about = if frame.is_rounded() { "about " } else { "" };
            pointer_tip(
                &response,
                format!("Row {}, column {}: {about}{}", row + 1, column + 1, frame.cell(row, column)),
            );
        }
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

fn legend(ui: &Ui, rect: Rect, numbers: Extent) {
    if numbers.is_empty() {
        return;
    }
    let mut mesh = egui::Mesh::default();
    for stripe in 0..LEGEND_STRIPES {
        let share = |stripe: usize| stripe as f32 / LEGEND_STRIPES as f32;
        let [red, green, blue] = heat_colour(stripe as f64 / (LEGEND_STRIPES - 1) as f64);
        let heights = rect.bottom() - share(stripe + 1) * rect.height()..=rect.bottom() - share(stripe) * rect.height();
        mesh.add_colored_rect(Rect::from_x_y_ranges(rect.x_range(), heights), Color32::from_rgb(red, green, blue));
    }
    ui.painter().add(mesh);
    for (corner, anchor, number) in [
        (rect.right_top(), Align2::LEFT_TOP, numbers.high),
        (rect.right_center(), Align2::LEFT_CENTER, numbers.low.midpoint(numbers.high)),
        (rect.right_bottom(), Align2::LEFT_BOTTOM, numbers.low),
    ] {
        ui.painter().text(corner + vec2(4.0, 0.0), anchor, brief_number(number), theme::SMALL, palette(ui).weak_text);
    }
    let name = || format!("Legend from {} to {}", brief_number(numbers.low), brief_number(numbers.high));
    ui.interact(rect, ui.id().with("legend"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, name()));
}

/// From the right.
fn export_buttons(ui: &mut Ui, shown: &ShownRun<'_>, track: &Track, position: usize, speed: f64) {
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut button =
        |is_enabled, icon, name| ui.add_enabled_ui(is_enabled, |ui| icon_button(ui, icon, name)).inner.clicked();
    if button(track.has_frames(), icons::FILM_STRIP, "Export the animation as GIF") {
        let lacks = wrong_frames(track).into_iter().chain(track.cut.and(shown.recording.shortfall())).collect();
        let port = track.port.clone();
        shown.scene.act(Action::Export(Export::Animation { port, film: Film::of(track), speed, lacks }));
    }
    let picture = &track.pictures[position];
    if let (true, Ok(frame)) = (button(picture.is_ok(), icons::CAMERA, "Export this frame as PNG"), picture) {
        let name = format!("{} {}", track.port, position + 1);
        shown.scene.act(Action::Export(Export::Frame { name, image: track.shading.paint(frame) }));
    }
    ui.add_space(theme::GAP);
}
