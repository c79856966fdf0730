//! A copy of a Lua value that outlives its run.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::time::Duration;

/// The value of a message or a statistic, as it was at that moment.
///
/// It prints as a Lua literal, and serializes as in `quadevs run --json`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `nil`, or a statistic that was not set.
    Nil,
    /// `true` or `false`.
    Boolean(bool),
    /// A number.
    Number(f64),
    /// A string. Bytes that are not UTF-8 become U+FFFD.
    Text(Box<str>),
    /// A duration.
    Duration(Duration),
    /// A table whose keys are 1, 2, 3 and so on, or an empty one.
    List(Box<[Value]>),
    /// Any other table, sorted by key.
    Table(Box<[(Value, Value)]>),
    /// What cannot be sent, such as a function, by its description.
    Opaque(Box<str>),
}

impl Value {
    pub(crate) fn table(mut entries: Vec<(Self, Self)>) -> Self {
        entries.sort_by(|(left, _), (right, _)| left.order_as_key(right));
        if entries.iter().zip(1_u32..).all(|((key, _), index)| *key == Self::Number(f64::from(index))) {
            Self::List(entries.into_iter().map(|(_, value)| value).collect())
        } else {
            Self::Table(entries.into())
        }
    }

    pub(crate) fn order_as_key(&self, other: &Self) -> Ordering {
        let rank = |key: &Self| match key {
            Self::Number(_) => 0,
            Self::Text(_) => 1,
            Self::Boolean(_) => 2,
            Self::Duration(_) => 3,
            _ => 4,
        };
        match (self, other) {
            (Self::Number(left), Self::Number(right)) => left.total_cmp(right),
            (Self::Text(left), Self::Text(right)) => left.cmp(right),
            (Self::Duration(left), Self::Duration(right)) => {
                left.ticks().unwrap_or(i64::MAX).cmp(&right.ticks().unwrap_or(i64::MAX))
            }
            _ => rank(self).cmp(&rank(other)).then_with(|| self.to_string().cmp(&other.to_string())),
        }
    }

    /// As Lua's `tostring` gives it here: text with no quotes, a duration as "8 minutes".
    pub fn to_plain_text(&self) -> String {
        match self {
            Self::Text(text) => text.to_string(),
            Self::Duration(duration) => duration.to_string(),
            _ => self.to_string(),
        }
    }

    /// Lua that gives this value. It is what prints, except for NaN and the infinities: `(0/0)`, `1e999` and `-1e999`.
    pub fn to_lua(&self) -> String {
        format!("{self:#}")
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => out.write_str("nil"),
            Self::Boolean(value) => write!(out, "{value}"),
            Self::Number(number) if out.alternate() && number.is_nan() => out.write_str("(0/0)"),
            Self::Number(number) if out.alternate() && number.is_infinite() => write!(out, "{}e999", number.signum()),
            Self::Number(number) => write_number(out, *number),
            Self::Text(text) => write_quoted(out, text),
            Self::Opaque(description) => out.write_str(description),
            Self::Duration(duration) => match duration.count_and_unit() {
                // Lua reads the count as a double, which cannot hold every decimal of so many digits.
                Some((count, _))
                    if out.alternate() && count.parse::<f64>().is_ok_and(|read| read.to_string() != count) =>
                {
                    write!(out, "duration({}, \"{}\")", duration.ticks().unwrap_or_default(), duration.resolution())
                }
                Some((count, unit)) => write!(out, "duration({count}, \"{unit}\")"),
                None => out.write_str("duration(\"forever\")"),
            },
            Self::List(items) => write_table(out, items.iter().map(|item| (None, item))),
            Self::Table(entries) => {
                let first = entries.iter().position(|(key, _)| *key == Self::Number(1.0)).unwrap_or(0);
                let run = entries[first..].iter().zip(1_u32..);
                let length = run.take_while(|((key, _), index)| *key == Self::Number(f64::from(*index))).count();
                let sequence = entries[first..first + length].iter().map(|(_, value)| (None, value));
                let keyed = entries[..first].iter().chain(&entries[first + length..]);
                write_table(out, sequence.chain(keyed.map(|(key, value)| (Some(key), value))))
            }
        }
    }
}

fn write_table<'a>(
    out: &mut fmt::Formatter<'_>,
    entries: impl Iterator<Item = (Option<&'a Value>, &'a Value)>,
) -> fmt::Result {
    out.write_char('{')?;
    for (index, (key, value)) in entries.enumerate() {
        out.write_str(if index == 0 { "" } else { ", " })?;
        match key {
            None => (),
            Some(Value::Text(name)) if is_identifier(name) => write!(out, "{name} = ")?,
            Some(key) if out.alternate() => write!(out, "[{key:#}] = ")?,
            Some(key) => write!(out, "[{key}] = ")?,
        }
        fmt::Display::fmt(value, out)?;
    }
    out.write_char('}')
}

pub(crate) fn is_identifier(name: &str) -> bool {
    const RESERVED: [&str; 21] = [
        "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "if", "in", "local", "nil", "not",
        "or", "repeat", "return", "then", "true", "until", "while",
    ];
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !RESERVED.contains(&name)
}

/// Matches Luau, so that a number reads the same inside a table and outside.
fn write_number(out: &mut fmt::Formatter<'_>, number: f64) -> fmt::Result {
    if number.is_nan() {
        return out.write_str("nan");
    }
    if number == 0.0 || number.is_infinite() || (1e-6..1e21).contains(&number.abs()) {
        return write!(out, "{number}");
    }
    let scientific = format!("{number:e}");
    let (digits, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    write!(out, "{digits}e{:+03}", exponent.parse::<i32>().map_err(|_| fmt::Error)?)
}

fn write_quoted(out: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    out.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(out, "\\{character}"),
            '\n' => out.write_str("\\n"),
            '\r' => out.write_str("\\r"),
            '\t' => out.write_str("\\t"),
            _ if character.is_control() => write!(out, "\\u{{{:x}}}", u32::from(character)),
            _ => out.write_char(character),
        }?;
    }
    out.write_char('"')
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Nil => serializer.serialize_none(),
            Self::Boolean(value) => serializer.serialize_bool(*value),
            Self::Number(number) if number.is_nan() => serializer.serialize_str("NaN"),
            Self::Number(number) if number.is_infinite() => serializer.collect_str(number),
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e16 => {
                serializer.serialize_i64(*number as i64)
            }
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::Text(text) | Self::Opaque(text) => serializer.serialize_str(text),
            Self::Duration(duration) => {
                let mut map = serializer.serialize_map(Some(2))?;
                map.serialize_entry("ticks", &duration.ticks())?;
                map.serialize_entry("text", &duration.to_string())?;
                map.end()
            }
            Self::List(items) => serializer.collect_seq(items),
            Self::Table(entries) => {
                // `[1]` and `["1"]` are two keys, and a reader of JSON would keep only one of two equal names.
                let name = |key: &Self| {
                    let as_text = Self::Text(key.to_plain_text().into());
                    let is_taken =
                        *key != as_text && entries.binary_search_by(|(other, _)| other.order_as_key(&as_text)).is_ok();
                    if is_taken { format!("[{key}]") } else { key.to_plain_text() }
                };
                serializer.collect_map(entries.iter().map(|(key, value)| (name(key), value)))
            }
        }
    }
}
