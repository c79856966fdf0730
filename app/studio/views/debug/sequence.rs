//! The sequence chart: a line down for each instance, and a row for each transition, with its message as an arrow.

use std::collections::BTreeSet;

use egui::{Color32, Pos2, Rangef, Rect, Sense, Shape, Stroke, Ui, WidgetInfo, WidgetType, pos2, vec2};
use quadevs_kernel::Code;
use quadevs_kernel::debug::{Entry, Goal, Instance, Kind, Passage};

use super::{Inspection, rows, wording};
use crate::results::wording::{grouped, short_time};
use crate::studio::theme::sizes::debugger::{DENSE_ROW, DOT, LEAST_LANE, SEQUENCE_ROW, SEQUENCE_TIMES, WIDEST_LANE};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::elided;

const MOST_IN_FLIGHT: usize = 3;

#[derive(Clone, Copy)]
enum Row<'a> {
    Past(&'a Entry),
    InFlight(&'a Passage),
}

impl<'a> Row<'a> {
    fn passage(self) -> Option<&'a Passage> {
        match self {
            Self::Past(entry) => entry.passage.as_ref(),
            Self::InFlight(passage) => Some(passage),
        }
    }

    /// A message to a group's port `new` goes to the member that it makes.
    fn receiver(self) -> Option<Option<Instance>> {
        match self {
            Self::Past(entry) if entry.kind == Kind::Birth => Some(Some(entry.instance)),
            _ => Some(self.passage()?.to?.instance),
        }
    }

    /// `None` is the outside.
    fn parties(self) -> impl Iterator<Item = Option<Instance>> {
        let own = if let Self::Past(entry) = self { Some(Some(entry.instance)) } else { None };
        own.into_iter().chain(self.passage().map(|passage| passage.from.instance)).chain(self.receiver())
    }
}

struct Lanes {
    /// In component order, with the outside last.
    parties: Vec<Option<Instance>>,
    across: Rangef,
    width: f32,
}

impl Lanes {
    fn new(rows: &[Row<'_>], across: Rangef) -> Self {
        let mut parties = Vec::from_iter(rows.iter().flat_map(|row| row.parties()).collect::<BTreeSet<_>>());
        parties.sort_by_key(Option::is_none);
        Self { width: (across.span() / parties.len() as f32).min(WIDEST_LANE), parties, across }
    }

    fn x(&self, party: Option<Instance>) -> f32 {
        let lane = self.parties.iter().position(|each| *each == party).unwrap_or(0);
        (self.across.min + (lane as f32 + 0.5) * self.width).floor() + 0.5
    }
}

pub(super) fn show(ui: &mut Ui, inspection: &Inspection<'_>) {
    let snapshot = inspection.snapshot;
    if snapshot.record.is_empty() {
        return rows::aside(
            ui,
            "Press Step. Each transition adds a row here, with who sent what to whom. Click a row to go back to it.",
        );
    }
    let in_flight = snapshot.in_flight().take(MOST_IN_FLIGHT).map(Row::InFlight);
    let all: Vec<Row<'_>> = snapshot.record.iter().map(Row::Past).chain(in_flight).collect();
    let (_, heads) = ui.allocate_space(vec2(ui.available_width(), DENSE_ROW));
    let across = Rangef::new(heads.left() + SEQUENCE_TIMES, heads.right() - theme::GAP);
    let mut lanes = Lanes::new(&all, across);
    let was_away = is_newly_laid_out(ui);

    rows::list(
        ui,
        SEQUENCE_ROW,
        all.len(),
        (inspection.has_moved || was_away).then_some(all.len() - 1),
        |ui, range, place| {
            if lanes.width < LEAST_LANE {
                lanes = Lanes::new(&all[range.clone()], across);
            }
            range.clone().for_each(|index| ground(ui, inspection, place(index), index, all[index]));
            for party in &lanes.parties {
                ui.painter().vline(lanes.x(*party), ui.clip_rect().y_range(), (1.0, palette(ui).border));
            }
            for index in range.clone() {
                let is_first_in_view = place(index).top() < ui.clip_rect().top() + SEQUENCE_ROW / 2.0;
                time(
                    ui,
                    inspection.scene.start(),
                    place(index),
                    all[index],
                    index.checked_sub(1).filter(|_| !is_first_in_view).map(|above| all[above]),
                );
                figure(ui, inspection, &lanes, place(index), all[index]);
            }
        },
    );
    lanes.parties.iter().for_each(|party| head(ui, inspection, &lanes, heads, *party));
}

/// Whether the chart was not drawn in the last frame, or had another size.
fn is_newly_laid_out(ui: &Ui) -> bool {
    let (id, frame, room) =
        (ui.id().with("last drawn"), ui.ctx().cumulative_frame_nr(), ui.available_rect_before_wrap());
    let last = ui.data(|data| data.get_temp::<(u64, Rect)>(id));
    ui.data_mut(|data| data.insert_temp(id, (frame, room)));
    last.is_none_or(|(then, former)| then + 1 < frame || former != room)
}

fn head(ui: &Ui, inspection: &Inspection<'_>, lanes: &Lanes, heads: Rect, party: Option<Instance>) {
    let rect = Rect::from_center_size(pos2(lanes.x(party), heads.center().y), vec2(lanes.width, heads.height()));
    let (name, colours) = (wording::full_name(inspection.outline, party), palette(ui));
    let response = ui.interact(rect, ui.id().with(("lane", party)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Lane of {name}")));
    let ink = if party.is_some() { colours.strong_text } else { colours.weak_text };
    let own_name =
        |party: Option<Instance>| party.map_or(wording::OUTSIDE, |instance| inspection.outline.name(instance));
    let is_unique = lanes.parties.iter().all(|other| *other == party || own_name(*other) != own_name(party));
    let shown = if is_unique { own_name(party) } else { &name };
    // Long names mostly differ at their ends, as members do, so it is their middles that give way.
    let signs = Vec::from_iter(shown.chars());
    let fitted = |text: &str| elided(ui, text, theme::bold(theme::SMALL), ink, lanes.width - 4.0);
    let shortened = (2..signs.len().min(40)).rev().map(|kept| {
        let end = (kept * 2).div_ceil(3).max(kept.min(3));
        fitted(&signs[..kept - end].iter().chain(&['…']).chain(&signs[signs.len() - end..]).collect::<String>())
    });
    let galley =
        [fitted(shown)].into_iter().chain(shortened).find(|galley| !galley.elided).unwrap_or_else(|| fitted(shown));
    ui.painter().galley(rect.center() - galley.size() / 2.0, galley, ink);
    party.filter(|_| response.clicked()).into_iter().for_each(|instance| inspection.choose(instance));
    response.on_hover_text(name);
}

fn describe(inspection: &Inspection<'_>, row: Row<'_>) -> String {
    let message = row.passage().map(|passage| wording::passage(inspection.outline, passage));
    let Row::Past(entry) = row else { return format!("On its way: {}", message.unwrap_or_default()) };
    let what = wording::transition(inspection.outline, entry);
    let printed = (!entry.printed.is_empty()).then(|| format!("Printed: {}", entry.printed.trim_end()));
    let first =
        format!("#{} at {}: {what}", grouped(entry.position), wording::when(inspection.scene.start(), entry.time));
    [first].into_iter().chain(message).chain(printed).collect::<Vec<_>>().join("\n")
}

fn ground(ui: &Ui, inspection: &Inspection<'_>, rect: Rect, index: usize, row: Row<'_>) {
    let position = if let Row::Past(entry) = row { Some(entry.position) } else { None };
    let ground = (position == Some(inspection.snapshot.position)).then_some(palette(ui).simulations.ground);
    let response = rows::row(ui, rect, index, ground, || describe(inspection, row));
    let earlier = position.filter(|position| *position < inspection.snapshot.position);
    let response = response.on_hover_ui(|ui| {
        ui.label(describe(inspection, row));
        earlier.iter().for_each(|_| drop(ui.weak("Click to go back to just after it")));
    });
    earlier.filter(|_| response.clicked()).into_iter().for_each(|position| inspection.go(Goal::Position(position)));
}

/// Each instant is named once, under a line.
fn time(ui: &Ui, start: Option<quadevs_kernel::Date>, rect: Rect, row: Row<'_>, above: Option<Row<'_>>) {
    let across = Rangef::new(rect.left() + theme::GAP, rect.left() + SEQUENCE_TIMES + theme::GAP);
    let text = match (row, above) {
        (Row::Past(entry), Some(Row::Past(above))) if entry.time == above.time => return,
        (Row::InFlight(_), Some(Row::InFlight(_))) => return,
        (Row::Past(entry), _) => wording::moment(start, entry.time).unwrap_or_else(|| short_time(entry.time)),
        (Row::InFlight(_), _) => "on its way".to_owned(),
    };
    if above.is_some() && matches!(row, Row::Past(_)) {
        ui.painter().hline(rect.x_range(), rect.top() + 0.5, (1.0, palette(ui).border));
    }
    rows::text(ui, rect, across, &text, theme::SMALL, palette(ui).weak_text);
}

fn figure(ui: &Ui, inspection: &Inspection<'_>, lanes: &Lanes, rect: Rect, row: Row<'_>) {
    let (colours, snapshot) = (palette(ui), inspection.snapshot);
    let is_in_loop = snapshot.failure().is_some_and(|problem| problem.code == Code::ZeroTimeLoop);
    let ink = match row {
        Row::Past(entry) if is_in_loop && Some(entry.time) == snapshot.now => colours.red,
        Row::Past(entry) if entry.position < snapshot.position => colours.weak_text,
        _ => colours.simulations.accent,
    };
    let y = if row.passage().is_some() { rect.bottom() - 6.5 } else { rect.center().y };
    let label = label(inspection, lanes, row);
    if let Some(passage) = row.passage() {
        let from = lanes.x(passage.from.instance);
        let to = row.receiver().map_or(from + lanes.width.min(60.0) / 2.0, |to| lanes.x(to));
        arrow(ui, pos2(from, y), to, ink, matches!(row, Row::InFlight(_)) || passage.to.is_none());
        let galley = elided(ui, &label, theme::SMALL, colours.text, lanes.across.span());
        let left = (from.midpoint(to) - galley.size().x / 2.0).min(lanes.across.max - galley.size().x);
        ui.painter().galley(pos2(left.max(lanes.across.min), y - 4.0 - galley.size().y), galley, colours.text);
    }
    let Row::Past(entry) = row else { return };
    let centre = pos2(lanes.x(Some(entry.instance)), y);
    if entry.kind.is_transition() {
        ui.painter().circle(centre, DOT, if entry.kind == Kind::External { colours.surface } else { ink }, (1.3, ink));
    } else {
        let (icon, ink) = if entry.kind == Kind::Birth {
            (icons::PLUS_CIRCLE, colours.green)
        } else {
            (icons::X_CIRCLE, colours.red)
        };
        ui.painter().circle_filled(centre, 1.5 * DOT, colours.surface);
        ui.painter().text(centre, egui::Align2::CENTER_CENTER, icon, theme::BODY, ink);
    }
    if entry.passage.is_none() {
        let (before, after) = (centre.x - lanes.across.min - theme::GAP, lanes.across.max - centre.x - theme::GAP);
        let galley = elided(ui, &label, theme::SMALL, colours.weak_text, before.max(after));
        let offset = if galley.size().x <= after { theme::GAP } else { -theme::GAP - galley.size().x };
        ui.painter().galley(centre + vec2(offset, -galley.size().y / 2.0), galley, colours.weak_text);
    }
}

fn label(inspection: &Inspection<'_>, lanes: &Lanes, row: Row<'_>) -> String {
    let mut label = match row.passage() {
        None if matches!(row, Row::Past(entry) if entry.kind == Kind::Departure) => "Leaves".to_owned(),
        None => "Internal".to_owned(),
        // The lanes' own names cannot be read.
        Some(passage) if lanes.width < LEAST_LANE / 1.5 => wording::passage(inspection.outline, passage),
        Some(passage) if passage.to.is_none() => wording::brief_message(inspection.outline, passage) + " (not linked)",
        Some(passage) => wording::brief_message(inspection.outline, passage),
    };
    if let Row::Past(entry) = row {
        label.extend(entry.printed.lines().next().map(|line| format!(", prints {line}")));
    }
    label
}

fn arrow(ui: &Ui, from: Pos2, to: f32, ink: Color32, is_dashed: bool) {
    let back = vec2((from.x - to).signum(), 0.0);
    let tip = pos2(to, from.y) + back * (DOT + 1.0);
    let (line, stroke) = ([from, tip + back * 5.0], Stroke::new(1.2, ink));
    ui.painter().extend(if is_dashed {
        Shape::dashed_line(&line, stroke, 4.0, 3.0)
    } else {
        vec![Shape::line_segment(line, stroke)]
    });
    let side = back.rot90() * 3.2;
    ui.painter().add(Shape::convex_polygon(
        vec![tip, tip + back * 7.0 + side, tip + back * 7.0 - side],
        ink,
        Stroke::NONE,
    ));
}
