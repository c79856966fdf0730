//! A value as a few bytes, and back.

use quadevs_kernel::{Duration, Unit, Value};

const NIL: u8 = 0;
const FALSE: u8 = 1;
const TRUE: u8 = 2;
const WHOLE: u8 = 3;
const NUMBER: u8 = 4;
const TEXT: u8 = 5;
const OPAQUE: u8 = 6;
const DURATION: u8 = 7;
const FOREVER: u8 = 8;
const LIST: u8 = 9;
const TABLE: u8 = 10;

pub(super) fn pack(value: &Value, bytes: &mut Vec<u8>) {
    match value {
        Value::Nil => bytes.push(NIL),
        Value::Boolean(value) => bytes.push(if *value { TRUE } else { FALSE }),
        Value::Number(number) if f64::from(*number as u32).to_bits() == number.to_bits() => {
            pack_head(WHOLE, *number as u64, bytes);
        }
        Value::Number(number) => {
            bytes.push(NUMBER);
            bytes.extend(number.to_le_bytes());
        }
        Value::Text(text) => pack_text(TEXT, text, bytes),
        Value::Duration(duration) => match duration.ticks() {
            Some(ticks) => pack_head(DURATION, ticks.cast_unsigned(), bytes),
            None => bytes.push(FOREVER),
        },
        Value::List(items) => {
            pack_head(LIST, items.len() as u64, bytes);
            items.iter().for_each(|item| pack(item, bytes));
        }
        Value::Table(entries) => {
            pack_head(TABLE, entries.len() as u64, bytes);
            entries.iter().flat_map(|(key, value)| [key, value]).for_each(|part| pack(part, bytes));
        }
        other => pack_text(OPAQUE, &other.to_string(), bytes),
    }
}

fn pack_text(tag: u8, text: &str, bytes: &mut Vec<u8>) {
    pack_head(tag, text.len() as u64, bytes);
    bytes.extend(text.bytes());
}

/// The tag, then the count in groups of seven bits.
fn pack_head(tag: u8, mut count: u64, bytes: &mut Vec<u8>) {
    bytes.push(tag);
    while count >= 0x80 {
        bytes.push(count as u8 | 0x80);
        count >>= 7;
    }
    bytes.push(count as u8);
}

/// The value at the start of `bytes`. Its lists, tables and texts are cut short where `bytes` ends.
pub(super) fn unpack(bytes: &[u8], resolution: Unit) -> Value {
    Reader { bytes, resolution }.value()
}

struct Reader<'a> {
    bytes: &'a [u8],
    resolution: Unit,
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> &'a [u8] {
        let taken;
        (taken, self.bytes) = self.bytes.split_at(count.min(self.bytes.len()));
        taken
    }

    fn count(&mut self) -> u64 {
        let length = self.bytes.iter().take_while(|byte| **byte >= 0x80).count() + 1;
        self.take(length).iter().rev().fold(0, |count, byte| count << 7 | u64::from(byte & 0x7F))
    }

    fn text(&mut self) -> Box<str> {
        let length = self.count() as usize;
        String::from_utf8_lossy(self.take(length)).into()
    }

    fn several<T>(&mut self, read: impl Fn(&mut Self) -> T) -> Box<[T]> {
        (0..self.count()).map_while(|_| (!self.bytes.is_empty()).then(|| read(self))).collect()
    }

    fn value(&mut self) -> Value {
        match *self.take(1).first().unwrap_or(&NIL) {
            FALSE => Value::Boolean(false),
            TRUE => Value::Boolean(true),
            WHOLE => Value::Number(self.count() as f64),
            NUMBER => self.take(8).try_into().map_or(Value::Nil, |bytes| Value::Number(f64::from_le_bytes(bytes))),
            TEXT => Value::Text(self.text()),
            OPAQUE => Value::Opaque(self.text()),
            DURATION => Value::Duration(Duration::from_ticks(self.count().cast_signed(), self.resolution)),
            FOREVER => Duration::parse("forever", self.resolution).map_or(Value::Nil, Value::Duration),
            LIST => Value::List(self.several(Self::value)),
            TABLE => Value::Table(self.several(|reader| (reader.value(), reader.value()))),
            _ => Value::Nil,
        }
    }
}
