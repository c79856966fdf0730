//! Writes a project's file by hand, since a serializer cannot keep code readable and diffs small.

use std::io;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::accepts::{Accepts, Bounds};
use super::model::{NameList, Parameter, Statistic};
use super::probe::Probe;
use super::{Attachment, Composition, Experiment, Formalism, LinkEnd, Model, Project, Simulation, Study};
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
        let mut writer = Writer { out: String::new(), depth: 1, format: 1 };
        writer.text("description", &self.description);
        writer.list("models", &self.models, |writer, model| writer.model(model));
        writer.list("simulations", &self.simulations, |writer, simulation| writer.simulation(simulation));
        format!("Project(\n    format: {},\n{})\n", writer.format, writer.out)
    }
}

struct Writer {
    out: String,
    depth: usize,
    /// The oldest that holds all that has been written.
    format: u32,
}

impl Writer {
    fn needs(&mut self, format: u32) {
        self.format = self.format.max(format);
    }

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

    /// A list of texts on one line, unless it is empty.
    fn words(&mut self, field: &str, words: &[impl AsRef<str>]) {
        if !words.is_empty() {
            self.line(&format!("{field}: {},", quoted_list(words)));
        }
    }

    fn parameter(&mut self, Parameter { name, default, accepts, description }: &Parameter) {
        let ranged = |kind: &str, Bounds { min, above, max, unit }: &Bounds| {
            let fields = filled(&[("min", min), ("above", above), ("max", max), ("unit", unit)]);
            format!(", accepts: {kind}({})", fields.trim_start_matches(", "))
        };
        let accepts = match accepts {
            Accepts::Anything => String::new(),
            Accepts::Number(bounds) => ranged("Number", bounds),
            Accepts::Whole(bounds) => ranged("Whole", bounds),
            Accepts::Duration(bounds) => ranged("Duration", bounds),
            Accepts::Distribution(bounds) => ranged("Distribution", bounds),
            Accepts::Timetable(bounds) => ranged("Timetable", bounds),
            Accepts::WholeTimetable(bounds) => ranged("WholeTimetable", bounds),
            Accepts::Choice(choices) => format!(", accepts: Choice({})", quoted_list(choices)),
            Accepts::DistributionOrField(bounds) => ranged("DistributionOrField", bounds),
            Accepts::Boolean
            | Accepts::Text
            | Accepts::File
            | Accepts::Field
            | Accepts::Fields
            | Accepts::Shares
            | Accepts::List => format!(", accepts: {accepts:?}"),
        };
        if !accepts.is_empty() {
            self.needs(2);
        }
        let (default, description) = (filled(&[("default", default)]), filled(&[("description", description)]));
        self.line(&format!("(name: {}{default}{accepts}{description}),", quoted(name)));
    }

    fn model(&mut self, model: &Model) {
        let kind = model.kind().traits();
        self.needs(kind.format);
        self.block(&format!("{}(", kind.keyword), ')', |writer| {
            writer.required("name", &model.name);
            if kind.has_choice_of_formalism && model.formalism() != Formalism::default() {
                writer.line(&format!("formalism: {},", model.formalism().name()));
            }
            writer.text("description", &model.description);
            writer.text("time_resolution", model.time_resolution.map_or("", Unit::name));
            writer.words("inputs", &model.inputs);
            writer.words("outputs", &model.outputs);
            for (field, list) in [("optional_inputs", NameList::Inputs), ("optional_outputs", NameList::Outputs)] {
                let mut ports = model.names(list);
                ports.retain(|port| model.is_optional(list, port));
                if !ports.is_empty() {
                    writer.needs(2);
                }
                writer.words(field, &ports);
            }
            writer.words("command", model.command().unwrap_or_default());
            writer.list("parameters", &model.parameters, Self::parameter);
            writer.list("statistics", &model.statistics, |writer, Statistic { name, description }| {
                writer.line(&format!("(name: {}{}),", quoted(name), filled(&[("description", description)])));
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
            let group = if component.is_group { ", group: true" } else { "" };
            if component.is_group {
                writer.needs(2);
            }
            writer.line(&format!(
                "(name: {}, {id}model: {}{group}{cell}),",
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
            writer.text("start", &simulation.start);
            if !simulation.start.is_empty() {
                writer.needs(2);
            }
            writer.text("end_time", &simulation.end_time);
            writer.text("warm_up", &simulation.warm_up);
            if !simulation.warm_up.is_empty() || !simulation.probes.is_empty() {
                writer.needs(2);
            }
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
            writer.list("probes", &simulation.probes, |writer, Probe { component, kind, name }| {
                writer.line(&format!("{kind:?}(component: {}, name: {}),", quoted_list(component), quoted(name)));
            });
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

/// The fields that are not empty, each after a comma.
fn filled(fields: &[(&str, &String)]) -> String {
    let fields = fields.iter().filter(|(_, text)| !text.is_empty());
    fields.map(|(field, text)| format!(", {field}: {}", quoted(text))).collect()
}

fn quoted_list(words: &[impl AsRef<str>]) -> String {
    format!("[{}]", words.iter().map(|word| quoted(word.as_ref())).collect::<Vec<_>>().join(", "))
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
