//! All that single left clicks can do.

use egui::{Key, Modifiers};
use quadevs::studio::Setup;
use quadevs_kernel::{Project, Tab};

use super::{at_the_diagram, cells, composition, links};
use crate::studio::user::User;

fn create(user: &mut User, kind: &str, name: &str, ports: &[(&str, &str)]) {
    user.click("Create a model");
    user.click(kind);
    user.click("Model tab Main");
    user.fill("Name of the model", &format!("{name}\n"));
    for (way, port) in ports {
        user.click(&format!("Add an {way} port"));
        user.type_text(&format!("{port}\n"));
    }
}

fn place(user: &mut User, number: usize, name: &str, model: &str) {
    user.click(&format!("Place a node in column {number}, row 1"));
    user.click(&format!("Name node {number}"));
    user.type_text(&format!("{name}\n"));
    user.click(&format!("Choose the model of node {name}"));
    user.click(&format!("Use the model {model}"));
}

fn build_and_run_a_workshop(scale: f32, zoom: Option<&str>) {
    let mut user = User::with(Setup::default(), [1280.0, 800.0], scale);
    user.click("New project");
    create(&mut user, "Atomic model", "Generator", &[("output", "job")]);
    user.write(Tab::TimeAdvance, "return duration(25, \"minutes\")");
    user.write(Tab::InternalTransition, "n = (n or 0) + 1 output(\"job\", n)");
    create(&mut user, "Atomic model", "Processor", &[("input", "job"), ("output", "done")]);
    user.write(Tab::TimeAdvance, "return duration(if job then 4 else math.huge, \"minutes\")");
    user.write(Tab::ExternalTransition, "job = select(2, input())");
    user.write(Tab::InternalTransition, "output(\"done\", job * 111) job = nil");
    create(&mut user, "Coupled model", "Shop", &[]);
    user.click("Model tab Composition");
    assert!(user.sees("Click a green cell"));
    zoom.into_iter().for_each(|button| user.click(button));

    place(&mut user, 1, "Orders", "Generator");
    place(&mut user, 2, "Bench", "Processor");
    user.click("Start a link from the output job of node Orders");
    assert!(!user.sees("of node Orders"), "a link cannot end where it starts");
    user.click("End the link at an input of node Bench");
    user.click("Start a link from the output done of node Bench");
    user.click("End the link at an output of the box");
    assert_eq!(links(&user, "Shop"), ["Orders.job > Bench.job", "Bench.done > done"]);

    user.click("Create the first simulation");
    user.click("Run");
    user.click("Simulation tab Messages");
    for expected in ["29 minutes", "111", "54 minutes", "222"] {
        assert!(user.sees(expected), "no {expected} among {:?}", user.names());
    }
    assert!(!user.sees("333"));
}

#[test]
fn a_generator_is_linked_to_a_processor_and_run() {
    build_and_run_a_workshop(1.0, None);
}

#[test]
fn the_same_at_a_scale_of_one_and_a_half_and_zoomed_out() {
    build_and_run_a_workshop(1.5, Some("Zoom out"));
}

#[test]
fn the_same_at_a_scale_of_two_and_zoomed_in() {
    build_and_run_a_workshop(2.0, Some("Zoom in"));
}

#[test]
fn the_open_mark_of_the_box_makes_a_port_also_beside_a_sole_one() {
    let mut user = at_the_diagram("tutorial", "Workshop");
    user.click("Start a link to an output of the box");
    user.click("End the link at the output job of node Orders");
    assert_eq!(user.project().model("Workshop").unwrap().outputs, ["done", "job"]);
    assert_eq!(links(&user, "Workshop")[2], "Orders.job > job");
    user.undo();
    assert!(!user.harness.state().is_edited());
}

#[test]
fn a_nodes_number_decides_who_wins_a_tie() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("race.ron");
    let text = r#"Project(format: 1, models: [
        Atomic(name: "Runner", time_resolution: "seconds", time_advance: "return duration(1, 's')",
            internal_transition: "error('won')"),
        Coupled(name: "Race", components: [(name: "Hare", model: "Runner"), (name: "Tortoise", model: "Runner")]),
    ], simulations: [(name: "Once", model: "Race")])"#;
    std::fs::write(&path, text).unwrap();
    let winner = || {
        let run = crate::command::quadevs(["run", path.to_str().unwrap(), "--json"]).json();
        run["error"]["component"][0].as_str().unwrap().to_owned()
    };
    assert_eq!(winner(), "Hare");
    let mut user = User::of_file(&path);
    user.click("Coupled model Race");
    user.click("Model tab Composition");
    user.click("Change the number of node Tortoise");
    user.click("Make it number 1, before Hare");
    assert_eq!(cells(&user, "Race"), [("Tortoise", (0, 1)), ("Hare", (0, 0))], "the nodes stay in their cells");
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(winner(), "Tortoise");
}

#[test]
fn looking_at_a_model_with_no_geometry_edits_nothing() {
    let mut user = at_the_diagram("tutorial", "Workshop");
    assert!(user.find("Select node Orders").rect().right() < user.find("Select node Bench").rect().left());
    for step in
        ["Zoom in", "Fit to view", "Choose the model of node Bench", "Use the model Processor", "Move node Bench"]
    {
        user.click(step);
    }
    user.key(Key::Escape);
    assert!(user.sees("Move node Bench") && !user.harness.state().is_edited());
}

#[test]
fn rows_and_columns_come_and_go_and_nodes_move() {
    let mut user = at_the_diagram("tutorial", "Workshop");
    user.click("Add a row before row 1");
    user.click("Add a column before column 2");
    assert_eq!(cells(&user, "Workshop"), [("Orders", (0, 1)), ("Bench", (2, 1))]);
    user.click("Move node Bench");
    user.click("Move to column 2, row 1");
    user.click("Remove the empty column 3");
    assert_eq!(cells(&user, "Workshop"), [("Orders", (0, 1)), ("Bench", (1, 0))]);
    assert_eq!(composition(&user, "Workshop").grid, Some((2, 2)));
    user.click("Tidy the diagram");
    assert_eq!(cells(&user, "Workshop"), [("Orders", (0, 0)), ("Bench", (1, 0))]);
    user.click("Delete the link from Orders (job) to Bench (job)");
    assert_eq!(links(&user, "Workshop"), ["Bench.done > done"]);
    user.click("Delete node Bench");
    assert_eq!((cells(&user, "Workshop").len(), links(&user, "Workshop").len()), (1, 0));
    (0..7).for_each(|_| user.undo());
    assert!(!user.harness.state().is_edited());
}

#[test]
fn a_swapped_model_keeps_its_links_and_a_name_is_carried_into_the_code() {
    let mut user = at_the_diagram("tutorial", "Workshop");
    user.click("Rename node Orders");
    user.type_text("Bench\n");
    assert!(user.sees("already named \"Bench\""));
    user.click("Rename node Orders");
    user.type_text("Door\n");
    assert!(user.code("Workshop", Tab::Initialization).starts_with("set_parameter(\"Door\""));
    user.click("Choose the model of node Door");
    assert!(!user.sees("Use the model Workshop"));
    user.click("Use the model Greeter");
    assert!(user.sees("the link from Door (job?) to Bench (job)"));
    user.click("Choose the port for an output of node Door");
    user.click("Use the port out");
    assert_eq!(links(&user, "Workshop")[0], "Door.out > Bench.job");
}

#[test]
fn an_unfinished_diagram_reopens_as_it_was_and_running_it_leads_to_what_is_missing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("draft.ron");
    let mut user = at_the_diagram("tutorial", "Workshop");
    for step in ["Add a node", "Start a link from an output of node 3", "End the link at the input job of node Bench"] {
        user.click(step);
    }
    user.press(Modifiers::COMMAND, Key::S);
    user.fill("Path", &format!("{}\n", path.display()));
    assert_eq!(Project::load(&path).unwrap(), *user.project());

    let mut user = User::of_file(&path);
    user.click("Simulation A working day");
    user.run();
    user.click("bad-structure: The component number 3 has no name");
    assert!(super::is_selected(&user, "Select node 3"));
    user.click("Name node 3");
    user.type_text("Rush\n");
    user.click("Choose the model of node Rush");
    user.click("Use the model Generator");
    assert_eq!(links(&user, "Workshop")[2], "Rush.job > Bench.job", "a sole port is filled in");

    user.click("Choose the model of node Rush");
    user.click("Use the model Greeter");
    user.click("Model tab Main");
    user.run();
    user.click("bad-structure: The link from \"Rush\"");
    assert!(super::is_selected(&user, "Select the link from Rush"));
}
