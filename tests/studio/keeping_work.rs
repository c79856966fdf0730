use std::fs;
use std::path::Path;

use egui::{Key, Modifiers};
use quadevs::studio::Setup;
use quadevs_kernel::{Project, Tab};

use super::user::{User, change_on_disk, saved_example};

const EDIT: &str = "return duration(3, \"minutes\")";

fn edited(path: &Path) -> User {
    let mut user = User::of_file(path);
    user.write(Tab::TimeAdvance, EDIT);
    user
}

fn greeting(user: &User) -> &str {
    user.code("Greeter", Tab::InternalTransition)
}

#[test]
fn leaving_asks_first() {
    let (_folder, path) = saved_example("tutorial");
    let mut user = edited(&path);
    for key in [Key::N, Key::O, Key::Q] {
        user.press(Modifiers::COMMAND, key);
        assert!(user.sees("Save the changes to tutorial.ron?"));
        user.click("Cancel");
        assert_eq!(user.code("Greeter", Tab::TimeAdvance), EDIT);
    }
    user.harness
        .input_mut()
        .viewports
        .entry(egui::ViewportId::ROOT)
        .or_default()
        .events
        .push(egui::ViewportEvent::Close);
    user.wait();
    user.click("Cancel");

    // Giving up the edits for a file that cannot be opened gives up nothing.
    user.press(Modifiers::COMMAND, Key::O);
    user.click("Don't save");
    user.fill("Path", "nowhere.ron\n");
    user.click("OK");
    assert_eq!(user.code("Greeter", Tab::TimeAdvance), EDIT);

    user.press(Modifiers::COMMAND, Key::N);
    user.key(Key::Enter);
    assert!(user.project().models.is_empty());
    assert_eq!(Project::load(&path).unwrap().model("Greeter").unwrap().code(Tab::TimeAdvance), EDIT);
}

#[test]
fn a_failed_save_says_why_and_keeps_the_edits() {
    let (_folder, path) = saved_example("tutorial");
    let mut user = edited(&path);
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.fill("Path", &format!("{}\n", path.join("not a folder/copy").display()));
    user.click("Create it");
    assert!(user.sees("copy.ron cannot be written") && user.harness.state().is_edited());
    user.click("Save elsewhere…");
    user.fill("Path", &format!("{}\n", path.display()));
    user.click("Replace");
    assert_eq!(Project::load(&path).unwrap(), *user.project());
}

#[test]
fn saving_elsewhere_takes_the_scripts_and_data_along_and_overwrites_none() {
    let (folder, path) = saved_example("tutorial");
    fs::write(folder.path().join("rooms.csv"), "area\n5\n").unwrap();
    let (taken, free) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    fs::write(taken.path().join("rooms.csv"), "theirs").unwrap();
    let mut user = User::of_file(&path);
    user.write(Tab::ConstantInitialization, "rooms = read_csv(\"rooms.csv\")");
    user.run();
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.fill("Path", &format!("{}\n", taken.path().display()));
    assert!(user.sees("already has another file of that name"));
    assert_eq!(fs::read_to_string(taken.path().join("rooms.csv")).unwrap(), "theirs");
    user.click("Save elsewhere…");
    let free = free.path().join("new folder");
    user.fill("Path", &format!("{}\n", free.join("copy").display()));
    user.click("Create it");
    assert_eq!(fs::read_to_string(free.join("rooms.csv")).unwrap(), "area\n5\n");

    assert!(user.read("Status of the run").starts_with("Reached") && !user.sees("Stale"));
    fs::write(free.join("rooms.csv"), "area\n5\n6\n").unwrap();
    user.wait_until(|user| user.sees("Stale"));
}

#[test]
fn a_file_changed_on_disk_is_reloaded_or_asked_about() {
    let (_folder, path) = saved_example("tutorial");
    let original = fs::read(&path).unwrap();
    let mut user = User::of_file(&path);
    change_on_disk(&path);
    user.wait_until(|user| greeting(user).contains("Hi"));
    assert!(!user.harness.state().is_edited());

    user.write(Tab::TimeAdvance, EDIT);
    fs::write(&path, &original).unwrap();
    user.wait_until(|user| user.sees("tutorial.ron has changed on disk"));
    user.click("Decide later");
    user.press(Modifiers::COMMAND, Key::S);
    assert!(user.sees("Overwrite the changes on disk?"));
    user.click("Cancel");
    assert_eq!(fs::read(&path).unwrap(), original);

    change_on_disk(&path);
    user.wait_until(|user| user.sees("tutorial.ron has changed on disk"));
    user.click("Reload");
    assert_ne!(user.code("Greeter", Tab::TimeAdvance), EDIT);
    user.undo();
    assert_eq!(user.code("Greeter", Tab::TimeAdvance), EDIT);
}

#[test]
fn a_file_that_breaks_or_vanishes_on_disk_leaves_the_project_to_be_saved() {
    for spoil in [|path: &Path| fs::write(path, "<<<<<<<").unwrap(), |path: &Path| fs::remove_file(path).unwrap()] {
        let (_folder, path) = saved_example("tutorial");
        let mut user = User::of_file(&path);
        spoil(&path);
        user.wait_until(|user| user.harness.state().is_edited());
        assert!(greeting(&user).contains("Good morning"));
    }
}

#[test]
fn unsaved_work_is_offered_until_it_is_taken_or_declined() {
    let recovery = tempfile::tempdir().unwrap();
    let start = || {
        User::with(
            Setup { recovery_folder: Some(recovery.path().to_owned()), ..Setup::default() },
            [1280.0, 800.0],
            1.0,
        )
    };
    let question = "Recover your edits to tutorial.ron?";
    let mut first = start();
    first.click("tutorial");
    first.click("Atomic model Greeter");
    first.write(Tab::TimeAdvance, EDIT);
    first.wait_until(|_| {
        recovery
            .path()
            .read_dir()
            .unwrap()
            .any(|entry| entry.unwrap().path().extension().is_some_and(|end| end == "json"))
    });
    assert!(!start().sees(question), "a living studio's work is not abandoned");
    drop(first);

    let mut second = start();
    second.click("Ask next time");
    drop(second);
    let mut third = start();
    third.click("Recover");
    assert!(third.code("Greeter", Tab::TimeAdvance) == EDIT && third.harness.state().is_edited());
    drop(third);

    let mut fourth = start();
    assert!(fourth.sees(question));
    fourth.click("Discard");
    assert!(!fourth.sees(question));
    drop(fourth);
    assert_eq!(recovery.path().read_dir().unwrap().count(), 0);
}

#[test]
fn recovered_work_asks_before_it_replaces_a_newer_file() {
    let (recovery, (_folder, path)) = (tempfile::tempdir().unwrap(), saved_example("tutorial"));
    let start = || {
        let setup = Setup {
            recovery_folder: Some(recovery.path().to_owned()),
            project: Some(path.clone()),
            ..Setup::default()
        };
        User::with(setup, [1280.0, 800.0], 1.0)
    };
    start().skip_the_first_lesson().write(Tab::TimeAdvance, EDIT);
    change_on_disk(&path);
    let mut user = start();
    user.click("Recover");
    user.press(Modifiers::COMMAND, Key::S);
    assert!(user.sees("Overwrite the changes on disk?") && fs::read_to_string(&path).unwrap().contains("Hi"));
}

#[test]
fn data_with_a_built_name_is_watched_spared_and_taken_along() {
    let (folder, path) = saved_example("tutorial");
    let data = folder.path().join("week1.csv");
    fs::write(&data, "n\n1\n").unwrap();
    let mut user = User::of_file(&path);
    user.write(Tab::ConstantInitialization, "local n = 1 rows = read_csv(`week{n}.csv`)");
    user.run();
    user.click("Simulation tab Messages");
    user.click("Export the run's messages as CSV");
    user.fill("Path", &format!("{}\n", data.display()));
    user.click("Replace");
    assert!(user.sees("Nothing was exported"));
    user.click("OK");
    assert_eq!(fs::read_to_string(&data).unwrap(), "n\n1\n");

    // The change comes while a dialog is open.
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    fs::write(&data, "n\n22\n").unwrap();
    user.fill("Path", &format!("{}\n", folder.path().join("copy.ron").display()));
    user.wait_until(|user| user.sees("Stale"));
    let other = tempfile::tempdir().unwrap();
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.fill("Path", &format!("{}\n", other.path().display()));
    assert_eq!(fs::read_to_string(other.path().join("week1.csv")).unwrap(), "n\n22\n");
}

#[test]
fn recovered_work_that_was_undone_is_not_dropped_in_silence() {
    let (recovery, (_folder, path)) = (tempfile::tempdir().unwrap(), saved_example("tutorial"));
    let start = || {
        let (recovery_folder, project) = (Some(recovery.path().to_owned()), Some(path.clone()));
        User::with(Setup { recovery_folder, project, ..Setup::default() }, [1280.0, 800.0], 1.0)
    };
    start().skip_the_first_lesson().write(Tab::TimeAdvance, EDIT);
    for _ in 0..2 {
        let mut user = start();
        user.click("Recover");
        assert_eq!(user.code("Greeter", Tab::TimeAdvance), EDIT);
        user.undo();
        user.press(Modifiers::COMMAND, Key::N);
        assert!(user.sees("Drop the recovered edits?"));
    }
}

#[test]
fn saving_asks_before_it_drops_the_comments_of_a_file() {
    let (_folder, path) = saved_example("tutorial");
    fs::write(&path, format!("// Checked against the 2019 survey.\n{}", fs::read_to_string(&path).unwrap())).unwrap();
    let mut user = edited(&path);
    user.press(Modifiers::COMMAND, Key::S);
    assert!(user.sees("Drop the file's comments?") && fs::read_to_string(&path).unwrap().contains("survey"));
    user.click("Overwrite");
    user.undo();
    user.press(Modifiers::COMMAND, Key::S);
    assert!(!user.harness.state().is_edited());
}
