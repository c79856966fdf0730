use std::fs;
use std::path::Path;

use egui::{Key, Modifiers};
use quadevs_kernel::Tab;

use super::user::{User, saved_example};

fn model_names(user: &User) -> Vec<&str> {
    user.project().models.iter().map(|model| model.name.as_str()).collect()
}

pub(super) fn at_an_empty_diagram() -> User {
    let mut user = User::with(Default::default(), [1600.0, 1100.0], 1.0);
    user.click("New project");
    user.click("Draw with ready blocks");
    user
}

fn add_a_replay(user: &mut User) {
    for name in ["Create a model", "Things that flow", "Replay"] {
        user.click(name);
    }
}

/// Goes as far as the menu of that project's models.
fn import_from(user: &mut User, project: &Path) {
    user.click("Create a model");
    user.click("Import from another project…");
    user.fill("Path", &format!("{}\n", project.display()));
}

/// Imports a model that reads the file that this Lua names, from a project that has one file beside it.
fn import_a_reader(user: &mut User, name: &str, (file, text): (&str, &str)) {
    let source = tempfile::tempdir().unwrap();
    let reader = format!(r#"Atomic(name: "Reader", constant_initialization: "text = read_text({name})")"#);
    fs::write(source.path().join("other.ron"), format!("Project(format: 1, models: [{reader}])")).unwrap();
    fs::write(source.path().join(file), text).unwrap();
    import_from(user, &source.path().join("other.ron"));
    user.click("Reader");
}

fn place(user: &mut User, column: usize, name: &str, model: &str) {
    user.click("Add a node");
    user.click(&format!("Name node {column}"));
    user.type_text(&format!("{name}\n"));
    user.click(&format!("Choose the model of node {name}"));
    user.type_text(model);
    user.click(&format!("Use the model {model}"));
    user.wait();
}

#[test]
fn a_nodes_value_is_checked_and_can_be_exposed() {
    let mut user = at_an_empty_diagram();
    place(&mut user, 1, "Switch", "Threshold");
    user.fill("Node's Upper", "2\n");
    user.fill("Node's Output when on", "1 minut\n");
    assert!(user.sees("is not a Lua value") && user.sees("Not taken"));
    assert_eq!(user.read("Node's Output when on"), "1 minut");
    user.fill("Node's Output when on", "1 minute\n");
    assert!(!user.sees("Not taken"));
    user.click("Expose Upper as this model's parameter");
    assert_eq!(
        user.code("System", Tab::Initialization),
        "set_parameter(\"Switch\", \"Upper\", get_parameter(\"Upper\"))\nset_parameter(\"Switch\", \"Output when on\", duration(1, \"minutes\"))"
    );
}

#[test]
fn a_ready_model_is_copied_in_with_its_file_in_one_step() {
    let mut user = User::of_example("tutorial");
    add_a_replay(&mut user);
    user.click("Create a simulation");
    assert_eq!(model_names(&user)[..5], ["Arrivals", "Station", "Exit", "Replay", "Post office"]);
    user.run();
    assert!(user.read("Status of the run").contains("after 3 transitions"));
    user.undo();
    user.undo();
    assert!(!user.harness.state().is_edited());
}

fn with_a_replay_saved_in(folder: &Path) -> User {
    let mut user = User::of_example("tutorial");
    add_a_replay(&mut user);
    assert!(user.sees("visits.csv came along"));
    user.click("Create a simulation");
    user.press(Modifiers::COMMAND, Key::S);
    user.fill("Path", &format!("{}\n", folder.join("mine.ron").display()));
    assert!(!user.harness.state().is_edited());
    user
}

#[test]
fn a_file_that_came_with_a_model_never_replaces_or_hides_the_users_own() {
    const OWN: &str = "time (s),kind\n1,a\n";
    for is_there_first in [true, false] {
        let folder = tempfile::tempdir().unwrap();
        let visits = folder.path().join("visits.csv");
        if is_there_first {
            fs::write(&visits, OWN).unwrap();
        }
        let mut user = with_a_replay_saved_in(folder.path());
        assert_eq!(user.sees("that folder's own visits.csv"), is_there_first);
        assert_eq!(fs::read_to_string(&visits).unwrap() == OWN, is_there_first);
        user.fill("End time", "2 hours");
        fs::write(&visits, OWN).unwrap();
        user.run();
        assert!(user.read("Status of the run").contains("after 1 transition"));
        for _ in 0..4 {
            user.press(Modifiers::COMMAND, Key::S);
            assert!(!user.harness.state().is_edited());
            assert_eq!(fs::read_to_string(&visits).unwrap(), OWN);
            user.undo();
        }
    }
}

#[test]
fn a_file_that_came_with_a_model_is_saved_only_if_the_model_stays() {
    let (folder, path) = saved_example("tutorial");
    let mut user = User::of_file(&path);
    add_a_replay(&mut user);
    user.undo();
    user.press(Modifiers::COMMAND, Key::S);
    assert!(!folder.path().join("visits.csv").exists());
    user.press(Modifiers::COMMAND, Key::Y);
    user.press(Modifiers::COMMAND, Key::S);
    assert!(folder.path().join("visits.csv").exists());
}

#[test]
fn an_import_that_was_undone_or_deleted_leaves_no_data_for_the_next() {
    for is_undone in [true, false] {
        let (folder, path) = saved_example("tutorial");
        let mut user = User::of_file(&path);
        for data in ["111", "222"] {
            import_a_reader(&mut user, "'data.txt'", ("data.txt", data));
            match data {
                "111" if is_undone => user.undo(),
                "111" => user.click("Delete the model"),
                _ => user.press(Modifiers::COMMAND, Key::S),
            }
        }
        assert_eq!(fs::read_to_string(folder.path().join("data.txt")).unwrap(), "222");
    }
}

#[test]
fn an_imported_model_goes_above_the_one_being_drawn() {
    let (_folder, path) = saved_example("library");
    let mut user = at_an_empty_diagram();
    for name in ["Create a model", "Signals", "Gain", "Move the model down", "Coupled model System"] {
        user.click(name);
    }
    assert_eq!(model_names(&user), ["System", "Gain"]);
    import_from(&mut user, &path);
    user.scroll_to("Decay");
    user.click("Decay");
    assert_eq!(model_names(&user), ["Integrator", "Gain", "Decay", "System"]);
}

#[test]
fn a_node_with_another_model_keeps_only_the_lines_that_suit_it() {
    let mut user = at_an_empty_diagram();
    place(&mut user, 1, "Pace", "Clock");
    user.fill("Node's Period", "2 s\n");
    user.fill("Node's First tick", "1.5h\n");
    user.click("Choose the model of node Pace");
    user.type_text("Sampler\n");
    assert_eq!(
        user.code("System", Tab::Initialization),
        "set_parameter(\"Pace\", \"Period\", duration(2, \"seconds\"))"
    );
}

#[test]
fn an_imported_model_brings_what_it_uses_and_clashes_with_nothing() {
    let (_folder, path) = saved_example("tutorial");
    let mut user = User::of_example("tutorial");
    user.click("Atomic model Generator");
    user.write(Tab::TimeAdvance, "return interval * 2");
    user.key(Key::Escape);
    import_from(&mut user, &path);
    user.scroll_to("Workshop");
    user.click("Workshop");
    assert_eq!(
        model_names(&user)[4..],
        ["Greeter", "Generator", "Processor", "Workshop", "Bakery", "Generator 2", "Workshop 2"]
    );
    let parts = &user.project().model("Workshop 2").unwrap().composition().unwrap().components;
    assert_eq!([&parts[0].model, &parts[1].model], ["Generator 2", "Processor"]);
}

#[test]
fn a_nodes_lines_of_code_are_copied_and_deleted_with_it() {
    let mut user = at_an_empty_diagram();
    place(&mut user, 1, "Line", "Integrator");
    user.fill("Node's Quantum", "7\n");
    user.click("Report Final value");
    user.click("Select node Line");
    user.press(Modifiers::COMMAND, Key::D);
    assert_eq!(user.read("Node's Quantum"), "7");
    user.click("Select node Line");
    user.key(Key::Delete);
    let code = [Tab::Initialization, Tab::Finalization].map(|tab| user.code("System", tab));
    assert_eq!(code, ["set_parameter(\"Line 2\", \"Quantum\", 7)", ""]);
    assert!(user.project().model("System").unwrap().statistics.is_empty() && !user.sees("could not be copied"));

    user.write(Tab::Initialization, "for _, name in {'Line 2'} do set_parameter(name, 'Quantum', 7) end");
    user.click("Model tab Composition");
    user.click("Select node Line 2");
    user.press(Modifiers::COMMAND, Key::D);
    assert!(user.sees("Some parameter values could not be copied"));
}

#[test]
fn enter_takes_the_only_entry_of_a_ports_menu() {
    let mut user = at_an_empty_diagram();
    place(&mut user, 1, "Pace", "Clock");
    user.click("Add a node");
    user.click("Start a link from an output of node 2");
    user.click("End the link at an output of the box");
    user.click("Choose the port for an output of the box");
    user.key(Key::Enter);
    assert_eq!(user.project().model("System").unwrap().outputs, ["out"]);
}

#[test]
fn imported_data_with_a_built_name_is_saved_beside_a_saved_project() {
    let (folder, path) = saved_example("tutorial");
    let mut user = User::of_file(&path);
    import_a_reader(&mut user, "'week' .. 1 .. '.txt'", ("week1.txt", "111"));
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read_to_string(folder.path().join("week1.txt")).unwrap(), "111");
}

#[test]
fn results_are_stale_once_the_same_model_brings_other_data() {
    let (_folder, path) = saved_example("tutorial");
    let mut user = User::of_file(&path);
    import_a_reader(&mut user, "'data.txt'", ("data.txt", "111"));
    user.click("Create a simulation");
    user.run();
    user.click("Delete the model");
    user.click("Delete");
    import_a_reader(&mut user, "'data.txt'", ("data.txt", "222"));
    assert!(user.sees("Stale"));
}

#[test]
fn importing_a_model_leaves_other_results_fresh() {
    let (_folder, path) = saved_example("tutorial");
    let mut user = User::of_file(&path);
    user.run();
    import_a_reader(&mut user, "'data.txt'", ("data.txt", "111"));
    user.click("Simulation Greetings");
    assert!(user.read("Status of the run").starts_with("Reached") && !user.sees("Stale"));
}

#[test]
fn data_whose_name_only_a_run_shows_is_imported_watched_and_taken_along() {
    let (folder, path) = saved_example("tutorial");
    let mut user = User::of_file(&path);
    import_a_reader(&mut user, "string.reverse('txt.a')", ("a.txt", "111"));
    user.click("Create a simulation");
    user.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read_to_string(folder.path().join("a.txt")).unwrap(), "111");
    user.run();
    fs::write(folder.path().join("a.txt"), "2222").unwrap();
    user.wait_until(|user| user.sees("Stale"));
    let other = tempfile::tempdir().unwrap();
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.fill("Path", &format!("{}\n", other.path().display()));
    assert_eq!(fs::read_to_string(other.path().join("a.txt")).unwrap(), "2222");
}

#[test]
fn a_statistic_of_two_nodes_has_the_name_of_each() {
    let mut user = at_an_empty_diagram();
    for (column, name) in [(1, "Triage"), (2, "Ward")] {
        place(&mut user, column, name, "Time-weighted statistics");
        user.click("Report Mean");
    }
    user.click("Report Least");
    let names = user.project().model("System").unwrap().names(quadevs_kernel::NameList::Statistics);
    assert_eq!(names, ["Triage Mean", "Ward Mean", "Ward Least"]);
    assert!(
        user.code("System", Tab::Finalization)
            .starts_with("set_statistic(\"Triage Mean\", get_statistic(\"Triage\", \"Mean\"))")
    );
}
