//! Writes results to files on other threads, so that the window never waits.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;

use quadevs_kernel::replace_file;

use crate::results::comparison::Comparison;
use crate::results::export::{Figure, Film, Format, Sheet, Subject, report, write_recording};
use crate::results::recording::SharedRecording;
use crate::results::wording::counted;

/// What was written, such as "12 frames", and what the user should know that it lacks.
pub(crate) type Written = (String, Vec<String>);

/// Results that are to become a file.
pub(crate) enum Export {
    Messages(SharedRecording),
    Animation { port: String, film: Film, speed: f64, lacks: Vec<String> },
    Data { name: String, sheet: Sheet },
    Report { comparison: Arc<Comparison>, file: String },
    Film { recording: SharedRecording, subject: Subject, speed: f64 },
    Figure(Figure, Format),
}

impl Export {
    /// The title of the dialog, what the file is about, and its extension.
    pub(crate) fn words(&self) -> (&'static str, &str, &'static str) {
        match self {
            Self::Messages(_) => ("Export the messages", "messages", "csv"),
            Self::Animation { port, .. } => ("Export the animation", port, "gif"),
            Self::Data { name, .. } => ("Save the data", name, "csv"),
            Self::Report { .. } => ("Save the report", "report", "html"),
            Self::Film { .. } => ("Export the animation", "picture", "gif"),
            Self::Figure(figure, format) => {
                ("Save the figure", &figure.title, if *format == Format::Svg { "svg" } else { "png" })
            }
        }
    }

    fn write(self, out: &mut dyn Write, start_of_csv: &[u8]) -> io::Result<Written> {
        match self {
            Self::Messages(recording) => {
                out.write_all(start_of_csv)?;
                let (count, is_rounded) = write_recording(out, &recording)?;
                let rounded = is_rounded.then(|| "Colours were recorded to 256 levels.".to_owned());
                Ok((counted(count, "message"), recording.read().shortfall().into_iter().chain(rounded).collect()))
            }
            Self::Animation { film, speed, lacks, .. } => {
                film.write_gif(out, speed).map(|count| (counted(count, "frame"), lacks))
            }
            Self::Film { recording, subject, speed } => {
                let count = subject.write_gif(out, &recording, speed)?;
                let recording = recording.read();
                Ok((counted(count, "frame"), recording.shapes.cut.and(recording.shortfall()).into_iter().collect()))
            }
            Self::Figure(figure, format) => figure.write(out, format).map(|()| ("the figure".to_owned(), Vec::new())),
            Self::Data { sheet, .. } => {
                out.write_all(start_of_csv)?;
                sheet.write(out).map(|rows| (counted(rows, "row"), Vec::new()))
            }
            Self::Report { comparison, file } => {
                out.write_all(report(&comparison, &file).as_bytes()).map(|()| ("the report".to_owned(), Vec::new()))
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Exports(Vec<(PathBuf, JoinHandle<io::Result<Written>>)>);

impl Exports {
    pub(crate) fn start(&mut self, export: Export, path: PathBuf, start_of_csv: &'static [u8]) {
        let target = path.clone();
        self.0.push((path, std::thread::spawn(move || replace_file(&target, |out| export.write(out, start_of_csv)))));
    }

    /// Takes out those that have ended, each with how it went.
    pub(crate) fn collect(&mut self) -> Vec<(PathBuf, io::Result<Written>)> {
        let ended = self.0.extract_if(.., |(_, thread)| thread.is_finished());
        let crashed = |_| Err(io::Error::other("a fault in QuaDEVS itself"));
        ended.map(|(path, thread)| (path, thread.join().unwrap_or_else(crashed))).collect()
    }
    pub(crate) fn is_busy(&self) -> bool {
        !self.0.is_empty()
    }
}

/// Closing the window lets the files be finished.
impl Drop for Exports {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|(_, thread)| drop(thread.join()));
    }
}
