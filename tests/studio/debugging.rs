use egui::{Key, Modifiers};
use quadevs_kernel::{Project, Tab};
use tempfile::TempDir;

use super::user::User;

const STANDS: &str = "Where the debugger stands";
const TIME: &str = "Time in the debugger";

fn debugging(example: &str) -> User {
    let mut user = User::of_example(example);
    user.click("Simulation tab Debug");
    user.click("Start debugging");
    user
}

/// A project whose one simulation runs the model "Top".
fn with_models(models: &str) -> (User, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let text = format!(
        r#"Project(format: 1, models: [{models}], simulations: [(name: "Trial", model: "Top", max_instant_transitions: 500)])"#
    );
    let path = folder.path().join("trial.ron");
    Project::from_ron(&text).unwrap().save(&path).unwrap();
    (User::of_file(&path), folder)
}

fn counter(internal_transition: &str) -> (User, TempDir) {
    with_models(&format!(
        r#"Atomic(name: "Top", state_initialization: "count = 0; cells = table.create(5000, 7)",
            time_advance: "return duration(1, 's')", internal_transition: "count += 1\n{internal_transition}")"#
    ))
}

fn enter(user: &mut User, field: &str, text: &str) {
    user.fill(field, text);
    user.key(Key::Enter);
}

fn count_of(user: &User, start: &str) -> usize {
    user.names().iter().filter(|name| name.starts_with(start)).count()
}

#[test]
fn a_breakpoint_stops_at_a_long_lineup_and_a_step_back_shows_it_shorter() {
    let mut user = debugging("bank");
    user.click("Open System");
    user.click("Instance System / Machine lineup");
    user.click("Debug tab Breakpoints");
    enter(&mut user, "Condition of a new breakpoint", "#wating >= 3");
    assert!(user.sees("Did you mean waiting?"));
    user.click("Remove the breakpoint");
    enter(&mut user, "Condition of a new breakpoint", "#waiting >= 3");
    user.click("Continue to a breakpoint");
    assert!(user.sees("Stopped at the breakpoint System / Machine lineup: #waiting >= 3"));
    user.click("State waiting");
    assert_eq!(count_of(&user, "State waiting["), 3);
    assert!(user.names().iter().any(|name| name.starts_with("State waiting[3]") && name.ends_with("was nil")));

    user.click("Step back");
    assert_eq!(user.read("Inspected instance"), "Machine lineup");
    assert_eq!(count_of(&user, "State waiting["), 2);
    user.click("Plot #waiting");
    assert!(user.sees("Plotted System / Machine lineup: #waiting = 2"));
    user.key(Key::F10);
    assert!(user.sees("Plotted System / Machine lineup: #waiting = 3"));
    user.harness.event(egui::Event::PointerMoved(user.find("Plot of System").rect().lerp_inside([0.005, 0.5])));
    user.wait();
    assert!(user.sees("\n0\nClick to go to"));
    assert!(!user.harness.state().is_edited());
}

#[test]
fn stepping_shows_changes_messages_and_the_lit_diagram() {
    let mut user = debugging("traffic-light");
    user.key(Key::F10);
    assert!(user.sees(r#"State phase = "yellow", was "green""#) && user.sees("Constant phases"));
    assert!(user.sees("Light to Outside, shows: \"yellow\""));
    user.key(Key::F10);
    assert!(user.sees("On its way: Policeman to Light, takes over → manual"));
    user.click("Debug tab Diagram");
    let is_lit = |user: &User, node: &str| {
        egui_kittest::kittest::NodeT::accesskit_node(&user.find(node)).toggled() == Some(egui::accesskit::Toggled::True)
    };
    assert!(is_lit(&user, "Node Policeman") && !is_lit(&user, "Node Light"));
    user.click("Step one instant");
    assert!(is_lit(&user, "Node Light"));
    assert_eq!([user.read(TIME), user.read(STANDS)], ["48.5 s", "after #4, Light: Internal Transition"]);

    user.click("Debug tab Sequence");
    user.click("#1 at 47 s");
    assert_eq!(user.read(TIME), "47 s");
    enter(&mut user, "Go to time", "48 s");
    assert!(user.sees("Elapsed 1 s, remaining 2 s"));
    user.click("Stop at each transition of Policeman");
    user.key(Key::F8);
    assert!(user.sees("State working = true, was false"));
}

#[test]
fn a_recorded_message_leads_to_the_transition_that_sent_it() {
    let mut user = User::of_example("traffic-light");
    user.run();
    user.click("Mark of output shows at 48.5 seconds");
    user.click("Debug the transition that sent it");
    assert!(user.sees(r#"State phase = "off", was "stopping""#));
}

#[test]
fn the_planned_events_say_why_a_tie_is_won() {
    let (mut user, _folder) = with_models(
        r#"Atomic(name: "Clock", time_advance: "return duration(1, 's')"),
        Coupled(name: "Top", components: [(name: "Left", model: "Clock"), (name: "Right", model: "Clock")])"#,
    );
    user.press(Modifiers::COMMAND, Key::F5);
    user.click("Debug tab Planned");
    assert!(user.sees("Left wins, since it stands before Right in the component order of Top"));
    assert!(user.sees("Planned at 1 s: Right: Internal Transition"));
}

#[test]
fn one_click_leads_from_a_failed_run_to_just_before_the_failure() {
    let (mut user, _folder) = counter("if count == 3 then error('Worn out') end");
    user.run();
    user.click("Debug the failure");
    assert!(user.sees("The next step fails in Internal Transition, line 2: Worn out"));
    assert!(user.sees("State count = 2") && user.sees("Code of Internal Transition"));

    user.write(Tab::InternalTransition, "count += 1");
    user.click("Run the new one to here");
    user.key(Key::F10);
    assert!(user.sees("State count = 3, was 2") && !user.sees("The project has changed"));
}

#[test]
fn a_loop_in_zero_time_shows_in_the_sequence_chart() {
    let (mut user, _folder) = with_models(
        r#"Atomic(name: "Player", inputs: ["in"], outputs: ["out"], state_initialization: "has_ball = true",
            time_advance: "return duration(if has_ball then 0 else 'forever')",
            external_transition: "has_ball = true", internal_transition: "has_ball = false; output('out')"),
        Coupled(name: "Top", components: [(name: "A", model: "Player"), (name: "B", model: "Player")], links: [
            (from: (component: "A", port: "out"), to: (component: "B", port: "in")),
            (from: (component: "B", port: "out"), to: (component: "A", port: "in"))])"#,
    );
    user.run();
    user.click("Debug the failure");
    assert!(user.sees("Time stands still") && user.sees("A to B, out → in") && user.sees("B to A, out → in"));
}

#[test]
fn a_large_table_opens_a_page_at_a_time() {
    let (mut user, _folder) = counter("cells[102] = count");
    user.key(Key::F10);
    user.click("State cells");
    user.click("Later entries of cells");
    assert!(user.sees("State cells[102] = 1, was 7") && !user.sees("State cells[1] "));
}

#[test]
fn an_endless_run_can_be_paused_and_an_endless_transition_interrupted() {
    let (mut user, _folder) = counter("");
    user.harness.key_press(Key::F8);
    user.wait_until(|user| user.sees("Pause") && user.read(STANDS).starts_with("On the way"));
    user.click("Pause");
    assert!(user.read(STANDS).starts_with("after #"));

    let (mut user, _folder) = counter("while count == 1 do end");
    user.press(Modifiers::COMMAND, Key::F5);
    user.harness.key_press(Key::F10);
    user.wait_until(|user| user.sees("Pause"));
    std::thread::sleep(std::time::Duration::from_millis(100));
    user.find("Pause").click();
    user.wait_until(|user| user.sees("Interrupt"));
    user.click("Interrupt");
    assert!(user.sees("Internal Transition, line 2") && user.sees("State count = 0"));
}

#[cfg(unix)]
#[test]
fn a_program_starts_only_when_the_user_agrees() {
    let (mut user, folder) = with_models(r#"Program(name: "Top", command: ["sh", "plant.sh"])"#);
    let script = r#"echo started >> starts; next=0
        while read -r line; do case "$line" in
            *'"output"'*) echo '{"outputs": []}';;
            *) next=$((next + 1)); echo "{\"next\": $next}";;
        esac; done"#;
    std::fs::write(folder.path().join("plant.sh"), script).unwrap();
    let starts = || std::fs::read_to_string(folder.path().join("starts")).unwrap_or_default().lines().count();
    user.key(Key::F10);
    assert!(user.sees("plant.sh") && starts() == 0);
    user.click("Start them");
    user.click("Step back");
    assert!(user.read(STANDS).starts_with("after #1") && starts() == 1);
    user.click("Start them again");
    assert!(user.read(STANDS) == "before the first transition" && starts() == 2);
}

#[test]
fn a_breakpoint_follows_the_renaming_of_its_node_and_its_model() {
    let (mut user, _folder) = with_models(
        r#"Atomic(name: "Clock", time_advance: "return duration(1, 's')"),
        Coupled(name: "Top", components: [(name: "Left", model: "Clock"), (name: "Right", model: "Clock")])"#,
    );
    for step in ["Simulation tab Debug", "Start debugging", "Stop at each transition of Right", "Coupled model Top"] {
        user.click(step);
    }
    user.click("Model tab Main");
    user.fill("Name of the model", "Wall\n");
    user.click("Model tab Composition");
    user.click("Rename node Right");
    user.type_text("East\n");
    user.press(Modifiers::COMMAND, Key::F5);
    user.key(Key::F8);
    assert!(user.sees("Stopped at the breakpoint East"), "{:?}", user.names());
}

#[test]
fn a_trap_that_is_met_part_way_through_a_run_shows_in_the_console() {
    let (mut user, _folder) = with_models(
        r#"Atomic(name: "Weather", outputs: ["out"], state_initialization: "wait = duration(3, 's')", time_advance: "return wait",
            internal_transition: "output('out') wait = duration('forever')"),
        Atomic(name: "Room", inputs: ["in"], time_advance: "return duration(5, 's')", internal_transition: "error('late')"),
        Coupled(name: "Top", components: [(name: "Sky", model: "Weather"), (name: "Hall", model: "Room")],
            links: [(from: (component: "Sky", port: "out"), to: (component: "Hall", port: "in"))])"#,
    );
    user.run();
    user.click("restarted-wait: A message arrived 3 seconds into a wait of 5 seconds");
    assert_eq!(user.read("Code of Time Advance"), "return duration(5, 's')");
}

#[test]
fn a_failure_shows_its_locals_also_in_machine_code_in_a_process_and_at_either_end_of_the_run() {
    let fault = "local function cell(row) return cells[row].heat end for i = 0, 2 do print(cell(i)) end";
    let atomic = |tab: &str, code: &str| {
        format!(
            r#"Atomic(name: "Top", constant_initialization: "cells = {{}}", {tab}: "{code}",
            time_advance: "return if total_elapsed() < duration(1, 'day') then duration(1, 's') else duration('forever')")"#
        )
    };
    for model in [
        atomic("internal_transition", fault),
        atomic("internal_transition", &format!("n = (n or 0) + 1 if n == 80000 then {fault} end")),
        atomic("state_initialization", fault),
        atomic("finalization", fault),
        format!(r#"Process(name: "Top", process: "cells = {{}} wait(duration(1, 's')) {fault}")"#),
    ] {
        let (mut user, _folder) = with_models(&model);
        user.run();
        user.click("Debug the failure");
        assert!(
            user.sees("Locals at that line: ") && user.sees("`row = 0`") && user.sees("`i = 0`"),
            "{model}\n{:?}",
            user.names()
        );
    }
}
