//! Sizes past which the answer is `too-large`.

use crate::problem::{Code, Fallible, Problem};

/// A folder with more entries is taken not to be the project's own.
pub(crate) const FOLDER_ENTRIES: usize = 10_000;
pub(crate) const FILE_BYTES: u64 = 256 << 20;
/// Of a sheet or a table of data.
pub(crate) const CELLS: usize = 30_000_000;
pub(crate) const TABLE_DEPTH: usize = 200;
pub(crate) const MODEL_DEPTH: usize = 1_000;
pub(crate) const INSTANCES: u64 = 10_000_000;
pub(crate) const ROUTES: u64 = 100_000_000;
pub(crate) const MESSAGE_VALUES: u64 = 10_000_000;
pub(crate) const MEASURES: usize = 100_000;
pub(crate) const MEASURES_OF_ONE: usize = 1_000;
/// A spreadsheet has 16,384 columns.
pub(crate) const MEASURE_COLUMNS: usize = 16_000;

/// A stack on which [`with_deep_stack`] has nothing to do.
pub(crate) const DEEP_STACK: usize = 256 << 20;
const ENOUGH_STACK: usize = 192 << 20;

/// Runs work that recurses as deep as Luau or [`MODEL_DEPTH`] allow, whatever the caller's stack.
pub(crate) fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ENOUGH_STACK, DEEP_STACK, work)
}

/// As [`with_deep_stack`], which panics where the system has no room for such a stack.
pub(crate) fn try_with_deep_stack<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
    if stacker::remaining_stack().is_none_or(|left| left < ENOUGH_STACK) {
        let mut trial = Vec::<u8>::new();
        trial.try_reserve_exact(DEEP_STACK + (16 << 20)).map_err(|_| system_has_no_memory())?;
        // The optimiser would drop an allocation that nothing uses.
        drop(std::hint::black_box(trial));
    }
    with_deep_stack(work)
}

pub(crate) fn system_has_no_memory() -> Box<Problem> {
    let hint = "Close other programs, or raise the limit that was set with ulimit -v. A run reserves 256 MiB besides what its models use.";
    Problem::new(Code::OutOfMemory, "The system has no more memory to give.", hint)
}
