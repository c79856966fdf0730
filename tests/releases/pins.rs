//! Holds each simulation of the examples, today's and each release's, to the results that it has given.
//!
//! A fingerprint covers messages, transitions and statistics. It does not cover measures, so those have a file of their
//! own, with a line for each.

use std::fs;
use std::path::Path;

use quadevs_kernel::Project;
use serde_json::Value;

use crate::command::{quadevs, source};

/// What release 2 tells of a measure. Later keys may come without moving a pin.
const SUMMARIES: [&str; 12] = ["kind", "unit", "count", "mean", "sd", "min", "max", "p50", "p90", "p95", "p99", "last"];

/// The lines of the two files. Each starts with a project and a simulation.
#[derive(Default)]
struct Pins {
    /// Then the fingerprint, or the code of the error that is intended.
    fingerprints: Vec<String>,
    /// Then a measure and its summaries.
    measures: Vec<String>,
    warnings: Vec<Value>,
}

impl Pins {
    fn run(&mut self, name: &str, path: &Path, simulation: &str) {
        let flags = ["--simulation", simulation, "--allow-programs", "--no-messages", "--json"];
        // From the repository's root, a path also suits a build for another system.
        let path = path.strip_prefix(source("")).unwrap_or(path).to_str().unwrap();
        let results = quadevs(["run", path].iter().chain(&flags)).json();
        let outcome = results["fingerprint"].as_str().or(results["error"]["code"].as_str()).unwrap();
        self.fingerprints.push(format!("{name}\t{simulation}\t{outcome}"));
        for measure in results["measures"].as_array().into_iter().flatten() {
            let names = measure["component"].as_array().unwrap().iter().chain([&measure["name"]]);
            let title = Vec::from_iter(names.map(|name| name.as_str().unwrap())).join(" / ");
            let summaries = SUMMARIES.iter().filter_map(|key| Some(format!("{key}={}", measure.get(key)?)));
            let summaries = Vec::from_iter(summaries).join(" ").replace('"', "");
            self.measures.push(format!("{name}\t{simulation}\t{title}\t{summaries}"));
        }
        self.warnings.extend(results.get("warnings").cloned());
    }
}

pub(super) fn projects_in(folder: &str) -> Vec<String> {
    let paths = source(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    let mut names: Vec<String> = paths.map(|path| path.file_name().unwrap().to_str().unwrap().to_owned()).collect();
    names.sort();
    names
}

fn pinned(file: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let text = fs::read_to_string(source(file)).unwrap();
    text.lines().filter(|line| is_wanted(line.split('\t').next().unwrap())).map(str::to_owned).collect()
}

#[track_caller]
fn assert_same_lines(got: &[String], wanted: &[String], file: &str) {
    let only_in = |one: &[String], other: &[String]| {
        Vec::from_iter(one.iter().filter(|line| !other.contains(line)).map(String::as_str)).join("\n")
    };
    let (lost, new) = (only_in(wanted, got), only_in(got, wanted));
    assert!(lost.is_empty() && new.is_empty(), "{file} has:\n{lost}\nbut the runs gave:\n{new}");
    let of_project = |line: &&String| line.split('\t').next().map(str::to_owned);
    let mut in_order = Vec::from_iter(wanted);
    in_order.sort_by_key(of_project);
    assert_eq!(Vec::from_iter(got), in_order, "the order within a project of {file}");
}

/// Runs the projects of `folder` that have a program, or the others. There must be a line in `pins` for each
/// simulation, and a simulation for each line. Returns the runs' warnings.
fn give_their_pins(folder: &str, pins: &str, with_programs: bool) -> Vec<Value> {
    let (mut got, mut left_out) = (Pins::default(), Vec::new());
    for name in projects_in(folder) {
        let path = source(&format!("{folder}/{name}/{name}.ron"));
        let project = Project::load(&path).unwrap();
        if project.models.iter().any(|model| model.command().is_some()) != with_programs {
            left_out.push(name);
            continue;
        }
        for simulation in &project.simulations {
            got.run(&name, &path, &simulation.name);
        }
    }
    assert!(!got.fingerprints.is_empty());
    for (file, got) in [("fingerprints.tsv", &got.fingerprints), ("measures.tsv", &got.measures)] {
        let file = format!("{pins}/{file}");
        assert_same_lines(got, &pinned(&file, |name| !left_out.iter().any(|other| other == name)), &file);
    }
    got.warnings
}

#[test]
fn each_example_gives_its_pinned_results_and_no_warning() {
    assert_eq!(give_their_pins("examples", "tests", false), [Value::Null; 0]);
}

#[test]
fn the_examples_of_release_1_give_what_they_gave() {
    give_their_pins("tests/released/1", "tests/released/1", false);
}

#[test]
fn the_examples_of_release_2_give_what_they_gave() {
    give_their_pins("tests/released/2", "tests/released/2", false);
}

#[test]
#[ignore = "needs Python"]
fn projects_with_a_program_give_their_pinned_results() {
    assert_eq!(give_their_pins("examples", "tests", true), [Value::Null; 0]);
    for release in ["tests/released/1", "tests/released/2"] {
        give_their_pins(release, release, true);
    }
}

#[test]
fn doubling_a_measure_moves_its_pins_and_no_other() {
    let text = fs::read_to_string(source("tests/released/2/clinic/clinic.ron")).unwrap();
    let doubled = text.replace(
        "\"Time in system\", total_elapsed() - item.born",
        "\"Time in system\", 2 * (total_elapsed() - item.born)",
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("clinic.ron");
    fs::write(&path, doubled).unwrap();
    let mut got = Pins::default();
    got.run("clinic", &path, "Today");

    let of_clinic = |file: &str| pinned(&format!("tests/released/2/{file}"), |name| name == "clinic");
    assert!(of_clinic("fingerprints.tsv").contains(&got.fingerprints[0]));
    let pins = of_clinic("measures.tsv");
    let (kept, moved): (Vec<&String>, Vec<&String>) = got.measures.iter().partition(|line| pins.contains(line));
    assert!(!moved.is_empty() && moved.iter().all(|line| line.contains("Time in system")), "{moved:?}");
    assert!(kept.len() > 20 && !kept.iter().any(|line| line.contains("Time in system")), "{kept:?}");
}
