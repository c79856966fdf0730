//! Random statements on tables. Each is written as Lua, and carried out in the checker's world.

use super::checker::{Item, Verdict, World};
use crate::Dice;

const FIELDS: [&str; 2] = ["a", "b"];

#[derive(Clone, Copy)]
enum Place {
    State(usize),
    Local(usize),
    Field(usize, usize),
    Element(usize, usize),
}

/// Each method returns the Lua, and leaves the first broken rule in `verdict`.
pub(super) struct Writer<'a> {
    pub(super) world: &'a mut World,
    pub(super) dice: &'a mut Dice,
    pub(super) may_send: bool,
    pub(super) verdict: Verdict,
    /// What the statement has stored somewhere.
    pub(super) stored: Vec<Item>,
}

impl Writer<'_> {
    fn attempt<T: Default>(&mut self, action: impl FnOnce(&mut World) -> Verdict<T>) -> T {
        let outcome = self.verdict.clone().and_then(|()| action(self.world));
        outcome.map_err(|codes| self.verdict = Err(codes)).unwrap_or_default()
    }

    fn read(&self, place: Place) -> Item {
        match place {
            Place::State(index) => self.world.states[self.world.running][index],
            Place::Local(index) => self.world.locals[index],
            Place::Field(table, index) => self.world.tables[table].fields[index],
            Place::Element(table, index) => self.world.tables[table].list[index],
        }
    }

    fn write(&mut self, place: Place, item: Item) {
        self.stored.push(item);
        self.attempt(|world| {
            *match place {
                Place::State(index) => world.may_assign_state().map(|()| &mut world.states[world.running][index])?,
                Place::Local(index) => &mut world.locals[index],
                Place::Field(table, index) => &mut world.change(table)?.fields[index],
                Place::Element(table, index) => &mut world.change(table)?.list[index],
            } = item;
            Ok(())
        });
    }

    fn place(&mut self) -> (String, Place) {
        let (mut text, mut place) = match self.dice.below(5) {
            index @ 0..3 => (format!("s{index}"), Place::State(index)),
            index => (format!("l{}", index - 3), Place::Local(index - 3)),
        };
        while let Some(table) = self.read(place).filter(|_| self.dice.chance(0.45)) {
            let index = self.dice.below(2 + self.world.tables[table].list.len());
            (text, place) = match FIELDS.get(index) {
                Some(field) => (format!("{text}.{field}"), Place::Field(table, index)),
                None => (format!("{text}[{}]", index - 1), Place::Element(table, index - 2)),
            };
        }
        (text, place)
    }

    fn table(&mut self) -> Option<(String, usize)> {
        // Most rules are about tables in messages, so those are often preferred.
        let preferred = if self.dice.chance(0.5) { self.world.reachable(&self.world.in_flight) } else { [].into() };
        (0..20).find_map(|attempt| {
            let (text, place) = self.place();
            Some((text, self.read(place).filter(|table| attempt >= 12 || preferred.contains(table))?))
        })
    }

    /// Never `nil`, so that lists have no holes.
    fn value(&mut self) -> (String, Item) {
        let (text, item) = self.table().map_or(("7".to_owned(), None), |(text, table)| (text, Some(table)));
        match self.dice.below(14) {
            0 => ("0".to_owned(), None),
            1 | 2 => ("{}".to_owned(), self.world.new_table([None; 2], Vec::new())),
            3 | 4 => {
                let (inner, item) = self.value();
                (format!("{{a = {inner}}}"), self.world.new_table([item, None], Vec::new()))
            }
            5 => {
                let fresh = self.world.new_table([None; 2], Vec::new());
                (format!("{{{text}, {{}}}}"), self.world.new_table([None; 2], vec![item, fresh]))
            }
            6 => (format!("copy({text})"), self.attempt(|world| world.copy(item))),
            7 if self.dice.chance(0.4) => (format!("const({text})"), self.attempt(|world| world.freeze(item))),
            _ => (text, item),
        }
    }

    pub(super) fn statement(&mut self) -> String {
        match (self.dice.below(16), self.table()) {
            (0..3, Some((name, table))) => self.library_call(&name, table),
            (3..6, _) if self.may_send => {
                let (value, item) = self.value();
                self.attempt(|world| world.send(item));
                format!("output('out', {value})")
            }
            (6 | 7, _) => {
                let [(left, first), (right, second)] = [self.place(), self.place()];
                let items = [self.read(second), self.read(first)];
                self.write(first, items[0]);
                self.write(second, items[1]);
                format!("{left}, {right} = {right} or false, {left} or false")
            }
            (kind, _) => {
                let (target, place) = self.place();
                let (value, item) = match place {
                    Place::State(_) | Place::Field(..) if kind == 8 => ("nil".to_owned(), None),
                    _ => self.value(),
                };
                self.write(place, item);
                format!("{target} = {value}")
            }
        }
    }

    fn library_call(&mut self, name: &str, table: usize) -> String {
        let length = self.world.tables[table].list.len();
        let position = self.dice.below(length + 1);
        match self.dice.below(8) {
            0 | 1 if position < length => {
                self.world.locals[1] = self.attempt(|world| Ok(world.change(table)?.list.remove(position)));
                format!("l1 = table.remove({name}, {})", position + 1)
            }
            2 if length > 1 => {
                self.write(Place::Element(table, 1), self.read(Place::Element(table, 0)));
                format!("table.move({name}, 1, 1, 2)")
            }
            3 => {
                self.attempt(|world| world.change(table).map(|table| (table.fields, table.list) = Default::default()));
                format!("table.clear({name})")
            }
            4 => {
                let (value, item) = self.value();
                self.write(Place::Field(table, 1), item);
                format!("rawset({name}, 'b', {value})")
            }
            _ => {
                let (value, item) = self.value();
                self.stored.push(item);
                self.attempt(|world| world.change(table).map(|table| table.list.insert(position, item)));
                let position = if position == length { String::new() } else { format!("{}, ", position + 1) };
                format!("table.insert({name}, {position}{value})")
            }
        }
    }
}
