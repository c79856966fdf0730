//! From an error inside Lua to a [`Problem`] at the line that the modeller wrote.

use std::cell::RefCell;

use super::compile::LikelyCause;
use super::host::Host;
use super::locals::{Scope, keep_for_the_debugger};
use super::ownership;
use super::vm::{Embedding, Item, Shortage, Site, Stack, Vm};
use crate::limits;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::tab::Tab;

#[derive(Default)]
pub(super) struct Failure {
    /// The error that is on its way out of Lua.
    problem: RefCell<Option<Box<Problem>>>,
    /// For the debugger: where the latest error was raised, and what was in scope there.
    pub(super) locals: RefCell<Option<(Place, Scope)>>,
}

impl Failure {
    pub(super) fn is_under_way(&self) -> bool {
        self.problem.borrow().is_some()
    }
}

impl Host {
    pub(super) fn place_of(&self, site: Option<Site>) -> Place {
        site.map_or_else(Place::default, |site| self.code.listings.borrow()[site.chunk as usize].place(site.line))
    }

    /// The variable that a line is about, in backticks, or else `otherwise`.
    pub(super) fn subject_of(&self, site: Option<Site>, otherwise: &str) -> String {
        let listings = self.code.listings.borrow();
        let subject = site.and_then(|site| listings[site.chunk as usize].subject(site.line));
        subject.map_or_else(|| otherwise.to_owned(), |subject| format!("`{subject}`"))
    }

    /// Adds the running instance and the time, and `site` unless the problem has a place already.
    pub(super) fn locate(&self, mut problem: Box<Problem>, site: Option<Site>) -> Box<Problem> {
        let place = &mut problem.place;
        if *place == Place::default() {
            *place = self.place_of(site);
        }
        if place.simulation.is_none() {
            place.model.get_or_insert_with(|| self.model().name.clone());
            if place.file.is_none() && place.parameter.is_none() {
                place.tab = place.tab.or(self.tab());
            }
            place.component = self.run.population.path(self.instance.get());
        }
        place.time = Some(self.clock.get().now.at(self.run.resolution));
        problem
    }

    /// A line in the running instance.
    pub(super) fn locate_site(&self, site: Option<Site>) -> Place {
        let place = self.place_of(site);
        let tab = place.tab.or(place.file.is_none().then_some(Tab::Process));
        Place { model: Some(self.model().name.clone()), tab, ..place }
    }

    /// The first error stands, until `pcall` catches it.
    pub(super) fn record(&self, problem: Box<Problem>) {
        self.failure.problem.borrow_mut().get_or_insert(problem);
    }

    /// The problem behind a protected call that failed.
    pub(super) fn take_failure(&self) -> Box<Problem> {
        let failure = self.failure.problem.take();
        match failure {
            Some(problem) if !is_catchable(&problem) || self.memory.shortage.get().is_none() => problem,
            _ if self.memory.shortage.get().is_some() => self.locate(self.out_of_memory(), None),
            // The handler itself found no room on the stack.
            _ => self.locate(explain("stack overflow", None), None),
        }
    }

    pub(super) fn out_of_memory(&self) -> Box<Problem> {
        if self.memory.shortage.get() == Some(Shortage::System) {
            return limits::system_has_no_memory();
        }
        if let Some((group, count)) =
            self.run.population.structure().largest_group().filter(|(_, count)| *count >= 1000)
        {
            let (limit, name) = (self.run.memory_limit_mib, self.run.population.full_name(group));
            let message = format!(
                "The models need more than {limit} MiB of memory, with {count} members in the group \"{name}\"."
            );
            return Problem::new(
                Code::OutOfMemory,
                message,
                "Look for members that breed faster than they leave, or raise the memory limit.",
            );
        }
        Problem::new(
            Code::OutOfMemory,
            format!("The models need more than {} MiB of memory.", self.run.memory_limit_mib),
            "Look for a table or a text that grows without end, or raise the memory limit.",
        )
    }
}

impl Embedding for Vm {
    type Host = Host;

    fn raise(host: &Host, stack: Stack<'_>, problem: Box<Problem>) -> ! {
        let problem = host.locate(problem, stack.site());
        let text = with_position(&problem.place, &problem.message);
        keep_for_the_debugger(host, stack, &problem);
        host.record(problem);
        stack.push_text(text);
        stack.throw()
    }

    #[inline]
    fn at_safepoint(host: &Host, stack: Stack<'_>) -> Fallible<()> {
        host.check_stop()?;
        if !host.memory.collect_if_due(stack) {
            return Err(host.out_of_memory());
        }
        if !host.code.native_code.count_safepoint() {
            host.run.signal.pass_over_safepoints();
        }
        Ok(())
    }
}

/// A run that broke a rule, passed a limit or was stopped ends even under `pcall`.
pub(super) fn is_catchable(problem: &Problem) -> bool {
    matches!(problem.code, Code::Lua | Code::Syntax | Code::ModelError)
}

/// As Lua reports an error to `pcall`: "Internal Transition:2: message".
pub(super) fn with_position(place: &Place, message: &str) -> String {
    match (place.file.as_deref().or(place.tab.map(|tab| tab.name())), place.line) {
        (Some(source), Some(line)) => format!("{source}:{line}: {message}"),
        _ => message.to_owned(),
    }
}

/// Runs where an error is thrown, while its line can still be found.
pub(super) fn handle_error(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    record_error(host, stack, 1).into_iter().for_each(|text| stack.push_text(text));
    Ok(1)
}

/// Records the error at `position`, unless one is on its way already. Returns how `pcall` should word it.
pub(super) fn record_error(host: &Host, stack: Stack<'_>, position: i32) -> Option<String> {
    if host.failure.is_under_way() {
        return None;
    }
    let site = stack.site();
    if host.memory.shortage.get().is_some() {
        host.record(host.locate(host.out_of_memory(), site));
        return None;
    }
    let text = match stack.get(position) {
        Item::Text(text) => String::from_utf8_lossy(text),
        other => other.noun().into(),
    };
    let message = without_position(&text);
    let problem = if message == "attempt to modify a readonly table" {
        ownership::constant_table_write(host, site)
    } else {
        let listings = host.code.listings.borrow();
        let suspect = |kind| site.and_then(|site| listings[site.chunk as usize].hint_for(kind, site.line));
        let mut problem = explain(message, suspect(LikelyCause::Nil));
        if ["attempt to call", "attempt to index"].iter().any(|start| message.starts_with(start)) {
            problem.hint = suspect(LikelyCause::HiddenBuiltIn).map(str::to_owned).or(problem.hint);
        }
        problem
    };
    let problem = host.locate(problem, site);
    let text = with_position(&problem.place, message);
    keep_for_the_debugger(host, stack, &problem);
    host.record(problem);
    Some(text)
}

/// Drops the "3:12: " with which Luau names a chunk and a line of generated code.
fn without_position(text: &str) -> &str {
    let is_number = |part: &str| part.parse::<u32>().is_ok();
    match text.split_once(": ") {
        Some((position, message))
            if position.split_once(':').is_some_and(|(chunk, line)| is_number(chunk) && is_number(line)) =>
        {
            message
        }
        _ => text,
    }
}

/// Luau's own message, with a hint where the cause can be guessed.
fn explain(message: &str, never_assigned: Option<&str>) -> Box<Problem> {
    let mut sentence: String =
        message.chars().take(1).flat_map(char::to_uppercase).chain(message.chars().skip(1)).collect();
    sentence.extend((!sentence.ends_with(['.', '!', '?'])).then_some('.'));
    let has_word = |word: &str| {
        message.split(|character: char| !character.is_alphanumeric() && character != '\'').any(|each| each == word)
    };
    if message.starts_with("attempt to compare") && has_word("duration") && has_word("number") {
        let hint =
            "Compare it with another duration, such as duration(0), or convert it with in_units(d, \"seconds\").";
        return Problem::new(
            Code::BadDuration,
            "A duration cannot be compared with a plain number, which has no unit.",
            hint,
        );
    }
    let hint = if message == "attempt to index nil with number" {
        never_assigned.or(Some(
            "What stands before a [...] here is nil. Lists start at 1, so a grid has no row 0 and none past its last.",
        ))
    } else if has_word("nil") {
        never_assigned.or(Some(
            "Something on this line has no value (nil). If it is taken from a list, that starts at 1 and has nothing past its end. \
             Otherwise check that it is assigned before this runs, under the same spelling.",
        ))
    } else if has_word("duration") {
        Some("Turn a duration into a number with in_units(d, \"seconds\").")
    } else if message.contains("stack overflow") {
        Some(
            "Calls may be nested 20,000 deep, or 200 deep through pcall, sorting or metamethods. If the function does stop in the end, keep its pending work in a list and use a loop. If not, give it a case in which it stops.",
        )
    } else if message.contains("arithmetic") && has_word("string") {
        Some(
            "One of them is text. If it came from input(), that gives the port's name first: write local port, value = input(). To join text, use two dots: \"a\" .. \"b\".",
        )
    } else {
        None
    };
    let mut problem = Problem::without_hint(Code::Lua, sentence);
    problem.hint = hint.map(str::to_owned);
    problem
}
