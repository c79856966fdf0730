//! One result of an experiment: a statistic, or a summary of a measure.

use quadevs_kernel::{Estimate, Plan, Point, Row};

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) name: &'a str,
    /// Its numbers are given as multiples of this, such as 60 for durations in minutes.
    pub(crate) unit: f64,
}

impl<'a> Column<'a> {
    pub(crate) fn new(plan: &'a Plan, name: &'a str) -> Self {
        Self { plan, name, unit: 1.0 }
    }

    /// Its position among the statistics, unless it is of a measure.
    pub(crate) fn statistic(self) -> Option<usize> {
        self.plan.statistics().iter().position(|statistic| statistic == self.name)
    }

    /// Whether tables show it unless they are asked for more.
    pub(crate) fn is_main(self) -> bool {
        let is_goal = matches!(&self.plan.simulation().experiment.study, quadevs_kernel::Study::Search(goal) if goal.statistic == self.name);
        self.name.ends_with(" / mean") || self.statistic().is_some() || is_goal
    }

    pub(crate) fn number(self, row: &Row) -> Option<f64> {
        Some(self.plan.figure(row, self.name)?.value / self.unit)
    }

    pub(crate) fn estimate(self, point: &Point) -> Option<Estimate> {
        let mut estimate = self.plan.estimate(point, self.name)?;
        let amounts = [&mut estimate.mean, &mut estimate.min, &mut estimate.max].into_iter();
        amounts
            .chain(&mut estimate.sd)
            .chain(estimate.ci95.iter_mut().flatten())
            .for_each(|amount| *amount /= self.unit);
        Some(estimate)
    }
}
