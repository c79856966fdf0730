//! The experiments that come with the examples.

use serde_json::Value;

use crate::command::quadevs;

fn experiment(example: &str, simulation: &str, flags: &[&str]) -> Value {
    let project = format!("examples/{example}/{example}.ron");
    let finished = quadevs([&["experiment", &project, "--simulation", simulation, "--json"], flags].concat());
    finished.says(0, "");
    finished.json()
}

#[test]
fn a_slower_teller_makes_visits_to_the_bank_longer() {
    let got = experiment("bank", "Monday", &["--replications", "4"]);
    let visit = |point: &Value| point["statistics"]["Average visit"]["mean"].as_f64().unwrap();
    let visits: Vec<f64> = got["points"].as_array().unwrap().iter().map(visit).collect();
    assert!(visits.len() == 6 && visits.is_sorted() && visits[5] > 1.5 * visits[0], "{visits:?}");
}

#[test]
fn the_building_has_a_sensitivity_study_and_a_search() {
    // A day takes long in a debug build, and the sun is not up in the first hour.
    let got = experiment("building", "A spring day", &["--end", "1 hour", "--sensitivity", "4"]);
    let energy = &got["sensitivity"]["Energy (kWh)"];
    assert!(energy["Sunshine"]["total"] == 0.0 && energy["Setback"]["total"].as_f64().unwrap() > 0.1, "{energy}");
    let got = experiment("building", "The most comfort", &["--end", "9 hours", "--budget", "3"]);
    assert!(got["best"]["parameters"]["Setback"].as_f64().unwrap() >= 21.0, "{got}");
}
