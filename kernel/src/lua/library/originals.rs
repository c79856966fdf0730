//! Luau's own versions of the functions that are wrapped.

use crate::lua::vm::Native;

pub(super) struct Originals {
    pub(super) insert: Native,
    pub(super) remove: Native,
    pub(super) sort: Native,
    pub(super) clear: Native,
    pub(super) set_metatable: Native,
    pub(super) next: Native,
    pub(super) format: Native,
    pub(super) pack: Native,
    pub(super) find: Native,
    pub(super) split: Native,
    pub(super) min: Native,
    pub(super) max: Native,
}
