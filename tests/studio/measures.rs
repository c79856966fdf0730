//! Measures, the controls of parameters, probes, and Run on change.

use egui::Key;
use quadevs::studio::Setup;
use quadevs_kernel::{Accepts, NameList, Tab};

use super::user::User;

fn at_the_clinic() -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("clinic.ron");
    std::fs::write(&path, include_str!("thirty_measures.ron")).unwrap();
    let mut user = User::with(Setup { project: Some(path), ..Setup::default() }, [1500.0, 1400.0], 1.0);
    user.click("Simulation tab Parameters & Statistics");
    (user, folder)
}

fn given(user: &User, parameter: &str) -> String {
    user.project().simulations[0].parameters.get(parameter).cloned().unwrap_or_default()
}

fn enter(user: &mut User, field: &str, text: &str) {
    user.fill(field, text);
    user.key(Key::Enter);
}

#[test]
fn with_run_on_change_a_result_follows_a_slider_and_outlasts_a_slip() {
    let (mut user, _folder) = at_the_clinic();
    user.click("Run on change");
    assert_eq!(user.read("Measure Triage / Work"), "mean 8 min, p95 8 min, max 8 min");

    let slider = user.find("Slider: Value of Speed of triage").rect();
    user.harness.drag_at(slider.center());
    user.wait();
    user.harness.hover_at(slider.right_center());
    user.wait();
    user.harness.drop_at(slider.right_center());
    user.wait();
    assert_eq!(given(&user, "Speed of triage"), "3");
    assert_eq!(user.read("Measure Triage / Work"), "mean 2 min 40 s, p95 2 min 40 s, max 2 min 40 s");
    assert!(!user.sees("Stale"));

    enter(&mut user, "Value of Speed of triage", "7");
    assert!(user.sees("must be a number from 0.5 to 3") && user.sees("Stale"));
    assert!(user.read("Measure Triage / Work").starts_with("mean 2 min 40 s"));

    user.undo();
    user.undo();
    assert_eq!(
        (given(&user, "Speed of triage").as_str(), user.read("Measure Triage / Work").starts_with("mean 8 min")),
        ("", true)
    );
}

#[test]
fn a_click_on_a_measure_opens_its_plot() {
    let (mut user, _folder) = at_the_clinic();
    user.run();
    user.click("Measure Triage / Waiting");
    assert!(user.sees("Plot of Triage / Waiting") && !user.sees("Plot of Registration / Wait"));
}

#[test]
fn each_control_writes_the_lua_of_its_value() {
    let (mut user, folder) = at_the_clinic();
    enter(&mut user, "Value of Registration", "1 min 30 s");
    assert_eq!(given(&user, "Registration"), r#"duration(90, "seconds")"#);
    enter(&mut user, "Value of Registration", "5");
    assert!(user.sees("has no unit") && given(&user, "Registration").contains("90"));

    enter(&mut user, "Most: Value of Consultation", "29 min");
    assert!(user.sees("Shape of Value of Consultation, mean 10 min"));
    user.click("Distribution: Value of Consultation");
    user.click("Exponential");
    assert_eq!(given(&user, "Consultation"), r#"distribution.exponential(duration(10, "minutes"))"#);

    user.click("Value of Season");
    user.click("winter");
    user.click("Value of Open");
    assert_eq!([given(&user, "Season"), given(&user, "Open")], ["\"winter\"", "false"]);

    let elsewhere = tempfile::tempdir().unwrap();
    std::fs::write(elsewhere.path().join("roster.csv"), "a\n1\n").unwrap();
    user.click("Choose a file: Value of Roster");
    enter(&mut user, "Path", &elsewhere.path().join("roster.csv").display().to_string());
    assert!(given(&user, "Roster") == "\"roster.csv\"" && folder.path().join("roster.csv").exists());

    user.click("Write in Lua: Value of Speed of triage");
    user.fill("Value of Speed of triage", "4 / 2");
    user.run();
    assert!(user.read("Measure Triage / Work").starts_with("mean 4 min"));
}

#[test]
fn a_declaration_is_made_by_clicks_is_checked_at_the_node_and_goes_up_when_exposed() {
    let (mut user, _folder) = at_the_clinic();
    user.click("Atomic model Step");
    user.click("The output port out is optional");
    assert!(user.project().models[1].is_optional(NameList::Outputs, "out"));
    user.click("Model tab Parameters & Statistics");
    user.click("What parameter 2 accepts");
    user.click("Whole number");
    enter(&mut user, "Greatest of parameter 2", "5");
    let declared = user.project().models[1].parameters[1].accepts.clone();
    assert!(matches!(&declared, Accepts::Whole(bounds) if bounds.max == "5"));

    user.click("Coupled model Clinic");
    user.click("Model tab Composition");
    user.click("Select node Doctor");
    user.pause(1.0);
    enter(&mut user, "Node's Speed", "1.5");
    assert!(user.sees("\"Speed\" must be a whole number"));
    enter(&mut user, "Node's Speed", "2");
    user.click("Expose Speed");
    let exposed = user.project().models[2].parameters.last().unwrap();
    assert_eq!((exposed.name.as_str(), exposed.default.as_str(), &exposed.accepts), ("Doctor Speed", "2", &declared));
    assert!(user.code("Clinic", Tab::Initialization).ends_with(r#"get_parameter("Doctor Speed"))"#));
}

#[test]
fn one_click_watches_a_port_or_a_variable() {
    let (mut user, _folder) = at_the_clinic();
    user.click("Coupled model Clinic");
    user.click("Model tab Composition");
    user.click("Watch the output out of node Triage in Messages and Visualization");
    user.press(egui::Modifiers::COMMAND, Key::F5);
    user.key(Key::F10);
    user.key(Key::F10);
    user.click("Watch #line");
    assert_eq!(user.project().probe_titles(&user.project().simulations[0]), ["Triage / out", "Registration / #line"]);
    user.run();
    user.click("Simulation tab Visualization");
    assert!(user.sees("Plot of Triage / out") && user.sees("Plot of Registration / #line"));
    user.click("Simulation tab Main");
    user.click("Stop watching Triage / out");
    assert!(user.project().simulations[0].probes.len() == 1 && !user.sees("Stale"));
}

#[test]
fn an_experiment_shows_the_means_of_the_measures_until_asked_for_more() {
    let (mut user, _folder) = at_the_clinic();
    user.click("Simulation tab Experiment");
    enter(&mut user, "Replications", "3");
    user.click("Run experiment");
    assert!(user.sees("Histogram of Registration / Time since the front door / mean"));
    user.click("Experiment tab Summary");
    assert!(user.sees("Sort by Registration / Utilization / mean") && !user.sees("/ count"));
    user.click("All summaries of the measures");
    assert!(user.sees("Sort by Registration / Time since the front door / count"));
}
