//! The flags that choose an experiment's runs, over those of the saved one.

use quadevs_kernel::{Factor, Goal, NameList, Project, Simulation, Study};

use crate::cli::Refusal;
use crate::cli::selection::{Selection, split_setting};

#[derive(clap::Args)]
#[command(next_help_heading = "What to run (in place of the saved experiment)")]
pub(super) struct Design {
    /// Run each point with this many seeds
    #[arg(long, value_name = "N")]
    replications: Option<u64>,
    /// Try each value: "Name={1, 2, 5}" or "Name=range(0.2, 0.3, 0.025)"; repeat it for every combination
    #[arg(long, value_name = "NAME=LIST")]
    vary: Vec<String>,
    /// Let a parameter lie between two values, for the flags below: "Name=0, 1"; may be repeated
    #[arg(long, value_name = "NAME=LOW,HIGH")]
    between: Vec<String>,
    /// Try N points that fill the ranges evenly
    #[arg(long, value_name = "N", group = "study")]
    samples: Option<u64>,
    /// Find how much each parameter matters (Sobol indices), from N base samples
    #[arg(long, value_name = "N", group = "study")]
    sensitivity: Option<u64>,
    /// Search for the least mean of this statistic, or of a measure's summary such as "Triage / Wait / p95"
    #[arg(long, value_name = "STATISTIC", group = "study")]
    minimize: Option<String>,
    /// Search for the greatest mean of this statistic
    #[arg(long, value_name = "STATISTIC", group = "study")]
    maximize: Option<String>,
    /// Let a search make at most N runs [default: 200]
    #[arg(long, value_name = "N")]
    budget: Option<u64>,
}

impl Design {
    pub(super) fn apply(
        &self,
        simulation: &mut Simulation,
        project: &Project,
        selection: &Selection,
    ) -> Result<(), Refusal> {
        let declared =
            project.model(&simulation.model).map(|model| model.names(NameList::Parameters)).unwrap_or_default();
        let set: Vec<&str> =
            selection.settings.iter().filter_map(|setting| Some(split_setting(setting, &declared)?.0)).collect();
        let factors = |flag: &str, given: &[String]| {
            let factor = |text: &String| match split_setting(text, &declared) {
                None => Err(format!("{flag} needs a name, = and its values, but \"{text}\" has no =.")),
                Some((name, _)) if set.contains(&name) => Err(format!("\"{name}\" is given to both --set and {flag}.")),
                Some((name, values)) => Ok(Factor::new(name, values)),
            };
            given.iter().map(factor).collect::<Result<Vec<_>, _>>().map_err(Refusal::Usage)
        };
        let experiment = &mut simulation.experiment;
        experiment.replications = self.replications.unwrap_or(experiment.replications);
        if self.vary.is_empty() && self.between.is_empty() {
            for saved in [&mut experiment.vary, &mut experiment.between] {
                saved.retain(|factor| !set.contains(&factor.parameter.as_str()));
            }
        } else {
            (experiment.vary, experiment.between) =
                (factors("--vary", &self.vary)?, factors("--between", &self.between)?);
        }
        if let Some(study) = self.study(&experiment.study) {
            experiment.study = study;
        } else if experiment.between.is_empty()
            && (!self.vary.is_empty() && self.budget.is_none() || !set.is_empty() && experiment.vary.is_empty())
        {
            experiment.study = Study::Sweep;
        }
        match (&mut experiment.study, self.budget) {
            (Study::Search(goal), Some(budget)) => goal.budget = budget,
            (_, Some(_)) => {
                return Err(Refusal::Usage("--budget is for a search. Add --minimize or --maximize.".to_owned()));
            }
            (_, None) => (),
        }
        Ok(())
    }

    fn study(&self, saved: &Study) -> Option<Study> {
        let search = self.minimize.as_ref().or(self.maximize.as_ref()).map(|statistic| {
            let mut goal = Goal::new(statistic);
            goal.maximize = self.maximize.is_some();
            if let Study::Search(saved) = saved {
                goal.budget = saved.budget;
            }
            Study::Search(goal)
        });
        search.or(self.samples.map(Study::Samples)).or(self.sensitivity.map(Study::Sensitivity))
    }
}
