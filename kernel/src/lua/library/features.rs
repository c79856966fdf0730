//! What the functions remember during a run.
//!
//! Each feature declares its state beside its functions, and keeps the fields to itself. A new one takes a line here,
//! and another in [`Features::forget`] if it keeps something for each instance.

use super::beat::Beats;
use super::clock::InitialElapsed;
use super::distributions::KnownDistributions;
use super::files::Files;
use super::groups::NamedMembers;
use super::measures::NamedMeasures;
use super::messages::Inbox;
use super::originals::Originals;
use super::parameters::Parameters;
use super::shapes::Shapes;
use super::statistics::Statistics;
use super::tables::Loops;
use super::warn::ModelWarnings;
use crate::lua::host::{Host, Surroundings};
use crate::lua::vm::Stack;
use crate::problem::Fallible;
use crate::structure::InstanceId;
use crate::time::Ticks;

pub(in crate::lua) struct Features {
    pub(in crate::lua) files: Files,
    pub(in crate::lua) inbox: Inbox,
    pub(in crate::lua) initial_elapsed: InitialElapsed,
    pub(in crate::lua) measures: NamedMeasures,
    pub(in crate::lua) model_warnings: ModelWarnings,
    pub(in crate::lua) named_members: NamedMembers,
    pub(in crate::lua) parameters: Parameters,
    pub(in crate::lua) statistics: Statistics,
    pub(super) beats: Beats,
    pub(super) distributions: KnownDistributions,
    pub(super) loops: Loops,
    pub(super) originals: Originals,
    pub(super) shapes: Shapes,
}

impl Features {
    /// Also puts the functions among Lua's globals.
    pub(in crate::lua) fn install(stack: Stack<'_>, run: &Surroundings) -> Self {
        Self {
            files: Files::new(&run.folder),
            inbox: Inbox::new(stack),
            initial_elapsed: InitialElapsed::default(),
            measures: NamedMeasures::new(run),
            model_warnings: ModelWarnings::default(),
            named_members: NamedMembers::default(),
            parameters: Parameters::default(),
            statistics: Statistics::default(),
            beats: Beats::default(),
            distributions: KnownDistributions::default(),
            loops: Loops::default(),
            originals: super::install(stack),
            shapes: Shapes::default(),
        }
    }

    /// An instance has left, and its number may go to another.
    pub(in crate::lua) fn forget(&self, host: &Host, stack: Stack<'_>, id: InstanceId, now: Ticks) -> Fallible<()> {
        self.parameters.release(host, stack, id);
        self.statistics.forget(host, stack, id);
        self.beats.forget(id);
        self.shapes.forget(host, id, now);
        self.measures.forget(id, now)
    }

    /// A group has gone with the member that held it.
    pub(in crate::lua) fn forget_group(&self, host: &Host, stack: Stack<'_>, group: InstanceId) {
        self.parameters.forget_group(host, stack, group);
        self.statistics.forget_group(host, stack, group);
        self.named_members.forget(group);
    }
}
