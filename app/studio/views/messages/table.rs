//! The messages as rows, with exact times.

use egui::{Color32, EventFilter, FontId, Id, Key, Rect, Response, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};

use super::lanes::{direction_colour, direction_icon};
use super::rows::{Item, Rows};
use super::scrolling::RowScroll;
use super::{Gesture, ShownMessages};
use crate::results::wording::{counted, grouped};
use crate::studio::theme::sizes::messages::{BAR_WIDTH, DIGIT, DIRECTION_IN_TABLE, HEADER, TABLE_ROW};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{Cursor, TimeView, elided, mark, note};

#[derive(Default)]
pub(super) struct Table {
    /// What is typed into the field that goes to a row.
    pub(super) sought: String,
    pub(super) wants_keys: bool,
    scroll: RowScroll,
    newly_selected: Option<Item>,
    /// Where the time cursor was when the table last went there.
    followed: Option<Cursor>,
}

/// Where the columns start, and where the last one ends.
struct Columns([f32; 5]);

impl Columns {
    fn new(rect: Rect, rows: usize, longest_time: usize) -> Self {
        let (start, end) = (rect.left() + theme::GAP, rect.right() - BAR_WIDTH);
        let time = start + grouped(rows.max(10) as u64).len() as f32 * DIGIT + 12.0;
        let port = time + (longest_time as f32 * DIGIT + 18.0).clamp(88.0, ((end - time) * 0.5).max(88.0));
        Self([start, time, port, port + ((end - port) * 0.42).clamp(60.0, 180.0), end])
    }

    /// Text in a column of this row, `indent` from its start.
    fn write(&self, ui: &Ui, row: Rect, (column, indent): (usize, f32), text: &str, font: FontId, colour: Color32) {
        let left = self.0[column] + indent;
        let galley = elided(ui, text, font, colour, self.0[column + 1] - left - 4.0);
        ui.painter().galley(pos2(left, row.center().y - galley.size().y / 2.0), galley, colour);
    }
}

impl Table {
    /// Brings the item into view, and takes the keyboard.
    pub(super) fn select(&mut self, item: Item, cursor: Option<Cursor>) {
        (self.newly_selected, self.followed) = (Some(item), cursor);
    }

    /// `searched` is the share done of a search that is not over.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownMessages<'_>,
        rows: &Rows<'_>,
        searched: Option<f32>,
        time: &TimeView,
    ) -> Option<Gesture> {
        let (header, rect) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + HEADER);
        let body = ui.interact(rect, Id::new("message table"), Sense::click());
        body.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Table of messages"));
        let in_view = (rect.height() / TABLE_ROW).max(1.0) as usize;
        if let Some(item) = self.newly_selected.take() {
            self.scroll.reveal(rows.row_of(item), in_view);
            body.request_focus();
        }
        std::mem::take(&mut self.wants_keys).then(|| body.request_focus());
        if let Some(cursor) = time.cursor.filter(|_| self.followed != time.cursor) {
            self.scroll.reveal(rows.row_at(cursor.ticks), in_view);
        }
        self.followed = time.cursor;
        let top = self.scroll.show(ui, &body, TABLE_ROW, in_view, rows.len());

        let items: Vec<Item> = (top..rows.len().min(top + in_view + 1)).map(|row| rows.get(row)).collect();
        let longest_time = items.iter().map(|item| shown.messages.time(*item).len()).max().unwrap_or(0);
        let total = shown.messages.all().len();
        let columns = Columns::new(rect, total, longest_time);
        draw_header(ui, header, &columns, &tally(rows.len(), total, searched));
        let mut gesture = keys(ui, &body, shown, rows, in_view);
        for (item, offset) in items.into_iter().zip(0..) {
            let place = Rect::from_min_size(
                rect.min + vec2(0.0, offset as f32 * TABLE_ROW),
                vec2(rect.width() - BAR_WIDTH, TABLE_ROW),
            );
            if draw_row(ui, place, &columns, shown, item, (top + offset) % 2 == 1).clicked() {
                gesture = Some(super::clicking(ui, item));
            }
        }
        if searched.is_some() {
            ui.ctx().request_repaint();
        } else if rows.len() == 0 {
            let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink(theme::GAP)));
            note(&mut ui, if total > 0 { "No message passes the filter." } else { why_empty(shown) });
        }
        gesture
    }
}

fn why_empty(shown: &ShownMessages<'_>) -> &'static str {
    match shown.scene.results() {
        Some(results) if results.report.is_none() => "No messages so far.",
        Some(results) if !results.is_stale => "The run had no messages. A model sends one with output(port, value).",
        _ => "No messages yet. Press Run (F5), and each message that the model sends is listed here.",
    }
}

fn tally(shown: usize, total: usize, searched: Option<f32>) -> String {
    match searched {
        Some(share) => format!("Searching {:.0}%", share * 100.0),
        None if shown < total => format!("{} of {}", grouped(shown as u64), grouped(total as u64)),
        None => counted(total as u64, "message"),
    }
}

fn draw_header(ui: &Ui, rect: Rect, columns: &Columns, tally: &str) {
    let colours = palette(ui);
    ui.painter().rect_filled(rect, 0, colours.raised);
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, colours.border));
    for (column, title) in ["#", "Time", "Port", "Value"].into_iter().enumerate() {
        columns.write(ui, rect, (column, 0.0), title, theme::bold(theme::NOTE), colours.text);
    }
    let galley = elided(ui, tally, theme::SMALL, colours.weak_text, columns.0[4] - columns.0[3] - 40.0);
    let place = egui::Align2::RIGHT_CENTER.anchor_size(pos2(columns.0[4], rect.center().y), galley.size());
    ui.painter().galley(place.min, galley, colours.weak_text);
    let response = ui.interact(place, ui.id().with("tally"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, format!("Listed: {tally}")));
}

fn draw_row(
    ui: &Ui,
    rect: Rect,
    columns: &Columns,
    shown: &ShownMessages<'_>,
    item: Item,
    is_striped: bool,
) -> Response {
    let (messages, colours, is_selected) = (shown.messages, palette(ui), shown.is_selected(item));
    let number = grouped(messages.all().row_of(item) as u64 + 1);
    let response = ui.interact(rect, ui.id().with(("row", rect.top() as i32)), Sense::CLICK);
    let name = || format!("Row {number}, {}", messages.describe(item));
    response.widget_info(|| WidgetInfo::selected(WidgetType::SelectableLabel, true, is_selected, name()));
    let fault = messages.fault(item);
    let fill = [
        is_selected.then_some(colours.selection),
        fault.map(|severity| severity.ground(colours)),
        response.hovered().then_some(colours.hovered),
        is_striped.then_some(colours.raised),
    ];
    ui.painter().rect_filled(rect, 0, fill.into_iter().flatten().next().unwrap_or(colours.surface));

    let is_stale = matches!(item, Item::Output(_)) && !messages.is_fresh;
    let ink = if is_stale { colours.weak_text } else { colours.text };
    let (direction, port) = messages.port(item);
    match fault {
        Some(severity) => mark(ui, pos2(columns.0[0] + 6.0, rect.center().y), severity),
        None => columns.write(ui, rect, (0, 0.0), &number, theme::SMALL, colours.weak_text),
    }
    columns.write(ui, rect, (1, 0.0), &messages.time(item), theme::BODY, ink);
    columns.write(ui, rect, (2, 0.0), direction_icon(direction), theme::BODY, direction_colour(ui, direction));
    columns.write(ui, rect, (2, DIRECTION_IN_TABLE), port, theme::BODY, ink);
    columns.write(ui, rect, (3, 0.0), &messages.preview(item), theme::INLINE_CODE, ink);
    response
}

fn keys(ui: &Ui, body: &Response, shown: &ShownMessages<'_>, rows: &Rows<'_>, in_view: usize) -> Option<Gesture> {
    if !body.has_focus() {
        return None;
    }
    let filter = EventFilter { vertical_arrows: true, escape: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(body.id, filter));
    let pressed = |key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key));
    if pressed(Key::Delete) || pressed(Key::Backspace) {
        return Some(Gesture::Delete);
    }
    if ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, Key::A)) {
        return Some(Gesture::Gather((0..rows.inputs.len()).map(|index| rows.inputs.get(index)).collect()));
    }
    if !shown.several.is_empty() && ui.input(|input| input.events.contains(&egui::Event::Copy)) {
        super::several::copy(ui, shown, &shown.several);
    }
    if pressed(Key::Escape) {
        body.surrender_focus();
        return Some(Gesture::Deselect);
    }
    let page = in_view as isize;
    let steps = [
        (Key::ArrowUp, -1),
        (Key::ArrowDown, 1),
        (Key::PageUp, -page),
        (Key::PageDown, page),
        (Key::Home, isize::MIN),
        (Key::End, isize::MAX),
    ];
    let (_, step) = steps.into_iter().find(|(key, _)| pressed(*key))?;
    let row = shown.selected.map_or(0, |item| rows.row_of(item)).saturating_add_signed(step);
    Some(Gesture::Select(rows.get(row.min(rows.len().checked_sub(1)?))))
}
