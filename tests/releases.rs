//! What may never change: how a saved project reads, and what the examples give.

use std::fs;

use quadevs_kernel::Project;

use crate::command::{quadevs, source};

#[test]
fn a_format_1_project_with_every_field_opens_whole_and_runs() {
    let path = source("tests/formats/1.ron");
    assert_eq!(Project::load(&path).unwrap().to_ron(), fs::read_to_string(&path).unwrap().replace("\r\n", "\n"));
    // 5 arrives and restarts the wait; 1 arrives just as it ends; one more wait ends at 22 seconds.
    let results = quadevs(["run", "tests/formats/1.ron", "--simulation", "Whole", "--json"]).json();
    assert_eq!(results["statistics"]["Total"], 3 * 5 + 1000 + 100);
}

/// Each line of `fingerprints.tsv` has an example, a simulation, and its fingerprint or the code of its intended error.
fn examples_give_their_fingerprints(with_programs: bool) {
    let pinned = fs::read_to_string(source("tests/fingerprints.tsv")).unwrap();
    let mut unpinned = Vec::new();
    for example in quadevs(["example"]).stdout.lines().filter_map(|line| line.split(' ').next()) {
        let path = format!("examples/{example}/{example}.ron");
        let project = Project::load(&source(&path)).unwrap();
        let has_programs = project.models.iter().any(|model| model.command().is_some());
        for simulation in project.simulations.iter().filter(|_| has_programs == with_programs) {
            let results = quadevs([
                "run",
                &path,
                "--simulation",
                &simulation.name,
                "--allow-programs",
                "--no-messages",
                "--json",
            ])
            .json();
            let outcome = results["fingerprint"].as_str().or(results["error"]["code"].as_str()).unwrap();
            let line = format!("{example}\t{}\t{outcome}", simulation.name);
            unpinned.extend(pinned.lines().all(|known| known != line).then_some(line));
        }
    }
    assert!(unpinned.is_empty(), "these results are not the pinned ones:\n{}", unpinned.join("\n"));
}

#[test]
fn each_example_gives_its_pinned_fingerprints() {
    examples_give_their_fingerprints(false);
}

#[test]
#[ignore = "needs Python"]
fn each_example_with_a_program_gives_its_pinned_fingerprints() {
    examples_give_their_fingerprints(true);
}
