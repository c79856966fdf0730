//! Round times, and their labels, in the units that suit a zoom.

use emath::Rangef;
use quadevs_kernel::{Date, Duration, Simulation, Unit};

use crate::results::recording::Extent;
use crate::results::wording::{dates, short_time, unit_sizes};

/// About the width of a digit in a label.
const CHARACTER: f32 = 6.5;
const BETWEEN_LABELS: f32 = 22.0;
/// A pointer snaps to times at least this many points apart.
const SNAP: f32 = 5.0;

/// A view of fewer seconds than this names the weekdays.
const WEEKDAYS_WITHIN: f64 = 15.0 * 86_400.0;

/// The stretch of time in view, in ticks.
#[derive(Clone, Copy)]
pub(crate) struct TimeAxis {
    pub(crate) resolution: Unit,
    /// The date of time 0, if the simulation has one.
    pub(crate) origin: Option<Date>,
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// The length of the run.
    pub(crate) whole: f64,
}

/// The calendar, in an axis's ticks.
#[derive(Clone, Copy)]
struct Days {
    origin: Date,
    day: i64,
    /// From the midnight before a Monday to time 0.
    since_monday: i64,
}

impl TimeAxis {
    /// All of a run that lasted `end` ticks.
    pub(crate) fn of_run(simulation: &Simulation, resolution: Unit, end: i64) -> Self {
        let end = end.max(1) as f64;
        Self { resolution, origin: simulation.start_date().unwrap_or_default(), start: 0.0, end, whole: end }
    }

    /// Another stretch of the same run. It starts at 0 or later, and lasts at least a tick.
    pub(crate) fn showing(self, ticks: Extent) -> Self {
        let start = ticks.low.max(0.0);
        Self { start, end: ticks.high.max(start + 1.0), ..self }
    }

    pub(crate) fn length(&self) -> f64 {
        self.end - self.start
    }

    pub(crate) fn time(&self, ticks: i64) -> Duration {
        Duration::from_ticks(ticks, self.resolution)
    }

    /// Exactly, and as an input's time may be written.
    pub(crate) fn words(&self, ticks: i64) -> String {
        dates::date_of(self.origin, self.time(ticks))
            .map_or_else(|| self.time(ticks).to_string(), |date| date.to_string())
    }

    /// For a cursor.
    pub(crate) fn reading(&self, ticks: i64) -> String {
        dates::date_of(self.origin, self.time(ticks)).map_or_else(|| short_time(self.time(ticks)), dates::reading)
    }

    /// As [`Self::reading`], for a time in motion: rounded to what matters in a run of this length, unless it is round already.
    pub(crate) fn rough_reading(&self, ticks: f64) -> String {
        self.reading(if ticks.fract() == 0.0 { ticks as i64 } else { self.rounded(ticks) })
    }

    /// The round time at or just before this one. No screen can tell the two apart.
    pub(crate) fn rounded(&self, ticks: f64) -> i64 {
        let step = round_step(self.resolution, self.length() / 5000.0);
        ticks as i64 / step * step
    }

    /// For a mark. Midnight stands for its day.
    pub(crate) fn label(&self, ticks: i64) -> String {
        let Some(Days { origin, .. }) = self.days() else { return short_time(self.time(ticks)) };
        let date = origin.after(self.time(ticks));
        match (dates::clock(date), date.parts()) {
            (clock, _) if clock != "00:00" => clock,
            (_, parts) if parts.day_of_year == 1 => format!("{} {}", dates::day(date), parts.year),
            _ if self.time(self.length() as i64).in_units(Unit::SECONDS) < WEEKDAYS_WITHIN => {
                format!("{} {}", dates::weekday(date), dates::day(date))
            }
            _ => dates::day(date),
        }
    }

    /// `None` unless dates suit what is in view.
    fn days(&self) -> Option<Days> {
        let origin = dates::date_of(self.origin, self.time(self.end as i64)).and(self.origin)?;
        let (_, day) = unit_sizes(self.resolution).find(|(unit, _)| unit.name() == "days")?;
        let parts = origin.parts();
        let since_midnight =
            origin.since(Date::of_day(parts.year, parts.month, parts.day)?, self.resolution)?.ticks()?;
        Some(Days { origin, day, since_monday: since_midnight + i64::from(parts.weekday - 1) * day })
    }

    /// The ticks by which round times are shifted.
    fn phase(&self) -> i64 {
        self.days().map_or(0, |days| days.since_monday)
    }

    /// With dates, those of whole days are one, two and seven.
    fn steps(&self) -> impl Iterator<Item = i64> + use<> {
        let day = self.days().map(|days| days.day);
        round_steps(self.resolution)
            .filter(move |step| day.is_none_or(|day| *step <= 2 * day))
            .chain(day.map(|day| 7 * day))
    }

    pub(crate) fn x_of(&self, across: Rangef, ticks: i64) -> f32 {
        across.min + ((ticks as f64 - self.start) / self.length()).clamp(-10.0, 10.0) as f32 * across.span()
    }

    pub(crate) fn ticks_at(&self, across: Rangef, x: f32) -> f64 {
        self.start + f64::from(((x - across.min) / across.span()).clamp(0.0, 1.0)) * self.length()
    }

    /// The round time nearest to `x`.
    pub(crate) fn snapped(&self, across: Rangef, x: f32) -> i64 {
        let labelled = self.label_step(across.span()).or(self.steps().last()).unwrap_or(1);
        let mut steps = self.steps().filter(|step| self.points(*step, across.span()) >= SNAP);
        let finest = steps.next().unwrap_or(labelled);
        // Best is a step that also meets the labels, but none of the right size divides a year.
        let mut near = std::iter::once(finest).chain(steps).take_while(|step| *step <= finest.saturating_mul(3));
        let step = near.find(|step| labelled % step == 0).unwrap_or(finest);
        let ticks = self.ticks_at(across, x);
        let label = (ticks as i64 + self.phase()) / labelled * labelled - self.phase();
        (label + (((ticks - label as f64) / step as f64).round() as i64 * step).min(labelled)).max(0)
    }

    /// The times to label on an axis of this width.
    pub(crate) fn marks(&self, width: f32) -> impl Iterator<Item = i64> + use<> {
        let marks = match (self.label_step(width), self.days()) {
            (None, Some(days)) => self.months(days, width),
            (step, _) => self.multiples(step.unwrap_or(self.length().ceil() as i64)).collect(),
        };
        marks.into_iter()
    }

    /// The first days of as many months as there is room for.
    fn months(&self, Days { origin, day, .. }: Days, width: f32) -> Vec<i64> {
        let has_room =
            |months: &i64| self.points(day, width) * 28.0 * *months as f32 >= BETWEEN_LABELS + 7.0 * CHARACTER;
        let years = (0..5).flat_map(|decade| [1, 2, 5].map(|digit| 12 * digit * 10_i64.pow(decade)));
        let step = [1, 2, 3, 6].into_iter().chain(years).find(has_room).unwrap_or(12 * 10_000);
        let [first, last] = [self.start, self.end].map(|ticks| origin.after(self.time(ticks as i64)).parts());
        let ticks =
            |month: i64| Date::of_day(month / 12, (month % 12) as u8 + 1, 1)?.since(origin, self.resolution)?.ticks();
        let months = (first.year * 12 / step..=(last.year * 12 + 11) / step).map(|count| count * step);
        months.filter_map(ticks).filter(|ticks| (self.start..=self.end).contains(&(*ticks as f64))).collect()
    }

    /// The ticks between two labels.
    fn label_step(&self, width: f32) -> Option<i64> {
        let has_room = |step: &i64| {
            let room = self.points(*step, width) - BETWEEN_LABELS;
            let fits = |ticks| self.label(ticks).chars().count() as f32 * CHARACTER <= room;
            room > 3.0 * CHARACTER && self.multiples(*step).all(fits)
        };
        self.steps().find(has_room)
    }

    fn points(&self, ticks: i64, width: f32) -> f32 {
        (ticks as f64 / self.length()) as f32 * width
    }

    fn multiples(&self, step: i64) -> impl Iterator<Item = i64> + use<> {
        let phase = self.phase();
        let (first, last) = ((self.start.ceil() as i64 + phase + step - 1) / step, (self.end as i64 + phase) / step);
        (first..=last).map(move |count| count * step - phase)
    }
}

/// In ticks, from the least.
fn round_steps(resolution: Unit) -> impl Iterator<Item = i64> {
    unit_sizes(resolution).flat_map(|(unit, size)| {
        let decimal = |decades: u32| (0..decades).flat_map(|decade| [1, 2, 5].map(|digit| digit * 10_i64.pow(decade)));
        let counts: Vec<i64> = match unit.name() {
            "seconds" | "minutes" => vec![1, 2, 5, 10, 15, 30],
            "hours" => vec![1, 2, 3, 6, 12],
            "days" => vec![1, 2, 5, 10, 20, 50, 100],
            "megayears" => decimal(16).collect(),
            _ => decimal(3).collect(),
        };
        counts.into_iter().filter_map(move |count| count.checked_mul(size).filter(|step| *step < 1 << 55))
    })
}

/// The least round number of ticks that is at least `least`.
pub(crate) fn round_step(resolution: Unit, least: f64) -> i64 {
    round_steps(resolution).find(|step| *step as f64 >= least).unwrap_or(least.ceil() as i64)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(resolution: Unit, start: f64, end: f64) -> Vec<String> {
        let axis = TimeAxis { resolution, origin: None, start, end, whole: end };
        axis.marks(500.0).map(|ticks| short_time(axis.time(ticks))).collect()
    }

    #[test]
    fn labels_are_round_and_exact_from_a_whole_run_to_one_tick() {
        assert_eq!(labels(Unit::SECONDS, 0.0, 7200.0), ["0", "30 min", "1 h", "1 h 30 min", "2 h"]);
        assert_eq!(labels(Unit::MICROSECONDS, 3.6e9, 3.6e9 + 2.0), ["1 h", "1 h 1 µs", "1 h 2 µs"]);
    }

    #[test]
    fn dates_are_marked_at_round_hours_on_mondays_and_on_the_first_of_a_month() {
        let origin = "2026-03-04 06:10".parse().ok();
        let axis =
            |days: f64| TimeAxis { resolution: Unit::SECONDS, origin, start: 0.0, end: days * 86_400.0, whole: 1.0 };
        let labels = |days| axis(days).marks(500.0).map(|ticks| axis(days).label(ticks)).collect::<Vec<_>>();
        assert_eq!(labels(1.0), ["12:00", "18:00", "Thu 5 Mar", "06:00"]);
        assert_eq!(labels(30.0), ["9 Mar", "16 Mar", "23 Mar", "30 Mar"]);
        assert_eq!(labels(365.0), ["1 May", "1 Jul", "1 Sep", "1 Nov", "1 Jan 2027", "1 Mar"]);
        assert_eq!(axis(1.0).words(axis(1.0).snapped(Rangef::new(0.0, 500.0), 251.0)), "2026-03-04 18:15");
    }

    #[test]
    fn every_resolution_and_zoom_has_a_few_labels_and_snaps_near_the_pointer() {
        let across = Rangef::new(0.0, 500.0);
        for (resolution, power) in Unit::all().flat_map(|unit| (1..=53).step_by(4).map(move |power| (unit, power))) {
            for origin in [None, "2026-03-04 06:10".parse().ok()] {
                let axis = TimeAxis { resolution, origin, start: 0.0, end: 2_f64.powi(power), whole: 1.0 };
                assert!((1..=13).contains(&axis.marks(500.0).count()), "{resolution} {power}");
                assert!((axis.x_of(across, axis.snapped(across, 251.0)) - 251.0).abs() < 20.0, "{resolution} {power}");
            }
        }
    }
}
