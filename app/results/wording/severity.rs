//! How serious a problem is.

use quadevs_kernel::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Warning,
    Error,
}

impl Severity {
    pub(crate) fn of(problem: &Problem) -> Self {
        if problem.is_warning { Self::Warning } else { Self::Error }
    }

    pub(crate) fn worst<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> Option<Self> {
        problems.into_iter().map(Self::of).max()
    }

    pub(crate) fn phrase(self) -> &'static str {
        if self == Self::Error { "has an error" } else { "has a warning" }
    }
}
