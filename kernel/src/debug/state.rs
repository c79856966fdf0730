//! An instance's variables, a page at a time, and what the latest transition did to them.

use std::ops::Range;

use super::{Debugger, Instance, ProcessState, parts, parts_of};
use crate::lua::{Found, Image, PREVIEW};
use crate::problem::Problem;
use crate::time::{Duration, Ticks};
use crate::value::Value;

/// A page of an instance's variables, or of a table inside them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Contents {
    /// In order of key.
    pub fields: Vec<Field>,
    /// How many there are on all pages.
    pub count: usize,
}

/// A variable, or an entry of a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// A variable's name, as text, or an entry's key.
    pub key: Value,
    /// The start of its value. What is left out reads "…".
    pub value: Value,
    /// How many entries it has, if it is a table.
    pub size: Option<usize>,
    /// It is a constant, or inside one.
    pub is_constant: bool,
    /// What the latest transition did to it.
    pub change: Change,
}

/// What the latest transition did to a [`Field`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// Nothing.
    None,
    /// It had this value, which is abridged like the new one.
    From(Value),
    /// It was not copied beforehand: it is very large, or a long move ended without warning.
    Unknown,
}

/// Where an instance is between two events. A coupled one has the least among those inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// Since its last event.
    pub elapsed: Duration,
    /// Until its planned internal transition; may be forever.
    pub remaining: Duration,
}

impl Debugger {
    /// The variables of an instance, or with a `path` of keys the entries of a table in them.
    /// Only those at `positions` are read, and no Lua runs.
    pub fn contents(&self, instance: Instance, path: &[Value], positions: Range<usize>) -> Contents {
        let Some((_, lua, _)) = parts_of(self, instance) else { return Contents::default() };
        let tape = self.tape.borrow();
        let before = tape.before.as_ref();
        let is_untouched = match before {
            Some((id, _)) => *id != instance.0,
            None => {
                self.report.is_none()
                    && tape
                        .record
                        .iter()
                        .rfind(|entry| entry.kind.is_transition())
                        .map_or(tape.position == 0, |last| last.instance != instance)
            }
        };
        let before = before.filter(|_| !is_untouched).map(|(_, image)| image);
        let after = before.and_then(|before| lua.image(instance.0, before.budget));
        let change = |key: &Value, is_constant: bool| match before.zip(after.as_ref()) {
            _ if is_untouched || is_constant => Change::None,
            Some((before, after)) => change_at(before, after, &[path, std::slice::from_ref(key)].concat()),
            None => Change::Unknown,
        };
        let (found, count) = lua.entries(instance.0, path, positions);
        let describe = |Found { key, value, size, is_constant }: Found| Field {
            change: change(&key, is_constant),
            key,
            value,
            size,
            is_constant,
        };
        Contents { fields: found.into_iter().map(describe).collect(), count }
    }

    /// The resources and stores of a process, and its activities at `positions`. `None` for any other instance.
    pub fn process(&self, instance: Instance, positions: Range<usize>) -> Option<ProcessState> {
        parts_of(self, instance)?.1.process_state(instance.0, positions)
    }

    /// The start of the value of a Lua expression over an instance's variables.
    /// It cannot change them, and random numbers that it draws are put back.
    ///
    /// # Errors
    /// If the expression is not valid, fails, or tries to change something.
    pub fn evaluate(&self, instance: Instance, expression: &str) -> Result<Value, Box<Problem>> {
        let Some((_, lua, _)) = parts_of(self, instance) else { return Ok(Value::Nil) };
        lua.evaluate(&lua.compile_query(instance.0, expression)?, instance.0, self.now_in_ticks(), PREVIEW)
    }

    /// Whether an expression could be a condition on this instance. It is not run.
    ///
    /// # Errors
    /// If it is not valid, or names no variable of the instance.
    pub fn check_expression(&self, instance: Instance, expression: &str) -> Result<(), Box<Problem>> {
        parts(&self.outline, &self.run)
            .filter(|(outline, ..)| outline.knows(instance))
            .map_or(Ok(()), |(_, lua, _)| lua.compile_query(instance.0, expression).map(drop))
    }

    /// `None` if the run could not be built, or the instance does not exist.
    pub fn timing(&self, instance: Instance) -> Option<Timing> {
        let (outline, lua, engine) =
            parts(&self.outline, &self.run).filter(|(outline, ..)| outline.exists(instance))?;
        let (mut last, mut next) = (None, Ticks::FOREVER);
        outline.structure.for_each_below(instance.0, &mut |id| {
            if outline.structure.is_atomic(id) && !outline.structure.is_group(id) {
                (last, next) = (last.max(Some(engine.clock_of(id).last)), next.min(engine.clock_of(id).next));
            }
        });
        let now = self.now_in_ticks();
        let remaining = if next.is_forever() { next } else { Ticks((next.0 - now.0).max(0)) };
        let elapsed = Ticks(now.0 - last.unwrap_or_default().0);
        Some(Timing { elapsed: elapsed.at(lua.resolution()), remaining: remaining.at(lua.resolution()) })
    }

    fn now_in_ticks(&self) -> Ticks {
        Ticks(self.now().and_then(Duration::ticks).unwrap_or(0))
    }
}

fn change_at(before: &Image, after: &Image, path: &[Value]) -> Change {
    match before.at(path).zip(after.at(path)) {
        Some((old, new)) if !old.is_same_as(new) => Change::From(old.preview()),
        Some((old, _)) if old.is_whole() => Change::None,
        _ => Change::Unknown,
    }
}
