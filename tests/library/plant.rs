//! Coupled models of ready blocks, written in a line or two.

use quadevs_kernel::{Attachment, Component, Formalism, Link, LinkEnd, Message, Model, NameList, Report, Tab};

use super::{library, run_in, simulation};

#[derive(Clone, Default)]
pub(super) struct Plant {
    /// Each node's name and model, and its values as the fields of a Lua table.
    pub(super) nodes: Vec<(String, String, String)>,
    /// As "Node.port>Node.port". An end with no node is an output of the plant.
    pub(super) links: Vec<String>,
    pub(super) formalism: Formalism,
}

impl Plant {
    /// Each is linked to the next, from `out` to `in`. A node is "Name" or "Name:Model".
    pub(super) fn line(nodes: &[(&str, &str)]) -> Self {
        let plant = nodes.iter().fold(Self::default(), |plant, (node, values)| plant.with(node, values));
        let links = plant.nodes.windows(2).map(|pair| format!("{}.out>{}.in", pair[0].0, pair[1].0)).collect();
        Self { links, ..plant }
    }

    pub(super) fn with(mut self, node: &str, values: &str) -> Self {
        let (name, model) = node.split_once(':').unwrap_or((node, node));
        self.nodes.push((name.to_owned(), model.to_owned(), values.to_owned()));
        self
    }

    pub(super) fn linked(mut self, links: &str) -> Self {
        self.links.extend(links.split(", ").map(str::to_owned));
        self
    }

    pub(super) fn staffed(self, node: &str, team: &str) -> Self {
        self.linked(&format!("{node}.to team>{team}.in, {team}.out>{node}.from team"))
    }

    pub(super) fn project(&self) -> quadevs_kernel::Project {
        let mut model = Model::coupled("Plant");
        model.set_formalism(self.formalism);
        let mut code = "local function s(n) return duration(n, 's') end
            local function exp(n) return distribution.exponential(s(n)) end\n"
            .to_owned();
        for (name, _, values) in &self.nodes {
            code += &format!("for name, value in {{{values}}} do set_parameter('{name}', name, value) end\n");
        }
        model.set_code(Tab::Initialization, code);
        let end = |end: &str| match end.split_once('.') {
            Some((node, port)) => {
                LinkEnd::new(Attachment::Component(self.nodes.iter().position(|each| each.0 == node).unwrap()), port)
            }
            None => LinkEnd::new(Attachment::Boundary, end),
        };
        let inside = model.composition_mut().unwrap();
        inside.components = self.nodes.iter().map(|(name, model, _)| Component::new(name, model)).collect();
        let ends = self.links.iter().map(|link| link.split_once('>').unwrap());
        inside.links = ends.map(|(from, to)| Link::new(end(from), end(to))).collect();
        model.outputs.push("out".to_owned());
        model.set_optional(NameList::Outputs, "out", true);
        let mut project = library();
        project.models.push(model.into());
        project
    }

    pub(super) fn try_for(&self, end: &str) -> (Report, Vec<Message>) {
        run_in(&self.project(), &simulation("Plant", end, &[], &[]), "")
    }

    #[track_caller]
    pub(super) fn run_for(&self, end: &str) -> Report {
        let (report, _) = self.try_for(end);
        assert_eq!((report.error(), &report.warnings[..]), (None, &[][..]));
        report
    }

    /// Under both cycles, forwards and backwards from each node.
    pub(super) fn in_every_turn(&self) -> impl Iterator<Item = Self> {
        let ways = [Formalism::Classic, Formalism::Parallel]
            .into_iter()
            .flat_map(|formalism| [(formalism, false), (formalism, true)]);
        ways.flat_map(move |(formalism, is_reversed)| {
            (0..self.nodes.len()).map(move |turn| {
                let mut plant = Self { formalism, ..self.clone() };
                plant.nodes.rotate_left(turn);
                if is_reversed {
                    plant.nodes.reverse();
                }
                plant
            })
        })
    }
}

/// Durations are in seconds. A measure that was never made has none.
pub(super) fn summary(report: &Report, measure: &str, key: &str) -> Option<f64> {
    report.measure(measure)?.summary(key)
}
