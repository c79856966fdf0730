//! Messages to and from CSV files.

use std::path::Path;
use std::sync::Arc;

use egui::Context;
use quadevs_kernel::InputMessage;

use crate::export::write_recording;
use crate::studio::Studio;
use crate::studio::dialog::{Dialog, Question};
use crate::studio::document::Edit;
use crate::studio::files::PathPurpose;
use crate::studio::notice::Notice;
use crate::studio::running::ask_to_export;
use crate::studio::scene::{Action, Scene};
use crate::wording::advice;
use crate::wording::counted;

pub(super) fn export(scene: &Scene<'_>) {
    let Some(results) = scene.results() else { return };
    let recording = results.recording.clone();
    ask_to_export(scene, "Export the messages", "messages", "csv", move |out| {
        let (count, is_rounded) = write_recording(out, &recording)?;
        let rounded = is_rounded.then(|| "Colours were recorded to 256 levels.".to_owned());
        let caveats = recording.read().shortfall().into_iter().chain(rounded).collect();
        Ok((counted(count, "message"), caveats))
    });
}

pub(super) fn import(scene: &Scene<'_>) {
    let purpose = PathPurpose::to_read("Import input messages", "csv", |studio, context, path| {
        read(studio, context, &path);
    });
    scene.act(Action::ChoosePath(purpose));
}

fn read(studio: &mut Studio, context: &Context, path: &Path) {
    let inputs = match InputMessage::read_csv(path) {
        Ok(inputs) => inputs,
        Err(problem) => {
            let reason = advice(&problem);
            studio.dialog = Some(Dialog::failure("The messages could not be imported", reason));
            return;
        }
    };
    let simulation = studio.project().simulations.get(studio.workspace.focus.simulation);
    let present = simulation.map_or(0, |simulation| simulation.inputs.len());
    if present == 0 {
        return take(studio, context, inputs, false);
    }
    let text =
        format!("The file has {}, and the simulation has {present}.", counted(inputs.len() as u64, "input message"));
    let added = inputs.clone();
    let question = Question::new("Keep the present input messages?", text)
        .choice("Add to them", |studio, context| take(studio, context, added, true))
        .risky_choice("Replace them", |studio, context| take(studio, context, inputs, false));
    studio.dialog = Some(Dialog::Question(question));
}

fn take(studio: &mut Studio, context: &Context, inputs: Vec<InputMessage>, keeps_present: bool) {
    studio.notice = Some(Notice::news(format!("Imported {}.", counted(inputs.len() as u64, "input message"))));
    let edit = Edit::plain("importing input messages", move |draft| {
        if let Some(simulation) = draft.project.simulations.get_mut(draft.focus.simulation).map(Arc::make_mut) {
            simulation.inputs.retain(|_| keeps_present);
            simulation.inputs.extend(inputs);
        }
    });
    studio.apply(context, edit);
}
