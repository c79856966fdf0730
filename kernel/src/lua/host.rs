//! What the functions of a model can see of the run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use super::failure::Failure;
use super::library::Features;
use super::loading::{LoadedCode, LoadedModel};
use super::ownership::{Ownership, Post};
use super::process::{Process, Processes};
use super::streams::Streams;
use super::switches::{Switch, Switches};
use super::vm::{Memory, Reference, Signal, Stack};
use crate::analysis::functions::ModelFunction;
use crate::calendar::Calendar;
use crate::engine::Clock;
use crate::files::Folder;
use crate::measure::Listener;
use crate::problem::{Fallible, Warnings};
use crate::project::{Formalism, Model};
use crate::shapes::ShapeListener;
use crate::stop::stopped;
use crate::structure::{InstanceId, Population};
use crate::tab::Tab;
use crate::time::{Ticks, Unit};

/// Takes each line that a model prints, with the time and the instance.
pub(crate) type Printer = Box<dyn Fn(Ticks, InstanceId, String)>;

/// What a run gives its Lua.
pub(crate) struct Surroundings {
    pub(crate) population: Rc<Population>,
    pub(crate) resolution: Unit,
    pub(crate) seed: u64,
    /// The simulation's name.
    pub(crate) simulation: String,
    pub(crate) calendar: Calendar,
    pub(crate) warm_up: Ticks,
    pub(crate) max_instant_transitions: u64,
    /// The debugger will ask for the local variables of activities, and for those at a failure.
    pub(crate) shows_locals: bool,
    pub(crate) is_interpreted: bool,
    pub(crate) on_measure: Option<Listener>,
    pub(crate) on_shape: Option<ShapeListener>,
    pub(crate) folder: Folder,
    pub(crate) memory_limit_mib: usize,
    /// By what share of itself the resolution may change a duration with no warning.
    pub(crate) rounding_tolerance: f64,
    pub(crate) signal: Arc<Signal>,
    pub(crate) printer: Printer,
}

/// What every tab needs. The state of a family of functions belongs among the [`Features`].
///
/// Lua calls back while the host is in use, so all that changes is in a cell. No borrow may be held across a call
/// into Lua.
pub(super) struct Host {
    pub(super) run: Surroundings,
    pub(super) is_parallel_cycle: bool,
    pub(super) memory: Rc<Memory>,
    pub(super) code: LoadedCode,
    /// For each slot up to the last that has started.
    pub(super) instances: RefCell<Vec<InstanceData>>,

    pub(super) instance: Cell<InstanceId>,
    /// `None` while an expression is evaluated. Time Advance shows in the switches instead.
    pub(super) entered_tab: Cell<Option<Tab>>,
    pub(super) formalism: Cell<Formalism>,
    pub(super) clock: Cell<Clock>,
    pub(super) switches: Switches,

    pub(super) post: Post,
    pub(super) ownership: Ownership,
    pub(super) streams: RefCell<Streams>,
    pub(super) processes: Processes,
    pub(super) warnings: RefCell<Warnings>,
    pub(super) failure: Failure,
    pub(super) features: Features,
}

#[derive(Clone, Default)]
pub(super) struct InstanceData {
    pub(super) blueprint: u32,
    /// Its table `V`; a model with no code needs none.
    pub(super) variables: Option<Reference>,
    /// For each slot, whether it is constant. Instances that agree share this.
    pub(super) constants: Rc<[bool]>,
    pub(super) process: Option<Rc<Process>>,
}

impl Host {
    #[inline]
    pub(super) fn tab(&self) -> Option<Tab> {
        match self.entered_tab.get() {
            tab if tab == Some(Tab::Output) || !self.switches.is_on(Switch::Reading) => tab,
            _ => Some(Tab::TimeAdvance),
        }
    }

    /// Refuses a call of `function` from the running tab, unless it is allowed there.
    #[inline(always)]
    pub(super) fn permit(&self, function: &ModelFunction) -> Fallible<()> {
        let (tab, formalism) = (self.tab(), self.formalism.get());
        if function.allows(tab, formalism) { Ok(()) } else { Err(function.wrong_tab(tab, self.model())) }
    }

    /// Posts the value at `position`. From Output or a process, or in the Parallel cycle, it is a copy that travels.
    #[inline]
    pub(super) fn send(&self, stack: Stack<'_>, port: u32, position: i32) -> Fallible<()> {
        let detached = self.is_parallel_cycle || matches!(self.entered_tab.get(), Some(Tab::Output | Tab::Process));
        self.post.send(self, stack, port, position, detached)
    }

    /// Whether the running instance is a process, inside which the rules on ownership do not apply.
    pub(super) fn is_in_process(&self) -> bool {
        self.model().is_process()
    }

    pub(super) fn model(&self) -> &Model {
        self.run.population.model(self.instance.get())
    }

    #[inline]
    pub(super) fn loaded_model(&self, id: InstanceId) -> &LoadedModel {
        self.loaded_blueprint(self.run.population.instance(id).blueprint)
    }

    #[inline(always)]
    pub(super) fn loaded_blueprint(&self, blueprint: u32) -> &LoadedModel {
        &self.code.models.get().map_or(&[][..], Vec::as_slice)[blueprint as usize]
    }

    #[inline]
    pub(super) fn check_stop(&self) -> Fallible<()> {
        self.run.signal.reason().map_or(Ok(()), |reason| Err(stopped(reason)))
    }
}
