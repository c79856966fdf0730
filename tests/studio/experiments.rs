use egui::{Key, Modifiers};
use quadevs_kernel::Tab;

use super::user::User;
use crate::cli::Scratch;

/// `Cost` is least at Size 3, and owes nothing to Colour.
const SHOP: &str = r#"Project(format: 1,
    models: [Atomic(name: "Shop", parameters: [(name: "Size", default: "4"), (name: "Colour", default: "1")],
        statistics: [(name: "Cost"), (name: "Luck")],
        constant_initialization: "size = get_parameter('Size') if size == 13 then error('Unlucky') end while size == 99 do end",
        finalization: "set_statistic('Cost', (size - 3) ^ 2) set_statistic('Luck', math.random(1000))")],
    simulations: [(name: "Day", model: "Shop")],
)"#;

pub(super) fn shop() -> (Scratch, User) {
    let scratch = Scratch::new(SHOP);
    let mut user = User::of_file(&scratch.project);
    user.click("Simulation tab Experiment");
    (scratch, user)
}

pub(super) fn choose(user: &mut User, list: &str, option: &str) {
    user.scroll_to(list);
    user.click(list);
    user.click(option);
}

/// The first of its two runs ends, and the second never does.
fn start_an_endless_experiment(user: &mut User) {
    choose(user, "Role of Size", "List");
    user.fill("Values of Size", "{1, 99}");
    user.find("Run experiment").click();
    user.wait_until(|user| user.sees("Stop experiment") && user.read("Progress of the experiment") == "1 of 2 runs");
}

pub(super) fn enter(user: &mut User, field: &str, text: &str) {
    user.fill(field, text);
    user.key(Key::Enter);
}

#[test]
fn a_parameter_is_swept_the_table_read_and_one_run_reopened() {
    let (scratch, mut user) = shop();
    choose(&mut user, "Role of Size", "List");
    assert_eq!(user.read("Values of Size"), "{2, 4, 8}");
    user.fill("Values of Size", "range(1, 5, 0)");
    assert!(user.sees("The step of the range is 0"));
    user.fill("Values of Size", "{5, 13, 2}");
    enter(&mut user, "Replications", "4");
    assert_eq!(user.read("Planned runs"), "12 runs");
    user.click("Run experiment");
    assert_eq!(user.read("Progress of the experiment"), "4 of 12 runs failed");
    assert!(user.sees("Line plot of Cost") && user.sees("Run 5 (seed 1, Size = 13) failed with model-error: Unlucky"));

    user.click("Export the runs as CSV");
    user.press(Modifiers::COMMAND, Key::A);
    user.type_text(&format!("{}\n", scratch.beside("rows.csv")));
    assert_eq!(std::fs::read_to_string(scratch.beside("rows.csv")).unwrap().lines().count(), 13);

    user.click("Experiment tab Summary");
    let sizes = |user: &User| [1, 2, 3].map(|line| user.read(&format!("Size in line {line}")));
    user.click("Sort by Cost");
    assert_eq!((sizes(&user), user.read("Cost in line 1")), (["2", "5", "13"].map(String::from), "1".to_owned()));
    user.click("Sort by Cost");
    assert_eq!(sizes(&user), ["5", "2", "13"]);
    user.click("Show the runs of point 3");
    assert_eq!([user.read("Run in line 3"), user.read("Seed in line 3")], ["11", "3"]);
    let luck = user.read("Luck in line 3");
    user.click("Repeat run 11");
    assert_eq!([user.read("Value of Size"), user.read("Statistic Luck")], ["2", &luck]);
    assert_eq!(user.project().simulation("Day, run 11").unwrap().seed, 3);

    user.click("Simulation Day");
    user.click("Simulation tab Experiment");
    user.click("Debug run 11");
    user.click("Continue to a breakpoint");
    assert!(user.sees(&format!("Luck: {luck}")));
}

#[test]
fn each_study_gets_the_plot_that_fits() {
    let (_scratch, mut user) = shop();
    enter(&mut user, "Replications", "20");
    user.press(Modifiers::COMMAND, Key::E);
    choose(&mut user, "Statistic to plot", "Luck");
    assert!(user.sees("Histogram of Luck"));

    enter(&mut user, "Replications", "1");
    assert!(user.read("Progress of the experiment").contains("Stale"));
    choose(&mut user, "Role of Size", "Between");
    choose(&mut user, "Role of Colour", "Between");
    user.click("Run experiment");
    choose(&mut user, "Statistic to plot", "Cost");
    assert!(user.sees("Heat map of Cost"));

    choose(&mut user, "Kind of study", "What matters most");
    enter(&mut user, "Base samples", "16");
    user.click("Run experiment");
    assert!(user.sees("Sensitivity bars of Cost") && user.sees("Colour: alone 0.000 ± 0.000"));

    choose(&mut user, "Kind of study", "Search for the least");
    enter(&mut user, "Budget", "100");
    user.click("Run experiment");
    assert!(user.sees("Best so far of Cost"));
    user.click("Use these values");
    let size: f64 = user.project().simulations[0].parameters["Size"].parse().unwrap();
    assert!((size - 3.0).abs() < 0.01, "{size}");
}

#[test]
fn an_endless_run_is_stopped_and_the_finished_ones_stay() {
    let (_scratch, mut user) = shop();
    start_an_endless_experiment(&mut user);
    user.harness.key_press_modifiers(Modifiers::COMMAND, Key::N);
    user.wait_until(|user| user.sees("Abandon the experiment?"));
    user.harness.key_press(Key::Escape);
    user.wait_until(|user| !user.sees("Abandon the experiment?"));
    user.click("Stop experiment");
    assert_eq!(user.read("Progress of the experiment"), "Stopped after 1 run");
    assert!(user.sees("Continue experiment"));
    user.write(Tab::ConstantInitialization, "size = 0");
    assert!(!user.sees("Continue experiment"));
    user.click("Run experiment");
    assert_eq!(user.read("Progress of the experiment"), "2 runs done");
}

#[test]
fn leaving_asks_about_a_long_experiment_until_it_is_exported() {
    let (scratch, mut user) = shop();
    start_an_endless_experiment(&mut user);
    user.pause(61.0);
    user.click("Stop experiment");
    user.press(Modifiers::COMMAND, Key::N);
    assert!(user.sees("is not saved with the project"));
    user.key(Key::Escape);
    user.click("Export the runs as CSV");
    user.fill("Path", &format!("{}\n", scratch.beside("rows.csv")));
    user.press(Modifiers::COMMAND, Key::N);
    assert!(user.sees("Save the changes"));
}

#[test]
fn a_plot_says_how_many_runs_it_leaves_out() {
    let (_scratch, mut user) = shop();
    choose(&mut user, "Role of Size", "List");
    user.fill("Values of Size", "{1, 2, 13, math.huge}");
    enter(&mut user, "Replications", "3");
    user.click("Run experiment");
    assert!(user.sees("Line plot of Cost") && user.sees("Left out: 3 runs in which Cost was not set, or not finite"));
}
