//! Small tables with a row for each way: shares, plain values, and values with their shares.

use egui::{RichText, Ui};
use quadevs_kernel::Value;

use super::{ValueChange, add_button, one_row, typed};
use crate::literal;
use crate::results::wording::brief_number;
use crate::studio::theme::sizes::window::SLIDER_FIELD;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, icon_button};

/// What a field shows for a number, a truth or a text.
pub(super) fn plain(lua: &str) -> Option<String> {
    if is_number_or_truth(lua) {
        return Some(lua.to_owned());
    }
    let text = literal::text(lua)?;
    // Text that looks like anything else keeps its quotes.
    let reads_as_itself = plain_as_lua(&text) == Ok(Value::Text(text.as_str().into()).to_lua());
    Some(if reads_as_itself { text } else { lua.to_owned() })
}

fn is_number_or_truth(lua: &str) -> bool {
    literal::number(lua).is_some_and(f64::is_finite) || matches!(lua, "true" | "false")
}

pub(super) fn plain_as_lua(typed: &str) -> Result<String, String> {
    match typed {
        "" => Err("It needs a value: a number, or a word.".to_owned()),
        _ if is_number_or_truth(typed) => Ok(typed.to_owned()),
        _ => Ok(Value::Text(literal::text(typed).as_deref().unwrap_or(typed).into()).to_lua()),
    }
}

/// The Lua of each, if all are plain.
pub(super) fn values(lua: &str) -> Option<Vec<String>> {
    literal::items(lua)?.into_iter().map(|item| plain(item).map(|_| item.to_owned())).collect()
}

/// Either list may be left empty. The shares are in percent.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Rows {
    pub(super) values: Vec<String>,
    pub(super) shares: Vec<f64>,
}

impl Rows {
    fn count(&self) -> usize {
        self.values.len().max(self.shares.len())
    }

    pub(super) fn values_as_lua(&self) -> String {
        format!("{{{}}}", self.values.join(", "))
    }

    pub(super) fn shares_as_lua(&self) -> String {
        let parts = self.shares.iter().map(|share| Value::Number((share * 1e9).round() / 1e11).to_lua());
        format!("{{{}}}", Vec::from_iter(parts).join(", "))
    }

    /// Returns the rows if they were changed, or why what was typed is refused.
    pub(super) fn show(&self, ui: &mut Ui, name: &str, noun: &str) -> Option<Result<Self, String>> {
        ui.spacing_mut().item_spacing.y = 2.0;
        let (mut changed, mut refusal) = (self.clone(), None);
        for row in 0..self.count() {
            refusal = one_row(ui, |ui| self.row(ui, (name, noun), row, &mut changed)).or(refusal);
        }
        ui.horizontal(|ui| {
            let total: f64 = self.shares.iter().sum();
            if add_button(ui, noun, name) {
                let unused =
                    (self.count() + 1..).map(|number| number.to_string()).find(|value| !self.values.contains(value));
                changed.values.extend(unused.filter(|_| !self.values.is_empty()));
                changed.shares.extend((!self.shares.is_empty()).then_some((100.0 - total).max(0.0)));
            }
            if !self.shares.is_empty() {
                let colour = if (total - 100.0).abs() <= 0.2 { palette(ui).weak_text } else { palette(ui).red };
                ui.label(RichText::new(format!("{}% in all", brief_number(total))).font(theme::NOTE).color(colour));
            }
        });
        refusal.map(Err).or((changed != *self).then_some(Ok(changed)))
    }

    /// From the right. Returns a refusal.
    fn row(&self, ui: &mut Ui, (name, noun): (&str, &str), row: usize, changed: &mut Self) -> Option<String> {
        ui.spacing_mut().item_spacing.x = 2.0;
        let (number, mut refusal) = (row + 1, None);
        let is_removed = icon_button(ui, icons::X, &format!("Remove {noun} {number}: {name}")).clicked();
        let mut take = |change| match change {
            Some(ValueChange::Set(lua)) => Some(lua),
            Some(ValueChange::Refuse(reason)) => refusal.replace(reason).and(None),
            _ => None,
        };
        if let Some(share) = self.shares.get(row) {
            ui.weak("%");
            let to_number = |typed: &str| {
                let share =
                    literal::number(typed.trim_end_matches('%').trim()).filter(|share| (0.0..=100.0).contains(share));
                share.map(|share| share.to_string()).ok_or_else(|| format!("\"{typed}\" is not a share from 0 to 100."))
            };
            let label = format!("Share {number}: {name}");
            let new = take(typed(ui, TextField::new(&label).width(SLIDER_FIELD), &brief_number(*share), to_number));
            new.and_then(|new| new.parse().ok()).into_iter().for_each(|new| changed.shares[row] = new);
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            if self.values.is_empty() || self.shares.is_empty() {
                ui.weak(format!("Way {number} "));
            }
            if let Some(value) = self.values.get(row) {
                let (label, text) = (format!("Value {number}: {name}"), plain(value).unwrap_or_default());
                take(typed(ui, TextField::new(&label), &text, plain_as_lua))
                    .into_iter()
                    .for_each(|new| changed.values[row] = new);
            }
        });
        if is_removed {
            *changed = self.clone();
            _ = (!self.values.is_empty()).then(|| changed.values.remove(row));
            _ = (!self.shares.is_empty()).then(|| changed.shares.remove(row));
        }
        refusal
    }
}

/// With no rows, the value is taken away, and a button brings `first`.
fn of_ways(ui: &mut Ui, name: &str, rows: &Rows, first: &str, as_lua: fn(&Rows) -> String) -> Option<ValueChange> {
    if rows.count() == 0 {
        return add_button(ui, "way", name).then(|| ValueChange::Set(first.to_owned()));
    }
    Some(match rows.show(ui, name, "way")? {
        Ok(rows) => ValueChange::Set(if rows.count() == 0 { String::new() } else { as_lua(&rows) }),
        Err(reason) => ValueChange::Refuse(reason),
    })
}

pub(super) fn shares(ui: &mut Ui, name: &str, lua: &str) -> Option<ValueChange> {
    let rows = Rows { shares: literal::percentages(lua).unwrap_or_default(), ..Rows::default() };
    of_ways(ui, name, &rows, "{0.5, 0.5}", Rows::shares_as_lua)
}

pub(super) fn list(ui: &mut Ui, name: &str, lua: &str) -> Option<ValueChange> {
    of_ways(
        ui,
        name,
        &Rows { values: values(lua).unwrap_or_default(), ..Rows::default() },
        "{1, 2}",
        Rows::values_as_lua,
    )
}
