use std::sync::Arc;

use egui::{Event, Key, Modifiers, MouseWheelUnit, TouchPhase, vec2};
use quadevs_kernel::{Component, Model, Project, Simulation, Tab};

use crate::timing::{frames, open, send};

const INSTANCES: usize = 40_000;

/// All in one coupled model, so that all are rows of the open tree.
fn crowd() -> Project {
    let mut person = Model::atomic("Person");
    person.set_code(Tab::StateInitialization, "steps = 0; gap = duration(math.random(1000), 's')");
    person.set_code(Tab::TimeAdvance, "return gap");
    person.set_code(Tab::InternalTransition, "steps += 1");
    let mut crowd = Model::coupled("Crowd");
    let components = (0..INSTANCES).map(|number| Component::new(format!("Person {number}"), "Person"));
    crowd.composition_mut().unwrap().components.extend(components);
    let mut project = Project::default();
    project.models.extend([person, crowd].map(Arc::new));
    project.simulations.push(Arc::new(Simulation::new("Day", "Crowd")));
    project
}

pub(crate) fn tree() {
    let mut user = open(&crowd());
    user.press(Modifiers::COMMAND, Key::F5);
    (0..30).for_each(|_| user.key(Key::F11));
    let (pointer, before) = (user.find("Instance Person").rect().center(), user.names());
    frames("scrolling the debugger's tree of 40,000 instances", &mut user, |user, _| {
        let (unit, phase, modifiers) = (MouseWheelUnit::Point, TouchPhase::Move, Modifiers::NONE);
        send(user, Event::PointerMoved(pointer));
        send(user, Event::MouseWheel { unit, delta: vec2(0.0, 300.0), phase, modifiers });
    });
    user.wait();
    let first = before.iter().find(|name| name.starts_with("Instance Person")).unwrap();
    assert!(!user.names().contains(first), "it scrolled");

    let stood = user.read("Where the debugger stands");
    frames("stepping among 40,000 instances", &mut user, |user, _| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        let (key, modifiers) = (Key::F10, Modifiers::NONE);
        send(user, Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers });
    });
    user.wait();
    assert_ne!(user.read("Where the debugger stands"), stood);
}
