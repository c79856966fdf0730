use std::sync::Arc;

use egui::{Event, Key, Modifiers, vec2};
use quadevs_kernel::{Attachment, Component, Link, LinkEnd, Model, Project, Simulation, Tab};

use crate::timing::{frames, open, send};
use crate::user::User;

const COLUMNS: usize = 20;
const NODES: usize = 200;

/// Each node feeds the next one, and one that is far away.
fn project() -> Project {
    let (mut part, mut whole) = (Model::atomic("Part"), Model::coupled("Whole"));
    part.inputs = vec!["near".to_owned(), "far".to_owned()];
    part.outputs = part.inputs.clone();
    let composition = whole.composition_mut().unwrap();
    for node in 0..NODES {
        let mut component = Component::new(format!("Node {node}"), "Part");
        component.cell = Some(((node % COLUMNS) as u32, (node / COLUMNS) as u32));
        composition.components.push(component);
        for (port, other) in [("near", node + 1), ("far", node * 37 + 11)] {
            let [from, to] = [node, other % NODES].map(|node| LinkEnd::new(Attachment::Component(node), port));
            composition.links.push(Link::new(from, to));
        }
    }
    let mut project = Project::default();
    project.models = vec![Arc::new(part), Arc::new(whole)];
    project
}

fn press(user: &mut User, key: Key) {
    for pressed in [true, false] {
        send(user, Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: Modifiers::NONE });
    }
}

pub(crate) fn diagram() {
    let mut user = open(&project());
    // Large enough for most of the diagram to be drawn with its text.
    user.harness.set_size(vec2(2560.0, 2880.0));
    for step in ["Coupled model Whole", "Model tab Composition", "Fit to view"] {
        user.click(step);
    }
    assert!(user.sees("Rename node Node 0") && user.sees("Rename node Node 199"), "all is in view, in detail");
    let view = user.find("Diagram of Whole").rect();
    let hover = |user: &mut User, frame: usize| {
        send(user, Event::PointerMoved(view.lerp_inside([frame as f32 / 120.0, 0.3 + frame as f32 / 300.0])));
    };
    frames("pointing in a diagram of 200 nodes and 400 links", &mut user, hover);

    user.press(Modifiers::COMMAND, Key::A);
    // Each frame lays out and routes the edit before it, draws that, and makes the next.
    frames("moving all of those nodes by a cell", &mut user, |user, frame| {
        press(user, [Key::ArrowRight, Key::ArrowLeft][frame % 2]);
    });
    assert!(user.harness.state().is_edited(), "the moves went in");
}

pub(crate) fn live() {
    let mut project = project();
    let part = Arc::make_mut(&mut project.models[0]);
    part.set_code(Tab::TimeAdvance, "return random.exponential(duration(1, 's'))");
    part.set_code(
        Tab::InternalTransition,
        "output('near', 1) output('far', {id = 2}) track('Waiting', math.random(0, 9)) track('Busy', 1)",
    );
    let mut simulation = Simulation::new("Run", "Whole");
    "1000 s".clone_into(&mut simulation.end_time);
    project.simulations.push(Arc::new(simulation));
    let mut user = open(&project);
    user.harness.set_size(vec2(2560.0, 2880.0));
    user.run();
    for step in ["Simulation tab Options", "Fit to view", "Play in the diagram"] {
        user.click(step);
    }
    assert!(user.sees("Now at Node 0") || user.sees("Now at Node 1"), "it is live");
    frames("playing a live diagram of 200 nodes and 400 links", &mut user, |_, _| ());
}
