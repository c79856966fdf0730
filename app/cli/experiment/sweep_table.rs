//! The table of a sweep's points, written as they come.

use std::sync::Arc;

use quadevs_kernel::{Plan, Point};

use crate::cli::table::{SAMPLE, Table};
use crate::results::column::Column;
use crate::results::wording::{self, experiment as words};

/// With measures and no more points than this, each point is a column, since results are many and their names long.
const SIDE_BY_SIDE: usize = 8;

pub(super) struct SweepTable<'a> {
    plan: &'a Plan,
    has_all_summaries: bool,
    /// Those that have a column so far.
    measures: Vec<Arc<str>>,
    waiting: Vec<Point>,
    /// `None` until its header has been written.
    table: Option<Table>,
}

impl<'a> SweepTable<'a> {
    pub(super) fn new(plan: &'a Plan, has_all_summaries: bool) -> Self {
        Self { plan, has_all_summaries, measures: Vec::new(), waiting: Vec::new(), table: None }
    }

    /// Returns the lines that are ready.
    pub(super) fn add(&mut self, point: &Point) -> String {
        self.waiting.push(point.clone());
        if self.waiting.len() < SAMPLE { String::new() } else { self.take() }
    }

    pub(super) fn take(&mut self) -> String {
        let (points, known) = (std::mem::take(&mut self.waiting), self.measures.len());
        for point in &points {
            let mut next = 0;
            let shown = point.measures.iter().map(|(name, _)| name);
            for name in shown.filter(|name| self.has_all_summaries || Column::new(self.plan, name).is_main()) {
                next = 1 + self.measures.iter().position(|other| other == name).unwrap_or_else(|| {
                    self.measures.insert(next, Arc::clone(name));
                    next
                });
            }
        }
        let results =
            || self.plan.statistics().iter().map(String::as_str).chain(self.measures.iter().map(|name| &**name));
        let row = |point: &Point| -> Vec<String> {
            let estimates = results().map(|name| words::estimate(self.plan.estimate(point, name).as_ref(), point));
            let failed = (1..point.runs).contains(&point.failed).then(|| format!("{} failed", point.failed));
            point.parameters.iter().map(wording::value).chain(estimates).chain(failed).collect()
        };
        let is_new = !points.is_empty() && (self.table.is_none() || self.measures.len() > known);
        let header =
            is_new.then(|| self.plan.parameters().iter().cloned().chain(results().map(String::from)).collect());
        let rows: Vec<Vec<String>> = header.into_iter().chain(points.iter().map(row)).collect();

        if self.table.is_none() && !self.measures.is_empty() && points.len() <= SIDE_BY_SIDE {
            let across = |cell: usize| rows.iter().map(|row| row.get(cell).cloned().unwrap_or_default()).collect();
            return format!("\n{}", Table::of((0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(across)));
        }
        self.table.take_if(|_| is_new);
        let lines = self.table.get_or_insert_default().lines(rows);
        if is_new { format!("\n{lines}") } else { lines }
    }
}
