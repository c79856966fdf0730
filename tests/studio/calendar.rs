//! Data files, dates and timetables in the window.

use std::path::{Path, PathBuf};

use egui::{Key, Modifiers};
use quadevs_kernel::Tab;

use super::user::{User, saved_example};
use crate::command::source;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl User {
    pub(super) fn drop_file(&mut self, path: PathBuf) {
        self.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
        self.wait();
    }

    fn enter(&mut self, field: &str, text: &str) {
        self.fill(field, text);
        self.key(Key::Enter);
    }
}

#[test]
fn a_dropped_workbook_is_shown_used_in_a_model_and_saved_with_the_project() {
    let mut user = User::of_example("tutorial");
    user.drop_file(source("kernel/tests/data/log-1904.xlsx"));
    assert!(user.sees("Columns: Time (dates), Shift (clock times), Room (text), Power (kW) (numbers), Load (numbers)"));
    assert!(
        user.sees("Row 6: 2026-03-02 20:00:15, 16:30:15, Hall, nil, 0.125")
            && user.sees("rows = read_table(\"log-1904.xlsx\")")
    );
    user.click("Start on the first date");
    assert_eq!(user.project().simulations[1].start, "2026-03-02 08:30");

    user.drop_file(source("kernel/tests/data/sheets.xlsx"));
    user.click("Way of reading the file");
    user.click("Sheet Sums");
    assert!(user.sees("has a formula in column B"));

    user.click("Atomic model Greeter");
    user.write(Tab::ConstantInitialization, "rows = read_table(\"log-1904.xlsx\")");
    user.write(Tab::TimeAdvance, "return done and duration(\"forever\") or rows[2].Time");
    user.write(Tab::InternalTransition, "done = true output(\"out\", rows[2].Room)");
    user.click("Simulation tab Main");
    user.fill("End time", "3 Mar 2026");
    user.run();
    user.click("Simulation tab Messages");
    assert!(
        user.sees("at 2026-03-02 20:00:15: \"Hall\"")
            && user.sees("Time axis from 2026-03-02 08:30 to 2026-03-03 00:00"),
        "{:?}",
        user.names()
    );

    let folder = tempfile::tempdir().unwrap();
    user.press(Modifiers::COMMAND, Key::S);
    user.enter("Path", folder.path().join("mine.ron").to_str().unwrap());
    for name in ["log-1904.xlsx", "sheets.xlsx"] {
        assert_eq!(
            std::fs::read(folder.path().join(name)).unwrap(),
            std::fs::read(source(&format!("kernel/tests/data/{name}"))).unwrap()
        );
    }
}

#[test]
fn a_projects_data_files_are_listed_and_a_dropped_one_replaces_none() {
    let (folder, path) = saved_example("building");
    let (mut user, elsewhere) = (User::of_file(&path), tempfile::tempdir().unwrap());
    user.click("Data file floor.png");
    assert!(user.sees("Picture of 38 by 18 pixels") && user.sees("\"Building\" reads it with"));
    user.click("Data file march.epw");
    assert!(user.sees("744 rows of 7 columns") && user.sees("Row 9: 2026-03-01 00:00"));

    for name in ["rooms.csv", "mixed.csv"] {
        std::fs::write(elsewhere.path().join(name), "room\n101\n102\nB3\n").unwrap();
    }
    user.drop_file(elsewhere.path().join("mixed.csv"));
    assert!(
        folder.path().join("mixed.csv").exists()
            && user.sees("Row 4 of mixed.csv has \"B3\"")
            && user.sees("Row 4: B3")
    );
    user.drop_file(elsewhere.path().join("rooms.csv"));
    assert!(user.sees("already has another file named rooms.csv"));
    assert!(std::fs::read_to_string(folder.path().join("rooms.csv")).unwrap().starts_with("name,"));
}

#[test]
fn pasted_rows_with_dates_become_inputs_and_give_the_simulation_a_start() {
    let mut user = User::of_example("tutorial");
    user.click("Simulation Three jobs by hand");
    let position = user.project().simulations.iter().position(|each| each.name == "Three jobs by hand").unwrap();
    let before = user.project().simulations[position].clone();
    user.find("Table of messages").hover();
    user.wait();
    user.harness.event(egui::Event::Paste("13/03/2026 0:05\tstool\r\n13/03/2026 0:07\tbench\r\n".to_owned()));
    user.wait();
    assert_eq!(user.project().simulations[position].start, "2026-03-13 00:00");
    assert!(user.sees("at 2026-03-13 00:07: \"bench\""));
    user.undo();
    assert_eq!(user.project().simulations[position], before);
}

#[test]
fn a_timetable_is_made_in_a_parameters_small_table() {
    let folder = tempfile::tempdir().unwrap();
    let project = r#"Project(format: 2, simulations: [(name: "Day", model: "Shop", start: "2026-03-02 17:30", end_time: "1 min")],
        models: [Process(name: "Shop", parameters: [(name: "Staff", default: "2", accepts: WholeTimetable(min: "0"))], statistics: [(name: "Now")],
        constant_initialization: "staff = get_parameter('Staff')", finalization: "set_statistic('Now', value_at(staff) * 111)")])"#;
    std::fs::write(folder.path().join("shop.ron"), project).unwrap();
    let mut user = User::of_file(&folder.path().join("shop.ron"));
    user.click("Simulation tab Parameters & Statistics");
    user.click("Follow a timetable: Value of Staff");
    user.click("Add a row: Value of Staff");
    user.enter("Number in row 3: Value of Staff", "5");
    user.enter("Time in row 1: Value of Staff", "8h30x");
    assert!(user.sees("is not a time") && user.sees("Repeats daily"));
    user.click("Remove row 2: Value of Staff");
    assert_eq!(user.project().simulations[0].parameters["Staff"], r#"timetable({{"08:00", 2}, {"17:00", 5}})"#);
    user.run();
    assert_eq!(user.read("Statistic Now"), "555");
    user.enter("Number in row 1: Value of Staff", "1.5");
    assert!(user.sees("but a row has 1.5"));
}
