//! What plots show, as numbers that are ready to draw.

pub(crate) mod chart;
mod clipping;
pub(crate) mod drawing;
pub(crate) mod experiment;
pub(crate) mod histogram;
pub(crate) mod over_time;
pub(crate) mod scale;
pub(crate) mod steps;
pub(crate) mod study;
mod thinning;
