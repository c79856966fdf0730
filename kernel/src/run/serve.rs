//! Lets another simulator drive a simulation's model, by the protocol that programs speak.

use std::io::{self, BufRead, Write};

use serde_json::{Value as Json, json};

use super::observer::Relay;
use super::{Direction, Machine, Message, Print, Run, RunOptions};
use crate::problem::{Fallible, Problem};
use crate::program::protocol::{self, Object, Reading, wrong};
use crate::project::{NameList, Project, Simulation};
use crate::structure::TOP;
use crate::time::{Ticks, Unit};

/// Answers each line of `requests` with a line of `replies`, until "finalize", a failure of the model, or the end.
///
/// The caller's resolution, seed and parameters replace the simulation's, whose input messages and end time are
/// not used. A wrong request gets an error and changes nothing. Warnings go where printed lines do.
/// Returns the last reply's error, if it was one.
///
/// # Errors
/// If reading or writing fails.
pub fn serve(
    project: &Project,
    simulation: &Simulation,
    options: &RunOptions,
    mut requests: impl BufRead,
    mut replies: impl Write,
) -> io::Result<Option<String>> {
    let mut server =
        Server { project, simulation, options, run: None, warnings_printed: 0, is_half_way: false, is_over: false };
    let mut error = None;
    while !server.is_over
        && let Some(line) = protocol::read_line(&mut requests)?
    {
        let reply = protocol::object(&line).map_err(Fault::Request).and_then(|request| server.answer(&request));
        let reply = reply.map_err(|fault| match fault {
            Fault::Request(fault) => format!("The request is wrong: {fault}."),
            Fault::Model(problem) => {
                server.is_over = true;
                problem.to_string()
            }
        });
        server.print_warnings();
        error = reply.as_ref().err().cloned();
        replies.write_all(format!("{}\n", reply.unwrap_or_else(|error| json!({"error": error}))).as_bytes())?;
        replies.flush()?;
    }
    Ok(error)
}

/// An unknown key is passed over, unless it may be meant for an optional one that is missing.
fn refuse_misspellings(request: &Object, call: &str) -> Reading<()> {
    let keys: &[&str] = match call {
        "initialize" => &["call", "protocol", "time_resolution", "seed", "parameters"],
        "transition" => &["call", "ticks", "due", "inputs"],
        _ => &[],
    };
    match request.keys().find(|key| !keys.contains(&key.as_str())) {
        Some(unknown) if keys.iter().any(|key| !request.contains_key(*key)) => {
            Err(format!("\"{call}\" has no key \"{}\", only {}", protocol::excerpt(unknown), keys[1..].join(", ")))
        }
        _ => Ok(()),
    }
}

enum Fault {
    Request(String),
    Model(Box<Problem>),
}

impl From<String> for Fault {
    fn from(fault: String) -> Self {
        Self::Request(fault)
    }
}

impl From<Box<Problem>> for Fault {
    fn from(problem: Box<Problem>) -> Self {
        Self::Model(problem)
    }
}

struct Server<'a> {
    project: &'a Project,
    simulation: &'a Simulation,
    options: &'a RunOptions,
    run: Option<Run>,
    warnings_printed: usize,
    /// The outputs of the current event have been given, and its transition is to come.
    is_half_way: bool,
    is_over: bool,
}

impl Server<'_> {
    fn answer(&mut self, request: &Object) -> Result<Json, Fault> {
        let call = protocol::field(request, "call")?;
        refuse_misspellings(request, call.as_str().unwrap_or_default())?;
        match call.as_str() {
            Some("initialize") if self.run.is_some() => Err("\"initialize\" has been called already".to_owned().into()),
            Some("initialize") => self.initialize(request),
            Some("output") => self.output(request),
            Some("transition") => self.transition(request),
            Some("finalize") => self.finalize(request),
            _ => Err(wrong("call", "initialize, output, transition or finalize", call).into()),
        }
    }

    /// The protocol has no place for them.
    fn print_warnings(&mut self) {
        let Some(run) = &mut self.run else { return };
        run.take_warnings();
        for (warning, time) in run.warnings[self.warnings_printed..].iter().zip(run.now().iter().cycle()) {
            let (component, text) = (self.simulation.model.clone(), warning.to_string());
            (self.options.on_print)(Print { time: *time, component, text });
        }
        self.warnings_printed = run.warnings.len();
    }

    fn machine(&mut self) -> Reading<&mut Machine> {
        self.run
            .as_mut()
            .and_then(|run| run.machine.as_mut())
            .ok_or_else(|| "\"initialize\" must come first".to_owned())
    }

    fn next(&mut self) -> Result<Json, Fault> {
        Ok(json!({"next": protocol::ticks_to_json(self.machine()?.engine.next_time())}))
    }

    /// The request's time, which may not be before the last.
    fn time(&mut self, request: &Object) -> Reading<Ticks> {
        let (now, time) = (self.machine()?.engine.now(), protocol::ticks(request, "ticks")?);
        match time {
            _ if time < now || time.is_forever() => {
                Err(wrong("ticks", &format!("{} or more", now.0), &request["ticks"]))
            }
            _ => Ok(time),
        }
    }

    fn initialize(&mut self, request: &Object) -> Result<Json, Fault> {
        if let Some(version) = request.get("protocol").filter(|version| **version != protocol::VERSION) {
            return Err(wrong("protocol", &protocol::VERSION.to_string(), version).into());
        }
        let mut simulation =
            Simulation { inputs: Vec::new(), end_time: String::new(), probes: Vec::new(), ..self.simulation.clone() };
        if let Some(unit) = request.get("time_resolution") {
            let named = unit.as_str().and_then(Unit::named);
            simulation.time_resolution = Some(named.ok_or_else(|| wrong("time_resolution", "a unit of time", unit))?);
        }
        if let Some(seed) = request.get("seed") {
            simulation.seed = seed.as_u64().ok_or_else(|| wrong("seed", "a whole number from 0", seed))?;
        }
        let mut parameters = Vec::new();
        if let Some(model) = self.project.model(&simulation.model).filter(|_| request.contains_key("parameters")) {
            // Only the ticks of a duration go on into the run, so any unit will do here.
            parameters = protocol::named_values(request, "parameters", (model, NameList::Parameters), Unit::SECONDS)?;
            simulation.parameters.clear();
        }
        let mut run = Run::start_with(self.project, &simulation, self.options, &parameters);
        run.failure.take().map_or(Ok(()), Err)?;
        self.run = Some(run);
        self.next()
    }

    fn output(&mut self, request: &Object) -> Result<Json, Fault> {
        let (time, next) = (self.time(request)?, self.machine()?.engine.next_time());
        if self.is_half_way || time != next {
            return Err(self.not_due(time, next).into());
        }
        let messages = self.give_outputs()?;
        let outputs = messages.iter().filter(|message| message.direction == Direction::Output);
        Ok(json!({"outputs": protocol::messages_to_json(outputs.map(|message| (&*message.port, &message.value)))}))
    }

    fn give_outputs(&mut self) -> Fallible<Vec<Message>> {
        let mut messages = Vec::new();
        if let Some(Run {
            machine: Some(Machine { population, resolution, engine, instances, probing }), tally, ..
        }) = &mut self.run
        {
            let mut relay = Relay {
                wants_transitions: false,
                population,
                resolution: *resolution,
                lua: &instances.lua,
                probing,
                tally,
                observer: &mut messages,
            };
            engine.give_outputs(instances, &mut relay)?;
        }
        self.is_half_way = true;
        Ok(messages)
    }

    fn not_due(&self, time: Ticks, next: Ticks) -> String {
        match self.is_half_way {
            true => "\"output\" must be followed by \"transition\" at the same time, with \"due\" true".to_owned(),
            false => {
                format!("it cannot be answered at {}, since \"next\" is {}", time.0, protocol::ticks_to_json(next))
            }
        }
    }

    fn transition(&mut self, request: &Object) -> Result<Json, Fault> {
        let (time, is_half_way) = (self.time(request)?, self.is_half_way);
        let machine = self.machine()?;
        let (now, next) = (machine.engine.now(), machine.engine.next_time());
        let ports = (&**machine.population.model(TOP), NameList::Inputs);
        let inputs =
            request.contains_key("inputs").then(|| protocol::messages(request, "inputs", ports, machine.resolution));
        let inputs = inputs.transpose()?.unwrap_or_default();
        let due = protocol::field(request, "due")?;
        match (due.as_bool().ok_or_else(|| wrong("due", "true or false", due))?, is_half_way) {
            (true, true) if time == now => (),
            // The caller has no use for the outputs.
            (true, false) if time == next => drop(self.give_outputs()?),
            (false, false) if time <= next => (),
            _ => return Err(self.not_due(time, next).into()),
        }
        if let Some(Run {
            machine: Some(Machine { population, resolution, engine, instances, probing }), tally, ..
        }) = &mut self.run
        {
            let mut relay = Relay {
                population,
                resolution: *resolution,
                lua: &instances.lua,
                probing,
                tally,
                observer: &mut (),
                wants_transitions: false,
            };
            let ports: Vec<u32> = inputs.iter().map(|(port, _)| *port).collect();
            let post = |position: usize| instances.lua.post(ports[position], &inputs[position].1);
            engine.take_inputs(time, &ports, post, instances, &mut relay)?;
        }
        self.is_half_way = false;
        self.next()
    }

    fn finalize(&mut self, request: &Object) -> Result<Json, Fault> {
        let (time, next) = (self.time(request)?, self.machine()?.engine.next_time());
        if self.is_half_way || time > next {
            return Err(self.not_due(time, next).into());
        }
        self.is_over = true;
        let machine = self.machine()?;
        machine.engine.set_end(time);
        let outcome = machine.finalize();
        machine.instances.lua.give_model_warnings();
        let (_, statistics) = outcome?;
        Ok(
            json!({"statistics": protocol::named_values_to_json(statistics.iter().map(|(name, value)| (&**name, value)))}),
        )
    }
}
