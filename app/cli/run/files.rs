//! The files that `run` reads its input messages from, and writes its results to.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use quadevs_kernel::{Code, Project, Run, RunOptions, Simulation, Unit};

use super::drawings::Drawings;
use super::streamed::StreamedFile;
use crate::cli::selection::print_error;
use crate::cli::{Refusal, refuse_unless_writable};
use crate::results::export::project_files::is_same_file;
use crate::results::export::{BYTE_ORDER_MARK, Format, MessageWriter};
use crate::results::recording::{Recording, SharedRecording, recorded_ports};
use crate::results::wording::advice;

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
    /// Write the frames that the model outputs, or else its picture of shapes, to this GIF file
    #[arg(long, value_name = "FILE.gif")]
    animation: Option<PathBuf>,
    /// The output port to animate, if not the first that sends frames
    #[arg(long, value_name = "PORT", requires = "animation")]
    animation_port: Option<String>,
    /// Write the picture of shapes to this SVG or PNG file
    #[arg(long, value_name = "FILE.svg")]
    picture: Option<PathBuf>,
    /// The time of that picture, if not the end
    #[arg(long, value_name = "TIME", requires = "picture", allow_hyphen_values = true)]
    at: Option<String>,
    /// The picture to draw or animate, if the model has several
    #[arg(long, value_name = "NAME", conflicts_with = "animation_port")]
    picture_name: Option<String>,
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
        self.csv.iter().chain(&self.animation).chain(&self.picture).map(PathBuf::as_path)
    }

    /// No file may be named twice, since writing one would destroy the other.
    pub(super) fn refuse_clashes(&self, trace: Option<&Path>) -> Result<(), Refusal> {
        let paths =
            [self.inputs.as_deref(), self.csv.as_deref(), self.animation.as_deref(), self.picture.as_deref(), trace];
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

    pub(super) fn drawings(
        &self,
        project: &Project,
        simulation: &Simulation,
        options: &mut RunOptions,
    ) -> Result<Option<Drawings>, Refusal> {
        if self.animation.is_none() && self.picture.is_none() {
            return Ok(None);
        }
        self.animation.iter().chain(&self.picture).try_for_each(|path| refuse_unless_writable(path))?;
        let with_format = |path: &PathBuf| {
            let refusal =
                || Refusal::Usage(format!("{} must end in .svg or .png, which says its format.", path.display()));
            Ok::<_, Refusal>((path.clone(), Format::of(path).ok_or_else(refusal)?))
        };
        let picture = self.picture.as_ref().map(with_format).transpose()?;
        if let Some(Err(problem)) = self.at.as_ref().map(|at| simulation.time_of(at, Unit::SECONDS))
            && problem.code != Code::TimeOverflow
        {
            return Err(Refusal::Usage(format!("--at: {}", advice(&problem))));
        }
        let ports = &recorded_ports(project, simulation);
        if let Some(port) = self.animation_port.as_ref().filter(|port| !ports.contains(port)) {
            return Err(Refusal::Usage(format!(
                "No output port is named \"{port}\". The model has: {}",
                ports.join(", ")
            )));
        }
        let is_wanted = |port: &str| self.animation_port.as_ref().is_none_or(|wanted| wanted == port);
        let recording = SharedRecording::new(Recording::new(ports, is_wanted, options.memory_limit_mib));
        if picture.is_some() || self.animation_port.is_none() {
            recording.take_shapes(options);
        }
        let (animation, at, name) = (self.animation.clone(), self.at.clone(), self.picture_name.clone());
        Ok(Some(Drawings { animation, picture, at, name, recording }))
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
