//! The upright stretches of links: which track of a gutter each net takes.

use std::collections::{BTreeMap, BTreeSet};

use super::LANE;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bank {
    Left,
    Right,
}

/// One net in one gutter. On each bank, a height belongs to one trunk at most.
#[derive(Default)]
pub(super) struct Trunk {
    /// The heights at which it is joined, from each bank.
    pub(super) heights: [BTreeSet<i32>; 2],
    /// The track that serves each bank. They differ only if there is a dogleg.
    pub(super) tracks: [usize; 2],
    /// The height at which it steps from one track to the other.
    pub(super) dogleg: Option<i32>,
}

impl Trunk {
    fn span(&self, banks: &[usize]) -> (i32, i32) {
        let heights = banks.iter().flat_map(|bank| &self.heights[*bank]).chain(&self.dogleg);
        heights.fold((i32::MAX, i32::MIN), |(top, bottom), height| (top.min(*height), bottom.max(*height)))
    }

    /// From left to right, this order nests the turns, so that few lines cross.
    fn rank(&self) -> (u8, i32) {
        let (top, bottom) = self.span(&[0, 1]);
        let middle = |bank: usize| Some(self.heights[bank].first()? + self.heights[bank].last()?);
        match (middle(0), middle(1)) {
            (_, None) => (0, bottom - top),
            (Some(left), Some(right)) if left < right => (1, -left),
            (Some(left), Some(_)) => (2, left),
            (None, _) => (3, top - bottom),
        }
    }
}

/// Lays a line over a stretch, beyond all that is there already, and returns its track.
pub(super) fn stack(skyline: &mut [usize]) -> usize {
    let track = skyline.iter().copied().max().unwrap_or(0);
    skyline.fill(track + 1);
    track
}

/// Returns how many tracks the gutter needs.
pub(super) fn assign(trunks: &mut [&mut Trunk]) -> usize {
    let order = left_to_right(trunks);
    let heights = trunks.iter().flat_map(|trunk| trunk.heights.iter().flatten().chain(&trunk.dogleg));
    let heights = Vec::from_iter(heights.copied().collect::<BTreeSet<i32>>());
    let step = |height: i32| heights.partition_point(|each| *each < height);
    let mut skyline = vec![0; heights.len()];
    for (index, banks) in order {
        let (top, bottom) = trunks[index].span(banks);
        // Two trunks that nearly meet end to end would look like one.
        let stretch = &mut skyline[step(top - LANE)..=step(bottom)];
        let track = stack(stretch);
        if banks == [0] {
            // A dogleg needs room for its bends.
            stack(stretch);
        }
        banks.iter().for_each(|bank| trunks[index].tracks[*bank] = track);
    }
    skyline.into_iter().max().unwrap_or(0)
}

/// Two lines that come from opposite banks at one height would overlap unless the left one turns first.
/// Where that goes round in a circle, one trunk is cut in two, with a dogleg between its halves.
fn left_to_right(trunks: &mut [&mut Trunk]) -> Vec<(usize, &'static [usize])> {
    let on_right =
        trunks.iter().enumerate().flat_map(|(index, trunk)| trunk.heights[1].iter().map(move |y| (*y, index)));
    let on_right: BTreeMap<i32, usize> = on_right.collect();
    let facing = |(index, trunk): (usize, &&mut Trunk)| -> Vec<usize> {
        trunk.heights[0].iter().filter_map(|y| on_right.get(y).copied()).filter(|other| *other != index).collect()
    };
    let mut followers: Vec<Vec<usize>> = trunks.iter().enumerate().map(facing).collect();
    let mut waits = vec![0; trunks.len()];
    followers.iter().flatten().for_each(|follower| waits[*follower] += 1);
    let ranks: Vec<_> = trunks.iter().enumerate().map(|(index, trunk)| (trunk.rank(), index)).collect();
    let mut ready: BTreeSet<_> = ranks.iter().copied().filter(|(_, index)| waits[*index] == 0).collect();
    let (mut order, mut doglegs) = (Vec::<(usize, &[usize])>::new(), BTreeSet::new());
    loop {
        let next = if let Some((_, index)) = ready.pop_first() {
            order.push((index, if trunks[index].dogleg.is_some() { &[1] } else { &[0, 1] }));
            index
        } else if let Some(index) = followers.iter().position(|followers| !followers.is_empty()) {
            // Every other line is at a whole number of lanes, so half-way between two is free.
            let (top, bottom) = trunks[index].span(&[0, 1]);
            let middle = (top + bottom) / 2 / LANE * LANE + LANE / 2;
            let nearby = (0..).flat_map(|step| [middle + step * LANE, middle - (step + 1) * LANE]);
            trunks[index].dogleg = nearby.filter(|height| *height > 0).find(|height| doglegs.insert(*height));
            order.push((index, &[0]));
            index
        } else {
            return order;
        };
        for follower in std::mem::take(&mut followers[next]) {
            waits[follower] -= 1;
            ready.extend((waits[follower] == 0).then_some(ranks[follower]));
        }
    }
}
