//! What a parameter accepts, and why a value does not fit.

use std::fmt;

use crate::problem::{Code, Fallible, Problem, nearest};
use crate::value::Value;
use crate::written_time::WrittenTime;

/// What a parameter accepts. Any other value is `bad-parameter`, except that a default of `nil` lets `nil` pass.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Accepts {
    /// Nothing is checked.
    #[default]
    Anything,
    /// A finite number, or also `math.huge` if that is the greatest.
    Number(Bounds),
    /// The same, with no fraction.
    Whole(Bounds),
    /// A duration of zero or more, or forever.
    Duration(Bounds),
    /// Such a duration, or a distribution of durations.
    Distribution(Bounds),
    /// A number, or a timetable of numbers.
    Timetable(Bounds),
    /// The same, with no fractions.
    WholeTimetable(Bounds),
    /// One of these texts.
    Choice(Vec<String>),
    /// `true` or `false`.
    Boolean,
    /// Any text.
    Text,
    /// The name of a file in the project's folder.
    File,
    /// The name of a field of the items that the model receives.
    Field,
    /// As [`Self::Distribution`], or the name of such a field.
    DistributionOrField(Bounds),
    /// A table of values or distributions, by name.
    Fields,
    /// A list of numbers that add up to 1, or to 100.
    Shares,
    /// A list of at least one value.
    List,
}

/// The range of a number or a duration, as people write it: "0.5", "90 seconds". What is empty sets no bound.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The least.
    pub min: String,
    /// A value must be above this.
    pub above: String,
    /// The greatest.
    pub max: String,
    /// What a number counts, such as "m²". It is only shown.
    pub unit: String,
}

/// A value, as far as a declaration cares.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Offered {
    Nil,
    Boolean(bool),
    Number(f64),
    /// In seconds, and in words.
    Duration(f64, String),
    Text(String),
    Distribution {
        of_durations: bool,
    },
    /// By the values of its rows.
    Timetable(Vec<Offered>),
    /// It may be empty.
    List(Vec<Offered>),
    /// A table whose keys are all text.
    Record,
    /// By its noun.
    Other(&'static str),
}

impl Accepts {
    /// Its range, if it is of numbers or durations.
    pub fn bounds(&self) -> Option<&Bounds> {
        match self {
            Self::Number(bounds)
            | Self::Whole(bounds)
            | Self::Duration(bounds)
            | Self::Distribution(bounds)
            | Self::DistributionOrField(bounds)
            | Self::Timetable(bounds)
            | Self::WholeTimetable(bounds) => Some(bounds),
            _ => None,
        }
    }

    fn is_of_time(&self) -> bool {
        matches!(self, Self::Duration(_) | Self::Distribution(_) | Self::DistributionOrField(_))
    }

    /// The least, the one to be above, and the greatest. Durations are in seconds.
    fn limits(&self) -> Fallible<[Option<f64>; 3]> {
        let Some(Bounds { min, above, max, .. }) = self.bounds() else { return Ok([None; 3]) };
        let read = |text: &str| match (text.trim(), self) {
            ("", _) => Ok(None),
            (text, _) if self.is_of_time() => WrittenTime::parse(text).map(|time| Some(time.seconds())),
            ("math.huge", _) => Ok(Some(f64::INFINITY)),
            (text, _) => text.parse().ok().filter(|number: &f64| number.is_finite()).map(Some).ok_or_else(|| {
                let hint = "Write one such as 0.5, with a point, or leave it empty.";
                Problem::new(Code::BadParameter, format!("\"{text}\" is not a number."), hint)
            }),
        };
        Ok([read(min)?, read(above)?, read(max)?])
    }

    /// Refuses a declaration that cannot be read, or that no value could meet.
    pub(crate) fn check(&self, parameter: &str) -> Fallible<()> {
        let refuse = |fault: &str, hint: &str| {
            Err(Problem::new(Code::BadParameter, format!("\"{parameter}\" can have no value: {fault}."), hint))
        };
        let limits = self.limits().map_err(|mut problem| {
            problem.code = Code::BadParameter;
            problem.about(&format!("The range of \"{parameter}\""))
        });
        match (limits?, self) {
            ([min, above, Some(max)], _) if min > Some(max) || above >= Some(max) => {
                refuse("its range ends before it starts", "Swap the two ends.")
            }
            (_, Self::Choice(choices)) if choices.is_empty() => refuse("it has no choices", "List them."),
            _ => Ok(()),
        }
    }

    /// Refuses a value that does not fit. Whether a file exists is for the caller to find out.
    pub(crate) fn judge(&self, parameter: &str, offered: &Offered) -> Fallible<()> {
        if let (Self::Timetable(_) | Self::WholeTimetable(_), Offered::Timetable(values)) = (self, offered) {
            return values.iter().try_for_each(|value| self.judge(parameter, value)).map_err(|mut problem| {
                problem.message = problem.message.replacen("but it is", "but a row has", 1);
                problem
            });
        }
        if let (Self::Shares, Offered::List(shares)) = (self, offered) {
            return judge_shares(parameter, shares);
        }
        // A declaration that cannot be read is reported by itself.
        let [min, above, max] = self.limits().unwrap_or_default();
        let is_within = |value: f64, slack: f64| {
            min.is_none_or(|min| value >= min - slack * min.abs())
                && above.is_none_or(|above| value > above)
                && max.is_none_or(|max| value <= max || value <= max + slack * max.abs())
        };
        let fits = match (self, offered) {
            (
                Self::Number(_) | Self::Whole(_) | Self::Timetable(_) | Self::WholeTimetable(_),
                Offered::Number(number),
            ) => {
                let is_whole_enough = number.fract() == 0.0 || matches!(self, Self::Number(_) | Self::Timetable(_));
                is_within(*number, 0.0) && (number.is_finite() && is_whole_enough || max == Some(*number))
            }
            // Two spellings of one time may differ in their last digit, once they are in seconds.
            (_, Offered::Duration(seconds, _)) if self.is_of_time() => *seconds >= 0.0 && is_within(*seconds, 1e-14),
            (Self::Distribution(_) | Self::DistributionOrField(_), Offered::Distribution { of_durations }) => {
                *of_durations
            }
            // "90 s" is a time that was put in quotes, and no field.
            (Self::DistributionOrField(_), Offered::Text(name)) => {
                !name.is_empty() && WrittenTime::parse(name).is_err()
            }
            (Self::Field, Offered::Text(name)) => !name.is_empty(),
            (Self::Fields, Offered::Record) => true,
            (Self::Fields | Self::List, Offered::List(values)) => values.is_empty() == (*self == Self::Fields),
            (Self::Choice(choices), Offered::Text(text)) => choices.contains(text),
            (Self::Anything, _)
            | (Self::Boolean, Offered::Boolean(_))
            | (Self::Text | Self::File, Offered::Text(_)) => true,
            _ => false,
        };
        if fits {
            return Ok(());
        }
        let message = format!("\"{parameter}\" must be {self}, but it is {offered}.");
        Err(Problem::new(Code::BadParameter, message, self.advice(offered)))
    }

    fn advice(&self, offered: &Offered) -> String {
        let is_of_time = self.is_of_time();
        match (self, offered) {
            (Self::Fields, _) => "Write one such as {priority = 1, weight = distribution.uniform(2, 5)}.".to_owned(),
            (Self::Shares, _) => "Write one such as {0.3, 0.7}.".to_owned(),
            (Self::List, _) => "Write one such as {\"red\", \"blue\"}.".to_owned(),
            (Self::Field, _) => "Write the field's name in quotes.".to_owned(),
            (_, Offered::Number(number)) if is_of_time => {
                format!("Give it a unit, as in duration({}, \"minutes\").", Value::Number(*number))
            }
            (Self::Distribution(_) | Self::DistributionOrField(_), Offered::Distribution { .. }) => {
                "Give it durations, as in distribution.exponential(duration(5, \"minutes\")).".to_owned()
            }
            (_, Offered::Distribution { .. }) => {
                "It keeps one value for the whole run. For one draw, put draw(...) around it.".to_owned()
            }
            (Self::Choice(choices), Offered::Text(text))
                if let Some(near) = nearest(text, choices.iter().map(String::as_str)) =>
            {
                format!("Did you mean \"{near}\"?")
            }
            (Self::Choice(_) | Self::Text | Self::File, _) => "Write it in quotes.".to_owned(),
            (Self::Boolean, _) => "Write true or false, with no quotes.".to_owned(),
            (_, Offered::Timetable(_)) => "It keeps one value for the whole run, so give it just one.".to_owned(),
            (_, Offered::Text(_)) if !is_of_time => "Write the number with no quotes.".to_owned(),
            (_, Offered::Duration(..)) if !is_of_time => "Write a plain number, with no unit of time.".to_owned(),
            (_, Offered::Number(_) | Offered::Duration(..)) => {
                "Change the value, or what the parameter accepts in its model's Parameters & Statistics.".to_owned()
            }
            _ if is_of_time => "Write one such as duration(5, \"minutes\").".to_owned(),
            _ => "Write a number, such as 2.".to_owned(),
        }
    }
}

fn judge_shares(parameter: &str, shares: &[Offered]) -> Fallible<()> {
    // Thirds that are written to three digits pass.
    const SLACK: f64 = 0.002;
    let mut total = 0.0;
    for (number, share) in (1..).zip(shares) {
        total += match share {
            Offered::Number(share) if *share >= 0.0 => *share,
            _ => {
                let message = format!("\"{parameter}\" must be numbers of 0 or more, but share {number} is {share}.");
                return Err(Problem::new(Code::BadParameter, message, "Write a list such as {0.3, 0.7}."));
            }
        };
    }
    if [1.0, 100.0].iter().any(|whole| (total / whole - 1.0).abs() <= SLACK) {
        return Ok(());
    }
    let percent = (if total > 8.0 { total * 10.0 } else { total * 1000.0 }).round() / 10.0;
    let message = format!("\"{parameter}\" must add up to 100%, but they come to {percent}%.");
    Err(Problem::new(Code::BadParameter, message, "Change a share, or add one for the rest."))
}

/// In words: "a whole number from 1 to 8".
impl fmt::Display for Accepts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Anything => out.write_str("any value"),
            Self::Number(bounds) => write!(out, "a number{bounds}"),
            Self::Whole(bounds) => write!(out, "a whole number{bounds}"),
            Self::Duration(bounds) => write!(out, "a duration{bounds}"),
            Self::Distribution(bounds) => write!(out, "a duration{bounds} or a distribution of durations"),
            Self::Timetable(bounds) => write!(out, "a number{bounds} or a timetable of them"),
            Self::WholeTimetable(bounds) => write!(out, "a whole number{bounds} or a timetable of them"),
            Self::Choice(choices) => write!(out, "one of \"{}\"", choices.join("\", \"")),
            Self::Boolean => out.write_str("true or false"),
            Self::Text => out.write_str("text"),
            Self::File => out.write_str("the name of a file"),
            Self::Field => out.write_str("the name of a field"),
            Self::DistributionOrField(bounds) => {
                write!(out, "a duration{bounds}, a distribution of durations or the name of a field")
            }
            Self::Fields => out.write_str("a table of values by name"),
            Self::Shares => out.write_str("a list of shares"),
            Self::List => out.write_str("a list of values"),
        }
    }
}

/// What follows "a number": " from 1 to 8 (m)".
impl fmt::Display for Bounds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match [&self.min, &self.above, &self.max].map(|text| text.trim()) {
            ["", "", ""] => Ok(()),
            ["", "", max] => write!(out, " of at most {max}"),
            [min, "", ""] => write!(out, " of {min} or more"),
            [min, "", max] => write!(out, " from {min} to {max}"),
            [_, above, ""] => write!(out, " above {above}"),
            [_, above, max] => write!(out, " above {above} and up to {max}"),
        }?;
        if self.unit.is_empty() { Ok(()) } else { write!(out, " ({})", self.unit) }
    }
}

impl fmt::Display for Offered {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => out.write_str("nil"),
            Self::Boolean(value) => write!(out, "{value}"),
            Self::Number(number) => write!(out, "{}", Value::Number(*number)),
            Self::Duration(_, words) => out.write_str(words),
            Self::Text(text) => {
                write!(out, "the text {}", Value::Text(text.chars().take(60).collect::<String>().into()))
            }
            Self::Distribution { of_durations: true } => out.write_str("a distribution of durations"),
            Self::Distribution { .. } => out.write_str("a distribution that gives no durations"),
            Self::Timetable(_) => out.write_str("a timetable"),
            Self::List(values) if values.is_empty() => out.write_str("an empty table"),
            Self::List(_) | Self::Record => out.write_str("a table"),
            Self::Other(noun) => out.write_str(noun),
        }
    }
}
