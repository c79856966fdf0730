//! A duration that may be random: a menu of distributions, their fields, and a small plot of the shape.

use egui::{Align2, Rect, RichText, Sense, Ui, pos2, vec2};
use quadevs_kernel::Unit;

use super::{ValueChange, literal, typed};
use crate::figure::plot::density::{Family, SHAPE};
use crate::studio::theme::sizes::window::{DENSITY_OPACITY, DENSITY_PLOT};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{TextField, choice, named};
use crate::wording::brief_time;

const FIXED: &str = "Always the same";

/// A distribution as its control has it.
pub(super) struct Chosen<'a> {
    family: Family,
    /// The Lua of each field.
    arguments: Vec<&'a str>,
    /// Durations are in seconds.
    values: Vec<f64>,
}

fn function(family: Family) -> String {
    format!("distribution.{}", family.words().0.to_lowercase())
}

pub(super) fn read(lua: &str) -> Option<Chosen<'_>> {
    let cut_at_zero =
        literal::arguments(lua, "distribution.truncated").filter(|all| all[1..] == ["duration(0)"]).map(|all| all[0]);
    Family::ALL.into_iter().filter(|family| (*family == Family::Normal) == cut_at_zero.is_some()).find_map(|family| {
        let arguments = literal::arguments(cut_at_zero.unwrap_or(lua), &function(family))
            .filter(|all| all.len() == family.fields().len())?;
        let value = |(field, lua): (&&str, &&str)| match *field {
            SHAPE => literal::number(lua),
            _ => Some(literal::duration(lua)?.in_units(Unit::SECONDS)),
        };
        Some(Chosen {
            family,
            values: family.fields().iter().zip(&arguments).map(value).collect::<Option<_>>()?,
            arguments,
        })
    })
}

fn write(family: Family, arguments: &[impl std::borrow::Borrow<str>]) -> String {
    let call = format!("{}({})", function(family), arguments.join(", "));
    if family == Family::Normal { format!("distribution.truncated({call}, duration(0))") } else { call }
}

/// `fixed` draws the control of a duration that is not random.
pub(super) fn show(
    ui: &mut Ui,
    name: &str,
    lua: &str,
    fixed: impl FnOnce(&mut Ui) -> Option<ValueChange>,
) -> Option<ValueChange> {
    let chosen = read(lua);
    let current = chosen.as_ref().map(|chosen| chosen.family);
    let families = Family::ALL.map(|family| (Some(family), format!("{}: {}", family.words().0, family.words().1)));
    let options = std::iter::once((None, FIXED.to_owned())).chain(families);
    let picked = choice(
        ui,
        &format!("Distribution: {name}"),
        current.map_or(FIXED, |family| family.words().0),
        &current,
        options,
    );
    let change = chosen.as_ref().map_or_else(|| None, |chosen| chosen.fields(ui, name));
    let change = if chosen.is_none() { fixed(ui) } else { change };
    change.or(picked.map(|family| {
        let mean = chosen
            .map(|chosen| chosen.family.mean(&chosen.values))
            .or(literal::duration(lua).map(|time| time.in_units(Unit::SECONDS)));
        let mean = mean.filter(|mean| mean.is_normal()).unwrap_or(60.0);
        let argument = |(field, value): (&&str, f64)| {
            if *field == SHAPE { value.to_string() } else { literal::seconds_as_lua(value) }
        };
        ValueChange::Set(family.map_or_else(
            || literal::seconds_as_lua(mean),
            |family| write(family, &family.fields().iter().zip(family.around(mean)).map(argument).collect::<Vec<_>>()),
        ))
    }))
}

impl Chosen<'_> {
    fn fields(&self, ui: &mut Ui, name: &str) -> Option<ValueChange> {
        let (fields, mut change) = (self.family.fields(), None);
        ui.columns(fields.len(), |columns| {
            for (position, (ui, field)) in columns.iter_mut().zip(fields).enumerate() {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.label(RichText::new(*field).font(theme::SMALL).weak());
                let text = literal::duration(self.arguments[position])
                    .map_or(self.arguments[position].to_owned(), literal::duration_text);
                let to_lua = |typed: &str| {
                    let lua =
                        if *field == SHAPE { literal::typed_number(typed) } else { literal::typed_duration(typed) }?;
                    let mut arguments = self.arguments.clone();
                    arguments[position] = &lua;
                    if lua.is_empty() {
                        Err(format!("{field} needs a value."))
                    } else {
                        Ok(write(self.family, &arguments))
                    }
                };
                change = typed(ui, TextField::new(&format!("{field}: {name}")), &text, to_lua).or(change.take());
            }
        });
        match self.family.fault(&self.values) {
            Some(fault) => drop(ui.label(RichText::new(fault).font(theme::NOTE).color(palette(ui).red))),
            None => self.plot(ui, name),
        }
        change
    }

    fn plot(&self, ui: &mut Ui, name: &str) {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), DENSITY_PLOT), Sense::hover());
        let (colours, painter, mean) = (palette(ui), ui.painter(), self.family.mean(&self.values));
        let words = format!("mean {}", brief_time(mean));
        let label = painter.text(rect.right_center(), Align2::RIGHT_CENTER, &words, theme::SMALL, colours.text);
        let area = rect.with_max_x((label.left() - theme::GAP).max(rect.left() + theme::ROW));
        let (end, heights) = self.family.outline(&self.values, area.width() as u32);
        let mut bars = egui::Mesh::default();
        for (step, height) in heights.into_iter().enumerate() {
            let corner = pos2(area.left() + step as f32, area.bottom() - area.height() * height as f32);
            bars.add_colored_rect(
                Rect::from_min_max(corner, pos2(corner.x + 1.0, area.bottom())),
                colours.blue.gamma_multiply(DENSITY_OPACITY),
            );
        }
        painter.add(bars);
        painter.hline(area.x_range(), area.bottom(), (1.0, colours.outline));
        painter.vline(area.left() + area.width() * (mean / end).min(1.0) as f32, area.y_range(), (1.5, colours.text));
        named(response, &format!("Shape of {name}, {words}"))
            .on_hover_text(format!("How likely each time is, from 0 to {}.", brief_time(end)));
    }
}
