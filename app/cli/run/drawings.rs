//! The animation and the picture that `run` writes.

use std::io;
use std::path::{Path, PathBuf};

use quadevs_kernel::{Duration, Message, Simulation, replace_file};

use crate::cli::tell;
use crate::figure::picture::PixelCache;
use crate::figure::time_axis::TimeAxis;
use crate::results::export::{FIGURE_WIDTH, Film, Format, Subject};
use crate::results::recording::{SharedRecording, Track};
use crate::results::wording::{advice, counted, time};

/// Frames and shapes are held until the run ends, since the last can change how all of them are drawn.
pub(super) struct Drawings {
    pub(super) animation: Option<PathBuf>,
    pub(super) picture: Option<(PathBuf, Format)>,
    /// The picture's time, and its name.
    pub(super) at: Option<String>,
    pub(super) name: Option<String>,
    pub(super) recording: SharedRecording,
}

impl Drawings {
    pub(super) fn wants_messages(&self) -> bool {
        self.animation.is_some() && self.name.is_none()
    }

    pub(super) fn take(&self, message: &Message) {
        if self.wants_messages() {
            self.recording.add_if_animated(message);
        }
    }

    /// Writes what is sound. Returns false, and says why, unless that was all.
    pub(super) fn write(&self, simulation: &Simulation, end: Option<Duration>) -> io::Result<bool> {
        let (subject, mut faults) = (self.subject(simulation, end), Vec::new());
        if let Some(path) = &self.animation {
            faults.extend(self.write_animation(path, &subject)?);
        }
        if let Some((path, format)) = &self.picture {
            match subject.and_then(|subject| Ok((self.ticks(simulation, &subject.axis)?, subject))) {
                Ok((ticks, subject)) => {
                    let figure =
                        subject.figure(&self.recording.read(), ticks, FIGURE_WIDTH, &mut PixelCache::default());
                    replace_file(path, |out| figure.write(out, *format))?;
                }
                Err(fault) => faults.push(fault),
            }
        }
        faults.iter().for_each(|fault| tell(format_args!("error: {fault}")));
        Ok(faults.is_empty())
    }

    fn subject(&self, simulation: &Simulation, end: Option<Duration>) -> Result<Subject, String> {
        let recording = self.recording.read();
        let pictures = &recording.shapes.pictures;
        let wanted = self.name.as_deref().unwrap_or_default();
        let picture = match pictures.iter().position(|picture| *picture.name == *wanted) {
            _ if pictures.is_empty() => {
                return Err("No model showed a shape. Write show(\"me\", {x = 1, y = 2}) in one.".to_owned());
            }
            None if self.name.is_some() => {
                let names = Vec::from_iter(pictures.iter().map(|picture| format!("\"{}\"", picture.name))).join(", ");
                return Err(format!("No picture is named \"{wanted}\". The run has: {names}"));
            }
            found => found.unwrap_or(0),
        };
        let end = end.and_then(|end| end.ticks()).unwrap_or(0);
        let axis = TimeAxis::of_run(
            simulation,
            recording.resolution,
            recording.shapes.last_moment(simulation, recording.resolution, end),
        );
        Ok(Subject { simulation: simulation.name.clone(), picture, axis })
    }

    fn ticks(&self, simulation: &Simulation, axis: &TimeAxis) -> Result<f64, String> {
        let asked = self
            .at
            .as_ref()
            .map(|at| simulation.time_of(at, axis.resolution))
            .transpose()
            .map_err(|problem| advice(&problem))?;
        let ticks = asked.and_then(|time| time.ticks()).map_or(axis.end, |ticks| ticks as f64);
        // Shapes glide on after the last event, so only an end time bounds the picture.
        let end = simulation.time_of(&simulation.end_time, axis.resolution).ok().and_then(|end| end.ticks());
        if ticks < 0.0 || ticks > axis.end && end.is_some_and(|end| (end as f64) < ticks) {
            return Err(format!(
                "The run has no picture at {}: it covers 0 to {}.",
                time(axis.time(ticks as i64)),
                time(axis.time(axis.end as i64))
            ));
        }
        let recording = self.recording.read();
        match recording.shortfall().filter(|_| recording.shapes.cut.is_some_and(|cut| ticks >= cut as f64)) {
            Some(shortfall) => Err(format!("{shortfall} Raise --memory-limit, or show less.")),
            None => Ok(ticks),
        }
    }

    /// Returns what it lacks.
    fn write_animation(&self, path: &Path, subject: &Result<Subject, String>) -> io::Result<Vec<String>> {
        let recording = self.recording.read();
        let first = |is_fit: fn(&&Track) -> bool| recording.tracks.iter().find(is_fit);
        let track = first(|track| track.has_frames()).or(first(|track| !track.pictures.is_empty()));
        let is_cut = track.is_none_or(|track| track.cut.is_some());
        let shortfall = recording
            .shortfall()
            .filter(|_| is_cut)
            .map(|shortfall| format!("{shortfall} Raise --memory-limit, or send fewer frames."));
        let wrong = track.and_then(|track| {
            let count = counted(track.wrong_pictures.len() as u64, "message");
            Some(format!("The animation lacks {count} of \"{}\". {}", track.port, track.first_fault()?))
        });
        let film = track.filter(|track| track.has_frames()).map(Film::of);
        drop(recording);
        let nothing = match (film, subject) {
            (Some(film), _) => replace_file(path, |out| film.write_gif(out, 1.0)).map(|_| None)?,
            (None, Ok(subject)) => replace_file(path, |out| subject.write_gif(out, &self.recording, 1.0)).map(|_| None)?,
            (None, Err(fault)) if self.name.is_some() => Some(fault.clone()),
            (None, Err(_)) => Some("No port sent a frame: a list of rows, each a list of {red, green, blue} or of numbers. Nor did any model show a shape.".to_owned()),
        };
        Ok(nothing.into_iter().chain(wrong).chain(shortfall).collect())
    }
}
