//! Results that keep themselves: observations, levels and shares, summed up in memory that does not grow with the run.
//!
//! It knows instances by number, and nothing of Lua.

mod keeper;
mod spread;

use serde::ser::{Serialize, SerializeMap, Serializer};

pub(crate) use keeper::{Amount, MeasureId, Measures};

pub(crate) use crate::project::SEPARATOR;
use crate::time::Duration;
use crate::value::Value;

/// Every summary that a measure can have, in the order in which they are listed.
pub(crate) const SUMMARIES: [&str; 10] = ["count", "mean", "sd", "min", "max", "p50", "p90", "p95", "p99", "last"];

/// Hears each value as it is measured.
pub(crate) type Listener = std::sync::Arc<dyn Fn(Reading<'_>) + Send + Sync>;

/// How a measure weighs its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MeasureKind {
    /// From `observe`: each value counts once.
    Observed,
    /// From `track`: each value counts for as long as it held.
    Level,
    /// From `track` with a whole: one level over another.
    Share,
}

impl MeasureKind {
    /// "observed", "level" or "share".
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Observed => "observed",
            Self::Level => "level",
            Self::Share => "share",
        }
    }
}

/// What a run gave to `observe` or `track` under one name. It serializes as in `quadevs run --json`.
///
/// ```
/// use quadevs_kernel::{Project, Run, RunOptions};
///
/// let project = Project::from_ron(
///     r#"Project(format: 1, simulations: [(name: "Once", model: "Dice")],
///         models: [Atomic(name: "Dice", state_initialization: "for eyes = 1, 6 do observe('Eyes', eyes) end")])"#,
/// )?;
/// let report = Run::start(&project, &project.simulations[0], &RunOptions::default()).finish(&mut ());
/// assert_eq!(report.measure("Eyes").and_then(|eyes| eyes.summary("mean")), Some(3.5));
/// # Ok::<(), Box<quadevs_kernel::Problem>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// The names that lead from the top model to its instance.
    pub component: Vec<String>,
    /// The name that the model gave it.
    pub name: String,
    /// How it weighs its values.
    pub kind: MeasureKind,
    /// Its values are durations, so each summary but the count is in seconds.
    pub is_duration: bool,
    /// Those that its kind has, such as "mean" and "p95". One that there was nothing to compute from is `None`.
    pub summaries: Vec<(&'static str, Option<f64>)>,
}

impl Measure {
    /// Its component and its name in one: `Clinic / Triage / Wait`.
    pub fn title(&self) -> String {
        self.component.iter().flat_map(|name| [name.as_str(), SEPARATOR]).chain([self.name.as_str()]).collect()
    }

    /// The summary with this key.
    pub fn summary(&self, key: &str) -> Option<f64> {
        self.summaries.iter().find(|(each, _)| *each == key)?.1
    }
}

impl Serialize for Measure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("component", &self.component)?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("kind", self.kind.as_str())?;
        if self.is_duration {
            map.serialize_entry("unit", "seconds")?;
        }
        for (key, value) in &self.summaries {
            map.serialize_entry(key, &value.map(Value::Number))?;
        }
        map.end()
    }
}

/// One value of a measure, as it is given. Those of the warm-up come too.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reading<'a> {
    /// The measure, which has no summaries yet.
    pub measure: &'a Measure,
    /// Tells it from the run's other measures, which are numbered from 0 as they first appear.
    pub number: usize,
    /// When.
    pub time: Duration,
    /// A number, or a duration in ticks. For a share it is the ratio, which is NaN while the whole is 0.
    pub value: f64,
    /// What a share is out of; otherwise 1.
    pub whole: f64,
}
