//! Numbers that hold from one time to the next, drawn with a few points for each pixel however many there are.

use egui::{Color32, Rangef, Response, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Line, Plot, PlotBounds, VLine};
use quadevs_kernel::{Duration, Unit};

use crate::recording::{Extent, Series};
use crate::studio::theme::{self, palette};
use crate::studio::time_axis::{TimeAxis, round_step, short_time};
use crate::studio::widgets::named;
use crate::wording::brief_number;

/// The room for the numbers on the left, and for the times below.
const VALUE_AXIS: f32 = 48.0;
pub(super) const TIME_AXIS: f32 = 18.0;
/// The least height between two labelled values.
const VALUE_STEP: f32 = 22.0;
/// The messages within this width are drawn as their least and their greatest.
const COLUMN: f32 = 1.5;
/// The span of an axis must not overflow.
const FARTHEST: f64 = 1e300;

#[derive(Clone, Copy)]
pub(crate) struct Curve<'a> {
    /// The time of each value.
    pub(crate) ticks: &'a [i64],
    pub(crate) series: &'a Series,
    /// How long the last value holds.
    pub(crate) until: i64,
    pub(crate) colour: Color32,
}

pub(crate) struct StepPlot<'a> {
    pub(crate) axis: TimeAxis,
    /// Later ones are drawn on top.
    pub(crate) curves: &'a [Curve<'a>],
    pub(crate) cursor: Option<i64>,
    /// The values are durations in ticks of this.
    pub(crate) value_unit: Option<Unit>,
}

impl StepPlot<'_> {
    /// The values from the bottom to the top.
    pub(crate) fn heights(&self) -> Extent {
        let Extent { low, high } = self.curves.iter().map(|curve| curve.series.extent()).collect();
        let (low, high) =
            if low > high { (0.0, 1.0) } else { (low.clamp(-FARTHEST, FARTHEST), high.clamp(-FARTHEST, FARTHEST)) };
        let margin = if high > low { ((high - low) * 0.08).max(high.abs() * 1e-12) } else { high.abs().max(1.0) * 0.5 };
        Extent { low: low - margin, high: high + margin }
    }

    /// Fills `ui`. Returns the plot's area, and where its axis of time lies on the screen.
    pub(crate) fn show(&self, ui: &mut Ui, name: &str) -> (Response, Rangef) {
        let (axis, heights, colours, size) = (self.axis, self.heights(), palette(ui), ui.available_size());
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
                for points in outline(curve, &axis, (width / COLUMN).ceil()) {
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
pub(super) fn still_plot<'a>(name: &str, ui: &Ui) -> Plot<'a> {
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

/// The least of 1, 2, 5, 10, 20 and so on, either way, that is at least `least`.
pub(super) fn round_number(least: f64) -> f64 {
    let decade = 10_f64.powf(least.max(1.0 / FARTHEST).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|number| *number >= least).unwrap_or(10.0 * decade)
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

/// The corners of the curve within the axis, in unbroken stretches. It keeps every peak.
fn outline(curve: &Curve<'_>, axis: &TimeAxis, columns: f32) -> Vec<Vec<[f64; 2]>> {
    let (values, column) = (curve.series.values(), axis.length() / f64::from(columns));
    let end = curve.ticks.partition_point(|ticks| *ticks as f64 <= axis.end);
    let mut index = curve.ticks.partition_point(|ticks| (*ticks as f64) < axis.start).saturating_sub(1);
    let (mut stretches, mut points) = (Vec::new(), Vec::new());
    while index < end {
        let start = curve.ticks[index] as f64;
        let limit = if start < axis.start { axis.start } else { start + column };
        let next = index + curve.ticks[index..end].partition_point(|ticks| (*ticks as f64) < limit).max(1);
        let (x, extent, last) = (start.max(axis.start), curve.series.extent_of(index..next), values[next - 1]);
        if next > index + 1 && !extent.is_empty() {
            points.extend([[x, extent.low], [x, extent.high]]);
        }
        let until = (curve.ticks.get(next).copied().unwrap_or(curve.until) as f64).min(axis.end);
        if last.is_finite() && until >= x {
            points.extend([[x, last], [until, last]]);
        } else if !points.is_empty() {
            stretches.push(std::mem::take(&mut points));
        }
        index = next;
    }
    stretches.extend((!points.is_empty()).then_some(points));
    stretches.iter_mut().for_each(Vec::dedup);
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline_of(values: impl IntoIterator<Item = f64>, start: f64, end: f64) -> Vec<Vec<[f64; 2]>> {
        let mut series = Series::default();
        values.into_iter().for_each(|value| series.push(value));
        let ticks: Vec<i64> = (0..series.values().len() as i64).map(|index| index * 10).collect();
        let curve = Curve { ticks: &ticks, series: &series, until: ticks.len() as i64 * 10, colour: Color32::RED };
        outline(&curve, &TimeAxis { resolution: Unit::SECONDS, start, end, whole: end }, 100.0)
    }

    #[test]
    fn a_value_holds_until_the_next_and_a_missing_one_leaves_a_gap() {
        assert_eq!(
            outline_of([1.0, 2.0, f64::NAN, 3.0], 5.0, 50.0),
            [vec![[5.0, 1.0], [10.0, 1.0], [10.0, 2.0], [20.0, 2.0]], vec![[30.0, 3.0], [40.0, 3.0]]]
        );
    }

    #[test]
    fn thinning_keeps_a_single_peak_and_a_single_dip() {
        let value =
            |index: i32| [(31_337, 9.0), (77_001, -4.0)].iter().find(|(at, _)| *at == index).map_or(0.0, |odd| odd.1);
        let points = outline_of((0..100_000).map(value), 0.0, 1e6).concat();
        assert!(points.len() < 400, "{}", points.len());
        let near = |x: f64, y: f64| points.iter().any(|point| point[1] == y && (point[0] - x).abs() <= 1e4);
        assert!(near(313_370.0, 9.0) && near(770_010.0, -4.0));
    }
}
