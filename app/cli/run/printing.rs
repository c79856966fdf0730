//! A run's results on standard output, for a person or as JSON.

use std::io::{self, Write};

use quadevs_kernel::{Ending, Message, Project, Report, Run, Simulation};
use serde::Serialize;
use serde_json::json;

use crate::cli::json;
use crate::cli::progress::Progress;
use crate::cli::table::Table;
use crate::results::wording;
use quadevs_kernel::Measure;

const BUFFER: usize = 1 << 16;

pub(super) struct Printer {
    as_json: bool,
    with_messages: bool,
    start: Option<quadevs_kernel::Date>,
    messages: u64,
    port_width: usize,
    pending: Vec<u8>,
    progress: Progress,
}

impl Printer {
    pub(super) fn begin(
        as_json: bool,
        with_messages: bool,
        project: &Project,
        simulation: &Simulation,
        run: &Run,
        progress: Progress,
    ) -> io::Result<Self> {
        let ports =
            project.model(&simulation.model).into_iter().flat_map(|model| model.inputs.iter().chain(&model.outputs));
        let probes = project.probe_titles(simulation);
        let port_width = ports.chain(&probes).map(|port| port.chars().count()).max().unwrap_or(0).min(40);
        let start = simulation.start_date().unwrap_or_default();
        let mut printer =
            Self { as_json, with_messages, start, messages: 0, port_width, pending: Vec::new(), progress };
        let resolution = run.now().map(|now| now.resolution().name());
        if as_json {
            write!(printer.pending, "{{\n  \"simulation\": {}", json!(simulation.name))?;
            printer.field("seed", simulation.seed)?;
            start.map_or(Ok(()), |start| printer.field("start", start.to_string()))?;
            resolution.map_or(Ok(()), |resolution| printer.field("time_resolution", resolution))?;
            printer.pending.extend(if with_messages { &b",\n  \"messages\": ["[..] } else { b"" });
        } else if let Some(resolution) = resolution {
            writeln!(printer.pending, "{} (seed {}, in {resolution})", simulation.name, simulation.seed)?;
        }
        Ok(printer)
    }

    pub(super) fn wants_messages(&self) -> bool {
        self.with_messages
    }

    fn field(&mut self, name: &str, value: impl Serialize) -> io::Result<()> {
        write!(self.pending, ",\n  \"{name}\": ")?;
        Ok(serde_json::to_writer(&mut self.pending, &value)?)
    }

    pub(super) fn message(&mut self, message: &Message) -> io::Result<()> {
        if !self.with_messages {
            return Ok(());
        }
        let is_first = self.messages == 0;
        self.messages += 1;
        if self.as_json {
            self.pending.extend(if is_first { "\n    " } else { ",\n    " }.bytes());
            serde_json::to_writer(&mut self.pending, &json::message(message))?;
        } else {
            self.pending.extend(if is_first { "\nMessages\n" } else { "" }.bytes());
            let Message { time, direction, port, value, is_probe, .. } = message;
            writeln!(
                self.pending,
                "  {:>20}  {:6}  {port:width$}  {}",
                wording::dates::when(self.start, *time),
                if *is_probe { "probe" } else { direction.as_str() },
                wording::brief_value(value, usize::MAX),
                width = self.port_width
            )?;
        }
        if self.pending.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        let pending = std::mem::take(&mut self.pending);
        let mut out = io::stdout().lock();
        if pending.is_empty() {
            Ok(())
        } else {
            self.progress.suspend(|| out.write_all(&pending).and_then(|()| out.flush()))
        }
    }

    pub(super) fn end(mut self, report: &Report) -> io::Result<()> {
        if self.as_json { self.end_json(report) } else { self.end_text(report) }?;
        self.flush()
    }

    fn end_json(&mut self, report: &Report) -> io::Result<()> {
        if self.with_messages {
            self.pending.extend(if self.messages == 0 { "]" } else { "\n  ]" }.bytes());
        }
        if !report.warnings.is_empty() {
            self.field("warnings", report.warnings.iter().map(json::problem).collect::<Vec<_>>())?;
        }
        report.end.map_or(Ok(()), |end| self.field("end_ticks", end.ticks()))?;
        self.field(
            "transitions",
            json!({"internal": report.internal_transitions, "external": report.external_transitions}),
        )?;
        if let Some(problem) = report.error() {
            self.field("error", json::problem(problem))?;
        } else {
            self.field("stopped", if report.ending == Ending::EndTime { "end-time" } else { "no-events" })?;
            self.field("fingerprint", format!("{:016x}", report.fingerprint))?;
            self.field("statistics", json::Named(&report.statistics))?;
            self.field("measures", &report.measures)?;
        }
        writeln!(self.pending, "\n}}")
    }

    fn end_text(&mut self, report: &Report) -> io::Result<()> {
        if report.error().is_some() {
            return Ok(());
        }
        let width = report.statistics.iter().map(|(name, _)| name.chars().count()).max();
        if let Some(width) = width.map(|width| width.min(60)) {
            writeln!(self.pending, "\nStatistics")?;
            for (name, value) in &report.statistics {
                writeln!(self.pending, "  {name:width$}  {}", wording::brief(value, usize::MAX))?;
            }
        }
        if !report.measures.is_empty() {
            let keys = ["mean", "sd", "min", "p50", "p95", "max", "count"];
            let row = |measure| {
                std::iter::once(Measure::title(measure)).chain(keys.map(|key| wording::summary(measure, key))).collect()
            };
            let header = std::iter::once("").chain(keys).map(String::from).collect();
            write!(
                self.pending,
                "\nMeasures\n{}",
                Table::of(std::iter::once(header).chain(report.measures.iter().map(row)))
            )?;
        }
        writeln!(self.pending, "\n{}", wording::ending(report))
    }
}
