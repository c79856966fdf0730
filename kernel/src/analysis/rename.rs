//! Renames a port, a parameter, a statistic or a component, and everything that names it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::ModelCode;
use super::name_uses::{NameUse, name_uses};
use super::renamed_paths::PathRenaming;
use crate::files::Folder;
use crate::problem::{Code, Place, Problem};
use crate::project::{Attachment, Formalism, LinkEnd, Model, NameList, Project, Simulation, Study, check_name};
use crate::syntax::{Chunk, Expression, Kind, Node};
use crate::value::Value;

struct Renaming<'a> {
    list: NameList,
    /// The model whose list it is.
    owner: &'a str,
    old: &'a str,
    new: &'a str,
}

impl Project {
    /// Renames an entry of a model's list. Links, input messages, parameter values, experiments and the string
    /// literals that name it in code come along; comments and other strings stay.
    ///
    /// Returns a warning for each place that may name it but could not be followed.
    ///
    /// # Errors
    /// `bad-name`, and nothing is changed.
    ///
    /// # Panics
    /// If there is no model or no entry at that position.
    pub fn rename_in_model(
        &mut self,
        model: usize,
        list: NameList,
        position: usize,
        name: &str,
        folder: &Folder,
    ) -> Result<Vec<Problem>, Box<Problem>> {
        let (project_before, before) = (self.clone(), Arc::clone(&self.models[model]));
        let names = before.names(list);
        check_name(list.noun(), name, position, names.iter().copied())?;
        let renaming = Renaming { list, owner: &before.name, old: names[position], new: name };
        let mut warnings = Vec::new();
        let owner = Arc::make_mut(&mut self.models[model]);
        *entry(owner, list, position) = name.to_owned();
        // What has no name, or the second of two equal ones, is named by nothing.
        if renaming.old.is_empty() || renaming.old == name || names[..position].contains(&renaming.old) {
            return Ok(warnings);
        }
        if matches!(list, NameList::Inputs | NameList::Outputs) {
            owner.set_optional(list, renaming.old, false);
            owner.set_optional(list, name, before.is_optional(list, renaming.old));
        }
        renaming.links(owner, true);
        renaming.code(owner, None, folder, &mut warnings);
        for user in self.models_using(model).into_iter().filter(|_| list != NameList::Components) {
            let mut changed = Model::clone(&self.models[user]);
            renaming.links(&mut changed, false);
            renaming.code(&mut changed, Some(self), folder, &mut warnings);
            self.models[user] = Arc::new(changed);
        }
        for simulation in self.simulations_of(model) {
            renaming.simulation(Arc::make_mut(&mut self.simulations[simulation]));
        }
        let Renaming { list, owner, old, new } = renaming;
        PathRenaming { before: &project_before, owner, list, old, new }.apply(self, folder, &mut warnings);
        Ok(warnings)
    }
}

fn entry(model: &mut Model, list: NameList, position: usize) -> &mut String {
    match list {
        NameList::Inputs => &mut model.inputs[position],
        NameList::Outputs => &mut model.outputs[position],
        NameList::Parameters => &mut model.parameters[position].name,
        NameList::Statistics => &mut model.statistics[position].name,
        NameList::Components => {
            &mut model.composition_mut().map_or(&mut [][..], |composition| &mut composition.components)[position].name
        }
    }
}

/// The lines with `text` in quotes, other than at `known` places and where it is only shown or sent.
/// Any of them could meet the name of an input port, which can travel through any variable.
fn other_mentions(chunk: &Chunk, text: &str, known: &[Range<usize>]) -> BTreeSet<usize> {
    let is_mention = |expression: &&Expression| {
        expression.as_text() == Some(text) && !expression.span.is_empty() && !known.contains(&expression.span)
    };
    let (mut mentions, mut harmless) = (Vec::new(), Vec::new());
    chunk.walk(|visit| {
        let Node::Read(read) = visit.node else { return };
        mentions.extend(Some(read).filter(is_mention));
        if let Some((
            "output" | "print" | "error" | "get_parameter" | "set_statistic" | "observe" | "track" | "warn",
            arguments,
        )) = read.as_global_call()
        {
            harmless.extend(arguments);
        } else if let Kind::Binary(left, "..", right) = &read.kind {
            harmless.extend([&**left, &**right]);
        }
    });
    mentions.retain(|mention| !harmless.iter().any(|other| std::ptr::eq(*other, *mention)));
    mentions.into_iter().map(|mention| mention.line).collect()
}

impl Renaming<'_> {
    fn replace(&self, name: &mut String) {
        if name == self.old {
            self.new.clone_into(name);
        }
    }

    fn simulation(&self, simulation: &mut Simulation) {
        let experiment = &mut simulation.experiment;
        match (self.list, &mut experiment.study) {
            (NameList::Inputs, _) => simulation.inputs.iter_mut().for_each(|input| self.replace(&mut input.port)),
            (NameList::Outputs, _) => simulation.unrecorded.iter_mut().for_each(|port| self.replace(port)),
            (NameList::Parameters, _) => {
                let value = simulation.parameters.remove(self.old);
                simulation.parameters.extend(value.map(|value| (self.new.to_owned(), value)));
                experiment
                    .vary
                    .iter_mut()
                    .chain(&mut experiment.between)
                    .for_each(|factor| self.replace(&mut factor.parameter));
            }
            (NameList::Statistics, Study::Search(goal)) => self.replace(&mut goal.statistic),
            _ => (),
        }
    }

    fn links(&self, model: &mut Model, is_owner: bool) {
        let (Some(composition), NameList::Inputs | NameList::Outputs) = (model.composition_mut(), self.list) else {
            return;
        };
        let is_ours = |end: &LinkEnd| match end.attachment {
            Attachment::Boundary => is_owner,
            Attachment::Component(position) => {
                !is_owner && composition.components.get(position).is_some_and(|component| component.model == self.owner)
            }
            Attachment::Unknown(_) => false,
        };
        for link in &mut composition.links {
            // Seen from inside, a model's inputs are where links start.
            let end = if (self.list == NameList::Inputs) == is_owner { &mut link.from } else { &mut link.to };
            if is_ours(end) {
                self.replace(&mut end.port);
            }
        }
    }

    /// Whether a use means the renamed entry; `None` if that is known only at run time.
    /// `project` is given when `model` holds the owner as a component.
    fn is_meant(&self, name_use: &NameUse<'_>, model: &Model, project: Option<&Project>) -> Option<bool> {
        let is_other_side = name_use.is_of_either_side && matches!(self.list, NameList::Inputs | NameList::Outputs);
        if name_use.list != self.list && !is_other_side
            || name_use.component.is_some() != project.is_some()
            || name_use.name.as_text().is_some_and(|name| name != self.old)
        {
            return Some(false);
        }
        let (Some(component), Some(project)) = (name_use.component, project) else {
            return name_use.name.as_text().map(|_| true);
        };
        let mut components = model.components().iter();
        match component.as_text() {
            Some(name) if !components.any(|component| component.name == name && component.model == self.owner) => {
                Some(false)
            }
            None if components.any(|other| {
                other.model != self.owner
                    && project.model(&other.model).is_some_and(|other| other.names(self.list).contains(&self.old))
            }) =>
            {
                None
            }
            _ => name_use.name.as_text().map(|_| true),
        }
    }

    fn code(&self, model: &mut Model, project: Option<&Project>, folder: &Folder, warnings: &mut Vec<Problem>) {
        // The tabs that Classic hides must come along too.
        let formalism = model.formalism();
        model.set_formalism(Formalism::Parallel);
        let code = ModelCode::new(model, folder);
        model.set_formalism(formalism);
        let place = Place::of_model(&model.name);
        let is_own_input = self.list == NameList::Inputs && project.is_none() && !model.is_coupled();
        let mut warn = |reason: &str, place: Place| {
            let message = format!("\"{}\" is now \"{}\", but {reason}.", self.old, self.new);
            warnings.push(
                *Problem::new(Code::NotRenamed, message, "Look whether it needs the new name.")
                    .into_warning()
                    .at(place),
            );
        };
        if model.command().is_some() {
            warn("the program's own code was left as it is", place.clone());
        }
        for (tab, chunk) in &code.tabs {
            let mut source = model.code(*tab).to_owned();
            let Ok(chunk) = chunk else {
                if source.contains(self.old) {
                    warn("this tab was left as it is, since it has a syntax error", place.clone().in_tab(*tab));
                }
                continue;
            };
            let mut spans = Vec::new();
            for name_use in name_uses(chunk, &code.facts) {
                match (self.is_meant(&name_use, model, project), &name_use.name.kind) {
                    (Some(true), Kind::Text(_)) => spans.push(name_use.name.span.clone()),
                    (None, _) => warn(
                        "this line builds a name at run time, which cannot be followed",
                        place.clone().in_tab(*tab).on_line(name_use.name.line),
                    ),
                    _ => (),
                }
            }
            if is_own_input {
                for line in other_mentions(chunk, self.old, &spans) {
                    warn(
                        "this line has the old text, which may stand for the port",
                        place.clone().in_tab(*tab).on_line(line),
                    );
                }
            }
            spans.sort_by_key(|span| std::cmp::Reverse(span.start));
            spans.into_iter().for_each(|span| source.replace_range(span, &Value::Text(self.new.into()).to_string()));
            model.set_code(*tab, source);
        }
        for (file, chunk) in &code.scripts {
            let uses = chunk.iter().flat_map(|chunk| name_uses(chunk, &code.facts));
            let meant = uses.filter(|name_use| self.is_meant(name_use, model, project) != Some(false));
            let mut lines: BTreeSet<usize> = meant.map(|name_use| name_use.name.line).collect();
            lines.extend(chunk.iter().filter(|_| is_own_input).flat_map(|chunk| other_mentions(chunk, self.old, &[])));
            for line in lines {
                warn(
                    "this script, which other models may share, was left as it is",
                    place.clone().in_file(file).on_line(line),
                );
            }
        }
    }
}
