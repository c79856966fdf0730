//! The events to come, and why the first goes first.

use egui::{Rangef, Ui};
use quadevs_kernel::debug::{Plan, Planned};

use super::{Inspection, rows, wording};
use crate::results::wording::grouped;
use crate::studio::theme::sizes::debugger::{DENSE_ROW, PLANNED_TIMES};
use crate::studio::theme::{self, icons, palette};

pub(super) fn show(ui: &mut Ui, inspection: &Inspection<'_>) {
    let (agenda, colours) = (&inspection.snapshot.agenda, palette(ui));
    match (agenda.tie, agenda.events.first()) {
        (Some(tie), _) => rows::aside(ui, wording::tie(inspection.outline, tie)),
        (None, None) if inspection.snapshot.report.is_some() => {
            rows::aside(ui, "The run is over. Go back to see what was planned.")
        }
        (None, None) => {
            rows::aside(ui, "Nothing is planned: every component waits for ever. Only Finalization is left.")
        }
        (None, Some(first)) if first.is_too_late => rows::aside(ui, "Nothing more is planned before the end time."),
        (None, Some(_)) => rows::aside(ui, "No tie: the first event is the only one at its time."),
    }
    let (left_out, start) = (agenda.count - agenda.events.len(), inspection.scene.start());
    rows::list(ui, DENSE_ROW, agenda.events.len() + usize::from(left_out > 0), None, |ui, range, place| {
        for (index, rect) in range.map(|index| (index, place(index))) {
            let column =
                |from: f32, to: f32| Rangef::new(rect.left() + from, (rect.left() + to).min(rect.right() - theme::GAP));
            let Some(event) = agenda.events.get(index) else {
                let text = format!("and {} more", grouped(left_out as u64));
                rows::text(ui, rect, column(24.0, f32::INFINITY), &text, theme::BODY, colours.weak_text);
                continue;
            };
            let (text, is_next) = (describe(inspection, event), index == 0 && !event.is_too_late);
            let name = format!("Planned at {}: {text}", wording::when(start, event.time));
            let response = rows::row(ui, rect, index, is_next.then_some(colours.simulations.ground), || name.clone());
            let ink = if event.is_too_late { colours.weak_text } else { colours.text };
            let pointer = if is_next { icons::ARROW_RIGHT } else { "" };
            rows::text(ui, rect, column(7.0, 24.0), pointer, theme::BODY, colours.simulations.accent);
            rows::text(
                ui,
                rect,
                column(24.0, 24.0 + PLANNED_TIMES),
                &wording::moment(start, event.time).unwrap_or_else(|| wording::time(event.time)),
                theme::SMALL,
                colours.weak_text,
            );
            rows::text(ui, rect, column(30.0 + PLANNED_TIMES, f32::INFINITY), &text, theme::BODY, ink);
            let instance = match &event.plan {
                Plan::Internal(instance) => Some(*instance),
                Plan::Delivery(passage) => passage.to.and_then(|to| to.instance),
                _ => None,
            };
            if response.on_hover_text(name).clicked() {
                instance.into_iter().for_each(|instance| inspection.choose(instance));
            }
        }
    });
}

fn describe(inspection: &Inspection<'_>, event: &Planned) -> String {
    let what = match &event.plan {
        Plan::Internal(instance) => {
            format!("{}: Internal Transition", wording::full_name(inspection.outline, Some(*instance)))
        }
        Plan::Delivery(passage) => wording::passage(inspection.outline, passage),
        Plan::Input(position) => {
            let input = &inspection.session.simulation.inputs[*position];
            format!("Input on {}: {}", input.port, input.value)
        }
        _ => String::new(),
    };
    if event.is_too_late { format!("{what} (not before the end)") } else { what }
}
