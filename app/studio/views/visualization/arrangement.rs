//! Which series stand together in which plot. At first each port has one for its numbers and one for its durations.

use std::collections::BTreeMap;

use egui::{ScrollArea, Ui, UiBuilder, vec2};
use quadevs_kernel::Value;

use super::ShownRun;
use super::chart::Chart;
use crate::results::recording::{Field, Track};
use crate::studio::theme::sizes::plots::CHART_HEIGHTS;
use crate::studio::theme::{self};
use crate::studio::widgets::TimeView;

/// Tells a series, or a plot, from the others in any run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key {
    port: String,
    /// `None` for the plot of a whole port.
    field: Option<String>,
    pub(super) is_duration: bool,
    is_measure: bool,
}

#[derive(Clone)]
pub(super) struct Source<'a> {
    pub(super) key: Key,
    pub(super) track: &'a Track,
    pub(super) field: &'a Field,
}

impl Source<'_> {
    pub(super) fn title(&self) -> String {
        if self.field.key == Value::Nil {
            self.track.port.clone()
        } else {
            format!("{} / {}", self.track.port, self.field.key.to_plain_text())
        }
    }
}

pub(super) struct Plot<'a> {
    pub(super) key: Key,
    pub(super) sources: Vec<Source<'a>>,
}

impl Plot<'_> {
    pub(super) fn is_of_one_track(&self) -> bool {
        self.sources.iter().all(|source| std::ptr::eq(source.track, self.sources[0].track))
    }

    pub(super) fn title(&self) -> String {
        let mut ports = Vec::from_iter(self.sources.iter().map(|source| source.track.port.as_str()));
        ports.dedup();
        ports.join(", ")
    }
}

/// What a plot's menu asks for.
pub(super) enum Move {
    /// A series comes into this plot.
    Take(Key),
    Split,
    /// It takes all the room, or gives it back.
    Enlarge,
}

#[derive(Default)]
pub(super) struct Charts {
    all: BTreeMap<Key, Chart>,
    /// The plot of each series that the user has moved.
    homes: BTreeMap<Key, Key>,
    enlarged: Option<Key>,
    /// How many measures had been opened from the table of results, when it last scrolled to one.
    opened: u64,
}

/// The outputs and probes, the measures in the order of the results, and the inputs.
fn sources<'a>(shown: &ShownRun<'a>) -> Vec<Source<'a>> {
    let recording = shown.recording;
    let measures: Vec<&Track> = match shown.results.report.as_ref().filter(|report| !report.measures.is_empty()) {
        Some(report) => report.measures.iter().filter_map(|measure| recording.measure(&measure.title())).collect(),
        None => recording.measures.iter().collect(),
    };
    let source = |track: &'a Track, field: &'a Field| {
        let key = Key {
            port: track.port.clone(),
            field: Some(field.key.to_plain_text()),
            is_duration: field.is_duration,
            is_measure: track.measure.is_some(),
        };
        Source { key, track, field }
    };
    let tracks = recording.tracks.iter().chain(measures).chain(&recording.input_tracks);
    tracks.flat_map(|track| track.fields.iter().map(move |field| source(track, field))).collect()
}

impl Charts {
    pub(super) fn is_one_enlarged(&self) -> bool {
        self.enlarged.is_some()
    }

    fn plots<'a>(&self, sources: &[Source<'a>]) -> Vec<Plot<'a>> {
        let (mut plots, mut places) = (Vec::<Plot<'a>>::new(), BTreeMap::new());
        for source in sources {
            let key = self.homes.get(&source.key).cloned().unwrap_or_else(|| Key { field: None, ..source.key.clone() });
            let place = *places.entry(key.clone()).or_insert(plots.len());
            plots.extend((place == plots.len()).then(|| Plot { key, sources: Vec::new() }));
            plots[place].sources.push(source.clone());
        }
        plots
    }

    pub(super) fn show(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, time: &mut TimeView) {
        let (sources, (title, opened)) = (sources(shown), &shown.scene.focus.opened_measure);
        let (mut plots, is_opening) = (self.plots(&sources), std::mem::replace(&mut self.opened, *opened) < *opened);
        self.enlarged.take_if(|key| is_opening || plots.iter().all(|plot| plot.key != *key));
        plots.retain(|plot| self.enlarged.as_ref().is_none_or(|key| *key == plot.key));
        let even = ui.available_height() / plots.len() as f32;
        let height = if self.is_one_enlarged() { even } else { CHART_HEIGHTS.clamp(even) }.floor();
        let previous = shown.results.previous.as_ref().map(|previous| previous.read());
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = ScrollArea::vertical();
        let has_it =
            |plot: &Plot<'_>| plot.sources.iter().any(|source| source.key.is_measure && source.key.port == *title);
        if let Some(row) = plots.iter().position(has_it).filter(|_| is_opening) {
            area = area.vertical_scroll_offset(row as f32 * height);
        }
        area.auto_shrink(false).min_scrolled_height(0.0).show_rows(ui, height, plots.len(), |ui, rows| {
            for plot in &plots[rows] {
                let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
                let builder = UiBuilder::new().id(egui::Id::new(("chart", &plot.key)));
                let mut ui = ui.new_child(builder.max_rect(rect.shrink2(vec2(theme::GAP, 0.0))));
                let chart = self.all.entry(plot.key.clone()).or_default();
                chart.is_enlarged = self.enlarged.is_some();
                match chart.show(&mut ui, shown, time, (plot, &sources), previous.as_deref()) {
                    Some(Move::Take(series)) => drop(self.homes.insert(series, plot.key.clone())),
                    Some(Move::Split) => {
                        self.homes.extend(plot.sources.iter().map(|source| (source.key.clone(), source.key.clone())))
                    }
                    Some(Move::Enlarge) => self.enlarged = self.enlarged.is_none().then(|| plot.key.clone()),
                    None => (),
                }
            }
        });
    }
}
