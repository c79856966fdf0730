//! Reads and writes the plain line of Initialization that says how a group starts.

use std::ops::Range;

use super::ModelCode;
use super::handover::{quoted, with_its_line};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::Model;
use crate::syntax::{self, Chunk, Expression, Field, Kind, Node, Statement, StatementKind};
use crate::tab::Tab;

/// How a coupled model's code starts one of its groups. Each size is a Lua expression.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum GroupSize {
    /// It does not.
    Absent,
    /// One plain `set_size` gives it so many members.
    Count(String),
    /// One plain `set_grid`.
    Grid {
        /// How many across.
        columns: String,
        /// How many down.
        rows: String,
        /// A cell has 8 neighbours, and not 4.
        diagonal: bool,
        /// Opposite edges are joined.
        wrap: bool,
    },
    /// Other code does or may, at this line of Initialization.
    ByCode(usize),
}

impl Model {
    /// How Initialization starts the group of this name.
    ///
    /// # Errors
    /// `syntax`, if the tab cannot be read.
    pub fn group_size(&self, group: &str) -> Result<GroupSize, Box<Problem>> {
        Ok(self.find_size(group)?.0)
    }

    /// Writes, updates or removes the plain line.
    ///
    /// # Errors
    /// `syntax`, if a size or the tab cannot be read, or `bad-structure` if other code starts the group.
    ///
    /// # Panics
    /// If the model is not coupled.
    pub fn set_group_size(&mut self, group: &str, size: &GroupSize) -> Result<(), Box<Problem>> {
        let (place, name) = (Place::of_model(&self.name).in_tab(Tab::Initialization), quoted(group));
        let checked = |text: &str| syntax::parse_expression(text, &place).map(|_| text.trim().to_owned());
        let line = match size {
            GroupSize::Count(count) => format!("set_size({name}, {})", checked(count)?),
            GroupSize::Grid { columns, rows, diagonal, wrap } => {
                let options = match (diagonal, wrap) {
                    (false, false) => "",
                    (true, false) => ", {diagonal = true}",
                    (false, true) => ", {wrap = true}",
                    (true, true) => ", {diagonal = true, wrap = true}",
                };
                format!("set_grid({name}, {}, {}{options})", checked(columns)?, checked(rows)?)
            }
            GroupSize::Absent | GroupSize::ByCode(_) => String::new(),
        };
        let mut code = self.code(Tab::Initialization).to_owned();
        match self.find_size(group)? {
            (GroupSize::ByCode(line), _) => {
                let message = format!("Line {line} of Initialization already sets the size of \"{group}\".");
                return Err(Problem::new(Code::BadStructure, message, "Change it there.").at(place.on_line(line)));
            }
            (_, Some(old)) if line.is_empty() => code.replace_range(with_its_line(&code, old), ""),
            (_, Some(old)) => code.replace_range(old, &line),
            _ if line.is_empty() => (),
            _ => code = format!("{code}{}{line}", if code.is_empty() || code.ends_with('\n') { "" } else { "\n" }),
        }
        syntax::parse(&code, &place)?;
        self.set_code(Tab::Initialization, code);
        Ok(())
    }

    /// With where its line stands, if that is plain.
    fn find_size(&self, group: &str) -> Fallible<(GroupSize, Option<Range<usize>>)> {
        let source = self.code(Tab::Initialization);
        let chunk = syntax::parse(source, &Place::of_model(&self.name).in_tab(Tab::Initialization))?;
        let plain = chunk
            .body
            .iter()
            .find_map(|statement| Some((plain_size(source, statement, group)?, statement.span.clone())));
        Ok(match (&lines_that_may_size(&chunk, group)[..], plain) {
            ([], _) => (GroupSize::Absent, None),
            ([_], Some((size, span))) => (size, Some(span)),
            ([.., last], _) => (GroupSize::ByCode(*last), None),
        })
    }
}

fn lines_that_may_size(chunk: &Chunk, group: &str) -> Vec<usize> {
    let mut lines = Vec::new();
    chunk.walk(|visit| {
        if let Node::Read(read) = visit.node
            && let Some(("set_size" | "set_grid", [named, ..])) = read.as_global_call()
        {
            lines.extend(named.as_text().is_none_or(|name| name == group).then_some(read.line));
        }
    });
    lines
}

fn plain_size(source: &str, statement: &Statement, group: &str) -> Option<GroupSize> {
    let StatementKind::Call(call) = &statement.kind else { return None };
    let (function, [named @ Expression { kind: Kind::Text(_), span, .. }, arguments @ ..]) = call.as_global_call()?
    else {
        return None;
    };
    let rest = source.get(span.end..statement.span.end)?.strip_suffix(')')?.trim_start().strip_prefix(',')?;
    let texts = split_arguments(rest).filter(|_| named.as_text() == Some(group) && !rest.contains('\n'))?;
    match (function, &texts[..]) {
        ("set_size", [count]) => Some(GroupSize::Count(count.clone())),
        ("set_grid", [columns, rows, options @ ..]) if options.len() <= 1 => {
            let (mut diagonal, mut wrap) = (false, false);
            for options in arguments.get(2..)? {
                let Kind::Table(fields) = &options.kind else { return None };
                for field in fields {
                    let Field::Named(name, Expression { kind: Kind::Keyword(word @ ("true" | "false")), .. }) = field
                    else {
                        return None;
                    };
                    *[("diagonal", &mut diagonal), ("wrap", &mut wrap)].into_iter().find(|(each, _)| each == name)?.1 =
                        *word == "true";
                }
            }
            Some(GroupSize::Grid { columns: columns.clone(), rows: rows.clone(), diagonal, wrap })
        }
        _ => None,
    }
}

/// Cuts at each comma that ends a whole expression.
fn split_arguments(mut rest: &str) -> Option<Vec<String>> {
    let mut texts = Vec::new();
    while !rest.is_empty() {
        let mut ends = rest.match_indices(',').map(|(at, _)| at).chain([rest.len()]);
        let end = ends.find(|end| syntax::parse_expression(&rest[..*end], &Place::default()).is_ok())?;
        texts.push(rest[..end].trim().to_owned());
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    Some(texts)
}

pub(crate) fn group_without_size(name: &str) -> Box<Problem> {
    let hint = format!(
        "Select its node in Composition and type one, or write set_size({}, 10) in Initialization.",
        quoted(name)
    );
    Problem::new(Code::BadStructure, format!("The group \"{name}\" has no size."), hint)
}

/// An error for each group that no code could give a size.
pub(crate) fn groups_without_size(model: &Model, code: &ModelCode) -> Vec<Problem> {
    let mut unnamed_mentions = 0;
    for (_, chunk) in code.chunks(model) {
        chunk.walk(|visit| {
            let Node::Read(read) = visit.node else { return };
            unnamed_mentions += i32::from(matches!(read.as_global(), Some("set_size" | "set_grid")));
            unnamed_mentions -= i32::from(matches!(read.as_global_call(), Some(("set_size" | "set_grid", _))));
        });
    }
    let is_unsized = |name: &str| code.chunks(model).all(|(_, chunk)| lines_that_may_size(chunk, name).is_empty());
    let groups = model
        .components()
        .iter()
        .enumerate()
        .filter(|(_, each)| each.is_group && code.is_known() && unnamed_mentions == 0);
    let problem = |node: usize, name: &str| {
        *group_without_size(name).at(Place { node: Some(node), ..Place::of_model(&model.name) })
    };
    groups.filter(|(_, each)| is_unsized(&each.name)).map(|(node, each)| problem(node, &each.name)).collect()
}
