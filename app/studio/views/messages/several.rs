//! The strip for several inputs at once: moving, repeating, copying and deleting them.

use std::collections::BTreeSet;

use egui::{Align, Key, Layout, Rect, RichText, Ui};
use quadevs_kernel::{Duration, InputMessage};

use super::details::strip;
use super::{Selection, ShownMessages};
use crate::results::wording::{advice, counted, grouped};
use crate::studio::theme::sizes::messages::SHORT_FIELD;
use crate::studio::theme::{self, icons};
use crate::studio::widgets::{TextField, icon_button, named};

/// More inputs than this belong in a file or a timetable.
const MOST_COPIES: i64 = 100_000;

/// Positions in the simulation's list.
pub(super) type Positions = BTreeSet<usize>;

#[derive(Default)]
pub(super) struct Several {
    shift: String,
    period: String,
    until: String,
}

/// Each with its time, in the order in which they are sent.
fn timed<'a>(
    shown: &'a ShownMessages<'_>,
    positions: &Positions,
) -> Result<Vec<(i64, usize, &'a InputMessage)>, String> {
    let plan = shown.messages.plan;
    let places = BTreeSet::from_iter(positions.iter().filter_map(|position| plan.place_of(*position)));
    let entry = |place: usize| {
        let input = shown.messages.input(place);
        Ok((
            plan.ticks(place).ok_or_else(|| format!("Correct the time \"{}\" first.", input.time))?,
            plan.inputs[place].1,
            input,
        ))
    };
    places.into_iter().map(entry).collect()
}

fn span(shown: &ShownMessages<'_>, text: &str) -> Result<i64, String> {
    let (sign, length) =
        text.trim().strip_prefix('-').map_or((1, text.trim().trim_start_matches('+')), |rest| (-1, rest));
    let span = Duration::parse(length, shown.axis.resolution).map_err(|problem| advice(&problem))?;
    Ok(sign * span.ticks().ok_or("Give a length of time, such as 1 day.")?)
}

pub(super) fn shift(shown: &ShownMessages<'_>, positions: &Positions, by: i64) -> Result<(), String> {
    let inputs = timed(shown, positions)?;
    if inputs.first().is_some_and(|(ticks, ..)| ticks + by < 0) {
        return Err("That would move an input to before the start.".to_owned());
    }
    let times = Vec::from_iter(inputs.iter().map(|(ticks, position, _)| (*position, shown.axis.words(ticks + by))));
    shown.scene.edit(shown.scene.simulation_edit("moving the inputs", move |simulation| {
        for (position, time) in times {
            simulation.inputs.get_mut(position).into_iter().for_each(|input| input.time.clone_from(&time));
        }
    }));
    Ok(())
}

pub(super) fn delete(shown: &ShownMessages<'_>, positions: Positions) {
    shown.scene.edit(shown.scene.simulation_edit("deleting the inputs", move |simulation| {
        let mut numbers = 0..;
        simulation.inputs.retain(|_| numbers.next().is_some_and(|position| !positions.contains(&position)));
    }));
}

/// As rows that a spreadsheet takes, and that can be pasted into any simulation.
pub(super) fn copy(ui: &Ui, shown: &ShownMessages<'_>, positions: &Positions) {
    let inputs = BTreeSet::from_iter(positions.iter().filter_map(|position| shown.messages.plan.place_of(*position)));
    let mut writer = csv::WriterBuilder::new().delimiter(b'\t').from_writer(b"time\tport\tvalue\n".to_vec());
    for input in inputs.into_iter().map(|place| shown.messages.input(place)) {
        let [port, _] = InputMessage::csv_cells(&input.port, &quadevs_kernel::Value::Nil);
        _ = writer.write_record([&input.time, &port, &input.value]);
    }
    ui.ctx().copy_text(String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned());
}

/// A period that the inputs fit into.
fn usual_period(shown: &ShownMessages<'_>, positions: &Positions) -> &'static str {
    let inputs = timed(shown, positions).unwrap_or_default();
    let length = inputs.first().zip(inputs.last()).map_or(0, |(first, last)| last.0 - first.0);
    let fits = |period: &&str| {
        span(shown, period).is_ok_and(|period| period > length && period as f64 <= shown.axis.whole / 2.0)
    };
    ["1 day", "1 hour", "1 minute", "1 second", "7 days"].into_iter().find(fits).unwrap_or("1 day")
}

impl Several {
    /// Returns the positions of the inputs with their copies.
    fn repeat(&self, shown: &ShownMessages<'_>, positions: &Positions) -> Result<Positions, String> {
        let (plan, inputs) = (shown.messages.plan, timed(shown, positions)?);
        let period =
            span(shown, if self.period.trim().is_empty() { usual_period(shown, positions) } else { &self.period })?;
        let until = match self.until.trim() {
            "" => plan.end,
            text => plan.simulation.time_of(text, plan.resolution).map_err(|problem| advice(&problem))?.ticks(),
        };
        let until = until.ok_or("The simulation has no end time, so say until when they repeat.")?;
        if period <= 0 {
            return Err("The period must be longer than nothing.".to_owned());
        }
        let count: i64 =
            inputs.iter().map(|(ticks, ..)| ((until - 1 - ticks) / period).clamp(0, MOST_COPIES + 1)).sum();
        if count > MOST_COPIES {
            return Err(format!(
                "That would make more than {} inputs. Repeat them less often, or use a Timetable block.",
                grouped(MOST_COPIES as u64)
            ));
        }
        // Repeating twice must not send everything twice.
        let present = BTreeSet::from_iter(plan.inputs.iter().map(|(ticks, position)| {
            (*ticks, &plan.simulation.inputs[*position].port, &plan.simulation.inputs[*position].value)
        }));
        let mut copies = Vec::new();
        for (ticks, _, input) in inputs {
            let times = (1..).map(|turn| ticks + turn * period).take_while(|ticks| *ticks < until);
            copies.extend(
                times
                    .filter(|ticks| !present.contains(&(*ticks, &input.port, &input.value)))
                    .map(|ticks| (ticks, input)),
            );
        }
        if copies.is_empty() {
            return Err("That adds no input before the end. Give a shorter period, or a later end.".to_owned());
        }
        copies.sort_by_key(|(ticks, _)| *ticks);
        let copies = Vec::from_iter(
            copies
                .into_iter()
                .map(|(ticks, input)| InputMessage::new(shown.axis.words(ticks), &input.port, &input.value)),
        );
        let all = positions.iter().copied().chain(plan.saved..plan.saved + copies.len()).collect();
        shown
            .scene
            .edit(shown.scene.simulation_edit("repeating the inputs", |simulation| simulation.inputs.extend(copies)));
        Ok(all)
    }

    /// Draws itself at the bottom of `room`, and returns its height.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        shown: &ShownMessages<'_>,
        selection: &mut Option<Selection>,
    ) -> f32 {
        let Some(Selection::Several(positions)) = selection.clone() else { return 0.0 };
        let field = |ui: &mut Ui, name: &str, hint: &str, text: &mut String| {
            TextField::new(name).hint(hint).width(SHORT_FIELD).edit(ui, text).lost_focus()
                && ui.input(|input| input.key_pressed(Key::Enter))
        };
        let outcome = strip(ui, room, theme::BAR, |ui| {
            let mut outcome = Ok(Some(positions.clone()));
            ui.spacing_mut().item_spacing.x = theme::GAP / 2.0;
            named(
                ui.label(RichText::new(counted(positions.len() as u64, "input")).font(theme::bold(theme::BODY))),
                "Selected inputs",
            );
            let all = 0..shown.messages.plan.saved;
            if positions.len() < all.len() && icon_button(ui, icons::SELECTION_ALL, "Select all the inputs").clicked() {
                outcome = Ok(Some(all.collect()));
            }
            ui.add_space(theme::GAP);
            ui.weak("Every");
            let mut is_entered = field(ui, "Period of the inputs", usual_period(shown, &positions), &mut self.period);
            ui.weak("until");
            is_entered |= field(ui, "End of the repeats", "the end", &mut self.until);
            if named(ui.button("Repeat"), "Repeat them").clicked() || is_entered {
                outcome = self.repeat(shown, &positions).map(Some);
            }
            ui.add_space(theme::GAP);
            ui.weak("By");
            let is_entered = field(ui, "Shift of the inputs", "-30 min", &mut self.shift);
            if named(ui.add_enabled(!self.shift.trim().is_empty(), egui::Button::new("Move")), "Move them").clicked()
                || is_entered
            {
                outcome = span(shown, &self.shift)
                    .and_then(|by| shift(shown, &positions, by))
                    .map(|()| Some(positions.clone()));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                let is_closed = icon_button(ui, icons::X, "Deselect the inputs").clicked();
                let is_deleted = icon_button(ui, icons::TRASH, "Delete the inputs (Delete)").clicked();
                is_deleted.then(|| delete(shown, positions.clone()));
                icon_button(ui, icons::COPY, "Copy the inputs as rows").clicked().then(|| copy(ui, shown, &positions));
                if is_closed || is_deleted { Ok(None) } else { outcome }
            })
            .inner
        });
        match outcome {
            Ok(positions) => *selection = positions.map(Selection::Several),
            Err(reason) => shown.scene.refuse(reason),
        }
        theme::BAR
    }
}
