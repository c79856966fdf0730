use egui::{Event, Key, Modifiers, Ui};

use super::buffer::Buffer;

/// Acts on Enter and Tab before the text field can. Returns whether it did.
pub(super) fn take_keys(ui: &Ui, buffer: &mut Buffer) -> bool {
    let is_ours = |event: &Event| {
        matches!(
            event,
            Event::Key { key: Key::Enter | Key::Tab, pressed: true, modifiers: Modifiers::NONE | Modifiers::SHIFT, .. }
        )
    };
    let is_plain_typing = |event: &Event| match event {
        Event::Key { key, pressed: true, modifiers, .. } => {
            !modifiers.command && (*key == Key::Space || key.symbol_or_name().len() == 1)
        }
        Event::Paste(_) | Event::Cut | Event::Ime(_) => false,
        _ => true,
    };
    ui.input_mut(|input| {
        // What was typed before them in this frame must go in first. Other keys are left, in order, to the field.
        let plain = input.events.iter().take_while(|event| is_ours(event) || is_plain_typing(event)).count();
        let Some(last) = input.events[..plain].iter().rposition(is_ours) else { return false };
        for event in input.events.extract_if(..=last, |event| is_ours(event) || matches!(event, Event::Text(_))) {
            match event {
                Event::Text(text) => buffer.replace(buffer.selection.clone(), &text),
                Event::Key { key: Key::Enter, .. } => buffer.break_line(),
                Event::Key { modifiers, .. } => buffer.shift(modifiers.shift),
                _ => (),
            }
        }
        true
    })
}
