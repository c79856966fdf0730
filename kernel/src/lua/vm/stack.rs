//! The Lua stack of the running function.
//!
//! Positions count from 1, or back from -1. A [`Table`] and the text of an [`Item`] stand for a
//! position, and are good until that position is popped or replaced. Pushes grow the stack themselves.

use std::cell::Cell;
use std::ffi::{CStr, c_int};
use std::marker::PhantomData;

use mlua::ffi;

use super::Native;
use super::values::{Handle, Held, Item, ObjectKind, Reference, Slot};
use crate::time::Ticks;

/// Calls a function of Luau's interface on this stack.
macro_rules! lua {
    ($stack:ident.$function:ident($($argument:expr),*)) => {
        // SAFETY: the state is open, and positions are in range by this module's contract.
        unsafe { ffi::$function($stack.state, $($argument),*) }
    };
}
pub(super) use lua;

#[derive(Clone, Copy)]
pub(in crate::lua) struct Stack<'vm> {
    pub(super) state: *mut ffi::lua_State,
    lifetime: PhantomData<&'vm ()>,
}

/// A table on the stack.
#[derive(Clone, Copy)]
pub(in crate::lua) struct Table {
    pub(in crate::lua) position: c_int,
    /// Identifies it for as long as it is alive. Always even.
    pub(in crate::lua) address: usize,
}

/// The contents of a Luau buffer: memory that Rust and generated code both read and write.
#[derive(Clone, Copy)]
pub(in crate::lua) struct Bytes(*const [Cell<u8>]);

impl Bytes {
    #[inline]
    pub(in crate::lua) fn cells(&self) -> &[Cell<u8>] {
        // SAFETY: the buffer is a global that never moves, and only the host, which dies with the state, holds this.
        unsafe { &*self.0 }
    }
}

impl<'vm> Stack<'vm> {
    /// # Safety
    /// `state` must be open, and used by this thread alone, for `'vm`.
    #[inline]
    pub(super) unsafe fn new(state: *mut ffi::lua_State) -> Self {
        Self { state, lifetime: PhantomData }
    }

    /// The bytes of a string, or of a number, which becomes a string in place. Else nothing.
    #[inline]
    pub(in crate::lua) fn text(self, position: c_int) -> &'vm [u8] {
        let mut length = 0;
        let start = lua!(self.lua_tolstring(position, &raw mut length));
        // SAFETY: a string does not move or change while it is on the stack.
        if start.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(start.cast(), length) } }
    }

    /// An index, read as Luau's libraries read one.
    pub(in crate::lua) fn integer(self, position: c_int) -> Option<c_int> {
        let mut is_number = 0;
        let integer = lua!(self.lua_tointegerx_(position, &raw mut is_number));
        (is_number != 0).then_some(integer)
    }

    #[inline]
    pub(in crate::lua) fn push_copy(self, position: c_int) {
        lua!(self.lua_pushvalue(position));
    }

    /// # Panics
    /// If the reference is not to a table.
    #[inline]
    pub(in crate::lua) fn push_table_reference(self, reference: Reference) -> Table {
        assert!(reference.kind == ObjectKind::Table);
        self.push_reference(reference);
        self.known_table(-1)
    }

    pub(in crate::lua) fn push_text(self, text: impl AsRef<[u8]>) {
        let text = text.as_ref();
        lua!(self.lua_pushlstring(text.as_ptr().cast(), text.len()));
    }

    pub(in crate::lua) fn push_native(self, name: &'static CStr, function: Native) {
        lua!(self.lua_pushcfunctiond(function.0, name.as_ptr()));
    }

    /// Pops a value, and pushes a function that finds it with [`Self::push_captured`].
    pub(in crate::lua) fn push_capturing_native(self, name: &'static CStr, function: Native) {
        lua!(self.lua_pushcclosured(function.0, name.as_ptr(), 1));
    }

    pub(in crate::lua) fn push_captured(self) {
        self.push_copy(ffi::lua_upvalueindex(1));
    }

    pub(in crate::lua) fn is_native(self, position: c_int) -> bool {
        lua!(self.lua_iscfunction(position)) != 0
    }

    /// Lua's `<`, with its metamethods and its errors.
    pub(in crate::lua) fn is_less(self, left: c_int, right: c_int) -> bool {
        lua!(self.lua_lessthan(left, right)) != 0
    }

    /// An empty table with room for this many named fields.
    pub(in crate::lua) fn push_record(self, fields: c_int) -> Table {
        lua!(self.lua_createtable(0, fields));
        self.known_table(-1)
    }

    pub(in crate::lua) fn push_table(self, array_size: usize) -> Table {
        lua!(self.lua_createtable(c_int::try_from(array_size).unwrap_or(0), 0));
        self.known_table(-1)
    }

    #[inline]
    pub(in crate::lua) fn push_handle(self, handle: Handle, metatable: Reference) {
        let place = lua!(self.lua_newuserdata(size_of::<Handle>()));
        // SAFETY: Luau has made room for it, aligned to at least 8 bytes.
        unsafe { place.cast::<Handle>().write(handle) };
        self.push_reference(metatable);
        lua!(self.lua_setmetatable(-2));
    }

    /// A shallow, modifiable copy, with the same metatable.
    pub(in crate::lua) fn push_clone(self, table: Table) -> Table {
        lua!(self.lua_clonetable(table.position));
        self.known_table(-1)
    }

    pub(in crate::lua) fn push_metatable(self, position: c_int) -> Option<Table> {
        (lua!(self.lua_getmetatable(position)) != 0).then(|| self.known_table(-1))
    }

    /// Pushes a field of the value's metatable, unless it is `nil`.
    pub(in crate::lua) fn push_metafield(self, position: c_int, name: &CStr) -> bool {
        lua!(self.luaL_getmetafield(position, name.as_ptr())) != ffi::LUA_TNIL
    }

    /// Pops a table, and makes it the metatable of `table`.
    pub(in crate::lua) fn set_metatable(self, table: Table) {
        lua!(self.lua_setmetatable(table.position));
    }

    /// Pops a table, and makes it the metatable of all durations.
    pub(in crate::lua) fn set_duration_metatable(self) {
        self.push(Held::Duration(Ticks::ZERO));
        self.insert(-2);
        lua!(self.lua_setmetatable(-2));
        self.pop(1);
    }

    /// Pops the top value into this position.
    pub(in crate::lua) fn replace(self, position: c_int) {
        lua!(self.lua_replace(position));
    }

    /// Moves the top value to this position, shifting the others up.
    pub(in crate::lua) fn insert(self, position: c_int) {
        lua!(self.lua_insert(position));
    }

    #[inline(always)]
    pub(in crate::lua) fn hold(self, position: c_int, item: Item<'_>) -> Held {
        match item {
            Item::Nil => Held::Nil,
            Item::Boolean(value) => Held::Boolean(value),
            Item::Number(number) => Held::Number(number),
            Item::Duration(ticks) => Held::Duration(ticks),
            _ => Held::Object(self.reference(position)),
        }
    }

    /// Each reference may be released once.
    #[inline]
    pub(in crate::lua) fn release(self, value: impl Into<Slot>) {
        let slot = value.into();
        if slot.is_object() {
            lua!(self.lua_unref(slot.extra));
        }
    }

    #[inline]
    pub(in crate::lua) fn length(self, table: Table) -> usize {
        lua!(self.lua_objlen(table.position))
    }

    pub(in crate::lua) fn freeze(self, table: Table) {
        lua!(self.lua_setreadonly(table.position, 1));
    }

    /// Replaces the key on top with its value. Like all access here, it ignores metamethods.
    #[inline]
    pub(in crate::lua) fn raw_get(self, table: Table) {
        lua!(self.lua_rawget(table.position));
    }

    /// Pops a key and, above it, a value, and stores them.
    #[inline]
    pub(in crate::lua) fn raw_set(self, table: Table) {
        lua!(self.lua_rawset(table.position));
    }

    /// As [`Self::raw_set`], on any value and the way that Lua code would.
    pub(in crate::lua) fn set_with_metamethods(self, position: c_int) {
        lua!(self.lua_settable(position));
    }

    #[inline]
    pub(in crate::lua) fn push_element(self, table: Table, index: c_int) {
        lua!(self.lua_rawgeti_(table.position, index));
    }

    #[inline]
    pub(in crate::lua) fn set_element(self, table: Table, index: c_int) {
        lua!(self.lua_rawseti_(table.position, index));
    }

    pub(in crate::lua) fn push_field(self, table: Table, name: &str) {
        self.push_text(name);
        self.raw_get(table);
    }

    pub(in crate::lua) fn set_field(self, table: Table, name: &str) {
        self.push_text(name);
        self.insert(-2);
        self.raw_set(table);
    }

    pub(in crate::lua) fn globals(self) -> Table {
        Table { position: ffi::LUA_GLOBALSINDEX, address: 0 }
    }

    /// A global buffer of zeros. Its name may be used once.
    pub(in crate::lua) fn new_global_buffer(self, name: &str, length: usize) -> Bytes {
        let start = lua!(self.lua_newbuffer(length));
        self.set_field(self.globals(), name);
        Bytes(std::ptr::slice_from_raw_parts(start.cast(), length))
    }

    /// Visits each entry, with the key at the position given and the value just above it.
    /// The visitor may replace existing values, and may leave things on the stack.
    #[inline]
    pub(in crate::lua) fn for_each<E>(
        self,
        table: Table,
        mut visit: impl FnMut(c_int) -> Result<(), E>,
    ) -> Result<(), E> {
        let top = self.top();
        let mut cursor = lua!(self.lua_rawiter(table.position, 0));
        while cursor >= 0 {
            let visited = visit(top + 1);
            self.set_top(top);
            visited?;
            cursor = lua!(self.lua_rawiter(table.position, cursor));
        }
        Ok(())
    }
}
