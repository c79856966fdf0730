//! Sobol indices as bars, with the parameter that matters most on top.

use egui::{Align2, Rect, Response, ScrollArea, Sense, Stroke, Ui, WidgetInfo, WidgetType, pos2, vec2};
use quadevs_kernel::{Index, Sensitivity};

use crate::studio::theme::sizes::experiment::{FIGURES_WIDTH, INDEX_BAR};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::elided;
use crate::wording::experiment as words;

pub(super) fn show(ui: &mut Ui, names: &[String], sensitivity: &Sensitivity) -> Response {
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by(|left, right| sensitivity.total[*right].value.total_cmp(&sensitivity.total[*left].value));
    let name = |ui: &Ui, text: &str| elided(ui, text, theme::BODY, palette(ui).text, ui.available_width() * 0.3);
    let margin = names.iter().map(|text| name(ui, text).size().x).fold(0.0, f32::max) + 12.0;
    let rows = |ui: &mut Ui| {
        for parameter in order {
            let (rect, response) =
                ui.allocate_exact_size(vec2(ui.available_width(), 2.0 * INDEX_BAR + 2.0), Sense::hover());
            let (first, total, text) =
                (&sensitivity.first[parameter], &sensitivity.total[parameter], name(ui, &names[parameter]));
            let said =
                format!("{}: alone {}, with others {}", names[parameter], words::index(first), words::index(total));
            response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, &said));
            response.on_hover_text(
                "Alone is the first-order Sobol index, and in all the total one. The whiskers are 95% intervals.",
            );
            ui.painter().galley(rect.left_center() - vec2(0.0, text.size().y / 2.0), text, palette(ui).text);
            let track = Rect::from_min_max(
                rect.min + vec2(margin, 0.0),
                pos2(rect.right() - FIGURES_WIDTH, rect.top() + INDEX_BAR),
            );
            bar(ui, track, first, "alone", 0.45);
            bar(ui, track.translate(vec2(0.0, INDEX_BAR)), total, "in all", 0.85);
        }
    };
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| ui.scope(rows).response).inner
}

/// The track runs from none of the variance to all of it.
fn bar(ui: &Ui, track: Rect, index: &Index, label: &str, strength: f32) {
    let (colours, painter, track) = (palette(ui), ui.painter(), track.shrink2(vec2(0.0, 1.0)));
    let at = |share: f64| track.left() + track.width() * share.clamp(0.0, 1.0) as f32;
    painter.rect_filled(track, 2, colours.raised);
    painter.rect_filled(track.with_max_x(at(index.value)), 2, colours.simulations.accent.gamma_multiply(strength));
    let ([low, high], whisker) = (index.ci95.map(at), Stroke::new(1.0, colours.strong_text));
    painter.hline(low..=high, track.center().y, whisker);
    for end in [low, high] {
        painter.vline(end, track.y_range().shrink(3.0), whisker);
    }
    painter.text(track.right_center() + vec2(10.0, 0.0), Align2::LEFT_CENTER, label, theme::SMALL, colours.weak_text);
    painter.text(
        track.right_center() + vec2(FIGURES_WIDTH - 12.0, 0.0),
        Align2::RIGHT_CENTER,
        words::index(index),
        theme::SMALL,
        colours.text,
    );
}
