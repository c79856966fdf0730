//! Problems that can be found without running. Only what is sure to fail is an error.

mod captures;
mod code;
mod durations;
mod file_patterns;
mod flow;
mod omissions;
mod preview;
mod traps;
mod values;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use preview::{Contents, DataPreview};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{
    ModelCode, faults_of_declarations, may_name_a_file, misspelt_names, ports_taken_for_values, settings_drawn_once,
    unused_tabs, values_drawn_once,
};
use crate::experiment::Plan;
use crate::file_name::plain_name;
use crate::files::Folder;
use crate::lua::{compile_faults, parse_closed_expression, plain_number};
use crate::problem::{Code, Place, Problem};
use crate::project::{Model, Project, Simulation};
use crate::run::plan;
use crate::structure::Catalog;
use crate::time::Unit;

/// Checks projects. It remembers parsed code, so checking again after an edit is quick.
///
/// ```
/// use quadevs_kernel::{Checker, Code, Folder, Model, Project, Tab};
///
/// let mut clock = Model::atomic("Clock");
/// clock.set_code(Tab::TimeAdvance, "return 5");
/// let mut project = Project::default();
/// project.models.push(clock.into());
///
/// let findings = Checker::default().check(&project, &Folder::default());
/// assert_eq!(findings.problems[0].code, Code::BadTimeAdvance);
/// assert_eq!(findings.problems[0].place.line, Some(1));
/// ```
#[derive(Default)]
pub struct Checker {
    /// By the model's address, which holding the model keeps in use.
    parsed: FxHashMap<usize, Parsed>,
}

struct Parsed {
    _model: Arc<Model>,
    code: ModelCode,
    /// Those that depend on nothing but the code, and take long to find.
    problems: Vec<Problem>,
}

impl Parsed {
    fn new(model: &Arc<Model>, folder: &Folder) -> Self {
        let code = ModelCode::new(model, folder);
        let problems = [
            compile_faults(model, &code),
            misspelt_names(model, &code),
            ports_taken_for_values(model, &code),
            settings_drawn_once(model, &code),
        ]
        .concat();
        Self { _model: Arc::clone(model), code, problems }
    }
}

/// What a check found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// Errors and warnings: each model's in order, then each simulation's.
    pub problems: Vec<Problem>,
    /// For each model, the variables in its code.
    pub variables: Vec<Variables>,
    /// For each simulation, the resolution that it would run at, if that is known.
    pub resolutions: Vec<Option<Unit>>,
    /// The folder's `.lua` files, and the scripts that code names, whether or not they exist.
    pub scripts: BTreeSet<String>,
    /// The folder's tables, weather files and pictures, and the other data that code reads.
    pub data_files: BTreeSet<String>,
    /// The scripts and data that code reads by name, and the files that another text or a command names.
    pub named_files: BTreeSet<String>,
    /// Whether code reads a file whose name it computes, which could be any in the folder.
    pub computes_file_names: bool,
    /// The folder's files whose names fit what such code builds, such as `week1.csv` for `"week" .. n .. ".csv"`.
    pub likely_files: BTreeSet<String>,
}

impl Findings {
    /// The files that a run is known or likely to read.
    pub fn files_read(&self) -> impl Iterator<Item = &String> {
        self.named_files.union(&self.likely_files)
    }
}

/// The variables that a model's code assigns, sorted.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Variables {
    /// Those that initialization assigns.
    pub constants: Vec<String>,
    /// The others.
    pub state: Vec<String>,
}

impl Checker {
    /// Checks every model and simulation, drafts included. It runs no code.
    pub fn check(&mut self, project: &Project, folder: &Folder) -> Findings {
        let catalog = Catalog::new(project);
        let resolutions = catalog.resolutions();
        let mut possible_files = BTreeSet::new();
        let mut earlier = std::mem::take(&mut self.parsed);
        let (scripts, others): (BTreeSet<String>, _) =
            folder.files_at_the_top().partition(|name| name.ends_with(".lua"));
        let data_files = others.into_iter().filter(|name| DataPreview::suits(name)).collect();
        let mut findings = Findings { scripts, data_files, ..Findings::default() };
        for (position, model) in project.models.iter().enumerate() {
            let address = Arc::as_ptr(model).addr();
            // A script may have changed on disk.
            let is_current =
                |known: &Parsed| known.code.script_texts.iter().all(|(file, text)| folder.read_text(file) == *text);
            let known = earlier.remove(&address).filter(is_current);
            let Parsed { code, problems: of_code, .. } =
                self.parsed.entry(address).or_insert_with(|| known.unwrap_or_else(|| Parsed::new(model, folder)));
            let problems = &mut findings.problems;
            problems.extend(catalog.problems(position));
            problems.extend(resolutions[position].1.as_deref().cloned());
            for parameter in model.parameters.iter().filter(|parameter| !parameter.default.trim().is_empty()) {
                check_value(&parameter.default, &Place::of_model(&model.name).in_parameter(&parameter.name), problems);
                problems.extend(values::written(parameter, &parameter.default, Place::of_model(&model.name), folder));
            }
            problems.extend(faults_of_declarations(model));
            problems.extend(values::set_in_code(project, model, code, folder));
            problems.extend(unused_tabs(model));
            problems.extend(crate::analysis::groups_without_size(model, code));
            code::check(project, model, code, folder, problems);
            problems.extend(of_code.iter().cloned());
            omissions::unlinked_ports(project, &catalog, position, problems);
            problems.extend(flow::doubtful_links(project, &catalog, position));
            omissions::unset_parameters(project, &catalog, position, code, problems);
            findings.variables.push(variables(code));
            findings.scripts.extend(code.scripts.keys().map(|name| plain_name(name)));
            findings.named_files.extend(code.scripts.keys().chain(&code.facts.data_files).map(|name| plain_name(name)));
            findings.computes_file_names |= code.facts.computes_file_names;
            possible_files.extend(code.facts.possible_files.iter().cloned());
        }
        possible_files.extend(texts_in_settings(project).filter(|text| may_name_a_file(text)).map(str::to_owned));
        findings
            .named_files
            .extend(possible_files.iter().filter(|name| folder.find(name).is_ok()).map(|name| plain_name(name)));
        if findings.computes_file_names {
            let mut patterns = file_patterns::FilePatterns::default();
            self.parsed.values().for_each(|parsed| patterns.add(&parsed.code));
            findings.likely_files = patterns.matches_in(folder);
        }
        let programs: Vec<&String> = project.models.iter().filter_map(|model| model.command()).flatten().collect();
        let read = findings.files_read().filter(|name| !findings.scripts.contains(*name) && !programs.contains(name));
        findings.data_files.extend(read.cloned().collect::<Vec<_>>());
        let mut names = FxHashSet::default();
        let codes: Vec<_> = project.models.iter().map(|model| &self.parsed[&Arc::as_ptr(model).addr()].code).collect();
        let mut traps = traps::Traps::new(project, &catalog, codes.clone());
        for simulation in &project.simulations {
            if !names.insert(&simulation.name) {
                let problem = Problem::new(
                    Code::BadStructure,
                    format!("Two simulations are named \"{}\".", simulation.name),
                    "Rename one of them.",
                );
                findings.problems.push(*problem.at(Place::of_simulation(&simulation.name)));
            }
            let settled = plan::top_model(project, &catalog, simulation)
                .and_then(|top| Ok((top, plan::resolution(simulation, resolutions[top].0)?)));
            findings.resolutions.push(settled.as_ref().ok().map(|(_, resolution)| *resolution));
            match settled {
                Ok((top, resolution)) => {
                    check_settings(simulation, &project.models[top], resolution, folder, &mut findings.problems);
                    findings.problems.extend(values::lost_probes(project, simulation, top, &codes));
                    traps.check(simulation, top, resolution, &mut findings.problems);
                }
                Err(problem) => findings.problems.push(*problem),
            }
        }
        findings
    }
}

/// The words of commands, and the parameter values that are one text in quotes.
fn texts_in_settings(project: &Project) -> impl Iterator<Item = &str> {
    let defaults = project.models.iter().flat_map(|model| &model.parameters).map(|parameter| &parameter.default);
    let values = defaults.chain(project.simulations.iter().flat_map(|simulation| simulation.parameters.values()));
    let words = project.models.iter().filter_map(|model| model.command()).flatten().map(String::as_str);
    values.filter_map(|value| value.trim().strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])).chain(words)
}

fn check_value(source: &str, place: &Place, problems: &mut Vec<Problem>) -> bool {
    let problem = plain_number(source).is_none().then(|| parse_closed_expression(source, place).err()).flatten();
    let is_fine = problem.is_none();
    problems.extend(problem.map(|problem| *problem));
    is_fine
}

fn check_settings(
    simulation: &Simulation,
    model: &Model,
    resolution: Unit,
    folder: &Folder,
    problems: &mut Vec<Problem>,
) {
    plan::schedule(simulation, model, resolution, problems);
    problems.extend(values_drawn_once(simulation));
    let mut place = Place::of_simulation(&simulation.name);
    for parameter in &model.parameters {
        let place = place.clone().in_parameter(&parameter.name);
        if let Some(source) = simulation.parameters.get(&parameter.name) {
            check_value(source, &place, problems);
            problems.extend(values::written(parameter, source, place, folder));
        } else if parameter.default.trim().is_empty() {
            let message = format!("The parameter \"{}\" has no value and no default.", parameter.name);
            problems.push(
                *Problem::new(Code::MissingParameter, message, "Give it a value in Parameters & Statistics.")
                    .into_warning()
                    .at(place),
            );
        }
    }
    let unsound = Plan::check(&simulation.experiment, model).err();
    problems.extend(unsound.map(|problem| *problem.into_warning().at(Place { is_experiment: true, ..place.clone() })));
    let mut fine = FxHashSet::default();
    for (position, input) in simulation.inputs.iter().enumerate() {
        place.input = Some(position);
        if !fine.contains(&input.value) && check_value(&input.value, &place, problems) {
            fine.insert(&input.value);
        }
    }
}

fn variables(code: &ModelCode) -> Variables {
    let constants = code.constants();
    let (constants, state) = code.facts.assigned.iter().cloned().partition(|name| constants.contains(name.as_str()));
    Variables { constants, state }
}
