//! The sizes of the layout, the lists, the Console, Help and the common controls.

use egui::{Rangef, Vec2, vec2};

use crate::studio::theme::{PADDING, ROW};

pub(crate) const LIST_WIDTHS: Rangef = Rangef { min: 160.0, max: 420.0 };
pub(crate) const LEAST_HALF: f32 = 150.0;
pub(crate) const PRINT_ROW: f32 = 19.0;
pub(crate) const CONSOLE_HEADER: f32 = 28.0;
pub(crate) const TAB_BOX: Vec2 = vec2(244.0, 74.0);
pub(crate) const TAB_PITCH: Vec2 = vec2(280.0, 104.0);
pub(crate) const LIST_MARGIN: f32 = 6.0;
pub(crate) const NAME_BUTTONS: f32 = 3.0 * ROW + 4.0;
/// The share of a row that its name takes.
pub(crate) const NAME_SHARE: f32 = 0.36;
/// A notice keeps clear of the menus on its left, and of the file's name and its own icons on its right.
pub(crate) const NOTICE_MARGINS: Rangef = Rangef { min: 150.0, max: 470.0 };
pub(crate) const WELCOME_WIDTH: f32 = 1120.0;
/// The least width of an example's card, and the height of its picture.
pub(crate) const THUMBNAIL: Vec2 = vec2(186.0, 84.0);
pub(crate) const CARD: f32 = 50.0;
pub(crate) const PROSE_LINE: f32 = 19.0;
pub(crate) const LIST_INDENT: f32 = 22.0;
pub(crate) const LABEL_WIDTH: f32 = 112.0;
pub(crate) const TAB_MARK: f32 = 14.0;
pub(crate) const BETWEEN_COLUMNS: f32 = 2.0 * PADDING;
/// The field beside a slider.
pub(crate) const SLIDER_FIELD: f32 = 78.0;
pub(crate) const ACCEPTS_MENU: f32 = 150.0;
pub(crate) const BOUND_FIELD: f32 = 96.0;
pub(crate) const DENSITY_PLOT: f32 = 30.0;
pub(crate) const DENSITY_OPACITY: f32 = 0.45;
pub(crate) const OPTIONAL_BOX: f32 = 82.0;
/// In a narrower column, a parameter's name stands above its control.
pub(crate) const NAME_BESIDE_CONTROL: f32 = 420.0;
/// The width of a simulation's parameters while there are none.
pub(crate) const NO_PARAMETERS: f32 = 270.0;
