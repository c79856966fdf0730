//! Exact simulated time: whole ticks of one unit.

mod decimal;
mod duration;
mod ticks;
mod unit;

pub(crate) use decimal::{Decimal, Rounding, to_ticks};
pub use duration::Duration;
pub(crate) use ticks::{Ticks, TimeError};
pub use unit::Unit;
