//! Round times, and their labels, in the units that suit a zoom.

use emath::Rangef;
use quadevs_kernel::{Duration, Unit};

use crate::wording::{short_time, unit_sizes};

/// About the width of a digit in a label.
const CHARACTER: f32 = 6.5;
const BETWEEN_LABELS: f32 = 22.0;
/// A pointer snaps to times at least this many points apart.
const SNAP: f32 = 5.0;

/// The stretch of time in view, in ticks.
#[derive(Clone, Copy)]
pub(crate) struct TimeAxis {
    pub(crate) resolution: Unit,
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// The length of the run.
    pub(crate) whole: f64,
}

impl TimeAxis {
    pub(crate) fn length(&self) -> f64 {
        self.end - self.start
    }

    pub(crate) fn time(&self, ticks: i64) -> Duration {
        Duration::from_ticks(ticks, self.resolution)
    }

    pub(crate) fn x_of(&self, across: Rangef, ticks: i64) -> f32 {
        across.min + ((ticks as f64 - self.start) / self.length()).clamp(-10.0, 10.0) as f32 * across.span()
    }

    pub(crate) fn ticks_at(&self, across: Rangef, x: f32) -> f64 {
        self.start + f64::from(((x - across.min) / across.span()).clamp(0.0, 1.0)) * self.length()
    }

    /// The round time nearest to `x`.
    pub(crate) fn snapped(&self, across: Rangef, x: f32) -> i64 {
        let labelled = self.label_step(across.span());
        let mut steps = round_steps(self.resolution).filter(|step| self.points(*step, across.span()) >= SNAP);
        let finest = steps.next().unwrap_or(labelled);
        // Best is a step that also meets the labels, but none of the right size divides a year.
        let mut near = std::iter::once(finest).chain(steps).take_while(|step| *step <= finest.saturating_mul(3));
        let step = near.find(|step| labelled % step == 0).unwrap_or(finest);
        let ticks = self.ticks_at(across, x);
        let label = ticks as i64 / labelled * labelled;
        label + (((ticks - label as f64) / step as f64).round() as i64 * step).min(labelled)
    }

    /// The times to label on an axis of this width.
    pub(crate) fn marks(&self, width: f32) -> impl Iterator<Item = i64> + use<> {
        self.multiples(self.label_step(width))
    }

    /// A mark's label on an axis of this width, or none if it would be cut off `room` from the start.
    pub(crate) fn label_within(&self, ticks: i64, width: f32, room: f32) -> String {
        let label = short_time(self.time(ticks));
        let right = self.x_of(Rangef::new(0.0, width), ticks) + label.chars().count() as f32 * CHARACTER / 2.0;
        if right <= room { label } else { String::new() }
    }

    /// The ticks between two labels.
    pub(crate) fn label_step(&self, width: f32) -> i64 {
        let has_room = |step: &i64| {
            let room = self.points(*step, width) - BETWEEN_LABELS;
            let fits = |ticks| short_time(self.time(ticks)).chars().count() as f32 * CHARACTER <= room;
            room > 3.0 * CHARACTER && self.multiples(*step).all(fits)
        };
        round_steps(self.resolution).find(has_room).unwrap_or(self.length().ceil() as i64)
    }

    fn points(&self, ticks: i64, width: f32) -> f32 {
        (ticks as f64 / self.length()) as f32 * width
    }

    fn multiples(&self, step: i64) -> impl Iterator<Item = i64> + use<> {
        let (first, last) = ((self.start.ceil() as i64 + step - 1) / step, self.end as i64 / step);
        (first..=last).map(move |count| count * step)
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
        let axis = TimeAxis { resolution, start, end, whole: end };
        axis.marks(500.0).map(|ticks| short_time(axis.time(ticks))).collect()
    }

    #[test]
    fn labels_are_round_and_exact_from_a_whole_run_to_one_tick() {
        assert_eq!(labels(Unit::SECONDS, 0.0, 7200.0), ["0", "30 min", "1 h", "1 h 30 min", "2 h"]);
        assert_eq!(labels(Unit::MICROSECONDS, 3.6e9, 3.6e9 + 2.0), ["1 h", "1 h 1 µs", "1 h 2 µs"]);
    }

    #[test]
    fn every_resolution_and_zoom_has_a_few_labels_and_snaps_near_the_pointer() {
        let across = Rangef::new(0.0, 500.0);
        for (resolution, power) in Unit::all().flat_map(|unit| (1..=53).step_by(4).map(move |power| (unit, power))) {
            let axis = TimeAxis { resolution, start: 0.0, end: 2_f64.powi(power), whole: 1.0 };
            assert!((1..=13).contains(&axis.marks(500.0).count()), "{resolution} {power}");
            assert!((axis.x_of(across, axis.snapped(across, 251.0)) - 251.0).abs() < 20.0, "{resolution} {power}");
        }
    }
}
