//! What the functions of a model can see of the run.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::compile::Listing;
use super::loading::LoadedModel;
use super::locals::Scope;
use super::members::GroupData;
use super::native_code::NativeCode;
use super::originals::Originals;
use super::ownership::{Ledger, Post};
use super::process::{Process, Processes};
use super::sampling::Distribution;
use super::streams::Streams;
use super::switches::{Switch, Switches};
use super::vm::{Held, Memory, Reference, Signal, Site, Slot, Stack};
use crate::analysis::functions::ModelFunction;
use crate::calendar::Calendar;
use crate::engine::{Clock, Delivery};
use crate::file_name::plain_name;
use crate::files::Folder;
use crate::measure::{Listener, MeasureId, Measures};
use crate::problem::{Fallible, Place, Problem, Warnings};
use crate::project::{Formalism, Model};
use crate::shapes::{ShapeChange, ShapeListener};
use crate::stop::stopped;
use crate::structure::{InstanceId, Number, Population};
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

/// Lua calls back while the host is in use, so all that changes is in a cell. No borrow may be held across a call into Lua.
pub(super) struct Host {
    pub(super) run: Surroundings,
    pub(super) memory: Rc<Memory>,
    pub(super) switches: Switches,
    pub(super) originals: Originals,
    /// For each blueprint.
    pub(super) models: OnceCell<Vec<LoadedModel>>,
    /// For each chunk that was loaded.
    pub(super) listings: RefCell<Vec<Arc<Listing>>>,
    pub(super) native_code: NativeCode,
    /// For each slot up to the last that has started.
    pub(super) instances: RefCell<Vec<InstanceData>>,

    pub(super) instance: Cell<InstanceId>,
    /// `None` while an expression is evaluated. Time Advance shows in the switches instead.
    pub(super) entered_tab: Cell<Option<Tab>>,
    pub(super) formalism: Cell<Formalism>,
    pub(super) clock: Cell<Clock>,
    /// What a Classic instance is receiving: the name of the port, and the value.
    pub(super) input: Cell<[Slot; 2]>,
    /// The member that it came out of, or 0.
    pub(super) sender: Cell<Number>,
    /// What a Parallel instance is receiving, unless its code only counts that, and the list that `inputs` made of it.
    pub(super) bag: RefCell<Vec<Delivery>>,
    pub(super) bag_table: Cell<Option<Reference>>,
    pub(super) bag_length: Cell<usize>,
    /// The keys of an entry in that list: "port", "value" and "sender".
    pub(super) entry_keys: [Slot; 3],
    pub(super) is_parallel_cycle: bool,

    pub(super) post: Post,
    pub(super) ledger: RefCell<Ledger>,
    pub(super) streams: RefCell<Streams>,
    /// By instance and position, until that instance has read them.
    pub(super) parameters: RefCell<FxHashMap<(InstanceId, usize), Held>>,
    /// Those that were given a value, and have not been read.
    pub(super) unread_parameters: RefCell<FxHashSet<(InstanceId, usize)>>,
    /// The line that gave each value of a coupled instance, which may pass it on. The simulation's have none.
    pub(super) parameter_sites: RefCell<FxHashMap<(InstanceId, usize), Option<Site>>>,
    pub(super) groups: RefCell<FxHashMap<InstanceId, GroupData>>,
    pub(super) processes: Processes,
    pub(super) measures: Rc<RefCell<Measures>>,
    /// By instance, and by the address of the name. Luau has one copy of each text, and these are kept alive.
    pub(super) measure_names: RefCell<FxHashMap<(InstanceId, usize), MeasureId>>,
    /// Constant tables that have been read as distributions, by their address.
    pub(super) distributions: RefCell<FxHashMap<usize, (Reference, Rc<Distribution>)>>,
    pub(super) model_warnings: RefCell<ModelWarnings>,
    pub(super) beats: RefCell<Beats>,
    pub(super) shapes: RefCell<Shapes>,
    pub(super) warnings: RefCell<Warnings>,
    pub(super) has_met_unordered_key: Cell<bool>,
    /// The run's folder, in which a file that many instances read is taken apart once.
    pub(super) data: Folder,
    pub(super) files_read: RefCell<BTreeSet<String>>,
    pub(super) statistics: RefCell<FxHashMap<(InstanceId, usize), Held>>,
    pub(super) initial_elapsed: RefCell<FxHashMap<InstanceId, InitialElapsed>>,
    /// For each slot, whether the initialization that is running has assigned it.
    pub(super) new_constants: RefCell<Vec<bool>>,
    /// The error that is on its way out of Lua.
    pub(super) failure: RefCell<Option<Box<Problem>>>,
    /// For the debugger: where the latest error was raised, and what was in scope there.
    pub(super) locals_at_error: RefCell<Option<(Place, Scope)>>,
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

#[derive(Clone, Copy)]
pub(super) struct InitialElapsed {
    pub(super) elapsed: Ticks,
    pub(super) is_from_parent: bool,
    pub(super) site: Option<Site>,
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
        &self.models.get().map_or(&[][..], Vec::as_slice)[blueprint as usize]
    }

    pub(super) fn tell_of_hidden(&self, shapes: impl IntoIterator<Item = usize>, now: Ticks) {
        let [time, over] = [now, Ticks::ZERO].map(|ticks| ticks.at(self.run.resolution));
        if let Some(listener) = &self.run.on_shape {
            shapes.into_iter().for_each(|shape| listener(ShapeChange { time, shape, owner: None, over, fields: None }));
        }
    }

    pub(super) fn note_file(&self, name: &str) {
        self.files_read.borrow_mut().insert(plain_name(name));
    }

    #[inline]
    pub(super) fn check_stop(&self) -> Fallible<()> {
        self.run.signal.reason().map_or(Ok(()), |reason| Err(stopped(reason)))
    }
}

/// What the models have given to `warn`. It is told at the end, once the counts are known.
#[derive(Default)]
pub(super) struct ModelWarnings {
    /// The first at each line, and how many there were.
    pub(super) counted: Vec<(Problem, u64)>,
    /// Positions in that list. One line of a tab may be several of generated code.
    pub(super) by_site: FxHashMap<Option<Site>, usize>,
}

/// What `every` remembers.
#[derive(Default)]
pub(super) struct Beats {
    /// What `every` gave in each instance's latest Time Advance, which need not have returned any of it.
    pub(super) offered: FxHashMap<InstanceId, SmallVec<[Ticks; 2]>>,
    /// For the running Time Advance: what is left of the wait, if a message has cut into one that `every` gave.
    pub(super) left: Option<Ticks>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum ShapeId {
    Number(u64),
    Text(Box<[u8]>),
}

/// The number of each shape that is in the picture. It stays empty unless someone watches.
#[derive(Default)]
pub(super) struct Shapes {
    pub(super) shown: FxHashMap<InstanceId, FxHashMap<ShapeId, usize>>,
    count: usize,
}

impl Shapes {
    /// And whether the shape is new.
    pub(super) fn number(&mut self, owner: InstanceId, id: ShapeId) -> (usize, bool) {
        let number = *self.shown.entry(owner).or_default().entry(id).or_insert(self.count);
        let is_new = number == self.count;
        self.count += usize::from(is_new);
        (number, is_new)
    }
}
