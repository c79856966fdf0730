//! Sizes past which the answer is `too-large`.

/// A folder with more entries is taken not to be the project's own.
pub(crate) const FOLDER_ENTRIES: usize = 10_000;
pub(crate) const FILE_BYTES: u64 = 256 << 20;
pub(crate) const TABLE_DEPTH: usize = 200;
pub(crate) const MODEL_DEPTH: usize = 1_000;
pub(crate) const INSTANCES: u64 = 10_000_000;
pub(crate) const ROUTES: u64 = 100_000_000;
pub(crate) const MESSAGE_VALUES: u64 = 10_000_000;

/// A stack on which [`with_deep_stack`] has nothing to do.
pub(crate) const DEEP_STACK: usize = 256 << 20;

/// Runs work that recurses as deep as Luau or [`MODEL_DEPTH`] allow, whatever the caller's stack.
pub(crate) fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(192 << 20, DEEP_STACK, work)
}
