//! Where things go in a diagram or a plot, and what colour a number has. None of it needs a window.

pub(crate) mod colour_scale;
pub(crate) mod diagram;
pub(crate) mod image;
pub(crate) mod plot;
pub(crate) mod time_axis;
