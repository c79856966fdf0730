//! One program's side of the run: each call of the standard as a request, and its reply checked.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::process::{ChildProgram, Keeper, NoReply};
use super::protocol::{self, Object, Reading};
use crate::files::Folder;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::{Model, NameList};
use crate::stop::{StopCheck, stopped};
use crate::structure::{InstanceId, Population};
use crate::time::{Ticks, Unit};
use crate::value::Value;

/// How long a program may take to end after its last reply.
const TIME_TO_END: Duration = Duration::from_secs(2);
const FOLLOW_THE_PROTOCOL: &str = "The program must answer each request with one line of JSON on standard output, as the manual's page on other simulators says. Send anything else to standard error.";

/// Takes a line of a program's standard error, with the time and the name of its instance.
pub(crate) type OnPrint = Arc<dyn Fn(crate::time::Duration, String, String) + Send + Sync>;

/// Starts the programs of one run.
pub(crate) struct Launcher {
    population: Rc<Population>,
    resolution: Unit,
    stop: StopCheck,
    on_print: OnPrint,
    keeper: Keeper,
    folder: PathBuf,
    _unsaved_files: Option<tempfile::TempDir>,
}

impl Launcher {
    /// `None` if the run has no program.
    pub(crate) fn new(
        population: &Rc<Population>,
        resolution: Unit,
        folder: &Folder,
        is_allowed: bool,
        stop: StopCheck,
        on_print: OnPrint,
    ) -> Fallible<Option<Self>> {
        let mut models = population.blueprints.iter().map(|blueprint| &blueprint.model);
        let Some((model, command)) = models.find_map(|model| Some((model, model.command()?))) else { return Ok(None) };
        if !is_allowed {
            let message = format!(
                "\"{}\" would start the program {command:?}, which could do anything that you can on this computer.",
                model.name
            );
            let hint = "If you trust the project, allow its programs: on the command line, with --allow-programs.";
            return Err(Problem::new(Code::ProgramsNotAllowed, message, hint).at(Place::of_model(&model.name)));
        }
        let (folder, _unsaved_files) = folder.on_disk().map_err(|error| {
            let message = format!("Programs cannot be started in the project's folder: {error}.");
            Problem::new(Code::ProgramFailed, message, "Save the project in a folder that you can read.")
        })?;
        Ok(Some(Self {
            population: Rc::clone(population),
            resolution,
            stop,
            on_print,
            keeper: Keeper::new(),
            folder,
            _unsaved_files,
        }))
    }

    pub(crate) fn is_program(&self, id: InstanceId) -> bool {
        self.population.model(id).command().is_some()
    }

    pub(crate) fn launch(&self, id: InstanceId) -> Fallible<Simulator> {
        let (model, resolution) = (Arc::clone(self.population.model(id)), self.resolution);
        let Some([name, arguments @ ..]) = model.command() else { unreachable!("the structure has been checked") };
        // Systems differ on where a relative path starts.
        let is_path = Path::new(name).components().count() > 1;
        let mut command = Command::new(if is_path { self.folder.join(name) } else { name.into() });
        command.args(arguments).current_dir(&self.folder);
        let now = Arc::<AtomicI64>::default();
        let (on_print, component, clock) =
            (Arc::clone(&self.on_print), self.population.full_name(id), Arc::clone(&now));
        let print = move |text: String| {
            on_print(Ticks(clock.load(Ordering::Relaxed)).at(resolution), component.clone(), text);
        };
        let place = self.population.place(id);
        let process = ChildProgram::start(command, &self.keeper, print).map_err(|error| {
            let hint = match error.kind() {
                io::ErrorKind::NotFound => "Check that it is installed. Give each argument as a word of its own, and write ./ before a program in the project's folder.",
                _ => "Check that the file is a program, and that you may run it.",
            };
            Problem::new(Code::ProgramFailed, format!("The program \"{name}\" cannot be started: {error}."), hint).at(place.clone())
        })?;
        Ok(Simulator { process, model, place, resolution, now, stop: Rc::clone(&self.stop) })
    }
}

pub(crate) struct Simulator {
    process: ChildProgram,
    model: Arc<Model>,
    place: Place,
    resolution: Unit,
    /// The time of the latest request, for what it prints.
    now: Arc<AtomicI64>,
    stop: StopCheck,
}

impl Simulator {
    pub(crate) fn initialize(&mut self, seed: u32, parameters: &[Value]) -> Fallible<Ticks> {
        let names = self.model.parameters.iter().map(|parameter| parameter.name.as_str());
        let request = json!({
            "call": "initialize",
            "protocol": protocol::VERSION,
            "time_resolution": self.resolution.name(),
            "seed": seed,
            "parameters": protocol::named_values_to_json(names.zip(parameters)),
        });
        self.ask(Ticks::ZERO, &request, |reply, _| time_advance(reply, Ticks::ZERO))
    }

    pub(crate) fn output(&mut self, now: Ticks) -> Fallible<Vec<(u32, Value)>> {
        self.ask(now, &json!({"call": "output", "ticks": now.0}), |reply, this| {
            protocol::messages(reply, "outputs", (&this.model, NameList::Outputs), this.resolution)
        })
    }

    pub(crate) fn transition(&mut self, now: Ticks, is_due: bool, inputs: &[(u32, Value)]) -> Fallible<Ticks> {
        let inputs = inputs.iter().map(|(port, value)| (self.model.inputs[*port as usize].as_str(), value));
        let inputs = protocol::messages_to_json(inputs);
        let request = json!({"call": "transition", "ticks": now.0, "due": is_due, "inputs": inputs});
        self.ask(now, &request, |reply, _| time_advance(reply, now))
    }

    pub(crate) fn finalize(&mut self, now: Ticks) -> Fallible<Vec<(usize, Value)>> {
        self.ask(now, &json!({"call": "finalize", "ticks": now.0}), |reply, this| {
            protocol::named_values(reply, "statistics", (&this.model, NameList::Statistics), this.resolution)
        })
    }

    /// Lets the program end after its last reply. The run has all that it needs, so a bad end is only a warning.
    pub(crate) fn end(&mut self) -> Option<Problem> {
        let how = match self.process.close(TIME_TO_END, &self.stop) {
            Some(status) if status.success() => return None,
            Some(status) => format!("ended badly ({status}) after its last reply"),
            None => format!("was stopped, as it had not ended {} seconds after its last reply", TIME_TO_END.as_secs()),
        };
        let hint = "The run's results stand. Check any files that the program writes as it ends.";
        Some(*self.failed(&how, hint).into_warning().at(self.place.clone()))
    }

    fn ask<T>(&mut self, now: Ticks, request: &Json, read: impl FnOnce(&Object, &Self) -> Reading<T>) -> Fallible<T> {
        self.now.store(now.0, Ordering::Relaxed);
        let call = &request["call"];
        let reply = self.process.ask(request.to_string(), &self.stop).map(|line| protocol::object(&line));
        let problem = match reply {
            Ok(Ok(ref reply)) if let Some(error) = reply.get("error").filter(|error| !error.is_null()) => {
                let text = error.as_str().filter(|text| !text.trim().is_empty());
                Problem::without_hint(Code::ModelError, text.map_or_else(|| json!(reply).to_string(), str::to_owned))
            }
            Ok(reply) => match reply.and_then(|reply| read(&reply, self)) {
                Ok(answer) => return Ok(answer),
                Err(fault) => self.failed(&format!("gave a wrong reply to {call}: {fault}"), FOLLOW_THE_PROTOCOL),
            },
            Err(NoReply::Unreadable(error)) => {
                self.failed(&format!("gave a wrong reply to {call}: {error}"), FOLLOW_THE_PROTOCOL)
            }
            Err(NoReply::Ended(status)) => {
                let how = status.map_or("closed its output".to_owned(), |status| format!("ended ({status})"));
                let hint = "Mend the cause. The program must keep answering until its standard input closes.";
                self.failed(&format!("{how} without a reply to {call}"), hint)
            }
            Err(NoReply::Stopped(reason)) => {
                let mut problem = stopped(reason);
                problem.hint = Some(format!(
                    "The program had yet to answer {call}. If it seemed stuck, see that it flushes its output after each line."
                ));
                problem
            }
        };
        Err(problem.at(Place { time: Some(now.at(self.resolution)), ..self.place.clone() }))
    }

    fn failed(&mut self, what: &str, hint: &str) -> Box<Problem> {
        let mut message = format!("The program of \"{}\" {what}.", self.model.name);
        let last_lines = self.process.kill();
        if !last_lines.is_empty() {
            message += &format!(" The last lines of its standard error:\n{}", last_lines.join("\n"));
        }
        Problem::new(Code::ProgramFailed, message, hint)
    }
}

fn time_advance(reply: &Object, now: Ticks) -> Reading<Ticks> {
    match protocol::ticks(reply, "next")? {
        Ticks::FOREVER => Ok(Ticks::FOREVER),
        next if next >= now => Ok(Ticks(next.0 - now.0)),
        next => Err(format!("\"next\" counts ticks since the start, so {} is in the past at {}", next.0, now.0)),
    }
}
