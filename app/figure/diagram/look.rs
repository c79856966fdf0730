//! How a diagram looks, in the window and in a file.

use std::collections::BTreeMap;

use ecolor::Color32;
use egui_phosphor::regular as icons;
use emath::{Align, Rect, vec2};

use super::nib::Nib;
use super::{Diagram, HEADER, Label, Node, Pin, PinKind, Selection, Target};
use crate::figure::sketch::Font;
use crate::results::wording::severity::Severity;

pub(crate) const NODE_RADIUS: f32 = 7.0;
pub(crate) const BOX_RADIUS: f32 = 10.0;
pub(crate) const PIN_RADIUS: f32 = 3.5;
/// The sizes of the letters.
pub(crate) const NAME: f32 = 13.0;
pub(crate) const DETAIL: f32 = 11.5;

/// What stands out.
#[derive(Default)]
pub(crate) struct Emphasis {
    pub(crate) selected: Selection,
    /// What the pointer is on, and all that it connects.
    pub(crate) connected: Selection,
    /// What a click would delete.
    pub(crate) doomed: Selection,
    pub(crate) node_problems: BTreeMap<usize, Severity>,
    pub(crate) link_problems: BTreeMap<usize, Severity>,
    pub(crate) is_editable: bool,
    /// The node that is pointed at, which shows its optional ports and its eyes.
    pub(crate) pointed_at: Option<usize>,
    pub(crate) is_linking: bool,
    /// The pins that have a probe.
    pub(crate) watched: Vec<usize>,
}

impl Emphasis {
    fn is_at_work_on(&self, node: usize) -> bool {
        self.is_linking || self.pointed_at == Some(node)
    }
    /// The colour of something that stands out. `is_in` finds it in a selection.
    fn colour(&self, pen: &impl Nib, is_in: impl Fn(&Selection) -> bool) -> Option<Color32> {
        let colours = pen.colours();
        let kinds =
            [(&self.doomed, colours.red), (&self.selected, colours.blue), (&self.connected, colours.models.accent)];
        kinds.into_iter().find_map(|(selection, colour)| is_in(selection).then_some(colour))
    }
}

/// The empty box.
pub(crate) fn ground(pen: &impl Nib, diagram: &Diagram) {
    pen.fill(diagram.frame, BOX_RADIUS, pen.colours().models.ground);
    pen.outline(diagram.frame, BOX_RADIUS, 1.0, pen.colours().outline);
}

pub(crate) fn contents(pen: &impl Nib, diagram: &Diagram, emphasis: &Emphasis) {
    for card in diagram.nodes.iter().flat_map(Node::stack).filter(|card| card.intersects(pen.visible())) {
        pen.fill(card, NODE_RADIUS, pen.colours().diagram_node);
        pen.outline(card, NODE_RADIUS, 1.0, node_outline(pen));
    }
    let shown = (0..diagram.routes.len()).filter(|link| diagram.routes[*link].bounds.intersects(pen.visible()));
    let mut links: Vec<_> = shown.map(|link| (link, emphasis.colour(pen, |some| some.links.contains(&link)))).collect();
    links.sort_by_key(|(_, colour)| colour.is_some());
    for (link, colour) in links {
        let route = &diagram.routes[link];
        let is_broken = emphasis.link_problems.contains_key(&link)
            || route.joint.pins.iter().any(|pin| diagram.pins[*pin].kind != PinKind::Declared);
        let plain = if is_broken { pen.colours().red } else { pen.colours().weak_text };
        let width = if colour.is_some() { 2.2 } else { 1.3 };
        let plain = if route.joint.partner.is_some() && !is_broken { pen.colours().simulations.accent } else { plain };
        pen.arrow(&route.points, PIN_RADIUS, width, colour.unwrap_or(plain), is_broken);
        if route.joint.partner.is_some() {
            pen.arrowhead_back(route.points[0], PIN_RADIUS, width, colour.unwrap_or(plain));
        }
    }
    for (index, each) in diagram.nodes.iter().enumerate().filter(|(_, node)| node.rect.intersects(pen.visible())) {
        node(pen, index, each, emphasis);
    }
    let is_in_view = |(_, pin): &(usize, &Pin)| pen.is_detailed() && pin.label_rect.intersects(pen.visible());
    for (index, each) in diagram.pins.iter().enumerate().filter(is_in_view) {
        let (is_at_hand, is_watched) =
            (each.edge.node.is_some() && each.edge.node == emphasis.pointed_at, emphasis.watched.contains(&index));
        if !each.is_tucked_away() || is_at_hand || is_watched || emphasis.is_linking {
            pin(pen, each, emphasis);
        }
        if is_watched || is_at_hand && each.kind == PinKind::Declared {
            let (eye, colours) = (diagram.rect_of(Target::Watch(index)), pen.colours());
            is_watched.then(|| pen.fill(eye, 3.0, colours.simulations.accent));
            pen.icon(eye.center(), icons::EYE, DETAIL, if is_watched { colours.on_colour } else { colours.weak_text });
        }
    }
}

fn node_outline(pen: &impl Nib) -> Color32 {
    pen.colours().models.accent.lerp_to_gamma(pen.colours().models.ground, 0.45)
}

fn node(pen: &impl Nib, index: usize, node: &Node, emphasis: &Emphasis) {
    let (colours, rect) = (pen.colours(), node.rect);
    let lit = emphasis.colour(pen, |some| some.nodes.contains(&index));
    let is_selected = emphasis.selected.nodes.contains(&index);
    if is_selected {
        pen.fill(rect.expand(4.0), NODE_RADIUS + 4.0, colours.blue.gamma_multiply(0.22));
    }
    let header = match (is_selected, node.part) {
        (true, _) => colours.selection,
        (false, Some(_)) => colours.models.selected,
        (false, None) => colours.red_ground,
    };
    pen.fill(rect, NODE_RADIUS, colours.diagram_node);
    pen.fill_top(rect.with_max_y(rect.top() + HEADER), NODE_RADIUS, header);
    let plain = node_outline(pen);
    pen.outline(rect, NODE_RADIUS, if lit.is_some() { 2.0 } else { 1.0 }, lit.unwrap_or(plain));
    if !pen.is_detailed() {
        return;
    }
    let ink = |label: &Label, plain: Color32| if label.is_missing { colours.red } else { plain };
    if let Some(factor) = pen.overview().filter(|_| !emphasis.is_at_work_on(index)) {
        let header = rect.with_max_y(rect.top() + HEADER).shrink2(vec2(PIN_RADIUS, 0.0));
        pen.write(
            header,
            Align::Center,
            &node.name.text,
            Font::bold(NAME * factor, ink(&node.name, colours.strong_text)),
        );
        let problem = emphasis.node_problems.get(&index);
        return problem.into_iter().for_each(|severity| {
            pen.icon(header.center_bottom() + vec2(0.0, NAME), severity.icon(), NAME * factor, severity.colour(colours))
        });
    }
    pen.fill(node.number_rect(), 4.0, colours.models.accent);
    let number = (index + 1).to_string();
    pen.write(node.number_rect(), Align::Center, &number, Font::bold(DETAIL, colours.on_colour));
    pen.write(node.name_rect(), Align::Min, &node.name.text, Font::bold(NAME, ink(&node.name, colours.strong_text)));
    let model_ink = ink(&node.model, colours.weak_text);
    pen.write(
        node.model_rect(),
        Align::Min,
        &node.caption.as_ref().unwrap_or(&node.model).text,
        Font::plain(DETAIL, model_ink),
    );
    node.icon.into_iter().for_each(|icon| pen.icon(node.icon_rect().center(), icon, NAME, colours.models.accent));
    if emphasis.is_editable && node.caption.is_none() && (lit.is_some() || node.model.is_missing) {
        pen.icon(node.model_rect().right_center() + vec2(8.0, 0.5), icons::CARET_DOWN, 10.0, model_ink);
    }
    if let Some(severity) = emphasis.node_problems.get(&index) {
        pen.icon(node.problem_mark(), severity.icon(), NAME, severity.colour(colours));
    }
}

pub(crate) fn pin_shape(pin: &Pin, radius: f32) -> Rect {
    Rect::from_center_size(pin.at, vec2(2.0 * radius, 2.0 * radius + pin.spread() as f32))
}

/// A linked pin is solid, and an unlinked one hollow.
fn pin(pen: &impl Nib, pin: &Pin, emphasis: &Emphasis) {
    let colours = pen.colours();
    let lit = emphasis.colour(pen, |some| pin.links.iter().any(|link| some.links.contains(link)));
    let missing = (pin.kind != PinKind::Declared).then_some(colours.red);
    let (colour, shape) = (missing.or(lit).unwrap_or(colours.weak_text), pin_shape(pin, PIN_RADIUS));
    pen.fill(shape, PIN_RADIUS + 1.0, if pin.links.is_empty() { colours.diagram_node } else { colour });
    if pin.links.is_empty() {
        pen.outline(shape, PIN_RADIUS + 1.0, 1.0, colour);
    }
    if pen.overview().is_some() && pin.edge.node.is_some_and(|node| !emphasis.is_at_work_on(node)) {
        return;
    }
    let align = if pin.label_rect.center().x > pin.at.x { Align::Min } else { Align::Max };
    pen.write(pin.label_rect, align, &pin.label, Font::plain(DETAIL, missing.or(lit).unwrap_or(colours.text)));
}
