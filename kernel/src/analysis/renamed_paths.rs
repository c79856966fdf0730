//! Takes a rename along to what names it by a path: probes, the goal of a search, and `get_measure`.

use std::sync::Arc;

use super::ModelCode;
use crate::files::Folder;
use crate::measure::SEPARATOR;
use crate::problem::{Code, Place, Problem};
use crate::project::{Model, NameList, Probe, Project, Study};
use crate::syntax::{Expression, Kind, Node};
use crate::value::Value;

pub(super) struct PathRenaming<'a> {
    /// The project before the rename, in which the paths still lead somewhere.
    pub(super) before: &'a Project,
    pub(super) owner: &'a str,
    pub(super) list: NameList,
    pub(super) old: &'a str,
    pub(super) new: &'a str,
}

impl PathRenaming<'_> {
    pub(super) fn apply(&self, project: &mut Project, folder: &Folder, warnings: &mut Vec<Problem>) {
        for simulation in &mut project.simulations {
            let Some(top) = self.before.model(&simulation.model) else { continue };
            let probes: Vec<Probe> = simulation.probes.iter().map(|probe| self.probe(top, probe.clone())).collect();
            if probes != simulation.probes {
                Arc::make_mut(simulation).probes = probes;
            }
            if let Study::Search(goal) = &simulation.experiment.study
                && top.find(NameList::Statistics, &goal.statistic).is_err()
                && let Some(title) = self.title(top, &goal.statistic)
                && let Study::Search(goal) = &mut Arc::make_mut(simulation).experiment.study
            {
                goal.statistic = title;
            }
        }
        for model in project.models.iter_mut().filter(|model| self.list == NameList::Components && model.is_coupled()) {
            self.code(model, folder, warnings);
        }
    }

    fn is_meant(&self, owner: &Model, list: Option<NameList>, name: &str) -> bool {
        (owner.name.as_str(), list, name) == (self.owner, Some(self.list), self.old)
    }

    fn probe(&self, top: &Model, mut probe: Probe) -> Probe {
        let mut owner = Some(top);
        for name in &mut probe.component {
            let Some(model) = owner else { break };
            let component = model.component_in_path(name).map(|position| &model.components()[position]);
            owner = component.and_then(|component| self.before.model(&component.model));
            if component.is_some_and(|component| self.is_meant(model, Some(NameList::Components), &component.name)) {
                name.replace_range(..self.old.len(), self.new);
            }
        }
        if owner.is_some_and(|model| self.is_meant(model, probe.kind.list(), &probe.name)) {
            self.new.clone_into(&mut probe.name);
        }
        probe
    }

    /// The new form of a title such as `Triage / Wait`, if it has one.
    fn title(&self, top: &Model, title: &str) -> Option<String> {
        let (steps, rest) = self.before.follow(top, title);
        let names = steps.iter().map(|(owner, position, _)| {
            let name = owner.components()[*position].name.as_str();
            if self.is_meant(owner, Some(NameList::Components), name) { self.new } else { name }
        });
        Some(names.chain([rest]).collect::<Vec<_>>().join(SEPARATOR)).filter(|renamed| renamed != title)
    }

    /// The new second argument of a call of `get_measure`, with the old one.
    fn argument<'e>(&self, model: &Model, call: &'e Expression) -> Option<(&'e Expression, String)> {
        let ("get_measure", [component, title]) = call.as_global_call()? else { return None };
        let component = model.components().iter().find(|each| Some(each.name.as_str()) == component.as_text())?;
        Some((title, self.title(self.before.model(&component.model)?, title.as_text()?)?))
    }

    fn code(&self, model: &mut Arc<Model>, folder: &Folder, warnings: &mut Vec<Problem>) {
        let (unchanged, code) = (Arc::clone(model), ModelCode::new(model, folder));
        for (place, chunk) in code.chunks(&unchanged) {
            let mut found = Vec::new();
            chunk.walk(|visit| {
                if let Node::Read(read) = visit.node {
                    found.extend(self.argument(&unchanged, read));
                }
            });
            for (old, new) in found.into_iter().rev() {
                if let (Some(tab), Expression { kind: Kind::Text(_), span, .. }) = (place.tab, old) {
                    let mut source = model.code(tab).to_owned();
                    source.replace_range(span.clone(), &Value::Text(new.into()).to_string());
                    Arc::make_mut(model).set_code(tab, source);
                } else {
                    warnings.push(self.left_in_script(place.clone().on_line(old.line)));
                }
            }
        }
    }

    fn left_in_script(&self, place: Place) -> Problem {
        let message = format!("\"{}\" is now \"{}\", but this script was left as it is.", self.old, self.new);
        *Problem::new(Code::NotRenamed, message, "Look whether it needs the new name.").into_warning().at(place)
    }
}
