//! Plants that are drawn from ready blocks, with no Lua.

use egui::Key;
use quadevs_kernel::Tab;

use super::composition::{cells, links};
use super::library::at_an_empty_diagram;
use super::user::User;

fn start_with_arrivals(user: &mut User) {
    for name in ["Place a node in column 1, row 1", "Use the model Arrivals"] {
        user.click(name);
    }
}

/// From an output to a new node.
pub(super) fn lead_on(user: &mut User, output: &str, (column, row): (usize, usize), model: &str) {
    user.click(&format!("Start a link from the output {output}"));
    user.click(&format!("Link to a new node in column {column}, row {row}"));
    user.click(&format!("Use the model {model}"));
    user.wait();
}

fn at_a_queue() -> User {
    let mut user = at_an_empty_diagram();
    start_with_arrivals(&mut user);
    lead_on(&mut user, "out of node Arrivals", (2, 1), "Station");
    lead_on(&mut user, "out of node Station", (3, 1), "Exit");
    user
}

fn select(user: &mut User, node: &str) {
    user.click(&format!("Select node {node}"));
    user.wait();
}

#[test]
fn the_mean_wait_of_a_two_server_queue_is_twenty_clicks_away_at_most() {
    let mut user = at_an_empty_diagram();
    start_with_arrivals(&mut user);
    lead_on(&mut user, "out of node Arrivals", (2, 1), "Station");
    user.fill("Node's Servers", "2\n");
    user.click("Distribution: Node's Time");
    user.click("Exponential");
    user.fill("Mean: Node's Time", "2 min\n");
    lead_on(&mut user, "out of node Station", (3, 1), "Exit");
    user.click("Create the first simulation");
    user.fill("End time", "60 days");
    user.click("Run");
    let wait = user.read("Measure Station / Wait");
    let seconds: f64 = wait.strip_prefix("mean ").and_then(|rest| rest.split(' ').next()?.parse().ok()).expect(&wait);
    assert!((36.0..44.0).contains(&seconds), "M/M/2 at half load waits 40 s, not {wait}");
    assert!(!user.sees("warning"));
    assert_eq!(user.clicks, 17);
}

#[test]
fn a_team_is_linked_drawn_and_deleted_as_one() {
    let mut user = at_a_queue();
    lead_on(&mut user, "to team of node Station", (2, 2), "Team");
    assert_eq!(links(&user, "System")[2..], ["Station.to team > Team.in", "Team.out > Station.from team"]);
    assert_eq!(user.names().iter().filter(|name| name.starts_with("Select the link")).count(), 3);
    user.click("Delete the link from Station (to team) to Team (in)");
    assert_eq!(links(&user, "System").len(), 2);
    user.click("Start a link from the output to team of node Station");
    user.click("End the link at an input of node Team");
    assert_eq!(links(&user, "System").len(), 4);
    assert!(!user.sees("warning"));
}

#[test]
fn a_model_or_a_node_goes_into_a_link_in_one_step() {
    let mut user = at_a_queue();
    user.click("Select the link from Arrivals (out) to Station (in)");
    user.click("Put a new node into the link");
    user.click("Use the model Station");
    assert_eq!(
        links(&user, "System"),
        ["Station.out > Exit.in", "Arrivals.out > Station 2.in", "Station 2.out > Station.in"]
    );
    assert_eq!(
        cells(&user, "System"),
        [("Arrivals", (0, 0)), ("Station", (2, 0)), ("Exit", (3, 0)), ("Station 2", (1, 0))]
    );
    user.undo();

    for name in ["Place a node in column 1, row 2", "Use the model Set", "Move node Set"] {
        user.click(name);
    }
    user.click("Put it into the link from Station (out) to Exit (in)");
    assert_eq!(links(&user, "System")[1..], ["Station.out > Set.in", "Set.out > Exit.in"]);
    assert_eq!(cells(&user, "System")[2..], [("Exit", (3, 0)), ("Set", (2, 0))]);
}

#[test]
fn the_menu_knows_other_tools_words_and_a_node_is_named_after_its_model() {
    let mut user = at_an_empty_diagram();
    user.click("Add a node");
    let mut name = "1";
    for (word, model) in [
        ("resource", "Team"),
        ("seize", "Take"),
        ("source", "Arrivals"),
        ("sink", "Exit"),
        ("delay", "Station"),
        ("decide", "Split"),
    ] {
        user.click(&format!("Choose the model of node {name}"));
        user.type_text(&format!("{word}\n"));
        assert_eq!(cells(&user, "System")[0].0, model, "{word}");
        name = model;
    }
    user.click("Choose the model of node Split");
    user.type_text("conveyor");
    assert!(user.sees("Nothing fits \"conveyor\""));
    user.key(Key::Escape);
}

#[test]
fn fields_priorities_and_shares_are_set_with_controls() {
    let mut user = at_a_queue();
    select(&mut user, "Arrivals");
    user.click("Add a field: Node's Fields");
    user.fill("Name of field 1", "how bad\n");
    user.fill("Value 2: field 1", "mild, for now\n");
    user.fill("Share 1: field 1", "20\n");
    assert!(user.sees("70% in all"));
    user.click("Add a value: field 1");
    select(&mut user, "Station");
    user.scroll_to("Node's Priority");
    user.click("Node's Priority");
    user.click("how bad");
    assert_eq!(
        user.code("System", Tab::Initialization),
        r#"set_parameter("Arrivals", "Fields", {["how bad"] = distribution.choice({1, "mild, for now", 3}, {0.2, 0.5, 0.3})})
set_parameter("Station", "Priority", "how bad")"#
    );

    user.click("Choose the model of node Station");
    user.type_text("Split\n");
    user.click("Add a way: Node's Shares");
    user.fill("Share 2: Node's Shares", "40\n");
    assert!(user.sees("must add up to 100%, but they come to 90%"));
    user.click("Add a way: Node's Shares");
    assert!(
        user.code("System", Tab::Initialization).ends_with("set_parameter(\"Split\", \"Shares\", {0.5, 0.4, 0.1})")
    );
}

#[test]
fn what_a_block_reports_leads_to_its_node() {
    let mut user = at_a_queue();
    select(&mut user, "Station");
    user.scroll_to("Node's Priority");
    user.fill("Node's Priority", "urgency\n");
    user.click("Create the first simulation");
    user.run();
    user.click("Atomic model Exit");
    user.click("model-error: The item");
    user.wait();
    assert!(user.sees("Diagram of System"));
    assert_eq!(user.names().iter().filter(|name| name.contains("has no field named urgency")).count(), 2);
}

#[test]
fn the_first_lesson_can_be_followed() {
    let mut user = User::at_the_start();
    user.click("tutorial");
    assert!(user.sees("Lesson 1 of 6") && user.sees("Diagram of Post office"));
    select(&mut user, "Counter");
    user.scroll_to("Node's Patience");
    user.fill("Node's Patience", "30 s\n");
    user.run();
    assert!(user.sees("which has no link"));
    lead_on(&mut user, "left of node Counter", (3, 2), "Exit");
    user.run();
    assert!(!user.sees("which has no link") && user.sees("Measure Counter / Wait"));
}

#[test]
fn among_ready_blocks_every_empty_cell_offers_the_models_at_once() {
    let mut user = at_a_queue();
    user.click("Place a node in column 1, row 2");
    user.click("Use the model Team");
    assert_eq!(cells(&user, "System")[3].0, "Team");
}
