//! What one side of a chart stands for, and the labels along it.

use quadevs_kernel::{Duration, Unit};

use super::steps::round_number;
use crate::figure::time_axis::{TimeAxis, round_step};
use crate::recording::Extent;
use crate::wording::{brief_number, brief_time, seconds_in, short_time};

/// The span of a scale must not overflow.
const FARTHEST: f64 = 1e300;

#[derive(Clone)]
pub(crate) enum Scale {
    Time(TimeAxis),
    /// With a `unit`, they are durations in ticks of it.
    Numbers {
        range: Extent,
        unit: Option<Unit>,
        are_whole: bool,
    },
    /// They stand at 0, 1, 2 and so on.
    Names(Vec<String>),
}

pub(crate) fn value_text(value: f64, unit: Option<Unit>) -> String {
    match unit {
        _ if value.is_nan() => "–".to_owned(),
        Some(_) if value.is_infinite() => "forever".to_owned(),
        Some(unit) => brief_time(value * seconds_in(unit)),
        None => brief_number(value),
    }
}

/// With some room at each end.
pub(crate) fn padded(Extent { low, high }: Extent) -> Extent {
    let (low, high) =
        if low > high { (0.0, 1.0) } else { (low.clamp(-FARTHEST, FARTHEST), high.clamp(-FARTHEST, FARTHEST)) };
    let margin = if high > low { ((high - low) * 0.08).max(high.abs() * 1e-12) } else { high.abs().max(1.0) * 0.5 };
    Extent { low: low - margin, high: high + margin }
}

impl Scale {
    pub(crate) fn around(values: Extent, unit: Option<Unit>, are_whole: bool) -> Self {
        Self::Numbers { range: padded(values), unit, are_whole }
    }

    pub(crate) fn range(&self) -> Extent {
        match self {
            Self::Time(axis) => Extent { low: axis.start, high: axis.end },
            Self::Numbers { range, .. } => *range,
            Self::Names(names) => Extent { low: -0.5, high: names.len().max(1) as f64 - 0.5 },
        }
    }

    /// Round places with their labels, at least `apart` points from each other on a side of this `length`.
    pub(crate) fn marks(&self, length: f32, apart: f32) -> Vec<(f64, String)> {
        let Extent { low, high } = self.range();
        let least = (high - low) * f64::from(apart / length.max(2.0 * apart));
        match self {
            Self::Time(axis) => axis.marks(length).map(|ticks| (ticks as f64, axis.label(ticks))).collect(),
            Self::Names(names) => {
                (0_u32..).map(f64::from).zip(names.iter().cloned()).step_by(least.ceil().max(1.0) as usize).collect()
            }
            Self::Numbers { unit, are_whole, .. } => {
                let least = if *are_whole { least.max(1.0) } else { least };
                let step = unit.map_or_else(|| round_number(least), |unit| round_step(unit, least) as f64);
                let label = |value: f64| match unit {
                    Some(unit) => short_time(Duration::from_ticks(value as i64, *unit)),
                    // Close values need all the digits that tell them apart.
                    None if value.abs() > 1000.0 * step => {
                        format!("{value:.*}", (-step.log10().floor()).max(0.0) as usize)
                    }
                    None => brief_number(value),
                };
                let places = (0..100).map(|count| ((low / step).ceil() + f64::from(count)) * step);
                places.take_while(|place| *place <= high).map(|place| (place, label(place))).collect()
            }
        }
    }
}
