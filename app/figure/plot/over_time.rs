//! Curves over time as a chart: every step, their mean within a band where they are dense, or means by the calendar.

use ecolor::Color32;
use quadevs_kernel::{Date, Duration, Unit};

use super::chart::{BAND_OPACITY, Chart, Form};
use super::scale::{Scale, value_text};
use super::steps::{Curve, outline, points};
use crate::figure::time_axis::TimeAxis;
use crate::recording::{Extent, count_near};
use crate::wording::unit_sizes;

/// The values within this many points of width are drawn as one.
const COLUMN: f32 = 1.5;
const DOT: f32 = 1.5;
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
    pub(crate) fn value_at(&self, ticks: f64) -> f64 {
        let latest = self
            .ticks
            .partition_point(|each| *each as f64 <= ticks)
            .checked_sub(1)
            .filter(|_| ticks <= self.until as f64);
        latest.map_or(f64::NAN, |latest| self.series.values()[latest])
    }

    fn indices(&self, from: f64, to: f64) -> std::ops::Range<usize> {
        let before = |time: f64| self.ticks.partition_point(|ticks| (*ticks as f64) < time);
        before(from).saturating_sub(usize::from(!self.are_points))..before(to)
    }

    /// Observations count once each, and levels for as long as they hold. NaN if there is none.
    pub(crate) fn mean(&self, from: f64, to: f64) -> f64 {
        let weight = |index: usize| match self.ticks.get(index + 1).unwrap_or(&self.until) {
            _ if self.are_points => 1.0,
            next => ((*next as f64).min(to) - (self.ticks[index] as f64).max(from)).max(0.0),
        };
        weighted(self.indices(from, to).map(|index| (self.series.values()[index], weight(index))))
    }

    /// As [`Self::mean`], from a sample if there are many. Its steps are irrational, so that no rhythm can bias it.
    fn rough_mean(&self, from: f64, to: f64) -> f64 {
        const LOOKS: u32 = 80;
        let indices = self.indices(from, to);
        if indices.len() <= 2 * LOOKS as usize {
            return self.mean(from, to);
        }
        let shares =
            (0..LOOKS).map(f64::from).map(|look| (look + (look * 0.618_033_988_75).fract()) / f64::from(LOOKS));
        let index = |share: f64| match self.are_points {
            true => (share * indices.len() as f64) as usize,
            false => {
                let (guess, time) = ((share * indices.len() as f64) as usize, from + share * (to - from));
                count_near(&self.ticks[indices.clone()], guess, |ticks| *ticks as f64 <= time).saturating_sub(1)
            }
        };
        weighted(shares.map(|share| (self.series.values()[indices.start + index(share)], 1.0)))
    }

    /// For a plot that is `width` points wide.
    pub(crate) fn forms(&self, axis: &TimeAxis, width: f32, period: Option<Period>) -> Vec<(Form, Color32)> {
        let (columns, colour) = ((width / COLUMN).ceil().max(2.0), self.colour);
        let line = |points| (if self.is_earlier { Form::Dashes(points) } else { Form::Line(points) }, colour);
        if let Some(edges) = period.and_then(|period| period.edges(axis)) {
            let means = Vec::from_iter(
                edges.windows(2).map(|ends| [ends[0], ends[1].min(self.until as f64), self.mean(ends[0], ends[1])]),
            );
            let steps = |stretch: &[[f64; 3]]| {
                line(stretch.iter().flat_map(|[from, to, mean]| [[*from, *mean], [*to, *mean]]).collect())
            };
            return means.split(|[.., mean]| mean.is_nan()).filter(|stretch| !stretch.is_empty()).map(steps).collect();
        }
        let count = self.indices(axis.start, axis.end).len() as f32;
        if count <= columns * if self.are_points { 4.0 } else { 1.0 } {
            return match self.are_points {
                true => vec![(Form::Dots(points(self, axis, columns), DOT), colour)],
                false => outline(self, axis, columns).into_iter().map(line).collect(),
            };
        }
        let (count, end) = ((columns / 3.0).ceil() as u32, axis.end.min(self.until as f64 + 1.0));
        let edge = |column: u32| axis.start + (end - axis.start) * f64::from(column) / f64::from(count);
        let column = |column: u32| {
            let (from, to) = (edge(column), edge(column + 1) + f64::from(column + 1 == count));
            (from.midpoint(to), self.rough_mean(from, to), self.series.extent_of(self.indices(from, to)))
        };
        let (columns, mut forms) = (Vec::from_iter((0..count).map(column)), Vec::new());
        for stretch in columns.split(|(_, mean, _)| mean.is_nan()).filter(|stretch| !stretch.is_empty()) {
            let half = (edge(1) - edge(0)) / 2.0;
            let band = stretch
                .iter()
                .flat_map(|(at, _, Extent { low, high })| [[at - half, *low, *high], [at + half, *low, *high]]);
            forms.extend((!self.is_earlier).then(|| (Form::Band(band.collect()), colour.gamma_multiply(BAND_OPACITY))));
            let means = Vec::from_iter(stretch.iter().map(|(at, mean, _)| [*at, *mean]));
            forms.push(if means.len() == 1 { (Form::Dots(means, DOT), colour) } else { line(means) });
        }
        forms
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
    pub(crate) fn chart(&self, width: f32) -> Chart {
        let forms = Vec::from_iter(self.curves.iter().flat_map(|curve| curve.forms(&self.axis, width, self.period)));
        // All of the run sets the scale, so that it holds still while the user zooms.
        let (heights, are_whole) = match self.period {
            Some(_) => (forms.iter().map(|(form, _)| form.extent(1)).collect(), false),
            None => (self.heights(), self.curves.iter().all(|curve| !curve.series.has_fractions)),
        };
        let scales = [Scale::Time(self.axis), Scale::around(heights, self.value_unit, are_whole)];
        Chart { warm_up: self.warm_up as f64, ..Chart::new(scales, Default::default(), forms) }
    }

    /// The run before counts too, unless it was so far off that this one would lie flat.
    fn heights(&self) -> Extent {
        const WIDEST: f64 = 10.0;
        let extent = |curve: &Curve<'_>| curve.series.extent();
        let all: Extent = self.curves.iter().map(extent).collect();
        let own: Extent = self.curves.iter().filter(|curve| !curve.is_earlier).map(extent).collect();
        if own.high > own.low && all.high - all.low > WIDEST * (own.high - own.low) { own } else { all }
    }

    /// Each value of the curves against the value that `other` has then. It keeps as many as can be seen.
    pub(crate) fn against(&self, other: &Curve<'_>, unit: Option<Unit>) -> Chart {
        const MOST: usize = 3000;
        let (mut forms, mut readings) = (Vec::new(), Vec::new());
        for curve in self.curves.iter().filter(|curve| !curve.is_earlier) {
            let indices = curve.indices(self.axis.start, self.axis.end + 1.0);
            let kept = indices.clone().step_by(indices.len().div_ceil(MOST).max(1));
            let pairs = kept.map(|index| [other.value_at(curve.ticks[index] as f64), curve.series.values()[index]]);
            let pairs = Vec::from_iter(pairs.filter(|[x, y]| x.is_finite() && y.is_finite()));
            readings.extend(
                pairs.iter().map(|[x, y]| {
                    ([*x, *y], format!("{} at {}", value_text(*y, self.value_unit), value_text(*x, unit)))
                }),
            );
            forms.push((Form::Dots(pairs, 2.0), curve.colour.gamma_multiply(0.6)));
        }
        let scales = [(0, unit), (1, self.value_unit)]
            .map(|(axis, unit)| Scale::around(forms.iter().map(|(form, _)| form.extent(axis)).collect(), unit, false));
        Chart { readings, ..Chart::new(scales, Default::default(), forms) }
    }

    /// What a curve shows at that time.
    pub(crate) fn value_at(&self, curve: &Curve<'_>, ticks: f64) -> f64 {
        let edges = self.period.and_then(|period| period.edges(&self.axis)).unwrap_or_default();
        edges
            .windows(2)
            .find(|ends| ticks < ends[1])
            .map_or_else(|| curve.value_at(ticks), |ends| curve.mean(ends[0], ends[1]))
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
    use crate::recording::Series;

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

    #[test]
    fn a_dense_curve_is_its_mean_in_a_band_that_keeps_every_peak() {
        let (ticks, mut series) = (Vec::from_iter(0..1_000_000), Series::default());
        ticks.iter().for_each(|tick| series.push(if *tick == 777_777 { 9.0 } else { f64::from(tick % 4 == 0) }));
        let axis = TimeAxis { resolution: Unit::SECONDS, origin: None, start: 0.0, end: 1e6, whole: 1e6 };
        let forms = curve(&ticks, &series, 1_000_000).forms(&axis, 600.0, None);
        let [(band @ Form::Band(_), _), (Form::Line(means), _)] = &forms[..] else { panic!("no band") };
        assert_eq!(band.extent(1), Extent { low: 0.0, high: 9.0 });
        assert!(
            means.len() <= 300
                && means.iter().all(|[_, mean]| (mean - 0.25).abs() < 0.2)
                && (means.iter().map(|[_, mean]| mean).sum::<f64>() / means.len() as f64 - 0.25).abs() < 0.01
        );
    }
}
