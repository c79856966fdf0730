//! Numbers and times as people read them: to about four digits, and in the units that suit them.

use quadevs_kernel::{Duration, Unit, Value};

const SHORT_NAMES: [(&str, &str); 12] = [
    ("megayear", "Myr"),
    ("kiloyear", "kyr"),
    ("year", "y"),
    ("day", "d"),
    ("hour", "h"),
    ("minute", "min"),
    ("second", "s"),
    ("millisecond", "ms"),
    ("microsecond", "µs"),
    ("nanosecond", "ns"),
    ("picosecond", "ps"),
    ("femtosecond", "fs"),
];

/// Of a unit's name, in the singular or the plural.
pub(crate) fn short_name(unit: &str) -> &str {
    SHORT_NAMES.iter().find(|(name, _)| *name == unit.trim_end_matches('s')).map_or(unit, |(_, short)| short)
}

pub(crate) fn seconds_in(unit: Unit) -> f64 {
    Duration::from_ticks(1, unit).in_units(Unit::SECONDS)
}

/// The coarsest unit of which there are at least two in so many seconds.
pub(crate) fn unit_for(seconds: f64) -> Unit {
    Unit::all().find(|unit| seconds.abs() >= 2.0 * seconds_in(*unit)).unwrap_or(Unit::SECONDS)
}

/// To about four digits. Numbers below ten million keep all of their whole part.
pub(crate) fn brief_number(number: f64) -> String {
    let rounded: f64 = format!("{number:.3e}").parse().unwrap_or(number);
    match number.abs() {
        0.0 => "0".to_owned(),
        1e3..1e7 => format!("{number:.0}"),
        1e-4..1e3 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// To about four digits: "12.35 s", "39 min 8 s", "3 h 50 min".
pub(crate) fn brief_time(seconds: f64) -> String {
    const STEPS: [(f64, &str); 5] = [(31_536_000.0, "y"), (86_400.0, "d"), (3600.0, "h"), (60.0, "min"), (1.0, "s")];
    let (sign, length) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs());
    if length.is_infinite() {
        return "forever".to_owned();
    }
    let Some(step) = STEPS[..4].iter().position(|(size, _)| length >= *size).filter(|_| length < 100.0 * STEPS[0].0)
    else {
        let unit = Unit::all().find(|unit| length >= seconds_in(*unit)).unwrap_or(Unit::SECONDS);
        return format!("{} {}", brief_number(seconds / seconds_in(unit)), short_name(unit.name()));
    };
    let [(large, large_name), (small, small_name)] = [STEPS[step], STEPS[step + 1]];
    let parts = if length < 120.0 { 10.0 } else { 1.0 };
    let (in_parts, in_one) = ((length / small * parts).round(), large / small * parts);
    match ((in_parts / in_one).floor(), in_parts % in_one / parts) {
        (whole, 0.0) if step > 0 && whole * large == STEPS[step - 1].0 => format!("{sign}1 {}", STEPS[step - 1].1),
        (whole, 0.0) => format!("{sign}{whole} {large_name}"),
        (whole, rest) => format!("{sign}{whole} {large_name} {rest} {small_name}"),
    }
}

/// How many ticks make each unit, for those that a time can reach, finest first.
pub(crate) fn unit_sizes(resolution: Unit) -> impl DoubleEndedIterator<Item = (Unit, i64)> {
    let sizes = Unit::all().rev().map(move |unit| (unit, Duration::from_ticks(1, unit).in_units(resolution)));
    sizes.filter(|(_, size)| (1.0..1e16).contains(size)).map(|(unit, size)| (unit, size.round() as i64))
}

/// Exact and brief: "1 h 30 min", "2 min 0.25 s".
pub(crate) fn short_time(time: Duration) -> String {
    let (Some(ticks), resolution) = (time.ticks(), time.resolution()) else { return time.to_string() };
    let (mut rest, mut parts) = (ticks.abs(), Vec::new());
    for (unit, size) in unit_sizes(resolution).rev().take_while(|(unit, _)| *unit > Unit::SECONDS) {
        parts.extend((rest >= size).then(|| format!("{} {}", rest / size, short_name(unit.name()))));
        rest %= size;
    }
    if rest > 0 {
        let text = Duration::from_ticks(rest, resolution).to_string();
        parts.extend(text.rsplit_once(' ').map(|(count, unit)| format!("{count} {}", short_name(unit))));
    }
    if parts.is_empty() { "0".to_owned() } else { format!("{}{}", if ticks < 0 { "-" } else { "" }, parts.join(" ")) }
}

/// A number, or a duration in seconds.
pub(crate) fn brief_amount(amount: f64, is_duration: bool) -> String {
    if is_duration { brief_time(amount) } else { brief_number(amount) }
}

/// As [`brief_amount`], with every digit.
pub(crate) fn exact_amount(amount: f64, is_duration: bool) -> String {
    format!("{}{}", Value::Number(amount), if is_duration { " seconds" } else { "" })
}

/// Whether its exact words are already as clear as any: "8 minutes", "48.5 seconds".
pub(super) fn reads_well(time: Duration) -> bool {
    let words = time.to_string();
    let count = words.split(' ').next().unwrap_or_default();
    count.parse().ok().is_none_or(|number: f64| {
        count.len() <= 5 && (number.abs() <= 120.0 || time.in_units(Unit::SECONDS).abs() < 1.0)
    })
}

/// The value with its numbers and durations made brief. It takes at most `budget` values from a table.
pub(super) fn rounded(value: &Value, budget: &mut usize) -> Value {
    let spend = |budget: &mut usize| budget.checked_sub(1).map(|left| *budget = left);
    match value {
        Value::Number(number) if number.fract().abs() > 0.0 => Value::Opaque(brief_number(*number).into()),
        Value::Duration(time) if !reads_well(*time) => Value::Opaque(brief_time(time.in_units(Unit::SECONDS)).into()),
        Value::Text(text) => Value::Text(text[..text.ceil_char_boundary(*budget)].into()),
        Value::List(items) => {
            Value::List(items.iter().map_while(|item| spend(budget).map(|()| rounded(item, budget))).collect())
        }
        Value::Table(entries) => Value::Table(
            entries
                .iter()
                .map_while(|(key, value)| spend(budget).map(|()| (key.clone(), rounded(value, budget))))
                .collect(),
        ),
        other => other.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_has_about_four_digits_in_the_units_that_suit_it() {
        let seconds = [0.0, 0.012_345, 12.3456, 65.34, 2348.2, 3599.7, 13_800.0, -7125.824, 90_000.0, 4e7, 4e9];
        let words = [
            "0 s",
            "12.35 ms",
            "12.35 s",
            "1 min 5.3 s",
            "39 min 8 s",
            "1 h",
            "3 h 50 min",
            "-1 h 59 min",
            "1 d 1 h",
            "1 y 98 d",
            "126.8 y",
        ];
        assert_eq!(seconds.map(brief_time), words);
    }
}
