//! What only the QuaDEVS program needs. It promises nothing: any release may change or remove any of it.
//!
//! Everything else that is `pub` is a promise for good, so whatever is new and only for the studio goes here.

pub use crate::project::{ModelKind, Traits};
pub use crate::syntax::Outline;

/// How the ready blocks that are written in Lua are told from other models.
pub mod old_blocks {
    pub use crate::old_blocks::{
        OWN_FIELDS, answering_port, carries_items, is_answer, is_for_team, original_of, partner,
    };
}
