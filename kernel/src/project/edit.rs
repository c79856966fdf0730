//! Edits that must keep a project's lists in agreement.

use std::sync::Arc;

use super::Project;
use crate::problem::{Code, Fallible, Problem};

/// Refuses a name that is empty, or that another entry than the one at `position` has.
pub(crate) fn check_name<'a>(
    noun: &str,
    name: &str,
    position: usize,
    names: impl IntoIterator<Item = &'a str>,
) -> Fallible<()> {
    if name.trim().is_empty() {
        return Err(Problem::new(Code::BadName, format!("The {noun} needs a name."), "Type one."));
    }
    if names.into_iter().enumerate().any(|(other, taken)| other != position && taken == name) {
        return Err(Problem::new(
            Code::BadName,
            format!("Another {noun} is already named \"{name}\"."),
            "Choose another name.",
        ));
    }
    Ok(())
}

/// These take positions in [`Project::models`] and [`Project::simulations`], and panic if there is none such.
/// An edit that is refused changes nothing.
impl Project {
    /// Renames a model, also in the components and simulations that use it.
    ///
    /// # Errors
    /// `bad-name`.
    pub fn rename_model(&mut self, position: usize, name: &str) -> Result<(), Box<Problem>> {
        check_name("model", name, position, self.models.iter().map(|model| model.name.as_str()))?;
        let (users, simulations) = (self.models_using(position), self.simulations_of(position));
        let old = std::mem::replace(&mut Arc::make_mut(&mut self.models[position]).name, name.to_owned());
        for user in users {
            let components = Arc::make_mut(&mut self.models[user])
                .composition_mut()
                .into_iter()
                .flat_map(|composition| &mut composition.components);
            components
                .filter(|component| component.model == old)
                .for_each(|component| component.model = name.to_owned());
        }
        for simulation in simulations {
            Arc::make_mut(&mut self.simulations[simulation]).model = name.to_owned();
        }
        Ok(())
    }

    /// Renames a simulation.
    ///
    /// # Errors
    /// `bad-name`.
    pub fn rename_simulation(&mut self, position: usize, name: &str) -> Result<(), Box<Problem>> {
        check_name("simulation", name, position, self.simulations.iter().map(|simulation| simulation.name.as_str()))?;
        Arc::make_mut(&mut self.simulations[position]).name = name.to_owned();
        Ok(())
    }

    /// Moves a model to another place in the list.
    ///
    /// # Errors
    /// `bad-structure`, if a model would end up above one that it uses.
    pub fn move_model(&mut self, from: usize, to: usize) -> Result<(), Box<Problem>> {
        let uses = |user: usize, used: usize| self.models_using(used).contains(&user).then_some((user, used));
        let conflict = (to..from)
            .find_map(|passed| uses(from, passed))
            .or_else(|| (from + 1..=to).find_map(|passed| uses(passed, from)));
        if let Some((user, used)) = conflict {
            let message = format!(
                "\"{}\" uses \"{}\", so it must stay below it.",
                self.models[user].name, self.models[used].name
            );
            return Err(Problem::new(Code::BadStructure, message, "A model can use only the models above it."));
        }
        let model = self.models.remove(from);
        self.models.insert(to, model);
        Ok(())
    }

    /// The positions of the coupled models that have a component of this model.
    pub fn models_using(&self, position: usize) -> Vec<usize> {
        let Some(name) = self.name_in_use(position) else { return Vec::new() };
        (0..self.models.len())
            .filter(|user| self.models[*user].components().iter().any(|component| component.model == name))
            .collect()
    }

    /// The positions of the simulations that run this model.
    pub fn simulations_of(&self, position: usize) -> Vec<usize> {
        let Some(name) = self.name_in_use(position) else { return Vec::new() };
        (0..self.simulations.len()).filter(|simulation| self.simulations[*simulation].model == name).collect()
    }

    /// The model's name, if that name leads to this model.
    fn name_in_use(&self, position: usize) -> Option<&str> {
        let name = self.models[position].name.as_str();
        (!name.is_empty() && self.model_index(name) == Some(position)).then_some(name)
    }
}
