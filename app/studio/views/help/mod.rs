//! The Help window. It floats, so that it can be read while typing.

mod procedure;

use egui::{Align, Context, Frame, Id, Key, Layout, Popup, ScrollArea, Ui, Window};

use crate::studio::state::command::Command;
use crate::studio::state::reference;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TabLabel, TextField, bar, icon_button, markdown, note, tab_bar};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Topic {
    Procedure,
    Processes,
    Groups,
    Pictures,
    Functions,
    Practices,
}

pub(crate) const TOPICS: [(Topic, Command); 6] = [
    (Topic::Procedure, Command::HelpProcedure),
    (Topic::Processes, Command::HelpProcesses),
    (Topic::Groups, Command::HelpGroups),
    (Topic::Pictures, Command::HelpPictures),
    (Topic::Functions, Command::HelpFunctions),
    (Topic::Practices, Command::HelpPractices),
];

/// Returns the topic to show next, or `None` once it is closed.
pub(crate) fn show(context: &Context, topic: Topic) -> Option<Topic> {
    if is_escaped(context) {
        return None;
    }
    let room = context.content_rect();
    let size = egui::vec2(850.0, 560.0).min(room.size() - egui::Vec2::splat(24.0));
    let frame = Frame::window(&context.global_style()).inner_margin(6);
    let window =
        Window::new("Help").title_bar(false).frame(frame).fixed_size(size).default_pos(room.center() - size / 2.0);
    let shown = window.show(context, |ui| {
        let labels = TOPICS.map(|(tab, command)| TabLabel::plain((tab, command.label())));
        let next = bar(ui, palette(ui).surface, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let is_closed = icon_button(ui, icons::X, "Close Help").clicked();
                (!is_closed).then(|| tab_bar(ui, "Help", &palette(ui).models, &labels, &topic).unwrap_or(topic))
            })
        });
        ScrollArea::both().id_salt(topic as u8).auto_shrink(false).show(ui, |ui| {
            Frame::new().inner_margin(theme::PADDING).show(ui, |ui| match topic {
                Topic::Procedure => procedure::show(ui),
                Topic::Processes => markdown(ui, reference::PROCESSES),
                Topic::Groups => markdown(ui, reference::GROUPS),
                Topic::Pictures => markdown(ui, reference::PICTURES),
                Topic::Functions => functions(ui),
                Topic::Practices => markdown(ui, reference::PRACTICES),
            });
        });
        next.inner
    });
    shown.and_then(|shown| shown.inner).unwrap_or(Some(topic))
}

fn functions(ui: &mut Ui) {
    let id = Id::new("sought in Help");
    let mut sought: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    TextField::new("Search the functions").hint("Search, such as: random, wait, file").edit(ui, &mut sought);
    match sought.trim() {
        "" => markdown(ui, reference::FUNCTIONS),
        words => match reference::functions_about(words) {
            Some(found) => markdown(ui, &found),
            None => note(ui, "No function has those words. Try fewer, or a part of one."),
        },
    }
    ui.data_mut(|data| data.insert_temp(id, sought));
}

/// Escape belongs to a field or a menu, if one had the keyboard until then.
fn is_escaped(context: &Context) -> bool {
    let id = Id::new("keyboard taken beside Help");
    let is_taken = context.memory(|memory| memory.focused().is_some()) || Popup::is_any_open(context);
    let was_taken = context.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), is_taken));
    !was_taken && context.input(|input| input.key_pressed(Key::Escape))
}
