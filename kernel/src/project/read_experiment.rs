//! A simulation's `experiment` field, as it stands in the file.

use serde::Deserialize;

use super::{Experiment, Factor, Goal, Study};

#[derive(Default, Deserialize)]
#[serde(rename = "Experiment", default, deny_unknown_fields)]
pub(super) struct ExperimentFile {
    replications: Option<u64>,
    vary: Vec<FactorFile>,
    between: Vec<FactorFile>,
    study: Option<StudyFile>,
}

#[derive(Deserialize)]
#[serde(rename = "Factor", deny_unknown_fields)]
struct FactorFile {
    parameter: String,
    values: String,
}

#[derive(Deserialize)]
#[serde(rename = "Study", deny_unknown_fields)]
enum StudyFile {
    Sweep,
    Samples(u64),
    Sensitivity(u64),
    Minimize { statistic: String, budget: u64 },
    Maximize { statistic: String, budget: u64 },
}

impl From<ExperimentFile> for Experiment {
    fn from(file: ExperimentFile) -> Self {
        let factors =
            |files: Vec<FactorFile>| files.into_iter().map(|file| Factor::new(file.parameter, file.values)).collect();
        let study = match file.study {
            None | Some(StudyFile::Sweep) => Study::Sweep,
            Some(StudyFile::Samples(count)) => Study::Samples(count),
            Some(StudyFile::Sensitivity(count)) => Study::Sensitivity(count),
            Some(StudyFile::Minimize { statistic, budget }) => {
                Study::Search(Goal { statistic, maximize: false, budget })
            }
            Some(StudyFile::Maximize { statistic, budget }) => {
                Study::Search(Goal { statistic, maximize: true, budget })
            }
        };
        Self {
            replications: file.replications.unwrap_or(1),
            vary: factors(file.vary),
            between: factors(file.between),
            study,
        }
    }
}
