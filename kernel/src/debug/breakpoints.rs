//! What makes the debugger stop by itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::record::Terminal;
use super::tape::Latest;
use super::{Debugger, Halt, Instance, Outline, parts};
use crate::engine::Engine;
use crate::lua::{Query, Runtime};
use crate::problem::{Code, Fallible, Problem};
use crate::project::NameList;
use crate::structure::{InstanceId, Pattern};
use crate::value::Value;

/// Stops the debugger just after a transition. It goes by names, so it outlasts edits of the project.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Breakpoint {
    /// The names that lead from the top model to an instance. A group's name with no number means each of its members.
    pub component: Vec<String>,
    /// What has to happen there.
    pub trigger: Trigger,
}

impl Breakpoint {
    /// A breakpoint from its two parts.
    pub fn new(component: Vec<String>, trigger: Trigger) -> Self {
        Self { component, trigger }
    }
}

/// What a [`Breakpoint`] waits for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Trigger {
    /// Any transition of the instance, or inside it.
    Transition,
    /// A message that came in by this port is received.
    Input(String),
    /// A message is sent that leaves by this port.
    Output(String),
    /// A transition makes this Lua expression over the instance's variables true, when it was not before.
    Condition(String),
}

pub(super) struct Armed {
    breakpoint: Breakpoint,
    at: Pattern,
    query: Option<Query>,
    /// The instances for which the condition held.
    was_true: FxHashSet<InstanceId>,
    /// Whether a message between two terminals passes the port.
    passes: FxHashMap<(Terminal, Option<Terminal>), bool>,
}

impl Armed {
    /// The run that it was compiled for is gone.
    pub(super) fn disarm(&mut self) {
        self.query = None;
    }

    fn arm(&mut self, outline: &Outline, lua: &Runtime, engine: &Engine) -> Fallible<()> {
        self.at = outline.structure.pattern(&self.breakpoint.component)?;
        let model = outline.structure.model(self.at.node);
        match &self.breakpoint.trigger {
            Trigger::Transition => (),
            Trigger::Input(port) => drop(model.find(NameList::Inputs, port)?),
            Trigger::Output(port) => drop(model.find(NameList::Outputs, port)?),
            Trigger::Condition(_) if model.is_coupled() => {
                let message = format!("\"{}\" is a coupled model, which has no state to test.", model.name);
                return Err(Problem::new(Code::UnknownName, message, "Put the condition on one of its components."));
            }
            Trigger::Condition(source) => {
                if self.query.is_none() {
                    self.query = Some(lua.compile_query(self.at.node, source)?);
                }
                // It may make no sense yet, such as before a variable is first assigned.
                let all = outline.structure.all_that_fit(&self.at).into_iter();
                self.was_true = all.filter(|id| self.is_true(*id, lua, engine).unwrap_or(false)).collect();
            }
        }
        Ok(())
    }

    fn is_true(&self, id: InstanceId, lua: &Runtime, engine: &Engine) -> Fallible<bool> {
        let value = self.query.as_ref().map(|query| lua.evaluate(query, id, engine.now(), 0)).transpose()?;
        Ok(!matches!(value, None | Some(Value::Nil | Value::Boolean(false))))
    }

    fn is_met(&mut self, latest: &Latest, outline: &Outline, lua: &Runtime, engine: &Engine) -> Fallible<bool> {
        let mut holders = outline.ancestry(Instance(latest.instance));
        let Some(instance) = holders.find(|each| outline.structure.fits(&self.at, each.0)) else { return Ok(false) };
        Ok(match &self.breakpoint.trigger {
            Trigger::Transition => true,
            Trigger::Input(port) => latest.received.iter().any(|(from, to)| {
                *self.passes.entry((*from, Some(*to))).or_insert_with(|| outline.enters_by(*from, *to, instance, port))
            }),
            Trigger::Output(port) => latest.sent.iter().any(|from| {
                *self.passes.entry((*from, None)).or_insert_with(|| outline.leaves_by(*from, instance, port))
            }),
            Trigger::Condition(_) if outline.exists(instance) && self.is_true(instance.0, lua, engine)? => {
                self.was_true.insert(instance.0)
            }
            Trigger::Condition(_) => {
                self.was_true.remove(&instance.0);
                false
            }
        })
    }
}

impl Outline {
    /// Whether a message to `to`, which is `outer` or inside it, comes in by this port of `outer`.
    fn enters_by(&self, from: Terminal, to: Terminal, outer: Instance, port: &str) -> bool {
        if to.instance == Some(outer) {
            return self.receiving_port(to) == port;
        }
        let is_from_outside = from.instance.is_none_or(|sender| !self.contains(outer, sender));
        let is_entry =
            |(coupled, link): (Instance, usize)| coupled == outer && self.link(outer, link).from.port == port;
        is_from_outside && self.links_between(from, to).into_iter().any(is_entry)
    }
}

impl Debugger {
    /// Replaces the breakpoints, also during a move.
    pub fn set_breakpoints(&mut self, breakpoints: Vec<Breakpoint>) {
        let arm = |breakpoint: Breakpoint| Armed {
            breakpoint,
            at: Pattern::default(),
            query: None,
            was_true: FxHashSet::default(),
            passes: FxHashMap::default(),
        };
        self.breakpoints = breakpoints.into_iter().map(arm).collect();
        self.journey.iter_mut().for_each(|journey| journey.is_armed = false);
    }

    pub(super) fn arm_breakpoints(&mut self) -> Result<(), Halt> {
        let Some((outline, lua, engine)) = parts(&self.outline, &self.run) else { return Ok(()) };
        let watched = &mut self.tape.get_mut().watched;
        watched.clear();
        for (position, armed) in self.breakpoints.iter_mut().enumerate() {
            armed.arm(outline, lua, engine).map_err(|problem| Halt::BadBreakpoint(position, problem))?;
            watched.push(armed.at.node..outline.structure.end_of(armed.at.node));
        }
        Ok(())
    }

    pub(super) fn met_breakpoint(&mut self) -> Option<Halt> {
        let ((outline, lua, engine), latest) = (parts(&self.outline, &self.run)?, &self.tape.get_mut().latest);
        self.breakpoints.iter_mut().enumerate().find_map(|(position, armed)| {
            match armed.is_met(latest, outline, lua, engine) {
                Ok(is_met) => is_met.then_some(Halt::Breakpoint(position)),
                Err(problem) => Some(Halt::BadBreakpoint(position, problem)),
            }
        })
    }
}
