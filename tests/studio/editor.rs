use egui::{Key, Modifiers};
use quadevs_kernel::Tab;

use super::user::{User, saved_example};

fn at_the_generator() -> User {
    let mut user = User::of_example("tutorial");
    user.click("Atomic model Generator");
    user
}

#[test]
fn completion_offers_what_the_tab_allows_and_the_names_that_are_declared() {
    let mut user = at_the_generator();
    user.write(Tab::InternalTransition, "in");
    user.type_text("t");
    assert!(user.sees("Suggestion interval") && user.sees("A constant."));
    user.fill("Code of Internal Transition", "inp");
    assert!(!user.sees("Suggestion input"));
    user.fill("Code of Internal Transition", "ou");
    assert!(user.sees("Sends a message."));
    user.key(Key::Tab);
    user.type_text("\"");
    user.click("Suggestion job");
    user.type_text(", duration(1, \"mi");
    user.key(Key::Tab);
    user.type_text("))\nlocal x = ma");
    user.key(Key::Escape);
    user.type_text("\n");
    assert_eq!(
        user.code("Generator", Tab::InternalTransition),
        "output(\"job\", duration(1, \"minutes\"))\nlocal x = ma\n"
    );

    user.click("Coupled model Workshop");
    user.write(Tab::Initialization, "set_parameter(\"Bench\", \"");
    assert!(user.sees("Suggestion Work time") && !user.sees("Suggestion Interval"));
}

#[test]
fn find_and_replace_is_one_undo_step() {
    let mut user = at_the_generator();
    user.click("Model tab Internal Transition");
    user.press(Modifiers::COMMAND, Key::F);
    user.type_text("MADE");
    user.key(Key::Enter);
    assert_eq!(user.read("Matches"), "2 of 3");
    user.fill("Replace with", "é");
    user.click("Replace");
    assert_eq!(user.code("Generator", Tab::InternalTransition), "made = é + 1\noutput(\"job\", made)");
    user.click("Replace all");
    assert_eq!(user.code("Generator", Tab::InternalTransition), "é = é + 1\noutput(\"job\", é)");
    user.undo();
    assert_eq!(user.code("Generator", Tab::InternalTransition), "made = é + 1\noutput(\"job\", made)");
}

#[test]
fn problems_show_while_typing_and_an_empty_tab_explains_itself() {
    let mut user = at_the_generator();
    user.click("Model tab External Transition");
    assert!(user.sees("Runs for each message that arrives."));
    user.write(Tab::ExternalTransition, "output(\"job\", mad)");
    assert!(user.sees("1 error") && user.sees("1 warning"));
    user.click("Console");
    assert!(user.sees("wrong-tab: output() cannot be called in External Transition"));
    assert!(user.sees("never-assigned: `mad` is never assigned"));
    user.click("Model tab Main");
    assert!(user.sees("interval") && user.sees("made"));
}

#[test]
fn a_script_is_created_run_saved_and_undone_past_the_save() {
    let (folder, path) = saved_example("tutorial");
    let script = folder.path().join("pace.lua");
    let mut user = User::of_file(&path);
    user.write(Tab::TimeAdvance, "return runscript(\"pace.lua\")");
    user.click("Script pace.lua");
    user.fill("Code of pace.lua", "\nreturn nil + 1");
    user.click("Atomic model Greeter");
    user.run();
    user.click("lua: Attempt to perform arithmetic");
    assert!(user.find("Code of pace.lua").is_focused() && user.sees("Highlighted line 2"));
    assert!(!script.exists());

    user.fill("Code of pace.lua", "return duration(20, \"minutes\")");
    user.run();
    assert!(user.read("Status of the run").contains("after 2 transitions"));
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(std::fs::read_to_string(&script).unwrap(), "return duration(20, \"minutes\")");
    user.undo();
    user.undo();
    assert_eq!(user.read("Code of pace.lua"), "");
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(std::fs::read_to_string(&script).unwrap(), "");
}

#[test]
fn help_shows_the_procedure_the_functions_and_the_practices() {
    let mut user = User::at_the_start();
    user.key(Key::F1);
    assert!(user.sees("Time Advance: Runs at the start"));
    user.click("Help tab Functions");
    assert!(user.sees("random.exponential(mean)"));
    user.click("Help tab Best practices");
    assert!(user.sees("Keep the experiment apart from the system"));
    user.click("Close Help");
    assert!(!user.sees("Help tab"));
    user.key(Key::F1);
    user.key(Key::Escape);
    assert!(!user.sees("Help tab"));
}
