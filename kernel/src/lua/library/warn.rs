//! `warn`. What the models give to it is told at the end, once the counts are known.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Functions;
use super::text::to_text;
use crate::lua::host::Host;
use crate::lua::vm::{Item, Site, Stack, native};
use crate::problem::{Code, Fallible, Problem};

/// Of a warning, in letters.
const LONGEST: usize = 1000;

#[derive(Default)]
pub(in crate::lua) struct ModelWarnings {
    /// The first at each line, and how many there were.
    counted: RefCell<Vec<(Problem, u64)>>,
    /// Positions in that list. One line of a tab may be several of generated code.
    by_site: RefCell<FxHashMap<Option<Site>, usize>>,
}

impl ModelWarnings {
    /// Each says how often it was given.
    pub(in crate::lua) fn take(&self) -> Vec<Problem> {
        self.by_site.take();
        let mut warnings = Vec::new();
        for (mut warning, count) in self.counted.take() {
            if count > 1 {
                warning.message += &format!(" ({count} times)");
            }
            warnings.push(warning);
        }
        warnings
    }

    /// Returns its position, which it shares with any other from its line.
    fn add(&self, site: Option<Site>, warning: Problem) -> usize {
        let line = |Problem { place, .. }: &Problem| (place.model.clone(), place.tab, place.file.clone(), place.line);
        let mut counted = self.counted.borrow_mut();
        let position = counted.iter().position(|(known, _)| line(known) == line(&warning)).unwrap_or(counted.len());
        if position == counted.len() {
            counted.push((warning, 0));
        }
        self.by_site.borrow_mut().insert(site, position);
        position
    }
}

pub(super) fn globals() -> Functions {
    vec![(c"warn", native(warn))]
}

fn warn(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    // A probe or the debugger is only looking.
    if host.entered_tab.get().is_none() && host.tab().is_some() {
        return Ok(0);
    }
    let (warnings, site) = (&host.features.model_warnings, stack.site());
    let known = warnings.by_site.borrow().get(&site).copied();
    let position = match known {
        Some(position) => position,
        None => warnings.add(site, first_warning(host, stack, site)?),
    };
    warnings.counted.borrow_mut()[position].1 += 1;
    Ok(0)
}

fn first_warning(host: &Host, stack: Stack<'_>, site: Option<Site>) -> Fallible<Problem> {
    let text: String = String::from_utf8_lossy(&to_text(host, stack, 1)?).chars().take(LONGEST).collect();
    let is_blank = text.trim().is_empty() || matches!(stack.get(1), Item::Nil);
    let message = if is_blank { "The model called warn() with no message." } else { &text };
    Ok(*host.locate(Problem::without_hint(Code::ModelWarning, message).into_warning(), site))
}
