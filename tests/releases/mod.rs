//! What may never change: how a saved project reads, and what a released project gives.

mod experiments;
mod pins;

use std::fs;

use quadevs_kernel::Project;

use crate::cli::Scratch;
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
fn a_released_project_is_saved_byte_for_byte() {
    let copy = tempfile::tempdir().unwrap();
    for (release, count) in [("tests/released/1", 8), ("tests/released/2", 13)] {
        let names = pins::projects_in(release);
        assert_eq!(names.len(), count);
        for name in names {
            let path = source(&format!("{release}/{name}/{name}.ron"));
            Project::load(&path).unwrap().save(&copy.path().join("copy.ron")).unwrap();
            let saved = fs::read_to_string(copy.path().join("copy.ron")).unwrap();
            assert_eq!(saved, fs::read_to_string(&path).unwrap().replace("\r\n", "\n"), "{}", path.display());
        }
    }
}

/// Each line of the file has a command, and then its flags.
#[test]
fn the_commands_of_release_2_keep_their_flags() {
    for line in fs::read_to_string(source("tests/released/2/commands.txt")).unwrap().lines() {
        let mut words = line.split(' ');
        let help = quadevs([words.next().unwrap(), "--help"]);
        assert_eq!(help.status, 0, "{line}");
        for flag in words {
            let is_offered = |line: &str| line.split_whitespace().take(2).any(|word| word == flag);
            assert!(help.stdout.lines().any(is_offered), "{flag} of {line}");
        }
    }
}

#[test]
fn the_functions_of_release_2_are_still_there() {
    let names = fs::read_to_string(source("tests/released/2/functions.txt")).unwrap();
    let asserts: String = names.lines().map(|name| format!("assert(type({name}) == 'function', '{name}')\n")).collect();
    let models = format!(r#"[Process(name: "P", process: "{asserts}")]"#);
    let project = format!(r#"Project(format: 2, models: {models}, simulations: [(name: "S", model: "P")])"#);
    Scratch::new(&project).command("run", &[]).says(0, "");
}

/// Release 1 reads as this one does: up to the first field that it does not know. So the format must come first.
#[test]
fn a_newer_format_is_refused_before_its_new_fields_with_advice_to_upgrade() {
    let text = Project::load(&source("tests/formats/2.ron")).unwrap().to_ron();
    let rest = text.strip_prefix("Project(\n    format: 2,").unwrap();
    let refusal = Project::from_ron(&format!("Project(format: 3, novelty: true,{rest}")).unwrap_err();
    assert!(refusal.message.contains("needs a newer QuaDEVS"), "{refusal}");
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
