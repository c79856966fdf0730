//! What plots show, as numbers that are ready to draw.

pub(crate) mod density;
pub(crate) mod experiment;
pub(crate) mod histogram;
pub(crate) mod steps;
