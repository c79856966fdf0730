//! The window. Views draw from a [`Scene`] and ask for actions; the studio carries them out after each frame.

mod actions;
mod checking;
mod code;
mod command;
mod composition;
mod consent;
mod console;
mod debug;
mod dialog;
mod document;
mod experiment;
mod files;
mod focus;
mod help;
mod layout;
mod library;
mod lists;
mod menu;
mod messages;
mod model;
mod notice;
mod preferences;
mod running;
mod scene;
mod simulation;
mod theme;
mod time_axis;
mod visualization;
mod welcome;
mod widgets;
mod window;

use std::cell::RefCell;
use std::path::PathBuf;

use checking::Checking;
use command::Command;
use dialog::Dialog;
use document::{Document, Origin};
use experiment::Experiments;
use files::{DiskWatch, Recovery};
use focus::Focus;
use layout::Views;
use notice::Notice;
use preferences::Preferences;
use quadevs_kernel::{Place, Project};
use running::{Exports, Runs};
use scene::{Action, Scene};
pub(crate) use window::open_window;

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
    disk: DiskWatch,
    consent: consent::Consent,
    runs: Runs,
    experiments: Experiments,
    views: Views,
    highlighted: Option<Place>,
    has_just_arrived: bool,
}

impl Workspace {
    fn new(context: &egui::Context, project: Project, origin: Origin) -> Self {
        let document = Document::new(project, origin);
        Self {
            disk: DiskWatch::new(context.clone(), &document),
            document,
            focus: Focus::default(),
            checking: Checking::new(context.clone()),
            consent: consent::Consent::default(),
            runs: Runs::default(),
            experiments: Experiments::default(),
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
            || self.exports.is_busy()
            || self.workspace.views.debug.is_busy()
            || self.workspace.checking.is_behind(&self.workspace.document)
    }

    /// Takes in what other threads have done, and tells them what has changed.
    fn keep_up(&mut self, context: &egui::Context) {
        self.follow_the_disk(context);
        self.collect_exports(context);
        let Workspace { document, checking, disk, runs, experiments, views, .. } = &mut self.workspace;
        if let Some(Err(reason)) = self.recovery.as_mut().map(|recovery| recovery.keep_up_with(document, disk)) {
            self.notice = Some(Notice::refusal(reason));
        }
        checking.keep_up_with(document);
        runs.keep_up_with(document);
        experiments.keep_up_with(document, context);
        if let Err(reason) = runs.collect(context).and(views.debug.keep_up_with(document, context)) {
            self.dialog = Some(Dialog::failure("The run could not finish", reason));
        }
        document.note_files_read(runs.files_read().chain(experiments.files_read()));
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
        actions.extend(
            context.input(|input| input.raw.dropped_files.first().map(|file| Action::OpenFile(file.path().to_owned()))),
        );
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
        let actions = RefCell::default();
        let Workspace { document, focus, checking, runs, experiments, views, highlighted, has_just_arrived, .. } =
            &mut self.workspace;
        let scene = Scene {
            document,
            project: document.project(),
            focus,
            checked: &checking.latest,
            runs,
            experiments,
            highlighted: highlighted.as_ref(),
            has_just_arrived: std::mem::take(has_just_arrived),
            is_flushing: !outside.is_empty(),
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
        eframe::set_value(storage, eframe::APP_KEY, &self.preferences);
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
