//! Making a group, and following one of its members.

use egui::{Key, Modifiers};
use quadevs_kernel::Tab;

use super::user::User;

fn enter(user: &mut User, field: &str, text: &str) {
    user.fill(field, text);
    user.key(Key::Enter);
}

#[test]
fn one_click_makes_a_group_whose_panel_sets_its_size() {
    let mut user = User::of_example("tutorial");
    user.click("Coupled model Workshop");
    user.click("Model tab Composition");
    let before = user.code("Workshop", Tab::Initialization).to_owned();
    let added =
        |user: &User| user.code("Workshop", Tab::Initialization).strip_prefix(&before).unwrap().trim().to_owned();
    user.click("Make node Bench a group");
    user.pause(1.0);
    enter(&mut user, "Group's Members", "25");
    assert_eq!(added(&user), "set_size(\"Bench\", 25)");

    user.click("Members in a grid");
    enter(&mut user, "Group's Columns", "4");
    user.click("Diagonal neighbours too");
    user.click("Expose Rows as this model's parameter");
    assert_eq!(added(&user), "set_grid(\"Bench\", 4, get_parameter(\"Bench rows\"), {diagonal = true})");

    let links = |user: &User| user.project().model("Workshop").unwrap().composition().unwrap().links.len();
    let count = links(&user);
    for port in ["job", "new"] {
        user.click("Start a link from the output done of node Bench");
        user.click(&format!("End the link at the input {port} of node Bench"));
    }
    assert_eq!(links(&user), count + 2);
    user.click("Make node Bench a single one");
    assert_eq!((links(&user), added(&user)), (count, String::new()));
}

#[test]
fn the_debugger_opens_a_member_by_number_and_shows_births_and_departures() {
    let mut user = User::of_example("grazing");
    user.press(Modifiers::COMMAND, Key::F5);
    user.click("Instance Flock");
    assert!(user.sees("A group of 20 members."));
    enter(&mut user, "Number of the member to open", "21");
    assert!(user.sees("No member has the number 21"));
    enter(&mut user, "Number of the member to open", "17");
    assert!(user.sees("Instance Flock[17]") && user.sees("State energy = 10") && !user.sees("Instance Flock[16]"));

    user.click("Instance Flock");
    user.click("Debug tab Breakpoints");
    for (port, row) in [("lamb", "Birth of Flock[21]"), ("gone", "Departure of Flock[")] {
        user.click("Debug tab Breakpoints");
        user.click("Instance Flock");
        user.click("Stop at a transition or a port");
        user.click(&format!("sends on \"{port}\""));
        user.click("Continue");
        user.click(&format!("Remove the breakpoint Flock sends on \"{port}\""));
        user.key(Key::F10);
        user.click("Debug tab Sequence");
        assert!(user.sees(row), "{row}: {:?}", user.names());
    }
}
