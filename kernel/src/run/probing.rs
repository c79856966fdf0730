//! A simulation's probes, while it runs.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::{Direction, Message, Observer};
use crate::lua::{Query, Runtime};
use crate::problem::{Fallible, Problem};
use crate::project::{NameList, Probe, Probed, Project, Simulation};
use crate::structure::{InstanceId, Pattern, Population, TOP, Tap};
use crate::time::Ticks;
use crate::value::Value;

/// Of a variable that is a table, this many values are kept.
const KEPT_VALUES: usize = 10_000;

struct Variable {
    probe: usize,
    at: Pattern,
    query: Query,
    /// By slot, with the identity of the instance that had it.
    last: RefCell<FxHashMap<InstanceId, (u64, Value)>>,
}

#[derive(Default)]
pub(super) struct Probing {
    pub(super) titles: Vec<String>,
    /// The exit of each is its position among the probes, counted on from the top model's output ports.
    pub(super) taps: Vec<Tap>,
    variables: Vec<Variable>,
    has_begun: Cell<bool>,
}

impl Probing {
    /// A probe that leads nowhere gets a warning, since watching must not stop a run.
    pub(super) fn of_ports(
        project: &Project,
        simulation: &Simulation,
        population: &Population,
        warnings: &mut Vec<Problem>,
    ) -> Self {
        let mut taps = Vec::new();
        for (exit, probe) in (population.model(TOP).outputs.len() as u32..).zip(&simulation.probes) {
            let tap = |list: NameList| -> Fallible<Tap> {
                let at = population.structure().pattern(&probe.component)?;
                let port = population.model(at.node).find_port(list, &probe.name, population.is_group(at.node))? as u32;
                Ok(Tap { at, is_input: list == NameList::Inputs, port, exit })
            };
            match probe.kind.list().map(tap) {
                Some(Ok(tap)) => taps.push(tap),
                Some(Err(problem)) => warnings.push(probe.warning(&simulation.name, problem)),
                None => (),
            }
        }
        Self { titles: project.probe_titles(simulation), taps, ..Self::default() }
    }

    /// Once every instance has started.
    pub(super) fn add_variables(&mut self, simulation: &Simulation, population: &Population, lua: &Runtime) {
        let is_variable = |(_, probe): &(usize, &Probe)| probe.kind == Probed::Variable;
        for (position, probe) in simulation.probes.iter().enumerate().filter(is_variable) {
            let found = population.structure().pattern(&probe.component);
            match found.and_then(|at| Ok((lua.compile_query(at.node, &probe.name)?, at))) {
                Ok((query, at)) => {
                    self.variables.push(Variable { probe: position, at, query, last: RefCell::default() })
                }
                Err(problem) => lua.warn(probe.warning(&simulation.name, problem)),
            }
        }
    }

    /// Tells the first value of each variable, if that is still to do.
    pub(super) fn begin(&self, lua: &Runtime, now: Ticks, observer: &mut dyn Observer) {
        if observer.wants_messages() && !self.has_begun.replace(true) {
            for variable in &self.variables {
                let all = lua.population().structure().all_that_fit(&variable.at);
                all.into_iter().for_each(|id| self.look_at(variable, id, lua, now, observer));
            }
        }
    }

    #[inline(always)]
    pub(super) fn after_transition(&self, id: InstanceId, lua: &Runtime, now: Ticks, observer: &mut dyn Observer) {
        if observer.wants_messages() && !self.variables.is_empty() {
            let own = self.variables.iter().filter(|variable| lua.population().structure().fits(&variable.at, id));
            own.for_each(|variable| self.look_at(variable, id, lua, now, observer));
        }
    }

    /// Where an expression fails, as on a variable that is still `nil`, its value is `nil`.
    #[cold]
    fn look_at(&self, variable: &Variable, id: InstanceId, lua: &Runtime, now: Ticks, observer: &mut dyn Observer) {
        let value = lua.evaluate(&variable.query, id, now, KEPT_VALUES).unwrap_or(Value::Nil);
        let seen = (lua.population().instance(id).identity, value.clone());
        if variable.last.borrow_mut().insert(id, seen.clone()) != Some(seen) {
            let (time, port) = (now.at(lua.resolution()), self.titles[variable.probe].clone());
            observer.message(Message { time, direction: Direction::Output, port, value, is_probe: true });
        }
    }
}
