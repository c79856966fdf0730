//! Writes results to files on other threads, so that the window never waits.

use std::io::{self, Write};
use std::path::PathBuf;
use std::thread::JoinHandle;

use egui::Context;
use quadevs_kernel::replace_file;

use super::BETWEEN_FRAMES;
use crate::studio::Studio;
use crate::studio::dialog::Dialog;
use crate::studio::files::PathPurpose;
use crate::studio::notice::Notice;
use crate::studio::scene::{Action, Scene};

/// What was written, such as "12 frames", and what the user should know that it lacks.
pub(crate) type Written = (String, Vec<String>);

#[derive(Default)]
pub(crate) struct Exports(Vec<(PathBuf, JoinHandle<io::Result<Written>>)>);

impl Exports {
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

/// Asks where to put a file about `subject` of the selected simulation, and writes it.
pub(crate) fn ask_to_export(
    scene: &Scene<'_>,
    title: &'static str,
    subject: &str,
    extension: &'static str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<Written> + Send + 'static,
) {
    let simulation = scene.simulation().map_or("", |simulation| &simulation.name);
    let stem = format!("{simulation} {subject}").replace(|character: char| !character.is_alphanumeric(), "-");
    let start = move |studio: &mut Studio, _: &Context, path: PathBuf| {
        studio.notice = Some(Notice::news(format!("Writing {}…", path.display())));
        let (target, mark) = (path.clone(), if extension == "csv" { studio.preferences.start_of_csv() } else { &[] });
        let write = move |out: &mut dyn Write| out.write_all(mark).and_then(|()| write(out));
        studio.exports.0.push((path, std::thread::spawn(move || replace_file(&target, write))));
    };
    scene.act(Action::ChoosePath(PathPurpose::to_export(title, extension, format!("{stem}.{extension}"), start)));
}

impl Studio {
    /// Tells how the exports that have ended went.
    pub(in crate::studio) fn collect_exports(&mut self, context: &Context) {
        for (path, thread) in self.exports.0.extract_if(.., |(_, thread)| thread.is_finished()) {
            let path = path.display();
            match thread.join().unwrap_or_else(|_| Err(io::Error::other("a fault in QuaDEVS itself"))) {
                Ok((what, lacks)) if lacks.is_empty() => {
                    self.notice = Some(Notice::news(format!("Wrote {what} to {path}.")))
                }
                Ok((what, lacks)) => {
                    self.notice = Some(Notice::refusal(format!("Wrote {what} to {path}. {}", lacks.join(" "))))
                }
                Err(error) => {
                    self.notice = None;
                    self.dialog =
                        Some(Dialog::failure("Nothing was exported", format!("{path} cannot be written: {error}.")));
                }
            }
        }
        if self.exports.is_busy() {
            context.request_repaint_after(BETWEEN_FRAMES);
        }
    }
}
