//! Writes format 1 by hand, since a serializer cannot keep code readable and diffs small.

use std::io;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Attachment, Composition, Experiment, FORMAT, Formalism, LinkEnd, Model, Project, Simulation, Study};
use crate::files::replace_file;
use crate::time::Unit;

impl Project {
    /// Saves the project. If this fails or is killed part-way, the old file stays whole.
    ///
    /// # Errors
    /// Whatever the system refuses; also a file that is marked read-only.
    pub fn save(&self, path: &Path) -> io::Result<()> {
        replace_file(path, |out| out.write_all(self.to_ron().as_bytes()))
    }

    /// The text of the project's file. Equal projects give equal text.
    pub fn to_ron(&self) -> String {
        let mut writer = Writer::default();
        writer.line("Project(");
        writer.depth += 1;
        writer.line(&format!("format: {FORMAT},"));
        writer.text("description", &self.description);
        writer.list("models", &self.models, |writer, model| writer.model(model));
        writer.list("simulations", &self.simulations, |writer, simulation| writer.simulation(simulation));
        writer.out + ")\n"
    }
}

#[derive(Default)]
struct Writer {
    out: String,
    depth: usize,
}

impl Writer {
    fn line(&mut self, text: &str) {
        self.out.extend(["    ".repeat(self.depth).as_str(), text, "\n"]);
    }

    fn block(&mut self, open: &str, close: char, body: impl FnOnce(&mut Self)) {
        self.line(open);
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line(&format!("{close},"));
    }

    fn required(&mut self, field: &str, text: &str) {
        self.line(&format!("{field}: {},", quoted(text)));
    }

    fn text(&mut self, field: &str, text: &str) {
        if !text.is_empty() {
            self.required(field, text);
        }
    }

    fn list<T>(&mut self, field: &str, items: &[T], mut item: impl FnMut(&mut Self, &T)) {
        if !items.is_empty() {
            self.block(&format!("{field}: ["), ']', |writer| items.iter().for_each(|each| item(writer, each)));
        }
    }

    /// One record on one line: a name, and the other fields that are not empty.
    fn named(&mut self, name: &str, others: &[(&str, &str)]) {
        let others = others.iter().filter(|(_, text)| !text.is_empty());
        let others: String = others.map(|(field, text)| format!(", {field}: {}", quoted(text))).collect();
        self.line(&format!("(name: {}{others}),", quoted(name)));
    }

    fn model(&mut self, model: &Model) {
        let kind = match (model.composition(), model.command()) {
            (Some(_), _) => "Coupled(",
            (_, Some(_)) => "Program(",
            _ => "Atomic(",
        };
        self.block(kind, ')', |writer| {
            writer.required("name", &model.name);
            if model.formalism() != Formalism::default() && model.command().is_none() {
                writer.line(&format!("formalism: {},", model.formalism().name()));
            }
            writer.text("description", &model.description);
            writer.text("time_resolution", model.time_resolution.map_or("", Unit::name));
            let command = model.command().unwrap_or_default();
            for (field, words) in [("inputs", &*model.inputs), ("outputs", &model.outputs), ("command", command)] {
                if !words.is_empty() {
                    writer.line(&format!(
                        "{field}: [{}],",
                        words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(", ")
                    ));
                }
            }
            writer.list("parameters", &model.parameters, |writer, parameter| {
                writer.named(
                    &parameter.name,
                    &[("default", &parameter.default), ("description", &parameter.description)],
                );
            });
            writer.list("statistics", &model.statistics, |writer, statistic| {
                writer.named(&statistic.name, &[("description", &statistic.description)]);
            });
            if let Some(composition) = model.composition() {
                writer.composition(composition);
            }
            for tab in model.all_tabs() {
                writer.text(&tab.name().to_lowercase().replace(' ', "_"), model.code(*tab));
            }
        });
    }

    fn composition(&mut self, composition: &Composition) {
        let components: Vec<_> = composition.components.iter().enumerate().collect();
        let first_named: FxHashMap<&str, usize> =
            components.iter().rev().map(|(index, component)| (component.name.as_str(), *index)).collect();
        // A link can use a component's name only if that name leads back to it.
        let id = |index: usize| {
            let name = composition.components.get(index).map_or("", |component| component.name.as_str());
            (name.is_empty() || first_named[name] != index).then(|| format!("id: {}, ", index + 1))
        };
        if let Some(grid) = composition.grid {
            self.line(&format!("grid: {grid:?},"));
        }
        self.list("components", &components, |writer, (index, component)| {
            let id = id(*index).unwrap_or_default();
            let cell = component.cell.map(|cell| format!(", cell: {cell:?}")).unwrap_or_default();
            writer.line(&format!(
                "(name: {}, {id}model: {}{cell}),",
                quoted(&component.name),
                quoted(&component.model)
            ));
        });
        let end = |end: &LinkEnd| {
            let by_name = |name: &str| format!("component: {}, ", quoted(name));
            let attachment = match &end.attachment {
                Attachment::Boundary => String::new(),
                Attachment::Component(index) if *index >= components.len() => by_name(""),
                Attachment::Component(index) => {
                    id(*index).unwrap_or_else(|| by_name(&composition.components[*index].name))
                }
                Attachment::Unknown(name) => by_name(name),
            };
            format!("({attachment}port: {})", quoted(&end.port))
        };
        self.list("links", &composition.links, |writer, link| {
            writer.line(&format!("(from: {}, to: {}),", end(&link.from), end(&link.to)))
        });
    }

    fn simulation(&mut self, simulation: &Simulation) {
        self.block("(", ')', |writer| {
            writer.required("name", &simulation.name);
            writer.text("description", &simulation.description);
            writer.required("model", &simulation.model);
            writer.text("time_resolution", simulation.time_resolution.map_or("", Unit::name));
            writer.text("end_time", &simulation.end_time);
            if simulation.seed != Simulation::DEFAULT_SEED {
                writer.line(&format!("seed: {},", simulation.seed));
            }
            if simulation.max_instant_transitions != Simulation::DEFAULT_MAX_INSTANT_TRANSITIONS {
                writer.line(&format!("max_instant_transitions: {},", simulation.max_instant_transitions));
            }
            if !simulation.parameters.is_empty() {
                writer.block("parameters: {", '}', |writer| {
                    simulation.parameters.iter().for_each(|(name, value)| writer.required(&quoted(name), value));
                });
            }
            writer.list("inputs", &simulation.inputs, |writer, input| {
                writer.line(&format!(
                    "(time: {}, port: {}, value: {}),",
                    quoted(&input.time),
                    quoted(&input.port),
                    quoted(&input.value)
                ));
            });
            writer
                .list("unrecorded", &simulation.unrecorded, |writer, port| writer.line(&format!("{},", quoted(port))));
            if simulation.experiment != Experiment::default() {
                writer.block("experiment: (", ')', |writer| writer.experiment(&simulation.experiment));
            }
        });
    }

    fn experiment(&mut self, experiment: &Experiment) {
        if experiment.replications != 1 {
            self.line(&format!("replications: {},", experiment.replications));
        }
        for (field, factors) in [("vary", &experiment.vary), ("between", &experiment.between)] {
            self.list(field, factors, |writer, factor| {
                writer.line(&format!(
                    "(parameter: {}, values: {}),",
                    quoted(&factor.parameter),
                    quoted(&factor.values)
                ));
            });
        }
        match &experiment.study {
            Study::Sweep => (),
            Study::Samples(count) => self.line(&format!("study: Samples({count}),")),
            Study::Sensitivity(count) => self.line(&format!("study: Sensitivity({count}),")),
            Study::Search(goal) => {
                let kind = if goal.maximize { "Maximize" } else { "Minimize" };
                self.line(&format!("study: {kind}(statistic: {}, budget: {}),", quoted(&goal.statistic), goal.budget));
            }
        }
    }
}

/// A RON string in which each line of the text is a line of the file.
fn quoted(text: &str) -> String {
    // Reading turns CRLF into LF, so a carriage return has to be escaped.
    let needs_escape = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    if text.contains(needs_escape) {
        let escape = |character: char| match character {
            '"' | '\\' => format!("\\{character}"),
            _ if needs_escape(character) => format!("\\u{{{:x}}}", u32::from(character)),
            _ => character.to_string(),
        };
        return format!("\"{}\"", text.chars().map(escape).collect::<String>());
    }
    if !text.contains(['"', '\\', '\n']) {
        return format!("\"{text}\"");
    }
    // Two marks around many lines, so that typing a colour such as "#fff" changes only its own line.
    let least = if text.contains('\n') { 2 } else { 1 };
    let longest_inside =
        text.split('"').skip(1).map(|after| after.bytes().take_while(|byte| *byte == b'#').count()).max();
    let marks = "#".repeat(longest_inside.map_or(0, |longest| longest + 1).max(least));
    format!("r{marks}\"{text}\"{marks}")
}
