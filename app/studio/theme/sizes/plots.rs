//! The sizes of the Visualization tab, and of every plot over time.

use egui::Rangef;
use egui::epaint::MarginF32;

pub(crate) const ANIMATION_HEADER: f32 = 30.0;
pub(crate) const LEGEND: f32 = 66.0;
pub(crate) const LEGEND_BAR: f32 = 10.0;
pub(crate) const LEGEND_ROW: f32 = 18.0;
/// The room for a value in the legend, so that it holds still while the values change.
pub(crate) const READING: f32 = 44.0;
pub(crate) const HISTOGRAM: Rangef = Rangef { min: 104.0, max: 150.0 };
pub(crate) const HISTOGRAM_SHARE: f32 = 0.16;
pub(crate) const PREVIOUS_RUN_OPACITY: f32 = 0.5;
pub(crate) const LEAST_SIDE: f32 = 260.0;
pub(crate) const CHART_HEIGHTS: Rangef = Rangef { min: 116.0, max: 320.0 };
pub(crate) const KNOB: f32 = 6.0;
pub(crate) const TIME_READING: f32 = 150.0;

/// The room for labels that stick out past the ends of a plot's axes.
pub(crate) const PLOT_MARGIN: MarginF32 = MarginF32 { left: 4.0, right: 8.0, top: 4.0, bottom: 0.0 };
/// A lower label would touch the first one of the time axis.
pub(crate) const LEAST_ABOVE_AXIS: f32 = 2.0;
pub(crate) const CURSOR_WIDTH: f32 = 1.5;
/// The radius of the ring around the value that the pointer reads.
pub(crate) const READING_RING: f32 = 4.5;
/// A drag that is shorter along one axis does not zoom it.
pub(crate) const LEAST_BOX: f32 = 14.0;
pub(crate) const BOX_OPACITY: f32 = 0.15;
/// A thinner bar has no gap to its neighbours.
pub(crate) const LEAST_PARTED_BOX: f32 = 4.0;
pub(crate) const WARM_UP_OPACITY: f32 = 0.6;
/// The opacity of the other series, while the legend's entry of one is pointed at.
pub(crate) const DIMMED: f32 = 0.25;
/// The points of scrolling that zoom by a factor of e.
pub(crate) const SCROLL_PER_ZOOM: f32 = 120.0;
/// The radius of an observation in a small plot.
pub(crate) const SMALL_DOT: f32 = 1.0;

/// In the table of measures: the width of a number, and of the small plot.
pub(crate) const SUMMARY_WIDTH: f32 = 82.0;
pub(crate) const SMALL_PLOT: Rangef = Rangef { min: 48.0, max: 170.0 };
/// Larger letters are drawn at the greatest size, and enlarged.
pub(crate) const LETTER_SIZES: Rangef = Rangef { min: 2.0, max: 128.0 };
/// In a sketch with more marks, squares and triangles do without smooth edges.
pub(crate) const SMOOTH_MARKS: usize = 3000;
pub(crate) const SPEED_MENU: f32 = 76.0;
/// How near the pointer must be to a shape.
pub(crate) const REACH: f32 = 3.0;
