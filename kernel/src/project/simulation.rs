use std::collections::BTreeMap;

use super::{Experiment, Probe};
use crate::time::Unit;

/// One way to run a model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// Unique among the simulations.
    pub name: String,
    /// Markdown.
    pub description: String,
    /// The name of the top model; empty in a draft.
    pub model: String,
    /// `None` is automatic: the finest resolution among the models.
    pub time_resolution: Option<Unit>,
    /// The date of time 0, such as "2026-03-02 06:00"; or empty.
    pub start: String,
    /// Such as "2 hours", or a date. Empty or "forever" runs to the last event.
    pub end_time: String,
    /// Such as "1 hour", or empty. Measures leave out what comes before it.
    pub warm_up: String,
    /// Every random stream derives from it.
    pub seed: u64,
    /// How many internal transitions one component may make at one instant.
    pub max_instant_transitions: u64,
    /// A Lua expression for each parameter that is given a value.
    pub parameters: BTreeMap<String, String>,
    /// In any order of time; equal times keep this order.
    pub inputs: Vec<InputMessage>,
    /// The output ports whose messages the studio does not keep. The run itself takes no notice of it.
    pub unrecorded: Vec<String>,
    /// What is watched inside the model. Experiments take no notice of it.
    pub probes: Vec<Probe>,
    /// How to run it many times. A single run takes no notice of it.
    pub experiment: Experiment,
}

impl Simulation {
    pub(super) const DEFAULT_SEED: u64 = 1;
    pub(super) const DEFAULT_MAX_INSTANT_TRANSITIONS: u64 = 100_000;

    /// A simulation of the named model, with every setting at its default.
    pub fn new(name: impl Into<String>, model: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            description: String::new(),
            model: model.into(),
            time_resolution: None,
            start: String::new(),
            end_time: String::new(),
            warm_up: String::new(),
            probes: Vec::new(),
            seed: Self::DEFAULT_SEED,
            max_instant_transitions: Self::DEFAULT_MAX_INSTANT_TRANSITIONS,
            parameters: BTreeMap::new(),
            inputs: Vec::new(),
            unrecorded: Vec::new(),
            experiment: Experiment::default(),
        }
    }
}

/// A message sent into the top model from outside.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InputMessage {
    /// Such as "90 seconds", or a date.
    pub time: String,
    /// An input port of the top model.
    pub port: String,
    /// A Lua expression.
    pub value: String,
}

impl InputMessage {
    /// A message from its three parts.
    pub fn new(time: impl Into<String>, port: impl Into<String>, value: impl Into<String>) -> Self {
        Self { time: time.into(), port: port.into(), value: value.into() }
    }
}
