//! The live diagram: the selected simulation's last run, at the time cursor.

use std::rc::Rc;

use egui::{Align, Label, Layout, Rect, RichText, Ui, UiBuilder, WidgetInfo, WidgetType, vec2};

use super::activity::{Activity, Level, NodeActivity, path_to};
use crate::figure::diagram::Target;
use crate::figure::time_axis::TimeAxis;
use crate::results::recording::Recording;
use crate::results::wording::{brief_amount, brief_value, counted, grouped, seconds_in, summary};
use crate::studio::state::running::Results;
use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::canvas::paint::{self, Gauge, Pen};
use crate::studio::widgets::canvas::{Camera, Drawing};
use crate::studio::widgets::{Playback, TimeView};

/// At normal speed: how many messages pass in a second, how long each is on its way, and the limits of the whole.
const MESSAGES_A_SECOND: f64 = 10.0;
const TRAVEL_SECONDS: f64 = 0.7;
const WHOLE_SECONDS: [f64; 2] = [10.0, 1200.0];
/// On one link at one time.
const MOST_DOTS: usize = 12;

#[derive(Default)]
pub(super) struct LiveDiagram {
    /// The instance that the user last opened.
    pub(super) path: Vec<String>,
    known: Option<(Key, Rc<Activity>)>,
}

/// A run, a drawing, and how many streams and measures the run had.
type Key = (u64, Rc<Drawing>, [usize; 2]);

/// What the diagram shows in this frame.
pub(super) struct Liveness<'a> {
    results: &'a Results,
    activity: Rc<Activity>,
    playback: Playback,
    ticks: f64,
    /// How many ticks a message is seen to travel. At the end of the run, none do.
    travel: f64,
}

impl LiveDiagram {
    /// `None` unless the selected simulation's results are of this diagram as it is.
    pub(super) fn keep_up<'a>(
        &mut self,
        ui: &Ui,
        scene: &Scene<'a>,
        drawing: &Rc<Drawing>,
        time: &mut TimeView,
    ) -> Option<Liveness<'a>> {
        let results = scene.results().filter(|results| !results.is_stale || scene.runs.is_catching_up())?;
        let (recording, project, top) = (&*results.recording.read(), &results.project, &results.simulation.model);
        let counts = [recording.traffic.streams.len(), recording.measures.len()];
        let is_current = |((run, drawn, known), _): &&mut (Key, _)| {
            (*run, *known) == (results.id, counts) && Rc::ptr_eq(drawn, drawing)
        };
        if self.known.as_mut().filter(is_current).is_none() {
            let (ran, drawn) = (project.model(&drawing.model.name)?.composition()?, drawing.model.composition()?);
            let is_alike = ran.links == drawn.links && ran.components.len() == drawn.components.len();
            self.path =
                path_to(project, top, &drawing.model.name, &self.path).filter(|_| is_alike && counts != [0; 2])?;
            self.known = Some((
                (results.id, Rc::clone(drawing), counts),
                Rc::new(Activity::new(project, top, &self.path, recording)?),
            ));
        }
        let (activity, reached) = (Rc::clone(&self.known.as_ref()?.1), results.reached(recording));
        let axis = time.axis(scene.focus.simulation, Some(results.id), recording.resolution, results.whole(reached));
        let axis = TimeAxis { origin: results.simulation.start_date().unwrap_or_default(), ..axis };
        let seconds = (recording.traffic.count as f64 / MESSAGES_A_SECOND).clamp(WHOLE_SECONDS[0], WHOLE_SECONDS[1]);
        let pace = recording.traffic.cut.unwrap_or(reached).max(1) as f64 / seconds;
        let (playback, travel) = (
            Playback { view: " in the diagram", run: results.id, axis, reached, pace },
            pace * time.speed() * TRAVEL_SECONDS,
        );
        time.play_on(ui, &playback, |ticks| {
            let streams = activity.links.iter().flatten().map(|stream| &recording.traffic.streams[*stream]);
            let next = streams.filter_map(|stream| stream.ticks.get(stream.count_until(ticks - travel))).min();
            next.map_or(f64::INFINITY, |next| *next as f64)
        });
        let travel = if time.cursor.is_some() { travel } else { 0.0 };
        Some(Liveness { results, activity, playback, ticks: time.moment(reached), travel })
    }
}

impl Liveness<'_> {
    fn is_recorded(&self, recording: &Recording) -> bool {
        recording.traffic.cut.is_none_or(|cut| self.ticks < cut as f64)
    }

    fn count(&self, recording: &Recording, link: usize) -> u64 {
        self.activity.links[link]
            .iter()
            .map(|stream| recording.traffic.streams[*stream].count_until(self.ticks) as u64)
            .sum()
    }

    fn gauges(&self, recording: &Recording, node: &NodeActivity) -> Vec<Gauge> {
        let value = |track: usize| recording.measures[track].value_at(self.ticks);
        let size = node
            .size
            .filter(|_| self.is_recorded(recording))
            .and_then(|stream| recording.traffic.streams[stream].latest(self.ticks, recording.resolution));
        let size = size.and_then(|(_, size)| {
            if let quadevs_kernel::Value::Number(size) = size { Some(counted(size as u64, "member")) } else { None }
        });
        let gauge = |level: &Level| {
            Some(match *level {
                Level::Line(track) => Gauge::Line(value(track)? as u64),
                Level::Servers(track, share) => Gauge::Servers(
                    value(track)? as u64,
                    share.and_then(|share| recording.measures[share].whole_at(self.ticks)).map(|whole| whole as u64),
                ),
                Level::Other(track) => {
                    let name = &node.measures.iter().find(|(each, _)| *each == track)?.1;
                    Gauge::Words(format!("{name} {}", self.reading(recording, track)?))
                }
            })
        };
        size.map(Gauge::Words).into_iter().chain(node.levels.iter().take(4).filter_map(gauge)).collect()
    }

    fn reading(&self, recording: &Recording, track: usize) -> Option<String> {
        let track = &recording.measures[track];
        let (value, is_duration) =
            (track.value_at(self.ticks).filter(|value| !value.is_nan())?, track.fields.first()?.is_duration);
        Some(brief_amount(value * if is_duration { seconds_in(recording.resolution) } else { 1.0 }, is_duration))
    }

    pub(super) fn paint(&self, ui: &Ui, camera: &Camera, drawing: &Drawing) {
        let (pen, diagram, recording) = (Pen::new(ui, camera), &drawing.diagram, &*self.results.recording.read());
        let (visible, is_read_aloud) =
            (camera.visible(), ui.ctx().accesskit_node_builder(ui.unique_id(), |_| ()).is_some());
        let announce = |target: Target, name: String| {
            let rect = camera.transform * diagram.rect_of(target);
            ui.interact(rect, ui.id().with(("live", target)), egui::Sense::empty())
                .widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, &name));
        };
        for (position, node) in diagram.nodes.iter().enumerate().filter(|(_, node)| node.rect.intersects(visible)) {
            let gauges = self.gauges(recording, &self.activity.nodes[position]);
            paint::levels(&pen, node, &gauges);
            if is_read_aloud && !gauges.is_empty() {
                announce(
                    Target::Node(position),
                    format!(
                        "Now at {}: {}",
                        node.name.text,
                        Vec::from_iter(gauges.iter().map(Gauge::words)).join(", ")
                    ),
                );
            }
        }
        let links = drawing
            .model
            .composition()
            .into_iter()
            .flat_map(|inside| &inside.links)
            .enumerate()
            .filter(|_| self.is_recorded(recording));
        // The talk between a node and its Team would only distract.
        for (link, _) in links.filter(|(link, each)| {
            diagram.routes[*link].bounds.intersects(visible)
                && !each.from.port.ends_with(" team")
                && !each.to.port.ends_with(" team")
        }) {
            let streams = self.activity.links[link].iter().map(|stream| &recording.traffic.streams[*stream]);
            let under_way = streams.flat_map(|stream| {
                &stream.ticks[stream.count_until(self.ticks - self.travel)..stream.count_until(self.ticks)]
            });
            let shares = under_way.take(MOST_DOTS).map(|sent| ((self.ticks - *sent as f64) / self.travel) as f32);
            let count = self.count(recording, link);
            paint::traffic(&pen, diagram, link, count, shares);
            if is_read_aloud && count > 0 {
                announce(
                    Target::Link(link),
                    format!("{} so far {}", counted(count, "message"), super::wording::link(diagram, link)),
                );
            }
        }
    }

    /// More lines for the tooltip of a link or a node.
    pub(super) fn explain(&self, ui: &mut Ui, target: Target) {
        let recording = &*self.results.recording.read();
        match target {
            Target::Link(link) | Target::Unlink(link) if self.is_recorded(recording) => {
                let streams = self.activity.links[link].iter().map(|stream| &recording.traffic.streams[*stream]);
                let latest = streams
                    .filter_map(|stream| stream.latest(self.ticks, recording.resolution))
                    .max_by_key(|(ticks, _)| *ticks);
                ui.separator();
                let Some((ticks, value)) = latest else { return drop(ui.label("No message has passed yet.")) };
                ui.label(format!(
                    "The last of {}, at {}:",
                    grouped(self.count(recording, link)),
                    self.playback.axis.reading(ticks)
                ));
                ui.label(RichText::new(brief_value(&value, 300)).font(theme::INLINE_CODE));
            }
            Target::Node(node) | Target::Name(node) | Target::Model(node)
                if !self.activity.nodes[node].measures.is_empty() =>
            {
                ui.separator();
                egui::Grid::new("measures").min_row_height(0.0).show(ui, |ui| {
                    ["", "Latest", "Mean of the run"]
                        .into_iter()
                        .for_each(|title| _ = ui.label(RichText::new(title).font(theme::NOTE).weak()));
                    ui.end_row();
                    for (track, name) in self.activity.nodes[node].measures.iter().take(12) {
                        let whole = self
                            .results
                            .report
                            .as_ref()
                            .and_then(|report| report.measure(&recording.measures[*track].port));
                        ui.label(name);
                        [self.reading(recording, *track), whole.map(|measure| summary(measure, "mean"))]
                            .into_iter()
                            .for_each(|text| _ = ui.label(text.unwrap_or("–".to_owned())));
                        ui.end_row();
                    }
                });
            }
            _ => (),
        }
    }

    /// Along the foot of the diagram.
    pub(super) fn bar(&self, ui: &mut Ui, rect: Rect, path: &[String], time: &mut TimeView) {
        ui.painter().rect_filled(rect, 0, palette(ui).surface);
        ui.interact(rect, ui.id().with("live bar"), egui::Sense::click_and_drag());
        let ui = &mut ui.new_child(
            UiBuilder::new()
                .id_salt("live")
                .max_rect(rect.shrink2(vec2(theme::GAP, 0.0)))
                .layout(Layout::left_to_right(Align::Center)),
        );
        time.play_button(ui, &self.playback);
        let cut = self.results.recording.read().traffic.cut;
        let note = match cut.filter(|cut| self.ticks >= *cut as f64) {
            Some(cut) => RichText::new(format!(
                "{} Messages were recorded only until {}",
                icons::WARNING,
                self.playback.axis.reading(cut)
            ))
            .color(palette(ui).amber),
            None => RichText::new(path.join(" / ")).weak(),
        };
        ui.allocate_ui(vec2(rect.width() * 0.4, theme::ROW), |ui| {
            ui.add(Label::new(note.font(theme::NOTE)).truncate())
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            time.speed_choice(ui, &self.playback);
            time.scrubber(ui, &self.playback);
        });
    }
}
