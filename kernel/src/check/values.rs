//! Values that their parameters do not accept, and probes that lead nowhere.

use crate::analysis::{ModelCode, check_probed, settings, with_value};
use crate::files::Folder;
use crate::problem::{Place, Problem};
use crate::project::{Accepts, Model, Parameter, Project, Simulation};

/// A default or a simulation's value, of which `owner` is the model or the simulation.
pub(super) fn written(parameter: &Parameter, source: &str, owner: Place, folder: &Folder) -> Option<Problem> {
    let declared = Some(parameter).filter(|parameter| parameter.accepts != Accepts::Anything)?;
    let problem = with_value(source, |value| declared.judge_written(value, folder).err())?;
    Some(*problem.at(owner.in_parameter(&parameter.name)))
}

/// Those that a coupled model gives to its components.
pub(super) fn set_in_code(project: &Project, model: &Model, code: &ModelCode, folder: &Folder) -> Vec<Problem> {
    let means_what_it_says = ["duration", "distribution"].iter().all(|name| !code.facts.assigned.contains(*name));
    let faults = settings(model, code).into_iter().filter(|_| means_what_it_says).filter_map(|setting| {
        let component = model.components().iter().find(|each| Some(each.name.as_str()) == setting.component)?;
        let mut parameters = project.model(&component.model)?.parameters.iter();
        let parameter = parameters.find(|each| Some(each.name.as_str()) == setting.parameter)?;
        let problem = parameter.judge_written(setting.value, folder).err()?.at(setting.place(model));
        Some(Problem { is_warning: !setting.is_certain, ..*problem })
    });
    faults.collect()
}

/// `codes` are those of the project's models.
pub(super) fn lost_probes(
    project: &Project,
    simulation: &Simulation,
    top: usize,
    codes: &[&ModelCode],
) -> Vec<Problem> {
    let lost = simulation.probes.iter().filter_map(|probe| {
        let (mut position, mut is_group) = (top, false);
        for name in &probe.component {
            let model = &project.models[position];
            match model.find_component(name).map(|(position, _)| &model.components()[position]) {
                Ok(component) => (position, is_group) = (project.model_index(&component.model)?, component.is_group),
                Err(problem) => return Some(probe.warning(&simulation.name, problem)),
            }
        }
        let problem = check_probed(&project.models[position], is_group, codes[position], probe).err()?;
        Some(probe.warning(&simulation.name, problem))
    });
    lost.collect()
}
