//! Turns the links into lines. They keep to gutters, channels and empty cells, and so never meet a node.

use std::collections::BTreeMap;

use emath::{Pos2, Rangef, pos2};

use super::grid::Grid;
use super::lanes::{self, Course, End, Lane, Lanes};
use super::pins::{Joint, Pin, Side};
use super::tracks::{self, Bank, Trunk};
use super::{FIRST_PORT, LANE, PORT_ROW};

/// A link's way through one gutter: in at one bank and height, and out at another.
struct Turn {
    gutter: usize,
    ends: [(Bank, i32); 2],
}

pub(super) struct Router<'a> {
    grid: &'a Grid,
    joints: &'a [Joint],
    lanes: Lanes,
    /// For each link.
    turns: Vec<Vec<Turn>>,
    /// By gutter and net.
    trunks: BTreeMap<(usize, usize), Trunk>,
    gutter_tracks: Vec<usize>,
}

/// The tops of the rows, and the heights of the channels' first tracks.
pub(super) struct Heights {
    pub(super) rows: Vec<i32>,
    pub(super) channels: Vec<i32>,
}

impl Heights {
    fn of(&self, lane: Lane) -> i32 {
        match lane {
            Lane::Row { row, offset } => self.rows[row] + offset,
            Lane::Channel { channel, track } => self.channels[channel] + track as i32 * LANE,
        }
    }
}

/// Lists the nets at each pin, in the order in which they come from above.
pub(super) fn order_arrivals(pins: &mut [Pin], joints: &[Joint], grid: &Grid) {
    let cells: Vec<_> = pins.iter().map(|pin| pin.edge.node.map(|node| grid.cells[node])).collect();
    for (pin, cell) in pins.iter_mut().zip(&cells) {
        let origin = |link: &usize| {
            let Joint { pins: [source, _], net, .. } = joints[*link];
            let [column, row] = cells[source].unwrap_or([0, cell.map_or(0, |cell| cell[1])]);
            (row, cells[source].is_some() && cell.is_some_and(|cell| cell[0] <= column), column, net)
        };
        let mut origins: Vec<_> = pin.links.iter().map(origin).collect();
        origins.sort_unstable();
        let mut seen = std::collections::BTreeSet::new();
        pin.nets = origins.into_iter().map(|(.., net)| net).filter(|net| seen.insert(*net)).collect();
    }
}

fn end(pin: &Pin, net: usize, grid: &Grid) -> End {
    let is_source = pin.edge.side == Side::Source;
    match pin.edge.node.map(|node| grid.cells[node]) {
        Some([column, row]) => End { gutter: column + usize::from(is_source), level: Some((row, pin.offset_of(net))) },
        None => End { gutter: if is_source { 0 } else { grid.size[0] }, level: None },
    }
}

impl<'a> Router<'a> {
    /// The pins of the nodes must have their offsets.
    pub(super) fn new(grid: &'a Grid, pins: &[Pin], joints: &'a [Joint]) -> Self {
        let course = |joint: &Joint| {
            let [source, target] = joint.pins.map(|pin| end(&pins[pin], joint.net, grid));
            let (hub, spoke) = if joint.net == joint.pins[0] { (source, target) } else { (target, source) };
            Course { net: joint.net, hub, spoke, is_feedback: target.gutter < source.gutter }
        };
        let lanes = lanes::choose(&joints.iter().map(course).collect::<Vec<_>>(), grid);
        Self { grid, joints, lanes, turns: Vec::new(), trunks: BTreeMap::new(), gutter_tracks: Vec::new() }
    }

    pub(super) fn channel_tracks(&self) -> &[usize] {
        &self.lanes.tracks
    }

    fn height(&self, pin: &Pin, net: usize, heights: &Heights) -> i32 {
        pin.offset_of(net) + pin.edge.node.map_or(0, |node| heights.rows[self.grid.cells[node][1]])
    }

    /// Puts the box's pins level with their links where there is room. Returns the height below the lowest.
    pub(super) fn place_box_pins(&self, pins: &mut [Pin], side: Side, heights: &Heights) -> i32 {
        let mut wishes = Vec::new();
        for index in 0..pins.len() {
            if pins[index].edge.node.is_some() || pins[index].edge.side != side {
                continue;
            }
            let arrival = |link: &usize| {
                let Joint { pins: ends, net, .. } = self.joints[*link];
                let far_end = || self.height(&pins[ends[usize::from(side == Side::Source)]], net, heights);
                (self.lanes.of_link[*link].map_or_else(far_end, |lane| heights.of(lane)), net)
            };
            let mut arrivals: Vec<(i32, usize)> = pins[index].links.iter().map(arrival).collect();
            arrivals.sort_unstable();
            let pin = &mut pins[index];
            pin.nets.sort_by_cached_key(|net| arrivals.iter().position(|arrival| arrival.1 == *net));
            let middle = arrivals.get(arrivals.len().saturating_sub(1) / 2);
            wishes.push((middle.is_none(), middle.map(|(y, net)| y - (pin.offset_of(*net) - pin.offset)), index));
        }
        wishes.sort_unstable();
        let mut first_free = heights.channels[0] + PORT_ROW * i32::from(self.lanes.tracks[0] == 0);
        for (position, (_, wish, index)) in wishes.into_iter().enumerate() {
            let unlinked = if position == 0 { heights.rows[0] + FIRST_PORT } else { 0 };
            pins[index].offset = wish.unwrap_or(unlinked).max(first_free);
            first_free = pins[index].offset + pins[index].height();
        }
        first_free
    }

    /// Returns how many tracks each gutter needs.
    pub(super) fn fill_gutters(&mut self, pins: &[Pin], heights: &Heights) -> &[usize] {
        self.turns = (0..self.joints.len()).map(|link| self.turns_of(link, pins, heights)).collect();
        for (turns, joint) in self.turns.iter().zip(self.joints) {
            for turn in turns {
                let trunk = self.trunks.entry((turn.gutter, joint.net)).or_default();
                turn.ends.iter().for_each(|(bank, height)| trunk.heights[*bank as usize].extend([height]));
            }
        }
        let mut assign = |gutter: usize| {
            let trunks = self.trunks.range_mut((gutter, 0)..(gutter + 1, 0)).map(|(_, trunk)| trunk);
            tracks::assign(&mut trunks.collect::<Vec<_>>())
        };
        self.gutter_tracks = (0..=self.grid.size[0]).map(&mut assign).collect();
        &self.gutter_tracks
    }

    fn turns_of(&self, link: usize, pins: &[Pin], heights: &Heights) -> Vec<Turn> {
        let Joint { pins: ends, net, .. } = self.joints[link];
        let [first, last] = ends.map(|pin| end(&pins[pin], net, self.grid).gutter);
        let [start, finish] = ends.map(|pin| self.height(&pins[pin], net, heights));
        let (start, finish) = ((Bank::Left, start), (Bank::Right, finish));
        let mut turns = match self.lanes.of_link[link].map(|lane| heights.of(lane)) {
            None => vec![Turn { gutter: first, ends: [start, finish] }],
            Some(lane) => {
                let (away, back) = if first < last { (Bank::Right, Bank::Left) } else { (Bank::Left, Bank::Right) };
                vec![
                    Turn { gutter: first, ends: [start, (away, lane)] },
                    Turn { gutter: last, ends: [(back, lane), finish] },
                ]
            }
        };
        turns.retain(|turn| turn.ends[0].1 != turn.ends[1].1);
        turns
    }

    /// The corners of a link, from its source to its target.
    pub(super) fn points(&self, link: usize, pins: &[Pin], heights: &Heights, gutters: &[Rangef]) -> Vec<Pos2> {
        let Joint { pins: ends, net, .. } = self.joints[link];
        let [start, finish] = ends.map(|pin| pos2(pins[pin].at.x, self.height(&pins[pin], net, heights) as f32));
        let mut points = vec![start];
        for Turn { gutter, ends: [entry, exit] } in &self.turns[link] {
            let trunk = &self.trunks[&(*gutter, net)];
            let first_track = gutters[*gutter].center() - ((self.gutter_tracks[*gutter] - 1) as i32 * LANE / 2) as f32;
            let at =
                |bank: Bank, y: i32| pos2(first_track + (trunk.tracks[bank as usize] as i32 * LANE) as f32, y as f32);
            points.push(at(entry.0, entry.1));
            if let Some(dogleg) = trunk.dogleg.filter(|_| entry.0 != exit.0) {
                points.extend([at(entry.0, dogleg), at(exit.0, dogleg)]);
            }
            points.push(at(exit.0, exit.1));
        }
        points.push(finish);
        points
    }
}
