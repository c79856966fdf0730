//! Exact simulated time: whole ticks of one unit.

pub(crate) mod date;
mod decimal;
mod duration;
mod steps;
mod ticks;
mod unit;

pub use date::{Date, DateParts};
pub(crate) use decimal::{Decimal, Rounding, to_ticks};
pub use duration::Duration;
pub(crate) use steps::{Levels, Steps};
pub(crate) use ticks::{Ticks, TimeError};
pub use unit::Unit;
