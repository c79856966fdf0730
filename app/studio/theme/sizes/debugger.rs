//! The sizes of the Debug tab.

use egui::FontId;

pub(crate) const TRIGGER_MENU: f32 = 168.0;
pub(crate) const LEAST_COLUMN: f32 = 130.0;
pub(crate) const LEAST_PANEL: f32 = 250.0;
pub(crate) const PLANNED_TIMES: f32 = 92.0;
pub(crate) const LEAST_PLOT: f32 = 110.0;
pub(crate) const DENSE_ROW: f32 = 21.0;
pub(crate) const INDENT: f32 = 12.0;
pub(crate) const DENSE_CODE: FontId = FontId::monospace(12.0);
pub(crate) const COLUMN_HEADER: f32 = 28.0;
pub(crate) const SEQUENCE_ROW: f32 = 26.0;
pub(crate) const SEQUENCE_TIMES: f32 = 76.0;
/// With less for each, only the instances of the rows in view get a lane.
pub(crate) const LEAST_LANE: f32 = 64.0;
pub(crate) const WIDEST_LANE: f32 = 220.0;
pub(crate) const DOT: f32 = 3.5;
/// Room enough for "changed".
pub(crate) const LEAST_CHANGE: f32 = 52.0;
/// The models' share of the window while the debugger has more room.
pub(crate) const SMALL_MODEL_SHARE: f32 = 0.25;
/// Continue and what takes its place are as wide, so that nothing moves under the pointer.
pub(crate) const WIDE_BUTTON: f32 = 96.0;
