//! Reads durations, amounts, handles and options.

use super::Call;
use crate::lua::library::arguments::described;
use crate::lua::library::distributions::read_distribution;
use crate::lua::library::random::with_stream;
use crate::lua::process::Stage;
use crate::lua::sampling::Gives;
use crate::lua::vm::{Handle, HandleKind, Item};
use crate::problem::{Code, Fallible, Problem, listed, nearest};
use crate::time::Ticks;

/// Sums of whole numbers up to this stay exact.
const GREATEST_AMOUNT: f64 = 1e12;

pub(super) struct Options {
    pub(super) patience: Ticks,
    pub(super) amount: f64,
    pub(super) priority: f64,
    pub(super) preempt: bool,
    /// `where` was given, and has been pushed.
    pub(super) has_test: bool,
}

impl Call<'_> {
    /// `what` is the thing that is wrong: "The capacity".
    #[cold]
    pub(super) fn refuse(self, position: i32, what: &str, wanted: &str) -> Box<Problem> {
        let message = format!("{what} must be {wanted}, but it is {}.", described(self.stage.stack.get(position)));
        Problem::new(Code::BadArgument, message, format!("Write {}.", self.form))
    }

    #[inline]
    pub(super) fn handle(self, position: i32, kind: HandleKind) -> Fallible<Handle> {
        match self.stage.stack.get(position) {
            Item::Handle(handle) if handle.kind == kind => Ok(*handle),
            _ => {
                let maker = match kind {
                    HandleKind::Activity => "an activity, as start(...) returns it",
                    HandleKind::Resource => "a resource, as resource(...) returns it",
                    HandleKind::Store => "a store, as store(...) returns it",
                };
                Err(self.refuse(position, if position == 1 { "The first argument" } else { "Each in the list" }, maker))
            }
        }
    }

    pub(super) fn name(self) -> Fallible<String> {
        match self.stage.stack.get(1) {
            Item::Text(name)
                if let Ok(name) = std::str::from_utf8(name)
                    && !name.trim().is_empty() =>
            {
                Ok(name.to_owned())
            }
            _ => Err(self.refuse(1, "The name", "text in quotes that is not empty")),
        }
    }

    pub(super) fn amount(self, position: i32) -> Fallible<f64> {
        match self.stage.stack.get(position) {
            Item::Number(amount) if (1.0..=GREATEST_AMOUNT).contains(&amount) && amount.fract() == 0.0 => Ok(amount),
            _ => Err(self.refuse(position, "The amount", "a whole number from 1 to a million million")),
        }
    }

    pub(super) fn capacity(self, position: i32, least: f64) -> Fallible<f64> {
        match self.stage.stack.get(position) {
            Item::Number(capacity) if capacity >= least && capacity == capacity.floor() => Ok(capacity),
            _ => Err(self.refuse(position, "The capacity", &format!("a whole number from {least} up, or math.huge"))),
        }
    }

    /// A duration of zero or more. A distribution is drawn from.
    #[inline]
    pub(super) fn duration(self, position: i32, what: &str) -> Fallible<Ticks> {
        match self.stage.stack.duration(position) {
            Some(ticks) if ticks >= Ticks::ZERO => Ok(ticks),
            _ => self.drawn_duration(position, what),
        }
    }

    fn drawn_duration(self, position: i32, what: &str) -> Fallible<Ticks> {
        let Stage { host, stack, .. } = self.stage;
        let (found, hint) = match stack.get(position) {
            Item::Table(table) if let Some(distribution) = read_distribution(host, stack, table)? => {
                if distribution.gives != Gives::Duration {
                    let hint =
                        "Give the distribution durations, as in distribution.exponential(duration(5, \"minutes\")).";
                    ("a distribution that gives no durations".to_owned(), hint.to_owned())
                } else {
                    let drawn = distribution.ticks(with_stream(host, |stream| distribution.shape.sample_apart(stream)));
                    match drawn.map_err(|error| error.explain(host.run.resolution))? {
                        ticks if ticks >= Ticks::ZERO => return Ok(ticks),
                        ticks => (
                            format!("{}, as drawn from its distribution", ticks.at(host.run.resolution)),
                            "Use distribution.truncated(d, duration(0)), or one that is never negative, such as lognormal.".to_owned(),
                        ),
                    }
                }
            }
            Item::Duration(ticks) => (
                ticks.at(host.run.resolution).to_string(),
                "Time cannot run backwards. Use math.max(d, duration(0)) if what is late should happen at once."
                    .to_owned(),
            ),
            number @ Item::Number(_) => (
                format!("the number {}", described(number)),
                format!("Give it a unit: duration({}, \"minutes\").", described(number)),
            ),
            other => (other.noun().to_owned(), format!("Write {}.", self.form)),
        };
        Err(Problem::new(
            Code::BadDuration,
            format!("{what} must be a duration of zero or more, but it is {found}."),
            hint,
        ))
    }

    /// The table at `position`, which is the last argument. It may have `patience` and those in `others`.
    #[inline]
    pub(super) fn options(self, position: i32, others: &[&str]) -> Fallible<Options> {
        let options = Options { patience: Ticks::FOREVER, amount: 1.0, priority: 0.0, preempt: false, has_test: false };
        if self.stage.stack.top() < position { Ok(options) } else { self.read_options(position, others, options) }
    }

    fn read_options(self, position: i32, others: &[&str], mut options: Options) -> Fallible<Options> {
        let stack = self.stage.stack;
        self.expect_no_more_than(position)?;
        let table = match stack.get(position) {
            Item::Nil => return Ok(options),
            Item::Table(table) => table,
            _ => {
                return Err(self.refuse(
                    position,
                    "The options",
                    "a table, such as {patience = duration(5, \"minutes\")}",
                ));
            }
        };
        stack.for_each(table, |key| {
            let (name, value) = (if let Item::Text(name) = stack.get(key) { name } else { b"" }, key + 1);
            match (name, stack.get(value)) {
                (b"patience", _) => options.patience = self.duration(value, "The patience")?,
                _ if !others.iter().any(|known| known.as_bytes() == name) => {
                    return Err(self.unknown_option(name, others));
                }
                (b"amount", _) => options.amount = self.amount(value)?,
                (b"priority", Item::Number(priority)) if !priority.is_nan() => options.priority = priority,
                (b"priority", _) => return Err(self.refuse(value, "The priority", "a number")),
                (b"preempt", Item::Boolean(preempt)) => options.preempt = preempt,
                (b"preempt", _) => return Err(self.refuse(value, "The option preempt", "true or false")),
                (_, Item::Function) => options.has_test = true,
                _ => return Err(self.refuse(value, "The option where", "a function that accepts an item")),
            }
            Ok(())
        })?;
        if options.has_test {
            stack.push_field(table, "where");
        }
        Ok(options)
    }

    /// An argument too many is most likely something that was meant to have an effect.
    #[inline]
    pub(super) fn expect_no_more_than(self, count: i32) -> Fallible<()> {
        let stack = self.stage.stack;
        match (count + 1..=stack.top()).find(|position| !matches!(stack.get(*position), Item::Nil)) {
            Some(position) => Err(self.refuse(position, &format!("Argument {position}"), "left out")),
            None => Ok(()),
        }
    }

    #[cold]
    fn unknown_option(self, name: &[u8], others: &[&str]) -> Box<Problem> {
        let (name, known) =
            (String::from_utf8_lossy(name), || std::iter::once("patience").chain(others.iter().copied()));
        let function = self.form.split('(').next().unwrap_or_default();
        let all = format!("It has {}.", listed(&known().map(str::to_owned).collect::<Vec<_>>()));
        let (message, hint) = match nearest(&name, known()).filter(|_| !name.is_empty()) {
            Some(near) => (format!("{function} has no option \"{name}\"."), format!("Did you mean {near}? {all}")),
            None => (format!("An option of {function} has no name."), format!("Write name = value. {all}")),
        };
        Problem::new(Code::BadArgument, message, hint)
    }
}
