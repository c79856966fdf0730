//! The kinds of model, and what each has.
//!
//! A new kind takes a variant here with its row of the table, one of `Body` for what only it holds, and an entry in
//! the reader. The compiler then names each place that has to decide about it.

use super::{Formalism, Model};
use crate::tab::Tab;

/// What sort of model it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelKind {
    /// A story of waiting and using things.
    Process,
    /// A state, with a tab for each transition.
    Atomic,
    /// A diagram of other models.
    Coupled,
    /// Another simulator.
    Program,
}

/// A row of the table of kinds.
pub struct Traits {
    /// Its name on screen.
    pub title: &'static str,
    /// What it is for, in a few words.
    pub purpose: &'static str,
    /// Whether the user chooses between Classic and Parallel.
    pub has_choice_of_formalism: bool,
    /// The tab in which its state variables get their first values. `None` if it has no state in Lua.
    pub first_state_tab: Option<Tab>,
    /// What stands before its fields in a project's file.
    pub(crate) keyword: &'static str,
    /// The oldest file format that has it.
    pub(crate) format: u32,
    classic_tabs: &'static [Tab],
    /// They include the Classic ones.
    parallel_tabs: &'static [Tab],
}

impl ModelKind {
    /// In the order in which they are offered.
    pub const ALL: [Self; 4] = [Self::Process, Self::Atomic, Self::Coupled, Self::Program];

    /// The kind of this model.
    pub fn of(model: &Model) -> Self {
        model.kind()
    }

    /// What it has.
    pub fn traits(self) -> &'static Traits {
        match self {
            Self::Process => &Traits {
                title: "Process",
                purpose: "A story: come, wait, use, leave",
                has_choice_of_formalism: false,
                first_state_tab: Some(Tab::Process),
                keyword: "Process",
                format: 2,
                classic_tabs: Tab::PROCESS,
                parallel_tabs: Tab::PROCESS,
            },
            Self::Atomic => &Traits {
                title: "Atomic model",
                purpose: "A part that acts: a few lines of Lua",
                has_choice_of_formalism: true,
                first_state_tab: Some(Tab::StateInitialization),
                keyword: "Atomic",
                format: 1,
                classic_tabs: Tab::ATOMIC,
                parallel_tabs: Tab::PARALLEL,
            },
            Self::Coupled => &Traits {
                title: "Coupled model",
                purpose: "A diagram of other models",
                has_choice_of_formalism: true,
                first_state_tab: None,
                keyword: "Coupled",
                format: 1,
                classic_tabs: Tab::COUPLED,
                parallel_tabs: Tab::COUPLED,
            },
            Self::Program => &Traits {
                title: "Program",
                purpose: "A simulator in another language",
                has_choice_of_formalism: false,
                first_state_tab: None,
                keyword: "Program",
                format: 1,
                classic_tabs: &[],
                parallel_tabs: &[],
            },
        }
    }

    /// Whether it has state variables that the debugger can read.
    pub fn has_state_in_lua(self) -> bool {
        self.traits().first_state_tab.is_some()
    }

    pub(crate) fn tabs(self, formalism: Formalism) -> &'static [Tab] {
        match formalism {
            Formalism::Classic => self.traits().classic_tabs,
            Formalism::Parallel => self.traits().parallel_tabs,
        }
    }

    /// Those of either formalism.
    pub(crate) fn all_tabs(self) -> &'static [Tab] {
        self.traits().parallel_tabs
    }
}
