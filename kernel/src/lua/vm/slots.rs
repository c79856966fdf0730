//! Reads and pushes values in place. Through Luau's C functions, that took a quarter of a run's time.
//!
//! The structures mirror `lstate.h` and `lobject.h` of the Luau that `Cargo.toml` pins.

use std::ffi::{c_int, c_void};
use std::ptr;

use mlua::ffi;

use super::DURATION;
use super::stack::{Stack, Table, lua};
use super::values::{Held, Item, ObjectKind, Reference, Slot};
use crate::time::Ticks;

#[repr(C)]
struct Thread {
    _kind: u8,
    colour: u8,
    _flags: [u8; 5],
    top: *mut Slot,
    base: *mut Slot,
    _global: usize,
    frame: *const Frame,
    _others: [usize; 11],
    data: *const c_void,
}

#[repr(C)]
struct Frame {
    _base_and_function: [usize; 2],
    limit: *mut Slot,
}

#[repr(C)]
struct TableHead {
    _header: [u8; 4],
    is_frozen: u8,
    _flags: [u8; 3],
    array_size: c_int,
    _boundary: c_int,
    metatable: *const c_void,
    array: *mut Slot,
}

/// The collector has finished with a thread of this colour, and must be told of any object pushed on it.
const BLACK: u8 = 1 << 2;

impl<'vm> Stack<'vm> {
    #[inline(always)]
    fn thread(self) -> *mut Thread {
        self.state.cast()
    }

    /// # Panics
    /// If this Luau does not lay its memory out as this module expects.
    pub(super) fn verify_layout(self) {
        let marker = ptr::without_provenance_mut(0x5EED);
        lua!(self.lua_setthreaddata(marker));
        lua!(self.lua_pushlightuserdatatagged(marker, DURATION));
        assert!(self.thread_data() == marker && self.top() == lua!(self.lua_gettop()), "Luau's threads have changed");
        self.push(Held::Duration(Ticks(0x5EED)));
        assert!(lua!(self.lua_rawequal(-1, -2)) != 0, "Luau's values have changed");
        let table = self.push_table(3);
        self.freeze(table);
        assert!(self.is_frozen(table) && self.head(table).array_size == 3, "Luau's tables have changed");
        self.pop(3);
    }

    #[inline(always)]
    pub(super) fn thread_data(self) -> *const c_void {
        // SAFETY: the state is open.
        unsafe { (*self.thread()).data }
    }

    #[inline(always)]
    pub(in crate::lua) fn top(self) -> c_int {
        // SAFETY: both point into the open state's stack.
        unsafe { (*self.thread()).top.offset_from((*self.thread()).base) as c_int }
    }

    /// Pops, or pushes `nil`, until the top is at this position.
    #[inline(always)]
    pub(in crate::lua) fn set_top(self, position: c_int) {
        if (0..=self.top()).contains(&position) {
            // SAFETY: the new top is within the frame.
            unsafe { (*self.thread()).top = (*self.thread()).base.add(position as usize) }
        } else {
            lua!(self.lua_settop(position));
        }
    }

    #[inline(always)]
    pub(in crate::lua) fn pop(self, count: c_int) {
        self.set_top(self.top() - count);
    }

    #[inline(always)]
    fn absolute(self, position: c_int) -> c_int {
        if position < 0 { self.top() + position + 1 } else { position }
    }

    /// Outside the frame there is `nil`.
    #[inline(always)]
    fn slot(self, position: c_int) -> &'vm Slot {
        let index = (self.absolute(position) - 1) as u32;
        // SAFETY: the slot is in the frame, and each caller has read it before the stack can move.
        if index < self.top() as u32 { unsafe { &*(*self.thread()).base.add(index as usize) } } else { &Slot::NIL }
    }

    #[inline(always)]
    pub(in crate::lua) fn get(self, position: c_int) -> Item<'vm> {
        let slot = self.slot(position);
        // SAFETY: the tag says which field is set. Every light userdata that is read is a duration, and every other a handle.
        unsafe {
            match slot.tag {
                ffi::LUA_TLIGHTUSERDATA => Item::Duration(Ticks(slot.value.ticks)),
                ffi::LUA_TNUMBER => Item::Number(slot.value.number),
                ffi::LUA_TNIL => Item::Nil,
                ffi::LUA_TBOOLEAN => Item::Boolean(slot.value.boolean != 0),
                ffi::LUA_TSTRING => Item::Text(self.text(position)),
                ffi::LUA_TTABLE => Item::Table(self.known_table(position)),
                ffi::LUA_TUSERDATA => Item::Handle(&*ffi::lua_touserdata(self.state, position).cast()),
                _ => Item::Function,
            }
        }
    }

    #[inline(always)]
    pub(in crate::lua) fn duration(self, position: c_int) -> Option<Ticks> {
        self.slot(position).as_duration()
    }

    #[inline(always)]
    pub(super) fn known_table(self, position: c_int) -> Table {
        // SAFETY: the caller knows that it is a table.
        Table { position: self.absolute(position), address: unsafe { self.slot(position).value.object }.addr() }
    }

    #[inline(always)]
    pub(in crate::lua) fn table(self, position: c_int) -> Option<Table> {
        (self.slot(position).tag == ffi::LUA_TTABLE).then(|| self.known_table(position))
    }

    /// Whether it is a table or a function: something that is known by its address.
    #[inline(always)]
    pub(in crate::lua) fn is_object(self, position: c_int) -> bool {
        self.slot(position).tag >= ffi::LUA_TTABLE
    }

    /// Keeps a string, a table or a function alive.
    #[inline]
    pub(in crate::lua) fn reference(self, position: c_int) -> Reference {
        let slot = *self.slot(position);
        let kind = match slot.tag {
            ffi::LUA_TSTRING => ObjectKind::Text,
            ffi::LUA_TTABLE => ObjectKind::Table,
            ffi::LUA_TFUNCTION => ObjectKind::Function,
            ffi::LUA_TUSERDATA => ObjectKind::Handle,
            ffi::LUA_TTHREAD => ObjectKind::Thread,
            _ => unreachable!("models can reach no other kind of object"),
        };
        // SAFETY: it is an object.
        Reference { object: unsafe { slot.value.object }, number: lua!(self.lua_ref(position)), kind }
    }

    /// As [`Self::hold`], in the form that is quickest to push again.
    #[inline(always)]
    pub(in crate::lua) fn hold_slot(self, position: c_int) -> Slot {
        let slot = *self.slot(position);
        if slot.is_object() { self.reference(position).into() } else { slot }
    }

    /// A whole number from 0 that generated code wrote.
    #[inline(always)]
    pub(in crate::lua) fn index(self, position: c_int) -> Option<u32> {
        /// Adding this leaves a small whole number in a double's lowest bits, sooner than a cast would.
        const SHIFT: f64 = (1_u64 << 52) as f64;
        self.slot(position).as_number().map(|number| (number + SHIFT).to_bits() as u32)
    }

    #[inline(always)]
    fn head(self, table: Table) -> &'vm TableHead {
        assert!(self.slot(table.position).tag == ffi::LUA_TTABLE);
        // SAFETY: it is a table, and each caller has read it before Lua can change it.
        unsafe { &*self.slot(table.position).value.object.cast() }
    }

    #[inline(always)]
    pub(in crate::lua) fn is_frozen(self, table: Table) -> bool {
        self.head(table).is_frozen != 0
    }

    #[inline(always)]
    pub(in crate::lua) fn has_metatable(self, table: Table) -> bool {
        !self.head(table).metatable.is_null()
    }

    /// `table.remove`, which pushes what it removed, for a modifiable list that is all in its array part.
    /// Otherwise it does nothing and returns false. `None` is the last position.
    #[inline]
    pub(in crate::lua) fn remove_in_place(self, list: Table, position: Option<f64>) -> bool {
        let length = self.length(list);
        let index = position.map_or(length, |position| position as usize);
        if !(1..=length).contains(&index) || length > self.head(list).array_size as usize || self.is_frozen(list) {
            return false;
        }
        // SAFETY: all of these are in the array, which pushing does not move. Moving values within one table needs no
        // word to the collector, and pushing gives it the word for the removed one, which nothing has yet collected.
        unsafe {
            let removed = self.head(list).array.add(index - 1);
            self.push(*removed);
            removed.copy_from(removed.add(1), length - index);
            *removed.add(length - index) = Slot::NIL;
        }
        true
    }

    #[inline(always)]
    pub(in crate::lua) fn push(self, value: impl Into<Slot>) {
        self.push_all([value.into()]);
    }

    #[inline(always)]
    pub(in crate::lua) fn push_reference(self, reference: Reference) {
        self.push(reference);
    }

    #[inline(always)]
    pub(in crate::lua) fn push_all<const N: usize>(self, values: [Slot; N]) {
        let thread = self.thread();
        // SAFETY: the state is open, and there is room. An object does not move, and its reference keeps it alive.
        unsafe {
            if (*thread).top.wrapping_add(N) > (*(*thread).frame).limit || (*thread).colour & BLACK != 0 {
                self.make_room(N as c_int);
            }
            let top = (*thread).top;
            top.cast::<[Slot; N]>().write(values);
            (*thread).top = top.add(N);
        }
    }

    #[cold]
    pub(super) fn make_room(self, count: c_int) {
        lua!(self.luaL_checkstack(count, ptr::null()));
        // This tells the collector to look at the thread again.
        self.push_copy(ffi::LUA_GLOBALSINDEX);
        self.pop(1);
    }
}
