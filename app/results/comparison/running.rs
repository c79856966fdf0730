//! Makes the runs of a comparison, on the experiments' threads.

use std::collections::HashMap;
use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use quadevs_kernel::{
    Estimate, Execution, Experiment, ExperimentObserver, Plan, Problem, Report, Row, Run, RunOptions, Simulation,
};

use super::profiles::Profiles;
use super::{Comparison, Design, Finding, Outcome};
use crate::results::recording::{Recording, SharedRecording, recorded_ports};
use crate::results::stride::Stride;

const FAILURES_NAMED: usize = 20;

pub(crate) struct Request {
    pub(crate) designs: Vec<Design>,
    pub(crate) replications: u64,
    pub(crate) options: RunOptions,
    pub(crate) jobs: Option<NonZero<usize>>,
    /// The MiB for recording one more run of each design. Without them there are no plots.
    pub(crate) recording_mib: Option<usize>,
}

/// A result in each run, by the run's number. NaN stands where a run did not give it.
#[derive(Default)]
struct Values {
    by_run: Vec<f64>,
    is_duration: bool,
}

struct Gatherer<'a> {
    plan: &'a Plan,
    outcome: &'a mut Outcome,
    values: HashMap<Arc<str>, Values>,
    profiles: &'a Profiles,
    progress: &'a mut dyn FnMut(u64),
}

impl ExperimentObserver for Gatherer<'_> {
    fn row(&mut self, row: &Row) {
        if let Some(error) = &row.error {
            self.profiles.forget(row.run);
            return self
                .outcome
                .failures
                .extend((self.outcome.failures.len() < FAILURES_NAMED).then(|| (row.seed, error.clone())));
        }
        let statistics = self.plan.statistics().iter().filter_map(|name| self.plan.figure(row, name));
        for figure in statistics.chain(row.measures.iter().cloned()) {
            let values = self.values.entry(figure.name).or_default();
            values.by_run.resize(row.run as usize - 1, f64::NAN);
            values.by_run.push(figure.value);
            values.is_duration = figure.is_duration;
        }
    }

    fn point(&mut self, point: &quadevs_kernel::Point) {
        let statistics = self
            .plan
            .statistics()
            .iter()
            .zip(&point.statistics)
            .filter_map(|(name, estimate)| Some((name.as_str().into(), (*estimate)?)));
        for (name, estimate) in statistics.chain(point.measures.iter().cloned()) {
            self.outcome.names.push(Arc::clone(&name));
            self.outcome.findings.insert(name, Finding { estimate, difference: None, reach: 0.0 });
        }
    }

    fn progress(&mut self, runs: u64) {
        (self.progress)(runs);
    }
}

impl Request {
    pub(crate) fn runs(&self) -> u64 {
        self.replications * self.designs.len() as u64
    }

    /// `progress` is told how many runs are done, several times a second.
    pub(crate) fn make(&self, progress: &mut dyn FnMut(u64)) -> Result<Comparison, Box<Problem>> {
        let seed = self.designs.first().map_or(0, |first| first.simulation.seed);
        let mut comparison = Comparison {
            replications: self.replications,
            seed,
            outcomes: Vec::new(),
            node_fields: Vec::new(),
            is_stopped: false,
            files_read: Default::default(),
        };
        let options = &self.options;
        let plan = |design: &Design| {
            let mut simulation = Simulation::clone(&design.simulation);
            (simulation.seed, simulation.experiment) = (seed, Experiment::default());
            simulation.experiment.replications = self.replications;
            Plan::new(&design.project, &simulation, options)
        };
        let plans = self.designs.iter().map(plan).collect::<Result<Vec<_>, _>>()?;
        let (mut execution, mut baseline) = (Execution::default(), None::<HashMap<Arc<str>, Values>>);
        execution.jobs = self.jobs;
        for ((design, mut plan), before) in
            self.designs.iter().zip(plans).zip((0..).map(|done| done * self.replications))
        {
            let progress = &mut |runs: u64| progress(before + runs);
            let sample =
                self.recording_mib.map(|mib| record(design, plan.simulation(), options.clone(), mib, progress));
            let profiles =
                Profiles::new(sample.as_ref().and_then(|(report, _)| report.end).filter(|_| self.replications > 1));
            profiles.listen_to(&mut plan);
            let mut outcome = Outcome {
                design: design.clone(),
                runs: 0,
                failed: 0,
                failures: Vec::new(),
                warnings: Vec::new(),
                names: Vec::new(),
                findings: HashMap::new(),
                sample,
                profiles: HashMap::new(),
            };
            let mut gatherer =
                Gatherer { plan: &plan, outcome: &mut outcome, values: HashMap::new(), profiles: &profiles, progress };
            let (summary, values) = (plan.execute(&execution, &mut gatherer)?, gatherer.values);
            (outcome.runs, outcome.failed, outcome.warnings) = (summary.runs, summary.failed, summary.warnings);
            for name in &outcome.names {
                let Some(finding) = outcome.findings.get_mut(name) else { continue };
                finding.difference = baseline.as_ref().and_then(|first| paired(first.get(name)?, values.get(name)?));
            }
            baseline.get_or_insert(values);
            comparison.files_read.extend(summary.files_read);
            comparison.is_stopped = summary.is_stopped;
            if summary.is_stopped {
                comparison.outcomes.push(outcome);
                break;
            }
            comparison.outcomes.push(Outcome { profiles: profiles.finish(), ..outcome });
        }
        comparison.node_fields =
            super::node_fields(&Vec::from_iter(comparison.outcomes.iter().map(|outcome| &outcome.design)));
        for name in Vec::from_iter(comparison.outcomes.iter().flat_map(|outcome| outcome.names.clone())) {
            let findings =
                Vec::from_iter(comparison.outcomes.iter_mut().filter_map(|outcome| outcome.findings.get_mut(&name)));
            let reach = findings.iter().map(|finding| finding.estimate.mean.abs()).fold(0.0, f64::max);
            findings.into_iter().for_each(|finding| finding.reach = reach);
        }
        Ok(comparison)
    }
}

fn paired(first: &Values, other: &Values) -> Option<Estimate> {
    let differences = first.by_run.iter().zip(&other.by_run).map(|(first, other)| other - first);
    Estimate::of(differences, first.is_duration).filter(|_| first.is_duration == other.is_duration)
}

fn record(
    design: &Design,
    simulation: &Simulation,
    mut options: RunOptions,
    mib: usize,
    progress: &mut dyn FnMut(u64),
) -> (Report, SharedRecording) {
    let is_wanted = |port: &str| !simulation.unrecorded.iter().any(|unrecorded| unrecorded == port);
    let mut recording =
        SharedRecording::new(Recording::new(&recorded_ports(&design.project, simulation), is_wanted, mib));
    recording.take_measures(&mut options);
    recording.take_shapes(&mut options);
    let (mut run, mut stride) = (Run::start(&design.project, simulation, &options), Stride::new());
    while stride.advance_for(Duration::from_millis(100), &mut run, &mut recording) {
        progress(0);
    }
    (run.finish(&mut recording), recording)
}
