//! Drawing, placing inputs and finding things, where the window once got in the way.

use std::fs;

use egui::{Event, Key, Modifiers, PointerButton, vec2};
use quadevs_kernel::Tab;

use super::composition::select;
use super::messages::{each_second, stroke, with_model};
use super::user::User;

const TWO: &str = r#"Project(format: 2, models: [
    Atomic(name: "Desk", inputs: ["in"], statistics: [(name: "Count")], finalization: "set_statistic('Count', 1)"),
    Coupled(name: "Office", grid: (3, 1), components: [(name: "Front", model: "Desk")]),
    Atomic(name: "Lamp"),
    Coupled(name: "Town", components: [(name: "Main office", model: "Office")])],
    simulations: [(name: "Day", model: "Office"), (name: "Year", model: "Town")])"#;

fn office() -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("office.ron"), TWO).unwrap();
    (User::of_file(&folder.path().join("office.ron")), folder)
}

fn parts(user: &User) -> Vec<&str> {
    user.project()
        .model("Office")
        .unwrap()
        .composition()
        .unwrap()
        .components
        .iter()
        .map(|node| node.model.as_str())
        .collect()
}

fn times(user: &User) -> Vec<&str> {
    user.project().simulations[0].inputs.iter().map(|input| input.time.as_str()).collect()
}

#[test]
fn a_model_from_further_down_is_dragged_in_or_picked_and_moves_up() {
    let (mut user, _folder) = office();
    let canvas = user.find("Diagram of Office").rect().center();
    for model in ["Coupled model Town", "Atomic model Lamp"] {
        let row = user.find(model).rect().center();
        stroke(&mut user, &[row, row + vec2(20.0, 0.0), canvas, canvas + vec2(1.0, 0.0)]);
    }
    assert!(
        parts(&user) == ["Desk", "Lamp"] && user.sees("Diagram of Office") && user.sees("cannot be a part of itself")
    );
    assert!(user.project().model_index("Lamp") < user.project().model_index("Office"));
    user.undo();
    assert_eq!(user.project().model_index("Lamp"), Some(2));

    let node = user.find("Rename node Front").rect().center();
    for pressed in [true, false] {
        user.harness.event(Event::PointerMoved(node));
        user.harness.event(Event::PointerButton {
            pos: node,
            button: PointerButton::Secondary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
    user.wait();
    user.click("Choose another model");
    assert!(!user.sees("Use the model Town"));
    user.click("Use the model Lamp");
    assert!(parts(&user) == ["Lamp"] && user.project().model_index("Lamp") == Some(1));
}

#[test]
fn the_diagram_holds_still_under_a_panel_and_a_removed_statistic_takes_its_line() {
    let (mut user, _folder) = office();
    let before = user.find("Rename node Front").rect();
    select(&mut user, "Front");
    assert_eq!(user.find("Rename node Front").rect(), before);
    user.click("Report Count");
    user.click("Model tab Parameters & Statistics");
    user.click("Remove the statistic Count");
    assert_eq!(user.code("Office", Tab::Finalization).trim(), "");
    user.click("Atomic model Desk");
    user.click("Coupled model Office");
    assert!(user.sees("Diagram of Office"));
}

#[test]
fn a_days_schedule_fills_a_month_in_under_fifteen_clicks() {
    let (mut user, _folder) = with_model(r#"inputs: ["setpoint"]"#, r#"start: "2026-03-01", end_time: "30 days""#);
    for (time, value) in [("07:00", "21"), ("12:00", "20"), ("22:30", "16")] {
        user.click("Add an input message");
        user.type_text(value);
        user.fill("Time of the input", time);
    }
    for name in ["Repeat the input, or select more", "Select all the inputs", "Repeat them"] {
        user.click(name);
    }
    assert!(
        times(&user).len() == 90 && times(&user)[89] == "2026-03-30 22:30" && user.clicks < 15,
        "{} {:?}",
        user.clicks,
        times(&user)
    );
    user.click("Repeat them");
    assert!(user.sees("That adds no input") && user.read("Selected inputs") == "90 inputs");
    user.fill("Shift of the inputs", "-8 h\n");
    assert!(user.sees("before the start"));
    user.fill("Shift of the inputs", "-30 min\n");
    assert_eq!([times(&user)[0], times(&user)[89]], ["2026-03-01 06:30", "2026-03-30 22:00"]);
    (0..2).for_each(|_| user.undo());
    assert!(times(&user).len() == 3 && !user.sees("Selected inputs"));
}

#[test]
fn a_drag_selects_inputs_which_move_copy_and_go_together() {
    let inputs = [("10 s", "a"), ("20 s", "a"), ("20 s", "b"), ("80 s", "a")]
        .map(|(time, port)| format!(r#"(time: "{time}", port: "{port}", value: "1")"#));
    let (mut user, _folder) =
        with_model(r#"inputs: ["a", "b"]"#, &format!(r#"end_time: "100 s", inputs: [{}]"#, inputs.join(", ")));
    let mark = |user: &User, name: &str| user.find(&format!("Mark of input {name}")).rect().center();
    let [first, second, other] = ["a at 10 s", "a at 20 s", "b at 20 s"].map(|name| mark(&user, name));
    assert_eq!(second.x, other.x, "an input stands at its time, whatever is on other ports");
    stroke(&mut user, &[first - vec2(15.0, 0.0), second, other + vec2(15.0, 0.0)]);
    assert_eq!(user.read("Selected inputs"), "3 inputs");
    stroke(&mut user, &[first, first + vec2(10.0, 0.0), second]);
    assert_eq!(times(&user), ["20 seconds", "30 seconds", "30 seconds", "80 s"]);
    user.harness.event(Event::Copy);
    user.harness.step();
    let copied = user.harness.output().platform_output.commands.iter().find_map(|command| match command {
        egui::OutputCommand::CopyText(text) => Some(text.clone()),
        _ => None,
    });
    user.key(Key::Delete);
    assert_eq!(times(&user), ["80 s"]);
    user.harness.event(Event::Paste(copied.unwrap()));
    user.wait();
    assert_eq!(times(&user).len(), 4, "{:?}", user.names());
}

#[test]
fn ctrl_k_finds_nodes_commands_and_help_and_either_half_fills_the_window() {
    let (mut user, _folder) = office();
    let find = |user: &mut User, words: &str| {
        user.press(Modifiers::COMMAND, Key::K);
        user.type_text(words);
    };
    user.click("Let the simulations fill the window");
    assert!(!user.sees("Atomic model Desk"));
    find(&mut user, "main off\n");
    assert!(user.sees("Diagram of Town") && user.sees("Simulation Day"));
    find(&mut user, "models fill\n");
    assert!(!user.sees("Simulation Day"));
    user.run();
    assert!(user.sees("Simulation Day"));
    find(&mut user, "practices\n");
    assert!(user.sees("Close Help"));
}

#[test]
fn a_project_opens_where_it_was_left_and_a_dot_in_its_name_is_no_ending() {
    let (mut user, folder) = office();
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.type_text("Plant v1.2\n");
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.fill("Path", &format!("{}\n", folder.path().join("Plant v1.3").display()));
    assert!(["Plant v1.2.ron", "Plant v1.3.ron"].iter().all(|name| folder.path().join(name).exists()));
    for name in
        ["Coupled model Town", "Simulation Year", "Simulation tab Options", "File", "Close project", "Plant v1.3.ron"]
    {
        user.click(name);
    }
    assert!(user.sees("Diagram of Town") && user.sees("Recording limit"));
}

#[test]
fn each_way_to_start_is_ready_to_run() {
    for (way, sign) in [
        ("With ready blocks", "Diagram of System"),
        ("With a process", "Process Story"),
        ("With a model of your own", "Name of the model"),
    ] {
        let mut user = User::at_the_start();
        user.click(way);
        assert!(user.sees(sign) && user.project().simulations.len() == 1, "{way}");
    }
}

#[test]
fn hints_point_at_the_cause_and_a_mended_error_no_longer_counts() {
    let (mut user, _folder) = each_second(r#""out""#, "local grid = {{1}} output('out', grid[1][0] + 1)", 3);
    user.run();
    assert!(user.sees("1 error"));
    user.write(Tab::InternalTransition, "n = 1 output('out', 'busy')");
    assert!(!user.sees("1 error") && user.read("Status of the run").contains("since your last change"));
    user.run();
    user.click("Simulation tab Visualization");
    assert!(user.sees("\"out\" sent \"busy\", which is neither"));

    let (mut user, _folder) =
        with_model(r#"inputs: ["in"], external_transition: "local job = input() last = job""#, "");
    user.click("Console");
    assert!(user.sees("port-for-value: `job` gets the name of the port"));
}

#[test]
fn an_experiments_list_is_taken_as_people_write_it() {
    let (mut user, _folder) = with_model(
        r#"parameters: [(name: "T", default: "1")]"#,
        r#"experiment: (vary: [(parameter: "T", values: "{1}")])"#,
    );
    user.click("Simulation tab Experiment");
    for (list, runs) in [("{12 min, 15 min}", "2 runs"), ("2, 3, 4", "3 runs"), ("range(1 min, 1 h, 1 min)", "60 runs")]
    {
        user.fill("Values of T", list);
        assert_eq!(user.read("Planned runs"), runs);
    }
    user.fill("Values of T", "2,5");
    assert!(user.sees("Decimals take a point"));
}

#[test]
fn a_suggested_spread_follows_the_mean_and_a_given_one_stays() {
    let mut user = User::at_the_start();
    for name in [
        "With ready blocks",
        "Place a node in column 1, row 1",
        "Use the model Station",
        "Distribution: Node's Time",
        "Lognormal",
    ] {
        user.click(name);
    }
    user.fill("Mean: Node's Time", "20 min\n");
    assert!(user.read("Std. dev.: Node's Time").starts_with("5 min"));
    user.fill("Std. dev.: Node's Time", "1 min\n");
    user.fill("Mean: Node's Time", "40 min\n");
    assert!(user.read("Std. dev.: Node's Time").starts_with("1 min"));
}

#[test]
fn help_finds_a_function_by_a_word_and_a_ready_measure_says_what_it_counts() {
    let mut user = User::of_example("clinic");
    user.run();
    user.click("Let the simulations fill the window");
    user.find("Measure Reception / Left").hover();
    (0..3).for_each(|_| user.pause(1.0));
    assert!(user.sees("The mean is the share that is lost"));

    user.press(Modifiers::COMMAND, Key::K);
    user.type_text("Functions\n");
    user.fill("Search the functions", "Weather");
    assert!(user.sees("read_weather") && !user.sees("set_statistic"));
    user.fill("Search the functions", "xyzzy");
    assert!(user.sees("No function has those words"));
}
