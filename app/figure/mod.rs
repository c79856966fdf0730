//! Where things go in a diagram, a plot or a picture, and what colour a number has. None of it needs a window.
//!
//! A figure is drawn as a `sketch`: a list of marks, which the studio paints and `export` writes as SVG.

pub(crate) mod colour_scale;
pub(crate) mod diagram;
pub(crate) mod image;
pub(crate) mod lettering;
pub(crate) mod palette;
pub(crate) mod picture;
pub(crate) mod plot;
pub(crate) mod sketch;
pub(crate) mod time_axis;
