//! Lua values as Rust sees them.

use std::ffi::{c_int, c_void};

use mlua::ffi;

use super::stack::Table;
use crate::time::Ticks;

/// What is at a position.
#[derive(Clone, Copy)]
pub(in crate::lua) enum Item<'vm> {
    Nil,
    Boolean(bool),
    Number(f64),
    Duration(Ticks),
    Text(&'vm [u8]),
    Table(Table),
    Function,
}

impl Item<'_> {
    pub(in crate::lua) fn noun(self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Boolean(_) => "a boolean",
            Self::Number(_) => "a number",
            Self::Duration(_) => "a duration",
            Self::Text(_) => "text",
            Self::Table(_) => "a table",
            Self::Function => "a function",
        }
    }
}

/// Keeps a Lua object alive until it is released, or the run ends.
#[derive(Clone, Copy)]
pub(in crate::lua) struct Reference {
    pub(super) object: *const c_void,
    /// Its place in the registry.
    pub(super) number: c_int,
    pub(super) kind: ObjectKind,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum ObjectKind {
    Text = ffi::LUA_TSTRING as u8,
    Table = ffi::LUA_TTABLE as u8,
    Function = ffi::LUA_TFUNCTION as u8,
}

/// A Lua value kept off the stack.
#[derive(Clone, Copy, Default)]
pub(in crate::lua) enum Held {
    #[default]
    Nil,
    Boolean(bool),
    Number(f64),
    Duration(Ticks),
    Object(Reference),
}
