//! Scripts that are edited both in the studio and in another program.

use std::fs;
use std::path::PathBuf;

use egui::{Key, Modifiers};
use quadevs::studio::Setup;
use quadevs_kernel::Tab;
use tempfile::TempDir;

use super::user::{User, change_on_disk, saved_example};

/// The tutorial with `a.lua` and `b.lua`, of which the first has been edited and saved, and the second only edited.
fn with_two_scripts(setup: Setup) -> (TempDir, [PathBuf; 3], User) {
    let (folder, path) = saved_example("tutorial");
    let [a, b] = ["a.lua", "b.lua"].map(|name| folder.path().join(name));
    [&a, &b].iter().for_each(|script| fs::write(script, "return 0").unwrap());
    let mut user = User::with(Setup { project: Some(path.clone()), ..setup }, [1280.0, 800.0], 1.0);
    user.click("Script a.lua");
    user.fill("Code of a.lua", "return 1");
    user.press(Modifiers::COMMAND, Key::S);
    user.click("Script b.lua");
    user.fill("Code of b.lua", "return 2");
    (folder, [path, a, b], user)
}

fn text_of(user: &mut User, script: &str) -> String {
    user.click(&format!("Script {script}"));
    user.read(&format!("Code of {script}"))
}

#[test]
fn an_answer_holds_only_for_the_files_that_were_asked_about() {
    let (_folder, [path, a, b], mut user) = with_two_scripts(Setup::default());
    fs::write(&b, "return 2222").unwrap();
    user.wait_until(|user| user.sees("b.lua has changed on disk"));
    fs::write(&a, "return 1111").unwrap();
    change_on_disk(&path);
    user.click("Keep my edits");
    user.wait_until(|user| user.code("Greeter", Tab::InternalTransition).contains("Hi"));
    assert_eq!([text_of(&mut user, "a.lua"), text_of(&mut user, "b.lua")], ["return 1111", "return 2"]);
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!([a, b].map(|script| fs::read_to_string(script).unwrap()), ["return 1111", "return 2"]);
}

#[test]
fn a_change_that_was_put_off_is_neither_forgotten_nor_overwritten() {
    let (folder, [_, _, b], mut user) = with_two_scripts(Setup::default());
    fs::write(&b, "return 2222").unwrap();
    user.wait_until(|user| user.sees("b.lua has changed on disk"));
    user.click("Decide later");
    user.undo();
    assert!(user.read("Code of b.lua") == "return 0" && user.harness.state().is_edited());
    user.press(Modifiers::COMMAND, Key::S);
    user.click("Save elsewhere…");
    user.fill("Path", &format!("{}\n", folder.path().join("mine.ron").display()));
    assert!(user.sees("Another program has changed b.lua"));
    assert_eq!(fs::read_to_string(b).unwrap(), "return 2222");
}

#[test]
fn reloading_a_script_keeps_the_edits_to_models() {
    let (_folder, [_, _, b], mut user) = with_two_scripts(Setup::default());
    user.click("Atomic model Greeter");
    user.write(Tab::TimeAdvance, "return duration(3, 's')");
    fs::write(&b, "return 2222").unwrap();
    user.wait_until(|user| user.sees("b.lua has changed on disk"));
    user.click("Reload");
    assert_eq!(text_of(&mut user, "b.lua"), "return 2222");
    assert!(user.code("Greeter", Tab::TimeAdvance).contains("3, 's'") && user.harness.state().is_edited());
}

#[test]
fn recovery_leaves_alone_the_files_that_had_been_saved() {
    let recovery = tempfile::tempdir().unwrap();
    let setup = || Setup { recovery_folder: Some(recovery.path().to_owned()), ..Setup::default() };
    let (_folder, [path, a, _], user) = with_two_scripts(setup());
    drop(user);
    change_on_disk(&path);
    fs::write(a, "return 1111").unwrap();
    let mut user = User::with(setup(), [1280.0, 800.0], 1.0);
    user.click("Recover");
    assert!(user.code("Greeter", Tab::InternalTransition).contains("Hi"));
    assert_eq!([text_of(&mut user, "a.lua"), text_of(&mut user, "b.lua")], ["return 1111", "return 2"]);
}

#[test]
fn saving_beside_the_original_asks_before_changing_a_script_that_they_share() {
    let (folder, [_, _, b], mut user) = with_two_scripts(Setup::default());
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.fill("Path", &format!("{}\n", folder.path().join("variant.ron").display()));
    assert!(user.sees("tutorial.ron would also get your edits to b.lua"));
    assert_eq!(fs::read_to_string(&b).unwrap(), "return 0");
    user.click("Overwrite");
    assert_eq!(fs::read_to_string(&b).unwrap(), "return 2");
}

#[test]
fn a_script_has_one_entry_however_its_path_is_spelt() {
    let (_folder, _, mut user) = with_two_scripts(Setup::default());
    user.click("Atomic model Greeter");
    user.write(Tab::ConstantInitialization, "one = runscript('./a.lua') new = runscript('./c.lua')");
    user.wait_until(|user| user.sees("Script c.lua"));
    assert!(!user.sees("Script ./"));
}

#[test]
fn a_script_changed_on_disk_is_asked_about_only_if_it_has_unsaved_edits() {
    let (folder, path) = saved_example("tutorial");
    let script = folder.path().join("helpers.lua");
    fs::write(&script, "return 0").unwrap();
    let mut user = User::of_file(&path);
    user.click("Script helpers.lua");
    user.fill("Code of helpers.lua", "return 1");
    user.press(Modifiers::COMMAND, Key::S);
    user.click("Simulation tab Main");
    user.fill("End time", "2 hours");
    fs::write(&script, "return 22").unwrap();
    user.wait_until(|user| user.sees("helpers.lua changed on disk, and was reloaded"));
    assert_eq!(user.read("Code of helpers.lua"), "return 22");
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read_to_string(&script).unwrap(), "return 22");

    user.fill("Code of helpers.lua", "return 3");
    fs::write(&script, "return 444").unwrap();
    user.wait_until(|user| user.sees("helpers.lua has changed on disk"));
    user.click("Keep my edits");
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read_to_string(&script).unwrap(), "return 3");

    fs::remove_file(&script).unwrap();
    user.wait_until(|user| user.harness.state().is_edited());
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read_to_string(&script).unwrap(), "return 3");
}
