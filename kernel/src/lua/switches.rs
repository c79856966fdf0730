//! A few bytes that tell generated code when a store needs the host, at the cost of one load.

use super::vm::{Bytes, Stack};

const GLOBAL: &str = "switches";

#[derive(Clone, Copy)]
pub(super) enum Switch {
    /// A tab that may only read is running, or a modifiable table is in flight.
    GuardTables,
    /// A tab that may only read is running, or variables are becoming constants.
    GuardVariables,
    /// Time Advance or Output is running.
    Reading,
    /// The running tab has posted a message.
    HasSent,
    /// What the state holds has changed, and must be judged when the tab ends.
    Unsettled,
}

pub(super) struct Switches(Bytes);

impl Switches {
    pub(super) fn new(stack: Stack<'_>) -> Self {
        Self(stack.new_global_buffer(GLOBAL, 5))
    }

    #[inline]
    pub(super) fn is_on(&self, switch: Switch) -> bool {
        self.0.cells()[switch as usize].get() != 0
    }

    #[inline]
    pub(super) fn set(&self, switch: Switch, on: bool) {
        self.0.cells()[switch as usize].set(u8::from(on));
    }

    #[inline]
    pub(super) fn begin_tab(&self, guard_tables: bool, guard_variables: bool) {
        let first_four = [guard_tables, guard_variables, false, false];
        self.0.cells()[..4].iter().zip(first_four).for_each(|(cell, on)| cell.set(u8::from(on)));
    }
}

fn test(switch: Switch) -> String {
    format!("buffer.readu8({GLOBAL}, {}) ~= 0", switch as usize)
}

pub(super) fn tables_are_guarded() -> String {
    test(Switch::GuardTables)
}

pub(super) fn variables_are_guarded() -> String {
    test(Switch::GuardVariables)
}

pub(super) fn has_sent() -> String {
    test(Switch::HasSent)
}

pub(super) fn settle_if_needed() -> String {
    format!("if {} then settle() end", test(Switch::Unsettled))
}

/// Turns on the first three switches, and clears the fourth.
pub(super) fn begin_reading() -> String {
    format!("buffer.writeu32({GLOBAL}, 0, 0x010101);")
}
