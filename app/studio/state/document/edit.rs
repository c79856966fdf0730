use quadevs_kernel::{Folder, Problem, Project};

use super::Texts;
use crate::studio::state::focus::Focus;

/// What an edit works on. If the edit is refused, the draft is thrown away.
pub(crate) struct Draft {
    pub(crate) project: Project,
    /// New text for scripts.
    pub(crate) scripts: Texts,
    pub(crate) brought_files: super::BroughtFiles,
    pub(crate) focus: Focus,
    pub(crate) folder: Folder,
    /// What the user should know about the edit; it goes to the Console.
    pub(crate) warnings: Vec<Problem>,
    /// The same, for what has no place to go to.
    pub(crate) remark: Option<String>,
}

type Change = Box<dyn FnOnce(&mut Draft) -> Result<(), Box<Problem>>>;

/// One change to the project, and so one undo step.
pub(crate) struct Edit {
    /// Completes "Undo ...": "rename".
    pub(super) label: &'static str,
    pub(super) burst: Option<egui::Id>,
    pub(super) change: Change,
}

impl Edit {
    pub(crate) fn new(
        label: &'static str,
        change: impl FnOnce(&mut Draft) -> Result<(), Box<Problem>> + 'static,
    ) -> Self {
        Self { label, burst: None, change: Box::new(change) }
    }

    /// An edit that cannot be refused.
    pub(crate) fn plain(label: &'static str, change: impl FnOnce(&mut Draft) + 'static) -> Self {
        Self::new(label, |draft| {
            change(draft);
            Ok(())
        })
    }

    /// Makes this edit as a part of another.
    pub(crate) fn apply_to(self, draft: &mut Draft) -> Result<(), Box<Problem>> {
        (self.change)(draft)
    }

    /// Joins the step before, if that came from the same control a moment ago.
    pub(crate) fn in_burst(self, control: egui::Id) -> Self {
        Self { burst: Some(control), ..self }
    }
}

/// `base`, or else "base 2", "base 3" and so on.
pub(crate) fn unused_name<'a>(base: &str, taken: impl IntoIterator<Item = &'a str>) -> String {
    let taken: std::collections::BTreeSet<&str> = taken.into_iter().collect();
    let stem = base.rsplit_once(' ').filter(|(_, number)| number.parse::<u32>().is_ok()).map_or(base, |(stem, _)| stem);
    let numbered = (2..).map(|number| format!("{stem} {number}"));
    std::iter::once(base.to_owned()).chain(numbered).find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}
