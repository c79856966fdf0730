//! What comes with the program: the examples, and the ready models.
//!
//! A ready model is one file in `assets/library`, and a word on a shelf here. The file declares all that the studio
//! shows of it. A project gets a copy, which it may rename or change.

mod caption;
mod copies;
pub(crate) mod examples;
mod file;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use caption::Piece;
pub(crate) use copies::{badges, fields_before, model_at, moved_to_its_node};
use egui_phosphor::regular as icons;
use quadevs_kernel::internal::old_blocks;
use quadevs_kernel::{Folder, Model};

pub(crate) struct Ready {
    pub(crate) model: Arc<Model>,
    pub(crate) icon: &'static str,
    caption: Vec<Piece>,
    rivals: BTreeMap<String, Vec<String>>,
    measures: BTreeMap<String, String>,
}

pub(crate) struct Shelf {
    pub(crate) title: &'static str,
    pub(crate) icon: &'static str,
    pub(crate) models: Vec<Ready>,
}

macro_rules! files {
    ($($name:literal),+ $(,)?) => {
        [$(($name, include_str!(concat!("../../assets/library/", $name, ".lua")))),+]
            .into_iter()
            .map(|(name, text)| file::read(text).unwrap_or_else(|fault| panic!("assets/library/{name}.lua: {fault}")))
            .collect()
    };
}

pub(crate) static SHELVES: LazyLock<[Shelf; 2]> = LazyLock::new(|| {
    let flow = files![
        "arrivals",
        "station",
        "exit",
        "split",
        "team",
        "set",
        "take",
        "give-back",
        "batch",
        "unbatch",
        "replay",
    ];
    let signals = files![
        "clock",
        "timetable",
        "time-weighted-statistics",
        "integrator",
        "second-order-integrator",
        "sum",
        "gain",
        "product",
        "threshold",
        "sampler",
    ];
    [
        Shelf { title: "Things that flow", icon: icons::FLOW_ARROW, models: flow },
        Shelf { title: "Signals", icon: icons::WAVE_SINE, models: signals },
    ]
});

/// The files that the ready models read until they are given the user's.
pub(crate) fn sample_files() -> Folder {
    Folder::in_memory([("visits.csv".to_owned(), include_bytes!("../../assets/library/visits.csv").to_vec())])
}

impl Ready {
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        SHELVES.iter().flat_map(|shelf| &shelf.models)
    }

    /// The one that this model is a copy of.
    pub(crate) fn of(model: &Model) -> Option<&'static Self> {
        let position = old_blocks::original_of(model, Self::all().map(|ready| &*ready.model))?;
        Self::all().nth(position)
    }

    /// The parameters that, once given, leave this one with no use.
    pub(crate) fn rivals(&self, parameter: &str) -> &[String] {
        self.rivals.get(parameter).map_or(&[], Vec::as_slice)
    }

    /// What one of its measures counts.
    pub(crate) fn meaning(&self, measure: &str) -> Option<&str> {
        self.measures.get(measure).map(String::as_str)
    }
}
