//! A simulation, as it stands in the file.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::read::resolution;
use super::read_experiment::ExperimentFile;
use super::{InputMessage, Probe, Probed, Simulation};
use crate::time::Unit;

#[derive(Deserialize)]
#[serde(rename = "Simulation", deny_unknown_fields)]
pub(super) struct SimulationFile {
    name: String,
    #[serde(default)]
    description: String,
    model: String,
    #[serde(default, deserialize_with = "resolution")]
    time_resolution: Option<Unit>,
    #[serde(default)]
    start: Option<String>,
    #[serde(default)]
    end_time: Option<String>,
    #[serde(default)]
    warm_up: Option<String>,
    #[serde(default)]
    seed: Option<u64>,
    #[serde(default)]
    max_instant_transitions: Option<u64>,
    #[serde(default)]
    unrecorded: Vec<String>,
    #[serde(default)]
    probes: Vec<ProbeFile>,
    #[serde(default, deserialize_with = "map_without_repeats")]
    parameters: BTreeMap<String, String>,
    #[serde(default)]
    inputs: Vec<InputFile>,
    #[serde(default)]
    experiment: ExperimentFile,
}

#[derive(Deserialize)]
#[serde(rename = "Input", deny_unknown_fields)]
struct InputFile {
    time: String,
    port: String,
    value: String,
}

#[derive(Deserialize)]
#[serde(rename = "Probe", deny_unknown_fields)]
enum ProbeFile {
    Input { component: Vec<String>, name: String },
    Output { component: Vec<String>, name: String },
    Variable { component: Vec<String>, name: String },
}

impl From<ProbeFile> for Probe {
    fn from(file: ProbeFile) -> Self {
        match file {
            ProbeFile::Input { component, name } => Self::new(component, Probed::Input, name),
            ProbeFile::Output { component, name } => Self::new(component, Probed::Output, name),
            ProbeFile::Variable { component, name } => Self::new(component, Probed::Variable, name),
        }
    }
}

impl From<SimulationFile> for Simulation {
    fn from(file: SimulationFile) -> Self {
        Self {
            name: file.name,
            description: file.description,
            model: file.model,
            time_resolution: file.time_resolution,
            start: file.start.unwrap_or_default(),
            end_time: file.end_time.unwrap_or_default(),
            seed: file.seed.unwrap_or(Self::DEFAULT_SEED),
            max_instant_transitions: file.max_instant_transitions.unwrap_or(Self::DEFAULT_MAX_INSTANT_TRANSITIONS),
            parameters: file.parameters,
            warm_up: file.warm_up.unwrap_or_default(),
            unrecorded: file.unrecorded,
            probes: file.probes.into_iter().map(Probe::from).collect(),
            experiment: file.experiment.into(),
            inputs: file
                .inputs
                .into_iter()
                .map(|input| InputMessage::new(input.time, input.port, input.value))
                .collect(),
        }
    }
}

/// serde would keep the last of two values for one name, and say nothing.
fn map_without_repeats<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<String, String>, D::Error> {
    struct Values;

    impl<'de> Visitor<'de> for Values {
        type Value = BTreeMap<String, String>;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("a map from parameters' names to Lua expressions")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut values = BTreeMap::new();
            while let Some((name, value)) = entries.next_entry::<String, String>()? {
                if values.insert(name.clone(), value).is_some() {
                    return Err(A::Error::custom(format!("The parameter \"{name}\" is given twice")));
                }
            }
            Ok(values)
        }
    }

    deserializer.deserialize_map(Values)
}
