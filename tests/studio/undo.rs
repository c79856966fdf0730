//! Every kind of edit marks the project edited, and is one step for Undo and Redo.

use egui::{Key, Modifiers};

use super::user::User;

/// Each step is a name to click, or `name=text` to fill in. The steps before the edit only select.
fn is_one_step(user: &mut User, steps: &[&str]) {
    let before = user.project().to_ron();
    for step in steps {
        match step.split_once('=') {
            Some((name, text)) => user.fill(name, text),
            None => user.click(step),
        }
    }
    let after = user.project().to_ron();
    assert!(after != before && user.sees("tutorial.ron (edited)"), "{steps:?}");
    user.undo();
    assert!(user.project().to_ron() == before && !user.harness.state().is_edited(), "{steps:?}");
    user.press(Modifiers::COMMAND, Key::Y);
    assert!(user.project().to_ron() == after, "{steps:?}");
    user.undo();
}

fn each_is_one_step(first: &[&str], edits: &[&[&str]]) {
    let mut user = User::of_example("tutorial");
    first.iter().for_each(|name| user.click(name));
    edits.iter().for_each(|steps| is_one_step(&mut user, steps));
}

#[test]
fn edits_of_the_lists() {
    each_is_one_step(
        &[],
        &[
            &["Create a model", "Atomic model"],
            &["Create a model", "Coupled model"],
            &["Copy the model"],
            &["Move the model down"],
            &["Delete the model", "Delete"],
            &["Rename the model", "New name of the model=Other\n"],
            &["Create a simulation"],
            &["Copy the simulation"],
            &["Move the simulation down"],
            &["Delete the simulation"],
            &[
                "Edit",
                "Project description…",
                "Edit the project's description",
                "Description of the project=New",
                "Close",
            ],
        ],
    );
}

#[test]
fn edits_of_a_model() {
    each_is_one_step(
        &["Atomic model Processor"],
        &[
            &["Name of the model=Worker\n"],
            &["Time Resolution of the model", "hours"],
            &["Name of input port 1=task\n"],
            &["Remove the output port done"],
            &["Add an input port"],
            &["Edit the model's description", "Description of the model=Two\nlines"],
            &["Model tab Parameters & Statistics", "Name of parameter 1=Effort\n"],
            &["Default of parameter 1=5 min\n"],
            &["Description of parameter 1=Long"],
            &["Description of statistic 2=Most"],
            &["Move the statistic Jobs done down"],
            &["Add a parameter"],
            &["Model tab Finalization", "Code of Finalization=if true then\nprint(1)\nend"],
        ],
    );
}

#[test]
fn edits_of_a_simulation() {
    each_is_one_step(
        &["Simulation Numbered jobs", "Simulation tab Main"],
        &[
            &["Name of the simulation=Other\n"],
            &["Model to run", "Greeter"],
            &["End time=2 days"],
            &["Time Resolution of the simulation", "Automatic", "Time Resolution of the simulation", "days"],
            &["Edit the simulation's description", "Description of the simulation=New"],
            &["Simulation tab Parameters & Statistics", "Value of Interval=5 min\n"],
            &["Simulation tab Options", "Seed=18446744073709551615\n"],
            &["Loop limit=7\n"],
        ],
    );
}

#[test]
fn undo_shows_the_place_that_it_changed() {
    let mut user = User::of_example("tutorial");
    user.write(quadevs_kernel::Tab::TimeAdvance, "return 1");
    user.click("Coupled model Workshop");
    user.undo();
    assert_eq!(user.read("Code of Time Advance"), "return duration(10, \"minutes\")");
}
