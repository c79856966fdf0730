//! Keeps a walk down through tables within the limits, and tells a cycle from mere size.

use smallvec::SmallVec;

use super::refusals;
use crate::limits::{MESSAGE_VALUES, TABLE_DEPTH};
use crate::lua::host::Host;
use crate::lua::vm::{Stack, Table};
use crate::problem::{Code, Fallible, Problem};

pub(in crate::lua) struct Descent {
    /// What the walk is for: "sent", "copied".
    action: &'static str,
    ancestors: SmallVec<[usize; 8]>,
    pub(super) counted: u64,
}

impl Descent {
    #[inline]
    pub(in crate::lua) fn new(action: &'static str) -> Self {
        Self { action, ancestors: SmallVec::new(), counted: 0 }
    }

    #[inline]
    pub(in crate::lua) fn enter(&mut self, host: &Host, stack: Stack<'_>, table: Table) -> Fallible<()> {
        if self.ancestors.contains(&table.address) {
            return Err(refusals::circular_table(host, stack.site(), self.action));
        }
        self.ancestors.push(table.address);
        self.check_depth(0)?;
        host.check_stop()
    }

    #[inline]
    pub(in crate::lua) fn leave(&mut self) {
        self.ancestors.pop();
    }

    /// Checks that `more` levels fit below the current table.
    #[inline]
    pub(super) fn check_depth(&self, more: usize) -> Fallible<()> {
        if self.ancestors.len() + more > TABLE_DEPTH { Err(too_deep(self.action)) } else { Ok(()) }
    }

    #[inline]
    pub(in crate::lua) fn count(&mut self, values: u64) -> Fallible<()> {
        self.counted += values;
        if self.counted > MESSAGE_VALUES {
            let message = format!(
                "A table of more than {} million values cannot be {}.",
                MESSAGE_VALUES / 1_000_000,
                self.action
            );
            return Err(Problem::new(
                Code::TooLarge,
                message,
                "Handle it in parts. A table inside it counts each time that it appears.",
            ));
        }
        Ok(())
    }
}

#[cold]
pub(super) fn too_deep(action: &str) -> Box<Problem> {
    let message = format!("Tables nested more than {TABLE_DEPTH} deep cannot be {action}.");
    Problem::new(Code::TooLarge, message, "Use one flat list instead of a chain of tables inside tables.")
}
