//! A process's resources, stores and activities.

use egui::{Label, Rangef, Rect, RichText, Ui};
use quadevs_kernel::debug::{ActivityState, ProcessState, ResourceState, StoreState};

use super::{Inspection, rows, wording};
use crate::results::wording::{brief_value, grouped};
use crate::studio::state::debugging::PAGE;
use crate::studio::theme::sizes::debugger::{DENSE_CODE, DENSE_ROW, INDENT};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{elided, icon_button, note};

enum Row<'a> {
    Resource(&'a ResourceState),
    Store(&'a StoreState),
    Activity(&'a ActivityState),
    /// More about the row above.
    Detail(String),
}

pub(super) fn show(ui: &mut Ui, inspection: &Inspection<'_>) {
    let Some(process) = &inspection.snapshot.process else {
        return rows::aside(ui, "Choose a process on the left, to see its activities and resources.");
    };
    if process.activity_count == 0 {
        rows::aside(ui, "All of its activities have ended.");
    } else if process.activity_count > PAGE {
        pages(ui, inspection, process.activity_count);
    }
    let all = rows_of(process);
    rows::list(ui, DENSE_ROW, all.len(), None, |ui, range, place| {
        range.for_each(|index| draw(ui, inspection, place(index), index, &all[index]));
    });
}

fn rows_of(process: &ProcessState) -> Vec<Row<'_>> {
    let mut all = Vec::new();
    let listed = |title: &str, items: Vec<String>, count: usize| {
        let more = if count > items.len() { ", …" } else { "" };
        (!items.is_empty()).then(|| format!("{title} {}{more}", items.join(", ")))
    };
    let numbers = |numbers: &[u64]| numbers.iter().map(|number| format!("#{number}")).collect();
    for resource in &process.resources {
        let parts = [
            listed("held by", numbers(&resource.holders), resource.holder_count),
            listed("in line", numbers(&resource.line), resource.waiting),
        ];
        let detail = parts.into_iter().flatten().collect::<Vec<_>>().join("; ");
        all.extend([Some(Row::Resource(resource)), (!detail.is_empty()).then_some(Row::Detail(detail))]);
    }
    for store in &process.stores {
        let items = store.items.iter().map(|item| brief_value(item, 60)).collect();
        all.extend([Some(Row::Store(store)), listed("holds", items, store.count).map(Row::Detail)]);
    }
    for activity in &process.activities {
        let locals = activity.locals.iter().map(|(name, value)| format!("{name} = {}", brief_value(value, 80)));
        let detail = locals.collect::<Vec<_>>().join(", ");
        all.extend([Some(Row::Activity(activity)), (!detail.is_empty()).then_some(Row::Detail(detail))]);
    }
    all.into_iter().flatten().collect()
}

fn out_of(count: f64, capacity: f64) -> String {
    let count = grouped(count as u64);
    if capacity.is_finite() { format!("{count} of {}", grouped(capacity as u64)) } else { count }
}

/// Its icon, its name and what is said of it.
fn words(row: &Row<'_>, start: Option<quadevs_kernel::Date>) -> (&'static str, String, String) {
    match row {
        Row::Resource(resource) => {
            let (busy, waiting) = (out_of(resource.busy, resource.capacity), grouped(resource.waiting as u64));
            let broken = if resource.is_broken { ", broken down" } else { "" };
            (icons::USERS, resource.name.clone(), format!("{busy} busy, {waiting} waiting{broken}"))
        }
        Row::Store(store) => {
            (icons::TRAY, store.name.clone(), format!("{} stored", out_of(store.count as f64, store.capacity)))
        }
        Row::Activity(activity) => {
            let function =
                activity.function.as_deref().unwrap_or(if activity.number == 1 { "Process" } else { "activity" });
            let until = activity.until.map(|time| format!(" until {}", wording::when(start, time))).unwrap_or_default();
            (icons::PATH, format!("#{} {function}", activity.number), format!("{}{until}", activity.wait))
        }
        Row::Detail(text) => ("", String::new(), text.clone()),
    }
}

fn draw(ui: &Ui, inspection: &Inspection<'_>, rect: Rect, index: usize, row: &Row<'_>) {
    let (colours, (icon, name, said)) = (palette(ui), words(row, inspection.scene.start()));
    let place = if let Row::Activity(activity) = row { Some(&activity.place) } else { None };
    let line = place.and_then(|place| {
        Some(format!("{}line {}", place.file.as_ref().map_or(String::new(), |file| format!("{file}, ")), place.line?))
    });
    let whole = format!("{name} {said}{}", line.as_ref().map_or(String::new(), |line| format!(", at {line}")));
    let response = rows::row(ui, rect, index, None, || whole.trim().to_owned());
    let (left, mut right) = (rect.left() + theme::GAP, rect.right() - theme::GAP * 2.0);
    if let Some(line) = &line {
        let width = elided(ui, line, theme::SMALL, colours.blue, rect.width() / 3.0).size().x;
        rows::text(ui, rect, Rangef::new(right - width, right + 1.0), line, theme::SMALL, colours.blue);
        right -= width + theme::GAP;
    }
    let after_icon = Rangef::new(left + INDENT + theme::GAP, right);
    if let Row::Detail(_) = row {
        rows::text(ui, rect, after_icon, &said, DENSE_CODE, colours.weak_text);
    } else {
        rows::text(ui, rect, Rangef::new(left, after_icon.min), icon, theme::BODY, colours.weak_text);
        let end = rows::text(ui, rect, after_icon, &name, theme::bold(theme::NOTE), colours.strong_text);
        rows::text(ui, rect, Rangef::new(end + theme::GAP, right), &said, theme::NOTE, colours.text);
    }
    let response =
        response.on_hover_ui(|ui| drop(ui.add(Label::new(RichText::new(whole.trim()).font(DENSE_CODE)).wrap())));
    if let Some(place) = place.filter(|_| response.clicked()) {
        inspection.scene.go_to(place);
    }
}

fn pages(ui: &mut Ui, inspection: &Inspection<'_>, count: usize) {
    let first = inspection.interest.borrow().first_activity.min(count - 1);
    rows::header(ui, |ui| {
        for (icon, name, to) in [
            (icons::CARET_LEFT, "Earlier activities", (first > 0).then(|| first.saturating_sub(PAGE))),
            (icons::CARET_RIGHT, "Later activities", Some(first + PAGE).filter(|next| *next < count)),
        ] {
            if ui.add_enabled_ui(to.is_some(), |ui| icon_button(ui, icon, name)).inner.clicked() {
                inspection.interest.borrow_mut().first_activity = to.unwrap_or(first);
            }
        }
        let [from, to, all] = [first + 1, (first + PAGE).min(count), count].map(|number| grouped(number as u64));
        note(ui, format!("Activities {from} to {to} of {all}"));
    });
}
