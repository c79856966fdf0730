//! The QuaDEVS program. It is a library only so that its tests and benchmarks can drive the studio:
//! nothing here is a stable interface. Programs build on `quadevs-kernel` instead.
#![doc(hidden)]

mod cli;
mod column;
mod comparison;
mod examples;
mod export;
mod figure;
mod literal;
mod project_files;
mod ready;
mod recording;
mod reference;
mod severity;
mod stride;
pub mod studio;
mod wording;

pub use cli::main;
