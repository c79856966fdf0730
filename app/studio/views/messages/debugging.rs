//! The way from a recorded message to its transition in the debugger.

use egui::Ui;
use quadevs_kernel::debug::Goal;

use super::ShownMessages;
use super::rows::Item;
use crate::studio::state::debugging::Request;
use crate::studio::theme::icons;
use crate::studio::widgets::icon_button;

/// It is there only while the project is as it ran, since otherwise a replay may not have that message.
pub(super) fn debug_button(ui: &mut Ui, shown: &ShownMessages<'_>, item: Item) {
    let messages = shown.messages;
    let Some(ticks) = messages.position_in_run(item).and(messages.ticks(item)) else { return };
    let name = match item {
        Item::Input(_) => "Debug the transition that received it",
        Item::Output(_) => "Debug the transition that sent it",
    };
    if !icon_button(ui, icons::BUG, name).clicked() {
        return;
    }
    let (direction, port) = messages.port(item);
    let earlier = match item {
        Item::Input(place) => {
            let at_once = (0..place).rev().take_while(|other| messages.plan.ticks(*other) == Some(ticks));
            at_once.filter(|other| messages.input(*other).port == port).count()
        }
        Item::Output(rank) => {
            let (track, index) = messages.recording.output(rank);
            index - track.ticks.partition_point(|other| *other < ticks)
        }
    };
    let goal = Goal::Message { time: messages.recording.time(ticks), direction, port: port.to_owned(), earlier };
    shown.scene.debug(Request::Visit(goal));
}
