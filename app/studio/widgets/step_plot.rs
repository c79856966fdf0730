//! Numbers that hold from one time to the next, drawn with a few points for each pixel however many there are.

use egui::{Rangef, Response, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Line, Plot, PlotBounds, VLine};
use quadevs_kernel::{Duration, Unit};

use super::named;
use crate::figure::plot::steps::{Curve, outline, round_number, value_range};
use crate::figure::time_axis::{TimeAxis, round_step, short_time};
use crate::recording::Extent;
use crate::studio::theme::sizes::plots::{PLOT_COLUMN, TIME_AXIS, VALUE_AXIS, VALUE_STEP};
use crate::studio::theme::{self, palette};
use crate::wording::brief_number;

pub(crate) struct StepPlot<'a> {
    pub(crate) axis: TimeAxis,
    /// Later ones are drawn on top.
    pub(crate) curves: &'a [Curve<'a>],
    pub(crate) cursor: Option<i64>,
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
                for points in outline(curve, &axis, (width / PLOT_COLUMN).ceil()) {
                    plot.line(Line::new("", points).color(curve.colour).width(1.4).allow_hover(false));
                }
            }
            if let Some(ticks) = self.cursor {
                plot.vline(VLine::new("", ticks as f64).color(colours.amber).width(1.5).allow_hover(false));
            }
        });
        (named(shown.response, name), shown.transform.frame().x_range())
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
    let first = (heights.low / step).ceil();
    grid((0..100).map(|count| (first + f64::from(count)) * step).take_while(|value| *value <= heights.high), step)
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
