//! Puts compiled models, scripts and expressions into the Luau state.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::compile::{self, Compiled, Context, Listing, Variables};
use super::host::Host;
use super::native_code::NativeCode;
use super::prepared::Prepared;
use super::vm::{Bytes, Held, Item, Reference, Stack};
use crate::analysis::functions::is_original;
use crate::analysis::{Facts, parse_script};
use crate::problem::{Fallible, Place};
use crate::project::{Formalism, Model};
use crate::syntax::Chunk;
use crate::tab::Tab;

/// All that a run has put into its Luau state.
#[derive(Default)]
pub(super) struct LoadedCode {
    /// For each blueprint.
    pub(super) models: OnceCell<Vec<LoadedModel>>,
    /// For each chunk.
    pub(super) listings: RefCell<Vec<Arc<Listing>>>,
    pub(super) native_code: NativeCode,
}

pub(super) struct LoadedModel {
    model: Arc<Model>,
    number: usize,
    pub(super) prepared: Arc<Prepared>,
    pub(super) formalism: Formalism,
    pub(super) is_process: bool,
    pub(super) lists_inputs: bool,
    /// Its Time Advance always gives the same wait, and no warning has said so yet.
    pub(super) may_restart_wait: Cell<bool>,
    pub(super) variables: RefCell<Variables>,
    /// By [`Tab`]: the function that runs it, unless it has nothing to do.
    entries: [Option<Reference>; Tab::COUNT],
    /// Slots that start as the built-in of their name, since the model may also assign that name.
    pub(super) shadowed: Vec<(i32, Reference)>,
    pub(super) input_names: Vec<Reference>,
    pub(super) component_positions: FxHashMap<Vec<u8>, usize>,
    /// See [`compile::constants_global`].
    pub(super) ever_constant: Bytes,
    /// The constants of its latest instance, for the next to share.
    pub(super) usual_constants: RefCell<Rc<[bool]>>,
    scripts: RefCell<FxHashMap<String, Reference>>,
    defaults: RefCell<FxHashMap<usize, Expression>>,
}

impl LoadedModel {
    pub(super) fn new(host: &Host, stack: Stack<'_>, number: usize, model: &Arc<Model>) -> Fallible<Self> {
        let prepared = Prepared::of(model, number, &host.run)?;
        prepared.warnings.iter().for_each(|warning| _ = host.warnings.borrow_mut().add(warning.clone()));
        let variables = prepared.variables.clone();
        let ever_constant = stack.new_global_buffer(&compile::constants_global(number), variables.names().len() + 1);
        let (mut entries, has_code) = ([None; Tab::COUNT], prepared.compiled.is_some());
        if let Some(compiled) = &prepared.compiled {
            load(host, stack, compiled);
            adopt(host, stack, &prepared.facts);
            stack.call(0, None);
            for (position, tab) in (1..).zip(compile::entry_tabs(model)) {
                entries[tab as usize] =
                    matches!(stack.get(position), Item::Function).then(|| stack.reference(position));
            }
        }
        let keep_top = || {
            let reference = stack.reference(-1);
            stack.pop(1);
            reference
        };
        let shadowed = (1..).zip(variables.names()).filter(|(_, name)| is_original(name)).map(|(slot, name)| {
            stack.push_field(stack.globals(), compile::built_in_global(name));
            (slot, keep_top())
        });
        let input_names = model.inputs.iter().map(|name| {
            stack.push_text(name);
            keep_top()
        });
        let components = model.components().iter().enumerate().filter(|_| has_code);
        let loaded = Self {
            model: Arc::clone(model),
            number,
            entries,
            shadowed: shadowed.collect(),
            formalism: model.formalism(),
            is_process: model.is_process(),
            lists_inputs: prepared.facts.lists_inputs(),
            may_restart_wait: Cell::new(prepared.has_fixed_wait),
            input_names: input_names.collect(),
            component_positions: components
                .map(|(position, component)| (component.name.clone().into_bytes(), position))
                .collect(),
            ever_constant,
            usual_constants: RefCell::default(),
            variables: RefCell::new(variables),
            prepared,
            scripts: RefCell::default(),
            defaults: RefCell::default(),
        };
        stack.set_top(0);
        Ok(loaded)
    }

    #[inline]
    pub(super) fn entry(&self, tab: Tab) -> Option<Reference> {
        self.entries[tab as usize]
    }

    pub(super) fn has_code(&self) -> bool {
        self.entries.iter().any(Option::is_some)
    }

    /// A script as a function of `V`. It is read once for a run.
    pub(super) fn script(&self, host: &Host, stack: Stack<'_>, file: &str) -> Fallible<Reference> {
        if let Some(function) = self.scripts.borrow().get(file) {
            return Ok(*function);
        }
        host.features.files.note(file);
        let compile = |chunk: &Fallible<Chunk>| {
            let variables = &mut *self.variables.borrow_mut();
            let context = Context {
                model: &self.model,
                number: self.number,
                facts: &self.prepared.facts,
                variables,
                resolution: host.run.resolution,
            };
            compile::script(context, file, chunk.as_ref().map_err(Box::clone)?)
        };
        let read = || compile(&parse_script(&self.model, file, &host.run.folder.read_text(file)?));
        load(host, stack, &self.prepared.scripts.get(file).map_or_else(read, compile)?);
        adopt(host, stack, &self.prepared.facts);
        host.run.signal.ask_for_safepoints();
        let function = returned_function(stack);
        self.scripts.borrow_mut().insert(file.to_owned(), function);
        Ok(function)
    }

    pub(super) fn default_of(&self, host: &Host, stack: Stack<'_>, position: usize) -> Fallible<Expression> {
        if let Some(expression) = self.defaults.borrow().get(&position) {
            return Ok(*expression);
        }
        let parameter = &self.model.parameters[position];
        let expression = Expression::new(
            host,
            stack,
            &parameter.default,
            &Place::of_model(&self.model.name).in_parameter(&parameter.name),
        )?;
        self.defaults.borrow_mut().insert(position, expression);
        Ok(expression)
    }
}

/// A parameter's value or an input message, ready to be evaluated any number of times.
#[derive(Clone, Copy)]
pub(super) enum Expression {
    Literal(Held),
    Function(Reference),
}

impl Expression {
    pub(super) fn new(host: &Host, stack: Stack<'_>, source: &str, place: &Place) -> Fallible<Self> {
        // Measured inputs come by the hundred thousand, and need no compiler.
        Ok(match plain_number(source) {
            Some(number) => Self::Literal(Held::Number(number)),
            None => {
                load(host, stack, &compile::expression(source, place, host.run.resolution)?);
                Self::Function(returned_function(stack))
            }
        })
    }

    pub(super) fn push_value(self, host: &Host, stack: Stack<'_>) {
        match self {
            Self::Literal(value) => stack.push(value),
            Self::Function(function) => {
                let _outside = OutsideTab(host, host.entered_tab.replace(None));
                stack.push_reference(function);
                stack.call(0, Some(1));
            }
        }
    }
}

/// Goes back into the tab when it is dropped, also by an error that `pcall` then catches.
struct OutsideTab<'a>(&'a Host, Option<Tab>);

impl Drop for OutsideTab<'_> {
    fn drop(&mut self) {
        self.0.entered_tab.set(self.1);
    }
}

/// Takes on the chunk on top for machine code, unless the debugger wants its locals, which only the interpreter shows.
fn adopt(host: &Host, stack: Stack<'_>, facts: &Facts) {
    if !(host.run.is_interpreted || facts.is_process && host.run.shows_locals) {
        host.code.native_code.adopt(stack, facts.has_long_single_run);
    }
}

pub(crate) fn plain_number(source: &str) -> Option<f64> {
    source.parse().ok().filter(|_| source.bytes().all(|byte| byte.is_ascii_digit() || b".-".contains(&byte)))
}

/// Pushes the chunk's function.
pub(super) fn load(host: &Host, stack: Stack<'_>, Compiled { bytecode, listing }: &Compiled) {
    for ticks in &listing.durations {
        stack.push(Held::Duration(*ticks));
        stack.set_field(stack.globals(), &compile::duration_global(*ticks));
    }
    let number = host.code.listings.borrow().len();
    host.code.listings.borrow_mut().push(Arc::clone(listing));
    stack.load(number, bytecode);
}

/// Pops a chunk, and keeps the one function that it returns.
pub(super) fn returned_function(stack: Stack<'_>) -> Reference {
    stack.call(0, Some(1));
    let function = stack.reference(-1);
    stack.pop(1);
    function
}
