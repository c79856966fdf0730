//! Drawing coupled models.

mod clicks;
mod habits;

use egui::{Event, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::NodeT;
use quadevs_kernel::{Attachment, Composition, LinkEnd};

use super::user::User;

fn at_the_diagram(example: &str, model: &str) -> User {
    let mut user = User::of_example(example);
    user.click(&format!("Coupled model {model}"));
    user.click("Model tab Composition");
    user
}

fn composition<'a>(user: &'a User, model: &str) -> &'a Composition {
    user.project().model(model).unwrap().composition().unwrap()
}

/// Each node's name and cell, in order.
pub(super) fn cells<'a>(user: &'a User, model: &str) -> Vec<(&'a str, (u32, u32))> {
    composition(user, model).components.iter().map(|node| (node.name.as_str(), node.cell.unwrap())).collect()
}

/// Each as "Orders.job > Bench.job".
pub(super) fn links(user: &User, model: &str) -> Vec<String> {
    let composition = composition(user, model);
    let describe = |end: &LinkEnd| match end.attachment {
        Attachment::Component(node) => format!("{}.{}", composition.components[node].name, end.port),
        _ => end.port.clone(),
    };
    composition.links.iter().map(|link| format!("{} > {}", describe(&link.from), describe(&link.to))).collect()
}

/// A spot on a node that is clear of its texts.
fn body(user: &User, node: &str) -> Pos2 {
    user.find(&format!("Select node {node}")).rect().center_bottom() - vec2(0.0, 2.0)
}

fn press_at(user: &mut User, pos: Pos2, pressed: bool) {
    user.harness.event(Event::PointerMoved(pos));
    user.harness.event(Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    });
    user.harness.step();
}

/// From a point to itself, this is a click.
pub(super) fn drag(user: &mut User, from: Pos2, to: Pos2) {
    press_at(user, from, true);
    press_at(user, to, false);
    user.wait();
    user.pause(0.7);
}

pub(super) fn select(user: &mut User, node: &str) {
    let spot = body(user, node);
    drag(user, spot, spot);
}

fn is_selected(user: &User, name: &str) -> bool {
    user.find(name).accesskit_node().toggled() == Some(egui::accesskit::Toggled::True)
}
