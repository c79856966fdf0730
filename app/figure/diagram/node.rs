//! The parts of a node, and how much room they need.

use emath::{Pos2, Rect, Vec2, pos2, vec2};
use quadevs_kernel::Component;

use super::pins::Pin;
use super::{FIRST_PORT, PORT_ROW, TextWidth};

pub(crate) const HEADER: f32 = 36.0;
/// A node with one row of ports, and so an empty cell.
pub(crate) const LEAST_SIZE: Vec2 = vec2(120.0, 60.0);
/// Longer text is cut short, and shown whole in the tooltip.
const LONGEST_TEXT: f32 = 380.0;
const INSET: f32 = 10.0;
const STACK_STEP: Vec2 = vec2(4.0, -4.0);
/// After the name for the mark of a problem, and after the model for the caret of its menu.
const ICON_ROOM: f32 = 16.0;

/// Between the names of the ports on its two sides, with room for an eye after each.
const BETWEEN_PORTS: f32 = 34.0;

/// The two kinds of text in a diagram. Whoever draws it chooses their fonts.
#[derive(Clone, Copy)]
pub(crate) enum Lettering {
    NodeName,
    /// The name of a model or a port.
    Detail,
}

/// What a node of a ready model shows under its name.
#[derive(Clone)]
pub(crate) struct Badge {
    pub(crate) icon: &'static str,
    /// Its main values, which stand in place of the model's name.
    pub(crate) caption: Option<String>,
}

pub(crate) struct Node {
    pub(crate) icon: Option<&'static str>,
    pub(crate) caption: Option<Label>,
    pub(crate) rect: Rect,
    pub(crate) name: Label,
    pub(crate) model: Label,
    /// The position of its model in the project, if it may be used here.
    pub(crate) part: Option<usize>,
    pub(crate) is_group: bool,
    pub(crate) pins: Vec<usize>,
    number_width: f32,
}

pub(crate) struct Label {
    pub(crate) text: String,
    pub(crate) is_missing: bool,
    width: f32,
}

pub(super) fn text_width(width_of: TextWidth<'_>, text: &str, lettering: Lettering) -> f32 {
    width_of(text, lettering).min(LONGEST_TEXT).ceil()
}

impl Node {
    pub(super) fn new(
        index: usize,
        component: &Component,
        part: Option<usize>,
        badge: Option<Badge>,
        width_of: TextWidth<'_>,
    ) -> Self {
        let label = |text: String, is_missing, lettering| Label {
            width: text_width(width_of, &text, lettering),
            text,
            is_missing,
        };
        let name = if component.name.is_empty() { "name" } else { &component.name };
        let model = match (component.model.as_str(), part) {
            ("", _) => "model".to_owned(),
            (model, None) => format!("{model}?"),
            (model, Some(_)) => model.to_owned(),
        };
        Self {
            icon: badge.as_ref().map(|badge| badge.icon),
            caption: badge.and_then(|badge| badge.caption).map(|caption| label(caption, false, Lettering::Detail)),
            rect: Rect::NOTHING,
            name: label(name.to_owned(), component.name.is_empty(), Lettering::NodeName),
            model: label(model, part.is_none(), Lettering::Detail),
            part,
            is_group: component.is_group,
            pins: Vec::new(),
            number_width: 10.0 + 7.0 * (index + 1).to_string().len() as f32,
        }
    }

    /// Stacks its pins, and returns the size that it needs.
    pub(super) fn arrange(&self, pins: &mut [Pin]) -> Vec2 {
        let (mut next, mut widths) = ([FIRST_PORT; 2], [0.0_f32; 2]);
        for pin in &self.pins {
            let pin = &mut pins[*pin];
            let side = pin.edge.side as usize;
            pin.offset = next[side];
            next[side] += pin.height();
            widths[side] = widths[side].max(pin.label_rect.width());
        }
        let second_line = self.caption.as_ref().map_or(self.model.width + ICON_ROOM, |caption| caption.width);
        let header = self.number_width + 5.0 + second_line.max(self.name.width + ICON_ROOM);
        let width = header.max(widths[0] + widths[1] + BETWEEN_PORTS) + 2.0 * INSET;
        let more_rows = (next[0].max(next[1]) - FIRST_PORT - PORT_ROW).max(0);
        vec2(width.max(LEAST_SIZE.x), LEAST_SIZE.y + more_rows as f32)
    }

    pub(super) fn place(&mut self, rect: Rect, pins: &mut [Pin]) {
        self.rect = rect;
        for pin in &self.pins {
            let pin = &mut pins[*pin];
            let (x, inward) = if pin.edge.has_inputs() { (rect.left(), 1.0) } else { (rect.right(), -1.0) };
            place_pin(pin, pos2(x, rect.top()), inward);
        }
    }

    pub(crate) fn number_rect(&self) -> Rect {
        Rect::from_min_size(self.rect.min + vec2(INSET - 1.0, 4.0), vec2(self.number_width, 16.0))
    }

    pub(crate) fn name_rect(&self) -> Rect {
        Rect::from_min_size(self.number_rect().right_top() + vec2(6.0, 0.0), vec2(self.name.width, 16.0))
    }

    /// Of the caption, if it has one.
    pub(crate) fn model_rect(&self) -> Rect {
        Rect::from_min_size(
            self.name_rect().left_bottom(),
            vec2(self.caption.as_ref().unwrap_or(&self.model).width, 13.0),
        )
    }

    /// Under the number.
    pub(crate) fn icon_rect(&self) -> Rect {
        Rect::from_min_size(self.number_rect().left_bottom() + vec2(0.0, 1.0), vec2(self.number_width, 14.0))
    }

    /// The cards that show behind a group, the furthest first.
    pub(crate) fn stack(&self) -> impl Iterator<Item = Rect> {
        [2.0, 1.0].into_iter().filter(|_| self.is_group).map(|depth| self.rect.translate(depth * STACK_STEP))
    }

    pub(crate) fn problem_mark(&self) -> Pos2 {
        self.rect.right_top() + vec2(-INSET - 5.0, 12.0)
    }
}

/// `top` is on the pin's edge, at the height that its offset counts from. Its label goes to the side of `direction`.
pub(super) fn place_pin(pin: &mut Pin, top: Pos2, direction: f32) {
    pin.at = top + vec2(0.0, (pin.offset + pin.spread() / 2) as f32);
    let size = pin.label_rect.size();
    pin.label_rect = Rect::from_center_size(pin.at + vec2(direction * (INSET + size.x / 2.0), 0.0), size);
}
