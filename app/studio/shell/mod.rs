//! The window, and all that carries out an action: dialogs, files, exports, and the layout that holds the views.

mod actions;
mod comparing;
mod consent;
mod data_files;
mod debugging;
mod deleting;
mod dialog;
mod experimenting;
mod exporting;
mod files;
mod finder;
mod importing;
mod layout;
mod menu;
mod model_pane;
mod notice;
mod running;
mod simulation_pane;
#[cfg(test)]
mod tests;
mod window;

use std::cell::RefCell;
use std::path::PathBuf;

use dialog::Dialog;
use files::{DiskWatch, Recovery};
use layout::Views;
use notice::Notice;
use quadevs_kernel::{Place, Project};
pub(crate) use window::open_window;

use crate::studio::state::checking::Checking;
use crate::studio::state::command::Command;
use crate::studio::state::comparing::Comparing;
use crate::studio::state::debugging::Debugging;
use crate::studio::state::document::{Document, Origin};
use crate::studio::state::experiments::Experiments;
use crate::studio::state::exports::Exports;
use crate::studio::state::focus::Focus;
use crate::studio::state::preferences::Preferences;
use crate::studio::state::previews::Previews;
use crate::studio::state::running::Runs;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme;
use crate::studio::views::help;
use crate::studio::widgets::set_flushing;

/// How the studio meets the system. The default touches nothing outside the process.
#[derive(Default)]
pub struct Setup {
    /// The file to open at the start.
    pub project: Option<PathBuf>,
    /// Without them, paths are typed.
    pub uses_system_dialogs: bool,
    /// Where unsaved work is copied aside.
    pub recovery_folder: Option<PathBuf>,
}

pub struct Studio {
    setup: Setup,
    preferences: Preferences,
    /// False on the welcome page, where the workspace is an empty stand-in.
    is_open: bool,
    workspace: Workspace,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    help: Option<help::Topic>,
    recovery: Option<Recovery>,
    exports: Exports,
    fallbacks: theme::Fallbacks,
    title: String,
    may_quit: bool,
}

/// Everything that belongs to one open project.
struct Workspace {
    document: Document,
    focus: Focus,
    checking: Checking,
    previews: Previews,
    disk: DiskWatch,
    consent: consent::Consent,
    runs: Runs,
    experiments: Experiments,
    comparing: Comparing,
    debugging: Debugging,
    views: Views,
    highlighted: Option<Place>,
    has_just_arrived: bool,
}

impl Workspace {
    fn new(context: &egui::Context, project: Project, origin: Origin) -> Self {
        let document = Document::new(project, origin);
        Self {
            disk: DiskWatch::new(context.clone(), &document),
            focus: Focus::at_the_start(document.project()),
            document,
            checking: Checking::new(context.clone()),
            previews: Previews::default(),
            consent: consent::Consent::default(),
            runs: Runs::default(),
            experiments: Experiments::default(),
            comparing: Comparing::default(),
            debugging: Debugging::default(),
            views: Views::default(),
            highlighted: None,
            has_just_arrived: false,
        }
    }
}

impl Studio {
    pub fn new(creation: &eframe::CreationContext<'_>, mut setup: Setup) -> Self {
        let context = &creation.egui_ctx;
        theme::install(context);
        let preferences: Option<Preferences> =
            creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY));
        if let Some(preferences) = &preferences {
            context.set_theme(preferences.theme);
            context.set_zoom_factor(preferences.zoom.clamp(0.5, 3.0));
        }
        let project = setup.project.take();
        let mut studio = Self {
            recovery: setup.recovery_folder.clone().map(Recovery::new),
            help: None,
            setup,
            preferences: preferences.unwrap_or_default(),
            is_open: false,
            workspace: Workspace::new(context, Project::default(), Origin::Unsaved),
            dialog: None,
            notice: None,
            exports: Exports::default(),
            fallbacks: theme::Fallbacks::default(),
            title: String::new(),
            may_quit: false,
        };
        project.into_iter().for_each(|path| studio.perform(context, Action::OpenFile(path)));
        if studio.dialog.is_none() {
            studio.offer_recovery(studio.recovery.as_ref().map(Recovery::abandoned).unwrap_or_default());
        }
        studio
    }

    /// The project as it stands, saved or not.
    pub fn project(&self) -> &Project {
        self.workspace.document.project()
    }

    pub fn is_edited(&self) -> bool {
        self.workspace.document.is_edited()
    }

    /// Whether another thread is still working on something that the window will show.
    pub fn is_busy(&self) -> bool {
        self.workspace.runs.running().is_some()
            || self.workspace.experiments.running().is_some()
            || self.workspace.comparing.progress().is_some()
            || self.exports.is_busy()
            || self.workspace.previews.is_busy()
            || self.workspace.debugging.is_busy()
            || self.workspace.checking.is_behind(&self.workspace.document)
    }

    /// Takes in what other threads have done, and tells them what has changed.
    fn keep_up(&mut self, context: &egui::Context) {
        self.follow_the_disk(context);
        self.collect_exports(context);
        self.keep_up_with_comparison(context);
        let Workspace { document, focus, checking, previews, disk, runs, experiments, comparing, debugging, .. } =
            &mut self.workspace;
        if let Some(Err(reason)) = self.recovery.as_mut().map(|recovery| recovery.keep_up_with(document, disk)) {
            self.notice = Some(Notice::refusal(reason));
        }
        checking.keep_up_with(document);
        previews.keep_up_with(document, focus, context);
        runs.keep_up_with(document);
        experiments.keep_up_with(document, context);
        if let Err(reason) = runs.collect(context).and(debugging.keep_up_with(document, context)) {
            self.dialog = Some(Dialog::failure("The run could not finish", reason));
        }
        runs.keep_up_with(document);
        document.note_files_read(runs.files_read().chain(experiments.files_read()).chain(comparing.files_read()));
        self.run_on_change(context);
        let document = &self.workspace.document;
        let title =
            if self.is_open { format!("{} - QuaDEVS", menu::document_title(document)) } else { "QuaDEVS".to_owned() };
        if self.title != title {
            context.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    /// What the user asked for from outside the views: shortcuts, dropped files and the window's close button.
    fn outside_actions(&self, context: &egui::Context) -> Vec<Action> {
        let mut actions: Vec<Action> = Command::take_pressed(context).into_iter().map(Action::Command).collect();
        let dropped: Vec<PathBuf> =
            context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        actions.extend((!dropped.is_empty()).then_some(Action::Drop(dropped)));
        if self.dialog.is_some() {
            actions.clear();
        }
        if !self.may_quit && context.input(|input| input.viewport().close_requested()) {
            context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            actions.push(Action::Command(Command::Quit));
        }
        actions
    }
}

impl eframe::App for Studio {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.keep_up(context);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let context = ui.ctx().clone();
        if !theme::is_installed(&context) {
            return context.request_repaint();
        }
        let outside = self.outside_actions(&context);
        set_flushing(&context, !outside.is_empty());
        let actions = RefCell::default();
        let Workspace {
            document,
            focus,
            checking,
            previews,
            runs,
            experiments,
            comparing,
            debugging,
            views,
            highlighted,
            has_just_arrived,
            ..
        } = &mut self.workspace;
        let scene = Scene {
            document,
            project: document.project(),
            focus,
            checked: &checking.latest,
            previews,
            runs,
            experiments,
            comparing,
            debugging,
            highlighted: highlighted.as_ref(),
            has_just_arrived: std::mem::take(has_just_arrived),
            actions: &actions,
        };
        layout::show(ui, &scene, self.is_open.then_some(views), &mut self.preferences);
        self.help = self.help.and_then(|topic| help::show(&context, topic));
        let answer = self.dialog.as_mut().and_then(|dialog| dialog.show(&context, &scene));
        self.notice.take_if(|notice| !notice.show(&context));
        self.fallbacks.cover_what_was_drawn(&context);
        (self.preferences.theme, self.preferences.zoom) =
            (context.options(|options| options.theme_preference), context.zoom_factor());

        let actions: Vec<Action> = actions.into_inner().into_iter().chain(outside).collect();
        if answer.is_some() || !actions.is_empty() {
            answer.into_iter().for_each(|answer| self.take_answer(&context, answer));
            actions.into_iter().for_each(|action| self.perform(&context, action));
            self.keep_up(&context);
            context.request_repaint();
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.note_where_it_is_left();
        eframe::set_value(storage, eframe::APP_KEY, &self.preferences);
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
