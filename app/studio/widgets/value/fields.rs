//! The fields of an item: for each its name, and a value that is fixed, one of several, or a time.

use egui::{Frame, Ui};
use quadevs_kernel::Value;
use quadevs_kernel::internal::old_blocks::OWN_FIELDS;

use super::lists::{self, Rows};
use super::{ValueChange, add_button, distribution, one_row, typed};
use crate::literal;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, choice, icon_button};

/// Each kind of value, with the Lua that it starts as.
const KINDS: [(&str, &str); 3] = [
    ("One of several", "distribution.choice({1, 2}, {0.5, 0.5})"),
    ("The same for all", "1"),
    ("A time", "duration(5, \"minutes\")"),
];

fn write(fields: &[(&str, &str)]) -> ValueChange {
    let entry = |(name, lua): &(&str, &str)| match literal::is_name(name) {
        true => format!("{name} = {lua}"),
        false => format!("[{}] = {lua}", Value::Text((*name).into()).to_lua()),
    };
    ValueChange::Set(format!("{{{}}}", Vec::from_iter(fields.iter().map(entry)).join(", ")))
}

pub(super) fn show(ui: &mut Ui, name: &str, lua: &str) -> Option<ValueChange> {
    let (named, mut change) = (literal::fields(lua).unwrap_or_default(), None);
    let fields: Vec<(&str, &str)> = named.iter().map(|(name, lua)| (name.as_str(), *lua)).collect();
    for position in 0..fields.len() {
        let frame = Frame::new().stroke((1.0, palette(ui).border)).corner_radius(theme::RADIUS).inner_margin(3);
        let shown = frame.show(ui, |ui| ui.push_id(position, |ui| field(ui, name, &fields, position)).inner);
        change = shown.inner.or(change);
    }
    if add_button(ui, "field", name) {
        let mut names = std::iter::once("priority".to_owned()).chain((2..).map(|number| format!("field_{number}")));
        let unused = names.find(|name| fields.iter().all(|(taken, _)| taken != name)).unwrap_or_default();
        change = Some(write(&[&fields[..], &[(&unused, KINDS[0].1)]].concat()));
    }
    change
}

fn field(ui: &mut Ui, name: &str, fields: &[(&str, &str)], position: usize) -> Option<ValueChange> {
    let ((key, lua), number) = (fields[position], position + 1);
    let with = |field: &[(&str, &str)]| write(&[&fields[..position], field, &fields[number..]].concat());
    let label = format!("field {number} of {name}");
    let checked = |typed: &str| match typed {
        "" => Err("A field needs a name.".to_owned()),
        _ if typed.contains(['"', '\\', '=']) => Err("The name of a field can have no quotes, \\ or =.".to_owned()),
        _ if OWN_FIELDS.contains(&typed) || fields.iter().any(|(taken, _)| *taken == typed) => {
            Err(format!("The item already has a field named {typed}."))
        }
        _ => Ok(typed.to_owned()),
    };
    let of_name = one_row(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let removed = icon_button(ui, icons::X, &format!("Remove {label}")).clicked().then(|| with(&[]));
        match typed(ui, TextField::new(&format!("Name of {label}")), key, checked) {
            Some(ValueChange::Set(key)) => Some(with(&[(&key, lua)])),
            other => other.or(removed),
        }
    });
    match value(ui, &label, lua) {
        Some(ValueChange::Set(lua)) if !lua.is_empty() => Some(with(&[(key, &lua)])),
        Some(ValueChange::Set(_)) => Some(ValueChange::Refuse("A field needs a value.".to_owned())),
        other => other.or(of_name),
    }
}

fn several(lua: &str) -> Option<Rows> {
    let [values, shares] = literal::arguments(lua, "distribution.choice")?[..] else { return None };
    let rows = Rows { values: lists::values(values)?, shares: literal::percentages(shares)? };
    (rows.values.len() == rows.shares.len()).then_some(rows)
}

fn value(ui: &mut Ui, label: &str, lua: &str) -> Option<ValueChange> {
    let (rows, plain, time) = (several(lua), lists::plain(lua), literal::duration(lua));
    let kind =
        [rows.is_some(), plain.is_some(), time.is_some() || literal::chance(lua).is_some()].iter().position(|is| *is);
    let options = (0..KINDS.len()).map(|kind| (Some(kind), KINDS[kind].0));
    let picked = choice(ui, &format!("Kind of {label}"), kind.map_or("Lua", |kind| KINDS[kind].0), &kind, options);
    let name = format!("Value of {label}");
    let change = match (rows, plain, kind) {
        (Some(rows), ..) => rows.show(ui, label, "value").map(|rows| match rows {
            Ok(rows) if rows.values.is_empty() => ValueChange::Set(KINDS[1].1.to_owned()),
            Ok(rows) => {
                ValueChange::Set(format!("distribution.choice({}, {})", rows.values_as_lua(), rows.shares_as_lua()))
            }
            Err(reason) => ValueChange::Refuse(reason),
        }),
        (_, Some(text), _) => typed(ui, TextField::new(&name), &text, lists::plain_as_lua),
        (.., Some(_)) => distribution::show(ui, label, (lua, None), |ui| {
            typed(
                ui,
                TextField::new(&name),
                &time.map(literal::duration_text).unwrap_or_default(),
                literal::typed_duration,
            )
        }),
        _ => typed(ui, TextField::new(&name).code(), lua, |typed| Ok(typed.to_owned())),
    };
    change.or(picked.flatten().map(|kind| ValueChange::Set(KINDS[kind].1.to_owned())))
}
