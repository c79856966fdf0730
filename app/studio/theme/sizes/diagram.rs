//! The sizes of the diagram as it is drawn, zoomed and edited. Its geometry is in `figure::diagram`.

use egui::Rangef;
use egui::epaint::MarginF32;

use crate::studio::theme::{BAR, GAP, PADDING, ROW};

pub(crate) const ZOOM_STEP: f32 = 1.25;
pub(crate) const MENU_WIDTH: f32 = 230.0;
pub(crate) const LEAST_FIELD_WIDTH: f32 = 110.0;
pub(crate) const NODE_PANEL_WIDTH: f32 = 270.0;
pub(crate) const TOOLBAR_WIDTH: f32 = BAR;
pub(crate) const ZOOMS: Rangef = Rangef { min: 0.02, max: 3.0 };
/// So much of the diagram always stays in view.
pub(crate) const FOOTHOLD: f32 = 60.0;
/// A diagram that fits only below this zoom opens on its beginning.
pub(crate) const LEAST_FITTED_ZOOM: f32 = 0.36;
/// Below this zoom, small text is hard to read, so nodes show only their names, enlarged, until they are worked on.
pub(crate) const LEAST_LEGIBLE_ZOOM: f32 = 0.65;
/// For a diagram that is too large to be read whole.
pub(crate) const COMFORTABLE_ZOOM: f32 = 0.8;
/// Around a fitted diagram, with a line below it for the hint.
pub(crate) const AROUND_DIAGRAM: MarginF32 =
    MarginF32 { left: PADDING, right: PADDING, top: GAP / 2.0, bottom: ROW + GAP / 2.0 };
/// The strengths of a colour: a ground at rest, a ground under the pointer, and lines at rest.
pub(crate) const FAINT: f32 = 0.07;
pub(crate) const TINTED: f32 = 0.16;
pub(crate) const SOFT: f32 = 0.3;
/// How far the line that follows the pointer runs straight from its ends.
pub(crate) const LEAD: f32 = 18.0;
/// Below this zoom there is no text, and only whole nodes and links can be clicked.
pub(crate) const LEAST_DETAILED_ZOOM: f32 = 0.3;
pub(crate) const HATCH: f32 = 7.0;
pub(crate) const SCROLL_BAR: f32 = 12.0;
pub(crate) const LEAST_SCROLL_HANDLE: f32 = 24.0;
/// The live diagram: a message on its way, one who waits, and the side of a server.
pub(crate) const MESSAGE_DOT: f32 = 4.5;
pub(crate) const WAITING_DOT: f32 = 3.5;
pub(crate) const SERVER: f32 = 10.0;
/// Under a node, for its levels.
pub(crate) const LEVELS: f32 = 15.0;
