//! The events to come, and why the first goes first.

use egui::{Rangef, Ui};
use quadevs_kernel::debug::{Plan, Planned};

use super::{Stand, rows, wording};
use crate::studio::theme::{self, icons, palette};
use crate::wording::grouped;

const TIMES: f32 = 92.0;

pub(super) fn show(ui: &mut Ui, stand: &Stand<'_>) {
    let (agenda, colours) = (&stand.sight.agenda, palette(ui));
    match (agenda.tie, agenda.events.first()) {
        (Some(tie), _) => rows::aside(ui, wording::tie(stand.outline, tie)),
        (None, None) if stand.sight.report.is_some() => {
            rows::aside(ui, "The run is over. Go back to see what was planned.")
        }
        (None, None) => {
            rows::aside(ui, "Nothing is planned: every component waits for ever. Only Finalization is left.")
        }
        (None, Some(first)) if first.is_too_late => rows::aside(ui, "Nothing more is planned before the end time."),
        (None, Some(_)) => rows::aside(ui, "No tie: the first event is the only one at its time."),
    }
    let left_out = agenda.count - agenda.events.len();
    rows::list(ui, rows::HEIGHT, agenda.events.len() + usize::from(left_out > 0), None, |ui, range, place| {
        for (index, rect) in range.map(|index| (index, place(index))) {
            let column =
                |from: f32, to: f32| Rangef::new(rect.left() + from, (rect.left() + to).min(rect.right() - theme::GAP));
            let Some(event) = agenda.events.get(index) else {
                let text = format!("and {} more", grouped(left_out as u64));
                rows::text(ui, rect, column(24.0, f32::INFINITY), &text, theme::BODY, colours.weak_text);
                continue;
            };
            let (text, is_next) = (describe(stand, event), index == 0 && !event.is_too_late);
            let name = format!("Planned at {}: {text}", wording::time(event.time));
            let response = rows::row(ui, rect, index, is_next.then_some(colours.simulations.ground), || name.clone());
            let ink = if event.is_too_late { colours.weak_text } else { colours.text };
            let pointer = if is_next { icons::ARROW_RIGHT } else { "" };
            rows::text(ui, rect, column(7.0, 24.0), pointer, theme::BODY, colours.simulations.accent);
            rows::text(
                ui,
                rect,
                column(24.0, 24.0 + TIMES),
                &wording::time(event.time),
                theme::SMALL,
                colours.weak_text,
            );
            rows::text(ui, rect, column(30.0 + TIMES, f32::INFINITY), &text, theme::BODY, ink);
            let instance = match &event.plan {
                Plan::Internal(instance) => Some(*instance),
                Plan::Delivery(passage) => passage.to.and_then(|to| to.instance),
                _ => None,
            };
            if response.on_hover_text(name).clicked() {
                instance.into_iter().for_each(|instance| stand.choose(instance));
            }
        }
    });
}

fn describe(stand: &Stand<'_>, event: &Planned) -> String {
    let what = match &event.plan {
        Plan::Internal(instance) => {
            format!("{}: Internal Transition", wording::full_name(stand.outline, Some(*instance)))
        }
        Plan::Delivery(passage) => wording::passage(stand.outline, passage),
        Plan::Input(position) => {
            let input = &stand.session.simulation.inputs[*position];
            format!("Input on {}: {}", input.port, input.value)
        }
        _ => String::new(),
    };
    if event.is_too_late { format!("{what} (not before the end)") } else { what }
}
