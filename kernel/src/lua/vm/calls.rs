//! Loading code, calling it, and catching its errors.

use std::ffi::{CStr, CString, c_int, c_void};

use mlua::ffi;

use super::Native;
use super::stack::{Stack, lua};
use super::values::Reference;

/// A line of generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lua) struct Site {
    pub(in crate::lua) chunk: u32,
    pub(in crate::lua) line: u32,
}

impl Stack<'_> {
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

    /// Calls the function below the arguments. `None` keeps all of its results.
    #[inline]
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
        handler: Reference,
        work: impl FnOnce(Stack<'_>) -> T,
    ) -> Option<T> {
        let (mut work, mut result) = (Some(work), None);
        let mut once = |stack: Stack<'_>| result = work.take().map(|work| work(stack));
        let mut job: &mut dyn FnMut(Stack<'_>) = &mut once;
        let top = self.top();
        self.push_reference(handler);
        self.push_reference(trampoline);
        lua!(self.lua_pushlightuserdata((&raw mut job).cast::<c_void>()));
        self.protected_call(1, Some(0), top + 1);
        self.set_top(top);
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
        self.sites().next().map(|(_, site)| site)
    }

    /// The line that each Lua function has reached, from the innermost out, with how many calls up it is.
    pub(in crate::lua) fn sites(self) -> impl Iterator<Item = (c_int, Site)> {
        let frames = (0..).map_while(move |level: c_int| {
            // SAFETY: all zeros is a valid `lua_Debug`: numbers and null pointers.
            let mut frame: ffi::lua_Debug = unsafe { std::mem::zeroed() };
            let exists = lua!(self.lua_getinfo(level, c"sl".as_ptr(), &raw mut frame)) != 0;
            exists.then_some((level, frame.currentline, frame.source))
        });
        frames.filter_map(|(level, line, source)| {
            let line = u32::try_from(line).ok().filter(|line| *line > 0)?;
            // SAFETY: "s" sets `source` to the chunk's name, which its running function keeps alive.
            let digits = unsafe { CStr::from_ptr(source) }.to_bytes().strip_prefix(b"=")?;
            let chunk = digits.iter().fold(0, |number, digit| number * 10 + u32::from(digit - b'0'));
            Some((level, Site { chunk, line }))
        })
    }
}
