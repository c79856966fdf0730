use std::sync::Arc;

use super::traffic::TrafficListener;
use super::{Print, Stopper};
use crate::files::Folder;
use crate::measure::Listener;
use crate::shapes::ShapeListener;

/// What a run needs besides the project.
#[derive(Clone)]
#[non_exhaustive]
pub struct RunOptions {
    /// Where scripts and data are read from.
    pub folder: Folder,
    /// The most memory that the models' Lua may use, in MiB.
    pub memory_limit_mib: usize,
    /// The longest that the run may take by the wall clock.
    pub timeout: Option<std::time::Duration>,
    /// Lets models that are programs start. They run outside the sandbox, so only the user may grant this.
    pub allow_programs: bool,
    /// Keep a clone to stop the run.
    pub stopper: Stopper,
    /// Takes each printed line as it comes, also in the middle of a transition. A program's come on another thread.
    pub on_print: Arc<dyn Fn(Print) + Send + Sync>,
    /// Takes each value of each measure as it comes. Without it, only the summaries are kept.
    pub on_measure: Option<Listener>,
    /// Takes each change that models make to their picture. Without it, `show` only checks its fields.
    pub on_shape: Option<ShapeListener>,
    /// Takes every message that is sent inside the model, and the size of each group, until it returns false.
    pub on_traffic: Option<TrafficListener>,
    /// By what share of itself the resolution may change a duration with no warning.
    pub(crate) rounding_tolerance: f64,
    /// The debugger will ask for local variables, and for members that have left.
    pub(crate) is_debugged: bool,
    /// No Lua is optimised or becomes machine code, which would hide its locals.
    pub(crate) is_interpreted: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            folder: Folder::default(),
            memory_limit_mib: 4096,
            timeout: None,
            allow_programs: false,
            stopper: Stopper::default(),
            on_print: Arc::new(drop),
            on_measure: None,
            on_shape: None,
            on_traffic: None,
            is_debugged: false,
            is_interpreted: false,
            rounding_tolerance: crate::analysis::ROUNDING_TOLERANCE,
        }
    }
}
