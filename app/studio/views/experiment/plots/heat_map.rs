//! A statistic over two parameters. Each cell that has room also says its number.

use egui::{Align2, Color32, Rect, Response, Sense, Ui, pos2, vec2};

use crate::figure::colour_scale::{ink_on, shade_between};
use crate::figure::plot::experiment::{Grid, extent};
use crate::studio::theme::sizes::experiment::{KEY_WIDTH, LABEL_LINE};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::elided;
use crate::wording::experiment::rounded;

pub(super) fn show(ui: &mut Ui, grid: &Grid) -> Response {
    let (room, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    let (colours, painter) = (palette(ui), ui.painter());
    let label = |text: &str, width: f32| elided(ui, text, theme::SMALL, colours.text, width);
    let [across, up] = &grid.steps;
    let margin = up.iter().map(|name| label(name, 120.0).size().x).fold(0.0, f32::max) + LABEL_LINE + 10.0;
    let map = Rect::from_min_max(room.min + vec2(margin, 0.0), room.max - vec2(KEY_WIDTH, 2.0 * LABEL_LINE));
    let (Some((low, high)), true) = (extent(grid.means.iter().flatten().copied()), map.is_positive()) else {
        return response;
    };
    let size = map.size() / vec2(across.len() as f32, up.len() as f32);
    let cell = |index: usize| {
        let corner =
            map.left_bottom() + size * vec2((index % across.len()) as f32, -1.0 - (index / across.len()) as f32);
        Rect::from_min_size(corner, size)
    };
    for (index, mean) in grid.means.iter().enumerate() {
        let share = mean.map(|mean| if high > low { ((mean - low) / (high - low)) as f32 } else { 0.0 });
        let fill = share.map_or(colours.surface, |share| shade(ui, share));
        painter.rect_filled(cell(index).shrink(0.5), 0, fill);
        let text = elided(
            ui,
            &mean.map_or("–".to_owned(), |mean| rounded(mean, 0.0)),
            theme::SMALL,
            ink_on(fill),
            f32::INFINITY,
        );
        if text.size().x + 4.0 < size.x && size.y >= 13.0 {
            painter.galley(cell(index).center() - text.size() / 2.0, text, colours.text);
        }
    }
    let widest = across.iter().map(|name| label(name, 120.0).size().x).fold(0.0, f32::max) + 8.0;
    for (column, name) in across.iter().enumerate().step_by((widest / size.x).ceil() as usize) {
        let text = label(name, 120.0);
        painter.galley(pos2(cell(column).center().x - text.size().x / 2.0, map.bottom() + 2.0), text, colours.text);
    }
    for (row, name) in up.iter().enumerate().step_by((13.0 / size.y).ceil() as usize) {
        let text = label(name, 120.0);
        painter.galley(
            cell(row * across.len()).left_center() - vec2(text.size().x + 6.0, text.size().y / 2.0),
            text,
            colours.text,
        );
    }
    let title = label(&grid.titles[0], map.width());
    painter.galley(pos2(map.center().x - title.size().x / 2.0, map.bottom() + LABEL_LINE + 2.0), title, colours.text);
    let title = label(&grid.titles[1], room.height());
    let foot = pos2(room.left(), (map.center().y + title.size().x / 2.0).max(room.top() + title.size().x));
    painter.add(egui::epaint::TextShape::new(foot, title, colours.text).with_angle(-std::f32::consts::FRAC_PI_2));
    key(ui, Rect::from_min_size(map.right_top() + vec2(12.0, 0.0), vec2(10.0, map.height())), low, high);

    let hovered =
        response.hover_pos().and_then(|pointer| (0..grid.means.len()).find(|index| cell(*index).contains(pointer)));
    let Some((index, Some(mean))) = hovered.map(|index| (index, grid.means[index])) else { return response };
    let [first, second] = &grid.titles;
    let place = format!("{first}: {}\n{second}: {}", across[index % across.len()], up[index / across.len()]);
    response.on_hover_text_at_pointer(format!("{}\n{place}", rounded(mean, 0.0)))
}

fn shade(ui: &Ui, share: f32) -> Color32 {
    let tint = &palette(ui).simulations;
    shade_between(tint.ground, tint.accent, share)
}

fn key(ui: &Ui, strip: Rect, low: f64, high: f64) {
    let mut mesh = egui::Mesh::default();
    for (corner, share) in
        [(strip.left_top(), 1.0), (strip.right_top(), 1.0), (strip.left_bottom(), 0.0), (strip.right_bottom(), 0.0)]
    {
        mesh.colored_vertex(corner, shade(ui, share));
    }
    mesh.indices.extend([0, 1, 2, 1, 2, 3]);
    ui.painter().add(mesh);
    for (corner, anchor, value) in
        [(strip.right_top(), Align2::LEFT_TOP, high), (strip.right_bottom(), Align2::LEFT_BOTTOM, low)]
    {
        ui.painter().text(corner + vec2(5.0, 0.0), anchor, rounded(value, 0.0), theme::SMALL, palette(ui).text);
    }
}
