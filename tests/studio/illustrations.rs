//! The manual's pictures, taken as its pages tell. `docs/redraw` puts them in their place.

use std::path::{Path, PathBuf};

use egui::{Key, Modifiers, Rect};
use quadevs::studio::Setup;
use quadevs_kernel::Tab;

use super::camera::save_png;
use super::composition::{drag, select};
use super::flow::lead_on;
use super::user::User;
use crate::command::{quadevs, source};

fn place_of(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("images");
    std::fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

#[derive(Clone, Copy)]
enum Part {
    Window,
    Models,
    Simulations,
}

impl User {
    fn for_pictures(project: Option<&str>) -> Self {
        let mut user = Self::with(Setup { project: project.map(source), ..Setup::default() }, [1280.0, 800.0], 1.0);
        user.harness.ctx.set_theme(egui::Theme::Light);
        user.wait();
        user
    }

    fn for_pictures_of(example: &str) -> Self {
        let mut user = Self::for_pictures(None);
        user.click(example);
        user
    }

    fn click_all(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.click(name));
    }

    fn scrub(&mut self, slider: &str, share: f32) {
        let place = self.find(slider).rect().lerp_inside([share, 0.5]);
        drag(self, place, place);
    }

    /// The picture must show `subject`.
    #[track_caller]
    fn take_picture(&mut self, name: &str, part: Part, subject: &str) {
        self.harness.event(egui::Event::PointerGone);
        (0..4).for_each(|_| self.pause(3.0));
        self.wait();
        let mut view = self.harness.ctx.content_rect();
        let above = |name: &str| (self.find(name).rect().top() - 5.0).round();
        match part {
            Part::Window => {}
            Part::Models => view = Rect::from_x_y_ranges(view.x_range(), 36.0..=above("Simulation tab Main")),
            Part::Simulations => {
                view = Rect::from_x_y_ranges(view.x_range(), above("Simulation tab Main")..=view.bottom())
            }
        }
        assert!(view.contains(self.find(subject).rect().center()), "{name} does not show {subject}");
        save_png(&self.camera.shoot(&self.harness.ctx, self.harness.output(), view), &place_of(name));
    }
}

#[test]
#[ignore = "draws the manual's pictures"]
fn of_the_building() {
    let mut user = User::for_pictures_of("building");
    user.run();
    user.click("Simulation tab Visualization");
    user.scrub("Time cursor", 0.6);
    user.take_picture("studio.png", Part::Window, "Diagram of Building");
    user.take_picture("visualization.png", Part::Simulations, "Time cursor");
    user.click("Let the simulations fill the window");

    user.click_all(&["Simulation The most comfort", "Simulation tab Experiment"]);
    user.press(Modifiers::COMMAND, Key::E);
    assert!(!user.sees("failed"));
    user.take_picture("experiment.png", Part::Simulations, "Best so far");
}

#[test]
#[ignore = "draws the manual's pictures"]
fn of_the_clinic() {
    let mut user = User::for_pictures_of("clinic");
    user.run();
    user.scrub("Time cursor in the diagram", 0.29);
    user.take_picture("live.png", Part::Models, "Now at Triage");
    user.click_all(&["Simulation tab Compare", "Compare Extra nurse", "Start comparing"]);
    user.take_picture("compare.png", Part::Simulations, "\"Extra nurse\" differs clearly");
}

#[test]
#[ignore = "draws the manual's pictures"]
fn of_a_first_model() {
    let mut user = User::for_pictures(None);
    user.click_all(&["With ready blocks", "Place a node in column 1, row 1", "Use the model Arrivals"]);
    lead_on(&mut user, "out of node Arrivals", (2, 1), "Station");
    user.fill("Node's Servers", "2\n");
    user.click_all(&["Distribution: Node's Time", "Exponential"]);
    user.fill("Mean: Node's Time", "3 min\n");
    lead_on(&mut user, "out of node Station", (3, 1), "Exit");
    user.fill("End time", "100 days");
    user.click("Run");
    select(&mut user, "Station");
    assert!(user.read("Measure Station / Wait").starts_with("mean 3 min"));
    user.take_picture("first-model.png", Part::Window, "Measure Station / Wait");
}

#[test]
#[ignore = "draws the manual's pictures"]
fn of_finding_a_fault() {
    let mut user = User::for_pictures_of("traffic-light");
    user.click("Atomic model Light");
    user.click("Model tab External Transition");
    let faulty = user.code("Light", Tab::ExternalTransition).replace("\"starting\"", "\"red\"");
    user.click("Code of External Transition");
    user.press(Modifiers::COMMAND, Key::A);
    user.harness.event(egui::Event::Paste(faulty));
    user.click_all(&["Model tab Main", "Run", "Simulation tab Messages", "Mark of output shows at 7 min 48.5 s"]);
    user.take_picture("debug-message.png", Part::Simulations, "Debug the transition that sent it");
    user.click("Debug the transition that sent it");
    user.take_picture("debug-sender.png", Part::Simulations, r#"State phase = "green", was "red""#);
    user.click_all(&["Step back", "Where the debugger stands"]);
    user.take_picture("debug-cause.png", Part::Window, "Code of External Transition");
}

#[test]
#[ignore = "draws the manual's pictures"]
fn of_diagrams() {
    let mut user = User::for_pictures_of("bank");
    user.click_all(&["Coupled model Bank", "Model tab Composition"]);
    user.take_picture("composition.png", Part::Models, "Select node Teller");
    let mut user = User::for_pictures_of("grazing");
    select(&mut user, "Flock");
    user.take_picture("groups.png", Part::Models, "Select node Flock");
}

#[test]
#[ignore = "draws the manual's pictures"]
fn of_inputs_and_results() {
    let mut user = User::for_pictures_of("tutorial");
    user.click_all(&[
        "Simulation Three jobs by hand",
        "Run",
        "Simulation tab Messages",
        "Mark of input job at 4 minutes",
    ]);
    user.take_picture("messages.png", Part::Simulations, "Mark of output done");
    user.drop_file(source("kernel/tests/data/log-1904.xlsx"));
    user.take_picture("data.png", Part::Models, "Columns: Time");

    let mut user = User::for_pictures(Some("tests/studio/thirty_measures.ron"));
    user.harness.ctx.set_theme(egui::Theme::Dark);
    user.click_all(&["Run", "Simulation tab Parameters & Statistics", "Let the simulations fill the window"]);
    user.take_picture("measures.png", Part::Simulations, "Measure Triage / Wait");
}

#[test]
#[ignore = "draws the manual's pictures"]
fn that_the_commands_export() {
    let export = |example: &str, simulation: &str, flags: &[&str], name: &str| {
        let (project, path) = (format!("examples/{example}/{example}.ron"), place_of(name));
        let start = ["run", &project, "--simulation", simulation, "--no-messages"];
        quadevs(start.iter().chain(flags).chain([&path.to_str().unwrap()])).says(0, "");
    };
    export("building", "A spring day", &["--at", "14:00", "--picture"], "building.png");
    export("life", "Gliders", &["--animation"], "life.gif");
}
