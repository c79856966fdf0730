//! A duration that may be random: a menu of distributions, their fields, and a small plot of the shape.

use egui::{Align2, RichText, Sense, Ui, vec2};
use quadevs_kernel::Unit;

use super::{ValueChange, typed};
use crate::figure::plot::chart::{Form, Layer};
use crate::literal::family::{Family, SHAPE};
use crate::literal::{self, Chance, chance_as_lua as write};
use crate::results::recording::Extent;
use crate::results::wording::brief_time;
use crate::studio::theme::sizes::window::{DENSITY_OPACITY, DENSITY_PLOT};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{TextField, choice, named, small_plot};

const FIXED: &str = "Always the same";
const OF_ITEM: &str = "A field of the item";

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Fixed,
    Random(Family),
    OfItem,
}

/// `fixed` draws the control of a duration that is not random, or of a field's name. With `field`, the Lua of such a
/// name, the menu offers that too.
pub(super) fn show(
    ui: &mut Ui,
    name: &str,
    (lua, field): (&str, Option<String>),
    fixed: impl FnOnce(&mut Ui) -> Option<ValueChange>,
) -> Option<ValueChange> {
    let chosen = literal::chance(lua);
    let (current, shown) = match &chosen {
        Some(chosen) => (Way::Random(chosen.family), chosen.family.words().0),
        None if literal::text(lua).is_some() => (Way::OfItem, OF_ITEM),
        None => (Way::Fixed, FIXED),
    };
    let families =
        Family::ALL.map(|family| (Way::Random(family), format!("{}: {}", family.words().0, family.words().1)));
    let of_item = field.as_ref().map(|_| (Way::OfItem, OF_ITEM.to_owned()));
    let options = std::iter::once((Way::Fixed, FIXED.to_owned())).chain(families).chain(of_item);
    let picked = choice(ui, &format!("Distribution: {name}"), shown, &current, options);
    let change = match &chosen {
        Some(chosen) => chosen.fields(ui, name),
        None => fixed(ui),
    };
    change.or(picked.map(|way| {
        let mean = chosen
            .map(|chosen| chosen.family.mean(&chosen.values))
            .or(literal::duration(lua).map(|time| time.in_units(Unit::SECONDS)));
        let mean = mean.filter(|mean| mean.is_normal()).unwrap_or(60.0);
        let argument = |(field, value): (&&str, f64)| {
            if *field == SHAPE { value.to_string() } else { literal::seconds_as_lua(value) }
        };
        ValueChange::Set(match way {
            Way::Fixed => literal::seconds_as_lua(mean),
            Way::Random(family) => {
                write(family, &family.fields().iter().zip(family.around(mean)).map(argument).collect::<Vec<_>>())
            }
            Way::OfItem => field.unwrap_or_default(),
        })
    }))
}

impl Chance<'_> {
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
                    // The spread that the menu suggested follows the mean, until the user gives another.
                    let is_suggested = position == 0
                        && fields.get(1) == Some(&"Std. dev.")
                        && (self.values[1] * 4.0 / self.values[0] - 1.0).abs() < 0.02;
                    let spread = literal::duration(&lua)
                        .filter(|_| is_suggested)
                        .map(|mean| literal::seconds_as_lua(mean.in_units(Unit::SECONDS) / 4.0));
                    spread.iter().for_each(|spread| arguments[1] = spread);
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
        let width = end / heights.len().max(1) as f64;
        let places = (0_u32..).zip(heights).map(|(step, height)| [(f64::from(step) + 0.5) * width, 0.0, height]);
        let forms = vec![
            (Form::Band(places.collect()), colours.blue.gamma_multiply(DENSITY_OPACITY)),
            (Form::Line(vec![[mean.min(end), 0.0], [mean.min(end), 1.0]]), colours.text),
        ];
        painter.hline(area.x_range(), area.bottom(), (1.0, colours.outline));
        small_plot(ui, area, &Layer::unnamed(forms), [end, 1.0].map(|high| Extent { low: 0.0, high }));
        named(response, &format!("Shape of {name}, {words}"))
            .on_hover_text(format!("How likely each time is, from 0 to {}.", brief_time(end)));
    }
}
