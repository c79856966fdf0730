//! Generated code, and the way back from each of its lines to what the modeller wrote.

use crate::problem::Place;
use crate::time::Ticks;

#[derive(Clone, Default, PartialEq)]
struct Line {
    origin: usize,
    number: usize,
    /// The variable that the line changes or stores to.
    subject: Option<Box<str>>,
}

/// A likely cause of an error on a line.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::lua) enum LikelyCause {
    /// It reads a name that is never assigned.
    Nil,
    /// It calls or indexes a variable that has the name of a newer built-in.
    HiddenBuiltIn,
}

#[derive(Default)]
pub(in crate::lua) struct Listing {
    origins: Vec<Place>,
    /// For each origin, the names of its locals, if the debugger may ask for them.
    locals: Vec<Vec<String>>,
    lines: Vec<Line>,
    /// Each with its origin, its line and its hint.
    suspects: Vec<(LikelyCause, usize, usize, String)>,
    /// Durations that were worked out when compiling; the code reads each from a global.
    pub(in crate::lua) durations: Vec<Ticks>,
}

impl Listing {
    fn line(&self, generated: u32) -> Option<&Line> {
        self.lines.get((generated as usize).checked_sub(1)?)
    }

    pub(in crate::lua) fn place(&self, generated: u32) -> Place {
        self.line(generated).map_or_else(Place::default, |line| self.origins[line.origin].clone().on_line(line.number))
    }

    pub(in crate::lua) fn subject(&self, generated: u32) -> Option<&str> {
        self.line(generated)?.subject.as_deref()
    }

    /// What the modeller calls a local that a line can see. `None` for one that only generated code has.
    pub(in crate::lua) fn local(&self, generated: u32, name: &str) -> Option<String> {
        let id: usize = name.strip_prefix('l')?.parse().ok()?;
        self.locals[self.line(generated)?.origin].get(id).cloned()
    }

    pub(in crate::lua) fn hint_for(&self, wanted: LikelyCause, generated: u32) -> Option<&str> {
        let line = self.line(generated)?;
        self.suspects
            .iter()
            .find(|(kind, origin, number, _)| (*kind, *origin, *number) == (wanted, line.origin, line.number))
            .map(|(.., hint)| hint.as_str())
    }
}

#[derive(Default)]
pub(super) struct Output {
    pub(super) text: String,
    pub(super) listing: Listing,
}

impl Output {
    /// What follows comes from this tab, script or expression.
    pub(super) fn begin(&mut self, origin: Place) {
        self.listing.origins.push(origin);
        self.listing.locals.push(Vec::new());
        self.about(1, None);
    }

    pub(super) fn name_locals(&mut self, names: Vec<String>) {
        self.listing.locals.pop();
        self.listing.locals.push(names);
    }

    /// What follows comes from this line. A line break must be harmless here.
    pub(super) fn on(&mut self, number: usize) {
        if self.listing.lines.last().is_none_or(|line| line.number != number) {
            self.about(number, None);
        }
    }

    /// As [`Self::on`], and an error in what follows is about `subject`.
    pub(super) fn about(&mut self, number: usize, subject: Option<String>) {
        let line = Line { origin: self.listing.origins.len() - 1, number, subject: subject.map(Into::into) };
        if self.listing.lines.last() != Some(&line) {
            self.text.extend((!self.listing.lines.is_empty()).then_some('\n'));
            self.listing.lines.push(line);
        }
    }

    pub(super) fn suspect(&mut self, kind: LikelyCause, number: usize, hint: String) {
        self.listing.suspects.push((kind, self.listing.origins.len() - 1, number, hint));
    }

    pub(super) fn put(&mut self, code: &str) {
        self.text.push_str(code);
        self.text.push(' ');
    }
}
