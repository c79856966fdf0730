//! Where the timeline's messages go: a mark for each where there is room, and density where there is not.

use std::ops::Range;

use egui::{Color32, Rangef, Ui};
use quadevs_kernel::{Direction, Model};

use super::rows::{Item, Messages};
use crate::figure::time_axis::TimeAxis;
use crate::studio::theme::sizes::messages::{DENSITY_COLUMN, FAN_STEP, LEAST_ROOM};
use crate::studio::theme::{icons, palette};

pub(super) struct Lane<'a> {
    pub(super) direction: Direction,
    pub(super) port: &'a str,
    pub(super) ticks: &'a [i64],
    /// Places or ranks.
    pub(super) members: &'a [u32],
}

pub(super) struct Mark {
    pub(super) item: Item,
    pub(super) lane: usize,
    /// Where its time is on the axis, and where it stands.
    pub(super) time_x: f32,
    pub(super) x: f32,
}

pub(super) fn direction_icon(direction: Direction) -> &'static str {
    if direction == Direction::Input { icons::SIGN_IN } else { icons::SIGN_OUT }
}

pub(super) fn direction_colour(ui: &Ui, direction: Direction) -> Color32 {
    if direction == Direction::Input { palette(ui).blue } else { palette(ui).simulations.accent }
}

/// The model's input ports, those that only a message names, then the `outputs`.
pub(super) fn lanes<'a>(model: &'a Model, outputs: &'a [String], messages: &Messages<'a>) -> Vec<Lane<'a>> {
    let strays = messages.plan.ports.keys().filter(|port| !model.inputs.contains(port));
    let inputs = model.inputs.iter().chain(strays).map(|port| {
        let (ticks, members) =
            messages.plan.ports.get(port).map(|plan| (&*plan.ticks, &*plan.places)).unwrap_or_default();
        Lane { direction: Direction::Input, port, ticks, members }
    });
    let outputs = outputs.iter().map(|port| {
        let (ticks, members) =
            messages.recording.track(port).map(|track| (&*track.ticks, &*track.ranks)).unwrap_or_default();
        Lane { direction: Direction::Output, port, ticks, members }
    });
    inputs.chain(outputs).collect()
}

impl Lane<'_> {
    fn in_view(&self, axis: &TimeAxis) -> Range<usize> {
        self.ticks.partition_point(|ticks| (*ticks as f64) < axis.start)
            ..self.ticks.partition_point(|ticks| *ticks as f64 <= axis.end)
    }

    pub(super) fn is_dense(&self, axis: &TimeAxis, across: Rangef) -> bool {
        self.in_view(axis).len() as f32 > across.span() / LEAST_ROOM
    }

    /// How many messages fall in each column.
    pub(super) fn density(&self, axis: &TimeAxis, across: Rangef) -> Vec<usize> {
        let columns = (across.span() / DENSITY_COLUMN).max(1.0) as usize;
        let mut rest = &self.ticks[self.in_view(axis)];
        let count = |column: usize| {
            let limit = axis.start + axis.length() * column as f64 / columns as f64;
            let count = rest.partition_point(|ticks| column == columns || (*ticks as f64) < limit);
            rest = &rest[count..];
            count
        };
        (1..=columns).map(count).collect()
    }
}

/// The marks of the `shown` lanes that are not dense, from left to right. Those of one instant stand in their order.
pub(super) fn marks(
    lanes: &[Lane<'_>],
    shown: Range<usize>,
    messages: &Messages<'_>,
    axis: &TimeAxis,
    across: Rangef,
) -> Vec<Mark> {
    let mut found = Vec::new();
    for (number, lane) in shown.clone().zip(&lanes[shown]).filter(|(_, lane)| !lane.is_dense(axis, across)) {
        let item = if lane.direction == Direction::Input { Item::Input } else { Item::Output };
        found.extend(lane.in_view(axis).map(|index| (lane.ticks[index], item(lane.members[index] as usize), number)));
    }
    found.sort_by_cached_key(|(ticks, item, _)| (*ticks, messages.order(*item)));
    let mut marks = Vec::with_capacity(found.len());
    for instant in found.chunk_by(|left, right| left.0 == right.0) {
        let time_x = axis.x_of(across, instant[0].0);
        let next = found.get(marks.len() + instant.len());
        let room = next.map_or(across.max + FAN_STEP, |(ticks, ..)| axis.x_of(across, *ticks)) - time_x;
        // Half of the room stays free, so that they read as one instant.
        let step = FAN_STEP.min(room / (2 * instant.len() - 1) as f32);
        let mut before_in_lane = vec![0_u32; lanes.len()];
        marks.extend(instant.iter().enumerate().map(|(order, (_, item, lane))| {
            before_in_lane[*lane] += 1;
            // An input stands where it was placed, unless another is there.
            let order = if matches!(item, Item::Input(_)) { before_in_lane[*lane] as usize - 1 } else { order };
            Mark { item: *item, lane: *lane, time_x, x: time_x + order as f32 * step }
        }));
    }
    marks
}
