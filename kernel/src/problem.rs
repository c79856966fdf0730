//! Errors and warnings, with the place that they are about.

use std::fmt;

use crate::file_name::plain_name;
use crate::tab::Tab;
use crate::time::Duration;

pub(crate) type Fallible<T> = Result<T, Box<Problem>>;

macro_rules! codes {
    ($($variant:ident $text:literal,)*) => {
        /// The kind of a [`Problem`]. `docs/errors.md` explains each one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $text, "`")] $variant,)*
        }

        impl Code {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The code as it appears in JSON and in the manual.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

codes! {
    BadProject "bad-project",
    BadData "bad-data",
    BadStructure "bad-structure",
    BadExperiment "bad-experiment",
    BadName "bad-name",
    FileAccess "file-access",
    TimeResolution "time-resolution",
    BadDuration "bad-duration",
    BadDate "bad-date",
    TimeOverflow "time-overflow",
    BadTimeAdvance "bad-time-advance",
    BadInitialElapsed "bad-initial-elapsed",
    ZeroTimeLoop "zero-time-loop",
    Syntax "syntax",
    Lua "lua",
    ModelError "model-error",
    WrongTab "wrong-tab",
    UnknownName "unknown-name",
    MissingParameter "missing-parameter",
    ConstantWrite "constant-write",
    StateWrite "state-write",
    SharedTable "shared-table",
    SentTableWrite "sent-table-write",
    ReceivedTableWrite "received-table-write",
    ForeignTableWrite "foreign-table-write",
    ForeignTableStore "foreign-table-store",
    CircularTable "circular-table",
    UnsendableValue "unsendable-value",
    BadKey "bad-key",
    WeakTable "weak-table",
    ProgramsNotAllowed "programs-not-allowed",
    ProgramFailed "program-failed",
    TooLarge "too-large",
    OutOfMemory "out-of-memory",
    Timeout "timeout",
    Stopped "stopped",
    RoundedTime "rounded-time",
    NeverAssigned "never-assigned",
    CapturedLocal "captured-local",
    UnlinkedPort "unlinked-port",
    NotRenamed "not-renamed",
    UnusedTab "unused-tab",
    RestartedWait "restarted-wait",
    MisspeltName "misspelt-name",
    PortForValue "port-for-value",
    UnusedParameter "unused-parameter",
    BadMeasure "bad-measure",
    BadParameter "bad-parameter",
    BadArgument "bad-argument",
    DrawnOnce "drawn-once",
    ModelWarning "model-warning",
    NotAMember "not-a-member",
    UnknownMember "unknown-member",
    LostMessages "lost-messages",
    CannotWait "cannot-wait",
    Stuck "stuck",
    UnreadMessages "unread-messages",
    DoubtfulLink "doubtful-link",
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

/// Where a problem is. What does not apply is `None` or empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// The simulation, for a problem in its own settings.
    pub simulation: Option<String>,
    /// The model.
    pub model: Option<String>,
    /// The tab in which the line was written.
    pub tab: Option<Tab>,
    /// The script or data file, in place of a tab.
    pub file: Option<String>,
    /// The parameter whose value or default is at fault.
    pub parameter: Option<String>,
    /// The position of the component at fault in the model's composition.
    pub node: Option<usize>,
    /// The position of the link at fault in the model's composition.
    pub link: Option<usize>,
    /// The position of the input message at fault in the simulation.
    pub input: Option<usize>,
    /// Whether the fault is in the simulation's experiment.
    pub is_experiment: bool,
    /// The line within the tab or file, from 1.
    pub line: Option<usize>,
    /// The column within the line, from 1.
    pub column: Option<usize>,
    /// The names that lead from the top model to the instance.
    pub component: Vec<String>,
    /// The simulated time.
    pub time: Option<Duration>,
}

impl Place {
    pub(crate) fn of_model(model: &str) -> Self {
        Self { model: Some(model.to_owned()), ..Self::default() }
    }

    pub(crate) fn of_simulation(simulation: &str) -> Self {
        Self { simulation: Some(simulation.to_owned()), ..Self::default() }
    }

    pub(crate) fn in_tab(self, tab: Tab) -> Self {
        Self { tab: Some(tab), ..self }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: Some(plain_name(file)), ..self }
    }

    pub(crate) fn in_parameter(self, parameter: &str) -> Self {
        Self { parameter: Some(parameter.to_owned()), ..self }
    }

    /// An expression has no lines to speak of, so only a tab or a file takes one.
    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: (self.tab.is_some() || self.file.is_some()).then_some(line), ..self }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.simulation.as_ref().map(|name| format!("simulation \"{name}\"")),
            self.model.as_ref().map(|name| format!("model \"{name}\"")),
            self.tab.map(|tab| tab.to_string()),
            self.file.clone(),
            self.parameter.as_ref().map(|name| format!("parameter \"{name}\"")),
            self.input.map(|position| format!("input message {}", position + 1)),
            self.line.map(|line| format!("line {line}")),
            self.column.map(|column| format!("column {column}")),
            (!self.component.is_empty()).then(|| format!("component {}", self.component.join(" / "))),
            self.time.map(|time| format!("at {time}")),
        ];
        formatter.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

/// An error or a warning, in a modeller's words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// Its kind.
    pub code: Code,
    /// A warning may be harmless, and never blocks a run.
    pub is_warning: bool,
    /// What happened.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// Where it happened.
    pub place: Place,
}

impl Problem {
    pub(crate) fn new(code: Code, message: impl Into<String>, hint: impl Into<String>) -> Box<Self> {
        let mut problem = Self::without_hint(code, message);
        problem.hint = Some(hint.into());
        problem
    }

    pub(crate) fn without_hint(code: Code, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { code, is_warning: false, message: message.into(), hint: None, place: Place::default() })
    }

    /// `name` is not among the `declared` names of its `kind`, such as "output port".
    pub(crate) fn unknown_name<'a>(
        kind: &str,
        name: &str,
        owner: &str,
        declared: impl IntoIterator<Item = &'a str>,
    ) -> Box<Self> {
        let hint = match nearest(name, declared) {
            Some(nearest) => format!("Did you mean \"{nearest}\"? If not, add the {kind} to \"{owner}\"."),
            None => format!("It has no {kind}s yet: add one."),
        };
        Self::new(Code::UnknownName, format!("\"{owner}\" has no {kind} named \"{name}\"."), hint)
    }

    pub(crate) fn at(mut self: Box<Self>, place: Place) -> Box<Self> {
        self.place = place;
        self
    }

    pub(crate) fn into_warning(mut self: Box<Self>) -> Box<Self> {
        self.is_warning = true;
        self
    }

    /// Says what the message is about: "The end time: ...".
    pub(crate) fn about(mut self: Box<Self>, subject: &str) -> Box<Self> {
        self.message = format!("{subject}: {}", self.message);
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_warning { "warning" } else { "error" };
        write!(formatter, "{severity}[{}]: {}", self.code, self.message)?;
        if self.place != Place::default() {
            write!(formatter, "\n  where: {}", self.place)?;
        }
        self.hint.iter().try_for_each(|hint| write!(formatter, "\n  hint: {hint}"))
    }
}

impl std::error::Error for Problem {}

/// The warnings of a run or an experiment: the first of each kind at each line, up to a limit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(Vec<Problem>);

impl Warnings {
    const MOST: usize = 100;

    /// Returns whether it was kept.
    pub(crate) fn add(&mut self, warning: Problem) -> bool {
        let is_new = self.is_new(&warning);
        self.0.extend(is_new.then_some(warning));
        is_new
    }

    pub(crate) fn is_new(&self, warning: &Problem) -> bool {
        let is_same = |known: &Problem| {
            let (old, new) = (&known.place, &warning.place);
            known.code == warning.code
                && (&old.model, old.tab, &old.file, old.line) == (&new.model, new.tab, &new.file, new.line)
                && (&old.parameter, old.input.is_some()) == (&new.parameter, new.input.is_some())
                // With no line to tell them apart, only the words can.
                && (new.line.is_some() || new.parameter.is_some() || new.input.is_some() || known.message == warning.message)
        };
        self.0.len() < Self::MOST && !self.0.iter().any(is_same)
    }

    pub(crate) fn as_slice(&self) -> &[Problem] {
        &self.0
    }
}

/// How many letters apart two names are, ignoring case.
pub(crate) fn distance(left: &str, right: &str) -> usize {
    let folded = |name: &str| name.chars().take(100).flat_map(char::to_lowercase).collect::<String>();
    strsim::osa_distance(&folded(left), &folded(right))
}

pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates.into_iter().min_by_key(|candidate| distance(name, candidate))
}

/// "a", "a and b", "a, b and c".
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_explains_every_code() {
        let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/errors.md")).unwrap();
        for code in Code::ALL {
            assert!(manual.contains(&format!("| `{code}` |")), "{code}");
        }
    }
}
