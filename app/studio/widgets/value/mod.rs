//! The control that suits what a parameter accepts. The value itself stays Lua, which the control reads and writes.

mod distribution;
mod fields;
mod lists;
mod timetable;

use egui::{Align, Id, Layout, Slider, Ui, vec2};

use quadevs_kernel::{Accepts, Bounds, Unit, Value};

use super::{TextField, choice, icon_button, named};
use crate::literal;
use crate::results::wording::{seconds_in, unit_for};
use crate::studio::theme::sizes::window::SLIDER_FIELD;
use crate::studio::theme::{self, icons};

pub(crate) enum ValueChange {
    Set(String),
    /// One of many that come from this control in a row.
    Slide(String, Id),
    Refuse(String),
    ChooseFile,
}

#[derive(Clone, Copy)]
pub(crate) struct ValueControl<'a> {
    /// The accessible name of its main field.
    pub(crate) name: &'a str,
    pub(crate) accepts: &'a Accepts,
    pub(crate) lua: &'a str,
    /// What is shown while `lua` is empty.
    pub(crate) default: &'a str,
    /// The fields that its items are known to have.
    pub(crate) fields: &'a [String],
}

impl ValueControl<'_> {
    /// Fills the width of `ui`. `lua_field` draws the value as Lua, where no control can show it or the user wants that.
    pub(crate) fn show(
        self,
        ui: &mut Ui,
        lua_field: impl FnOnce(&mut Ui) -> Option<ValueChange>,
    ) -> Option<ValueChange> {
        if *self.accepts == Accepts::Anything {
            return lua_field(ui);
        }
        let id = ui.make_persistent_id((self.name, "as Lua"));
        let (can_show, wants_lua) = (self.can_show(), ui.data(|data| data.get_temp(id)).unwrap_or(false));
        let is_lua = wants_lua || !can_show;
        let row = ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let width = ui.available_width() - theme::ROW - 2.0;
            let field = ui.allocate_ui_with_layout(vec2(width, theme::ROW), Layout::top_down(Align::Min), |ui| {
                ui.set_width(width);
                ui.spacing_mut().item_spacing.x = 6.0;
                if is_lua { lua_field(ui) } else { self.control(ui) }
            });
            // Typing must not turn the field into a control under the user's hands.
            let is_typing = is_lua && ui.memory(|memory| memory.has_focus(TextField::new(self.name).id(ui)));
            let (icon, verb) = match (is_lua, can_show) {
                (false, _) => (icons::CODE, "Write in Lua"),
                (true, true) => (icons::SLIDERS_HORIZONTAL, "Use the control"),
                (true, false) => (icons::SLIDERS_HORIZONTAL, "Drop this Lua and use the control"),
            };
            let is_switched = icon_button(ui, icon, &format!("{verb}: {}", self.name)).clicked();
            ui.data_mut(|data| {
                data.insert_temp(
                    id,
                    if is_switched { !is_lua } else { wants_lua || is_typing || is_lua && field.inner.is_some() },
                )
            });
            field.inner.or((is_switched && !can_show).then(|| ValueChange::Set(String::new())))
        });
        row.inner
    }

    fn shown(&self) -> &str {
        let shown = if self.lua.trim().is_empty() { self.default } else { self.lua }.trim();
        if shown == "nil" { "" } else { shown }
    }

    fn can_show(&self) -> bool {
        let lua = self.shown();
        lua.is_empty()
            || match self.accepts {
                Accepts::Number(_) | Accepts::Whole(_) => literal::number(lua).is_some(),
                Accepts::Timetable(_) | Accepts::WholeTimetable(_) => {
                    literal::number(lua).is_some() || timetable::read(lua).is_some()
                }
                Accepts::Duration(_) => literal::duration(lua).is_some(),
                Accepts::DistributionOrField(_) if literal::text(lua).is_some() => true,
                Accepts::Distribution(_) | Accepts::DistributionOrField(_) => {
                    literal::duration(lua).is_some() || literal::chance(lua).is_some()
                }
                Accepts::Choice(_) | Accepts::Text | Accepts::File | Accepts::Field => literal::text(lua).is_some(),
                Accepts::Fields => literal::fields(lua).is_some(),
                Accepts::Shares => literal::percentages(lua).is_some(),
                Accepts::List => lists::values(lua).is_some(),
                Accepts::Boolean => matches!(lua, "true" | "false"),
                _ => false,
            }
    }

    fn control(&self, ui: &mut Ui) -> Option<ValueChange> {
        let (name, lua) = (self.name, self.shown());

        let text: &str = &literal::text(lua).unwrap_or_default();
        match self.accepts {
            Accepts::Number(bounds) | Accepts::Whole(bounds) => self.number(ui, bounds),
            Accepts::Timetable(bounds) | Accepts::WholeTimetable(bounds) => {
                timetable::show(ui, name, lua, |ui| self.number(ui, bounds))
            }
            Accepts::Duration(bounds) => self.duration(ui, bounds),
            Accepts::Distribution(bounds) => distribution::show(ui, name, (lua, None), |ui| self.duration(ui, bounds)),
            Accepts::DistributionOrField(bounds) => {
                let field = quoted(self.fields.first().map_or("time", String::as_str)).ok();
                distribution::show(ui, name, (lua, field), |ui| match literal::text(lua) {
                    Some(_) => self.field(ui, text),
                    None => self.duration(ui, bounds),
                })
            }
            Accepts::Field => self.field(ui, text),
            Accepts::Fields => fields::show(ui, name, lua),
            Accepts::Shares => lists::shares(ui, name, lua),
            Accepts::List => lists::list(ui, name, lua),
            Accepts::Choice(choices) => {
                let options = choices.iter().map(|each| (each.as_str(), each));
                let picked = choice(ui, name, if text.is_empty() { "Choose one" } else { text }, &text, options)?;
                quoted(picked).ok().map(ValueChange::Set)
            }
            Accepts::Boolean => {
                let mut is_true = lua == "true";
                let tick = ui.checkbox(
                    &mut is_true,
                    if lua.is_empty() {
                        "not set"
                    } else if lua == "true" {
                        "yes"
                    } else {
                        "no"
                    },
                );
                named(tick, name).changed().then(|| ValueChange::Set(is_true.to_string()))
            }
            Accepts::File => one_row(ui, |ui| {
                let is_asked = icon_button(ui, icons::FOLDER_OPEN, &format!("Choose a file: {name}")).clicked();
                typed(ui, TextField::new(name).hint("a file's name"), text, quoted)
                    .or(is_asked.then_some(ValueChange::ChooseFile))
            }),
            _ => typed(ui, TextField::new(name).hint("text"), text, quoted),
        }
    }

    /// A menu, if any fields are known.
    fn field(&self, ui: &mut Ui, current: &str) -> Option<ValueChange> {
        if self.fields.is_empty() {
            return typed(ui, TextField::new(self.name).hint("the name of a field"), current, quoted);
        }
        let options =
            [("", "None")].into_iter().chain(self.fields.iter().map(|field| (field.as_str(), field.as_str())));
        let picked = choice(ui, self.name, if current.is_empty() { "None" } else { current }, &current, options)?;
        quoted(picked).ok().map(ValueChange::Set)
    }

    fn number(&self, ui: &mut Ui, bounds: &Bounds) -> Option<ValueChange> {
        let value = literal::number(self.shown());
        let scale =
            Scale::of(bounds, literal::number, matches!(self.accepts, Accepts::Whole(_) | Accepts::WholeTimetable(_)));
        one_row(ui, |ui| {
            if !bounds.unit.is_empty() {
                ui.weak(&bounds.unit);
            }
            let text = value.map(literal::number_text).unwrap_or_default();
            let field = TextField::new(self.name).hint("a number").width(if scale.is_some() {
                SLIDER_FIELD
            } else {
                f32::INFINITY
            });
            let typed = typed(ui, field, &text, literal::typed_number);
            let slid = scale.and_then(|scale| scale.slider(ui, self.name, value));
            typed.or(slid.map(|(number, id)| ValueChange::Slide(Value::Number(number).to_lua(), id)))
        })
    }

    fn duration(&self, ui: &mut Ui, bounds: &Bounds) -> Option<ValueChange> {
        let value = literal::duration(self.shown());
        let seconds = |words: &str| literal::written_time(words).ok().map(|time| time.in_units(Unit::SECONDS));
        let unit = seconds(&bounds.max).map_or(Unit::SECONDS, unit_for);
        let scale = Scale::of(bounds, |words| Some(seconds(words)? / seconds_in(unit)), false);
        one_row(ui, |ui| {
            let text = value.map(literal::duration_text).unwrap_or_default();
            let field = TextField::new(self.name).hint("such as 5 min").width(if scale.is_some() {
                SLIDER_FIELD * 1.25
            } else {
                f32::INFINITY
            });
            let typed = typed(ui, field, &text, literal::typed_duration);
            let slid = scale.and_then(|scale| scale.slider(ui, self.name, value.map(|time| time.in_units(unit))));
            typed.or(slid.map(|(count, id)| ValueChange::Slide(format!("duration({count}, \"{unit}\")"), id)))
        })
    }
}

/// No text is no value.
fn quoted(text: &str) -> Result<String, String> {
    Ok(if text.is_empty() { String::new() } else { Value::Text(text.into()).to_lua() })
}

/// Adds a row to a small table. `what` and `name` make its accessible name.
fn add_button(ui: &mut Ui, what: &str, name: &str) -> bool {
    let text = format!("{} {}{}", icons::PLUS, what[..1].to_uppercase(), &what[1..]);
    named(ui.button(text), &format!("Add a {what}: {name}")).clicked()
}

/// Its contents are added from the right.
fn one_row<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), theme::ROW), Layout::right_to_left(Align::Center), contents)
        .inner
}

/// `to_lua` may refuse what was typed, with a reason.
fn typed(
    ui: &mut Ui,
    field: TextField<'_>,
    text: &str,
    to_lua: impl FnOnce(&str) -> Result<String, String>,
) -> Option<ValueChange> {
    Some(to_lua(field.show_until_done(ui, text).1?.trim()).map_or_else(ValueChange::Refuse, ValueChange::Set))
}

/// The round values that a slider stops at.
#[derive(Clone, Copy)]
struct Scale {
    low: f64,
    high: f64,
    /// A value is a whole number of ten to this power.
    power: i32,
}

impl Scale {
    /// `None` unless the range has two finite ends.
    fn of(bounds: &Bounds, read: impl Fn(&str) -> Option<f64>, is_whole: bool) -> Option<Self> {
        let (above, high) = (read(bounds.above.trim()), read(bounds.max.trim())?);
        let low = above.or_else(|| read(bounds.min.trim())).filter(|low| *low < high && high.is_finite())?;
        let power = (((high - low) / 20.0).log10().floor() as i32).max(if is_whole { 0 } else { i32::MIN });
        Some(Self { low: low + above.map_or(0.0, |_| 10_f64.powi(power)), high, power })
    }

    /// Takes the rest of the row. Returns where it was moved to.
    fn slider(self, ui: &mut Ui, name: &str, value: Option<f64>) -> Option<(f64, Id)> {
        let (mut moved, step) = (value.unwrap_or(self.low).clamp(self.low, self.high), 10_f64.powi(self.power));
        ui.spacing_mut().slider_width = ui.available_width().max(theme::ROW);
        ui.visuals_mut().selection.bg_fill = theme::palette(ui).blue;
        let slider = Slider::new(&mut moved, self.low..=self.high).step_by(step).show_value(false).trailing_fill(true);
        let slider = slider.clamping(egui::SliderClamping::Edits).handle_shape(egui::style::HandleShape::Circle);
        let response = named(ui.add(slider), &format!("Slider: {name}"));
        let round: f64 = format!("{}e{}", (moved / step).round(), self.power).parse().ok()?;
        let round = round.clamp(self.low.min(self.high), self.high) + 0.0;
        (response.changed() && Some(round) != value).then_some((round, response.id))
    }
}
