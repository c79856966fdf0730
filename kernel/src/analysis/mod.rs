//! What can be told from a model's code without running it, and the edits that rest on that.
//!
//! This file finds the [`Facts`] that hold for all of a model's tabs and scripts together. `functions` is the table of
//! what code may call, `name_uses` finds where it names ports and parameters, and `rename` and `handover` rewrite those
//! places. The other files each look for one trap.

pub(crate) mod functions;
mod group_sizes;
mod handover;
mod name_uses;
mod parameters;
mod probes;
mod rename;
mod renamed_paths;
mod rounding;
mod spelling;
mod values;
mod waits;

use std::collections::{BTreeMap, BTreeSet};

pub use functions::built_in_names;
use functions::process::is_of_process;
use functions::{advice_for_member, is_added, is_original, reads_data};
pub use group_sizes::GroupSize;
pub(crate) use group_sizes::{group_without_size, groups_without_size};
pub use handover::Handover;
pub(crate) use name_uses::name_uses;
pub(crate) use parameters::{ParameterUse, parameter_uses, unused_parameter};
pub(crate) use probes::check_probed;
pub(crate) use rounding::{
    ROUNDING_TOLERANCE, rounded_duration, rounded_literal, rounded_literals, rounded_literals_in,
};
pub(crate) use spelling::{misspelt_names, ports_taken_for_values};
pub(crate) use values::{
    exposed_as, faults_of_declarations, place_of_setting, settings, settings_drawn_once, values_drawn_once, with_value,
};
pub(crate) use waits::has_fixed_wait;

use crate::files::Folder;
use crate::problem::{Code, Fallible, Place, Problem, distance, nearest};
use crate::project::Model;
use crate::syntax::{self, Chunk, Expression, Kind, Node, Statement, StatementKind};
use crate::tab::Tab;

/// A model's tabs and the scripts that they name, parsed.
pub(crate) struct ModelCode {
    pub(crate) tabs: Vec<(Tab, Fallible<Chunk>)>,
    pub(crate) scripts: BTreeMap<String, Fallible<Chunk>>,
    /// What was read for each script.
    pub(crate) script_texts: Vec<(String, Fallible<String>)>,
    pub(crate) facts: Facts,
}

/// What holds for all of a model's code together.
#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    pub(crate) is_process: bool,
    /// It is compiled for the debugger, which asks for its locals by name.
    pub(crate) is_debugged: bool,
    /// No loop may be unrolled, and no function inlined, since their locals would go.
    pub(crate) keeps_every_local: bool,
    pub(crate) assigned: BTreeSet<String>,
    /// Names that are assigned by code that could run during initialization.
    pub(crate) maybe_constant: BTreeSet<String>,
    /// No table with a metatable can be received, so without `setmetatable` a model never meets one.
    pub(crate) uses_metatables: bool,
    /// It runs a script whose name is computed, so nothing can be ruled out.
    pub(crate) is_open: bool,
    /// Code that runs only once has loops that look long.
    pub(crate) has_long_single_run: bool,
    /// The names added since format 1 that it calls or indexes, or as a process reads.
    added_names: BTreeSet<String>,
    pub(crate) data_files: BTreeSet<String>,
    /// It may read a script or data that it does not name in quotes.
    pub(crate) computes_file_names: bool,
    /// Other texts that could be the names of files, on their way to a parameter or a helper.
    pub(crate) possible_files: BTreeSet<String>,
    /// How often it names `inputs`, other than in `#inputs()`.
    pub(crate) uses_of_bag: isize,
}

impl Facts {
    /// Of a parameter's value or an input message.
    pub(crate) fn of_expression(chunk: &Chunk) -> Self {
        let mut found = Self::default();
        found.add(chunk, None);
        Self { uses_metatables: true, added_names: found.added_names, ..Self::default() }
    }

    /// Whether `name` was added since format 1, for this kind of model.
    pub(crate) fn could_be_added(&self, name: &str) -> bool {
        is_added(name) && (self.is_process || !is_of_process(name))
    }

    /// Whether `name` starts as a built-in.
    pub(crate) fn is_provided(&self, name: &str) -> bool {
        is_original(name) || self.added_names.contains(name) && !self.assigned.contains(name)
    }

    /// Whether any of its code might call `name`, a built-in that was added since format 1.
    pub(crate) fn may_use(&self, name: &str) -> bool {
        self.is_open || self.is_provided(name)
    }

    /// Whether `name` is certain to mean the built-in of that name.
    pub(crate) fn is_fixed(&self, name: &str) -> bool {
        !self.is_open && self.is_provided(name) && !self.assigned.contains(name)
    }

    /// Whether `name` is certain to read as `nil`.
    pub(crate) fn is_never_assigned(&self, name: &str) -> bool {
        !self.is_open && !self.is_provided(name) && !self.assigned.contains(name)
    }

    /// Whether it may want its bag as a list, and not only the size of it.
    pub(crate) fn lists_inputs(&self) -> bool {
        self.uses_of_bag > 0 || !self.is_fixed("inputs")
    }

    /// What to do about reading a name that is never assigned.
    pub(crate) fn advice_for(&self, name: &str, chunk: &Chunk) -> String {
        const WITHHELD: [&str; 11] =
            ["io", "os", "debug", "require", "load", "loadstring", "dofile", "getfenv", "_G", "coroutine", "buffer"];
        let written = self.assigned.iter().chain(chunk.locals.iter().map(|local| &local.name));
        let built_in = built_in_names().filter(|name| self.is_process || !is_of_process(name));
        let known = written.map(String::as_str).chain(built_in.map(|name| -> &str { name }));
        match nearest(name, known).filter(|nearest| distance(name, nearest) <= name.len().div_ceil(4)) {
            _ if WITHHELD.contains(&name) => format!(
                "Models have no `{name}`. Use runscript, read_table or read_text for files, and total_elapsed or date for time."
            ),
            _ if is_of_process(name) => {
                format!("Give it a value first. QuaDEVS's own `{name}` exists only in a process, which is another kind of model.")
            }
            _ if is_added(name) => format!("Give it a value first. If you mean QuaDEVS's own `{name}`, call it."),
            Some(nearest) if nearest == name => "Its `local` comes later, or inside a block that has ended. Declare it before this line, outside that block.".to_owned(),
            Some(nearest) => format!("Did you mean `{nearest}`?"),
            None => "Give it a value first. A `local` of another tab cannot be seen here.".to_owned(),
        }
    }

    /// Why this is nil and what to do, if it names a member that its library lacks.
    pub(crate) fn missing_member(&self, expression: &Expression) -> Option<(String, String)> {
        let (library, name) = expression.as_global_field().filter(|(library, _)| self.is_fixed(library))?;
        Some((format!("The library `{library}` has no `{name}`."), advice_for_member(library, name)?))
    }

    /// Notes one chunk, and returns the scripts that it names. A script has no `tab`.
    fn add(&mut self, chunk: &Chunk, tab: Option<Tab>) -> Vec<String> {
        let may_initialize = tab.is_none_or(Tab::makes_constants);
        let runs_once =
            may_initialize || matches!(tab, Some(Tab::StateInitialization | Tab::Process | Tab::Finalization));
        let (mut scripts, mut mentions, mut unnamed_reads) = (Vec::new(), 0, 0);
        chunk.walk(|visit| match visit.node {
            Node::Target(target) => {
                self.assigned.extend(target.as_global().map(str::to_owned));
                self.maybe_constant.extend(target.as_global().filter(|_| may_initialize).map(str::to_owned));
            }
            Node::Read(read) => {
                self.uses_metatables |= read.as_global() == Some("setmetatable");
                let used = match &read.kind {
                    Kind::Call(used, _) | Kind::Index(used, _) => used.as_global(),
                    _ => read.as_global().filter(|_| self.is_process),
                };
                let added = used.filter(|name| self.could_be_added(name));
                self.added_names.extend(added.map(str::to_owned));
                self.uses_of_bag += match &read.kind {
                    Kind::Unary("#", operand) => -isize::from(matches!(operand.as_global_call(), Some(("inputs", [])))),
                    _ => isize::from(read.as_global() == Some("inputs")),
                };
                self.possible_files.extend(read.as_text().filter(|text| may_name_a_file(text)).map(str::to_owned));
                mentions += usize::from(read.as_global() == Some("runscript"));
                unnamed_reads += i32::from(read.as_global().is_some_and(reads_data));
                match read.as_global_call() {
                    Some(("runscript", [file, ..])) => scripts.extend(file.as_text().map(str::to_owned)),
                    Some((function, [file, ..])) if reads_data(function) => {
                        self.data_files.extend(file.as_text().map(str::to_owned));
                        unnamed_reads -= i32::from(file.as_text().is_some());
                    }
                    _ => (),
                }
            }
            Node::Statement(statement) => self.has_long_single_run |= runs_once && is_long_loop(statement, visit.depth),
        });
        self.is_open |= mentions > scripts.len();
        self.computes_file_names |= self.is_open || unnamed_reads > 0;
        self.uses_metatables |= self.is_open;
        self.has_long_single_run |= self.is_open;
        scripts
    }
}

impl ModelCode {
    pub(crate) fn new(model: &Model, folder: &Folder) -> Self {
        let mut facts = Facts { is_process: model.is_process(), ..Facts::default() };
        let mut wanted = Vec::new();
        let parse_tab = |tab: &Tab| {
            let chunk = syntax::parse(model.code(*tab), &Place::of_model(&model.name).in_tab(*tab));
            wanted.extend(chunk.iter().flat_map(|chunk| facts.add(chunk, Some(*tab))));
            (*tab, chunk)
        };
        let tabs = model.tabs().iter().map(parse_tab).collect();
        let (mut scripts, mut script_texts) = (BTreeMap::new(), Vec::new());
        while let Some(file) = wanted.pop() {
            scripts.entry(file).or_insert_with_key(|file| {
                let text = folder.read_text(file);
                let chunk = text.as_ref().map_err(Box::clone).and_then(|text| parse_script(model, file, text));
                script_texts.push((file.clone(), text));
                wanted.extend(chunk.iter().flat_map(|chunk| facts.add(chunk, None)));
                chunk
            });
        }
        Self { tabs, scripts, script_texts, facts }
    }

    /// Each tab and script that could be parsed, with its place.
    pub(crate) fn chunks<'a>(&'a self, model: &Model) -> impl Iterator<Item = (Place, &'a Chunk)> + use<'a> {
        let (of_tabs, of_scripts) = (Place::of_model(&model.name), Place::of_model(&model.name));
        let tabs = self.tabs.iter().map(move |(tab, chunk)| (of_tabs.clone().in_tab(*tab), chunk));
        let scripts = self.scripts.iter().map(move |(file, chunk)| (of_scripts.clone().in_file(file), chunk));
        tabs.chain(scripts).filter_map(|(place, chunk)| Some((place, chunk.as_ref().ok()?)))
    }

    /// Whether all that the model can run has been parsed.
    pub(crate) fn is_known(&self) -> bool {
        !self.facts.is_open && self.tabs.iter().map(|(_, chunk)| chunk).chain(self.scripts.values()).all(Result::is_ok)
    }

    /// The names that initialization assigns, itself or through its scripts.
    pub(crate) fn constants(&self) -> BTreeSet<&str> {
        let (mut constants, mut seen_scripts) = (BTreeSet::new(), BTreeSet::new());
        let mut pending: Vec<_> =
            self.tabs.iter().filter(|(tab, _)| tab.makes_constants()).map(|(_, chunk)| chunk).collect();
        while let Some(chunk) = pending.pop() {
            let Ok(chunk) = chunk else { continue };
            chunk.walk(|visit| match visit.node {
                Node::Target(target) if visit.depth == 0 => constants.extend(target.as_global()),
                Node::Read(read)
                    if visit.depth == 0
                        && let Some(("runscript", [file, ..])) = read.as_global_call() =>
                {
                    pending.extend(
                        file.as_text()
                            .filter(|file| seen_scripts.insert(*file))
                            .and_then(|file| self.scripts.get(file)),
                    );
                }
                _ => (),
            });
        }
        constants
    }
}

/// A loop with a large end, with another inside it, or outside any function with no plain end.
fn is_long_loop(statement: &Statement, depth: usize) -> bool {
    use StatementKind::{GenericFor, NumericFor, Repeat, While};
    match &statement.kind {
        While(..) | Repeat(..) => depth == 0,
        NumericFor(_, range, _) if range.iter().filter_map(Expression::as_number).any(|end| end >= 10_000.0) => true,
        NumericFor(..) | GenericFor(..) => {
            let mut loops = 0;
            statement.walk(|visit| {
                if let Node::Statement(inner) = visit.node {
                    loops += usize::from(matches!(inner.kind, NumericFor(..) | GenericFor(..)));
                }
            });
            loops > 1
        }
        _ => false,
    }
}

pub(crate) fn may_name_a_file(text: &str) -> bool {
    text.len() < 256 && text.rsplit_once('.').is_some_and(|(_, extension)| extension.starts_with(char::is_alphabetic))
}

pub(crate) fn parse_script(model: &Model, file: &str, text: &str) -> Fallible<Chunk> {
    syntax::parse(text, &Place::of_model(&model.name).in_file(file))
}

/// A warning for each tab that has code, but that the model's formalism never runs.
pub(crate) fn unused_tabs(model: &Model) -> impl Iterator<Item = Problem> {
    let is_unused = |tab: &&Tab| !model.tabs().contains(tab) && !model.code(**tab).trim().is_empty();
    model.all_tabs().iter().filter(is_unused).map(|tab| {
        let message = format!("The code in {tab} never runs, since the model is Classic.");
        let hint = "Make the model's formalism Parallel, to use that code or to delete it.";
        *Problem::new(Code::UnusedTab, message, hint).into_warning().at(Place::of_model(&model.name))
    })
}
