//! Comparing designs, arranging plots, and saving figures and reports.

use std::fs;
use std::path::Path;

use super::user::User;

const ROOM: &str = r#"Project(format: 2, models: [
    Process(name: "Heater", parameters: [(name: "Power", default: "2")], outputs: ["=heat", "flow"],
        constant_initialization: "power = get_parameter('Power')",
        process: "for hour = 0, 47 do output('=heat', hour * power) output('flow', hour % 2) track('Warmth', power + math.random()) wait(duration(1, 'h')) end"),
    Coupled(name: "Room", inputs: ["wish"], outputs: ["=heat", "flow"], components: [(name: "Stove", model: "Heater")],
        links: [(from: (component: "Stove", port: "=heat"), to: (port: "=heat")), (from: (component: "Stove", port: "flow"), to: (port: "flow"))])],
    simulations: [(name: "Winter", model: "Room", end_time: "2 days", inputs: [(time: "0 s", port: "wish", value: "20")])])"#;

fn room() -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("room.ron"), ROOM).unwrap();
    (User::of_file(&folder.path().join("room.ron")), folder)
}

/// Answers the question for a path, and returns what was written there.
fn save_to(user: &mut User, path: &Path) -> Vec<u8> {
    user.fill("Path", &format!("{}\n", path.display()));
    user.wait();
    fs::read(path).unwrap()
}

fn saved_text(user: &mut User, path: &Path) -> String {
    String::from_utf8(save_to(user, path)).unwrap()
}

#[test]
fn in_a_small_window_the_verdict_is_in_view() {
    let mut user = User::with(Default::default(), [1024.0, 700.0], 1.5);
    for name in ["clinic", "Simulation tab Compare", "Compare Extra nurse"] {
        user.click(name);
    }
    user.fill("Runs of each design", "3\n");
    user.click("Start comparing");
    assert!(user.find("In words for Triage / Wait / mean").rect().right() < 1024.0);
}

#[test]
fn an_extra_nurse_is_judged_in_words_and_handed_over() {
    let (mut user, folder) = (User::of_example("clinic"), tempfile::tempdir().unwrap());
    user.click("Simulation tab Compare");
    user.click("Compare Extra nurse");
    user.fill("Runs of each design", "10\n");
    user.click("Start comparing");
    user.wait();
    assert!(user.sees("\"Extra nurse\" differs clearly from \"Today\"") && user.sees("Nurses: 3 in place of 2"));
    assert!(user.read("In words for Triage / Wait / mean").starts_with("Clearly lower, by "));
    assert!(
        ["Today", "Extra nurse"]
            .iter()
            .all(|design| user.read(&format!("{design} for Triage / Wait / mean")).ends_with(" min"))
    );
    user.click("Save the report");
    let report = saved_text(&mut user, &folder.path().join("report.html"));
    assert!(report.contains("Extra nurse against Today") && report.contains("Mean of 10 runs"));
    user.fill("Runs of each design", "11\n");
    assert!(user.read("State of the comparison").contains("Stale"));
}

#[test]
fn a_kept_run_is_compared_as_it_was() {
    let (mut user, folder) = room();
    user.run();
    user.click("Simulation tab Compare");
    user.click("Keep this run");
    super::composition::select(&mut user, "Stove");
    user.fill("Node's Power", "5\n");
    user.click("Start comparing");
    user.wait();
    assert_eq!(user.read("Difference for Stove / Warmth / mean"), "+3");
    assert!(user.sees("Models that were edited between \"Before\" and \"Winter\": Room"));
    assert!(user.sees("Stove / Power: 5 in place of 2"));
    user.click("Comparison tab Plots");
    user.click("Save the comparison of Stove / Warmth");
    user.click("Save as SVG…");
    let svg = saved_text(&mut user, &folder.path().join("warmth.svg"));
    assert!([">Before<", ">Winter<", ">Time<", "Mean of 30 runs"].iter().all(|text| svg.contains(text)));
    user.press(egui::Modifiers::COMMAND, egui::Key::N);
    assert!(user.sees("Drop the kept runs?"));
}

#[test]
fn series_are_put_together_averaged_and_saved() {
    let (mut user, folder) = room();
    user.run();
    user.click("Simulation tab Visualization");
    user.click("Change the plot of =heat");
    user.click("Add a series");
    user.click("Add wish (input)");
    user.click("Change the plot of =heat, wish (input)");
    user.click("Means by day");
    user.click("Save the plot of =heat, wish (input)");
    user.click("Save its data as CSV…");
    let csv = saved_text(&mut user, &folder.path().join("days.csv"));
    let rows = Vec::from_iter(csv.lines().map(|line| line.split_once(',').unwrap().1));
    assert!(!rows[0].starts_with('=') && rows[0].contains("=heat") && rows[1..] == ["23,20", "71,20"], "{csv}");

    user.click("Change the plot of flow");
    user.click("Plot against");
    user.click("Against =heat");
    assert!(user.sees("Plot of flow against =heat"));
    user.click("Change the plot of =heat, wish (input)");
    user.click("Show only this plot");
    assert!(!user.sees("Plot of flow"));
    user.click("Change the plot of =heat, wish (input)");
    user.click("Give each series a plot");
    assert!(user.sees("Plot of flow") && !user.sees("Plot of =heat, wish"));
}

#[test]
fn the_diagram_is_saved_at_the_chosen_size_and_a_nodes_field_is_varied() {
    let (mut user, folder) = room();
    user.click("Save the diagram");
    user.click("Save as SVG…");
    assert!(saved_text(&mut user, &folder.path().join("room.svg")).contains(">Stove</text>"));
    user.click("Simulation tab Experiment");
    user.click("Vary a field of a node");
    user.click("Stove");
    user.click("Vary Power of Stove");
    assert_eq!(user.read("Values of Stove Power"), "{1, 2, 4}");
    user.click("Run experiment");
    user.wait();
    user.click("Save the experiment's plot");
    user.click("Small");
    user.click("Save as PNG…");
    let png = save_to(&mut user, &folder.path().join("plot.png"));
    assert_eq!(png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap().info().width, 960);
}
