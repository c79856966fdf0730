//! Who may touch a table. Tables travel by reference, yet no instance can affect another but by a message.
//!
//! A constant table is frozen, and Luau itself refuses to change it. For the rest, the [`Ledger`]
//! knows whose state holds each table and in how many places, and the [`Post`] knows which are in flight.

mod barrier;
mod constants;
mod cycles;
mod descent;
mod ledger;
mod post;
mod refusals;
mod sending;
mod verdict;

use std::cell::RefCell;

pub(super) use barrier::{permit_change, set_variable, store, write};
pub(super) use constants::{freeze, make_constants};
pub(super) use descent::Descent;
use ledger::Ledger;
pub(super) use post::{Address, Post};
pub(super) use refusals::{constant_table_write, weak_table};
pub(super) use sending::{Constants, hold_detached, push_copy};
pub(super) use verdict::{let_go_of_state, settle};

#[derive(Default)]
pub(super) struct Ownership {
    ledger: RefCell<Ledger>,
    /// For each slot, whether the initialization that is running has assigned it.
    new_constants: RefCell<Vec<bool>>,
}
