//! Asks before a deletion that would break something, or drop much work.

use egui::Context;

use super::Studio;
use super::dialog::{Dialog, Question};
use super::experimenting::abandon_experiment;
use crate::studio::state::document::Edit;
use crate::studio::state::edits::{delete_model, delete_simulation};

impl Studio {
    pub(super) fn delete_model(&mut self, context: &Context, position: usize) {
        let project = self.project();
        let models = project.models_using(position).into_iter().map(|user| ("model", &project.models[user].name));
        let simulations =
            project.simulations_of(position).into_iter().map(|user| ("simulation", &project.simulations[user].name));
        let users: String =
            models.chain(simulations).map(|(noun, name)| format!("\n  •  the {noun} \"{name}\"")).collect();
        let question = (!users.is_empty()).then(|| {
            Question::new(
                format!("Delete \"{}\"?", project.models[position].name),
                format!("It is used by these, which will not run until they are given another model:\n{users}"),
            )
        });
        self.apply_if_confirmed(context, delete_model(position), question, "Delete");
    }

    pub(super) fn delete_simulation(&mut self, context: &Context, position: usize) {
        let question =
            abandon_experiment(&self.workspace.experiments, Some(&self.project().simulations[position].name));
        self.apply_if_confirmed(context, delete_simulation(position), question, "Abandon it");
    }

    fn apply_if_confirmed(&mut self, context: &Context, edit: Edit, question: Option<Question>, verb: &'static str) {
        let Some(question) = question else { return self.apply(context, edit) };
        let question = question.risky_choice(verb, |studio, context| studio.apply(context, edit));
        self.dialog = Some(Dialog::Question(question));
    }
}
