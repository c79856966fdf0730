//! `show` and `hide`. A call is checked in the same way whether or not anyone watches.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Functions;
use super::arguments::described;
use super::colours::{cells, colour};
use super::files::parsed;
use crate::analysis::functions::{HIDE, SHOW};
use crate::data;
use crate::lua::abridged::Abridged;
use crate::lua::host::Host;
use crate::lua::inspect::preview;
use crate::lua::vm::{Item, Stack, Table, native};
use crate::problem::{Code, Fallible, Problem, nearest};
use crate::shapes::{SHAPES, ShapeChange, ShapeField};
use crate::structure::InstanceId;
use crate::time::Ticks;

const FIELDS: [&str; 18] = [
    "shape", "x", "y", "size", "width", "height", "heading", "points", "colour", "opacity", "layer", "text", "file",
    "cells", "over", "legend", "info", "picture",
];
/// Of a label, a legend's entry or a picture's name, in bytes.
const LONGEST_TEXT: usize = 1000;

#[derive(PartialEq, Eq, Hash)]
enum ShapeId {
    Number(u64),
    Text(Box<[u8]>),
}

/// The number of each shape that is in the picture. It stays empty unless someone watches.
#[derive(Default)]
pub(super) struct Shapes {
    shown: RefCell<FxHashMap<InstanceId, FxHashMap<ShapeId, usize>>>,
    count: Cell<usize>,
}

impl Shapes {
    /// And whether the shape is new.
    fn number(&self, owner: InstanceId, id: ShapeId) -> (usize, bool) {
        let unused = self.count.get();
        let number = *self.shown.borrow_mut().entry(owner).or_default().entry(id).or_insert(unused);
        if number == unused {
            self.count.set(unused + 1);
        }
        (number, number == unused)
    }

    pub(super) fn forget(&self, host: &Host, owner: InstanceId, now: Ticks) {
        if let Some(shapes) = self.shown.borrow_mut().remove(&owner) {
            tell_of_hidden(host, shapes.into_values(), now);
        }
    }
}

fn tell_of_hidden(host: &Host, shapes: impl IntoIterator<Item = usize>, now: Ticks) {
    let Some(listener) = &host.run.on_shape else { return };
    let [time, over] = [now, Ticks::ZERO].map(|ticks| ticks.at(host.run.resolution));
    for shape in shapes {
        listener(ShapeChange { time, shape, owner: None, over, fields: None });
    }
}

pub(super) fn globals() -> Functions {
    vec![(c"show", native(show)), (c"hide", native(hide))]
}

#[cold]
pub(super) fn refusal(subject: &str, wanted: &str, found: Item<'_>, hint: &str) -> Box<Problem> {
    Problem::new(Code::BadArgument, format!("{subject} must be {wanted}, but it is {}.", described(found)), hint)
}

#[cold]
pub(super) fn misspelt<'a>(kind: &str, word: &[u8], known: impl IntoIterator<Item = &'a str>) -> Box<Problem> {
    let word = String::from_utf8_lossy(&word[..word.len().min(60)]);
    let hint = format!("Did you mean \"{}\"?", nearest(&word, known).unwrap_or_default());
    Problem::new(Code::BadArgument, format!("There is no {kind} \"{word}\"."), hint)
}

fn id(stack: Stack<'_>) -> Fallible<impl FnOnce() -> ShapeId> {
    match stack.get(1) {
        Item::Number(number) if !number.is_nan() => (),
        Item::Text(_) => (),
        other => {
            return Err(refusal("The id of a shape", "a number or text", other, "Write show(\"me\", {x = 1, y = 2})."));
        }
    }
    Ok(move || match stack.get(1) {
        Item::Number(number) => ShapeId::Number((number + 0.0).to_bits()),
        _ => ShapeId::Text(stack.text(1).into()),
    })
}

fn show(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SHOW)?;
    let (id, hint) = (id(stack)?, "Write show(\"me\", {x = 1, y = 2}).");
    let table = stack.table(2).ok_or_else(|| refusal("The fields of a shape", "a table", stack.get(2), hint))?;
    let (mut fields, mut over, is_watched) = (Vec::new(), Ticks::ZERO, host.run.on_shape.is_some());
    stack.for_each(table, |key| {
        match (stack.get(key), stack.get(key + 1)) {
            (Item::Text(b"over"), Item::Duration(ticks)) if ticks >= Ticks::ZERO && !ticks.is_forever() => over = ticks,
            (Item::Text(b"over"), other) => {
                return Err(refusal(
                    "The field over",
                    "a finite duration of zero or more",
                    other,
                    "Write one such as duration(2, \"seconds\").",
                ));
            }
            (Item::Text(b"info"), _) if !is_watched => (),
            (Item::Text(name), _) => {
                let field = field(host, stack, name, key + 1)?;
                fields.extend(is_watched.then_some(field));
            }
            (other, _) => return Err(refusal("The name of a field", "text", other, hint)),
        }
        Ok(())
    })?;
    if let Some(listener) = &host.run.on_shape {
        let (instance, resolution) = (host.instance.get(), host.run.resolution);
        let (shape, is_new) = host.features.shapes.number(instance, id());
        let owner = is_new.then(|| host.run.population.path(instance));
        listener(ShapeChange {
            time: host.clock.get().now.at(resolution),
            shape,
            owner,
            over: over.at(resolution),
            fields: Some(fields),
        });
    }
    Ok(0)
}

fn hide(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&HIDE)?;
    let id = id(stack)?();
    let shape = host.features.shapes.shown.borrow_mut().get_mut(&host.instance.get()).and_then(|own| own.remove(&id));
    tell_of_hidden(host, shape, host.clock.get().now);
    Ok(0)
}

fn field(host: &Host, stack: Stack<'_>, name: &[u8], position: i32) -> Fallible<ShapeField> {
    let value = stack.get(position);
    let refuse = |wanted: &str, hint: &str| {
        refusal(&format!("The field {}", String::from_utf8_lossy(name)), wanted, value, hint)
    };
    let number = |wanted: &str, fits: fn(f64) -> bool| match value {
        Item::Number(number) if number.is_finite() && fits(number) => Ok(number),
        Item::Number(number) if !number.is_finite() => Err(refuse(wanted, "Look for a division by zero.")),
        _ => Err(refuse(wanted, "Write a plain number, with no quotes and no unit.")),
    };
    let (any, length) =
        (|| number("a finite number", |_| true), || number("a number of 0 or more", |number| number >= 0.0));
    let words = || match value {
        Item::Text(text) => Ok(Arc::from(String::from_utf8_lossy(&text[..text.len().min(LONGEST_TEXT)]))),
        Item::Number(_) | Item::Duration(_) | Item::Boolean(_) => {
            Ok(Abridged::key(host, stack, position).to_plain_text().into())
        }
        _ => Err(refuse("text or a number", "Turn it into text with tostring.")),
    };
    let table = |hint: &str| stack.table(position).ok_or_else(|| refuse("a table", hint));
    Ok(match (name, value) {
        (b"shape", Item::Text(word)) => ShapeField::Shape(
            SHAPES
                .iter()
                .find(|shape| shape.as_bytes() == word)
                .ok_or_else(|| misspelt("shape", word, SHAPES.iter().copied()))?,
        ),
        (b"shape", _) => return Err(refuse("text", "Write one such as \"square\" or \"person\".")),
        (b"x", _) => ShapeField::X(any()?),
        (b"y", _) => ShapeField::Y(any()?),
        (b"size", _) => ShapeField::Size(length()?),
        (b"width", _) => ShapeField::Width(length()?),
        (b"height", _) => ShapeField::Height(length()?),
        (b"heading", _) => ShapeField::Heading(any()?),
        (b"opacity", _) => ShapeField::Opacity(
            number("a number from 0 to 1", |share| (-1e-6..=1.000_001).contains(&share))?.clamp(0.0, 1.0),
        ),
        (b"layer", _) => ShapeField::Layer(any()?),
        (b"points", _) => ShapeField::Points(points(stack, table(LIKE_POINTS)?)?),
        (b"colour" | b"color", _) => ShapeField::Colour(colour(stack, position, || "The colour".to_owned())?),
        (b"cells", _) => cells(host, stack, table("Write a list of rows, such as {{1, 2}, {3, 4}}.")?)?,
        (b"text", _) => ShapeField::Text(words()?),
        (b"legend", _) => ShapeField::Legend(words()?),
        (b"picture", _) => ShapeField::Picture(words()?),
        (b"info", _) => ShapeField::Info(preview(host, stack, position)),
        (b"file", Item::Text(_)) => {
            let file = words()?;
            let image = parsed(host, &file, "show", |bytes| data::read_image(&file, bytes).map(Arc::new));
            ShapeField::File(Arc::clone((*image).as_ref().map_err(|problem| problem.clone().at(Default::default()))?))
        }
        (b"file", _) => return Err(refuse("text", "Write the name of a PNG or a JPEG in the project's folder.")),
        _ => return Err(misspelt("field of a shape named", name, FIELDS)),
    })
}

const LIKE_POINTS: &str = "Write a list such as {{0, 0}, {4, 3}}.";

fn points(stack: Stack<'_>, list: Table) -> Fallible<Arc<[[f64; 2]]>> {
    let top = stack.top();
    let point = |index: i32| {
        stack.set_top(top);
        stack.push_element(list, index);
        let subject = format!("Point {index}");
        let pair = stack.table(-1).ok_or_else(|| refusal(&subject, "a pair of numbers", stack.get(-1), LIKE_POINTS))?;
        let coordinate = |place: i32, name: &str| {
            if stack.length(pair) > 0 {
                stack.push_element(pair, place)
            } else {
                stack.push_field(pair, name)
            }
            match stack.get(-1) {
                Item::Number(number) if number.is_finite() => Ok(number),
                other => Err(refusal(&format!("The {name} of point {index}"), "a finite number", other, LIKE_POINTS)),
            }
        };
        Ok([coordinate(1, "x")?, coordinate(2, "y")?])
    };
    (1..).take(super::colours::count_keys(stack, list)).map(point).collect()
}
