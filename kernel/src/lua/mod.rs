//! Runs models' Lua for the engine: one Luau state, each model compiled once, a table for each instance.
//!
//! From the bottom up: `vm` is Luau itself, and knows nothing else here. `compile` rewrites tabs into its functions.
//! The `host` is what a running tab can reach, `ownership` keeps the rules on tables, and `library` has the functions
//! that models call. `process` runs activities as threads. The [`Runtime`] holds all of that for one run.

mod abridged;
mod behaviour;
mod compile;
mod duration_arguments;
mod exchange;
mod failure;
mod host;
mod inspect;
mod library;
mod loading;
pub(crate) mod locals;
mod members;
mod native_code;
mod ownership;
mod portable;
mod prepared;
mod process;
mod query;
mod runtime;
mod sampling;
mod snapshot;
mod streams;
mod switches;
mod vm;
mod warnings;

pub(crate) use abridged::{Image, PREVIEW};
pub(crate) use compile::{compile_faults, parse_closed_expression};
pub(crate) use host::Surroundings;
pub(crate) use inspect::Found;
pub(crate) use loading::plain_number;
pub(crate) use query::Query;
pub(crate) use runtime::Runtime;
pub(crate) use vm::Signal;
