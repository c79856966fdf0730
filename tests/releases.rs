//! What may never change: how a saved project reads, and what a released project gives.

use std::fs;

use quadevs_kernel::Project;

use crate::command::{program, quadevs, source};

#[test]
fn a_format_1_project_with_every_field_opens_whole_and_runs() {
    let path = source("tests/formats/1.ron");
    assert_eq!(Project::load(&path).unwrap().to_ron(), fs::read_to_string(&path).unwrap().replace("\r\n", "\n"));
    // 5 arrives and restarts the wait; 1 arrives just as it ends; one more wait ends at 22 seconds.
    let results = quadevs(["run", "tests/formats/1.ron", "--simulation", "Whole", "--json"]).json();
    assert_eq!(results["statistics"]["Total"], 3 * 5 + 1000 + 100);
}

#[test]
fn a_project_of_release_1_is_saved_byte_for_byte() {
    let folders = source("tests/released/1").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let projects: Vec<_> =
        folders.filter(|path| path.is_dir()).map(|path| path.join(path.file_name().unwrap())).collect();
    let copy = tempfile::tempdir().unwrap();
    for path in projects.iter().map(|path| path.with_extension("ron")) {
        Project::load(&path).unwrap().save(&copy.path().join("copy.ron")).unwrap();
        let saved = fs::read_to_string(copy.path().join("copy.ron")).unwrap();
        assert_eq!(saved, fs::read_to_string(&path).unwrap().replace("\r\n", "\n"), "{}", path.display());
    }
    assert_eq!(projects.len(), 8);
}

/// Release 1 reads as this one does: up to the first field that it does not know. So the format must come first.
#[test]
fn a_newer_format_is_refused_before_its_new_fields_with_advice_to_upgrade() {
    let text = Project::load(&source("tests/formats/2.ron")).unwrap().to_ron();
    let rest = text.strip_prefix("Project(\n    format: 2,").unwrap();
    let refusal = Project::from_ron(&format!("Project(format: 3, novelty: true,{rest}")).unwrap_err();
    assert!(refusal.message.contains("needs a newer QuaDEVS"), "{refusal}");
}

/// Each line of `pins` has a project in `folder`, a simulation, and its fingerprint or the code of its intended error.
/// There must be a line for each simulation, and a simulation for each line.
fn projects_give_their_fingerprints(folder: &str, pins: &str, with_programs: bool) {
    let pins = fs::read_to_string(source(pins)).unwrap();
    let mut names: Vec<String> = pins.lines().map(|line| line.split('\t').next().unwrap().to_owned()).collect();
    let present = source(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    names.extend(present.map(|path| path.file_name().unwrap().to_str().unwrap().to_owned()));
    names.sort();
    names.dedup();
    let (mut got, mut wanted) = (Vec::new(), Vec::new());
    for name in names {
        let path = format!("{folder}/{name}/{name}.ron");
        let project = Project::load(&source(&path)).unwrap();
        if project.models.iter().any(|model| model.command().is_some()) != with_programs {
            continue;
        }
        wanted.extend(pins.lines().filter(|line| line.starts_with(&format!("{name}\t"))));
        for simulation in &project.simulations {
            let flags = ["--simulation", &simulation.name, "--allow-programs", "--no-messages", "--json"];
            let results = quadevs(["run", &path].iter().chain(&flags)).json();
            let outcome = results["fingerprint"].as_str().or(results["error"]["code"].as_str()).unwrap();
            got.push(format!("{name}\t{}\t{outcome}", simulation.name));
            assert!(folder != "examples" || results["warnings"].is_null(), "{path}: {results}");
        }
    }
    assert!(!got.is_empty() && got == wanted, "these are not the pinned results:\n{}", got.join("\n"));
}

#[test]
fn each_example_gives_its_pinned_fingerprints_and_no_warning() {
    projects_give_their_fingerprints("examples", "tests/fingerprints.tsv", false);
}

#[test]
fn the_examples_of_release_1_give_what_they_gave() {
    projects_give_their_fingerprints("tests/released/1", "tests/released/1/fingerprints.tsv", false);
}

#[test]
#[ignore = "needs Python"]
fn projects_with_a_program_give_their_pinned_fingerprints() {
    projects_give_their_fingerprints("examples", "tests/fingerprints.tsv", true);
    projects_give_their_fingerprints("tests/released/1", "tests/released/1/fingerprints.tsv", true);
}

/// The same numbers have been seen under Wine.
#[test]
fn mathematics_and_draws_have_the_same_bits_with_and_without_fused_arithmetic() {
    for tunables in ["", "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4"] {
        let mut command = program();
        let output = command.args(["run", "tests/formats/bits.ron", "--json"]).env("GLIBC_TUNABLES", tunables).output();
        let results: serde_json::Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
        assert_eq!(
            results["statistics"],
            serde_json::json!({"Math": 780458309, "Draws": 858298844, "Chaos": 0.5815296267509285})
        );
    }
}

#[test]
fn a_format_2_project_with_every_new_field_opens_whole_and_runs() {
    let path = source("tests/formats/2.ron");
    assert_eq!(Project::load(&path).unwrap().to_ron(), std::fs::read_to_string(path).unwrap());
    let results = quadevs(["run", "tests/formats/2.ron", "--json"]).json();
    assert_eq!((&results["measures"][0]["mean"], results.get("warnings")), (&3.into(), None));
    let probed = results["messages"].as_array().unwrap().iter().filter(|message| message["probe"] == true);
    assert_eq!(probed.count(), 4 + 5);
}
