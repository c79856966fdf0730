//! The manual's commands, project files and JSON.
#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::blocks;
use crate::cli::Scratch;

/// Runs a script in `folder`, with the program on the path, and returns what it prints.
#[track_caller]
fn shell(folder: &Path, script: &str, input: &str) -> String {
    let installed = Path::new(env!("CARGO_BIN_EXE_quadevs")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).env("PATH", format!("{}:{}", installed.display(), std::env::var("PATH").unwrap()));
    let mut child =
        shell.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{script}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn the_readme() {
    let ([building, commands], folder) = (blocks("README.md"), tempfile::tempdir().unwrap());
    // One of these is running now, and the tests of a real window start the other's program.
    let building: Vec<&str> = building.lines().map(|line| line.split('#').next().unwrap().trim()).collect();
    assert_eq!(building, ["cargo run --release", "cargo test"]);
    assert!(shell(folder.path(), &commands, "").contains("Clearly lower"));
    assert!(fs::read_to_string(folder.path().join("clinic.html")).unwrap().contains("Extra nurse"));
}

#[test]
fn comparing() {
    let ([compare, report], folder) = (blocks("docs/comparing.md"), tempfile::tempdir().unwrap());
    shell(folder.path(), "quadevs example clinic", "");
    let compared = parsed(&shell(folder.path(), &compare, ""));
    assert!(compared["simulations"][1]["statistics"]["Triage / Wait / mean"]["difference"].as_f64().unwrap() < 0.0);
    shell(folder.path(), &report, "");
    assert!(fs::read_to_string(folder.path().join("clinic.html")).unwrap().contains("<svg"));
}

#[test]
fn files_and_commands() {
    let [project, json] = blocks("docs/files.md");
    assert_eq!(Scratch::new(&project).command("run", &["--json"]).json(), parsed(&json));
}

/// The folder of `shop.ron`, whose simulation is the manual's saved experiment.
fn shop(simulation: &str) -> tempfile::TempDir {
    let shop = r#"Process(name: "Shop", parameters: [(name: "Servers", default: "1"), (name: "Rate", default: "0.5")],
        statistics: [(name: "Cost")], constant_initialization: "servers, rate = get_parameter('Servers'), get_parameter('Rate')",
        process: "observe('Wait', random.exponential(rate) / servers)",
        finalization: "set_statistic('Cost', servers + (rate - 0.3) ^ 2)")"#;
    let folder = tempfile::tempdir().unwrap();
    let project = format!("Project(format: 2, models: [{shop}], simulations: [{simulation}])");
    fs::write(folder.path().join("shop.ron"), project).unwrap();
    folder
}

/// The keys of JSON at every depth, with the first of each list standing for the rest.
fn outline(json: &Value) -> Vec<String> {
    match json {
        Value::Object(fields) => {
            let below = |(key, value): (&String, &Value)| {
                outline(value).iter().map(|path| format!("{key}/{path}")).chain([key.clone()]).collect::<Vec<_>>()
            };
            fields.iter().flat_map(below).collect()
        }
        Value::Array(items) => items.first().map(outline).unwrap_or_default(),
        _ => Vec::new(),
    }
}

#[test]
fn experiments() {
    let [sweep, saved, json, _with_slurm] = blocks("docs/experiments.md");
    let folder = shop(&saved);
    assert!(shell(folder.path(), &sweep, "").contains("30 runs"));
    let searched = parsed(&shell(folder.path(), "quadevs experiment shop.ron --json", ""));
    assert!((searched["best"]["value"].as_f64().unwrap() - 1.0).abs() < 0.01, "{}", searched["best"]);
    let swept =
        outline(&parsed(&shell(folder.path(), "quadevs experiment shop.ron --vary 'Servers={1, 2}' --json", "")));
    for key in outline(&parsed(&json)) {
        assert!(swept.contains(&key), "{key} is not among {swept:?}");
    }
}

#[test]
#[ignore = "needs Slurm"]
fn experiments_on_a_cluster() {
    assert!(std::env::var_os("SLURM_CONF").is_some(), "run this under .ci/with-slurm");
    let [_, _, _, with_slurm] = blocks("docs/experiments.md");
    let folder = shop(r#"(name: "Many", model: "Shop", experiment: (replications: 8))"#);
    shell(folder.path(), &with_slurm, "");
    assert_eq!(fs::read_to_string(folder.path().join("rows.csv")).unwrap().lines().count(), 1 + 8);
}

#[test]
fn serving() {
    let ([_, _, serve], folder) = (blocks("docs/other-simulators.md"), tempfile::tempdir().unwrap());
    let start = r#"{"call": "initialize", "protocol": 1, "time_resolution": "seconds"}"#;
    let replies = shell(folder.path(), &serve, &format!("{start}\n{{\"call\": \"finalize\", \"ticks\": 0}}\n"));
    assert!(replies.contains(r#"{"next":600}"#), "{replies}");
}

#[test]
#[ignore = "needs Python"]
fn programs() {
    let ([program, federation, _], folder) = (blocks("docs/other-simulators.md"), tempfile::tempdir().unwrap());
    assert!(shell(folder.path(), &federation, "").contains("Energy (kWh)"));
    let simulation = r#"(name: "S", model: "Room", end_time: "1 hour", time_resolution: "seconds")"#;
    let project = format!("Project(format: 1, models: [{program}], simulations: [{simulation}])");
    fs::write(folder.path().join("heating/room.ron"), project).unwrap();
    assert!(shell(folder.path(), "quadevs run heating/room.ron --allow-programs", "").contains("temperature"));
}
