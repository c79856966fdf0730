//! A picture among the data files. Pointing at it tells what a model reads there.

use egui::{Color32, ColorImage, Rect, Sense, TextureHandle, TextureOptions, Ui, vec2};
use quadevs_kernel::Picture;

use crate::results::wording::brief_number;
use crate::studio::theme::sizes::data::LARGEST_PIXEL;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{named, pointer_tip};

/// A larger one is thinned out.
const LONGEST_SIDE: usize = 2048;

fn image(picture: &Picture) -> ColorImage {
    let [width, height] = picture.size();
    let step = width.max(height).div_ceil(LONGEST_SIDE).max(1);
    let cells = (0..height).step_by(step).flat_map(|row| (0..width).step_by(step).map(move |column| (row, column)));
    let bytes: Vec<u8> = cells
        .flat_map(|(row, column)| picture.pixel(row, column))
        .map(|channel| (channel * 255.0).round() as u8)
        .collect();
    ColorImage::from_rgb([width.div_ceil(step), height.div_ceil(step)], &bytes)
}

pub(super) fn show(ui: &mut Ui, picture: &Picture, texture: &mut Option<TextureHandle>) {
    let options = TextureOptions { minification: egui::TextureFilter::Linear, ..TextureOptions::NEAREST };
    let texture = texture.get_or_insert_with(|| ui.ctx().load_texture("data", image(picture), options));
    let ([width, height], room) = (picture.size(), ui.available_rect_before_wrap().shrink(theme::GAP));
    let size = vec2(width as f32, height as f32);
    let scale = (room.size() / size).min_elem().clamp(f32::MIN_POSITIVE, LARGEST_PIXEL);
    let scale = if scale > 1.0 { scale.floor() } else { scale };
    let rect = Rect::from_center_size(room.center().round(), size * scale);
    egui::Image::new((texture.id(), rect.size())).bg_fill(Color32::TRANSPARENT).paint_at(ui, rect);
    ui.painter().rect_stroke(rect, 0, (1.0, palette(ui).border), egui::StrokeKind::Outside);
    let response = named(ui.allocate_rect(rect, Sense::hover()), &format!("Picture of {width} by {height} pixels"));
    if let Some(cell) = response.hover_pos().map(|pointer| (pointer - rect.min) / scale) {
        let (row, column) = ((cell.y as usize).min(height - 1), (cell.x as usize).min(width - 1));
        let colour = picture.pixel(row, column).map(brief_number).join(", ");
        pointer_tip(&response, format!("picture[{}][{}] is {{{colour}}}", row + 1, column + 1));
    }
}
