//! What one side of a chart stands for, and the labels along it.

use ecolor::Color32;
use quadevs_kernel::{Duration, Unit};

use super::steps::round_number;
use crate::figure::sketch::Font;
use crate::figure::time_axis::{TimeAxis, round_step};
use crate::results::recording::Extent;
use crate::results::wording::{brief_number, brief_time, seconds_in, short_time};

/// The span of a scale must not overflow.
const FARTHEST: f64 = 1e300;

pub(crate) const LETTERS: f32 = 11.5;
/// Plots that stand above each other start at the same place, unless one has long labels.
pub(super) const LEAST_LABELS: f32 = 64.0;
const LONGEST_LABEL: f32 = 170.0;
const BESIDE_LABEL: f32 = 8.0;
/// The least room from one number to the next.
const APART_ACROSS: f32 = 64.0;
const APART_UP: f32 = 22.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Across,
    Up,
}

/// A place along a side, and what is written there.
pub(crate) type Label = (f64, String);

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
    Names {
        names: Vec<String>,
        range: Extent,
    },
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

fn label_font() -> Font {
    Font::plain(LETTERS, Color32::PLACEHOLDER)
}

pub(crate) fn label_width(text: &str) -> f32 {
    label_font().width_of(text).min(LONGEST_LABEL)
}

/// The width that the labels of an upright side take.
pub(crate) fn room_for_labels(labels: &[Label]) -> f32 {
    labels.iter().map(|(_, text)| label_width(text) + BESIDE_LABEL).fold(LEAST_LABELS, f32::max)
}

impl Scale {
    pub(crate) fn of_names(names: Vec<String>) -> Self {
        Self::Names { range: Extent { low: -0.5, high: names.len().max(1) as f64 - 0.5 }, names }
    }

    pub(crate) fn around(values: Extent, unit: Option<Unit>, are_whole: bool) -> Self {
        Self::Numbers { range: padded(values), unit, are_whole }
    }

    pub(crate) fn range(&self) -> Extent {
        match self {
            Self::Time(axis) => Extent { low: axis.start, high: axis.end },
            Self::Numbers { range, .. } | Self::Names { range, .. } => *range,
        }
    }

    /// The same scale over another stretch.
    pub(crate) fn showing(&self, shown: Extent) -> Self {
        let mut scale = self.clone();
        match &mut scale {
            Self::Time(axis) => *axis = axis.showing(shown),
            Self::Numbers { range, .. } | Self::Names { range, .. } => *range = shown,
        }
        scale
    }

    /// The stretch, widened so that it has all of each name that it has a part of.
    pub(crate) fn with_whole_names(&self, stretch: Extent) -> Extent {
        match self {
            Self::Names { .. } => {
                Extent { low: (stretch.low + 0.5).floor() - 0.5, high: (stretch.high - 0.5).ceil() + 0.5 }
            }
            Self::Time(_) | Self::Numbers { .. } => stretch,
        }
    }

    /// As many as fit along a side of this `length`.
    pub(crate) fn labels(&self, side: Side, length: f32) -> Vec<Label> {
        let apart = match (self, side) {
            (Self::Names { .. }, Side::Up) => LETTERS,
            (Self::Names { names, .. }, Side::Across) => {
                names.iter().map(|name| label_width(name)).fold(0.0, f32::max) + BESIDE_LABEL
            }
            (_, Side::Up) => APART_UP,
            (_, Side::Across) => APART_ACROSS,
        };
        let mut labels = self.marks(length, apart);
        if side == Side::Across && matches!(self, Self::Numbers { .. }) {
            // Close values have long labels.
            let widest = labels.iter().map(|(_, text)| label_width(text)).fold(0.0, f32::max) + BESIDE_LABEL;
            if widest > apart {
                labels = self.marks(length, widest);
            }
        }
        if side == Side::Up && labels.len() < 2 {
            // One label alone gives no scale.
            labels = self.marks(length, LETTERS);
        }
        labels.into_iter().map(|(place, text)| (place, label_font().within(&text, LONGEST_LABEL))).collect()
    }

    /// Round places with their labels, at least `apart` points from each other on a side of this `length`.
    pub(super) fn marks(&self, length: f32, apart: f32) -> Vec<Label> {
        let Extent { low, high } = self.range();
        let least = (high - low) * f64::from(apart / length.max(2.0 * apart));
        match self {
            Self::Time(axis) => axis.marks(length).map(|ticks| (ticks as f64, axis.label(ticks))).collect(),
            Self::Names { names, .. } => {
                let all = (0_u32..).map(f64::from).zip(names).step_by(least.ceil().max(1.0) as usize);
                let in_view = all.filter(|(place, _)| (low..=high).contains(place));
                in_view.map(|(place, name)| (place, name.clone())).collect()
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
