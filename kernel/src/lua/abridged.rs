//! Copies of Lua values that stop at a budget, so that a huge or circular one costs no more than a small one.

use super::host::Host;
use super::vm::{Item, Stack};
use crate::value::Value;

/// The budget for a value that is shown on one line.
pub(crate) const PREVIEW: usize = 24;
const DEPTH: usize = 32;
/// Text costs one value for this many bytes.
const TEXT_UNIT: usize = 16;

pub(crate) enum Abridged {
    Plain(Value),
    /// The start of a long text.
    CutText(Value),
    /// Entries in order of key, and whether those are all.
    Table(Vec<(Value, Abridged)>, bool),
}

impl Abridged {
    pub(super) fn read(host: &Host, stack: Stack<'_>, position: i32, budget: &mut usize) -> Self {
        Self::read_below(host, stack, position, budget, 0)
    }

    fn read_below(host: &Host, stack: Stack<'_>, position: i32, budget: &mut usize, depth: usize) -> Self {
        *budget = budget.saturating_sub(1);
        match stack.get(position) {
            Item::Text(text) => {
                let kept = text.len().min((*budget + 4).saturating_mul(TEXT_UNIT));
                *budget = budget.saturating_sub(kept / TEXT_UNIT);
                let start = String::from_utf8_lossy(&text[..kept]);
                match kept == text.len() {
                    true => Self::Plain(Value::Text(start.into())),
                    false => Self::CutText(Value::Text(format!("{}…", start.trim_end_matches('\u{FFFD}')).into())),
                }
            }
            Item::Table(table) => {
                let mut entries = Vec::new();
                let all = stack.for_each(table, |key| {
                    if *budget == 0 || depth == DEPTH {
                        return Err(());
                    }
                    entries
                        .push((Self::key(host, stack, key), Self::read_below(host, stack, key + 1, budget, depth + 1)));
                    Ok(())
                });
                entries.sort_by(|(left, _), (right, _)| left.order_as_key(right));
                Self::Table(entries, all.is_ok())
            }
            _ => Self::Plain(Self::key(host, stack, position)),
        }
    }

    /// A value that is not looked into.
    pub(in crate::lua) fn key(host: &Host, stack: Stack<'_>, position: i32) -> Value {
        match stack.get(position) {
            Item::Nil => Value::Nil,
            Item::Boolean(value) => Value::Boolean(value),
            Item::Number(number) => Value::Number(number),
            Item::Duration(ticks) => Value::Duration(ticks.at(host.run.resolution)),
            Item::Text(text) => Value::Text(String::from_utf8_lossy(text).into()),
            Item::Table(_) => Value::Opaque("table".into()),
            Item::Function => Value::Opaque("function".into()),
            Item::Handle(handle) => host.handle_as_value(handle),
        }
    }

    pub(super) fn to_value(&self) -> Value {
        self.within(&mut { usize::MAX })
    }

    pub(crate) fn preview(&self) -> Value {
        self.within(&mut { PREVIEW })
    }

    fn within(&self, budget: &mut usize) -> Value {
        *budget = budget.saturating_sub(1);
        let (entries, is_whole) = match self {
            Self::Plain(value) | Self::CutText(value) => return value.clone(),
            Self::Table(entries, is_whole) => (entries, *is_whole),
        };
        let mut kept: Vec<(Value, Value)> = entries
            .iter()
            .map_while(|(key, value)| (*budget > 0).then(|| (key.clone(), value.within(budget))))
            .collect();
        if !is_whole || kept.len() < entries.len() {
            // As the next element of the list, it prints with no key.
            let next =
                kept.iter().fold(1.0, |next, (key, _)| if *key == Value::Number(next) { next + 1.0 } else { next });
            kept.push((Value::Number(next), Value::Opaque("…".into())));
        }
        Value::table(kept)
    }

    pub(crate) fn is_whole(&self) -> bool {
        match self {
            Self::Plain(_) => true,
            Self::CutText(_) => false,
            Self::Table(entries, is_whole) => *is_whole && entries.iter().all(|(_, value)| value.is_whole()),
        }
    }

    /// Whether no difference can be seen in what both have kept.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plain(Value::Number(left)), Self::Plain(Value::Number(right))) => left.to_bits() == right.to_bits(),
            (Self::Plain(left), Self::Plain(right)) => left == right,
            (Self::Table(left, _), Self::Table(right, _)) => {
                left.iter().all(|(key, value)| other.get(key).is_none_or(|theirs| value.is_same_as(theirs)))
                    && right.iter().all(|(key, _)| !matches!(self.get(key), Some(Self::Plain(Value::Nil))))
            }
            (Self::CutText(_), Self::CutText(_) | Self::Plain(Value::Text(_))) => true,
            (Self::Plain(Value::Text(_)), Self::CutText(_)) => true,
            _ => false,
        }
    }

    /// `None` if that part was left out.
    fn get(&self, key: &Value) -> Option<&Self> {
        const NIL: &Abridged = &Abridged::Plain(Value::Nil);
        let Self::Table(entries, is_whole) = self else { return Some(NIL) };
        match entries.binary_search_by(|(each, _)| each.order_as_key(key)) {
            Ok(position) => Some(&entries[position].1),
            Err(_) => is_whole.then_some(NIL),
        }
    }
}

/// An instance's state variables at one moment.
pub(crate) struct Image {
    variables: Vec<(Value, Abridged)>,
    /// For each variable.
    pub(crate) budget: usize,
    /// How much of that they took together.
    pub(crate) cost: usize,
}

impl Image {
    pub(super) fn new(budget: usize) -> Self {
        Self { variables: Vec::new(), budget, cost: 1 }
    }

    /// Adds the value on top of the stack.
    pub(super) fn add(&mut self, name: &str, host: &Host, stack: Stack<'_>) {
        let mut left = self.budget;
        self.variables.push((Value::Text(name.into()), Abridged::read(host, stack, -1, &mut left)));
        self.cost += self.budget - left;
    }

    /// What a variable's name and the keys after it lead to, unless that was left out.
    pub(crate) fn at(&self, path: &[Value]) -> Option<&Abridged> {
        let (name, keys) = path.split_first()?;
        let (_, variable) = self.variables.iter().find(|(each, _)| each == name)?;
        keys.iter().try_fold(variable, Abridged::get)
    }
}
