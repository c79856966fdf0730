//! A comparison in plain words.

use quadevs_kernel::Estimate;

use super::{Comparison, Outcome};
use crate::results::wording::experiment::{amount, with_margin};
use crate::results::wording::{counted, grouped};

pub(crate) const HOW_TO_READ: &str = "± is half the width of a 95% interval. A difference is clear when its interval leaves out zero. \
    Of results that do not differ at all, about one in twenty will still look clear.";

/// A spread in the last digits is only rounding.
fn is_steady(difference: &Estimate) -> bool {
    difference.max - difference.min <= 1e-9 * difference.mean.abs()
}

pub(crate) fn is_clear(difference: &Estimate) -> bool {
    difference.ci95.is_some_and(|[low, high]| low > 0.0 || high < 0.0)
}

pub(crate) fn verdict(difference: &Estimate) -> String {
    let side = if difference.mean > 0.0 { "higher" } else { "lower" };
    let Some(sd) = difference.sd else { return "One run cannot tell".to_owned() };
    if is_steady(difference) {
        return if difference.mean == 0.0 {
            "The same in every run".to_owned()
        } else {
            format!("Equally {side} in every run")
        };
    } else if is_clear(difference) {
        return format!("Clearly {side}");
    }
    // With so many, a difference of this size would be found four times in five.
    let more = ((2.8 * sd / difference.mean).powi(2) + 2.0 - difference.count as f64).max(difference.count as f64);
    if more > 100_000.0 {
        return "Could be chance; too small to tell".to_owned();
    }
    let step = 10_f64.powf(more.log10().floor());
    format!("Could be chance; about {} more runs would tell", grouped(((more / step).ceil() * step) as u64))
}

fn signed(difference: &Estimate, runs: u64, reach: f64) -> String {
    let figure = if is_steady(difference) {
        amount(difference.mean, difference.is_duration)
    } else {
        with_margin(difference, difference.count, reach)
    };
    let partly = if difference.count < runs { format!(" ({} of {runs})", difference.count) } else { String::new() };
    format!("{}{figure}{partly}", if difference.mean > 0.0 { "+" } else { "" })
}

impl Outcome {
    /// Its mean, and unless it is the first design, the difference and what to make of it.
    pub(crate) fn cells(&self, name: &str) -> [String; 3] {
        let finding = self.findings.get(name);
        let difference = finding.and_then(|finding| finding.difference);
        let reach = finding.map_or(0.0, |finding| finding.reach);
        let mean = finding.map(|finding| with_margin(&finding.estimate, self.runs, reach));
        let [mean, change] = [mean, difference.map(|difference| signed(&difference, self.runs, reach))]
            .map(|text| text.unwrap_or_else(|| "–".to_owned()));
        let share = self.share(name).map(|share| format!(", by {share}")).unwrap_or_default();
        [mean, change, difference.as_ref().map(verdict).unwrap_or_default() + &share]
    }

    /// A clear difference as a part of the first design's mean, such as "91%". A small one can be clear and not matter.
    fn share(&self, name: &str) -> Option<String> {
        let finding = self.findings.get(name)?;
        let difference = finding
            .difference
            .filter(|difference| is_clear(difference) && difference.count == finding.estimate.count)?;
        let before =
            Some(finding.estimate.mean - difference.mean).filter(|before| *before > 1e-9 * difference.mean.abs())?;
        let percent = 100.0 * difference.mean.abs() / before;
        Some(if percent < 0.1 {
            "under 0.1%".to_owned()
        } else {
            format!("{percent:.*}%", usize::from(percent < 10.0))
        })
    }

    pub(crate) fn differs_clearly(&self, name: &str) -> bool {
        self.findings.get(name).and_then(|finding| finding.difference.as_ref()).is_some_and(is_clear)
    }
}

impl Comparison {
    /// How far a result's designs are apart, for sorting: the clear differences come first, the greatest in proportion leading,
    /// and what never differed comes last.
    pub(super) fn rank(&self, name: &str) -> i64 {
        let weight = |outcome: &Outcome| {
            let finding = outcome.findings.get(name)?;
            let difference = finding.difference.filter(|difference| difference.min != 0.0 || difference.max != 0.0)?;
            let size = finding.estimate.mean.abs().max((finding.estimate.mean - difference.mean).abs());
            Some(if is_clear(&difference) { 2 + (1000.0 * difference.mean.abs() / size) as i64 } else { 1 })
        };
        -self.outcomes.iter().filter_map(weight).max().unwrap_or(0)
    }

    /// As [`Self::shared`], with those that differ most first.
    pub(crate) fn ranked(&self, with_all_summaries: bool) -> Vec<&str> {
        let mut names = self.shared(with_all_summaries);
        names.sort_by_cached_key(|name| self.rank(name));
        names
    }
    /// A sentence for each design but the first.
    pub(crate) fn headlines(&self) -> Vec<String> {
        let (names, first) = (self.ranked(false), self.outcomes.first().map_or("", |first| &first.design.name));
        let headline = |other: &Outcome| {
            let compared = names
                .iter()
                .filter(|name| other.findings.get(**name).is_some_and(|finding| finding.difference.is_some()));
            let (name, count) = (&other.design.name, compared.count() as u64);
            let (all, clear) =
                (counted(count, "result"), names.iter().filter(|name| other.differs_clearly(name)).count());
            match (count, self.replications, clear) {
                (0, ..) => format!("\"{name}\" has no result that can be compared with \"{first}\"."),
                (_, 1, _) => {
                    format!("One run each cannot tell whether \"{name}\" differs from \"{first}\" by more than chance.")
                }
                (.., 0) => format!("\"{name}\" does not clearly differ from \"{first}\" in any of {all}."),
                _ => {
                    let greatest = names.iter().find(|name| other.differs_clearly(name)).and_then(|result| {
                        let side = if other.findings[*result].difference?.mean > 0.0 { "higher" } else { "lower" };
                        Some(format!(" {result} is {} {side}.", other.share(result)?))
                    });
                    format!(
                        "\"{name}\" differs clearly from \"{first}\" in {clear} of {all}.{}",
                        greatest.unwrap_or_default()
                    )
                }
            }
        };
        self.outcomes.iter().skip(1).map(headline).collect()
    }

    pub(crate) fn seeds(&self) -> String {
        match self.replications {
            1 => format!("One run each, with seed {}.", self.seed),
            count => format!(
                "{} each, with the seeds {} to {}.",
                counted(count, "run"),
                self.seed,
                self.seed.wrapping_add(count - 1)
            ),
        }
    }

    /// The runs that failed, and a stop.
    pub(crate) fn failures(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for Outcome { design, runs, failed, failures, .. } in self.outcomes.iter().filter(|outcome| outcome.failed > 0)
        {
            lines.push(format!(
                "{} of {} of \"{}\" failed, and are left out of its means and of the pairs.",
                grouped(*failed),
                counted(*runs, "run"),
                design.name
            ));
            lines.extend(
                failures.iter().take(5).map(|(seed, error)| format!("Seed {seed} of \"{}\": {error}", design.name)),
            );
        }
        let last = self.outcomes.last().filter(|_| self.is_stopped);
        lines.extend(
            last.map(|last| format!("It was stopped after {} of \"{}\".", counted(last.runs, "run"), last.design.name)),
        );
        lines
    }

    /// What could not be compared, and what differs besides the settings.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (position, outcome) in self.outcomes.iter().enumerate() {
            let (name, first, own) = (&outcome.design.name, &self.outcomes[0].design, &outcome.design);
            let alone = Vec::from_iter(self.unshared(position).into_iter().filter(|result| outcome.is_main(result)));
            lines.extend(
                (!alone.is_empty())
                    .then(|| format!("Results of \"{name}\" that cannot be compared: {}.", alone.join("; "))),
            );
            let edited = own
                .project
                .models
                .iter()
                .filter(|model| first.project.model(&model.name).is_some_and(|before| *before != ***model));
            let edited = Vec::from_iter(edited.map(|model| model.name.as_str()));
            lines.extend((!edited.is_empty()).then(|| {
                format!("Models that were edited between \"{}\" and \"{name}\": {}.", first.name, edited.join(", "))
            }));
            let (inputs, others) = (&own.simulation.inputs, &first.simulation.inputs);
            lines.extend(
                (inputs.len() == others.len() && inputs != others)
                    .then(|| format!("\"{name}\" has other input messages than \"{}\".", first.name)),
            );
        }
        lines
    }
}
