//! The studio, in five floors. Each imports only from those below it, and `tests/architecture.rs` holds them to that.
//!
//! | Floor | Job |
//! | --- | --- |
//! | `shell` | The window. It lays the views out, and carries out what they ask for after each frame |
//! | `views` | One folder for each thing that the user sees. None imports another |
//! | `state`, `widgets` | The open project and its runs; controls that take and return values. Neither knows the other |
//! | `theme` | Every colour, size and font |

mod shell;
mod state;
mod theme;
mod views;
mod widgets;

pub(crate) use shell::open_window;
pub use shell::{Setup, Studio};
