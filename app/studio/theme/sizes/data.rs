//! A data file's view.

pub(crate) const DATA_HEADER: f32 = 40.0;
pub(crate) const DATA_ROW: f32 = 21.0;
pub(crate) const DATA_LETTER: f32 = 7.4;
pub(crate) const DATA_COLUMN: egui::Rangef = egui::Rangef { min: 76.0, max: 260.0 };
/// For the numbers of the rows.
pub(crate) const DATA_MARGIN: f32 = 62.0;
/// The most that a picture is enlarged.
pub(crate) const LARGEST_PIXEL: f32 = 32.0;
