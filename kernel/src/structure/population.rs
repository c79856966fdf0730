//! The instances of a run that is under way, which the engine and the models share.

use std::cell::{Ref, RefCell};
use std::sync::Arc;

use super::{Blueprint, Instance, InstanceId, Structure};
use crate::problem::Place;
use crate::project::Model;

pub(crate) struct Population {
    pub(crate) blueprints: Arc<[Blueprint]>,
    /// How many instances the fixed tree has. Members come after them.
    pub(crate) fixed: usize,
    pub(crate) has_groups: bool,
    structure: RefCell<Arc<Structure>>,
    /// The members that have called `leave`, and go when their event is over.
    pub(crate) leavers: RefCell<Vec<InstanceId>>,
}

impl Population {
    pub(crate) fn new(structure: Structure) -> Self {
        Self {
            blueprints: Arc::clone(&structure.blueprints),
            fixed: structure.instances.len(),
            has_groups: structure.has_groups(),
            structure: RefCell::new(Arc::new(structure)),
            leavers: RefCell::default(),
        }
    }

    /// As it is now. This may not be held while a model runs; a clone may.
    #[inline(always)]
    pub(crate) fn structure(&self) -> Ref<'_, Arc<Structure>> {
        self.structure.borrow()
    }

    pub(crate) fn change<T>(&self, work: impl FnOnce(&mut Structure) -> T) -> T {
        work(Arc::make_mut(&mut self.structure.borrow_mut()))
    }

    #[inline(always)]
    pub(crate) fn instance(&self, id: InstanceId) -> Instance {
        self.structure().instances[id as usize]
    }

    #[inline]
    pub(crate) fn model(&self, id: InstanceId) -> &Arc<Model> {
        &self.blueprints[self.instance(id).blueprint as usize].model
    }

    #[inline]
    pub(crate) fn is_fixed(&self, id: InstanceId) -> bool {
        (id as usize) < self.fixed
    }

    /// What it is a copy of in the fixed tree, or else itself.
    #[inline]
    pub(crate) fn node(&self, id: InstanceId) -> InstanceId {
        if self.is_fixed(id) { id } else { self.instance(id).node }
    }

    pub(crate) fn is_atomic(&self, id: InstanceId) -> bool {
        !self.model(id).is_coupled()
    }

    pub(crate) fn is_group(&self, id: InstanceId) -> bool {
        self.has_groups && self.structure().is_group(id)
    }

    pub(crate) fn child(&self, id: InstanceId, position: usize) -> InstanceId {
        self.structure().child(id, position)
    }

    pub(crate) fn name(&self, id: InstanceId) -> String {
        self.structure().name(id).into_owned()
    }

    pub(crate) fn path(&self, id: InstanceId) -> Vec<String> {
        self.structure().path(id)
    }

    pub(crate) fn full_name(&self, id: InstanceId) -> String {
        self.structure().full_name(id)
    }

    pub(crate) fn place(&self, id: InstanceId) -> Place {
        self.structure().place(id)
    }
}
