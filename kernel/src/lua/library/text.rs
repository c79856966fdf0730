//! Values as text. A table reads as a literal, and no address is ever shown.

use std::borrow::Cow;

use super::Functions;
use crate::lua::host::Host;
use crate::lua::snapshot::snapshot;
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::Fallible;

pub(super) fn globals() -> Functions {
    vec![(c"tostring", native(tostring)), (c"print", native(print)), (c"interpolate", native(interpolate))]
}

pub(super) fn string_library() -> Functions {
    vec![(c"format", native(format)), (c"pack", native(pack))]
}

/// The sign and the spare bits of a NaN depend on the processor, and on whether the code was compiled.
fn make_nans_alike(stack: Stack<'_>) {
    for position in 2..=stack.top() {
        if matches!(stack.get(position), Item::Number(number) if number.is_nan()) {
            stack.push(Held::Number(f64::from_bits(0x7FF8 << 48)));
            stack.replace(position);
        }
    }
}

fn pack(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    make_nans_alike(stack);
    Ok(stack.forward_to(host.features.originals.pack))
}

pub(super) fn to_text<'a>(host: &Host, stack: Stack<'a>, position: i32) -> Fallible<Cow<'a, [u8]>> {
    match stack.get(position) {
        Item::Text(text) => Ok(text.into()),
        _ => Ok(snapshot(host, stack, position)?.to_plain_text().into_bytes().into()),
    }
}

fn joined(host: &Host, stack: Stack<'_>, separator: &[u8]) -> Fallible<Vec<u8>> {
    let pieces = (1..=stack.top()).map(|position| to_text(host, stack, position));
    Ok(pieces.collect::<Fallible<Vec<_>>>()?.join(separator))
}

fn tostring(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.push_text(to_text(host, stack, 1)?);
    Ok(1)
}

fn print(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let line = String::from_utf8_lossy(&joined(host, stack, b"\t")?).into_owned();
    (host.run.printer)(host.clock.get().now, host.instance.get(), line);
    Ok(0)
}

/// The pieces of an interpolated string.
fn interpolate(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.push_text(joined(host, stack, b"")?);
    Ok(1)
}

/// `%s` and `%*` show a value as `tostring` does.
fn format(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let Item::Text(pattern) = stack.get(1) else { return Ok(stack.forward_to(host.features.originals.format)) };
    make_nans_alike(stack);
    let (mut rest, mut position) = (pattern.iter(), 1);
    while rest.any(|byte| *byte == b'%') {
        let conversion = rest.find(|byte| byte.is_ascii_alphabetic() || b"%*".contains(byte));
        position += i32::from(conversion != Some(&b'%'));
        if matches!(conversion, Some(b's' | b'*'))
            && position <= stack.top()
            && !matches!(stack.get(position), Item::Text(_) | Item::Number(_))
        {
            stack.push_text(to_text(host, stack, position)?);
            stack.replace(position);
        }
    }
    Ok(stack.forward_to(host.features.originals.format))
}
