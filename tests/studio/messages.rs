use std::fs;

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use quadevs_kernel::InputMessage;
use tempfile::TempDir;

use super::user::User;

/// Joins the words that it receives, and sends them a minute later.
const JOINER: &str = r#"
    inputs: ["word", "other"], outputs: ["text"], state_initialization: "text = ''",
    time_advance: "return if text == '' then duration('forever') else duration(1, 'minutes')",
    external_transition: "local port, word = input(); text ..= word",
    internal_transition: "output('text', text); text = ''""#;

/// A user with one atomic model open, and a simulation of it.
pub(super) fn with_model(fields: &str, simulation: &str) -> (User, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.ron");
    let project = format!(
        r#"Project(format: 1, models: [Atomic(name: "M", time_resolution: "seconds", {fields})],
        simulations: [(name: "S", model: "M", {simulation})])"#
    );
    fs::write(&path, project).unwrap();
    (User::of_file(&path), folder)
}

/// Sends `transition` once a second, with `n` counting from 1.
pub(super) fn each_second(outputs: &str, transition: &str, seconds: u32) -> (User, TempDir) {
    let fields = format!(
        r###"outputs: [{outputs}], statistics: [(name: "Last")], time_advance: "return duration(1, 's')",
        internal_transition: r##"n = (n or 0) + 1; {transition}"##, finalization: "set_statistic('Last', n)""###
    );
    with_model(&fields, &format!(r#"end_time: "{} seconds""#, seconds + 1))
}

/// Presses at the first place and lets go at the last.
pub(super) fn stroke(user: &mut User, places: &[Pos2]) {
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    user.harness.event(Event::PointerMoved(places[0]));
    user.harness.event(button(places[0], true));
    places[1..].iter().for_each(|place| user.harness.event(Event::PointerMoved(*place)));
    user.harness.event(button(places[places.len() - 1], false));
    user.wait();
    user.pause(0.7);
}

fn rows(user: &User) -> Vec<String> {
    user.names().into_iter().filter_map(|name| Some(name.strip_prefix("Row ")?.to_owned())).collect()
}

fn inputs(user: &User) -> &[InputMessage] {
    &user.project().simulations[0].inputs
}

#[test]
fn three_inputs_at_one_time_are_placed_and_reordered_and_the_output_follows() {
    let (mut user, _folder) = with_model(JOINER, r#"end_time: "1 hour""#);
    for word in ["'a'\n", "'b'\n", "'c'\n"] {
        user.click("Time axis");
        user.type_text(word);
    }
    user.run();
    let input = |row: u8, word: &str| format!("{row}, input word at 30 minutes: '{word}'");
    assert_eq!(
        rows(&user),
        [input(1, "a"), input(2, "b"), input(3, "c"), r#"4, output text at 31 minutes: "abc""#.to_owned()]
    );

    user.click("Row 3,");
    user.click("Send earlier among the inputs at this time");
    user.click("Send earlier among the inputs at this time");
    assert!(user.sees("Stale"));
    user.run();
    assert!(user.sees(r#"Row 4, output text at 31 minutes: "cab""#));
    for _ in 0..3 {
        user.click("Zoom in on time");
    }
    let x = |word: &str| user.find(&format!("Mark of input word at 30 minutes: '{word}'")).rect().center().x;
    assert!(x("c") + 8.0 < x("a") && x("a") + 8.0 < x("b"));
}

#[test]
fn an_input_is_dragged_to_another_time_and_port_then_deleted_each_in_one_step() {
    let (mut user, _folder) =
        with_model(JOINER, r#"end_time: "1 hour", inputs: [(time: "7 s", port: "word", value: "1")]"#);
    let (from, to) =
        (user.find("Mark of input word").rect().center(), user.find("Lane of input other").rect().center());
    stroke(&mut user, &[from, from.lerp(to, 0.5), to]);
    assert_eq!(inputs(&user), [InputMessage::new("30 minutes", "other", "1")]);
    user.click("Mark of input other");
    user.key(Key::Delete);
    assert_eq!(inputs(&user), []);
    user.undo();
    user.undo();
    assert_eq!(inputs(&user), [InputMessage::new("7 s", "word", "1")]);
}

#[test]
fn a_stray_click_changes_nothing_and_a_bad_input_is_marked_and_kept() {
    let (mut user, _folder) = with_model(JOINER, r#"end_time: "1 hour""#);
    user.click("Lane of input other");
    user.key(Key::Escape);
    assert!(!user.harness.state().is_edited() && !user.sees("Value of the input"));

    user.click("Lane of input other");
    user.type_text("{1, ");
    assert!(user.sees("Mark of input other at 30 minutes: {1,  (has an error)") && user.sees("is not a Lua value"));
    user.type_text("2}");
    user.fill("Time of the input", "soon");
    assert_eq!(rows(&user), ["1, input other at soon: {1, 2} (has an error)"]);
    user.fill("Time of the input", "2 hours");
    assert!(user.sees("The run ends at 1 hour, so this message is never sent."));
    assert_eq!(inputs(&user), [InputMessage::new("2 hours", "other", "{1, 2}")]);
}

#[test]
fn the_table_goes_to_any_row_or_time_and_filters_while_the_timeline_zooms_to_a_tick() {
    let (mut user, _folder) =
        each_second(r#""n", "job""#, "output('n', n); output('job', {name = `Job {n}`, parts = {n}})", 5000);
    user.run();
    assert!(user.sees("Listed: 10,000 messages") && !user.sees("Mark of"));
    user.fill("Go to a row or a time", "7,777\n");
    assert!(user.sees("Row 7,777, output n at 1 h 4 min 49 s: 3889"));
    user.fill("Go to a row or a time", "20 minutes\n");
    user.key(Key::ArrowDown);
    assert_eq!(user.read("Selected output"), r#"output job at 20 minutes: {name = "Job 1200", parts = {1200}}"#);
    user.click("Expand the value");
    user.click("parts = {1200}");
    assert!(user.sees("[1] = 1200"));

    for _ in 0..10 {
        user.click("Zoom in on time");
    }
    assert!(
        user.sees("Time axis from 1199 seconds to 1201 seconds") && user.sees("Mark of output n at 20 minutes: 1200")
    );

    user.fill("Filter the messages", "4321");
    user.wait_until(|user| user.sees("Listed: 2 of 10,000"));
    user.click("Port to list");
    user.click("n (output)");
    user.wait_until(|user| user.sees("Listed: 1 of 10,000"));
    assert_eq!(rows(&user), ["8,641, output n at 1 h 12 min 1 s: 4321"]);
}

#[test]
fn stopping_an_endless_loop_keeps_the_earlier_results() {
    let (mut user, _folder) = each_second(r#""n""#, "while n == 4 do end; output('n', n * n)", 10);
    user.harness.key_press(Key::F5);
    user.wait_until(|user| user.sees("Listed: 3 messages"));
    user.click("Stop");
    assert_eq!(
        rows(&user),
        ["1, output n at 1 second: 1", "2, output n at 2 seconds: 4", "3, output n at 3 seconds: 9"]
    );
    user.click("Simulation tab Visualization");
    assert_eq!(user.read("Value of n"), "9");
}

#[test]
fn a_full_recording_says_what_it_left_out_and_a_port_can_go_unrecorded() {
    let (mut user, _folder) =
        each_second(r#""text", "n""#, "output('text', string.rep('x', 100000)); output('n', n)", 30);
    user.click("Simulation tab Options");
    user.fill("Recording limit", "1\n");
    user.click("Simulation tab Messages");
    user.run();
    assert!(user.sees(r#"reached its 1 MiB, and left out 20 messages of "text" from 11 seconds on."#));
    assert!(user.sees("Listed: 40 messages"));
    user.click("Simulation tab Parameters & Statistics");
    assert_eq!(user.read("Statistic Last"), "30");

    user.click("Simulation tab Options");
    user.click("Record text");
    user.click("Simulation tab Messages");
    user.run();
    assert!(user.sees("Listed: 30 messages") && !user.sees("left out"));
    user.click("Row 3,");
    assert!(user.sees("Message 6"), "its position counts what was not recorded");
    let saved = quadevs_kernel::Project::from_ron(&user.project().to_ron()).unwrap();
    assert_eq!(saved.simulations[0].unrecorded, ["text"]);
}

#[test]
fn inputs_are_imported_and_a_run_is_exported() {
    let (mut user, folder) = with_model(JOINER, r#"inputs: [(time: "0", port: "word", value: "'old'")]"#);
    let path = |name: &str| format!("{}\n", folder.path().join(name).display());
    fs::write(folder.path().join("bad.csv"), "time,port,value\n1 s,word,x\n5,word,y\n").unwrap();
    fs::write(folder.path().join("in.csv"), "Port;Time (min);Value\nword;1,5;=A1\n").unwrap();
    user.click("Import input messages from CSV or a workbook");
    user.fill("Path", &path("bad.csv"));
    assert!(user.sees("Row 3 of") && user.sees("has no unit") && !user.harness.state().is_edited());
    user.key(Key::Escape);
    user.click("Import input messages from CSV or a workbook");
    user.fill("Path", &path("in.csv"));
    user.click("Replace them");
    assert_eq!(inputs(&user), [InputMessage::new("1.5 minutes", "word", r#""=A1""#)]);

    user.run();
    user.click("Export the run's messages as CSV");
    user.fill("Path", &path("out.csv"));
    assert_eq!(
        fs::read_to_string(folder.path().join("out.csv")).unwrap(),
        "\u{feff}time (seconds),direction,port,value\n90,input,word,\"\"\"=A1\"\"\"\n150,output,text,\"\"\"=A1\"\"\"\n"
    );
}
