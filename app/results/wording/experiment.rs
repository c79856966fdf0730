//! An experiment's results in words.

use quadevs_kernel::{Estimate, Index, Plan, Point, Row, Study, Summary};

use super::{brief_time, counted, grouped, seconds_in, short_name, unit_for, value};
use crate::results::column::Column;

/// Stands in place of a statistic.
pub(crate) const FAILED: &str = "failed";

/// Rounded to the place of the second digit of `margin`, or else to four digits.
pub(crate) fn rounded(number: f64, margin: f64) -> String {
    let order = |number: f64| number.abs().log10().floor() as i32;
    if margin > 0.0 && margin.is_finite() && (-7..12).contains(&order(margin)) {
        return format!("{number:.*}", (1 - order(margin)).max(0) as usize);
    }
    match number {
        0.0 => "0".to_owned(),
        _ if !(-5..12).contains(&order(number)) => format!("{number:.3e}"),
        _ => format!("{number:.*}", (3 - order(number)).max(0) as usize).parse().unwrap_or(number).to_string(),
    }
}

/// "3.10 ± 0.15 min". It says so if some runs gave no number.
pub(crate) fn estimate(estimate: Option<&Estimate>, point: &Point) -> String {
    let Some(estimate) = estimate else { return if point.failed == point.runs { FAILED } else { "–" }.to_owned() };
    with_margin(estimate, point.runs, 0.0)
}

/// As [`estimate`], out of so many `runs`. A duration is in a unit that also suits `reach`.
pub(crate) fn with_margin(estimate: &Estimate, runs: u64, reach: f64) -> String {
    let half = estimate.ci95.map_or(0.0, |[_, high]| high - estimate.mean);
    let unit = estimate.is_duration.then(|| unit_for(estimate.mean.abs().max(half).max(reach)));
    let (mean, half) = (estimate.mean / unit.map_or(1.0, seconds_in), half / unit.map_or(1.0, seconds_in));
    // A spread in the last digits is only rounding.
    let figure = if half > 1e-12 * mean.abs() {
        let unit = unit.map(|unit| format!(" {}", short_name(unit.name()))).unwrap_or_default();
        format!("{} ± {}{unit}", rounded(mean, half), rounded(half, half))
    } else {
        amount(estimate.mean, estimate.is_duration)
    };
    let partly = if estimate.count < runs { format!(" ({} of {runs})", estimate.count) } else { String::new() };
    figure + &partly
}

pub(crate) fn amount(number: f64, is_duration: bool) -> String {
    if is_duration { brief_time(number) } else { rounded(number, 0.0) }
}

/// What one run gave.
pub(crate) fn result(row: &Row, column: Column<'_>) -> String {
    let cell = column.statistic().map_or("", |position| &row.statistics[position]);
    match (cell, column.plan.figure(row, column.name)) {
        _ if row.error.is_some() => FAILED.to_owned(),
        ("true" | "false", _) | (_, None) => cell.to_owned(),
        (_, Some(figure)) => amount(figure.value, figure.is_duration),
    }
}

pub(crate) fn index(index: &Index) -> String {
    format!("{:.3} ± {:.3}", index.value, index.ci95[1] - index.value)
}

/// "Run 7 (seed 3, Servers = 2)".
pub(crate) fn run(plan: &Plan, row: &Row) -> String {
    let values =
        plan.parameters().iter().zip(row.parameters.iter()).map(|(name, given)| format!(", {name} = {}", value(given)));
    format!("Run {} (seed {}{})", row.run, row.seed, values.collect::<String>())
}

pub(crate) fn tally(summary: &Summary) -> String {
    let failed = if summary.failed == 0 { "none".to_owned() } else { grouped(summary.failed) };
    format!("{}, of which {failed} failed.", counted(summary.runs, "run"))
}

/// Why a study that ran to its end has no answer, if it has none.
pub(crate) fn lack(plan: &Plan, summary: &Summary) -> Option<String> {
    match &plan.simulation().experiment.study {
        _ if summary.is_stopped || summary.missing > 0 => None,
        Study::Search(goal) if summary.best.is_none() => {
            Some(format!("No point gave \"{}\" as a finite number in all of its runs.", goal.statistic))
        }
        Study::Sensitivity(_) if summary.sensitivity.is_empty() => {
            Some("No statistic was a finite number in all the runs of two base samples.".to_owned())
        }
        _ => None,
    }
}
