//! The QuaDEVS program. It is a library only so that its tests and benchmarks can drive the studio:
//! nothing here is a stable interface. Programs build on `quadevs-kernel` instead.
#![doc(hidden)]

mod cli;
mod figure;
mod library;
mod literal;
mod results;
pub mod studio;

pub use cli::main;
