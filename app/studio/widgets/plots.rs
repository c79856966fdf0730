//! Charts in the window.

use egui::{Rangef, Rect, Response, Sense, Ui, WidgetInfo, WidgetType};

use super::{Textures, paint_sketch, pointer_tip};
use crate::figure::plot::chart::{Area, Chart};
use crate::figure::plot::scale::padded;
use crate::figure::plot::steps::{Curve, means, outline, points};
use crate::figure::sketch::Sketch;
use crate::figure::time_axis::TimeAxis;
use crate::recording::Extent;
use crate::studio::theme::palette;
use crate::studio::theme::sizes::plots::{DOT, PLOT_COLUMN};

/// Fills `ui`. The pointer reads off the nearest value, and `cursor` is a time.
pub(crate) fn chart(ui: &mut Ui, name: &str, chart: &Chart, cursor: Option<i64>) -> (Response, Area) {
    let ((id, room), mut sketch) = (ui.allocate_space(ui.available_size()), Sketch::default());
    let area = chart.draw(&mut sketch, room, palette(ui));
    paint_sketch(ui.painter(), sketch, &mut Textures::default());
    let response = ui.interact(area.rect, id, Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, name));
    let across: Rangef = area.rect.x_range();
    if let Some(x) = cursor.map(|ticks| area.point([ticks as f64, 0.0]).x).filter(|x| across.expand(1.0).contains(*x)) {
        ui.painter().vline(x, area.rect.y_range(), (1.5, palette(ui).amber));
    }
    if let Some((place, text)) = response.hover_pos().and_then(|pointer| chart.reading_near(&area, pointer)) {
        ui.painter().circle_stroke(area.point(*place), 3.0 * DOT, (1.2, palette(ui).strong_text));
        pointer_tip(&response, text.clone());
    }
    (response, area)
}

/// A curve with no axes, to be seen at a glance. A level that changes too often to draw is shown by its local means.
pub(crate) fn small_plot(ui: &Ui, rect: Rect, curve: &Curve<'_>, axis: &TimeAxis) {
    let (Extent { low, high }, painter) = (padded(curve.series.extent()), ui.painter());
    let place = |[x, y]: [f64; 2]| {
        rect.lerp_inside([((x - axis.start) / axis.length()) as f32, ((high - y) / (high - low)) as f32])
    };
    let columns = rect.width() / PLOT_COLUMN;
    if curve.are_points {
        points(curve, axis, columns / 2.0)
            .into_iter()
            .for_each(|point| _ = painter.circle_filled(place(point), DOT / 1.5, curve.colour));
    } else if curve.ticks.len() as f32 > columns {
        painter.line(means(curve, axis, columns as u32 / 2).into_iter().map(place).collect(), (1.2, curve.colour));
    } else {
        outline(curve, axis, columns)
            .into_iter()
            .for_each(|line| _ = painter.line(line.into_iter().map(place).collect(), (1.0, curve.colour)));
    }
}
