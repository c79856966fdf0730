//! The questions that must be answered before the user goes on.

use std::path::PathBuf;

use egui::{Align, Context, Frame, Id, Key, Label, Layout, Modal, RichText, ScrollArea, Ui};

use super::Studio;
use super::files::{Departure, PathPurpose};
use super::finder::Finder;
use crate::studio::state::document::Edit;
use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{TextField, description, filled_button, menu_item, menu_style, note, select_range};

pub(crate) enum Dialog {
    Question(Question),
    /// Stands in for the system's file dialog.
    Path(PathQuestion),
    Menu(Menu),
    ProjectDescription,
    Finder(Finder),
}

/// What to do once a dialog is answered.
pub(crate) type Answer = Box<dyn FnOnce(&mut Studio, &Context)>;

pub(crate) struct Question {
    title: String,
    text: String,
    /// Each label, whether it is risky, and its answer. Enter takes the first, unless it is risky.
    choices: Vec<(&'static str, bool, Option<Answer>)>,
    /// The choice that does nothing, which Escape also makes.
    dismissal: &'static str,
    after_dismissal: Option<Answer>,
}

pub(crate) struct PathQuestion {
    purpose: Option<PathPurpose>,
    typed: String,
}

type UsePick = Box<dyn FnOnce(&mut Studio, &Context, usize)>;

/// One out of a list of icons and names.
pub(crate) struct Menu {
    title: &'static str,
    text: &'static str,
    entries: Vec<(&'static str, String)>,
    then: Option<UsePick>,
}

impl Menu {
    pub(crate) fn new(
        title: &'static str,
        text: &'static str,
        entries: Vec<(&'static str, String)>,
        then: impl FnOnce(&mut Studio, &Context, usize) + 'static,
    ) -> Self {
        Self { title, text, entries, then: Some(Box::new(then)) }
    }

    fn show(&mut self, ui: &mut Ui) -> Option<Answer> {
        title(ui, self.title);
        note(ui, self.text);
        let list = |ui: &mut Ui| {
            menu_style(ui.style_mut());
            self.entries
                .iter()
                .enumerate()
                .filter(|(_, (icon, name))| menu_item(ui, icon, name, "").clicked())
                .map(|(position, _)| position)
                .min()
        };
        let picked = ScrollArea::vertical()
            .max_height(320.0)
            .show(ui, |ui| ui.with_layout(Layout::top_down_justified(Align::Min), list).inner)
            .inner;
        buttons(ui, "Cancel", &mut None, |_| {
            let (position, then) = (picked?, self.then.take()?);
            Some(Box::new(move |studio: &mut Studio, context: &Context| then(studio, context, position)) as Answer)
        })
    }
}

impl Question {
    pub(crate) fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into(), choices: Vec::new(), dismissal: "Cancel", after_dismissal: None }
    }

    pub(crate) fn choice(mut self, label: &'static str, answer: impl FnOnce(&mut Studio, &Context) + 'static) -> Self {
        self.choices.push((label, false, Some(Box::new(answer))));
        self
    }

    /// A choice that removes or loses something.
    pub(crate) fn risky_choice(
        mut self,
        label: &'static str,
        answer: impl FnOnce(&mut Studio, &Context) + 'static,
    ) -> Self {
        self.choices.push((label, true, Some(Box::new(answer))));
        self
    }

    pub(crate) fn dismissed_by(self, dismissal: &'static str) -> Self {
        Self { dismissal, ..self }
    }

    pub(crate) fn after_dismissal(self, answer: impl FnOnce(&mut Studio, &Context) + 'static) -> Self {
        Self { after_dismissal: Some(Box::new(answer)), ..self }
    }

    fn show(&mut self, ui: &mut Ui) -> Option<Answer> {
        title(ui, &self.title);
        ScrollArea::vertical().max_height(300.0).show(ui, |ui| ui.add(Label::new(&self.text).wrap().selectable(true)));
        buttons(ui, self.dismissal, &mut self.after_dismissal, |ui| {
            let mut chosen = None;
            for (index, (label, is_risky, answer)) in self.choices.iter_mut().enumerate() {
                let response = match (index, *is_risky) {
                    (0, is_risky) => {
                        filled_button(ui, "", label, if is_risky { palette(ui).red } else { palette(ui).blue })
                    }
                    (_, true) => ui.button(RichText::new(*label).color(palette(ui).red)),
                    (_, false) => ui.button(*label),
                };
                let is_entered = index == 0
                    && !*is_risky
                    && ui.memory(|memory| memory.focused().is_none())
                    && ui.input(|input| input.key_pressed(Key::Enter));
                chosen = chosen.or(answer.take_if(|_| response.clicked() || is_entered));
            }
            chosen
        })
    }
}

impl PathQuestion {
    fn show(&mut self, ui: &mut Ui) -> Option<Answer> {
        let (heading, verb) = self.purpose.as_ref().map(PathPurpose::words)?;
        title(ui, heading);
        note(ui, "Type the file's path.");
        let field = TextField::new("Path").edit(ui, &mut self.typed);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            select_name(&field, &self.typed);
        }
        buttons(ui, "Cancel", &mut None, |ui| {
            let is_chosen = filled_button(ui, "", verb, palette(ui).blue).clicked() || is_entered;
            let path = typed_path(&self.typed)?;
            let purpose = self.purpose.take_if(|_| is_chosen)?;
            Some(Box::new(|studio: &mut Studio, context: &Context| studio.use_typed_path(context, purpose, path))
                as Answer)
        })
    }
}

/// Gives the field the keyboard, with the file's name selected up to its ending, so that typing replaces that.
fn select_name(field: &egui::Response, path: &str) {
    let start = path.rfind(std::path::is_separator).map_or(0, |separator| separator + 1);
    let end = path[start..].rfind('.').map_or(path.len(), |dot| start + dot);
    select_range(field, path[..start].chars().count()..path[..end].chars().count());
}

/// Takes a path as people paste it: in quotes, or starting with `~`.
fn typed_path(typed: &str) -> Option<PathBuf> {
    let typed = Some(typed.trim().trim_matches('"')).filter(|typed| !typed.is_empty())?;
    Some(
        typed
            .strip_prefix("~/")
            .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
            .unwrap_or_else(|| typed.into()),
    )
}

fn title(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).font(theme::bold(theme::TITLE)).color(palette(ui).strong_text)).wrap());
    ui.add_space(2.0);
}

fn buttons(
    ui: &mut Ui,
    dismissal: &str,
    after_dismissal: &mut Option<Answer>,
    choices: impl FnOnce(&mut Ui) -> Option<Answer>,
) -> Option<Answer> {
    ui.add_space(theme::GAP);
    let row = ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), theme::ROW),
        Layout::right_to_left(Align::Center),
        |ui| {
            let chosen = choices(ui);
            let is_dismissed = ui.button(dismissal).clicked() || ui.input(|input| input.key_pressed(Key::Escape));
            chosen.or(is_dismissed.then(|| after_dismissal.take().unwrap_or_else(|| Box::new(|_, _| ()))))
        },
    );
    row.inner
}

impl Dialog {
    pub(crate) fn failure(title: &str, reason: String) -> Self {
        Self::Question(Question::new(title, reason).dismissed_by("OK"))
    }

    pub(super) fn path(purpose: PathPurpose, suggestion: &std::path::Path) -> Self {
        Self::Path(PathQuestion { purpose: Some(purpose), typed: suggestion.display().to_string() })
    }

    pub(super) fn unsaved(file_name: &str, departure: Departure) -> Self {
        let after_saving = departure.clone();
        let question =
            Question::new(format!("Save the changes to {file_name}?"), "If you do not save them, they will be lost.")
                .choice("Save", |studio, context| studio.save_then(context, Some(after_saving)))
                .risky_choice("Don't save", |studio, context| studio.depart(context, departure));
        Self::Question(question)
    }

    pub(super) fn show(&mut self, context: &Context, scene: &Scene<'_>) -> Option<Answer> {
        let modal = Modal::new(Id::new("dialog")).frame(Frame::window(&context.global_style()));
        // The finder's list changes its length, under a field that must hold still.
        let at_the_top =
            Modal::default_area(Id::new("dialog")).anchor(egui::Align2::CENTER_TOP, [0.0, 2.0 * theme::BAR]);
        let modal = if matches!(self, Self::Finder(_)) { modal.area(at_the_top) } else { modal };
        let shown = modal.show(context, |ui| {
            ui.set_width(480.0);
            match self {
                Self::Question(question) => question.show(ui),
                Self::Path(question) => question.show(ui),
                Self::Menu(menu) => menu.show(ui),
                Self::ProjectDescription => project_description(ui, scene),
                Self::Finder(finder) => finder.show(ui, scene),
            }
        });
        shown.inner
    }
}

fn project_description(ui: &mut Ui, scene: &Scene<'_>) -> Option<Answer> {
    title(ui, &scene.document.file_name());
    let changed = ScrollArea::vertical()
        .max_height(360.0)
        .show(ui, |ui| description(ui, "project", &scene.project.description))
        .inner;
    if let Some((text, field)) = changed {
        scene.edit(Edit::plain("typing", |draft| draft.project.description = text).in_burst(field));
    }
    buttons(ui, "Close", &mut None, |_| None)
}

impl Studio {
    pub(super) fn take_answer(&mut self, context: &Context, answer: Answer) {
        self.dialog = None;
        answer(self, context);
    }
}
