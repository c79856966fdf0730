//! An experiment's results in words.

use quadevs_kernel::{Estimate, Index, Plan, Point, Row, Study, Summary};

use super::{counted, grouped, value};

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

fn unit(estimate: &Estimate) -> &'static str {
    if estimate.is_duration { " s" } else { "" }
}

/// A figure in the unit of a statistic.
pub(crate) fn amount(number: f64, of: &Estimate) -> String {
    format!("{}{}", rounded(number, 0.0), unit(of))
}

/// "3.10 ± 0.15 s". It says so if some runs gave no number.
pub(crate) fn estimate(estimate: Option<&Estimate>, point: &Point) -> String {
    let Some(estimate) = estimate else { return if point.failed == point.runs { FAILED } else { "–" }.to_owned() };
    let half = estimate.ci95.map_or(0.0, |[_, high]| high - estimate.mean);
    let interval = if half > 0.0 { format!(" ± {}", rounded(half, half)) } else { String::new() };
    let partly =
        if estimate.count < point.runs { format!(" ({} of {})", estimate.count, point.runs) } else { String::new() };
    format!("{}{interval}{}{partly}", rounded(estimate.mean, half), unit(estimate))
}

/// One run's statistic.
pub(crate) fn result(row: &Row, statistic: usize) -> String {
    match (row.statistics[statistic].as_str(), row.number(statistic)) {
        _ if row.error.is_some() => FAILED.to_owned(),
        (cell @ ("true" | "false"), _) | (cell, None) => cell.to_owned(),
        (_, Some(number)) => format!("{}{}", rounded(number, 0.0), if row.is_duration(statistic) { " s" } else { "" }),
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
