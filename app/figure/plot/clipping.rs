//! Brings what lies far out of view near to it. The screen's numbers have only seven digits, and each dash of a line
//! costs as much whether or not it is seen.

use super::chart::Form;
use crate::results::recording::Extent;

impl Form {
    /// It looks the same within these ranges, has only finite places, and reaches at most their length beyond them.
    pub(crate) fn near(&self, ranges: [Extent; 2]) -> Self {
        let widened = |range: Extent| Extent { low: range.low - range.length(), high: range.high + range.length() };
        let [across, up] = ranges.map(widened);
        match self {
            Self::Line(points) => Self::Line(bent_into(points, [across, up])),
            Self::Dashes(points) => Self::Dashes(bent_into(points, [across, up])),
            Self::Band(places) => Self::Band(bent_into(places, [across, up, up])),
            Self::Range(places) => Self::Range(bent_into(places, [across, up, up])),
            Self::Dots(points, radius) => {
                Self::Dots(points.iter().filter(|point| is_within(point, [across, up])).copied().collect(), *radius)
            }
            Self::Box(corners, text) => Self::Box(corners.map(|corner| clamped(corner, [across, up])), text.clone()),
        }
    }
}

fn is_within<const N: usize>(place: &[f64; N], limits: [Extent; N]) -> bool {
    place.iter().zip(limits).all(|(value, limit)| (limit.low..=limit.high).contains(value))
}

fn clamped<const N: usize>(place: [f64; N], limits: [Extent; N]) -> [f64; N] {
    std::array::from_fn(|side| place[side].max(limits[side].low).min(limits[side].high))
}

/// A line that runs along the limits wherever it would pass them. It gets a corner at each crossing, or its slope
/// within them would change.
fn bent_into<const N: usize>(places: &[[f64; N]], limits: [Extent; N]) -> Vec<[f64; N]> {
    if places.iter().all(|place| is_within(place, limits)) {
        return places.to_vec();
    }
    let finite: Vec<&[f64; N]> = places.iter().filter(|place| place.iter().all(|value| value.is_finite())).collect();
    let mut bent = Vec::from_iter(finite.first().map(|first| clamped(**first, limits)));
    for pair in finite.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let mut crossings = Vec::new();
        for side in 0..N {
            for limit in [limits[side].low, limits[side].high] {
                if (from[side] < limit) != (to[side] < limit) {
                    crossings.push((limit - from[side]) / (to[side] - from[side]));
                }
            }
        }
        crossings.sort_unstable_by(f64::total_cmp);
        for share in crossings {
            bent.push(clamped(std::array::from_fn(|side| from[side] + share * (to[side] - from[side])), limits));
        }
        bent.push(clamped(*to, limits));
    }
    bent.dedup();
    bent
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slope_stays_true_however_close_the_view() {
        let view = [Extent { low: 1000.0, high: 1001.0 }, Extent { low: 2000.0, high: 2002.0 }];
        let Form::Line(points) = Form::Line(vec![[0.0, 0.0], [1e9, 2e9], [1e9, f64::NAN]]).near(view) else { panic!() };
        let rounded = Vec::from_iter(points.iter().map(|point| point.map(|value| (value * 1e3).round() / 1e3)));
        assert_eq!([rounded[0], rounded[rounded.len() - 1]], [[999.0, 1998.0], [1002.0, 2004.0]]);
        assert!(rounded.iter().all(|[x, y]| *y == 2.0 * x));
    }
}
