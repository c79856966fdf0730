//! The controls that declare what a parameter accepts.

use std::mem::discriminant;

use egui::{RichText, Ui};
use quadevs_kernel::{Accepts, Bounds};

use crate::studio::state::document::Edit;
use crate::studio::state::scene::Scene;
use crate::studio::theme;
use crate::studio::theme::sizes::window::BOUND_FIELD;
use crate::studio::widgets::{TextField, choice};

fn declare(scene: &Scene<'_>, position: usize, accepts: Accepts) -> Edit {
    scene.model_edit("declaring the parameter", move |model| model.parameters[position].accepts = accepts)
}

fn is_of_time(accepts: &Accepts) -> bool {
    matches!(accepts, Accepts::Duration(_) | Accepts::Distribution(_) | Accepts::DistributionOrField(_))
}

pub(super) fn menu(ui: &mut Ui, scene: &Scene<'_>, accepts: &Accepts, position: usize) {
    // A range is kept where it means the same.
    let kept = |of_time: bool| accepts.bounds().filter(|_| is_of_time(accepts) == of_time).cloned().unwrap_or_default();
    let kinds = [
        (Accepts::Anything, "Any value"),
        (Accepts::Number(kept(false)), "Number"),
        (Accepts::Whole(kept(false)), "Whole number"),
        (Accepts::Timetable(kept(false)), "Number or timetable"),
        (Accepts::WholeTimetable(kept(false)), "Whole number or timetable"),
        (Accepts::Duration(kept(true)), "Duration"),
        (Accepts::Distribution(kept(true)), "Random duration"),
        (Accepts::Choice(Vec::new()), "One of a list"),
        (Accepts::Boolean, "Yes or no"),
        (Accepts::Text, "Text"),
        (Accepts::File, "File"),
        (Accepts::List, "List of values"),
        (Accepts::Shares, "Shares"),
        (Accepts::Fields, "Fields of an item"),
        (Accepts::Field, "Name of a field"),
        (Accepts::DistributionOrField(kept(true)), "Random duration or field"),
    ];
    let current = kinds.iter().position(|(kind, _)| discriminant(kind) == discriminant(accepts)).unwrap_or(0);
    let options = kinds.iter().map(|(_, label)| label).enumerate();
    if let Some(picked) =
        choice(ui, &format!("What parameter {} accepts", position + 1), kinds[current].1, &current, options)
    {
        scene.edit(declare(scene, position, kinds[picked].0.clone()));
    }
}

/// The range or the choices, on a line of their own.
pub(super) fn details(ui: &mut Ui, scene: &Scene<'_>, accepts: &Accepts, position: usize) {
    if accepts.bounds().is_none() && !matches!(accepts, Accepts::Choice(_)) {
        return;
    }
    let changed = ui.horizontal(|ui| {
        ui.add_space(ui.available_width() * 0.2 - theme::GAP);
        match accepts {
            Accepts::Number(bounds) => range(ui, bounds, position, true).map(Accepts::Number),
            Accepts::Whole(bounds) => range(ui, bounds, position, true).map(Accepts::Whole),
            Accepts::Timetable(bounds) => range(ui, bounds, position, true).map(Accepts::Timetable),
            Accepts::WholeTimetable(bounds) => range(ui, bounds, position, true).map(Accepts::WholeTimetable),
            Accepts::Duration(bounds) => range(ui, bounds, position, false).map(Accepts::Duration),
            Accepts::Distribution(bounds) => range(ui, bounds, position, false).map(Accepts::Distribution),
            Accepts::DistributionOrField(bounds) => {
                range(ui, bounds, position, false).map(Accepts::DistributionOrField)
            }
            Accepts::Choice(choices) => {
                let name = format!("Choices of parameter {}", position + 1);
                let field = TextField::new(&name).hint("The choices, such as: fast, slow").width(theme::WIDEST_FIELD);
                let typed = field.show_until_done(ui, &choices.join(", ")).1?;
                Some(Accepts::Choice(
                    typed.split(',').map(str::trim).filter(|word| !word.is_empty()).map(String::from).collect(),
                ))
            }
            _ => None,
        }
    });
    changed.inner.into_iter().for_each(|accepts| scene.edit_first(declare(scene, position, accepts)));
    ui.add_space(4.0);
}

fn range(ui: &mut Ui, bounds: &Bounds, position: usize, has_unit: bool) -> Option<Bounds> {
    let (mut changed, number) = (bounds.clone(), position + 1);
    let field = |ui: &mut Ui, name: &str, hint: &str, text: &mut String| {
        let typed = TextField::new(&format!("{name} of parameter {number}"))
            .hint(hint)
            .width(BOUND_FIELD)
            .show_until_done(ui, text)
            .1;
        typed.into_iter().for_each(|typed| typed.trim().clone_into(text));
    };
    let is_above = !bounds.above.is_empty();
    let word = ui.add(egui::Button::new(RichText::new(if is_above { "above" } else { "from" }).weak()).frame(false));
    if word.on_hover_text("Click to say whether this end itself is allowed.").clicked() {
        std::mem::swap(&mut changed.min, &mut changed.above);
    }
    field(ui, "Least", "no least", if is_above { &mut changed.above } else { &mut changed.min });
    ui.weak("to");
    field(ui, "Greatest", "no greatest", &mut changed.max);
    if has_unit {
        field(ui, "Unit", "no unit", &mut changed.unit);
    }
    if bounds.max.is_empty() || bounds.min.is_empty() && !is_above {
        ui.label(RichText::new("With both ends it gets a slider.").font(theme::NOTE).weak());
    }
    (changed != *bounds).then_some(changed)
}
