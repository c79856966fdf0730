//! An experiment's results on standard output. Points are written as they come, so memory does not grow with them.

use std::io::{self, Write};

use quadevs_kernel::{Estimate, Plan, Point, Problem, Sensitivity, Study, Summary};
use serde_json::{Map, Value as Json, json};

use super::sweep_table::SweepTable;
use crate::cli::json;
use crate::cli::table::Table;
use crate::results::column::Column;
use crate::results::wording::experiment::{self as words, amount};
use crate::results::wording::{self, counted};

pub(super) struct Printer<'a> {
    plan: &'a Plan,
    as_json: bool,
    points: u64,
    has_all_summaries: bool,
    table: SweepTable<'a>,
    pending: String,
}

impl<'a> Printer<'a> {
    pub(super) fn new(plan: &'a Plan, as_json: bool, has_all_summaries: bool) -> Self {
        let simulation = plan.simulation();
        let pending = if as_json {
            format!(
                "{{\n  \"simulation\": {},\n  \"seed\": {},\n  \"points\": [",
                json!(simulation.name),
                simulation.seed
            )
        } else {
            format!("{} (from seed {})\n", simulation.name, simulation.seed)
        };
        Self { plan, as_json, points: 0, has_all_summaries, table: SweepTable::new(plan, has_all_summaries), pending }
    }

    fn is_shown(&self, name: &str) -> bool {
        self.has_all_summaries || Column::new(self.plan, name).is_main()
    }

    /// A point's statistics, and then its measures.
    fn results<'p>(&'p self, point: &'p Point) -> impl Iterator<Item = (&'p str, Option<&'p Estimate>)> {
        let statistics =
            self.plan.statistics().iter().map(String::as_str).zip(point.statistics.iter().map(Option::as_ref));
        statistics.chain(point.measures.iter().map(|(name, estimate)| (&**name, Some(estimate))))
    }

    pub(super) fn point(&mut self, point: &Point) {
        self.points += 1;
        if self.as_json {
            self.pending += &format!("{}\n    {}", if self.points == 1 { "" } else { "," }, self.point_json(point));
        } else if self.plan.parameters().is_empty() {
            self.pending += &format!("\n{}", self.estimates(point));
        } else if matches!(self.plan.simulation().experiment.study, Study::Sweep | Study::Samples(_)) {
            self.pending += &self.table.add(point);
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.pending.len() >= 1 << 16
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        io::stdout().write_all(std::mem::take(&mut self.pending).as_bytes())
    }

    pub(super) fn end(mut self, summary: &Summary) -> io::Result<()> {
        if self.as_json {
            self.end_json(self.summary_json(summary))
        } else {
            self.end_text(summary)
        }
        self.flush()
    }

    pub(super) fn fail(mut self, problem: &Problem) -> io::Result<()> {
        self.end_json(vec![("error", json!(json::problem(problem)))]);
        if self.as_json { self.flush() } else { Ok(()) }
    }

    fn end_json(&mut self, fields: Vec<(&str, Json)>) {
        self.pending += if self.points == 0 { "]" } else { "\n  ]" };
        self.pending.extend(fields.iter().map(|(name, value)| format!(",\n  \"{name}\": {value}")));
        self.pending += "\n}\n";
    }

    fn summary_json(&self, summary: &Summary) -> Vec<(&'static str, Json)> {
        let mut fields = vec![("runs", json!(summary.runs)), ("failed", json!(summary.failed))];
        let warnings: Vec<_> = summary.warnings.iter().map(json::problem).collect();
        fields.extend((!warnings.is_empty()).then(|| ("warnings", json!(warnings))));
        fields.extend(summary.is_stopped.then(|| ("interrupted", json!(true))));
        if summary.missing > 0 {
            let runs: Vec<u64> = summary.missing_runs.iter().cloned().flatten().take(1000).collect();
            fields.extend([("missing", json!(summary.missing)), ("missing_runs", json!(runs))]);
        }
        match (&self.plan.simulation().experiment.study, &summary.best) {
            (Study::Sensitivity(_), _) => {
                let entry = |each: &Sensitivity| (each.statistic.clone(), self.sensitivity_json(each));
                fields.push(("sensitivity", summary.sensitivity.iter().map(entry).collect()));
            }
            (Study::Search(goal), Some(best)) => {
                let mut entry = self.point_json(best);
                entry["seed"] = json!(best.seed);
                entry["value"] = entry["statistics"][&goal.statistic]["mean"].clone();
                fields.push(("best", entry));
            }
            _ => (),
        }
        fields
    }

    fn point_json(&self, point: &Point) -> Json {
        let parameters = self.plan.parameters().iter().cloned().zip(point.parameters.iter().map(|value| json!(value)));
        let statistics =
            self.results(point).filter_map(|(name, estimate)| Some((name.to_owned(), estimate_json(estimate?))));
        json!({
            "parameters": parameters.collect::<Map<_, _>>(), "runs": point.runs, "failed": point.failed,
            "statistics": statistics.collect::<Map<_, _>>(),
        })
    }

    fn sensitivity_json(&self, sensitivity: &Sensitivity) -> Json {
        let indices = sensitivity.first.iter().zip(&sensitivity.total).map(|(first, total)| {
            json!({
                "first": first.value, "total": total.value, "first_ci95": first.ci95, "total_ci95": total.ci95,
                "samples": sensitivity.samples,
            })
        });
        self.plan.parameters().iter().cloned().zip(indices).collect()
    }

    fn end_text(&mut self, summary: &Summary) {
        self.pending += &self.table.take();
        let shown: Vec<_> = summary.sensitivity.iter().filter(|each| self.is_shown(&each.statistic)).collect();
        for sensitivity in shown {
            let indices = self.plan.parameters().iter().zip(&sensitivity.first).zip(&sensitivity.total);
            let rows =
                indices.map(|((name, first), total)| vec![name.clone(), words::index(first), words::index(total)]);
            let table = Table::of([["", "first order", "total"].map(String::from).into()].into_iter().chain(rows));
            let samples = counted(sensitivity.samples, "base sample");
            self.pending += &format!("\nShare of the variance of {}, from {samples}\n{table}", sensitivity.statistic);
        }
        if let Some(best) = &summary.best {
            let values = self.plan.parameters().iter().zip(best.parameters.iter());
            let values = Table::of(values.map(|(name, value)| vec![name.clone(), wording::value(value)]));
            self.pending +=
                &format!("\nBest found\n{values}\nThere, over {}\n{}", counted(best.runs, "run"), self.estimates(best));
        }
        let legend = if self.pending.contains('±') { " ± is half the width of a 95% interval." } else { "" };
        self.pending += &format!("\n{}{legend}\n", words::tally(summary));
    }

    /// A row for each statistic of one point.
    fn estimates(&self, point: &Point) -> String {
        let rows = self.results(point).filter(|(name, _)| self.is_shown(name)).map(|(name, estimate)| {
            let spread = estimate
                .iter()
                .filter_map(|each| Some([each.sd?, each.min, each.max].map(|value| amount(value, each.is_duration))));
            [name.to_owned(), words::estimate(estimate, point)].into_iter().chain(spread.flatten()).collect()
        });
        let header = (point.runs > 1).then(|| ["", "mean", "sd", "min", "max"].map(String::from).into());
        Table::of(header.into_iter().chain(rows))
    }
}

pub(in crate::cli) fn estimate_json(estimate: &Estimate) -> Json {
    let Estimate { mean, sd, ci95, min, max, count, .. } = estimate;
    let mut entry = json!({"mean": mean, "sd": sd, "ci95": ci95, "min": min, "max": max, "count": count});
    if estimate.is_duration {
        entry["unit"] = json!("seconds");
    }
    entry
}
