//! When to compile to machine code. That takes longer than the whole of a brief run, so it waits until it will pay.
//!
//! The wait is counted in Luau's safepoints (each call, return and turn of a loop), never by the wall clock,
//! so a run changes over at the same place every time.

use std::cell::{Cell, RefCell};

use super::vm::{CodeGenerator, Held, Reference, Stack};

/// The interpreter passes about this many safepoints in the time that compiling one chunk takes.
const SAFEPOINTS_PER_CHUNK: u64 = 10_000;

#[derive(Default)]
pub(super) struct NativeCode {
    generator: CodeGenerator,
    interpreted: RefCell<Vec<Reference>>,
    safepoints_left: Cell<u64>,
    /// The wait is over, and the next tab to start compiles what is interpreted.
    is_due: Cell<bool>,
    has_changed_over: Cell<bool>,
}

impl NativeCode {
    /// Takes on the chunk on top of the stack. A call that has begun stays interpreted, so one that `may_be_slow` cannot wait.
    pub(super) fn adopt(&self, stack: Stack<'_>, may_be_slow: bool) {
        let chunk = stack.reference(-1);
        if may_be_slow || self.has_changed_over.get() {
            self.compile(stack, chunk);
        } else {
            self.interpreted.borrow_mut().push(chunk);
            self.safepoints_left.set(self.safepoints_left.get() + SAFEPOINTS_PER_CHUNK);
        }
    }

    /// Returns whether it wants to hear of more.
    #[inline]
    pub(super) fn count_safepoint(&self) -> bool {
        let left = self.safepoints_left.get();
        self.safepoints_left.set(left.saturating_sub(1));
        if left == 1 {
            self.is_due.set(true);
        }
        left > 1
    }

    #[inline(always)]
    pub(super) fn compile_if_due(&self, stack: Stack<'_>) {
        if self.is_due.get() {
            self.change_over(stack);
        }
    }

    #[cold]
    fn change_over(&self, stack: Stack<'_>) {
        self.is_due.set(false);
        self.has_changed_over.set(true);
        self.interpreted.take().into_iter().for_each(|chunk| self.compile(stack, chunk));
    }

    fn compile(&self, stack: Stack<'_>, chunk: Reference) {
        self.generator.compile(stack, chunk);
        stack.release(Held::Object(chunk));
    }
}
