//! Numbers that hold from one time to the next, drawn with a few points for each pixel however many there are.

use egui::{Rangef, Rect, Response, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Line, Plot, PlotBounds, Points, VLine};
use quadevs_kernel::{Duration, Unit};

use super::named;
use crate::figure::plot::steps::{Curve, means, outline, points, round_number, value_range};
use crate::figure::time_axis::{TimeAxis, round_step};
use crate::recording::Extent;
use crate::studio::theme::sizes::plots::{DOT, PLOT_COLUMN, TIME_AXIS, VALUE_AXIS, VALUE_STEP, WARM_UP_OPACITY};
use crate::studio::theme::{self, palette};
use crate::wording::{brief_number, short_time};

pub(crate) struct StepPlot<'a> {
    pub(crate) axis: TimeAxis,
    /// Later ones are drawn on top.
    pub(crate) curves: &'a [Curve<'a>],
    pub(crate) cursor: Option<i64>,
    /// The ticks at the start that do not count.
    pub(crate) warm_up: i64,
    /// The values are durations in ticks of this.
    pub(crate) value_unit: Option<Unit>,
}

impl StepPlot<'_> {
    /// Fills `ui`. Returns the plot's area, and where its axis of time lies on the screen.
    pub(crate) fn show(&self, ui: &mut Ui, name: &str) -> (Response, Rangef) {
        let (axis, heights, colours, size) = (self.axis, value_range(self.curves), palette(ui), ui.available_size());
        let width = (size.x - VALUE_AXIS).max(1.0);
        let hints = |hints: AxisHints<'static>, thickness| {
            hints
                .min_thickness(thickness)
                .label_spacing(0.0..=1.0)
                .tick_label_font(theme::SMALL)
                .tick_label_color(colours.weak_text)
        };
        let room = width + ui.clip_rect().right() - ui.max_rect().right();
        let times = AxisHints::new_x().formatter(move |mark, _| axis.label_within(mark.value as i64, width, room));
        let unit = self.value_unit;
        let values = AxisHints::new_y().formatter(move |mark, _| value_label(mark, unit));
        let value_marks = value_marks(heights, size.y - TIME_AXIS, unit);
        let plot = still_plot(name, ui)
            .custom_x_axes(vec![hints(times, TIME_AXIS)])
            .custom_y_axes(vec![hints(values, VALUE_AXIS)])
            .x_grid_spacer(move |_: GridInput| grid(axis.marks(width).map(|ticks| ticks as f64), axis.length()))
            .y_grid_spacer(move |_: GridInput| value_marks.clone());
        let shown = plot.show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([axis.start, heights.low], [axis.end, heights.high]));
            for curve in self.curves {
                if curve.are_points {
                    let dots = Points::new("", points(curve, &axis, (width / PLOT_COLUMN / 2.0).ceil()));
                    plot.points(dots.color(curve.colour).radius(DOT).allow_hover(false));
                    continue;
                }
                for points in outline(curve, &axis, (width / PLOT_COLUMN).ceil()) {
                    plot.line(Line::new("", points).color(curve.colour).width(1.4).allow_hover(false));
                }
            }
            if let Some(ticks) = self.cursor {
                plot.vline(VLine::new("", ticks as f64).color(colours.amber).width(1.5).allow_hover(false));
            }
        });
        let frame = *shown.transform.frame();
        let warm_up = frame.with_max_x(axis.x_of(frame.x_range(), self.warm_up).min(frame.right()));
        if warm_up.width() > 0.0 {
            let painter = ui.painter_at(warm_up);
            painter.rect_filled(warm_up, 0, colours.hovered.gamma_multiply(WARM_UP_OPACITY));
            painter.text(
                warm_up.min + egui::vec2(4.0, 2.0),
                egui::Align2::LEFT_TOP,
                "warm-up",
                theme::SMALL,
                colours.weak_text,
            );
        }
        (named(shown.response, name), shown.transform.frame().x_range())
    }
}

/// A curve with no axes, to be seen at a glance. A level that changes too often to draw is shown by its local means.
pub(crate) fn small_plot(ui: &Ui, rect: Rect, curve: &Curve<'_>, axis: &TimeAxis) {
    let (Extent { low, high }, painter) = (value_range(&[*curve]), ui.painter());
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

/// A plot that fills `ui`, and leaves zooming and pointing to its owner.
pub(crate) fn still_plot<'a>(name: &str, ui: &Ui) -> Plot<'a> {
    Plot::new(name)
        .width(ui.available_width())
        .height(ui.available_height())
        .min_size(egui::Vec2::splat(8.0))
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_axis_zoom_drag(false)
        .allow_boxed_zoom(false)
        .allow_double_click_reset(false)
        .show_x(false)
        .show_y(false)
        .show_background(false)
        .grid_color(palette(ui).border)
        .grid_spacing(0.0..=1.0)
}

fn grid(values: impl Iterator<Item = f64>, step_size: f64) -> Vec<GridMark> {
    values.map(|value| GridMark { value, step_size }).collect()
}

fn value_marks(heights: Extent, points: f32, unit: Option<Unit>) -> Vec<GridMark> {
    let least = (heights.high - heights.low) * f64::from(VALUE_STEP / points.max(2.0 * VALUE_STEP));
    let step = unit.map_or_else(|| round_number(least), |unit| round_step(unit, least) as f64);
    // A label at the very top would be cut in half.
    let (first, top) = ((heights.low / step).ceil(), heights.high - least * 0.2);
    grid((0..100).map(|count| (first + f64::from(count)) * step).take_while(|value| *value <= top), step)
}

fn value_label(mark: GridMark, unit: Option<Unit>) -> String {
    match unit {
        Some(unit) => short_time(Duration::from_ticks(mark.value as i64, unit)),
        // Close values need all the digits that tell them apart.
        None if mark.value.abs() > 1000.0 * mark.step_size => {
            format!("{:.*}", (-mark.step_size.log10().floor()).max(0.0) as usize, mark.value)
        }
        None => brief_number(mark.value),
    }
}
