//! Controls that show a value of the project and report a new one. They never change it themselves.

use egui::{ComboBox, Id, Key, Margin, Response, TextEdit, Ui};
use quadevs_kernel::Unit;

use super::{heading, icon_button, markdown, named, note};
use crate::studio::theme::{self, icons, palette};

/// While this is set, a field hands in what has been typed, since a command is about to run.
pub(crate) fn set_flushing(context: &egui::Context, is_flushing: bool) {
    context.data_mut(|data| data.insert_temp(Id::new("flushing"), is_flushing));
}

pub(crate) fn is_flushing(ui: &Ui) -> bool {
    ui.data(|data| data.get_temp(Id::new("flushing"))).unwrap_or(false)
}

/// One line of text. `name` is its accessible name, and tells it from the other fields of its `Ui`.
pub(crate) struct TextField<'a> {
    name: &'a str,
    hint: &'a str,
    is_code: bool,
    width: f32,
}

impl<'a> TextField<'a> {
    pub(crate) fn new(name: &'a str) -> Self {
        Self { name, hint: "", is_code: false, width: f32::INFINITY }
    }

    pub(crate) fn hint(self, hint: &'a str) -> Self {
        Self { hint, ..self }
    }

    pub(crate) fn code(self) -> Self {
        Self { is_code: true, ..self }
    }

    pub(crate) fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    pub(crate) fn id(&self, ui: &Ui) -> Id {
        ui.make_persistent_id(self.name)
    }

    /// Edits text that belongs to the view.
    pub(crate) fn edit(self, ui: &mut Ui, text: &mut String) -> Response {
        let font = if self.is_code { theme::INLINE_CODE } else { theme::BODY };
        let field = TextEdit::singleline(text)
            .id(self.id(ui))
            .hint_text(egui::RichText::new(self.hint).font(font.clone()))
            .font(font)
            .desired_width(self.width)
            .margin(Margin::symmetric(7, 3))
            .min_size(egui::vec2(0.0, theme::ROW))
            .vertical_align(egui::Align::Center);
        named(ui.add(field), self.name)
    }

    /// Returns the new text at each keystroke, and the field's id, by which a burst of typing is one undo step.
    pub(crate) fn show(self, ui: &mut Ui, value: &str) -> Option<(String, Id)> {
        let mut text = value.to_owned();
        let response = self.edit(ui, &mut text);
        response.changed().then_some((text, response.id))
    }

    /// Keeps a draft while it has the focus, and returns it once, on Enter or on leaving. Escape drops it.
    pub(crate) fn show_until_done(self, ui: &mut Ui, value: &str) -> (Response, Option<String>) {
        let id = self.id(ui);
        // A draft counts only for the value that it started from.
        let draft = ui.data_mut(|data| data.remove_temp::<(String, String)>(id)).filter(|(from, _)| from == value);
        let mut text = draft.map_or_else(|| value.to_owned(), |(_, text)| text);
        let response = self.edit(ui, &mut text);
        if response.has_focus() && !is_flushing(ui) {
            ui.data_mut(|data| data.insert_temp(id, (value.to_owned(), text)));
            return (response, None);
        }
        let is_done = text != value && !ui.input(|input| input.key_pressed(Key::Escape));
        (response, is_done.then_some(text))
    }
}

/// A name. With `claims_focus`, it takes the keyboard with all of its text selected.
pub(crate) fn name_field(
    ui: &mut Ui,
    field: TextField<'_>,
    value: &str,
    claims_focus: bool,
) -> (Response, Option<String>) {
    let (response, done) = field.show_until_done(ui, value);
    if claims_focus {
        select_all(&response, value);
        response.scroll_to_me(None);
    }
    (response, done.map(|name| name.trim().to_owned()).filter(|name| name != value))
}

/// Gives a text field the keyboard, with all of its text selected.
pub(crate) fn select_all(field: &Response, text: &str) {
    select_range(field, 0..text.chars().count());
}

/// As [`select_all`], for some of its characters.
pub(crate) fn select_range(field: &Response, range: std::ops::Range<usize>) {
    field.request_focus();
    let mut state = TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    let (start, end) = (egui::text::CCursor::new(range.start), egui::text::CCursor::new(range.end));
    state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
    state.store(&field.ctx, field.id);
}

/// A whole number of at least `least`. It is typed as text, since a seed can be too large for a slider's doubles.
/// The error says why what was typed is refused.
pub(crate) fn whole_number_field(ui: &mut Ui, name: &str, value: u64, least: u64) -> Option<Result<u64, String>> {
    let typed = TextField::new(name).width(160.0).show_until_done(ui, &value.to_string()).1?;
    let number = typed.trim().parse().ok().filter(|number| *number >= least);
    Some(
        number
            .ok_or_else(|| format!("{name} must be a whole number of {least} or more, so \"{typed}\" was not taken.")),
    )
}

/// A drop-down list. Returns the option that was picked, if it is another one.
pub(crate) fn choice<T: PartialEq, L: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    current: &T,
    options: impl IntoIterator<Item = (T, L)>,
) -> Option<T> {
    let list = ComboBox::from_id_salt(name)
        .selected_text(shown)
        .width(ui.available_width().min(theme::WIDEST_FIELD))
        .truncate();
    let list = list.icon(|ui, rect, _, _| {
        ui.painter().text(
            rect.center(),
            egui::Align2::CENTER_CENTER,
            icons::CARET_DOWN,
            theme::BODY,
            palette(ui).weak_text,
        );
    });
    let shown = list.show_ui(ui, |ui| {
        let picked = options
            .into_iter()
            .filter(|(option, label)| ui.selectable_label(option == current, label.as_ref()).clicked());
        picked.last().map(|(option, _)| option).filter(|option| option != current)
    });
    named(shown.response, name);
    shown.inner.flatten()
}

/// Returns the new Time Resolution. `automatic` says what `None` does.
pub(crate) fn resolution_choice(
    ui: &mut Ui,
    name: &str,
    current: Option<Unit>,
    automatic: &str,
) -> Option<Option<Unit>> {
    let label = |unit: Option<Unit>| unit.map_or(automatic, |unit| unit.name());
    let options = std::iter::once(None).chain(Unit::all().map(Some));
    choice(ui, name, label(current), &current, options.map(|unit| (unit, label(unit))))
}

/// Markdown, shown rendered until the user asks to edit it. Returns the new text as [`TextField::show`] does.
pub(crate) fn description(ui: &mut Ui, owner: &str, value: &str) -> Option<(String, Id)> {
    let id = ui.make_persistent_id((owner, "description"));
    let was_editing = ui.data(|data| data.get_temp(id.with("editing")).unwrap_or(false));
    let (icon, verb) = if was_editing { (icons::CHECK, "Finish editing") } else { (icons::PENCIL_SIMPLE, "Edit") };
    let is_editing = was_editing
        ^ heading(ui, "Description", |ui| {
            icon_button(ui, icon, &format!("{verb} the {owner}'s description")).clicked()
        });
    ui.data_mut(|data| data.insert_temp(id.with("editing"), is_editing));
    if is_editing {
        let mut text = value.to_owned();
        let field =
            TextEdit::multiline(&mut text).id(id).desired_width(f32::INFINITY).desired_rows(5).margin(Margin::same(7));
        let response = named(
            ui.add(field.hint_text("Markdown: **bold**, *italic*, `code`, lists")),
            &format!("Description of the {owner}"),
        );
        if !was_editing {
            response.request_focus();
        }
        return response.changed().then_some((text, id));
    }
    if value.trim().is_empty() {
        note(ui, format!("Click the pencil to say what this {owner} is for."));
    } else {
        markdown(ui, value);
    }
    None
}
