//! The eye beside each port of a node, which gives the selected simulation a probe there.

use quadevs_kernel::{Probe, Probed};

use super::Editor;
use crate::figure::diagram::Pin;
use crate::studio::state::probes::{node_of, paths_to, toggle_probes};

fn kind_of(pin: &Pin) -> Probed {
    if pin.edge.has_inputs() { Probed::Input } else { Probed::Output }
}

impl Editor<'_> {
    /// The simulation's probes that lie on this diagram, each with its pin.
    fn probes(&self) -> impl Iterator<Item = (usize, &Probe)> {
        let probes = self
            .scene
            .simulation()
            .into_iter()
            .flat_map(|simulation| simulation.probes.iter().map(move |probe| (simulation, probe)));
        probes.filter_map(|(simulation, probe)| {
            let (_, node) = node_of(self.scene.project, simulation, probe)
                .filter(|(owner, _)| owner.name == self.drawing.model.name)?;
            let is_it = |pin: &&usize| {
                (kind_of(&self.diagram.pins[**pin]), &self.diagram.pins[**pin].label) == (probe.kind, &probe.name)
            };
            Some((*self.diagram.nodes.get(node)?.pins.iter().find(is_it)?, probe))
        })
    }

    pub(super) fn watched_pins(&self) -> Vec<usize> {
        self.probes().map(|(pin, _)| pin).collect()
    }

    pub(super) fn toggle_watching(&self, index: usize) {
        let (pin, name) = (&self.diagram.pins[index], &self.drawing.model.name);
        let Some(node) = pin.edge.node.map(|node| &self.diagram.nodes[node].name).filter(|name| !name.is_missing)
        else {
            return self.scene.refuse("Name the node first: a probe calls it by name.".to_owned());
        };
        let mut probes: Vec<Probe> =
            self.probes().filter(|(pin, _)| *pin == index).map(|(_, probe)| probe.clone()).collect();
        if let Some(simulation) = self.scene.simulation().filter(|_| probes.is_empty()) {
            let probe =
                |path: Vec<String>| Probe::new([path, vec![node.text.clone()]].concat(), kind_of(pin), &pin.label);
            probes.extend(paths_to(self.scene.project, simulation, self.scene.focus.model).into_iter().map(probe));
        }
        if probes.is_empty() {
            return self
                .scene
                .refuse(format!("A probe belongs to a simulation. Select one that runs \"{name}\" first."));
        }
        self.scene.edit(toggle_probes(probes));
    }
}
