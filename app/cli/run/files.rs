//! The files that `run` reads its input messages from, and writes its messages and its animation to.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use quadevs_kernel::{Message, Project, Run, Simulation, Unit, replace_file};

use super::streamed::StreamedFile;
use crate::cli::selection::print_error;
use crate::cli::{Refusal, tell};
use crate::export::{BYTE_ORDER_MARK, Film, MessageWriter};
use crate::project_files::is_same_file;
use crate::recording::{Recording, SharedRecording, Track, recorded_ports};
use crate::wording::counted;

#[derive(clap::Args)]
pub(super) struct FileArguments {
    /// Replace the input messages with those of this CSV file or workbook, with the columns time, port and value, or time and a column for each port
    #[arg(long, value_name = "FILE")]
    inputs: Option<PathBuf>,
    /// Write the messages to this CSV file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Start the CSV file with a byte-order mark, by which spreadsheets know UTF-8
    #[arg(long, requires = "csv")]
    bom: bool,
    /// Write the frames that the model outputs to this GIF file
    #[arg(long, value_name = "FILE.gif")]
    animation: Option<PathBuf>,
    /// The output port to animate, if not the first that sends frames
    #[arg(long, value_name = "PORT", requires = "animation")]
    animation_port: Option<String>,
}

impl FileArguments {
    pub(super) fn replace_inputs(&self, simulation: &mut Simulation, as_json: bool) -> Result<(), Refusal> {
        let Some(path) = &self.inputs else { return Ok(()) };
        simulation.inputs = simulation.read_inputs(path).map_err(|problem| {
            if as_json {
                print_error(&problem);
            }
            Refusal::Unreadable(problem)
        })?;
        Ok(())
    }

    pub(super) fn results(&self) -> impl Iterator<Item = &Path> {
        self.csv.iter().chain(&self.animation).map(PathBuf::as_path)
    }

    /// No file may be named twice, since writing one would destroy the other.
    pub(super) fn refuse_clashes(&self, trace: Option<&Path>) -> Result<(), Refusal> {
        let paths = [self.inputs.as_deref(), self.csv.as_deref(), self.animation.as_deref(), trace];
        let whole = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        let paths: Vec<PathBuf> = paths.into_iter().flatten().filter_map(whole).collect();
        match (0..paths.len()).find(|index| {
            paths[..*index].iter().any(|other| *other == paths[*index] || is_same_file(other, &paths[*index]))
        }) {
            Some(twice) => {
                Err(Refusal::Usage(format!("{} is named twice. Give each flag its own file.", paths[twice].display())))
            }
            None => Ok(()),
        }
    }

    pub(super) fn animation(
        &self,
        project: &Project,
        simulation: &Simulation,
        budget_mib: usize,
    ) -> Result<Option<Animation>, Refusal> {
        let Some(path) = self.animation.clone() else { return Ok(None) };
        if path.is_dir() || !std::path::absolute(&path)?.parent().is_some_and(Path::is_dir) {
            return Err(Refusal::Usage(format!(
                "{} cannot be written. Name a file in a folder that exists.",
                path.display()
            )));
        }
        let ports = &recorded_ports(project, simulation);
        if let Some(port) = self.animation_port.as_ref().filter(|port| !ports.contains(port)) {
            return Err(Refusal::Usage(format!(
                "No output port is named \"{port}\". The model has: {}",
                ports.join(", ")
            )));
        }
        let is_wanted = |port: &str| self.animation_port.as_ref().is_none_or(|wanted| wanted == port);
        Ok(Some(Animation { path, recording: SharedRecording::new(Recording::new(ports, is_wanted, budget_mib)) }))
    }

    pub(super) fn csv_file(&self) -> Result<Option<StreamedFile>, Refusal> {
        let mut file = self.csv.as_deref().map(StreamedFile::create).transpose()?;
        file.iter_mut().filter(|_| self.bom).try_for_each(|file| file.write_all(BYTE_ORDER_MARK))?;
        Ok(file)
    }
}

pub(super) fn csv_writer(file: StreamedFile, run: &Run) -> io::Result<MessageWriter<StreamedFile>> {
    MessageWriter::new(file, run.now().map_or(Unit::SECONDS, |now| now.resolution()))
}

/// Frames are held until the run ends, since the last can change how all of them are coloured.
pub(super) struct Animation {
    path: PathBuf,
    recording: SharedRecording,
}

impl Animation {
    pub(super) fn take(&self, message: &Message) {
        self.recording.add_if_animated(message);
    }

    /// Writes the sound frames. Returns false, and says why, unless that was all of them.
    pub(super) fn write(self) -> io::Result<bool> {
        let recording = self.recording.read();
        let first = |is_fit: fn(&&Track) -> bool| recording.tracks.iter().find(is_fit);
        let track = first(|track| track.has_frames()).or(first(|track| !track.pictures.is_empty()));
        let mut faults = Vec::new();
        if let Some(track) = track.filter(|track| track.has_frames()) {
            replace_file(&self.path, |out| Film::of(track).write_gif(out, 1.0))?;
        } else {
            faults.push(
                "No port sent a frame: a list of rows, each a list of {red, green, blue} or of numbers.".to_owned(),
            );
        }
        faults.extend(track.and_then(|track| {
            let count = counted(track.wrong_pictures.len() as u64, "message");
            Some(format!("The animation lacks {count} of \"{}\". {}", track.port, track.first_fault()?))
        }));
        let shortfall = recording.shortfall().filter(|_| track.is_none_or(|track| track.cut.is_some()));
        faults.extend(shortfall.map(|shortfall| format!("{shortfall} Raise --memory-limit, or send fewer frames.")));
        faults.iter().for_each(|fault| tell(format_args!("error: {fault}")));
        Ok(faults.is_empty())
    }
}
