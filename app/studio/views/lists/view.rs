//! A list of named things, with a header, a filter and a row of buttons.

use egui::{Align, Align2, Layout, Rect, RichText, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, WidgetType, vec2};

use crate::results::wording::severity::Severity;
use crate::studio::theme::sizes::window::LIST_MARGIN;
use crate::studio::theme::{self, Tint, icons, palette};
use crate::studio::widgets::{
    DraggedRow, TextField, bar, elided, icon_button, is_flushing, mark, menu_item, menu_style, name_field, note,
};

/// A longer list gets a filter.
const LONG: usize = 12;

pub(super) struct Entry<'a> {
    pub(super) name: &'a str,
    pub(super) icon: &'static str,
    /// "Atomic model".
    pub(super) kind: &'static str,
    pub(super) severity: Option<Severity>,
}

pub(crate) enum Request {
    Select,
    Rename(String),
    Copy,
    MoveTo(usize),
    Delete,
}

pub(super) struct List<'a> {
    pub(super) title: &'static str,
    /// "model".
    pub(super) noun: &'static str,
    pub(super) tint: &'static Tint,
    pub(super) entries: Vec<Entry<'a>>,
    /// Only this many, from the top, can be renamed, copied, moved and deleted.
    pub(super) editable: usize,
    pub(super) selected: usize,
}

#[derive(Default)]
pub(crate) struct ListView {
    filter: String,
    /// The entry whose name is being typed, and whether its field has yet to take the keyboard.
    renaming: Option<(usize, bool)>,
    /// The selection that has been scrolled into view.
    shown: Option<usize>,
}

impl ListView {
    /// Returns what the user asked of which entry. `create` draws the header's button.
    pub(super) fn show(&mut self, ui: &mut Ui, list: &List<'_>, create: impl FnOnce(&mut Ui)) -> Vec<(usize, Request)> {
        bar(ui, list.tint.ground, |ui| {
            ui.add_space(4.0);
            ui.label(
                RichText::new(list.title.to_uppercase())
                    .font(theme::bold(theme::SMALL))
                    .extra_letter_spacing(0.6)
                    .color(list.tint.accent),
            );
            ui.with_layout(Layout::right_to_left(Align::Center), create);
        });
        let rest = ui.available_rect_before_wrap().shrink(LIST_MARGIN);
        let (rows, footer) = rest.split_top_bottom_at_y(rest.bottom() - theme::ROW);
        let mut requests = Vec::new();
        self.rows(
            &mut ui.new_child(UiBuilder::new().max_rect(rows.with_max_y(rows.bottom() - 2.0))),
            list,
            &mut requests,
        );
        if list.selected < list.editable {
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(footer).layout(Layout::left_to_right(Align::Center)));
            ui.spacing_mut().item_spacing.x = 2.0;
            self.operations(ui, list, list.selected, &mut requests, |ui, icon, verb| {
                icon_button(ui, icon, &verb.replacen('_', &format!("the {}", list.noun), 1))
            });
        }
        requests
    }

    /// The same for the footer and a row's menu. In a verb, `_` stands for the entry.
    fn operations(
        &mut self,
        ui: &mut Ui,
        list: &List<'_>,
        position: usize,
        requests: &mut Vec<(usize, Request)>,
        button: impl Fn(&mut Ui, &str, &str) -> egui::Response,
    ) {
        if button(ui, icons::PENCIL_SIMPLE, "Rename _").clicked() {
            self.renaming = Some((position, true));
        }
        for (icon, verb, request) in [
            (icons::COPY, "Copy _", Some(Request::Copy)),
            (icons::ARROW_UP, "Move _ up", position.checked_sub(1).map(Request::MoveTo)),
            (icons::ARROW_DOWN, "Move _ down", (position + 1 < list.editable).then_some(Request::MoveTo(position + 1))),
            (icons::TRASH, "Delete _", Some(Request::Delete)),
        ] {
            if ui.add_enabled_ui(request.is_some(), |ui| button(ui, icon, verb)).inner.clicked() {
                requests.extend(request.map(|request| (position, request)));
            }
        }
    }

    fn rows(&mut self, ui: &mut Ui, list: &List<'_>, requests: &mut Vec<(usize, Request)>) {
        if list.entries.len() > LONG {
            TextField::new(&format!("Filter the {}s", list.noun)).hint("Filter").edit(ui, &mut self.filter);
        } else {
            self.filter.clear();
        }
        let filter = self.filter.to_lowercase();
        let visible: Vec<usize> = (0..list.entries.len())
            .filter(|position| filter.is_empty() || list.entries[*position].name.to_lowercase().contains(&filter))
            .collect();
        if visible.is_empty() {
            let advice = if filter.is_empty() {
                format!("Click + to create a {}.", list.noun)
            } else {
                "No name matches the filter.".to_owned()
            };
            egui::Frame::new().inner_margin(LIST_MARGIN).show(ui, |ui| note(ui, advice));
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show_rows(
            ui,
            theme::ROW,
            visible.len(),
            |ui, range| {
                let top = ui.max_rect().top() - range.start as f32 * theme::ROW;
                if self.shown.replace(list.selected) != Some(list.selected)
                    && let Some(row) = visible.iter().position(|position| *position == list.selected)
                {
                    ui.scroll_to_rect(
                        Rect::from_min_size(
                            egui::pos2(ui.max_rect().left(), top + row as f32 * theme::ROW),
                            vec2(1.0, theme::ROW),
                        ),
                        None,
                    );
                }
                for position in visible[range].iter().copied() {
                    if self.renaming.is_some_and(|(renamed, _)| renamed == position) {
                        self.name_being_typed(ui, list, position, requests);
                        continue;
                    }
                    let response = row(ui, list, position);
                    if response.clicked() || response.secondary_clicked() {
                        requests.push((position, Request::Select));
                    }
                    if position < list.editable {
                        response.dnd_set_drag_payload(DraggedRow { noun: list.noun, position });
                        self.renaming = response.double_clicked().then_some((position, true)).or(self.renaming);
                        egui::Popup::context_menu(&response).style(menu_style).show(|ui| {
                            self.operations(ui, list, position, requests, |ui, icon, verb| {
                                menu_item(ui, icon, &verb.replace(" _", ""), "")
                            });
                        });
                        requests.extend(
                            dropped(ui, &response, top, list, position)
                                .filter(|_| filter.is_empty())
                                .map(|to| (position, Request::MoveTo(to))),
                        );
                    }
                }
            },
        );
    }

    fn name_being_typed(
        &mut self,
        ui: &mut Ui,
        list: &List<'_>,
        position: usize,
        requests: &mut Vec<(usize, Request)>,
    ) {
        let is_new = self.renaming.replace((position, false)) == Some((position, true));
        let (response, name) = name_field(
            ui,
            TextField::new(&format!("New name of the {}", list.noun)),
            list.entries[position].name,
            is_new,
        );
        requests.extend(name.map(|name| (position, Request::Rename(name))));
        if !is_new && (!response.has_focus() || is_flushing(ui)) {
            self.renaming = None;
        }
    }
}

fn row(ui: &mut Ui, list: &List<'_>, position: usize) -> egui::Response {
    let (colours, entry, is_selected) = (palette(ui), &list.entries[position], position == list.selected);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), theme::ROW));
    let response = ui.interact(rect, egui::Id::new((list.noun, position)), Sense::click_and_drag());
    response.widget_info(|| {
        WidgetInfo::selected(WidgetType::SelectableLabel, true, is_selected, format!("{} {}", entry.kind, entry.name))
    });
    if is_selected || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(
            rect.shrink2(vec2(0.0, 0.5)),
            theme::RADIUS,
            list.tint.selected.gamma_multiply(if is_selected { 1.0 } else { 0.5 }),
        );
    }
    let colour = if is_selected { colours.strong_text } else { colours.text };
    ui.painter().text(
        rect.left_center() + vec2(14.0, 0.0),
        Align2::CENTER_CENTER,
        entry.icon,
        theme::ICON,
        if is_selected { list.tint.accent } else { colours.weak_text },
    );
    let room = rect.width() - if entry.severity.is_some() { 52.0 } else { 34.0 };
    let name = elided(ui, entry.name, if is_selected { theme::bold(theme::BODY) } else { theme::BODY }, colour, room);
    ui.painter().galley(rect.left_center() + vec2(28.0, -name.size().y / 2.0), name, colour);
    entry.severity.into_iter().for_each(|severity| mark(ui, rect.right_center() - vec2(13.0, 0.0), severity));
    response.on_hover_ui(|ui| {
        ui.label(format!(
            "{} \"{}\" {}",
            entry.kind,
            entry.name,
            entry.severity.map(Severity::phrase).unwrap_or_default()
        ));
    })
}

/// Shows where a dragged row would go, and returns that position when it is let go.
fn dropped(ui: &Ui, response: &egui::Response, top: f32, list: &List<'_>, position: usize) -> Option<usize> {
    let pointer = response.interact_pointer_pos().filter(|pointer| {
        (response.dragged() || response.drag_stopped()) && response.rect.x_range().contains(pointer.x)
    })?;
    let gap = (((pointer.y - top) / theme::ROW).round().max(0.0) as usize).min(list.editable);
    ui.painter().hline(response.rect.x_range(), top + gap as f32 * theme::ROW, (2.0, palette(ui).blue));
    Some(gap - usize::from(gap > position)).filter(|to| response.drag_stopped() && *to != position)
}
