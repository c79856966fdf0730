//! The level stretches of links. Upright *gutters* lie between the columns, and level *channels* between the rows.
//! A link gets from one gutter to another straight through empty cells if it can, and else along a channel.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::FIRST_PORT;
use super::grid::{Cell, Grid};

/// One end of a link.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) gutter: usize,
    /// The row, and the height within it. An end on the box has none: it goes where its link arrives.
    pub(super) level: Option<(usize, i32)>,
}

pub(super) struct Course {
    pub(super) net: usize,
    /// The end that the whole net shares.
    pub(super) hub: End,
    pub(super) spoke: End,
    pub(super) is_feedback: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Lane {
    Row { row: usize, offset: i32 },
    Channel { channel: usize, track: usize },
}

pub(super) struct Lanes {
    /// `None` for a link that stays in one gutter.
    pub(super) of_link: Vec<Option<Lane>>,
    /// How many tracks each channel has.
    pub(super) tracks: Vec<usize>,
}

impl Course {
    fn columns(&self) -> Range<usize> {
        self.hub.gutter.min(self.spoke.gutter)..self.hub.gutter.max(self.spoke.gutter)
    }

    /// Beside the hub's row, so that the links of a net can share it.
    fn channel(&self) -> usize {
        let Some(hub) = self.hub.level.or(self.spoke.level) else { return 0 };
        let spoke = self.spoke.level.unwrap_or(hub);
        let is_high = !self.is_feedback && hub.1.max(spoke.1) == FIRST_PORT;
        if spoke.0 < hub.0 || (spoke.0 == hub.0 && is_high) { hub.0 } else { hub.0 + 1 }
    }
}

pub(super) fn choose(courses: &[Course], grid: &Grid) -> Lanes {
    let nodes: BTreeSet<Cell> = grid.cells.iter().copied().collect();
    let mut crossing: Vec<usize> = (0..courses.len()).filter(|link| !courses[*link].columns().is_empty()).collect();
    crossing.sort_by_key(|link| courses[*link].columns().len());
    let mut lanes = Lanes { of_link: vec![None; courses.len()], tracks: vec![0; grid.size[1] + 1] };
    let (mut holders, mut runs) = (BTreeMap::new(), BTreeMap::<(usize, usize), Vec<usize>>::new());
    for link in crossing {
        let course = &courses[link];
        let is_clear = |level: &(usize, i32)| {
            course.columns().all(|column| {
                !nodes.contains(&[column, level.0])
                    && holders.get(&(*level, column)).is_none_or(|net| *net == course.net)
            })
        };
        if let Some((row, offset)) = [course.spoke.level, course.hub.level].into_iter().flatten().find(is_clear) {
            holders.extend(course.columns().map(|column| (((row, offset), column), course.net)));
            lanes.of_link[link] = Some(Lane::Row { row, offset });
        } else {
            runs.entry((course.channel(), course.net)).or_default().push(link);
        }
    }
    lanes.fill_channels(courses, runs, grid.size[0] + 1);
    lanes
}

impl Lanes {
    /// Gives each run, the links of one net in one channel, a track. Short runs lie inside long ones.
    fn fill_channels(&mut self, courses: &[Course], runs: BTreeMap<(usize, usize), Vec<usize>>, gutters: usize) {
        let reach = |links: &[usize]| {
            let columns = links.iter().map(|link| courses[*link].columns());
            columns.reduce(|all, one| all.start.min(one.start)..all.end.max(one.end)).unwrap_or_default()
        };
        let mut runs: Vec<_> = runs.into_iter().map(|((channel, _), links)| (channel, reach(&links), links)).collect();
        // What hangs from the row above comes first, from the inside out; then what stands on the row below.
        runs.sort_by_key(|(channel, reach, links)| {
            let course = &courses[links[0]];
            let hangs = course.hub.level.or(course.spoke.level).is_some_and(|(row, _)| row < *channel);
            (*channel, !hangs, reach.len().cast_signed() * if hangs { 1 } else { -1 })
        });
        for runs in runs.chunk_by(|first, second| first.0 == second.0) {
            let mut skyline = vec![0; gutters];
            for (channel, reach, links) in runs {
                let track = super::tracks::stack(&mut skyline[reach.start..=reach.end]);
                self.tracks[*channel] = self.tracks[*channel].max(track + 1);
                links.iter().for_each(|link| self.of_link[*link] = Some(Lane::Channel { channel: *channel, track }));
            }
        }
    }
}
