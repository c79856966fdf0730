//! The messages, measures and shapes of one run, kept compactly and within a memory budget.

mod frame;
mod packing;
pub(crate) mod poses;
mod search;
mod series;
mod shading;
pub(crate) mod shapes;
#[cfg(test)]
mod tests;
mod track;
pub(crate) mod traffic;

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

pub(crate) use frame::{Cells, Frame};
use quadevs_kernel::{
    Direction, Duration, Message, Observer, Project, Reading, RunOptions, ShapeChange, Simulation, Traffic, Unit,
};
pub(crate) use search::count_near;
pub(crate) use series::{Extent, Series};
pub(crate) use shading::Shading;
use shapes::Shapes;
use track::Entry;
pub(crate) use track::{Field, MOST_FIELDS, Track};
use traffic::TrafficLog;

use crate::results::wording::counted;

/// An output is known by its rank: how many outputs were kept before it.
pub(crate) struct Recording {
    pub(crate) resolution: Unit,
    /// One for each output port, in the model's order, and then one for each probe.
    pub(crate) tracks: Vec<Track>,
    /// One for each measure, as they first appeared.
    pub(crate) measures: Vec<Track>,
    by_title: HashMap<String, usize>,
    pub(crate) shapes: Shapes,
    pub(crate) traffic: TrafficLog,
    /// They are all kept, since the project holds as much already.
    pub(crate) inputs: Vec<Arrival>,
    /// The numbers in them, by port.
    pub(crate) input_tracks: Vec<Track>,
    by_port: HashMap<String, usize>,
    /// The track of each output, and its index there.
    outputs: Vec<(u32, u32)>,
    /// From this rank on, so many more messages came before an output than its rank says.
    gaps: Vec<(usize, u64)>,
    seen: u64,
    bytes: usize,
    budget: usize,
}

/// The top model's output ports, and then the simulation's probes.
pub(crate) fn recorded_ports(project: &Project, simulation: &Simulation) -> Vec<String> {
    let ports = project.model(&simulation.model).into_iter().flat_map(|model| model.outputs.clone());
    ports.chain(project.probe_titles(simulation)).collect()
}

/// An input message as the model received it.
pub(crate) struct Arrival {
    pub(crate) message: Message,
    /// Among all the run's messages, from 0.
    pub(crate) position: u64,
    pub(crate) outputs_before: usize,
}

impl Default for Recording {
    fn default() -> Self {
        Self::new(&[], |_| false, 0)
    }
}

impl Recording {
    pub(crate) fn new(ports: &[String], is_wanted: impl Fn(&str) -> bool, budget_mib: usize) -> Self {
        Self {
            resolution: Unit::SECONDS,
            tracks: ports.iter().map(|port| Track::new(port.clone(), is_wanted(port))).collect(),
            measures: Vec::new(),
            by_title: HashMap::new(),
            shapes: Shapes::default(),
            traffic: TrafficLog::default(),
            inputs: Vec::new(),
            input_tracks: Vec::new(),
            by_port: ports.iter().cloned().zip(0..).collect(),
            outputs: Vec::new(),
            gaps: Vec::new(),
            seen: 0,
            bytes: 0,
            budget: budget_mib.saturating_mul(1 << 20),
        }
    }

    pub(crate) fn track(&self, port: &str) -> Option<&Track> {
        self.tracks.get(*self.by_port.get(port)?)
    }

    pub(crate) fn measure(&self, title: &str) -> Option<&Track> {
        self.measures.get(*self.by_title.get(title)?)
    }

    /// What stands here for a track of another run.
    pub(crate) fn counterpart(&self, other: &Track) -> Option<&Track> {
        if other.measure.is_some() { self.measure(&other.port) } else { self.track(&other.port) }
    }

    fn add_reading(&mut self, reading: Reading<'_>) {
        self.resolution = reading.time.resolution();
        if reading.number == self.measures.len() {
            self.by_title.entry(reading.measure.title()).or_insert(reading.number);
            self.measures.push(Track::of_measure(reading.measure));
        }
        let track = &mut self.measures[reading.number];
        let cost = size_of::<i64>() + Series::BYTES_PER_VALUE;
        if !track.holds_already(reading) && track.admits(reading.time, self.bytes + cost <= self.budget) {
            self.bytes += cost;
            track.push_reading(reading);
        }
    }

    /// Like frames, shapes give up early, which leaves room for the plots.
    fn add_shape(&mut self, change: ShapeChange) {
        self.resolution = change.time.resolution();
        if self.shapes.cut.is_none() && self.bytes < self.budget - self.budget / 8 {
            self.bytes += self.shapes.add(change);
        } else {
            self.shapes.cut = self.shapes.cut.or(change.time.ticks());
        }
    }

    /// Returns whether there was room.
    fn add_traffic(&mut self, traffic: Traffic) -> bool {
        /// It slows the run, and more than this could not be watched.
        const SHARE_OF_BUDGET: usize = 32;
        self.resolution = traffic.time.resolution();
        if self.traffic.bytes < self.budget / SHARE_OF_BUDGET && self.bytes < self.budget {
            self.bytes += self.traffic.add(traffic);
        } else {
            self.traffic.cut = traffic.time.ticks();
        }
        self.traffic.cut.is_none()
    }

    pub(crate) fn output_count(&self) -> usize {
        self.outputs.len()
    }

    /// The output's track, and its index there.
    pub(crate) fn output(&self, rank: usize) -> (&Track, usize) {
        let (track, index) = self.outputs[rank];
        (&self.tracks[track as usize], index as usize)
    }

    /// How many outputs came before this time.
    pub(crate) fn outputs_before(&self, ticks: i64) -> usize {
        self.outputs.partition_point(|(track, index)| self.tracks[*track as usize].ticks[*index as usize] < ticks)
    }

    /// Where an output stands among all the run's messages, kept or not, from 0.
    pub(crate) fn position(&self, rank: usize) -> u64 {
        let gaps = &self.gaps[..self.gaps.partition_point(|(from, _)| *from <= rank)];
        rank as u64 + gaps.last().map_or(0, |(_, others)| *others)
    }

    pub(crate) fn time(&self, ticks: i64) -> Duration {
        Duration::from_ticks(ticks, self.resolution)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// What the budget left out, if anything.
    pub(crate) fn shortfall(&self) -> Option<String> {
        const NAMED_PORTS: usize = 3;
        let cut: Vec<_> =
            self.tracks.iter().chain(&self.measures).filter_map(|track| Some((track, track.cut?))).collect();
        let mut parts: Vec<String> = (cut.iter().take(NAMED_PORTS))
            .map(|(track, cut)| {
                let count = counted(cut.left_out, if track.measure.is_some() { "value" } else { "message" });
                format!("{count} of \"{}\" from {} on", track.port, crate::results::wording::time(self.time(cut.ticks)))
            })
            .collect();
        let others: u64 = cut.iter().skip(NAMED_PORTS).map(|(_, cut)| cut.left_out).sum();
        parts.extend((others > 0).then(|| format!("{} more elsewhere", crate::results::wording::grouped(others))));
        parts.extend(
            self.shapes
                .cut
                .map(|ticks| format!("the shapes from {} on", crate::results::wording::time(self.time(ticks)))),
        );
        (!parts.is_empty())
            .then(|| format!("The recording reached its {} MiB, and left out {}.", self.budget >> 20, parts.join(", ")))
    }

    fn add_input(&mut self, message: Message) {
        self.resolution = message.time.resolution();
        self.bytes += size_of::<Arrival>();
        let title = format!("{} (input)", message.port);
        let known = self.input_tracks.iter().position(|track| track.port == title);
        let position = known.unwrap_or(self.input_tracks.len());
        self.input_tracks.extend(known.is_none().then(|| Track::new(title, true)));
        self.input_tracks[position].push_input(&message);
        self.inputs.push(Arrival { message, position: self.seen, outputs_before: self.outputs.len() });
        self.seen += 1;
    }

    fn add_output(&mut self, message: &Message, entry: Entry) {
        self.resolution = message.time.resolution();
        let rank = self.outputs.len();
        let others = self.seen - rank as u64;
        self.seen += 1;
        let Some(&number) = self.by_port.get(&message.port) else { return };
        let track = &mut self.tracks[number];
        let has_gap = others != self.gaps.last().map_or(0, |(_, others)| *others);
        let cost = track.cost(&entry) + size_of::<(u32, u32)>() + usize::from(has_gap) * size_of::<(usize, u64)>();
        // Frames give up first, which leaves room for the plots to reach the end of the run.
        let budget = if entry.is_frame() { self.budget - self.budget / 8 } else { self.budget };
        let fits = self.bytes + cost <= budget && rank < u32::MAX as usize;
        if track.admits(message.time, fits) {
            self.bytes += cost;
            self.gaps.extend(has_gap.then_some((rank, others)));
            self.outputs.push((number as u32, track.ticks.len() as u32));
            track.push(rank as u32, message, entry);
        }
    }
}

/// A recording that one thread adds to while others read it.
#[derive(Clone, Default)]
pub(crate) struct SharedRecording(Arc<RwLock<Recording>>);

impl SharedRecording {
    pub(crate) fn new(recording: Recording) -> Self {
        Self(Arc::new(RwLock::new(recording)))
    }

    /// The run waits while this is held, and a thread must not hold it twice.
    pub(crate) fn read(&self) -> RwLockReadGuard<'_, Recording> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn take_measures(&self, options: &mut RunOptions) {
        let this = self.clone();
        options.on_measure = Some(Arc::new(move |reading| this.write().add_reading(reading)));
    }

    pub(crate) fn take_shapes(&self, options: &mut RunOptions) {
        let this = self.clone();
        options.on_shape = Some(Arc::new(move |change| this.write().add_shape(change)));
    }

    pub(crate) fn take_traffic(&self, options: &mut RunOptions) {
        let this = self.clone();
        options.on_traffic = Some(Arc::new(move |traffic| this.write().add_traffic(traffic)));
    }

    /// Keeps only the outputs of ports that have begun to send frames.
    pub(crate) fn add_if_animated(&self, message: &Message) {
        let entry = Entry::of(&message.value);
        let mut recording = self.write();
        let has_begun = recording.track(&message.port).is_some_and(|track| !track.pictures.is_empty());
        if message.direction == Direction::Output && (has_begun || entry.is_picture()) {
            recording.add_output(message, entry);
        }
    }

    fn write(&self) -> RwLockWriteGuard<'_, Recording> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Lets go of all but the plotted numbers, unless someone else still needs the rest.
    pub(crate) fn into_plots(mut self) -> Self {
        if let Some(Ok(recording)) = Arc::get_mut(&mut self.0).map(RwLock::get_mut) {
            (recording.inputs, recording.outputs, recording.gaps, recording.shapes, recording.traffic) =
                Default::default();
            recording.tracks.iter_mut().for_each(Track::keep_only_fields);
        }
        self
    }
}

impl Observer for SharedRecording {
    fn wants_transitions(&self) -> bool {
        false
    }

    fn message(&mut self, message: Message) {
        if message.direction == Direction::Input {
            return self.write().add_input(message);
        }
        // Packing a frame takes a while, and readers need not wait for it.
        let entry = Entry::of(&message.value);
        self.write().add_output(&message, entry);
    }
}
