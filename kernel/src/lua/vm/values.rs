//! Lua values as Rust sees them.

use std::ffi::{c_int, c_void};

use mlua::ffi;

use super::DURATION;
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
    Handle(&'vm Handle),
}

/// Stands in Lua for something that a process keeps. It is the only kind of userdata.
#[derive(Clone, Copy)]
pub(in crate::lua) struct Handle {
    pub(in crate::lua) kind: HandleKind,
    /// The instance that made it.
    pub(in crate::lua) owner: u32,
    pub(in crate::lua) position: u32,
    /// Tells an activity from later ones in the same position.
    pub(in crate::lua) number: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::lua) enum HandleKind {
    Activity,
    Resource,
    Store,
}

impl HandleKind {
    pub(in crate::lua) fn noun(self) -> &'static str {
        match self {
            Self::Activity => "an activity",
            Self::Resource => "a resource",
            Self::Store => "a store",
        }
    }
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
            Self::Handle(handle) => handle.kind.noun(),
        }
    }
}

/// Keeps a Lua object alive until it is released, or the run ends.
#[derive(Clone, Copy)]
#[repr(C)]
pub(in crate::lua) struct Reference {
    pub(super) object: *const c_void,
    /// Its place in the registry.
    pub(super) number: c_int,
    pub(super) kind: ObjectKind,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(i32)]
pub(super) enum ObjectKind {
    Text = ffi::LUA_TSTRING,
    Table = ffi::LUA_TTABLE,
    Function = ffi::LUA_TFUNCTION,
    Handle = ffi::LUA_TUSERDATA,
    Thread = ffi::LUA_TTHREAD,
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

/// A [`Held`] as Luau lays it out, so that pushing it is one copy.
#[repr(C)]
#[derive(Clone, Copy)]
pub(in crate::lua) struct Slot {
    pub(super) value: Payload,
    /// Luau reads this only of a light userdata, so an object has its place in the registry here.
    pub(super) extra: c_int,
    pub(super) tag: c_int,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub(super) union Payload {
    pub(super) boolean: c_int,
    pub(super) number: f64,
    pub(super) ticks: i64,
    pub(super) object: *const c_void,
}

impl Slot {
    pub(in crate::lua) const NIL: Self = Self { value: Payload { ticks: 0 }, extra: 0, tag: ffi::LUA_TNIL };

    /// Whether it is a string, a table or a function, and so has to be released.
    #[inline(always)]
    pub(in crate::lua) fn is_object(self) -> bool {
        self.tag >= ffi::LUA_TSTRING
    }

    #[inline(always)]
    pub(in crate::lua) fn as_duration(self) -> Option<Ticks> {
        // SAFETY: the tag says which field is set. Every light userdata that is read is a duration.
        if self.tag == ffi::LUA_TLIGHTUSERDATA { Some(Ticks(unsafe { self.value.ticks })) } else { None }
    }

    #[inline(always)]
    pub(in crate::lua) fn as_number(self) -> Option<f64> {
        // SAFETY: the tag says which field is set.
        if self.tag == ffi::LUA_TNUMBER { Some(unsafe { self.value.number }) } else { None }
    }
}

impl From<Reference> for Slot {
    #[inline(always)]
    fn from(Reference { object, number, kind }: Reference) -> Self {
        Self { value: Payload { object }, extra: number, tag: kind as c_int }
    }
}

impl From<Ticks> for Slot {
    #[inline(always)]
    fn from(Ticks(ticks): Ticks) -> Self {
        Self { value: Payload { ticks }, extra: DURATION, tag: ffi::LUA_TLIGHTUSERDATA }
    }
}

impl From<Held> for Slot {
    #[inline(always)]
    fn from(value: Held) -> Self {
        match value {
            Held::Nil => Self::NIL,
            Held::Boolean(value) => Self { value: Payload { boolean: value.into() }, extra: 0, tag: ffi::LUA_TBOOLEAN },
            Held::Number(number) => Self { value: Payload { number }, extra: 0, tag: ffi::LUA_TNUMBER },
            Held::Duration(ticks) => ticks.into(),
            Held::Object(reference) => reference.into(),
        }
    }
}
