use egui::{Key, Modifiers};
use quadevs_kernel::{Project, Tab};

use super::user::User;

#[test]
fn the_tutorial_is_edited_run_broken_and_mended() {
    let mut user = User::of_example("tutorial");
    user.click("Atomic model Generator");
    user.write(Tab::TimeAdvance, "return interval / 2");
    user.run();
    user.click("Simulation tab Parameters & Statistics");
    assert_eq!(user.read("Statistic Jobs made"), "19");
    assert!(!user.sees("Stale"));

    user.write(Tab::InternalTransition, "output(\"job\", made)\nmade = made + nothing.here");
    assert!(user.sees("Stale"));
    user.click("Atomic model Greeter");
    user.click("Simulation Numbered jobs");
    user.click("Model tab Main");
    user.run();
    user.click("lua: Attempt to index nil");
    assert!(user.find("Code of Internal Transition").is_focused());
    assert!(user.sees("Highlighted line 2"));
    user.type_text(" -- here");
    assert!(user.code("Generator", Tab::InternalTransition).ends_with("nothing.here -- here"));

    user.undo();
    user.undo();
    user.run();
    assert_eq!(user.read("Statistic Jobs made"), "19");
}

#[test]
fn a_model_is_built_from_nothing_saved_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my clock é.ron");
    let mut user = User::at_the_start();
    user.click("New project");
    user.click("Create an atomic model");
    user.fill("Name of the model", "Clock\n");
    user.click("Model tab Parameters & Statistics");
    user.click("Add a statistic");
    user.type_text("Ticks");
    user.write(Tab::TimeAdvance, "return duration(7, \"minutes\")");
    user.write(Tab::InternalTransition, "n = (n or 0) + 1\nprint(\"tick\", n)");
    user.write(Tab::Finalization, "set_statistic(\"Ticks\", n)");
    user.click("Create the first simulation");
    user.run();
    assert!(user.sees("Clock at 7 minutes: tick\t1"));
    assert_eq!(user.read("Statistic Ticks"), "8");

    assert!(user.sees("untitled.ron (edited)"));
    user.press(Modifiers::COMMAND, Key::S);
    user.fill("Path", &format!("{}\n", path.display()));
    assert!(!user.harness.state().is_edited());
    assert_eq!(Project::load(&path).unwrap(), *user.project());
    assert_eq!(User::of_file(&path).project(), user.project());
}

#[test]
fn stop_breaks_into_an_endless_loop() {
    let mut user = User::of_example("tutorial");
    user.write(Tab::InternalTransition, "print(\"in\")\nwhile true do end");
    user.harness.key_press(Key::F5);
    user.wait_until(|user| user.sees("Greeter at 10 minutes: in"));
    user.click("Stop");
    assert!(user.read("Status of the run").starts_with("Stopped at 10 minutes"));
    assert!(user.sees("Greeter at 10 minutes: in"));
}
