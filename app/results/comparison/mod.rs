//! Several designs run with the same seeds, so that luck cancels out of their differences.

pub(crate) mod plots;
mod profiles;
mod running;
pub(crate) mod words;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use profiles::Profile;
use quadevs_kernel::{Estimate, Handover, NameList, Problem, Project, Report, Simulation};
pub(crate) use running::Request;

use crate::results::recording::SharedRecording;

/// Of each design, unless the user says otherwise.
pub(crate) const USUAL_REPLICATIONS: u64 = 30;
/// Each run's results are held, to be paired.
pub(crate) const MOST_REPLICATIONS: u64 = 1_000_000;

/// A simulation, or a kept run with the project as it was then.
#[derive(Clone)]
pub(crate) struct Design {
    pub(crate) name: String,
    pub(crate) project: Project,
    pub(crate) simulation: Arc<Simulation>,
}

pub(crate) struct Finding {
    pub(crate) estimate: Estimate,
    /// From the first design, over the seeds for which both have the result.
    pub(crate) difference: Option<Estimate>,
    /// The greatest mean of this result in any design, which gives them all one unit.
    reach: f64,
}

/// What the runs of one design gave.
pub(crate) struct Outcome {
    pub(crate) design: Design,
    pub(crate) runs: u64,
    pub(crate) failed: u64,
    /// The first of them: the seed and the error.
    pub(crate) failures: Vec<(u64, String)>,
    pub(crate) warnings: Vec<Problem>,
    /// The statistics, and then every summary of each measure.
    pub(crate) names: Vec<Arc<str>>,
    pub(crate) findings: HashMap<Arc<str>, Finding>,
    /// The run with the first seed, if plots were asked for.
    pub(crate) sample: Option<(Report, SharedRecording)>,
    profiles: HashMap<String, Profile>,
}

pub(crate) struct Comparison {
    pub(crate) replications: u64,
    pub(crate) seed: u64,
    /// After a stop, the later designs have none.
    pub(crate) outcomes: Vec<Outcome>,
    /// The nodes' fields that any design sets, each with its value in every design.
    node_fields: Vec<(String, Vec<String>)>,
    pub(crate) is_stopped: bool,
    pub(crate) files_read: BTreeSet<String>,
}

impl Outcome {
    /// Whether tables show it unless they are asked for more.
    pub(crate) fn is_main(&self, name: &str) -> bool {
        let model = self.design.project.model(&self.design.simulation.model);
        let is_time = || self.findings.get(name).is_some_and(|finding| finding.estimate.is_duration);
        name.ends_with(" / mean")
            || name.ends_with(" / p95") && is_time()
            || model.is_some_and(|model| model.statistics.iter().any(|statistic| statistic.name == name))
    }
}

impl Comparison {
    /// The results that the first design shares with another, or all of them if it is alone.
    pub(crate) fn shared(&self, with_all_summaries: bool) -> Vec<&str> {
        let Some((first, others)) = self.outcomes.split_first() else { return Vec::new() };
        let is_shared = |name: &str| {
            others.is_empty()
                || others
                    .iter()
                    .any(|other| other.findings.get(name).is_some_and(|finding| finding.difference.is_some()))
        };
        first
            .names
            .iter()
            .map(|name| &**name)
            .filter(|name| is_shared(name) && (with_all_summaries || first.is_main(name)))
            .collect()
    }

    /// The results of one design that cannot be compared.
    pub(crate) fn unshared(&self, design: usize) -> Vec<&str> {
        let (outcome, shared) = (&self.outcomes[design], BTreeSet::from_iter(self.shared(true)));
        let is_alone = |name: &&str| {
            if design == 0 { !shared.contains(name) } else { outcome.findings[*name].difference.is_none() }
        };
        outcome.names.iter().map(|name| &**name).filter(is_alone).collect()
    }

    pub(crate) fn has_failures(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.failed > 0)
    }

    /// Each setting and parameter, with its value in each design.
    pub(crate) fn settings(&self) -> Vec<(String, Vec<String>)> {
        let mut rows: Vec<(String, Vec<String>)> = Vec::new();
        for (column, Outcome { design: Design { project, simulation, .. }, .. }) in self.outcomes.iter().enumerate() {
            let declared = project.model(&simulation.model).into_iter().flat_map(|model| &model.parameters);
            let parameters = declared.map(|each| {
                (each.name.as_str(), simulation.parameters.get(&each.name).unwrap_or(&each.default).clone())
            });
            let inputs = if simulation.inputs.is_empty() { String::new() } else { simulation.inputs.len().to_string() };
            let own = [
                ("Model", simulation.model.clone()),
                ("Start date", simulation.start.clone()),
                ("End time", simulation.end_time.clone()),
                ("Warm-up", simulation.warm_up.clone()),
                ("Input messages", inputs),
            ];
            for (name, value) in own.into_iter().chain(parameters).filter(|(_, value)| !value.trim().is_empty()) {
                let row = rows
                    .iter()
                    .position(|(known, values)| known == name && values[column].is_empty())
                    .unwrap_or_else(|| {
                        rows.push((name.to_owned(), vec![String::new(); self.outcomes.len()]));
                        rows.len() - 1
                    });
                rows[row].1[column] = value;
            }
        }
        rows.extend(self.node_fields.iter().cloned());
        rows
    }
}

fn node_fields(designs: &[&Design]) -> Vec<(String, Vec<String>)> {
    let fields = |design: &&Design| {
        let (mut fields, top) = (Vec::new(), design.project.model(&design.simulation.model));
        for (top, node) in top.into_iter().flat_map(|top| {
            top.composition().into_iter().flat_map(|inside| &inside.components).map(move |node| (top, node))
        }) {
            let Some(part) = design.project.model(&node.model) else { continue };
            let handovers =
                top.handovers(NameList::Parameters, &node.name, &part.names(NameList::Parameters)).unwrap_or_default();
            fields.extend(part.parameters.iter().zip(handovers).filter_map(|(field, handover)| {
                let name = format!("{} / {}", node.name, field.name);
                match handover {
                    Handover::Plain(value) => (!value.starts_with("get_parameter(")).then_some((name, value, true)),
                    Handover::ByCode(_) => None,
                    _ => Some((name, field.default.clone(), false)),
                }
            }));
        }
        fields
    };
    let (all, mut seen) = (Vec::from_iter(designs.iter().map(fields)), BTreeSet::new());
    let set = all.iter().flatten().filter(|(name, _, is_set)| *is_set && seen.insert(name));
    let value = |fields: &Vec<(String, String, bool)>, name: &str| {
        fields.iter().find(|field| field.0 == name).map(|field| field.1.clone()).unwrap_or_default()
    };
    set.map(|(name, ..)| (name.clone(), all.iter().map(|fields| value(fields, name)).collect())).collect()
}
