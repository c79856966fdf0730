//! A diagram in the window, with its controls and what happens in it.

mod controls;
mod live;
mod pen;

pub(crate) use controls::{grid, inserting, linking, marquee, moving, node_controls, preview};
pub(crate) use live::{Gauge, levels, traffic};
pub(crate) use pen::Pen;

pub(crate) use crate::figure::diagram::look::{Emphasis, contents, ground};
use crate::figure::diagram::look::{NODE_RADIUS, pin_shape};
