//! Measures as an experiment sees them: each summary is one more result, named like `Triage / Wait / p95`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Estimate, Plan, Point, Row};
use crate::measure::{Measure, SEPARATOR, SUMMARIES};

/// A finite number that one run gave.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// A statistic's name, or a measure's title and the summary's key.
    pub name: Arc<str>,
    /// A duration is in seconds.
    pub value: f64,
    /// Whether it is a duration.
    pub is_duration: bool,
}

/// The measure's title and the summary's position, if the name has the form of one.
pub(super) fn split_name(name: &str) -> Option<(&str, usize)> {
    let (title, key) = name.rsplit_once(SEPARATOR)?;
    Some((title, SUMMARIES.iter().position(|known| *known == key)?))
}

/// One copy of each name, for any number of rows.
#[derive(Default)]
pub(super) struct Names(FxHashSet<Arc<str>>);

impl Names {
    fn shared(&mut self, name: &str) -> Arc<str> {
        self.0.get(name).cloned().unwrap_or_else(|| {
            let name: Arc<str> = name.into();
            self.0.insert(Arc::clone(&name));
            name
        })
    }
}

impl Plan {
    /// A statistic or a measure's summary in one run, by name.
    pub fn figure(&self, row: &Row, name: &str) -> Option<Figure> {
        match self.statistic_position(name) {
            Some(position) => {
                Some(Figure { name: name.into(), value: row.number(position)?, is_duration: row.is_duration(position) })
            }
            None => row.measures.iter().find(|figure| *figure.name == *name).cloned(),
        }
    }

    /// A statistic or a measure's summary at one point, by name.
    pub fn estimate(&self, point: &Point, name: &str) -> Option<Estimate> {
        match self.statistic_position(name) {
            Some(position) => point.statistics[position],
            None => point.measures.iter().find(|(each, _)| **each == *name).map(|(_, estimate)| *estimate),
        }
    }

    fn statistic_position(&self, name: &str) -> Option<usize> {
        self.statistics().iter().position(|statistic| statistic == name)
    }

    /// Each summary that has a value, under a name that no other column has.
    pub(super) fn figures_of(&self, measures: &[Measure], names: &mut Names) -> Vec<Figure> {
        let columns = self.parameters().iter().chain(self.statistics());
        let mut taken: FxHashSet<String> = columns.filter_map(|name| Some(split_name(name)?.0.to_owned())).collect();
        let mut figures = Vec::new();
        for measure in measures {
            let mut title = measure.title().replace(char::is_control, " ");
            while !taken.insert(title.clone()) {
                title += " (measure)";
            }
            figures.extend(measure.summaries.iter().filter_map(|(key, value)| {
                let (value, is_duration) = ((*value)?, measure.is_duration && *key != "count");
                Some(Figure { name: names.shared(&[&title, SEPARATOR, key].concat()), value, is_duration })
            }));
        }
        figures
    }

    /// Sorts in component order and then by name. It follows from the name alone, so shards agree on it.
    pub(super) fn order_of(&self, name: &str) -> (Vec<usize>, String, usize) {
        let (title, summary) = split_name(name).unwrap_or((name, 0));
        let top = self.project.model(&self.simulation.model);
        let (steps, rest) = top.map_or((Vec::new(), title), |top| self.project.follow(top, title));
        (steps.into_iter().map(|(_, position, _)| position).collect(), rest.to_owned(), summary)
    }
}
