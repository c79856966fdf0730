//! Looks for the best mean: widely first, then closely, and at the end with fresh seeds if the model is random.

mod boxes;
mod simplex;

use std::sync::Arc;

use boxes::Boxes;
use rustc_hash::FxHashMap;

use super::execute::Session;
use super::plan::Trial;
use super::{Plan, Point};
use crate::problem::{Fallible, Problem};
use crate::project::Goal;
use crate::value::Value;

/// A fraction of the way along each axis.
type Spot = Vec<f64>;

/// What is to be made least.
trait Landscape {
    /// The cost of each spot, infinite where runs fail; `None` once the budget is spent.
    fn costs(&mut self, spots: &[Spot]) -> Option<Vec<f64>>;
}

pub(super) fn best(plan: &Plan, goal: &Goal, session: &mut Session<'_>) -> Fallible<Option<Point>> {
    let replications = plan.simulation.experiment.replications;
    let mut search = Search {
        plan,
        goal,
        session,
        runs: 0,
        limit: 0,
        repeats: 0,
        known: FxHashMap::default(),
        tried: Vec::new(),
        failure: None,
    };
    let points = goal.budget / replications;
    let reserve = if points < 20 { 0 } else { points * 15 / 100 * replications };
    let mut explorer = Explorer { boxes: Boxes::new(plan.axes.len()), visited: Vec::new() };
    search.limit = goal.budget - reserve;
    explorer.explore(&mut search, points);
    search.limit = goal.budget;
    let confirmed = if reserve > 0
        && let Some(seeds_used) = search.prove_random((reserve / 4).clamp(1, 8))
    {
        search.confirm(seeds_used)
    } else {
        if let Some((spot, cost)) = search.ranked().first().map(|(spot, cost, _)| (spot.clone(), *cost)) {
            simplex::descend(&mut search, &spot, cost, 0.002, u64::MAX);
        }
        explorer.explore(&mut search, points / 4);
        None
    };
    let best = confirmed.or_else(|| search.ranked().first().map(|(_, _, point)| point.clone()));
    search.failure.map_or(Ok(best), Err)
}

struct Explorer {
    boxes: Boxes,
    /// Where descents began and ended.
    visited: Vec<Spot>,
}

impl Explorer {
    /// Takes turns at dividing the space and at descending from its best new spot, until the budget is spent.
    fn explore(&mut self, landscape: &mut impl Landscape, points: u64) -> Option<()> {
        let mut share = points * 35 / 100;
        loop {
            self.boxes.divide(landscape, share.max(1))?;
            share = points / 20;
            let is_new = |spot: &Spot| self.visited.iter().all(|other| distance(spot, other) > APART);
            if let Some((start, cost)) = self.boxes.best(is_new) {
                let end = simplex::descend(landscape, &start, cost, APART, points / 3)?;
                self.visited.extend([start, end]);
            }
        }
    }
}

/// Spots nearer than this are taken to lie in one hollow.
const APART: f64 = 0.04;

fn distance(left: &Spot, right: &Spot) -> f64 {
    left.iter().zip(right).map(|(left, right)| (left - right).abs()).fold(0.0, f64::max)
}

fn centre<'a>(spots: impl Iterator<Item = &'a Spot> + Clone, axes: usize) -> Spot {
    (0..axes).map(|axis| spots.clone().map(|spot| spot[axis]).sum::<f64>() / spots.clone().count() as f64).collect()
}

struct Search<'a, 's> {
    plan: &'a Plan,
    goal: &'a Goal,
    session: &'a mut Session<'s>,
    runs: u64,
    limit: u64,
    /// How often a spot had values that were tried before, as happens with lists.
    repeats: u64,
    /// By the values as Lua.
    known: FxHashMap<Vec<String>, f64>,
    tried: Vec<(Spot, f64, Point)>,
    failure: Option<Box<Problem>>,
}

impl Search<'_, '_> {
    fn values(&self, spot: &Spot) -> Arc<[Value]> {
        self.plan.axes.iter().zip(spot).map(|(axis, fraction)| axis.at(*fraction)).collect()
    }

    fn key(&self, spot: &Spot) -> Vec<String> {
        self.values(spot).iter().map(Value::to_lua).collect()
    }

    fn cost(&self, point: &Point) -> f64 {
        let mean = self.plan.estimate(point, &self.goal.statistic).and_then(|estimate| point.mean_if_full(estimate));
        mean.map_or(f64::INFINITY, |mean| if self.goal.maximize { -mean } else { mean })
    }

    /// Runs each spot with `runs` seeds, which start `skip` after the simulation's.
    fn try_spots(&mut self, spots: &[Spot], skip: u64, runs: u64) -> Vec<Point> {
        let mut points = Vec::new();
        if self.failure.is_none() && self.session.is_whole() {
            let first_seed = self.plan.simulation.seed.wrapping_add(skip);
            let trial = |(spot, number): (&Spot, u64)| Trial {
                values: self.values(spot),
                first_run: self.runs + number * runs + 1,
                first_seed,
                runs,
            };
            let trials: Vec<Trial> = spots.iter().zip(0..).map(trial).collect();
            self.runs += runs * spots.len() as u64;
            self.failure = self.session.make(trials.into_iter(), |point| points.push(point)).err();
        }
        points
    }

    /// The points that gave the statistic, best first.
    fn ranked(&self) -> Vec<&(Spot, f64, Point)> {
        let mut ranked: Vec<_> = self.tried.iter().filter(|(_, cost, _)| cost.is_finite()).collect();
        ranked.sort_by(|left, right| left.1.total_cmp(&right.1));
        ranked
    }

    /// If the model proves random, how many seeds have been used. It does if any point has given two results, or else
    /// the best does on one of a few more seeds. The best alone is no witness: it may have escaped a rare mishap.
    fn prove_random(&mut self, most_trials: u64) -> Option<u64> {
        let scatters = |point: &Point| {
            self.plan
                .estimate(point, &self.goal.statistic)
                .is_some_and(|estimate| estimate.min < estimate.max || estimate.count < point.runs)
        };
        let (spot, cost, Point { runs, .. }) = self.ranked().first().copied().cloned()?;
        if self.tried.iter().any(|(.., point)| scatters(point)) {
            return Some(runs);
        }
        let differs = |used: &u64| {
            self.try_spots(std::slice::from_ref(&spot), used - 1, 1)
                .first()
                .is_some_and(|again| self.cost(again) != cost)
        };
        (runs + 1..=runs + most_trials).find(differs)
    }

    /// The best of many noisy means owes something to luck. So the rest of the budget goes to a few finalists,
    /// on seeds that had no part in choosing them.
    fn confirm(&mut self, seeds_used: u64) -> Option<Point> {
        let ranked = self.ranked();
        let leader = &ranked.first()?.0;
        // Among near spots, differences are mostly noise, and their middle is a better guess than the luckiest.
        let near = ranked[..ranked.len().div_ceil(3)]
            .iter()
            .map(|(spot, ..)| spot)
            .filter(|spot| distance(spot, leader) < 0.25);
        let mut finalists = vec![centre(near, leader.len())];
        for (rank, (spot, ..)) in ranked.iter().enumerate() {
            let is_new =
                |other: &Spot| self.key(other) != self.key(spot) && (rank == 0 || distance(other, spot) > APART);
            if finalists.len() < 4 && finalists.iter().all(is_new) {
                finalists.push(spot.clone());
            }
        }
        let (left, replications) = (self.goal.budget - self.runs, self.plan.simulation.experiment.replications);
        finalists.truncate((left / replications) as usize);
        // Lists can be exhausted long before the budget is.
        let runs = left.checked_div(finalists.len() as u64)?.min(self.goal.budget / 4);
        let points = self.try_spots(&finalists, seeds_used, runs);
        points
            .into_iter()
            .filter(|point| self.cost(point).is_finite())
            .min_by(|left, right| self.cost(left).total_cmp(&self.cost(right)))
    }
}

impl Landscape for Search<'_, '_> {
    fn costs(&mut self, spots: &[Spot]) -> Option<Vec<f64>> {
        let replications = self.plan.simulation.experiment.replications;
        let keys: Vec<_> = spots.iter().map(|spot| self.key(spot)).collect();
        let is_fresh = |position: &usize| {
            !self.known.contains_key(&keys[*position]) && !keys[..*position].contains(&keys[*position])
        };
        let affordable = ((self.limit - self.runs) / replications) as usize;
        let fresh: Vec<Spot> =
            (0..spots.len()).filter(is_fresh).take(affordable).map(|position| spots[position].clone()).collect();
        self.repeats = if fresh.is_empty() { self.repeats + spots.len() as u64 } else { 0 };
        for (point, spot) in self.try_spots(&fresh, 0, replications).into_iter().zip(fresh) {
            let cost = self.cost(&point);
            self.known.insert(self.key(&spot), cost);
            self.tried.push((spot, cost, point));
        }
        let is_exhausted = self.repeats > 5000;
        keys.iter().map(|key| self.known.get(key).copied().filter(|_| !is_exhausted)).collect()
    }
}
