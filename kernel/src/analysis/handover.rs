//! Reads and writes the plain lines by which a coupled model passes a parameter down or a statistic up.
//! The code stays the only truth: anything but one plain line is left to its author.

use std::ops::Range;

use super::Facts;
use super::name_uses::{NameUse, name_uses};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::{Model, NameList};
use crate::syntax::{self, Chunk, Expression, Kind, Statement, StatementKind};
use crate::tab::Tab;
use crate::value::Value;

/// How a coupled model's code treats one parameter or statistic of a component.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Handover {
    /// It does not.
    Absent,
    /// One plain line gives the parameter this Lua expression, or reports the statistic under this name.
    Plain(String),
    /// Other code does or may, at this line of the tab.
    ByCode(usize),
}

/// A handover, with where a plain line stands and the part of it that holds the value.
type Found = (Handover, Option<(Range<usize>, Range<usize>)>);

pub(super) fn quoted(name: &str) -> String {
    Value::Text(name.into()).to_string()
}

fn tab_of(list: NameList) -> Tab {
    if list == NameList::Statistics { Tab::Finalization } else { Tab::Initialization }
}

fn literal_span(literal: &Expression) -> Option<Range<usize>> {
    matches!(literal.kind, Kind::Text(_)).then(|| literal.span.clone())
}

/// `list` is [`NameList::Parameters`] or [`NameList::Statistics`].
impl Model {
    /// One handover for each of `names`, which are a component's parameters or statistics.
    ///
    /// # Errors
    /// `syntax`, if the tab cannot be read.
    pub fn handovers(&self, list: NameList, component: &str, names: &[&str]) -> Result<Vec<Handover>, Box<Problem>> {
        self.handovers_of_many(list, names.iter().map(|name| (component, *name)))
    }

    /// As [`Self::handovers`], of each component and name that are asked for, from one reading of the tab.
    pub fn handovers_of_many<'a>(
        &self,
        list: NameList,
        wanted: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Vec<Handover>, Box<Problem>> {
        let chunk = self.parse_tab(list)?;
        let uses = name_uses(&chunk, &Facts::default());
        let find = |(component, name)| self.handover_among(&uses, &chunk, list, component, name).0;
        Ok(wanted.into_iter().map(find).collect())
    }

    /// Writes or updates the plain line, or removes it if `value` is empty. For a parameter, `value` is a Lua
    /// expression; for a statistic, the name to report it under.
    ///
    /// # Errors
    /// `syntax`, if the value or the tab cannot be read, or `bad-structure` if other code does the handover.
    ///
    /// # Panics
    /// If the model is not coupled.
    pub fn set_handover(
        &mut self,
        list: NameList,
        component: &str,
        name: &str,
        value: &str,
    ) -> Result<(), Box<Problem>> {
        let (tab, chunk, value) = (tab_of(list), self.parse_tab(list)?, value.trim());
        let place = Place::of_model(&self.name).in_tab(tab);
        let written = if list == NameList::Statistics { quoted(value) } else { value.to_owned() };
        if !value.is_empty() {
            syntax::parse_expression(&written, &place)?;
        }
        let mut code = self.code(tab).to_owned();
        match self.handover_among(&name_uses(&chunk, &Facts::default()), &chunk, list, component, name) {
            (_, Some((statement, _))) if value.is_empty() => code.replace_range(with_its_line(&code, statement), ""),
            (_, Some((_, old))) => code.replace_range(old, &written),
            (Handover::ByCode(line), _) => {
                let message = format!("Line {line} of {tab} already deals with \"{name}\".");
                return Err(Problem::new(Code::BadStructure, message, "Change it there.").at(place.on_line(line)));
            }
            _ if value.is_empty() => (),
            _ => {
                let (component, name) = (quoted(component), quoted(name));
                code += if code.is_empty() || code.ends_with('\n') { "" } else { "\n" };
                code += &match list {
                    NameList::Statistics => format!("set_statistic({written}, get_statistic({component}, {name}))"),
                    _ => format!("set_parameter({component}, {name}, {written})"),
                };
            }
        }
        // A comment in the value, or a `return` before the new line, would break what could be read.
        syntax::parse(&code, &place)?;
        self.set_code(tab, code);
        Ok(())
    }

    fn parse_tab(&self, list: NameList) -> Fallible<Chunk> {
        syntax::parse(self.code(tab_of(list)), &Place::of_model(&self.name).in_tab(tab_of(list)))
    }

    fn handover_among(
        &self,
        uses: &[NameUse<'_>],
        chunk: &Chunk,
        list: NameList,
        component: &str,
        name: &str,
    ) -> Found {
        let may_be = |argument: &Expression, wanted: &str| argument.as_text().is_none_or(|text| text == wanted);
        let uses = uses.iter().filter(|found| {
            found.list == list
                && found.component.is_some_and(|named| may_be(named, component))
                && may_be(found.name, name)
        });
        let source = self.code(tab_of(list));
        let plain = chunk.body.iter().find_map(|statement| plain_line(source, statement, list, component, name));
        match (Vec::from_iter(uses).as_slice(), plain) {
            ([], _) => (Handover::Absent, None),
            ([_], Some(found)) => found,
            ([.., last], _) => (Handover::ByCode(last.name.line), None),
        }
    }
}

fn plain_line(source: &str, statement: &Statement, list: NameList, component: &str, name: &str) -> Option<Found> {
    let StatementKind::Call(call) = &statement.kind else { return None };
    let is_ours =
        |whose: &Expression, which: &Expression| (whose.as_text(), which.as_text()) == (Some(component), Some(name));
    let (text, value) = match (list, call.as_global_call()?) {
        (NameList::Parameters, ("set_parameter", [whose, which, _])) if is_ours(whose, which) => {
            let after_name = source.get(literal_span(which)?.end..statement.span.end)?.strip_suffix(')')?;
            let text = after_name.trim_start().strip_prefix(',')?.trim_start();
            let start = statement.span.end - 1 - text.len();
            (Some(text.trim_end()).filter(|text| !text.contains('\n'))?, start..start + text.trim_end().len())
        }
        (NameList::Statistics, ("set_statistic", [own, given])) => match given.as_global_call()? {
            ("get_statistic", [whose, which]) if is_ours(whose, which) => (own.as_text()?, literal_span(own)?),
            _ => return None,
        },
        _ => return None,
    };
    Some((Handover::Plain(text.to_owned()), Some((statement.span.clone(), value))))
}

/// The statement with one line break, if nothing else is on its line.
pub(super) fn with_its_line(code: &str, statement: Range<usize>) -> Range<usize> {
    match (code[..statement.start].chars().next_back(), code[statement.end..].chars().next()) {
        (None | Some('\n'), Some('\n')) => statement.start..statement.end + 1,
        (Some('\n'), None) => statement.start - 1..statement.end,
        _ => statement,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PARAMETERS: NameList = NameList::Parameters;

    fn initialized(code: &str) -> Model {
        let mut model = Model::coupled("M");
        model.set_code(Tab::Initialization, code);
        model
    }

    #[test]
    fn a_plain_line_is_written_updated_and_removed_with_all_else_left_alone() {
        let others = "-- é set_parameter(\"A\", \"n\", 0)\nset_parameter('B', 'n', f(1)) -- why";
        let mut model = initialized(others);
        model.set_handover(PARAMETERS, "A", "n", "{1, 2}").unwrap();
        model.set_handover(PARAMETERS, "B", "n", " \"é\" ").unwrap();
        assert_eq!(
            model.handovers(PARAMETERS, "A", &["n", "m"]).unwrap(),
            [Handover::Plain("{1, 2}".into()), Handover::Absent]
        );
        assert!(
            model.code(Tab::Initialization).ends_with("('B', 'n', \"é\") -- why\nset_parameter(\"A\", \"n\", {1, 2})")
        );
        model.set_handover(PARAMETERS, "A", "n", "").unwrap();
        model.set_handover(PARAMETERS, "B", "n", "f(1)").unwrap();
        assert_eq!(model.code(Tab::Initialization), others);

        model.set_handover(NameList::Statistics, "A \"1\"", "Wait", "Mean wait").unwrap();
        assert_eq!(
            model.handovers(NameList::Statistics, "A \"1\"", &["Wait"]).unwrap(),
            [Handover::Plain("Mean wait".into())]
        );
    }

    #[test]
    fn other_code_and_bad_values_change_nothing() {
        for (code, value) in [
            ("if x then set_parameter('A', 'n', 1) end", "2"),
            ("for _, name in names do set_parameter(name, 'n', 1) end", "2"),
            ("set_parameter('A', 'n', 1) set_parameter('A', 'n', 3)", "2"),
            ("", "1, 5"),
            ("", "2) error('x'"),
            ("", "2 -- two"),
            ("return", "2 +"),
        ] {
            let mut model = initialized(code);
            assert!(model.set_handover(PARAMETERS, "A", "n", value).is_err(), "{code} {value}");
            assert_eq!(model.code(Tab::Initialization), code);
        }
    }
}
