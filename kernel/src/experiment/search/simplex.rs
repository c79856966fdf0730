//! The close search: Nelder and Mead's simplex, kept inside the ranges. It needs no slopes.

use super::{Landscape, Spot, centre, distance};

type Corner = (Spot, f64);

/// Goes downhill with first steps of `step`, for about `most` tries, and returns where it got to.
pub(super) fn descend(landscape: &mut impl Landscape, start: &Spot, cost: f64, step: f64, most: u64) -> Option<Spot> {
    let axes = start.len();
    let inward = |axis: usize| {
        let mut spot = start.clone();
        spot[axis] += if spot[axis] > 0.5 { -step } else { step };
        spot
    };
    let mut corners = measured(landscape, (0..axes).map(inward).collect())?;
    corners.push((start.clone(), cost));
    let mut tries = 0;
    loop {
        corners.sort_by(|left, right| left.1.total_cmp(&right.1));
        if tries >= most || corners.iter().all(|(spot, _)| distance(spot, &corners[0].0) < step / 200.0) {
            return Some(corners.swap_remove(0).0);
        }
        let middle = centre(corners[..axes].iter().map(|(spot, _)| spot), axes);
        let (best, second_worst, worst) = (corners[0].1, corners[axes - 1].1, corners[axes].clone());
        let mut along = |factor: f64| {
            tries += 1;
            measured(landscape, vec![toward(&middle, &worst.0, factor)])?.pop()
        };
        let mirrored = along(-1.0)?;
        let replacement = if mirrored.1 < best {
            Some(along(-2.0)?).filter(|farther| farther.1 < mirrored.1).or(Some(mirrored))
        } else if mirrored.1 < second_worst {
            Some(mirrored)
        } else {
            Some(along(if mirrored.1 < worst.1 { -0.5 } else { 0.5 })?)
                .filter(|nearer| nearer.1 < mirrored.1.min(worst.1))
        };
        if let Some(corner) = replacement {
            corners[axes] = corner;
        } else {
            let shrunk = corners[1..].iter().map(|(spot, _)| toward(&corners[0].0, spot, 0.5)).collect();
            corners.splice(1.., measured(landscape, shrunk)?);
            tries += axes as u64;
        }
    }
}

fn measured(landscape: &mut impl Landscape, spots: Vec<Spot>) -> Option<Vec<Corner>> {
    let costs = landscape.costs(&spots)?;
    Some(spots.into_iter().zip(costs).collect())
}

fn toward(from: &Spot, to: &Spot, factor: f64) -> Spot {
    from.iter().zip(to).map(|(from, to)| (from + factor * (to - from)).clamp(0.0, 1.0)).collect()
}
