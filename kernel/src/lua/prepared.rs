//! Models as bytecode, kept from run to run for as long as the model lives.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::compile::{self, Compiled, Context, Variables};
use super::host::Surroundings;
use crate::analysis::{self, Facts, ModelCode, ParameterUse};
use crate::problem::{Fallible, Problem};
use crate::project::Model;
use crate::syntax::Chunk;
use crate::time::Unit;

#[derive(Default)]
pub(super) struct Prepared {
    pub(super) facts: Facts,
    pub(super) variables: Variables,
    /// `None` if the model has nothing to run.
    pub(super) compiled: Option<Compiled>,
    pub(super) scripts: BTreeMap<String, Fallible<Chunk>>,
    script_texts: Vec<(String, Fallible<String>)>,
    /// The traps that can be seen in its code.
    pub(super) warnings: Vec<Problem>,
    pub(super) has_fixed_wait: bool,
    /// For each parameter, if the model has code.
    pub(super) parameter_uses: Vec<ParameterUse>,
}

/// By the model's address, its number in the run, the resolution, and what the debugger asks of it.
/// While the weak pointer stands, no other model gets that address, and editing the model moves it away.
type Known = BTreeMap<(usize, usize, Unit, [bool; 2]), (Weak<Model>, Arc<Prepared>)>;

fn known() -> MutexGuard<'static, Known> {
    static KNOWN: Mutex<Known> = Mutex::new(BTreeMap::new());
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Prepared {
    pub(super) fn of(model: &Arc<Model>, number: usize, run: &Surroundings) -> Fallible<Arc<Self>> {
        if !model.kind().has_state_in_lua() && model.tabs().iter().all(|tab| model.code(*tab).is_empty()) {
            return Ok(Arc::default());
        }
        let key = (Arc::as_ptr(model).addr(), number, run.resolution, [run.shows_locals, run.is_interpreted]);
        let earlier = known().get(&key).map(|(_, prepared)| Arc::clone(prepared));
        let is_current =
            |earlier: &Arc<Self>| earlier.script_texts.iter().all(|(file, text)| run.folder.read_text(file) == *text);
        if let Some(prepared) = earlier.filter(is_current) {
            return Ok(prepared);
        }
        let prepared = Arc::new(Self::new(model, number, run)?);
        let mut known = known();
        if known.len().is_power_of_two() {
            known.retain(|_, (model, _)| model.strong_count() > 0);
        }
        known.insert(key, (Arc::downgrade(model), Arc::clone(&prepared)));
        Ok(prepared)
    }

    fn new(model: &Model, number: usize, run: &Surroundings) -> Fallible<Self> {
        let (mut code, resolution) = (ModelCode::new(model, &run.folder), run.resolution);
        (code.facts.is_debugged, code.facts.keeps_every_local) = (run.shows_locals, run.is_interpreted);
        let mut variables = Variables::new(&code.facts);
        let context = Context { model, number, facts: &code.facts, variables: &mut variables, resolution };
        let compiled = Some(compile::model(context, &code)?);
        let mut warnings = analysis::misspelt_names(model, &code);
        warnings.extend(analysis::rounded_literals(model, &code, resolution));
        warnings.extend(analysis::settings_drawn_once(model, &code));
        let (has_fixed_wait, parameter_uses) =
            (analysis::has_fixed_wait(&code), analysis::parameter_uses(model, &code));
        let ModelCode { facts, scripts, script_texts, .. } = code;
        Ok(Self { facts, variables, compiled, scripts, script_texts, warnings, has_fixed_wait, parameter_uses })
    }
}
