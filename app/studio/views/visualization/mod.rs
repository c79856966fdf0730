//! The Visualization tab: a run as pictures, animations, heat maps and plots, on one time cursor.

mod animation;
mod arrangement;
mod chart;
mod histogram;
mod picture;
mod screen;
mod transport;

use arrangement::Charts;
use egui::{Rangef, Rect, Ui};
use screen::{Programme, Screen};

use crate::figure::time_axis::TimeAxis;
use crate::results::recording::{Recording, Track};
use crate::studio::state::focus::{Choice, SimulationTab};

use crate::studio::state::running::Results;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::plots::LEAST_SIDE;
use crate::studio::theme::{icons, palette};
use crate::studio::widgets::{Axis, Cursor, TimeView, divide, empty_pane, pane, warning_strip};

const WHAT_IS_SHOWN: &str = "Measures are plotted, and so are numbers, booleans and records on an output port or a probe. \
    For a picture that moves, write show(\"me\", {x = 1, y = 2}) in any transition.";

/// What every part of the tab draws from.
struct ShownRun<'a> {
    scene: &'a Scene<'a>,
    results: &'a Results,
    recording: &'a Recording,
    axis: TimeAxis,
    /// How far the run has come.
    reached: i64,
}

#[derive(Default)]
pub(crate) struct VisualizationView {
    screen: Screen,
    charts: Charts,
    /// The share of the width that the animation takes, once the divider has been moved.
    animation_share: Option<f32>,
    has_been_seen: bool,
}

impl VisualizationView {
    /// The first animation of a project brings this tab forward, as its messages say little in a table.
    pub(crate) fn introduce_itself(&mut self, scene: &Scene<'_>) {
        let has_frames = |results: &Results| {
            let recording = results.recording.read();
            recording.tracks.iter().any(Track::has_frames) || !recording.shapes.all.is_empty()
        };
        let tab = scene.focus.simulation_tab;
        if !self.has_been_seen
            && (tab == SimulationTab::Messages || tab == SimulationTab::Parameters && scene.runs.has_chosen_the_tab)
            && scene.results().is_some_and(has_frames)
        {
            scene.select(Choice::SimulationTab(SimulationTab::Visualization));
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, time: &mut TimeView) {
        self.has_been_seen = true;
        let Some(results) = scene.results() else {
            return empty_pane(ui, icons::CHART_LINE, "Press Run (F5) to see the results", WHAT_IS_SHOWN, |_| ());
        };
        let recording = &*results.recording.read();
        let programme = self.screen.programme(recording);
        let has_plots = recording
            .tracks
            .iter()
            .chain(&recording.measures)
            .chain(&recording.input_tracks)
            .any(|track| !track.fields.is_empty());
        if programme.is_none() && !has_plots {
            warning_strip(ui, results.shortfall(recording));
            let title =
                if results.report.is_some() { "The run sent nothing to draw" } else { "Nothing to draw so far" };
            return empty_pane(ui, icons::CHART_LINE, title, &why_nothing_is_drawn(results, recording), |_| ());
        }
        let reached = results.reached(recording);
        let whole = results.whole(reached);
        let shown = ShownRun {
            scene,
            results,
            recording,
            axis: crate::figure::time_axis::TimeAxis {
                origin: results.simulation.start_date().unwrap_or_default(),
                ..time.axis(scene.focus.simulation, Some(results.id), recording.resolution, whole)
            },
            reached,
        };
        let track = if let Some((Programme::Frames(track), _)) = programme { Some(track) } else { None };
        transport::show(ui, &shown, time, track);
        warning_strip(ui, results.shortfall(recording));

        let (rect, surface) = (ui.available_rect_before_wrap(), palette(ui).surface);
        let programme = programme.filter(|_| !has_plots || !self.charts.is_one_enlarged());
        let mut animation = |ui: &mut Ui, rect: Rect, programme, time: &TimeView| {
            pane(ui, "animation", rect, surface, |ui| self.screen.show(ui, &shown, programme, time));
        };
        let mut plots = |ui: &mut Ui, rect: Rect, time: &mut TimeView| {
            pane(ui, "plots", rect, surface, |ui| self.charts.show(ui, &shown, time));
        };
        match programme {
            None => plots(ui, rect, time),
            Some(programme) if !has_plots => animation(ui, rect, programme, time),
            Some(programme) => {
                let offset =
                    rect.width() * self.animation_share.unwrap_or((rect.height() / rect.width()).clamp(0.44, 0.62));
                let range = Rangef::new(LEAST_SIDE, rect.width() - LEAST_SIDE);
                let moved = divide(
                    ui,
                    "Divider beside the animation",
                    rect,
                    Axis::Vertical,
                    offset,
                    range,
                    |ui, left, right| {
                        animation(ui, left, programme, time);
                        plots(ui, right, time);
                    },
                );
                self.animation_share = moved.map(|offset| offset / rect.width()).or(self.animation_share);
            }
        }
    }
}

fn why_nothing_is_drawn(results: &Results, recording: &Recording) -> String {
    let is_coupled =
        results.project.model(&results.simulation.model).is_some_and(|model| model.composition().is_some());
    if let Some(track) = recording.tracks.iter().find(|track| !track.ticks.is_empty()) {
        format!(
            "\"{}\" sent {}, which is neither a number, a record of numbers, nor rows of cells that start with a number or a colour.",
            track.port,
            track.preview(0, 60)
        )
    } else if let Some(track) = recording.tracks.iter().find(|track| !track.is_wanted) {
        format!("\"{}\" is not recorded. Tick it in Options, and run again.", track.port)
    } else if is_coupled {
        "A port inside the model is not drawn by itself. Point at its node in the diagram, click the eye beside the port, and run again.".to_owned()
    } else {
        WHAT_IS_SHOWN.to_owned()
    }
}

/// How many of the track's messages have happened by the cursor.
fn count_until(track: &Track, cursor: Cursor) -> usize {
    match cursor.rank.filter(|_| !track.ranks.is_empty()) {
        Some(last) => track.ranks.partition_point(|rank| *rank as usize <= last),
        None => track.ticks.partition_point(|ticks| *ticks <= cursor.ticks),
    }
}
