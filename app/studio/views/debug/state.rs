//! One instance's variables, with what the latest transition changed.

use egui::{Align, DragValue, Label, Layout, Rangef, Rect, Response, RichText, Ui, UiBuilder};
use quadevs_kernel::debug::{Change, Field, Timing};
use quadevs_kernel::internal::ModelKind;
use quadevs_kernel::{Probe, Probed, Value};

use super::breakpoints::expression_field;
use super::{Inspection, rows, wording};
use crate::results::wording::{brief_value, grouped, value};
use crate::studio::state::debugging::{Line, PAGE};
use crate::studio::state::probes::toggle_probes;
use crate::studio::theme::sizes::debugger::{DENSE_CODE, DENSE_ROW, INDENT, LEAST_CHANGE};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{elided, named};

pub(super) fn times(timing: Timing) -> String {
    format!("Elapsed {}, remaining {}", wording::time(timing.elapsed), wording::time(timing.remaining))
}

pub(super) fn show(ui: &mut Ui, inspection: &Inspection<'_>) {
    let (snapshot, model) = (inspection.snapshot, inspection.outline.model(inspection.snapshot.subject));
    rows::header(ui, |ui| {
        let name = inspection.outline.name(snapshot.subject);
        named(ui.add(Label::new(RichText::new(name).font(theme::bold(theme::NOTE))).truncate()), "Inspected instance");
        if model.name != name {
            ui.add(Label::new(RichText::new(&model.name).font(theme::NOTE).weak()).truncate());
        }
    });
    if !inspection.outline.exists(snapshot.subject) {
        return rows::aside(ui, "It has left the run. Go back to see it as it was.");
    }
    if inspection.outline.is_group(snapshot.subject) {
        return group(ui, inspection);
    }
    snapshot.timing.into_iter().for_each(|timing| rows::aside(ui, times(timing)));
    if snapshot.lines.is_empty() {
        return rows::aside(
            ui,
            match ModelKind::of(model) {
                ModelKind::Coupled => {
                    "A coupled model has no state of its own. Choose one of its components on the left."
                }
                ModelKind::Program => "A program keeps its state to itself. Its messages are in the sequence chart.",
                ModelKind::Atomic | ModelKind::Process => "It has no variables.",
            },
        );
    }
    ui.push_id(snapshot.subject, |ui| {
        rows::list(ui, DENSE_ROW, snapshot.lines.len(), None, |ui, range, place| {
            for index in range {
                match &snapshot.lines[index] {
                    Line::Field(path, field) => field_row(ui, inspection, place(index), index, path, field),
                    Line::Pages(path, first, count) => {
                        pages_row(ui, inspection, place(index), index, path, (*first, *count))
                    }
                }
            }
        });
    });
}

/// A group has no state of its own, but can open any of its members.
fn group(ui: &mut Ui, inspection: &Inspection<'_>) {
    let (outline, group) = (inspection.outline, inspection.snapshot.subject);
    let count = outline.member_count(group);
    rows::aside(ui, format!("A group of {} member{}.", grouped(count as u64), if count == 1 { "" } else { "s" }));
    let (id, missed) = (ui.id().with(("number", group)), ui.id().with(("missed", group)));
    let mut text: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let field = |ui: &mut Ui| expression_field(ui, "Number of the member to open", "Open member number…", &mut text);
    if let Some(typed) = egui::Frame::new().inner_margin(egui::vec2(theme::GAP, 0.0)).show(ui, field).inner {
        let member = typed.replace(',', "").parse().ok().and_then(|number| outline.member(group, number));
        member.into_iter().for_each(|member| inspection.choose(member));
        ui.data_mut(|data| data.insert_temp(missed, member.is_none().then_some(typed)));
    }
    ui.data_mut(|data| data.insert_temp(id, text));
    if let Some(typed) = ui.data(|data| data.get_temp::<Option<String>>(missed)).flatten() {
        rows::aside(ui, format!("No member has the number {typed} at this moment."));
    }
}

fn describe(path: &[Value], field: &Field) -> String {
    let name = wording::expression(path).unwrap_or_else(|| field.key.to_plain_text());
    let (kind, shown) = (if field.is_constant { "Constant" } else { "State" }, value(&field.value));
    match &field.change {
        Change::From(old) => format!("{kind} {name} = {shown}, was {}", value(old)),
        _ => format!("{kind} {name} = {shown}"),
    }
}

fn field_row(ui: &Ui, inspection: &Inspection<'_>, rect: Rect, index: usize, path: &[Value], field: &Field) {
    let (colours, subject) = (palette(ui), inspection.snapshot.subject);
    let is_changed = matches!(field.change, Change::From(_));
    let response = rows::row(ui, rect, index, is_changed.then_some(colours.amber_ground), || describe(path, field));
    let left = rect.left() + 4.0 + (path.len() - 1) as f32 * INDENT;
    let is_open = inspection.interest.borrow().page_of(subject, path).is_some();
    let can_open = field.size.is_some_and(|size| size > 0);
    if can_open {
        let caret = if is_open { icons::CARET_DOWN } else { icons::CARET_RIGHT };
        rows::text(ui, rect, Rangef::new(left + 1.0, left + 20.0), caret, theme::BODY, colours.weak_text);
    }
    let right = rect.right() - if field.is_constant { 28.0 } else { 50.0 };
    let name = match &field.key {
        Value::Text(name) => name.to_string(),
        key => format!("[{}]", value(key)),
    };
    let ink = if field.is_constant { colours.weak_text } else { colours.strong_text };
    let end = rows::text(ui, rect, Rangef::new(left + 16.0, left.midpoint(right) + 30.0), &name, DENSE_CODE, ink);
    let end = rows::text(ui, rect, Rangef::new(end + 4.0, right), "=", DENSE_CODE, colours.weak_text);
    contents(ui, rect, Rangef::new(end + 4.0, right), field);
    margin(ui, inspection, &response, path, field);

    let response = response.on_hover_ui(|ui| {
        ui.add(Label::new(RichText::new(describe(path, field)).font(DENSE_CODE)).wrap());
        if field.change == Change::Unknown {
            ui.weak("Whether the latest transition changed it is not known: it is large, or the move was long.");
        }
    });
    if response.clicked() && can_open {
        inspection.interest.borrow_mut().turn_to(subject, path, (!is_open).then_some(0));
    }
}

/// The value, with a table's size before it, and after it what it was.
fn contents(ui: &Ui, rect: Rect, mut across: Rangef, field: &Field) {
    let colours = palette(ui);
    if let Some(size) = field.size.filter(|size| *size > 0) {
        let size = format!("({})", grouped(size as u64));
        across.min = rows::text(ui, rect, across, &size, theme::SMALL, colours.weak_text) + 5.0;
    }
    let was = match &field.change {
        Change::From(old) if field.size.is_none() => format!("was {}", brief_value(old, 200)),
        Change::From(_) => "changed".to_owned(),
        Change::Unknown => "?".to_owned(),
        _ => String::new(),
    };
    let kept = elided(ui, &was, theme::SMALL, colours.amber, (across.span() * 0.4).max(LEAST_CHANGE)).size().x;
    let ink = match field.value {
        Value::Text(_) => colours.syntax.text,
        Value::Number(_) | Value::Duration(_) => colours.syntax.number,
        Value::Nil | Value::Boolean(_) => colours.syntax.keyword,
        _ => colours.text,
    };
    let room = Rangef::new(across.min, across.max - if was.is_empty() { 0.0 } else { kept + 7.0 });
    across.min = rows::text(ui, rect, room, &brief_value(&field.value, 400), DENSE_CODE, ink) + 6.0;
    rows::text(ui, rect, across, &was, theme::SMALL, colours.amber);
}

/// A lock for a constant; or buttons to plot it here, and to watch it in every run.
fn margin(ui: &Ui, inspection: &Inspection<'_>, row: &Response, path: &[Value], field: &Field) {
    let (left, ink) = (row.rect.right() - 26.0, palette(ui).weak_text);
    if field.is_constant {
        let lock = if path.len() == 1 { icons::LOCK_SIMPLE } else { "" };
        rows::text(ui, row.rect, Rangef::new(left + 3.0, left + 22.0), lock, theme::SMALL, ink);
        return;
    }
    let expression = wording::expression(path).and_then(|expression| match field.value {
        Value::Number(_) | Value::Duration(_) | Value::Boolean(_) => Some(expression),
        Value::List(_) => Some(format!("#{expression}")),
        _ => None,
    });
    if let Some(watched) = expression.clone().or_else(|| wording::expression(path)) {
        let probe = Probe::new(inspection.outline.path(inspection.snapshot.subject), Probed::Variable, &watched);
        let is_on = inspection.scene.simulation().is_some_and(|simulation| simulation.probes.contains(&probe));
        let (verb, ink) = if is_on { ("Stop watching", palette(ui).simulations.accent) } else { ("Watch", ink) };
        if rows::icon(ui, row, left - 22.0, icons::EYE, ink, &format!("{verb} {watched} in Messages and Visualization"))
            .clicked()
        {
            inspection.scene.edit(toggle_probes(vec![probe]));
        }
    }
    if let Some(expression) = expression
        && rows::icon(ui, row, left, icons::CHART_LINE, ink, &format!("Plot {expression}")).clicked()
    {
        super::plots::add(inspection, expression);
    }
}

fn pages_row(
    ui: &mut Ui,
    inspection: &Inspection<'_>,
    rect: Rect,
    index: usize,
    path: &[Value],
    (first, count): (usize, usize),
) {
    let rect = rect.with_min_x(rect.left() + 20.0 + path.len() as f32 * INDENT);
    let ui =
        &mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(rect).layout(Layout::left_to_right(Align::Center)));
    let spacing = ui.spacing_mut();
    (spacing.interact_size.y, spacing.button_padding, spacing.item_spacing.x) = (18.0, egui::vec2(5.0, 0.0), 4.0);
    let (table, mut from) = (wording::expression(path).unwrap_or_else(|| "the variables".to_owned()), first + 1);
    if named(ui.add_enabled(first > 0, egui::Button::new(icons::CARET_LEFT)), &format!("Earlier entries of {table}"))
        .clicked()
    {
        from = from.saturating_sub(PAGE).max(1);
    }
    let later = ui.add_enabled(first + PAGE < count, egui::Button::new(icons::CARET_RIGHT));
    from += if named(later, &format!("Later entries of {table}")).clicked() { PAGE } else { 0 };
    ui.label(RichText::new("from").font(theme::SMALL).weak());
    named(
        ui.add(DragValue::new(&mut from).range(1..=count).update_while_editing(false)),
        &format!("First entry of {table}"),
    );
    ui.label(RichText::new(format!("of {}", grouped(count as u64))).font(theme::SMALL).weak());
    if from != first + 1 {
        inspection.interest.borrow_mut().turn_to(inspection.snapshot.subject, path, Some(from - 1));
    }
}
