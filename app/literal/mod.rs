//! Between the Lua of a value and what its control shows. Whatever is not written in just these ways stays Lua.

pub(crate) mod family;
mod forms;

use family::{Family, SHAPE};
pub(crate) use forms::{arguments, fields, items, number, text};
use quadevs_kernel::{Duration, Unit, Value};

use crate::results::wording::{advice, short_time};

const UNLIMITED: &str = "unlimited";

pub(crate) fn number_text(number: f64) -> String {
    if number.is_infinite() { UNLIMITED.to_owned() } else { Value::Number(number).to_string() }
}

/// Anything but a number is taken for Lua.
pub(crate) fn typed_number(typed: &str) -> Result<String, String> {
    Ok(if typed.eq_ignore_ascii_case(UNLIMITED) { "math.huge" } else { typed }.to_owned())
}

/// Whether it can stand before `=` in a table with no brackets.
pub(crate) fn is_name(word: &str) -> bool {
    let entry = Value::Table([(Value::Text(word.into()), Value::Boolean(true))].into_iter().collect());
    !entry.to_lua().starts_with("{[")
}

/// A time as people write it, in the finest ticks that hold it.
pub(crate) fn written_time(words: &str) -> Result<Duration, String> {
    let finest = Unit::all().rev().find_map(|unit| Duration::parse(words, unit).ok());
    finest.map_or_else(|| Duration::parse(words, Unit::SECONDS).map_err(|problem| advice(&problem)), Ok)
}

pub(crate) fn duration(lua: &str) -> Option<Duration> {
    match arguments(lua, "duration")?.as_slice() {
        [only] if text(only).is_some_and(|word| word == "forever") => written_time("forever").ok(),
        [only] if number(only) == Some(0.0) => written_time("0").ok(),
        [count, unit] => written_time(&format!("{} {}", number(count)?, text(unit)?)).ok(),
        _ => None,
    }
}

pub(crate) fn duration_text(duration: Duration) -> String {
    short_time(duration)
}

/// Lua for "90 seconds" or "1 h 30 min", which is how a time is typed everywhere in the studio.
pub(crate) fn time_as_lua(typed: &str) -> Option<String> {
    let time = written_time(typed).ok().filter(|_| number(typed.trim()).is_none() && typed.trim() != "forever")?;
    // One unit stays as it was typed.
    let (count, unit) = typed.trim().split_at(typed.trim().find(|sign: char| !sign.is_ascii_digit() && sign != '.')?);
    Some(match (count.parse::<f64>(), unit.trim().parse::<Unit>()) {
        (Ok(count), Ok(unit)) => format!("duration({}, \"{unit}\")", Value::Number(count)),
        _ => Value::Duration(time).to_lua(),
    })
}

/// What has brackets is taken for Lua.
pub(crate) fn typed_duration(typed: &str) -> Result<String, String> {
    if typed.is_empty() || typed.contains('(') || typed == "nil" {
        return Ok(typed.to_owned());
    }
    time_as_lua(typed).map_or_else(|| written_time(typed).map(|time| Value::Duration(time).to_lua()), Ok)
}

/// A distribution of durations.
pub(crate) struct Chance<'a> {
    pub(crate) family: Family,
    /// The Lua of each field.
    pub(crate) arguments: Vec<&'a str>,
    /// Durations are in seconds.
    pub(crate) values: Vec<f64>,
}

fn function(family: Family) -> String {
    format!("distribution.{}", family.words().0.to_lowercase())
}

pub(crate) fn chance(lua: &str) -> Option<Chance<'_>> {
    let cut_at_zero = match arguments(lua, "distribution.truncated").as_deref() {
        Some([whole, least]) if duration(least).is_some_and(|least| least.ticks() == Some(0)) => Some(*whole),
        _ => None,
    };
    Family::ALL.into_iter().filter(|family| (*family == Family::Normal) == cut_at_zero.is_some()).find_map(|family| {
        let arguments = arguments(cut_at_zero.unwrap_or(lua), &function(family))
            .filter(|all| all.len() == family.fields().len())?;
        let value = |(field, lua): (&&str, &&str)| match *field {
            SHAPE => number(lua),
            _ => Some(duration(lua)?.in_units(Unit::SECONDS)),
        };
        Some(Chance {
            family,
            values: family.fields().iter().zip(&arguments).map(value).collect::<Option<_>>()?,
            arguments,
        })
    })
}

pub(crate) fn chance_as_lua(family: Family, arguments: &[impl std::borrow::Borrow<str>]) -> String {
    let call = format!("{}({})", function(family), arguments.join(", "));
    if family == Family::Normal { format!("distribution.truncated({call}, duration(0))") } else { call }
}

/// To four digits.
pub(crate) fn seconds_as_lua(seconds: f64) -> String {
    typed_duration(&format!("{seconds:.3e} s")).unwrap_or_default()
}

/// A list of shares, whether they were written as parts of 1 or of 100.
pub(crate) fn percentages(lua: &str) -> Option<Vec<f64>> {
    let shares: Vec<f64> = items(lua)?.into_iter().map(number).collect::<Option<_>>()?;
    let scale = if shares.iter().sum::<f64>() > 8.0 { 1.0 } else { 100.0 };
    Some(shares.into_iter().map(|share| (share * scale * 1e9).round() / 1e9).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_time_comes_back_as_it_reads_and_other_lua_is_left_alone() {
        for typed in ["1 h 30 min", "1 min 30 s", "250 ms", "forever", "0", "3 d"] {
            assert_eq!(duration(&typed_duration(typed).unwrap()).map(duration_text).as_deref(), Some(typed));
        }
        assert!(typed_duration("5").unwrap_err().contains("no unit"));
        for lua in [
            "duration(1, 'h') + duration(2, 'h')",
            "duration(1, 'h', 'floor')",
            "duration(n, 'h')",
            "duration(-1, 'h')",
        ] {
            assert_eq!(duration(lua), None, "{lua}");
        }
        assert_eq!([r#""a" .. "b""#, r#""a\n""#, "'a'"].map(text), [None, None, Some("a".to_owned())]);
    }
}
