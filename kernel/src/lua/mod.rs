//! Runs models' Lua for the engine: one Luau state, each model compiled once, a table for each instance.

mod behaviour;
mod compile;
mod exchange;
mod failure;
mod host;
mod library;
mod loading;
mod ownership;
mod prepared;
mod runtime;
mod snapshot;
mod switches;
mod vm;
mod warmth;

pub(crate) use compile::parse_closed_expression;
pub(crate) use host::{Surroundings, stopped};
pub(crate) use loading::plain_number;
pub(crate) use runtime::Runtime;
pub(crate) use vm::{Signal, StopReason};
