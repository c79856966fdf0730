//! Runs models' Lua for the engine: one Luau state, each model compiled once, a table for each instance.

mod abridged;
mod behaviour;
mod compile;
mod exchange;
mod failure;
mod host;
mod inspect;
mod library;
mod loading;
mod native_code;
mod ownership;
mod prepared;
mod probe;
mod runtime;
mod snapshot;
mod switches;
mod vm;
mod warnings;

pub(crate) use abridged::{Image, PREVIEW};
pub(crate) use compile::{compile_faults, parse_closed_expression};
pub(crate) use host::{Surroundings, stopped};
pub(crate) use inspect::Found;
pub(crate) use loading::plain_number;
pub(crate) use probe::Probe;
pub(crate) use runtime::Runtime;
pub(crate) use vm::{Signal, StopReason};
