use std::time::Instant;

use egui::{Event, Modifiers, MouseWheelUnit, TouchPhase, vec2};
use quadevs_kernel::{InputMessage, Model, Project, Simulation, Tab};

use crate::timing::{frames, open, send};
use crate::user::User;

/// Runs a model that makes one transition each second, and prints what recording it took.
fn run(name: &str, seconds: usize, outputs: &[&str], setup: &str, transition: &str) -> User {
    let mut model = Model::atomic("Source");
    model.inputs.push("in".to_owned());
    model.outputs.extend(outputs.iter().map(|port| (*port).to_owned()));
    model.set_code(Tab::ConstantInitialization, setup);
    model.set_code(Tab::TimeAdvance, "return duration(1, 'seconds')");
    model.set_code(Tab::InternalTransition, format!("n = (n or 0) + 1\n{transition}"));
    let mut simulation = Simulation::new("Long", "Source");
    // Each input but the first restarts a wait that was about to end.
    simulation.end_time = format!("{} seconds", seconds + 20);
    simulation.inputs.extend((0..20).map(|step| InputMessage::new(format!("{} s", step * seconds / 20), "in", "1")));
    let mut project = Project::default();
    project.models.push(model.into());
    project.simulations.push(simulation.into());

    let mut user = open(&project);
    user.click("Simulation tab Options");
    let (before, start) = (resident_mib(), Instant::now());
    user.run();
    let (seconds, grown) = (start.elapsed().as_secs_f64(), resident_mib() - before);
    let counted = user.names().into_iter().find_map(|name| Some(name.split_once("The last run needed ")?.1.to_owned()));
    let counted = counted.unwrap();
    println!(
        "{name}: run in {seconds:.1} s; {} MiB recorded, {grown:.0} MiB more resident",
        counted.trim_end_matches('.')
    );
    user
}

/// NaN where the system does not tell.
fn resident_mib() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kib = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok());
    kib.unwrap_or(f64::NAN) / 1024.0
}

fn scroll_over(name: &str, user: &mut User, control: &str, modifiers: Modifiers, points: f32) {
    let place = user.find(control).rect().center();
    frames(name, user, |user, _| {
        send(user, Event::PointerMoved(place));
        let delta = vec2(0.0, points);
        send(user, Event::MouseWheel { unit: MouseWheelUnit::Point, delta, phase: TouchPhase::Move, modifiers });
    });
    user.wait();
}

pub(crate) fn messages() {
    let transition = "output('level', math.sin(n / 1e5) + math.random()); output('count', n % 1000)";
    let mut user = run("5 million messages", 2_500_000, &["level", "count"], "", transition);
    user.click("Simulation tab Messages");
    assert!(user.sees("Listed: 5,000,020 messages"));
    scroll_over("5 million messages: scrolling the table", &mut user, "Table of messages", Modifiers::NONE, -5e5);
    scroll_over("5 million messages: zooming the timeline", &mut user, "Lane of output level", Modifiers::NONE, 12.0);
    user.click("Show the whole run");
    user.click("Filter the messages");
    frames("5 million messages: searching their text", &mut user, |user, frame| {
        (frame == 0).then(|| send(user, Event::Text("777".to_owned())));
    });
    user.wait();
    user.click("Simulation tab Visualization");
    scroll_over("5 million messages: zooming two plots", &mut user, "Plot of level", Modifiers::COMMAND, 6.0);
}

pub(crate) fn animations() {
    let rows = |cell: &str| {
        format!("rows = {{}} for r = 1, 501 do rows[r] = {{}} for c = 1, 500 do rows[r][c] = {cell} end end")
    };
    let transition = "local f = {} for r = 1, 500 do f[r] = rows[(r + n) % 501 + 1] end output('out', f)";
    for (kind, cell) in [("colours", "{r / 501, c / 500, math.random()}"), ("numbers", "r * c + math.random()")] {
        let name = format!("60 frames of 500x500 {kind}");
        let mut user = run(&name, 60, &["out"], &rows(cell), transition);
        user.click("Simulation tab Visualization");
        user.click("Time cursor");
        frames(&format!("{name}: a new one each time"), &mut user, |user, frame| {
            let (key, modifiers) =
                (if frame % 2 == 0 { egui::Key::ArrowRight } else { egui::Key::ArrowLeft }, Modifiers::NONE);
            send(user, Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers });
        });
        user.wait();
        let shown = user.read("Frame shown");
        user.key(egui::Key::ArrowRight);
        assert_ne!(user.read("Frame shown"), shown, "the keys step through the frames");
    }
}
