//! The parts of a request or a reply, as JSON. A reader's error says what is wrong, to end a sentence with.

use std::io::{self, BufRead, Read};

use serde::Deserialize;
use serde_json::{Map, Value as Json, json};

use crate::limits;
use crate::project::{Model, NameList};
use crate::time::{Ticks, Unit};
use crate::value::Value;

pub(crate) const VERSION: u64 = 1;

pub(crate) type Object = Map<String, Json>;
pub(crate) type Reading<T> = Result<T, String>;

/// The next line that is not blank; `None` at the end.
pub(crate) fn read_line(reader: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    while line.trim_ascii().is_empty() {
        line.clear();
        match reader.take(limits::FILE_BYTES).read_until(b'\n', &mut line)? as u64 {
            0 => return Ok(None),
            limits::FILE_BYTES => {
                return Err(io::Error::other(format!("a line is longer than {} MiB", limits::FILE_BYTES >> 20)));
            }
            _ => (),
        }
    }
    Ok(Some(line))
}

/// The start of a text, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 120;
    let mut characters = text.trim().chars().map(|character| if character.is_control() { ' ' } else { character });
    let start: String = characters.by_ref().take(LENGTH).collect();
    if characters.next().is_some() { start + "..." } else { start }
}

pub(crate) fn object(line: &[u8]) -> Reading<Object> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    // A value stands in a message, in a list, in the object.
    if depth(line) > limits::TABLE_DEPTH + 3 {
        return Err(format!("a value is nested more than {} deep", limits::TABLE_DEPTH));
    }
    let mut reader = serde_json::Deserializer::from_slice(line);
    reader.disable_recursion_limit();
    Object::deserialize(&mut reader)
        .and_then(|object| reader.end().map(|()| object))
        .map_err(|_| format!("`{}` is not a JSON object", excerpt(&String::from_utf8_lossy(line))))
}

fn depth(json: &[u8]) -> usize {
    let (mut bytes, mut is_in_text, mut depth, mut deepest) = (json.iter(), false, 0_usize, 0);
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => is_in_text = !is_in_text,
            b'[' | b'{' if !is_in_text => (depth, deepest) = (depth + 1, deepest.max(depth + 1)),
            b']' | b'}' if !is_in_text => depth = depth.saturating_sub(1),
            _ => (),
        }
    }
    deepest
}

pub(crate) fn field<'a>(object: &'a Object, key: &str) -> Reading<&'a Json> {
    object.get(key).ok_or_else(|| format!("\"{key}\" is missing from `{}`", excerpt(&json!(object).to_string())))
}

pub(crate) fn wrong(key: &str, wanted: &str, found: &Json) -> String {
    format!("\"{key}\" must be {wanted}, not `{}`", excerpt(&found.to_string()))
}

/// A time or a duration; `null` is forever.
pub(crate) fn ticks(object: &Object, key: &str) -> Reading<Ticks> {
    match field(object, key)? {
        Json::Null => Ok(Ticks::FOREVER),
        json => {
            let whole = json.as_f64().filter(|number| number.fract() == 0.0);
            whole
                .and_then(|whole| Ticks::finite(whole as i64).ok())
                .ok_or_else(|| wrong(key, "a whole number of ticks below 2^53", json))
        }
    }
}

pub(crate) fn ticks_to_json(ticks: Ticks) -> Json {
    json!((!ticks.is_forever()).then_some(ticks.0))
}

pub(crate) fn value(json: &Json, resolution: Unit) -> Reading<Value> {
    Ok(match json {
        Json::Null => Value::Nil,
        Json::Bool(value) => Value::Boolean(*value),
        Json::Number(number) => Value::Number(number.as_f64().unwrap_or(f64::NAN)),
        Json::String(text) => Value::Text(text.as_str().into()),
        Json::Array(items) => Value::List(items.iter().map(|item| value(item, resolution)).collect::<Reading<_>>()?),
        Json::Object(fields) if fields.len() == 2 && fields.contains_key("ticks") && fields.contains_key("text") => {
            Value::Duration(ticks(fields, "ticks")?.at(resolution))
        }
        Json::Object(fields) => {
            let entries =
                fields.iter().map(|(key, item)| Ok((Value::Text(key.as_str().into()), value(item, resolution)?)));
            Value::table(entries.collect::<Reading<_>>()?)
        }
    })
}

fn position(model: &Model, list: NameList, name: &str) -> Reading<usize> {
    model.find(list, name).map_err(|problem| {
        let declared: Vec<String> = model.names(list).iter().map(|name| format!("\"{name}\"")).collect();
        let declared = if declared.is_empty() { "none".to_owned() } else { declared.join(", ") };
        format!("{} (it has {declared})", problem.message.trim_end_matches('.'))
    })
}

/// A list of messages on the model's input or output ports.
pub(crate) fn messages(
    object: &Object,
    key: &str,
    (model, ports): (&Model, NameList),
    resolution: Unit,
) -> Reading<Vec<(u32, Value)>> {
    let list = field(object, key)?;
    let refuse = || wrong(key, "a list of objects with only a \"port\" and a \"value\"", list);
    let message = |message: &Json| {
        let fields = message.as_object().filter(|fields| fields.keys().all(|key| key == "port" || key == "value"));
        let port = fields.and_then(|fields| fields.get("port")?.as_str()).ok_or_else(refuse)?;
        Ok((position(model, ports, port)? as u32, value(&message["value"], resolution)?))
    };
    list.as_array().ok_or_else(refuse)?.iter().map(message).collect()
}

pub(crate) fn messages_to_json<'a>(messages: impl Iterator<Item = (&'a str, &'a Value)>) -> Json {
    messages.map(|(port, value)| json!({"port": port, "value": value})).collect()
}

/// Values for the model's parameters or statistics, each with its position.
pub(crate) fn named_values(
    object: &Object,
    key: &str,
    (model, list): (&Model, NameList),
    resolution: Unit,
) -> Reading<Vec<(usize, Value)>> {
    let found = field(object, key)?;
    let fields = found.as_object().ok_or_else(|| wrong(key, "an object", found))?;
    fields.iter().map(|(name, json)| Ok((position(model, list, name)?, value(json, resolution)?))).collect()
}

pub(crate) fn named_values_to_json<'a>(values: impl Iterator<Item = (&'a str, &'a Value)>) -> Json {
    values.map(|(name, value)| (name, json!(value))).collect()
}
