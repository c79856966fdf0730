//! The sizes of the Visualization tab, and of every plot over time.

use egui::Rangef;

pub(crate) const ANIMATION_HEADER: f32 = 30.0;
pub(crate) const LEGEND: f32 = 66.0;
pub(crate) const LEGEND_BAR: f32 = 10.0;
pub(crate) const LEGEND_ROW: f32 = 18.0;
/// The room for a value in the legend, so that it holds still while the values change.
pub(crate) const READING: f32 = 44.0;
pub(crate) const HISTOGRAM: Rangef = Rangef { min: 104.0, max: 150.0 };
pub(crate) const PREVIOUS_RUN_OPACITY: f32 = 0.5;
pub(crate) const LEAST_SIDE: f32 = 260.0;
pub(crate) const CHART_HEIGHTS: Rangef = Rangef { min: 116.0, max: 320.0 };
pub(crate) const KNOB: f32 = 6.0;
pub(crate) const TIME_READING: f32 = 150.0;

/// The messages within this width are drawn as their least and their greatest.
pub(crate) const PLOT_COLUMN: f32 = 1.5;
/// The points of scrolling that zoom by a factor of e.
pub(crate) const SCROLL_PER_ZOOM: f32 = 120.0;
/// The radius of an observation.
pub(crate) const DOT: f32 = 1.5;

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
