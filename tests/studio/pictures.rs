//! The live diagram, and pictures of shapes.

use egui::{Event, Shape};

use super::composition::drag;
use super::user::User;

fn with_project(text: &str) -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("project.ron"), text).unwrap();
    (User::of_file(&folder.path().join("project.ron")), folder)
}

const CROWD: &str = r#"Project(format: 2, simulations: [(name: "S", model: "Town", end_time: "100 s")], models: [
    Process(name: "Walker", outputs: ["step"], process: "show('me', {x = member(), y = 0, colour = 'red', info = 'on foot'})
        for n = 1, member() do show('me', {y = n, over = duration(30, 's')}) wait(duration(20, 's')) output('step', n) end leave()"),
    Atomic(name: "Sink", inputs: ["in"], state_initialization: "n = 0 track('Waiting', 0)", external_transition: "n += 1 track('Waiting', n)"),
    Coupled(name: "Street", outputs: ["step"], components: [(name: "People", model: "Walker", group: true)],
        links: [(from: (component: "People", port: "step"), to: (port: "step"))], initialization: "set_size('People', 3)"),
    Coupled(name: "Town", components: [(name: "North", model: "Street"), (name: "South", model: "Street"), (name: "Gate", model: "Sink")],
        links: [(from: (component: "South", port: "step"), to: (component: "Gate", port: "in"))])])"#;

fn scrub(user: &mut User, slider: &str, share: f32) {
    let place = user.find(slider).rect().lerp_inside([share, 0.5]);
    drag(user, place, place);
}

fn red_discs(user: &User) -> Vec<egui::Pos2> {
    let disc = |shape: &Shape| {
        if let Shape::Circle(disc) = shape { (disc.fill == egui::Color32::RED).then_some(disc.center) } else { None }
    };
    user.harness.output().shapes.iter().filter_map(|clipped| disc(&clipped.shape)).collect()
}

#[test]
fn the_diagram_shows_the_run_at_the_cursor_also_inside_a_node() {
    let (mut user, _folder) = with_project(CROWD);
    user.run();
    assert!(user.sees("6 messages so far from South (step) to Gate (in)") && user.sees("Now at Gate: 6 waiting"));
    scrub(&mut user, "Time cursor in the diagram", 0.3);
    assert!(user.sees("3 messages so far") && user.sees("Now at Gate: 3 waiting"));
    let link = user.find("Select the link from South").rect().center();
    user.harness.event(Event::PointerMoved(link));
    (0..3).for_each(|_| user.pause(1.0));
    assert!(user.sees("The last of 3, at 20 s"), "{:?}", user.names());

    super::composition::select(&mut user, "South");
    user.key(egui::Key::Enter);
    assert!(
        user.sees("Diagram of Street")
            && user.sees("Now at People: 2 members")
            && user.names().contains(&"South".to_owned())
    );
    user.click("Stop showing runs in the diagram");
    assert!(!user.sees("Now at People"));
}

#[test]
fn scrubbing_backwards_gives_the_picture_that_playing_forwards_did() {
    let (mut user, _folder) = with_project(CROWD);
    user.run();
    assert!(user.sees("Picture with 0 shapes in view"));
    let mut pictures = Vec::new();
    for share in [0.1, 0.3, 0.5, 0.3, 0.1] {
        scrub(&mut user, "Time cursor", share);
        pictures.push(red_discs(&user));
    }
    assert_eq!(Vec::from_iter(pictures.iter().map(Vec::len)), [6, 4, 2, 4, 6]);
    assert!(pictures[0] == pictures[4] && pictures[1] == pictures[3] && pictures[0][2] != pictures[1][1]);
    user.click("Play");
    let counts = (0..200).map(|_| {
        user.pause(0.05);
        red_discs(&user).len()
    });
    let mut counts = Vec::from_iter(counts);
    counts.dedup();
    assert!(counts.starts_with(&[6, 4]), "{counts:?}");
}

#[test]
fn a_shape_leads_to_its_instance_in_the_debugger() {
    let (mut user, _folder) = with_project(CROWD);
    user.run();
    scrub(&mut user, "Time cursor", 0.5);
    let last = *red_discs(&user).last().unwrap();
    drag(&mut user, last, last);
    assert!(user.sees("on foot"));
    user.click("Follow South / People[3]");
    assert!(red_discs(&user).last().unwrap().distance(user.find("Picture with").rect().center()) < 1.0);
    user.click("Debug South / People[3] from here");
    assert!(user.sees("Instance South / People[3]") && !user.sees("Instance North / People[3]"), "{:?}", user.names());
}
