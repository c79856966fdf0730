//! Carries out what the views, the menus and the shortcuts ask for.

use egui::Context;

use super::dialog::Dialog;
use super::files::Departure;
use super::layout::Half;
use super::notice::Notice;
use super::{Studio, Workspace};
use crate::results::wording::advice;
use crate::studio::state::command::Command;
use crate::studio::state::document::Edit;
use crate::studio::state::scene::Action;
use crate::studio::views::help::Topic;

impl Studio {
    pub(super) fn perform(&mut self, context: &Context, action: Action) {
        let workspace = &mut self.workspace;
        let (before, is_start) = (
            workspace.focus.clone(),
            matches!(action, Action::Command(Command::Run | Command::RunExperiment | Command::Compare)),
        );
        match action {
            Action::Edit(edit) => self.apply(context, edit),
            Action::Command(command) => self.obey(context, command),
            Action::Select(choice) => workspace.focus.choose(choice, workspace.document.project()),
            Action::GoTo(place) => {
                let is_in_script = place
                    .file
                    .as_ref()
                    .is_some_and(|file| file.ends_with(".lua") || workspace.checking.latest.scripts().contains(file));
                workspace.focus.go_to(&place, workspace.document.project(), is_in_script);
                (workspace.highlighted, workspace.has_just_arrived) = (Some(*place), true);
            }
            Action::Debug(request) => self.debug(context, request),
            Action::AdjustDebugger(adjustment) => workspace.debugging.adjust(adjustment),
            Action::DeleteModel(position) => self.delete_model(context, position),
            Action::DeleteSimulation(position) => self.delete_simulation(context, position),
            Action::Export(export) => self.export(context, export),
            Action::Copy(figure) => self.copy_figure(context, &figure),
            Action::Compare(wish) => self.grant(wish),
            Action::ImportInputs => self.import_inputs(context),
            Action::PasteInputs(text) => self.paste_inputs(context, &text),
            Action::ChooseData => self.choose_data(context),
            Action::Drop(paths) => self.take_dropped(context, paths),
            Action::ChooseFile(slot) => self.choose_file(context, slot),
            Action::RunOnChange(is_on) => workspace.runs.is_on_change = is_on,
            Action::Send { port, value } => workspace.runs.send(port, value),
            Action::Refuse(reason) => self.notice = Some(Notice::refusal(reason)),
            Action::Start(model) => self.leave_for(context, Departure::Start(model)),
            Action::OpenFile(path) => self.leave_for(context, Departure::File(path)),
            Action::OpenExample(example) => self.leave_for(context, Departure::Example(example)),
        }
        let Workspace { focus, views, document, has_just_arrived, .. } = &mut self.workspace;
        focus.settle(document.project());
        // What happens in the hidden half brings that back.
        views.enlarged.take_if(|half| match half {
            Half::Models => is_start || focus.simulation_tab != before.simulation_tab,
            Half::Simulations => {
                *has_just_arrived || (focus.model, &focus.model_tab) != (before.model, &before.model_tab)
            }
        });
    }

    pub(super) fn apply(&mut self, context: &Context, edit: Edit) {
        let workspace = &mut self.workspace;
        match workspace.document.apply(edit, &mut workspace.focus, context.time()) {
            Ok((warnings, remark)) => {
                self.notice = remark.map(Notice::refusal).or(self.notice.take());
                workspace.highlighted = None;
                workspace.views.console.add_notes(warnings);
            }
            Err(problem) => self.notice = Some(Notice::refusal(advice(&problem))),
        }
    }

    fn obey(&mut self, context: &Context, command: Command) {
        match command {
            Command::New => self.leave_for(context, Departure::Empty),
            Command::Open => self.leave_for(context, Departure::Chosen),
            Command::Close => self.leave_for(context, Departure::Welcome),
            Command::Quit => self.leave_for(context, Departure::Quit),
            Command::HelpProcedure => self.help = Some(Topic::Procedure),
            Command::HelpFunctions => self.help = Some(Topic::Functions),
            Command::HelpProcesses => self.help = Some(Topic::Processes),
            Command::HelpGroups => self.help = Some(Topic::Groups),
            Command::HelpPictures => self.help = Some(Topic::Pictures),
            Command::HelpPractices => self.help = Some(Topic::Practices),
            Command::FindAnything => self.dialog = Some(Dialog::Finder(Default::default())),
            _ if !self.is_open => (),
            Command::EnlargeModels => self.workspace.views.enlarged = Some(Half::Models),
            Command::EnlargeSimulations => self.workspace.views.enlarged = Some(Half::Simulations),
            Command::ShowBothHalves => self.workspace.views.enlarged = None,
            Command::Find if self.workspace.focus.shows_code() => self.workspace.views.editor.open_finder(),
            Command::Find => self.notice = Some(Notice::refusal("Open a tab of code to search in it.".to_owned())),
            Command::Save => self.save_then(context, None),
            Command::SaveAs => self.save_as_then(context, None),
            Command::Undo | Command::Redo => {
                self.workspace.document.travel(command == Command::Undo, &mut self.workspace.focus);
                self.workspace.highlighted = None;
            }
            Command::Import => self.import_model(context),
            Command::DescribeProject => self.dialog = Some(Dialog::ProjectDescription),
            Command::Run => self.with_consent(context, Self::run),
            Command::RunExperiment => self.with_consent(context, Self::run_experiment),
            Command::Compare => self.compare(context, false),
            Command::Report => self.save_report(context),
            Command::ExportExperiment => self.export_experiment(context),
            Command::Debug | Command::Step | Command::StepBack | Command::StepInstant | Command::Continue => {
                self.obey_debug(context, command);
            }
            Command::Stop => {
                self.workspace.debugging.pause(context.time());
                self.workspace.runs.stop();
                self.workspace.experiments.stop();
                self.workspace.comparing.stop();
            }
        }
    }
}
