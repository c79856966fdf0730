/// How to run a simulation many times. The default runs it once.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Experiment {
    /// How many seeds each point is run with.
    pub replications: u64,
    /// Parameters that take each of a list of values: `{1, 2, 5}` or `range(0.2, 0.3, 0.025)`.
    pub vary: Vec<Factor>,
    /// Parameters that take any value between two ends: `0, 1`.
    pub between: Vec<Factor>,
    /// How the points are chosen.
    pub study: Study,
}

impl Default for Experiment {
    fn default() -> Self {
        Self { replications: 1, vary: Vec::new(), between: Vec::new(), study: Study::Sweep }
    }
}

impl Experiment {
    pub(crate) fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.vary.iter().chain(&self.between)
    }
}

/// A parameter that an experiment changes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factor {
    /// A parameter of the top model.
    pub parameter: String,
    /// Its values, in Lua.
    pub values: String,
}

impl Factor {
    /// A factor from its two parts.
    pub fn new(parameter: impl Into<String>, values: impl Into<String>) -> Self {
        Self { parameter: parameter.into(), values: values.into() }
    }
}

/// How an experiment chooses its points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Study {
    /// Every combination of the lists.
    Sweep,
    /// This many points that fill the ranges evenly, for every combination of the lists.
    Samples(u64),
    /// Sobol indices, from this many base samples.
    Sensitivity(u64),
    /// The values that give a statistic its best mean.
    Search(Goal),
}

/// What a search is after.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Goal {
    /// A statistic of the top model, or a measure's summary such as `Triage / Wait / p95`.
    pub statistic: String,
    /// Whether more is better.
    pub maximize: bool,
    /// The most runs to make.
    pub budget: u64,
}

impl Goal {
    /// The least of a statistic, within 200 runs.
    pub fn new(statistic: impl Into<String>) -> Self {
        Self { statistic: statistic.into(), maximize: false, budget: 200 }
    }
}
