//! The sizes of the Experiment tab.

use egui::Rangef;

pub(crate) const SETTINGS_WIDTHS: Rangef = Rangef { min: 316.0, max: 700.0 };
/// The least height of one parameter's two bars.
pub(crate) const INDEX_BARS: f32 = 28.0;

/// The Compare tab: its list of designs, a plot, and the columns of its table.
pub(crate) const DESIGNS_WIDTH: f32 = 230.0;
pub(crate) const COMPARED_PLOT: f32 = 190.0;
pub(crate) const RESULT_NAME: f32 = 250.0;
/// In less room the columns of a comparison scroll, so its verdict comes first.
pub(crate) const WHOLE_COMPARISON: f32 = 760.0;
