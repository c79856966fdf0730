use std::fs;

use quadevs_kernel::Project;
use serde_json::{Value, json};

use super::text;
use crate::command::{quadevs, source};

fn names() -> Vec<String> {
    quadevs(["example"]).stdout.lines().map(|line| line.split_whitespace().next().unwrap().to_owned()).collect()
}

fn run(example: &str, simulation: &str) -> Value {
    quadevs(["run", &format!("examples/{example}/{example}.ron"), "--simulation", simulation, "--json"]).json()
}

#[test]
fn every_folder_of_examples_is_listed() {
    let folders = fs::read_dir(source("examples")).unwrap().map(|entry| entry.unwrap().path());
    let listed = names();
    for folder in folders.filter(|path| path.is_dir()) {
        assert!(listed.iter().any(|name| folder.ends_with(name)), "{}", folder.display());
    }
}

/// `pointers` shows what the rules refuse. An example that starts other programs has tests of its own.
#[test]
fn every_written_example_checks_clean_and_runs() {
    for name in names().iter().filter(|name| *name != "pointers") {
        let folder = tempfile::tempdir().unwrap();
        quadevs(["example", name, text(folder.path())]).says(0, "");
        let path = folder.path().join(format!("{name}.ron"));
        assert_eq!(quadevs(["check", text(&path)]).stdout, "No problems found.\n", "{name}");
        let project = Project::load(&path).unwrap();
        assert!(!project.simulations.is_empty(), "{name}");
        for simulation in project.simulations.iter().filter(|_| !project.to_ron().contains("Program(")) {
            quadevs(["run", text(&path), "--simulation", &simulation.name, "--no-messages"]).says(0, "");
        }
    }
}

#[test]
fn an_example_overwrites_nothing() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("new/dossier été");
    quadevs(["example", "tutorial", text(&folder)]).says(0, "");
    fs::write(folder.join("tutorial.ron"), "my work").unwrap();
    quadevs(["example", "tutorial", text(&folder)]).says(2, "already exists");
    assert_eq!(fs::read_to_string(folder.join("tutorial.ron")).unwrap(), "my work");
    quadevs(["example", "tutorail"]).says(2, "traffic-light");
}

#[test]
fn the_traffic_light_turns_yellow_at_47_seconds_and_off_at_48_5() {
    let got = run("traffic-light", "Interrupted on yellow");
    let first = [0, 1].map(|index| [&got["messages"][index]["ticks"], &got["messages"][index]["value"]]);
    assert_eq!(json!([got["time_resolution"], first]), json!(["milliseconds", [[47_000, "yellow"], [48_500, "off"]]]));
}

#[test]
fn the_tutorial_workshop_falls_behind() {
    // In 480 minutes, jobs arrive at 6, 12, ... 474 and are done at 14, 22, ... 478.
    assert_eq!(
        run("tutorial", "A working day")["statistics"],
        json!({"Jobs made": 79, "Jobs done": 59, "Longest queue": 21})
    );
}
