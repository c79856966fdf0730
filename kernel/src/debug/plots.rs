//! The history of an expression over an instance's variables.

use super::goal::Journey;
use super::{Debugger, Instance, parts};
use crate::lua::Query;
use crate::problem::Problem;
use crate::structure::InstanceId;
use crate::time::Duration;
use crate::value::Value;

/// At this many samples, a series is thinned to half.
const KEPT: usize = 20_000;

/// A value from one transition on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The debugger's position.
    pub position: u64,
    /// The time there.
    pub time: Duration,
    /// A number; a duration in ticks; 0 or 1 for a boolean; NaN for anything else, and where the expression failed.
    pub value: f64,
}

/// The values that an expression has had.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// Whose variables it reads.
    pub instance: Instance,
    /// The Lua expression.
    pub expression: String,
    /// One for each change, unless it is thinned.
    pub samples: Vec<Sample>,
    /// It has been a duration.
    pub is_duration: bool,
    /// It changed too often to keep all. The highest and lowest values of each stretch are kept.
    pub is_thinned: bool,
}

pub(super) struct Plot {
    /// It may reach beyond the debugger's position, since a replay comes the same way again.
    series: Series,
    query: Option<Query>,
    known_until: Option<u64>,
    /// The samples before this have been thinned; each pair stands for `stretch` changes.
    settled: usize,
    stretch: usize,
}

impl Plot {
    fn new(instance: Instance, expression: String, query: Option<Query>) -> Self {
        let series = Series { instance, expression, samples: Vec::new(), is_duration: false, is_thinned: false };
        Self { series, query, known_until: None, settled: 0, stretch: 2 }
    }

    pub(super) fn restart(&mut self, may_differ: bool) {
        self.query = None;
        if may_differ {
            *self = Self::new(self.series.instance, std::mem::take(&mut self.series.expression), None);
        }
    }

    fn add(&mut self, sample: Sample) {
        let samples = &mut self.series.samples;
        if samples.last().is_some_and(|last| last.value.to_bits() == sample.value.to_bits()) {
            return;
        }
        if samples.len() - self.settled == self.stretch {
            let pair = extremes(&samples[self.settled..]);
            samples.splice(self.settled.., pair);
            self.settled += 2;
        }
        if self.settled >= KEPT {
            *samples = samples.chunks(4).flat_map(extremes).collect();
            (self.settled, self.stretch, self.series.is_thinned) = (samples.len(), 2 * self.stretch, true);
        }
        samples.push(sample);
    }
}

/// The lowest and the highest of some samples, in their order.
fn extremes(samples: &[Sample]) -> [Sample; 2] {
    let by_value = |left: &usize, right: &usize| samples[*left].value.total_cmp(&samples[*right].value);
    let (low, high) = ((0..samples.len()).min_by(by_value), (0..samples.len()).max_by(by_value));
    [low.min(high), low.max(high)].map(|position| samples[position.unwrap_or(0)])
}

fn as_number(value: &Value) -> f64 {
    match value {
        Value::Number(number) => *number,
        Value::Duration(duration) => duration.in_units(duration.resolution()),
        Value::Boolean(is_true) => f64::from(u8::from(*is_true)),
        _ => f64::NAN,
    }
}

impl Debugger {
    /// Follows a Lua expression over an instance's variables, as [`Debugger::evaluate`] reads it.
    ///
    /// Its past needs a replay, which is left for [`Debugger::advance`]. With programs it begins here instead.
    ///
    /// # Errors
    /// If the expression is not valid, or names no variable of the instance.
    pub fn add_plot(&mut self, instance: Instance, expression: &str) -> Result<(), Box<Problem>> {
        let Some((outline, lua, _)) = super::parts_of(self, instance) else { return Ok(()) };
        let (query, has_programs) = (lua.compile_query(instance.0, expression)?, outline.has_programs());
        self.plots.push(Plot::new(instance, expression.to_owned(), Some(query)));
        if self.position() > 0 && !has_programs {
            let arrival = if self.report.is_some() { super::Halt::Arrived } else { self.halt.clone() };
            self.journey =
                Some(Journey { waits_until: self.waited_until, ..Journey::replay(self.position(), arrival) });
        } else {
            self.sample_plots(None);
        }
        Ok(())
    }

    /// Stops following an expression.
    pub fn remove_plot(&mut self, instance: Instance, expression: &str) {
        self.plots.retain(|plot| (plot.series.instance, plot.series.expression.as_str()) != (instance, expression));
    }

    /// Each plot up to where the debugger stands, in the order added.
    pub fn plots(&self) -> Vec<Series> {
        let so_far = |plot: &Plot| {
            let mut series = plot.series.clone();
            series.samples.truncate(series.samples.partition_point(|sample| sample.position <= self.position()));
            series
        };
        self.plots.iter().map(so_far).collect()
    }

    /// Up to this position, a move need not look at the plots.
    pub(super) fn plotted_until(&self) -> u64 {
        self.plots.iter().map(|plot| plot.known_until.unwrap_or(0)).min().unwrap_or(u64::MAX)
    }

    /// After a transition of `changed`; or with `None`, gives new plots their first sample.
    pub(super) fn sample_plots(&mut self, changed: Option<InstanceId>) {
        let Some((outline, lua, engine)) = parts(&self.outline, &self.run) else { return };
        let position = self.tape.get_mut().position;
        for plot in self.plots.iter_mut().filter(|plot| plot.known_until < Some(position)) {
            let Series { instance, expression, .. } = &plot.series;
            plot.known_until = Some(position);
            if outline.exists(*instance) && (plot.series.samples.is_empty() || changed == Some(instance.0)) {
                if plot.query.is_none() {
                    plot.query = lua.compile_query(instance.0, expression).ok();
                }
                let value = plot.query.as_ref().and_then(|query| lua.evaluate(query, instance.0, engine.now(), 0).ok());
                plot.series.is_duration |= matches!(value, Some(Value::Duration(_)));
                let time = engine.now().at(lua.resolution());
                plot.add(Sample { position, time, value: value.as_ref().map_or(f64::NAN, as_number) });
            }
        }
    }
}
