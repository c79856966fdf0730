use std::sync::Arc;

use egui::Event;
use quadevs_kernel::{Model, Project, Simulation, Tab};

use crate::timing::{frames, open, send};

fn project(models: usize, lines: usize) -> Project {
    let line = |number: usize| {
        format!("if count > {number} then count = math.max(count - 1, {number}) end -- line {number}\n")
    };
    let mut project = Project::default();
    for number in 0..models {
        let mut model = Model::atomic(format!("Model {number}"));
        model.set_code(Tab::InternalTransition, (0..lines).map(line).collect::<String>());
        project.models.push(Arc::new(model));
        project.simulations.push(Arc::new(Simulation::new(format!("Simulation {number}"), format!("Model {number}"))));
    }
    project
}

fn type_into(name: &str, project: &Project) {
    let mut user = open(project);
    user.click("Model tab Internal Transition");
    user.press(egui::Modifiers::COMMAND, egui::Key::F);
    user.key(egui::Key::Escape);
    let before = user.code("Model 0", Tab::InternalTransition).len();
    frames(name, &mut user, |user, frame| {
        send(user, Event::Text(["c", "o", "u", "n", "t", " "][frame % 6].to_owned()))
    });
    assert!(user.code("Model 0", Tab::InternalTransition).len() > before + 100, "the typing went in");
}

pub(crate) fn typing() {
    type_into("typing in a tab of 5,000 lines", &project(1, 5_000));
}

pub(crate) fn many_models() {
    type_into("typing, with 500 models and 500 simulations", &project(500, 20));
}
