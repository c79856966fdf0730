//! Searches for plain text. Luau's cannot be stopped, and take the product of the two lengths at worst.

use memchr::memmem;

use super::Functions;
use super::arguments::give;
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::Fallible;

pub(super) fn string_library() -> Functions {
    vec![(c"find", native(find)), (c"split", native(split))]
}

/// The first two arguments, if they are texts so long that Luau might be slow on them.
fn long_search(stack: Stack<'_>) -> Option<(&[u8], &[u8])> {
    const SLOW_FROM: usize = 1 << 24;
    let (Item::Text(text), Item::Text(wanted)) = (stack.get(1), stack.get(2)) else { return None };
    (text.len().saturating_mul(wanted.len()) >= SLOW_FROM).then_some((text, wanted))
}

fn find(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let is_plain = |wanted: &[u8]| {
        !matches!(stack.get(4), Item::Nil | Item::Boolean(false))
            || !wanted.iter().any(|byte| b"^$*+?.([%-".contains(byte))
    };
    let start = || if let Item::Nil = stack.get(3) { Some(1) } else { stack.integer(3) };
    let Some(((text, wanted), start)) = long_search(stack).filter(|(_, wanted)| is_plain(wanted)).zip(start()) else {
        return Ok(stack.forward_to(host.features.originals.find));
    };
    let skipped = match start {
        ..0 => text.len().saturating_sub(start.unsigned_abs() as usize),
        _ => (start as usize).saturating_sub(1),
    };
    let Some(at) = text.get(skipped..).and_then(|rest| memmem::find(rest, wanted)) else {
        return give(stack, Held::Nil);
    };
    stack.push_all([skipped + at + 1, skipped + at + wanted.len()].map(|index| Held::Number(index as f64).into()));
    Ok(2)
}

fn split(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let Some((text, separator)) = long_search(stack) else {
        return Ok(stack.forward_to(host.features.originals.split));
    };
    let (pieces, mut start) = (stack.push_table(0), 0);
    for (index, end) in (1..).zip(memmem::find_iter(text, separator).chain([text.len()])) {
        host.check_stop()?;
        stack.push_text(&text[start..end]);
        stack.set_element(pieces, index);
        start = end + separator.len();
    }
    Ok(1)
}
