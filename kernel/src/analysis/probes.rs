//! What a probe's path leads to.

use super::ModelCode;
use crate::files::Folder;
use crate::problem::{Code, Fallible, Problem, nearest};
use crate::project::{Model, NameList, Probe, Probed, Project, Simulation};
use crate::syntax::{Node, parse_expression};

impl Project {
    /// The probe that a path such as `Clinic / Triage / out` means: an output port, else an input port, else a variable.
    ///
    /// # Errors
    /// `unknown-name`.
    pub fn find_probe(&self, simulation: &Simulation, path: &str, folder: &Folder) -> Result<Probe, Box<Problem>> {
        let unknown = |message: String, hint: String| Problem::new(Code::UnknownName, message, hint);
        let no_model = |name: &str| unknown(format!("No model is named \"{name}\"."), "Run quadevs check.".to_owned());
        let top = self.model(&simulation.model).ok_or_else(|| no_model(&simulation.model))?;
        let (steps, name) = self.follow(top, path.trim());
        let components: Vec<_> = steps.iter().map(|(owner, position, _)| &owner.components()[*position]).collect();
        let model =
            components.last().map_or(Ok(top), |last| self.model(&last.model).ok_or_else(|| no_model(&last.model)))?;

        let code = ModelCode::new(model, folder);
        let probe =
            |kind: Probed| Probe::new(steps.iter().map(|(.., written)| (*written).to_owned()).collect(), kind, name);
        let kinds =
            if steps.is_empty() { &[Probed::Variable][..] } else { &[Probed::Output, Probed::Input, Probed::Variable] };
        kinds
            .iter()
            .copied()
            .map(probe)
            .find(|probe| {
                check_probed(model, components.last().is_some_and(|last| last.is_group), &code, probe).is_ok()
            })
            .ok_or_else(|| {
                let ports = model.outputs.iter().chain(&model.inputs).filter(|_| !steps.is_empty());
                let known =
                    ports.chain(&code.facts.assigned).map(String::as_str).chain(model.names(NameList::Components));
                let hint = match nearest(name.split('/').next().unwrap_or(name).trim(), known) {
                    Some(near) => format!(
                        "Did you mean \"{near}\"? A path starts below the simulation's model, as in \"Triage / out\"."
                    ),
                    None => "A path starts below the simulation's model, as in \"Triage / out\".".to_owned(),
                };
                unknown(format!("\"{name}\" names no inner port or variable of \"{}\".", model.name), hint)
            })
    }
}

/// Refuses a probe whose port or variables its instance's model does not have.
pub(crate) fn check_probed(model: &Model, is_group: bool, code: &ModelCode, probe: &Probe) -> Fallible<()> {
    if let Some(list) = probe.kind.list() {
        return model.find_port(list, &probe.name, is_group).map(drop);
    }
    let mut stranger = None;
    parse_expression(&probe.name, &Default::default())?.walk(|visit| {
        if let Node::Read(read) = visit.node {
            stranger = stranger
                .take()
                .or(read.as_global().filter(|name| code.facts.is_never_assigned(name)).map(str::to_owned));
        }
    });
    stranger.map_or(Ok(()), |name| {
        Err(Problem::without_hint(Code::UnknownName, format!("The component has no variable `{name}`.")))
    })
}
