//! Sobol indices: Saltelli's estimator for the first order, and Jansen's for the total.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::plan::Plan;
use super::refusal;
use super::summary::{Moments, Point, margin};
use crate::problem::Problem;

/// How much of one statistic's variance each parameter causes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The statistic's name.
    pub statistic: String,
    /// How many base samples gave it in all of their runs. The others are left out.
    pub samples: u64,
    /// For each parameter, its share on its own. All are 0 if the statistic never changed, but for rounding.
    pub first: Vec<Index>,
    /// For each parameter, its share together with the others.
    pub total: Vec<Index>,
}

/// An estimated share of a variance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Index {
    /// From 0 to 1, but for sampling error.
    pub value: f64,
    /// Its 95% interval.
    pub ci95: [f64; 2],
}

/// A ratio of two means. Its interval, by the delta method, needs only these sums where a bootstrap needs every sample.
#[derive(Clone, Copy, Default)]
struct MeanRatio {
    part: Moments,
    whole: Moments,
    products: f64,
}

impl MeanRatio {
    fn add(&mut self, part: f64, whole: f64) {
        let before = part - self.part.mean;
        self.part.add(part);
        self.whole.add(whole);
        self.products += before * (whole - self.whole.mean);
    }

    fn index(&self) -> Index {
        if self.whole.mean == 0.0 {
            return Index { value: 0.0, ci95: [0.0; 2] };
        }
        let (value, count) = (self.part.mean / self.whole.mean, self.part.count);
        let squares = self.part.squares - 2.0 * value * self.products + value * value * self.whole.squares;
        let half = margin((squares.max(0.0) / (count - 1) as f64).sqrt(), count) / self.whole.mean;
        Index { value, ci95: [value - half, value + half] }
    }
}

#[derive(Clone)]
struct IndexSums {
    base: Moments,
    /// Every value has only a few binary digits, as what is left when two nearly equal numbers cancel.
    is_coarse: bool,
    first: Vec<MeanRatio>,
    total: Vec<MeanRatio>,
}

impl IndexSums {
    /// Whether the statistic changed, but only in the digits that arithmetic rounds.
    fn is_rounding_noise(&self) -> bool {
        let spread = (self.base.squares / self.base.count as f64).sqrt();
        spread > 0.0
            && (spread <= 1e-12 * self.base.mean.abs() || self.base.mean.abs().max(spread) < 1e-15 && self.is_coarse)
    }
    fn add(&mut self, means: &[f64]) {
        let [a, b, mixed @ ..] = means else { return };
        // Without centring, a large mean would drown the first order in noise.
        let centre = if self.base.count == 0 { a.midpoint(*b) } else { self.base.mean };
        self.is_coarse &= means.iter().all(|mean| mean.to_bits().trailing_zeros() >= 32);
        let before = self.base.squares;
        self.base.add(*a);
        self.base.add(*b);
        let variance = (self.base.squares - before) / 2.0;
        for ((first, total), mixed) in self.first.iter_mut().zip(&mut self.total).zip(mixed) {
            first.add((b - centre) * (mixed - a), variance);
            total.add((mixed - a) * (mixed - a) / 2.0, variance);
        }
    }
}

/// Takes the points of a sensitivity study in order.
pub(super) struct Analysis {
    points_per_sample: usize,
    sample: Vec<Point>,
    statistics: Vec<IndexSums>,
    measures: BTreeMap<Arc<str>, IndexSums>,
    untouched: IndexSums,
}

impl Analysis {
    pub(super) fn new(parameters: usize, statistics: usize) -> Self {
        let none = vec![MeanRatio::default(); parameters];
        let shares = IndexSums { base: Moments::default(), is_coarse: true, first: none.clone(), total: none };
        Self {
            points_per_sample: parameters + 2,
            sample: Vec::new(),
            statistics: vec![shares.clone(); statistics],
            measures: BTreeMap::new(),
            untouched: shares,
        }
    }

    pub(super) fn add(&mut self, point: Point) {
        self.sample.push(point);
        if self.sample.len() == self.points_per_sample {
            for (position, shares) in self.statistics.iter_mut().enumerate() {
                if let Some(means) =
                    self.sample.iter().map(|point| point.full_mean(position)).collect::<Option<Vec<_>>>()
                {
                    shares.add(&means);
                }
            }
            let mut means: BTreeMap<&Arc<str>, Vec<f64>> = BTreeMap::new();
            for point in &self.sample {
                point
                    .measures
                    .iter()
                    .for_each(|(name, estimate)| means.entry(name).or_default().extend(point.mean_if_full(*estimate)));
            }
            for (name, means) in means.into_iter().filter(|(_, means)| means.len() == self.points_per_sample) {
                self.measures.entry(Arc::clone(name)).or_insert_with(|| self.untouched.clone()).add(&means);
            }
            self.sample.clear();
        }
    }

    pub(super) fn finish(mut self, plan: &Plan, mut warn: impl FnMut(Problem)) -> Vec<Sensitivity> {
        let mut measures: Vec<_> = self.measures.into_iter().collect();
        measures.sort_by_cached_key(|(name, _)| plan.order_of(name));
        let names = &plan
            .statistics()
            .iter()
            .cloned()
            .chain(measures.iter().map(|(name, _)| name.to_string()))
            .collect::<Vec<_>>();
        self.statistics.extend(measures.into_iter().map(|(_, shares)| shares));
        for (shares, name) in self.statistics.iter_mut().zip(names).filter(|(shares, _)| shares.is_rounding_noise()) {
            shares.first.iter_mut().chain(&mut shares.total).for_each(|share| *share = MeanRatio::default());
            let message =
                format!("\"{name}\" changes only in the last digits that a number has, so its indices are given as 0.");
            warn(
                *refusal(
                    message,
                    "That is rounding, and no effect of a parameter. Study another statistic, or wider ranges.",
                )
                .into_warning(),
            );
        }
        let measured = self.statistics.iter().zip(names).filter(|(shares, _)| shares.base.count > 2);
        measured
            .map(|(shares, name)| Sensitivity {
                statistic: name.clone(),
                samples: shares.base.count / 2,
                first: shares.first.iter().map(MeanRatio::index).collect(),
                total: shares.total.iter().map(MeanRatio::index).collect(),
            })
            .collect()
    }
}
