//! The sizes of the Messages tab.

use egui::{Rangef, Vec2, vec2};

pub(crate) const VALUE_TREE: Vec2 = vec2(460.0, 300.0);
pub(crate) const EDITOR_FIELD: f32 = 136.0;
pub(crate) const SHORT_FIELD: f32 = 84.0;
pub(crate) const REMARK_LINE: f32 = 22.0;
/// Between the marks of one instant, if the next instant leaves room.
pub(crate) const FAN_STEP: f32 = 13.0;
/// A lane with less than this for each message is drawn as density.
pub(crate) const LEAST_ROOM: f32 = 5.0;
pub(crate) const DENSITY_COLUMN: f32 = 2.0;
pub(crate) const LEAST_SIDE: f32 = 240.0;
pub(crate) const BAR_WIDTH: f32 = 10.0;
pub(crate) const LEAST_HANDLE: f32 = 24.0;
pub(crate) const TABLE_ROW: f32 = 22.0;
pub(crate) const DIGIT: f32 = 7.0;
/// The room for the icon of the direction.
pub(crate) const DIRECTION_IN_TABLE: f32 = 18.0;
pub(crate) const MARK_RADIUS: f32 = 4.5;
pub(crate) const HEADER: f32 = 26.0;
pub(crate) const LANE: Rangef = Rangef { min: 26.0, max: 42.0 };
/// The room for the icon of the direction.
pub(crate) const DIRECTION_IN_LANE: f32 = 26.0;
/// Beyond both ends of the axis, for a mark or a label that stands there.
pub(crate) const MARGIN: f32 = 16.0;
pub(crate) const LEAST_ADVICE: f32 = 40.0;
pub(crate) const TOOLBAR_FIELD: f32 = 112.0;
