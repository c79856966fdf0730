//! Layout, routing and hit testing, with no window.

use std::sync::Arc;

use fastrand::Rng;
use quadevs_kernel::{Attachment, Component, Link, LinkEnd, Model};

use super::{assert_sound, targets};
use crate::figure::diagram::Diagram;
use crate::figure::diagram::grid::Grid;
use crate::figure::diagram::node::Lettering;

const PORTS: [&str; 5] = ["a", "b", "a port with a rather long name", "d", "e"];

/// Models "0" to "5", with that many ports on each side.
pub(crate) fn parts() -> Vec<Arc<Model>> {
    (0..=PORTS.len()).map(|count| Arc::new(with_ports(Model::atomic(count.to_string()), count))).collect()
}

pub(crate) fn with_ports(mut model: Model, count: usize) -> Model {
    model.inputs = PORTS[..count].iter().map(|port| (*port).to_owned()).collect();
    model.outputs = model.inputs.clone();
    model
}

fn draw(model: &Model) -> Diagram {
    let size = |lettering| if let Lettering::NodeName = lettering { 13.0 } else { 11.5 };
    Diagram::new(model, &parts(), &[], &|text, lettering| text.len() as f32 * size(lettering) / 2.0)
}

/// Nodes of the model "2". A link goes from a node and a port to a node and a port.
fn linked(nodes: usize, links: impl IntoIterator<Item = [usize; 4]>) -> Model {
    let mut model = Model::coupled("Whole");
    let composition = model.composition_mut().unwrap();
    composition.components = (0..nodes).map(|node| Component::new(format!("n{node}"), "2")).collect();
    let end = |node, port: usize| LinkEnd::new(Attachment::Component(node), PORTS[port]);
    composition.links =
        links.into_iter().map(|[from, out, to, input]| Link::new(end(from, out), end(to, input))).collect();
    model
}

/// As a file might have it: with missing models, ports and components, and with cells that clash or are absent.
fn any_model(random: &mut Rng) -> Model {
    let mut model = with_ports(Model::coupled("Whole"), random.usize(..4));
    let (composition, nodes, has_cells) = (model.composition_mut().unwrap(), random.usize(1..10), random.bool());
    for node in 0..nodes {
        let mut component = Component::new("n".repeat(node * 3), random.usize(..7).to_string());
        component.cell = (has_cells && random.u8(..8) > 0).then(|| (random.u32(..4), random.u32(..3)));
        composition.components.push(component);
    }
    for _ in 0..random.usize(..22) {
        let [from, to] = [(); 2].map(|()| {
            let attachment = match random.u8(..30) {
                0 => Attachment::Unknown("gone".to_owned()),
                1..6 => Attachment::Boundary,
                _ => Attachment::Component(random.usize(..nodes)),
            };
            LinkEnd::new(attachment, *PORTS.get(random.usize(..6)).unwrap_or(&""))
        });
        let link = Link::new(from, to);
        composition.links.extend((!composition.links.contains(&link)).then_some(link));
    }
    model
}

#[test]
fn any_composition_is_drawn_soundly() {
    (0..1500).for_each(|seed| assert_sound(&draw(&any_model(&mut Rng::with_seed(seed)))));
}

#[test]
fn nothing_that_can_be_clicked_is_hidden_by_something_else() {
    for seed in 0..100 {
        let diagram = draw(&any_model(&mut Rng::with_seed(seed)));
        for target in targets(&diagram) {
            assert_eq!(diagram.target_at(diagram.rect_of(target).center()), Some(target), "seed {seed}");
        }
    }
}

#[test]
fn a_loop_is_laid_out_in_a_row_and_only_its_feedback_bends() {
    let diagram = draw(&linked(3, [[2, 0, 0, 1], [1, 0, 2, 0], [0, 0, 1, 0]]));
    assert_eq!(diagram.grid.cells, [[0, 0], [1, 0], [2, 0]]);
    assert_eq!(Vec::from_iter(diagram.routes.iter().map(|route| route.points.len() - 2)), [4, 0, 0]);
}

#[test]
fn a_fan_out_has_one_trunk_with_its_source_in_the_middle() {
    let diagram = draw(&linked(9, (1..9).map(|worker| [0, 0, worker, 0])));
    assert_eq!(diagram.grid.cells[0], [0, 3]);
    assert_eq!(diagram.grid.cells[1..], Vec::from_iter((0..8).map(|row| [1, row])));
    let mut trunks = diagram.routes.iter().filter(|route| route.points.len() > 2).map(|route| route.points[1].x);
    assert!(trunks.all(|x| x == diagram.gaps[0][1].center()));
}

#[test]
fn links_that_swap_ports_pass_each_other() {
    assert_sound(&draw(&linked(2, [[0, 0, 1, 1], [0, 1, 1, 0]])));
}

#[test]
fn a_vast_grid_is_closed_up() {
    let mut model = linked(3, []);
    let composition = model.composition_mut().unwrap();
    composition.grid = Some((u32::MAX, 0));
    composition.components[0].cell = Some((u32::MAX, u32::MAX));
    composition.components[1].cell = Some((7, 7));
    assert_eq!(draw(&model).grid, Grid { size: [2, 2], cells: vec![[1, 1], [0, 0], [1, 0]] });
}

#[test]
fn a_very_long_chain_is_laid_out() {
    assert_eq!(draw(&linked(5000, (1..5000).map(|node| [node - 1, 0, node, 0]))).grid.size, [5000, 1]);
}
