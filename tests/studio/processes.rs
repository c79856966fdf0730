//! Writing a process, and looking into it.

use egui::{Key, Modifiers};
use quadevs_kernel::Tab;

use super::user::User;

fn with_a_new_process() -> User {
    let mut user = User::of_example("traffic-light");
    user.click("Create a model");
    user.click("Process");
    user.click("Create a simulation");
    user
}

#[test]
fn a_new_process_runs_as_it_is_and_reports_its_waits() {
    let mut user = with_a_new_process();
    assert!(user.read("Code of Process").contains("start(customer)"));
    user.run();
    assert!(user.sees("Clerks wait") && user.sees("Clerks utilization"));
}

#[test]
fn completion_knows_the_functions_and_their_options() {
    let mut user = with_a_new_process();
    user.write(Tab::Process, "break_d");
    user.key(Key::Tab);
    user.type_text("r, d) take(r, {pat");
    user.key(Key::Tab);
    assert_eq!(user.code("Story", Tab::Process), "break_down(r, d) take(r, {patience = ");
}

#[test]
fn the_debugger_lists_who_waits_where_and_steps_back() {
    let mut user = with_a_new_process();
    user.write(Tab::Process, "desk = resource('Desk', 1)\nfunction guest(n)\nuse(desk, duration(5, 'min'))\nend\nstart(guest, 7) start(guest, 8)");
    user.press(Modifiers::COMMAND, Key::F5);
    (0..3).for_each(|_| user.key(Key::F10));
    for row in ["Desk 1 of 1 busy, 1 waiting", "held by #2; in line #3", "n = 8"] {
        assert!(user.sees(row), "{row}: {:?}", user.names());
    }
    user.click("Model tab Main");
    user.click("#3 guest waits for \"Desk\", at line 3");
    assert!(user.sees("Code of Process"));
    user.press(Modifiers::SHIFT, Key::F10);
    assert!(user.sees("Desk 1 of 1 busy, 0 waiting") && user.sees("#3 guest is about to begin"));
}

#[test]
fn help_sets_simpys_words_beside_ours() {
    let mut user = User::of_example("workshop");
    user.click("Help");
    user.click("Processes");
    assert!(user.sees("If you know SimPy") && user.sees("env.timeout"));
}
