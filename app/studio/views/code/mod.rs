//! The editor of Lua: a model's tabs, and the project's scripts.

mod blocks;
mod buffer;
mod completion;
mod finder;
mod hint;
mod indentation;
mod keys;
mod margins;
mod suggestions;
mod text_area;

use std::collections::HashMap;
use std::ops::Range;

use buffer::Buffer;
use completion::Completion;
use egui::{Id, Key, Modifiers, RichText, ScrollArea, Ui};
use finder::Finder;
use quadevs_kernel::{Code, Model, Place, Problem, Tab};
use suggestions::Vocabulary;

use crate::studio::state::document::Edit;
use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{bar, empty_pane, note};

/// The code that is being edited.
struct Source<'a> {
    /// Its accessible name.
    name: &'a str,
    text: &'a str,
    /// What to show while it is empty.
    hint: &'a str,
    vocabulary: Vocabulary<'a>,
    problems: Vec<&'a Problem>,
    /// The line that the user was sent to, from 0.
    highlighted: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Editor {
    /// For each piece of code that has been shown, its text as the editor left it.
    last_seen: HashMap<Id, String>,
    /// The lines that are coloured.
    coloured: Range<usize>,
    blocks: blocks::Blocks,
    finder: Finder,
    completion: Option<Completion>,
    script: Option<ReadScript>,
}

struct ReadScript {
    file: String,
    revision: u64,
    text: Result<String, Box<Problem>>,
}

fn highlighted_line(scene: &Scene<'_>, is_here: impl Fn(&Place) -> bool) -> Option<usize> {
    scene.highlighted.filter(|place| is_here(place))?.line?.checked_sub(1)
}

impl Editor {
    pub(crate) fn open_finder(&mut self) {
        (self.finder.is_open, self.finder.wants_focus) = (true, true);
    }

    pub(crate) fn show_tab(&mut self, ui: &mut Ui, scene: &Scene<'_>, model: &Model, tab: Tab) {
        let is_here = |place: &Place| place.tab == Some(tab) && place.model.as_ref() == Some(&model.name);
        let source = Source {
            name: &format!("Code of {tab}"),
            text: model.code(tab),
            hint: &hint::for_tab(model, tab),
            vocabulary: Vocabulary {
                project: scene.project,
                owner: Some((model, tab)),
                variables: scene.checked.variables(&model.name),
            },
            problems: scene.problems_of_model(&model.name).filter(|problem| is_here(&problem.place)).collect(),
            highlighted: highlighted_line(scene, is_here),
        };
        if let Some((text, field)) = self.show(ui, scene, &source) {
            scene.edit(scene.model_edit("typing", move |model| model.set_code(tab, text)).in_burst(field));
        }
    }

    pub(crate) fn show_script(&mut self, ui: &mut Ui, scene: &Scene<'_>, file: &str) {
        bar(ui, palette(ui).models.ground, |ui| {
            ui.label(
                RichText::new(format!(" {}  {file}", icons::FILE_CODE))
                    .font(theme::bold(theme::BODY))
                    .color(palette(ui).strong_text),
            );
            note(ui, "A script, saved beside the project. Models run it with runscript.");
        });
        let revision = scene.document.revision();
        let known = self.script.take().filter(|script| script.file == file && script.revision == revision);
        let script = known.unwrap_or_else(|| ReadScript {
            file: file.to_owned(),
            revision,
            text: scene.document.folder().read_text(file),
        });
        match &script.text {
            Err(problem) if problem.code != Code::FileAccess => {
                empty_pane(ui, icons::FILE_X, &problem.message, problem.hint.as_deref().unwrap_or_default(), |_| ())
            }
            text => {
                let source = Source {
                    name: &format!("Code of {file}"),
                    text: text.as_deref().unwrap_or_default(),
                    hint: "-- Type here to create this script.\n-- It runs with the variables of the model that calls runscript, and may return a value.",
                    vocabulary: Vocabulary { project: scene.project, owner: None, variables: None },
                    problems: scene.problems_of_script(file).collect(),
                    highlighted: highlighted_line(scene, |place| place.file.as_deref() == Some(file)),
                };
                if let Some((text, field)) = self.show(ui, scene, &source) {
                    let file = file.to_owned();
                    scene.edit(
                        Edit::plain("typing", |draft| drop(draft.scripts.insert(file, text.into()))).in_burst(field),
                    );
                }
            }
        }
        self.script = Some(script);
    }

    /// Returns the new text, and the id by which a burst of typing is one undo step.
    fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, source: &Source<'_>) -> Option<(String, Id)> {
        let id = ui.make_persistent_id(source.name);
        let mut buffer = Buffer::load(ui.ctx(), id, source.text);
        self.completion.take_if(|completion| completion.anchor != (id, buffer.selection.end));
        let mut has_moved = self.follow_outside_changes(ui, scene, id, source, &mut buffer)
            || self.take_keys(ui, id, source, &mut buffer);
        let typed = buffer.text.len();
        if self.finder.is_open {
            has_moved |= self.finder.show(ui, &mut buffer);
            if !self.finder.is_open {
                ui.memory_mut(|memory| memory.request_focus(id));
            }
        }
        // A replacement is an undo step of its own.
        let is_typing = typed == buffer.text.len() && ui.memory(|memory| memory.has_focus(id));
        if has_moved {
            buffer.store_selection(ui.ctx(), id);
        }
        let area = ScrollArea::vertical().id_salt(id).auto_shrink(false).animated(false);
        area.show(ui, |ui| self.text_area(ui, id, source, &mut buffer, has_moved));
        self.last_seen.insert(id, buffer.text.clone());
        let burst = if is_typing { id } else { id.with(scene.document.revision()) };
        (buffer.text != source.text).then_some((buffer.text, burst))
    }

    /// Moves the cursor to where the user was sent, or to what undo changed. Returns whether it did.
    fn follow_outside_changes(
        &mut self,
        ui: &Ui,
        scene: &Scene<'_>,
        id: Id,
        source: &Source<'_>,
        buffer: &mut Buffer,
    ) -> bool {
        if let Some(line) = source.highlighted.filter(|_| scene.has_just_arrived) {
            buffer.go_to_line(line);
            ui.memory_mut(|memory| memory.request_focus(id));
        } else if let Some(before) = self.last_seen.get(&id).filter(|before| *before != source.text) {
            buffer.go_to_change_from(before);
        } else {
            return false;
        }
        self.completion = None;
        true
    }

    /// Returns whether a key changed the text.
    fn take_keys(&mut self, ui: &Ui, id: Id, source: &Source<'_>, buffer: &mut Buffer) -> bool {
        if !ui.memory(|memory| memory.has_focus(id)) {
            return false;
        }
        if ui.input_mut(|input| input.consume_key(Modifiers::CTRL, Key::Space)) {
            self.completion = Completion::at_cursor(id, buffer, &source.vocabulary, true);
        }
        self.completion.take_if(|_| ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)));
        match self.completion.take_if(|completion| completion.take_keys(ui)) {
            Some(completion) => completion.put_in(buffer),
            None => return keys::take_keys(ui, buffer),
        }
        true
    }
}
