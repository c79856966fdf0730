//! The sizes of the Experiment tab.

use egui::Rangef;

pub(crate) const SETTINGS_WIDTHS: Rangef = Rangef { min: 316.0, max: 700.0 };
pub(crate) const INDEX_BAR: f32 = 15.0;
pub(crate) const FIGURES_WIDTH: f32 = 150.0;
pub(crate) const LABEL_LINE: f32 = 16.0;
pub(crate) const KEY_WIDTH: f32 = 76.0;
