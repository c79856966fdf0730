//! What a comparison costs beside its runs, and how large a report gets.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

fn seconds(arguments: &[&str]) -> f64 {
    let start = Instant::now();
    assert!(
        Command::new(env!("CARGO_BIN_EXE_quadevs")).args(arguments).stdout(Stdio::null()).status().unwrap().success()
    );
    start.elapsed().as_secs_f64()
}

pub(crate) fn cost() {
    let clinic = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/clinic/clinic.ron");
    let alone = |name| seconds(&["experiment", clinic, "--simulation", name, "--replications", "300"]);
    let rounds = Vec::from_iter(
        (0..5).map(|_| [seconds(&["compare", clinic, "--replications", "300"]), alone("Today") + alone("Extra nurse")]),
    );
    let [compared, apart] = [0, 1].map(|side| rounds.iter().map(|round| round[side]).fold(f64::INFINITY, f64::min));
    println!(
        "2 designs, 300 runs each: compared in {compared:.2} s, as experiments {apart:.2} s ({:+.1}%)",
        (compared / apart - 1.0) * 100.0
    );

    let [project, report] = ["long.ron", "long.html"].map(|name| Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    let text = r#"Project(format: 2, simulations: [(name: "Long", model: "Source", end_time: "2500000 s")], models: [
        Atomic(name: "Source", outputs: ["level", "count"], state_initialization: "n = 0", time_advance: "return duration(1, 's')",
            internal_transition: "n += 1 output('level', math.sin(n / 1e5) + math.random()) output('count', n % 1000)")])"#;
    std::fs::write(&project, text).unwrap();
    let taken = seconds(&["report", project.to_str().unwrap(), "--output", report.to_str().unwrap()]);
    println!("a report on 5 million messages: {} kB, in {taken:.1} s", report.metadata().unwrap().len() / 1000);
}
