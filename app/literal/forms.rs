//! The parts of a Lua value, as the kernel's parser finds them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use quadevs_kernel::internal::Outline;

/// How many values are remembered. Controls ask for the same ones in every frame.
const REMEMBERED: usize = 4096;
/// A longer table stays Lua: a row for each entry would be of no use, and they could not all be remembered.
const MOST_ENTRIES: usize = 500;

fn outline(lua: &str) -> Rc<Outline> {
    thread_local!(static KNOWN: RefCell<HashMap<String, Rc<Outline>>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if let Some(outline) = known.get(lua) {
            return Rc::clone(outline);
        }
        if known.len() == REMEMBERED {
            known.clear();
        }
        let outline = Rc::new(Outline::of(lua));
        known.insert(lua.to_owned(), Rc::clone(&outline));
        outline
    })
}

fn parts<'a>(lua: &'a str, ranges: &[Range<usize>]) -> Vec<&'a str> {
    ranges.iter().map(|range| &lua[range.clone()]).collect()
}

pub(crate) fn number(lua: &str) -> Option<f64> {
    match &*outline(lua) {
        Outline::Number(number) if number.is_finite() => Some(*number),
        Outline::Name(name) if name == "math.huge" => Some(f64::INFINITY),
        _ => None,
    }
}

/// A text that a field of one line can show.
pub(crate) fn text(lua: &str) -> Option<String> {
    match &*outline(lua) {
        Outline::Text(text) if !text.contains(char::is_control) => Some(text.clone()),
        _ => None,
    }
}

/// The arguments of a call of `function`, if the Lua is that one call.
pub(crate) fn arguments<'a>(lua: &'a str, function: &str) -> Option<Vec<&'a str>> {
    match &*outline(lua) {
        Outline::Call { function: called, arguments } if called == function => Some(parts(lua, arguments)),
        _ => None,
    }
}

/// The items of a list, if the Lua is that one list and has some.
pub(crate) fn items(lua: &str) -> Option<Vec<&str>> {
    match &*outline(lua) {
        Outline::List(items) if (1..=MOST_ENTRIES).contains(&items.len()) => Some(parts(lua, items)),
        _ => None,
    }
}

/// The names and the Lua of the values, if the Lua is one table of named fields.
pub(crate) fn fields(lua: &str) -> Option<Vec<(String, &str)>> {
    match &*outline(lua) {
        Outline::Record(fields) if fields.len() <= MOST_ENTRIES => {
            Some(fields.iter().map(|(name, value)| (name.clone(), &lua[value.clone()])).collect())
        }
        Outline::List(items) if items.is_empty() => Some(Vec::new()),
        _ => None,
    }
}
