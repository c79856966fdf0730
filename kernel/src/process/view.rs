//! What the debugger shows of a process.

use crate::problem::Place;
use crate::time::Duration;
use crate::value::Value;

/// A process between two transitions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProcessState {
    /// Those that were asked for, in the order of starting.
    pub activities: Vec<ActivityState>,
    /// How many have not ended.
    pub activity_count: usize,
    /// In the order of making.
    pub resources: Vec<ResourceState>,
    /// In the order of making.
    pub stores: Vec<StoreState>,
}

/// An activity that has not ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ActivityState {
    /// From 1, which is the Process tab itself, in the order of starting.
    pub number: u64,
    /// The name that `start` was given for its function, if it had one.
    pub function: Option<String>,
    /// The line at which it waits, or else the one that started it.
    pub place: Place,
    /// What it is doing, for people: `waits for "Nurses"`.
    pub wait: String,
    /// The later time at which it goes on at the latest.
    pub until: Option<Duration>,
    /// Its first local variables with the start of each value, from the innermost function out.
    pub locals: Vec<(String, Value)>,
}

/// A resource of a process.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ResourceState {
    /// Unique in its process.
    pub name: String,
    /// May be infinite.
    pub capacity: f64,
    /// The amount that is held.
    pub busy: f64,
    /// It has broken down.
    pub is_broken: bool,
    /// How many activities hold some.
    pub holder_count: usize,
    /// The numbers of the first of them.
    pub holders: Vec<u64>,
    /// How many requests are in line.
    pub waiting: usize,
    /// The numbers of the first activities in line, in order.
    pub line: Vec<u64>,
}

/// A store of a process.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StoreState {
    /// Unique in its process.
    pub name: String,
    /// May be infinite.
    pub capacity: f64,
    /// How many items it has.
    pub count: usize,
    /// The start of each of the oldest.
    pub items: Vec<Value>,
}
