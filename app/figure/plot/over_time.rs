//! Curves over time as a chart: every value, their range where they are too many, or means by the calendar.

use ecolor::Color32;
use quadevs_kernel::{Date, Duration, Unit};

use super::chart::{Chart, Form, Layer, edges_of, extent_of};
use super::scale::{Scale, value_text};
use super::steps::{Curve, outline, points};
use super::thinning::{ranges, sample};
use crate::figure::time_axis::TimeAxis;
use crate::results::recording::Extent;
use crate::results::wording::unit_sizes;

/// For each point of width: how many steps, and how many dots, are still drawn one by one.
const STEPS_PER_POINT: f32 = 2.0;
const DOTS_PER_POINT: f32 = 3.0;
/// On closer steps, dashes would make a pattern of their own.
const DASHED_STEPS_PER_POINT: f32 = 0.25;
const DOT: f32 = 1.5;
/// Of one series against another.
pub(crate) const MOST_PAIRS: usize = 3000;
/// With more periods in view than this, their means cannot be told from the values.
const MOST_PERIODS: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Period {
    Hour,
    Day,
    Month,
}

impl Period {
    pub(crate) const ALL: [Self; 3] = [Self::Hour, Self::Day, Self::Month];

    pub(crate) fn name(self) -> &'static str {
        ["hour", "day", "month"][self as usize]
    }

    /// The times at which those in view start, and at which the last ends. `None` if they do not suit the axis.
    pub(crate) fn edges(self, axis: &TimeAxis) -> Option<Vec<f64>> {
        let origin = axis.origin.or((self != Self::Month).then(Date::default))?;
        let (_, size) = unit_sizes(axis.resolution)
            .find(|(unit, _)| unit.name() == if self == Self::Hour { "hours" } else { "days" })?;
        let count = axis.length() / size as f64 / if self == Self::Month { 28.0 } else { 1.0 };
        if !(1.0..MOST_PERIODS as f64).contains(&count) {
            return None;
        }
        let first = origin.after(axis.time(axis.start as i64)).parts();
        let since = |year, month, day| Date::of_day(year, month, day)?.since(origin, axis.resolution)?.ticks();
        let midnight = since(first.year, first.month, first.day)?;
        let edge = |step: i64| match self {
            Self::Hour => Some(midnight + (i64::from(first.hour) + step) * size),
            Self::Day => Some(midnight + step * size),
            Self::Month => {
                let month = first.year * 12 + i64::from(first.month) - 1 + step;
                since(month / 12, (month % 12) as u8 + 1, 1)
            }
        };
        (0..count as i64 + 3).map(|step| edge(step).map(|ticks| ticks as f64)).collect()
    }
}

impl Curve<'_> {
    /// The value that holds at that time, or the latest observation.
    fn value_at(&self, ticks: f64) -> f64 {
        let latest = self
            .ticks
            .partition_point(|each| *each as f64 <= ticks)
            .checked_sub(1)
            .filter(|_| ticks <= self.until as f64);
        latest.map_or(f64::NAN, |latest| self.series.values()[latest])
    }

    /// Observations count once each, and levels for as long as they hold. NaN if there is none.
    pub(crate) fn mean(&self, from: f64, to: f64) -> f64 {
        let weight = |index: usize| match self.ticks.get(index + 1).unwrap_or(&self.until) {
            _ if self.are_points => 1.0,
            next => ((*next as f64).min(to) - (self.ticks[index] as f64).max(from)).max(0.0),
        };
        weighted(self.indices(from, to).map(|index| (self.series.values()[index], weight(index))))
    }

    /// For a plot that is `width` points wide.
    pub(crate) fn forms(&self, axis: &TimeAxis, width: f32, period: Option<Period>) -> Vec<(Form, Color32)> {
        let forms = match period.and_then(|period| period.edges(axis)) {
            Some(edges) => self.lines(self.means(&edges), edges.len() as f32 / width),
            None if !self.is_too_dense(axis, width) && self.are_points => vec![Form::Dots(points(self, axis), DOT)],
            None if !self.is_too_dense(axis, width) => {
                self.lines(outline(self, axis), self.in_view(axis).len() as f32 / width)
            }
            // A second filled range would hide what the two have in common.
            None if self.is_earlier => {
                ranges(self, axis, width).iter().flat_map(|places| edges_of(places)).map(Form::Line).collect()
            }
            None => ranges(self, axis, width).into_iter().map(Form::Range).collect(),
        };
        forms.into_iter().map(|form| (form, self.colour)).collect()
    }

    /// Whether only the range of its values can be drawn.
    pub(crate) fn is_too_dense(&self, axis: &TimeAxis, width: f32) -> bool {
        let most = width.max(1.0) * if self.are_points { DOTS_PER_POINT } else { STEPS_PER_POINT };
        self.in_view(axis).len() as f32 > most
    }

    fn lines(&self, stretches: Vec<Vec<[f64; 2]>>, steps_per_point: f32) -> Vec<Form> {
        let is_dashed = self.is_earlier && steps_per_point <= DASHED_STEPS_PER_POINT;
        stretches.into_iter().map(if is_dashed { Form::Dashes } else { Form::Line }).collect()
    }

    /// A step for each period that has a value, in unbroken stretches.
    fn means(&self, edges: &[f64]) -> Vec<Vec<[f64; 2]>> {
        let step = |ends: &[f64]| [ends[0], ends[1].min(self.until as f64), self.mean(ends[0], ends[1])];
        let steps: Vec<[f64; 3]> = edges.windows(2).map(step).collect();
        let corners =
            |stretch: &[[f64; 3]]| stretch.iter().flat_map(|[from, to, mean]| [[*from, *mean], [*to, *mean]]).collect();
        steps.split(|[.., mean]| mean.is_nan()).filter(|stretch| !stretch.is_empty()).map(corners).collect()
    }

    /// Whether [`TimePlot::against`] can show only a sample of it.
    pub(crate) fn has_too_many_pairs(&self, axis: &TimeAxis) -> bool {
        self.in_view(axis).len() > MOST_PAIRS
    }
}

fn weighted(values: impl Iterator<Item = (f64, f64)>) -> f64 {
    let finite = values.filter(|(value, _)| value.is_finite());
    let (sum, weights) =
        finite.fold((0.0, 0.0), |(sum, weights), (value, weight)| (sum + value * weight, weights + weight));
    sum / weights
}

#[derive(Clone, Copy)]
pub(crate) struct TimePlot<'a> {
    pub(crate) axis: TimeAxis,
    /// Later ones are drawn on top.
    pub(crate) curves: &'a [Curve<'a>],
    /// The ticks at the start that do not count.
    pub(crate) warm_up: i64,
    /// The values are durations in ticks of this.
    pub(crate) value_unit: Option<Unit>,
    pub(crate) period: Option<Period>,
}

impl TimePlot<'_> {
    /// It has a layer for each curve.
    pub(crate) fn chart(&self, width: f32) -> Chart {
        let layer = |curve: &Curve<'_>| Layer::named("", curve.colour, curve.forms(&self.axis, width, self.period));
        let layers: Vec<Layer> = self.curves.iter().map(layer).collect();
        // All of the run sets the scale, so that it holds still while the user zooms.
        let (heights, are_whole) = match self.period {
            Some(_) => (extent_of(&layers, 1), false),
            None => (self.heights(), self.curves.iter().all(|curve| !curve.series.has_fractions)),
        };
        let scales = [Scale::Time(self.axis), Scale::around(heights, self.value_unit, are_whole)];
        Chart { warm_up: self.warm_up as f64, ..Chart::new(scales, Default::default(), layers) }
    }

    /// The run before counts too, unless it was so far off that this one would lie flat.
    fn heights(&self) -> Extent {
        const WIDEST: f64 = 10.0;
        let extent = |curve: &Curve<'_>| curve.series.extent();
        let all: Extent = self.curves.iter().map(extent).collect();
        let own: Extent = self.curves.iter().filter(|curve| !curve.is_earlier).map(extent).collect();
        if own.high > own.low && all.high - all.low > WIDEST * (own.high - own.low) { own } else { all }
    }

    /// Each value of the curves against the value that `other` has then. Of very many, it shows a sample.
    pub(crate) fn against(&self, other: &Curve<'_>, unit: Option<Unit>) -> Chart {
        let (mut layers, mut readings) = (Vec::new(), Vec::new());
        for curve in self.curves.iter().filter(|curve| !curve.is_earlier) {
            let kept = sample(curve.in_view(&self.axis), MOST_PAIRS).into_iter();
            let pairs = kept.map(|index| [other.value_at(curve.ticks[index] as f64), curve.series.values()[index]]);
            let pairs = Vec::from_iter(pairs.filter(|[x, y]| x.is_finite() && y.is_finite()));
            readings.extend(
                pairs.iter().map(|[x, y]| {
                    ([*x, *y], format!("{} at {}", value_text(*y, self.value_unit), value_text(*x, unit)))
                }),
            );
            layers.push(Layer::named(
                "",
                curve.colour,
                vec![(Form::Dots(pairs, 2.0), curve.colour.gamma_multiply(0.6))],
            ));
        }
        let scales =
            [(0, unit), (1, self.value_unit)].map(|(axis, unit)| Scale::around(extent_of(&layers, axis), unit, false));
        Chart { readings, ..Chart::new(scales, Default::default(), layers) }
    }
}

/// The title of an axis of time.
pub(crate) fn time_title(axis: &TimeAxis) -> String {
    axis.origin.map_or("Time".to_owned(), |origin| {
        format!("Date and time, from {}", origin.after(Duration::from_ticks(axis.start as i64, axis.resolution)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::recording::Series;

    fn curve<'a>(ticks: &'a [i64], series: &'a Series, until: i64) -> Curve<'a> {
        Curve { ticks, series, until, colour: Color32::RED, are_points: false, is_earlier: false }
    }

    #[test]
    fn means_follow_the_calendar_and_weigh_a_level_by_time() {
        const DAY: i64 = 86_400;
        let origin = "2028-01-31 12:00".parse().ok();
        let axis = TimeAxis { resolution: Unit::SECONDS, origin, start: 0.0, end: 40.0 * DAY as f64, whole: 1.0 };
        let edges = Period::Month.edges(&axis).unwrap();
        assert_eq!(edges[1..3], [0.5 * DAY as f64, 29.5 * DAY as f64]);
        assert_eq!(Period::Day.edges(&axis).unwrap()[1], 0.5 * DAY as f64);
        let mut series = Series::default();
        [2.0, 10.0].into_iter().for_each(|value| series.push(value));
        let level = curve(&[0, 30], &series, 40);
        assert_eq!([level.mean(-20.0, 100.0), Curve { are_points: true, ..level }.mean(0.0, 40.0)], [4.0, 6.0]);
    }

    #[test]
    fn the_run_before_widens_the_scale_unless_it_is_far_off() {
        let axis = TimeAxis { resolution: Unit::SECONDS, origin: None, start: 0.0, end: 2.0, whole: 2.0 };
        let [now, near, far] = [20.0, 30.0, 5000.0].map(|high| {
            let mut series = Series::default();
            [16.0, high].into_iter().for_each(|value| series.push(value));
            series
        });
        let highest = |before| {
            let curves = [Curve { is_earlier: true, ..curve(&[0, 1], before, 2) }, curve(&[0, 1], &now, 2)];
            TimePlot { axis, curves: &curves, warm_up: 0, value_unit: None, period: None }.heights().high
        };
        assert_eq!([highest(&near), highest(&far)], [30.0, 20.0]);
    }
}
