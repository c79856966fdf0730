//! The few words on a ready model's node that give its main values.

use quadevs_kernel::Unit;
use serde::Deserialize;

use crate::literal;
use crate::results::wording::{brief_number, brief_time, counted, seconds_in, short_name, unit_for};

/// A part of a caption. Each names a parameter, and is left out if that has no value.
#[derive(Deserialize)]
pub(super) enum Piece {
    /// The value, in place of the `{}` in these words.
    Value(String, String),
    /// So many of this noun.
    Count(String, String),
    /// These words, unless the value is forever.
    IfFinite(String, String),
    FieldNames(String),
    Shares(String),
    /// The first of these that is not left out.
    FirstOf(Vec<Piece>),
}

/// A node's parameters by name, each as Lua.
pub(super) struct Values<'a>(pub(super) Vec<(&'a str, String)>);

impl Values<'_> {
    pub(super) fn caption(&self, pieces: &[Piece]) -> Option<String> {
        let words: Vec<String> = pieces.iter().filter_map(|piece| self.words(piece)).collect();
        Some(words.join(" · ")).filter(|caption| !caption.is_empty())
    }

    /// Those that a parameter gives to items.
    pub(super) fn field_names(&self, parameter: &str) -> Vec<String> {
        let fields = self.lua(parameter).and_then(literal::fields).unwrap_or_default();
        fields.into_iter().map(|(name, _)| name).collect()
    }

    fn words(&self, piece: &Piece) -> Option<String> {
        match piece {
            Piece::Value(name, _) if self.is_timetable(name) => Some("by timetable".to_owned()),
            Piece::Value(name, words) => Some(words.replace("{}", &self.brief(name)?)),
            Piece::Count(name, noun) => self.count(name, noun),
            Piece::IfFinite(name, words) => {
                let is_forever = literal::duration(self.lua(name)?).is_some_and(|time| time.ticks().is_none());
                (!is_forever).then(|| words.clone())
            }
            Piece::FieldNames(name) => Some(self.field_names(name).join(", ")),
            Piece::Shares(name) => {
                let shares = literal::percentages(self.lua(name)?)?;
                let shares: Vec<String> = shares.into_iter().map(|share| format!("{share:.0}")).collect();
                Some(shares.join(" / ") + "%")
            }
            Piece::FirstOf(pieces) => {
                // A value that only a run can tell still rules out those after it.
                let given = pieces.iter().find(|piece| self.is_given(piece))?;
                self.words(given)
            }
        }
    }

    fn is_given(&self, piece: &Piece) -> bool {
        match piece {
            Piece::FirstOf(pieces) => pieces.iter().any(|piece| self.is_given(piece)),
            Piece::Value(name, _)
            | Piece::Count(name, _)
            | Piece::IfFinite(name, _)
            | Piece::FieldNames(name)
            | Piece::Shares(name) => self.lua(name).is_some(),
        }
    }

    fn lua(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(each, lua)| *each == name && lua != "nil").map(|(_, lua)| lua.as_str())
    }

    fn is_timetable(&self, name: &str) -> bool {
        self.lua(name).is_some_and(|lua| literal::arguments(lua, "timetable").is_some())
    }

    /// In a word or two. What is handed down goes by its name.
    fn brief(&self, name: &str) -> Option<String> {
        let lua = self.lua(name)?;
        if let Some(number) = literal::number(lua) {
            Some(if number.is_finite() { brief_number(number) } else { "∞".to_owned() })
        } else if let Some(time) = literal::duration(lua) {
            Some(brief_time(time.in_units(Unit::SECONDS)))
        } else if let Some(chance) = literal::chance(lua) {
            Some(format!("~{}", rough_time(chance.family.mean(&chance.values))))
        } else if let Some(arguments) = literal::arguments(lua, "get_parameter") {
            Some(format!("‹{}›", literal::text(arguments.first()?)?))
        } else {
            literal::text(lua)
        }
    }

    /// "2 servers".
    fn count(&self, name: &str, noun: &str) -> Option<String> {
        match literal::number(self.lua(name)?) {
            Some(f64::INFINITY) => Some("delay".to_owned()),
            Some(count) if count >= 0.0 && count.fract() == 0.0 => Some(counted(count as u64, noun)),
            _ if self.is_timetable(name) => Some("shifts".to_owned()),
            _ => self.brief(name),
        }
    }
}

/// In one unit, to two digits.
fn rough_time(seconds: f64) -> String {
    let unit = unit_for(seconds);
    let count: f64 = format!("{:.1e}", seconds / seconds_in(unit)).parse().unwrap_or_default();
    format!("{} {}", brief_number(count), short_name(unit.name()))
}
