//! When to compile to machine code. That takes longer than the whole of a brief run, so it waits until it will pay.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use super::vm::{CodeGenerator, Held, Reference, Stack};

/// About what compiling one chunk takes.
const WORTH_PER_CHUNK: Duration = Duration::from_millis(1);
const CALLS_BETWEEN_LOOKS: u32 = 32;

pub(super) struct Warmth {
    generator: CodeGenerator,
    /// Chunks that are still interpreted.
    cold: RefCell<Vec<Reference>>,
    chunks: Cell<u32>,
    start: Cell<Instant>,
    calls_until_look: Cell<u32>,
}

impl Warmth {
    pub(super) fn new() -> Self {
        Self {
            generator: CodeGenerator::default(),
            cold: RefCell::default(),
            chunks: Cell::new(0),
            start: Cell::new(Instant::now()),
            calls_until_look: Cell::new(CALLS_BETWEEN_LOOKS),
        }
    }

    /// Loading is over, and running begins.
    pub(super) fn begin(&self) {
        self.start.set(Instant::now());
    }

    pub(super) fn is_brief(&self) -> bool {
        self.start.get().elapsed() < WORTH_PER_CHUNK * self.chunks.get()
    }

    /// Takes on the chunk on top of the stack. A call that has begun stays interpreted, so one that `may_be_slow` cannot wait.
    pub(super) fn adopt(&self, stack: Stack<'_>, may_be_slow: bool) {
        let chunk = stack.reference(-1);
        self.chunks.set(self.chunks.get() + 1);
        if may_be_slow {
            self.compile(stack, chunk);
        } else {
            self.cold.borrow_mut().push(chunk);
            self.calls_until_look.set(self.calls_until_look.get().min(CALLS_BETWEEN_LOOKS));
        }
    }

    #[inline(always)]
    pub(super) fn count_call(&self, stack: Stack<'_>) {
        self.calls_until_look.set(self.calls_until_look.get() - 1);
        if self.calls_until_look.get() == 0 {
            self.look(stack);
        }
    }

    #[cold]
    fn look(&self, stack: Stack<'_>) {
        let is_brief = self.is_brief();
        self.calls_until_look.set(if is_brief { CALLS_BETWEEN_LOOKS } else { u32::MAX });
        if !is_brief {
            self.cold.take().into_iter().for_each(|chunk| self.compile(stack, chunk));
        }
    }

    fn compile(&self, stack: Stack<'_>, chunk: Reference) {
        self.generator.compile(stack, chunk);
        stack.release(Held::Object(chunk));
    }
}
