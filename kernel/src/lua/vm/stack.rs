//! The Lua stack of the running function.
//!
//! Positions count from 1, or back from -1. A [`Table`] and the text of an [`Item`] stand for a
//! position, and are good until that position is popped or replaced. Pushes grow the stack themselves.

use std::cell::Cell;
use std::ffi::{CStr, CString, c_int, c_void};
use std::marker::PhantomData;

use mlua::ffi;

use super::{DURATION, Native};
use crate::time::Ticks;

/// Calls a function of Luau's interface on this stack.
macro_rules! lua {
    ($stack:ident.$function:ident($($argument:expr),*)) => {
        // SAFETY: the state is open, and positions are in range by this module's contract.
        unsafe { ffi::$function($stack.state, $($argument),*) }
    };
}

#[derive(Clone, Copy)]
pub(in crate::lua) struct Stack<'vm> {
    state: *mut ffi::lua_State,
    lifetime: PhantomData<&'vm ()>,
}

/// A table on the stack.
#[derive(Clone, Copy)]
pub(in crate::lua) struct Table {
    pub(in crate::lua) position: c_int,
    /// Identifies it for as long as it is alive. Always even.
    pub(in crate::lua) address: usize,
}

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
pub(in crate::lua) struct Reference(c_int);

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

/// A line of generated code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lua) struct Site {
    pub(in crate::lua) chunk: u32,
    pub(in crate::lua) line: u32,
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

    #[inline]
    pub(in crate::lua) fn top(self) -> c_int {
        lua!(self.lua_gettop())
    }

    /// Pops, or pushes `nil`, until the top is at this position.
    #[inline]
    pub(in crate::lua) fn set_top(self, position: c_int) {
        lua!(self.lua_settop(position));
    }

    #[inline]
    pub(in crate::lua) fn pop(self, count: c_int) {
        self.set_top(-count - 1);
    }

    #[inline(always)]
    pub(in crate::lua) fn get(self, position: c_int) -> Item<'vm> {
        match lua!(self.lua_type(position)) {
            ffi::LUA_TNONE | ffi::LUA_TNIL => Item::Nil,
            ffi::LUA_TBOOLEAN => Item::Boolean(lua!(self.lua_toboolean(position)) != 0),
            ffi::LUA_TNUMBER => Item::Number(lua!(self.lua_tonumber(position))),
            ffi::LUA_TLIGHTUSERDATA => Item::Duration(Ticks(lua!(self.lua_tolightuserdata(position)).addr() as i64)),
            ffi::LUA_TSTRING => Item::Text(self.text(position)),
            ffi::LUA_TTABLE => Item::Table(self.known_table(position)),
            _ => Item::Function,
        }
    }

    /// The bytes of a string, or of a number, which becomes a string in place. Else nothing.
    pub(in crate::lua) fn text(self, position: c_int) -> &'vm [u8] {
        let mut length = 0;
        let start = lua!(self.lua_tolstring(position, &raw mut length));
        // SAFETY: a string does not move or change while it is on the stack.
        if start.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(start.cast(), length) } }
    }

    #[inline]
    fn known_table(self, position: c_int) -> Table {
        let position = if position < 0 { lua!(self.lua_absindex(position)) } else { position };
        Table { position, address: lua!(self.lua_topointer(position)).addr() }
    }

    #[inline]
    pub(in crate::lua) fn table(self, position: c_int) -> Option<Table> {
        (lua!(self.lua_type(position)) == ffi::LUA_TTABLE).then(|| self.known_table(position))
    }

    /// An index, read as Luau's libraries read one.
    pub(in crate::lua) fn integer(self, position: c_int) -> Option<c_int> {
        let mut is_number = 0;
        let integer = lua!(self.lua_tointegerx_(position, &raw mut is_number));
        (is_number != 0).then_some(integer)
    }

    /// Whether it is a table or a function: something that is known by its address.
    #[inline]
    pub(in crate::lua) fn is_object(self, position: c_int) -> bool {
        lua!(self.lua_type(position)) >= ffi::LUA_TTABLE
    }

    #[inline]
    pub(in crate::lua) fn push_copy(self, position: c_int) {
        lua!(self.lua_pushvalue(position));
    }

    #[inline(always)]
    pub(in crate::lua) fn push(self, value: Held) {
        match value {
            Held::Nil => lua!(self.lua_pushnil()),
            Held::Boolean(value) => lua!(self.lua_pushboolean(c_int::from(value))),
            Held::Number(number) => lua!(self.lua_pushnumber(number)),
            Held::Duration(ticks) => {
                lua!(self.lua_pushlightuserdatatagged(std::ptr::without_provenance_mut(ticks.0 as usize), DURATION))
            }
            Held::Object(reference) => self.push_reference(reference),
        }
    }

    #[inline]
    pub(in crate::lua) fn push_reference(self, reference: Reference) {
        lua!(self.lua_rawgeti_(ffi::LUA_REGISTRYINDEX, reference.0));
    }

    /// # Panics
    /// If the reference is not to a table.
    #[inline]
    pub(in crate::lua) fn push_table_reference(self, reference: Reference) -> Table {
        assert_eq!(lua!(self.lua_rawgeti_(ffi::LUA_REGISTRYINDEX, reference.0)), ffi::LUA_TTABLE);
        self.known_table(-1)
    }

    pub(in crate::lua) fn push_text(self, text: impl AsRef<[u8]>) {
        let text = text.as_ref();
        lua!(self.lua_pushlstring(text.as_ptr().cast(), text.len()));
    }

    pub(in crate::lua) fn push_native(self, name: &'static CStr, function: Native) {
        lua!(self.lua_pushcfunctiond(function.0, name.as_ptr()));
    }

    pub(in crate::lua) fn push_table(self, array_size: usize) -> Table {
        lua!(self.lua_createtable(c_int::try_from(array_size).unwrap_or(0), 0));
        self.known_table(-1)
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

    #[inline]
    pub(in crate::lua) fn reference(self, position: c_int) -> Reference {
        Reference(lua!(self.lua_ref(position)))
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
    pub(in crate::lua) fn release(self, value: Held) {
        if let Held::Object(reference) = value {
            lua!(self.lua_unref(reference.0));
        }
    }

    pub(in crate::lua) fn length(self, table: Table) -> usize {
        lua!(self.lua_objlen(table.position))
    }

    #[inline]
    pub(in crate::lua) fn is_frozen(self, table: Table) -> bool {
        lua!(self.lua_getreadonly(table.position)) != 0
    }

    pub(in crate::lua) fn freeze(self, table: Table) {
        lua!(self.lua_setreadonly(table.position, 1));
    }

    #[inline]
    pub(in crate::lua) fn has_metatable(self, table: Table) -> bool {
        !lua!(self.lua_getmetatablepointer(table.position)).is_null()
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

    /// The C function of a library, so that a wrapper can pass its own arguments on.
    pub(in crate::lua) fn to_native(self, position: c_int) -> Option<Native> {
        lua!(self.lua_tocfunction(position)).map(Native)
    }

    /// Runs a library function, which must have no upvalues, on the current arguments.
    #[inline]
    pub(in crate::lua) fn forward_to(self, function: Native) -> c_int {
        // SAFETY: the function expects just what it gets: a frame that holds its arguments.
        unsafe { function.0(self.state) }
    }

    /// Pushes the function of a compiled chunk. `number` comes back in each [`Site`].
    pub(in crate::lua) fn load(self, number: usize, bytecode: &[u8]) {
        let name = CString::new(format!("={number}")).unwrap_or_default();
        if lua!(self.luau_load(name.as_ptr(), bytecode.as_ptr().cast(), bytecode.len(), 0)) != 0 {
            self.throw();
        }
    }

    /// Compiles a Lua function, and those inside it, to machine code. Where that is not possible, they are interpreted.
    pub(in crate::lua) fn compile_natively(self, position: c_int) {
        // SAFETY: it asks about the processor, and touches no state.
        let is_supported = unsafe { ffi::luau_codegen_supported() } != 0;
        if is_supported && lua!(self.lua_isLfunction(position)) != 0 {
            lua!(self.luau_codegen_compile(position));
        }
    }

    /// Calls the function below the arguments. `None` keeps all of its results.
    pub(in crate::lua) fn call(self, arguments: c_int, results: Option<c_int>) {
        lua!(self.lua_call(arguments, results.unwrap_or(ffi::LUA_MULTRET)));
    }

    /// As [`Self::call`]. On an error it runs the function at `handler`, leaves its result, and returns false.
    #[inline]
    pub(in crate::lua) fn protected_call(self, arguments: c_int, results: Option<c_int>, handler: c_int) -> bool {
        lua!(self.lua_pcall(arguments, results.unwrap_or(ffi::LUA_MULTRET), handler)) == ffi::LUA_OK
    }

    /// Runs `work` on a fresh frame, as [`Self::protected_call`] runs a function. `trampoline` is [`Self::trampoline`].
    pub(in crate::lua) fn protect<T>(
        self,
        trampoline: Reference,
        handler: c_int,
        work: impl FnOnce(Stack<'_>) -> T,
    ) -> Option<T> {
        let (mut work, mut result) = (Some(work), None);
        let mut once = |stack: Stack<'_>| result = work.take().map(|work| work(stack));
        let mut job: &mut dyn FnMut(Stack<'_>) = &mut once;
        self.push_reference(trampoline);
        lua!(self.lua_pushlightuserdata((&raw mut job).cast::<c_void>()));
        if !self.protected_call(1, Some(0), handler) {
            self.pop(1);
        }
        result
    }

    /// Made once, since making a function allocates, which needs protection.
    pub(in crate::lua) fn trampoline(self) -> Reference {
        unsafe extern "C-unwind" fn run(state: *mut ffi::lua_State) -> c_int {
            // SAFETY: only `protect` can reach this function, and its job outlives the call.
            let (stack, job) = unsafe {
                (Stack::new(state), &mut *ffi::lua_tolightuserdata(state, 1).cast::<&mut dyn FnMut(Stack<'_>)>())
            };
            stack.set_top(0);
            job(stack);
            0
        }
        self.push_native(c"protect", Native(run));
        let reference = self.reference(-1);
        self.pop(1);
        reference
    }

    /// Raises the value on top as an error.
    pub(in crate::lua) fn throw(self) -> ! {
        lua!(self.lua_error())
    }

    /// The line that the innermost Lua function has reached.
    pub(in crate::lua) fn site(self) -> Option<Site> {
        // SAFETY: all zeros is a valid `lua_Debug`: numbers and null pointers.
        let mut frame: ffi::lua_Debug = unsafe { std::mem::zeroed() };
        let mut level = 0;
        while lua!(self.lua_getinfo(level, c"sl".as_ptr(), &raw mut frame)) != 0 {
            if let Ok(line @ 1..) = u32::try_from(frame.currentline) {
                // SAFETY: "s" sets `source` to the chunk's name, which its running function keeps alive.
                let name = unsafe { CStr::from_ptr(frame.source) };
                return Some(Site { chunk: name.to_str().ok()?.strip_prefix('=')?.parse().ok()?, line });
            }
            level += 1;
        }
        None
    }
}
