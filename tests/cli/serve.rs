//! `quadevs serve`, as a program in another simulation; and `--real-time`.

use std::time::{Duration, Instant};

use fastrand::Rng;
use quadevs_kernel::{Direction, Project, Run, RunOptions};

use super::{Scratch, text};

const PORTS: &str = r#"time_resolution: "seconds", inputs: ["a", "b"], outputs: ["x", "y"]"#;

/// Its state depends on everything that it receives and when, but not on the order within a bag.
fn atomic(random: &mut Rng, name: &str) -> String {
    let mut number = || random.u32(1..9);
    let (start, rest, pace, factor) = (number(), number() % 4 + 1, number(), number());
    let sends = "output(if n % 2 == 0 then 'x' else 'y', {n = n, wait = duration(n % 3, 's')}) if n % 3 == 0 then output('y', {n = 1, wait = duration(0)}) end";
    let weight = "m.value.n * (if m.port == 'a' then 1 else 3) + in_units(m.value.wait + elapsed(), 's')";
    let inside = format!("n = (n * {factor} + 1) % 101 hurry = not hurry and n % 3 == 0");
    let takes = format!("for _, m in inputs() do n = (n + {weight}) % 101 end");
    let tabs = match random.u8(0..3) {
        0 => format!(
            r#"internal_transition: "{sends} {inside}", external_transition: "local p, v = input() n = (n + v.n + #p) % 101""#
        ),
        kind => format!(
            r#"formalism: Parallel, output: "{sends}", internal_transition: "{inside}", external_transition: "{takes}",
            confluent_transition: "{}""#,
            if kind == 1 { format!("{takes} n += 7 hurry = false") } else { String::new() }
        ),
    };
    format!(
        r#"Atomic(name: "{name}", {PORTS}, state_initialization: "n = {start}", {tabs},
        time_advance: "return duration(if hurry then 0 else 1 + n * {pace} % {rest}, 's')"),"#
    )
}

fn coupled(random: &mut Rng, name: &str, parts: &[&str]) -> String {
    let components: String = parts.iter().map(|part| format!(r#"(name: "{part}", model: "{part}"),"#)).collect();
    let ends = |own: [&str; 2], of_parts: [&str; 2]| -> Vec<(Option<&str>, String)> {
        let inner = parts
            .iter()
            .flat_map(|part| of_parts.map(|port| (Some(*part), format!(r#"(component: "{part}", port: "{port}")"#))));
        inner.chain(own.map(|port| (None, format!(r#"(port: "{port}")"#)))).collect()
    };
    let mut links = String::new();
    for (sender, from) in ends(["a", "b"], ["x", "y"]) {
        for (receiver, to) in ends(["x", "y"], ["a", "b"]) {
            let chance = if sender.is_none() || receiver.is_none() { 0.45 } else { 0.2 };
            links.extend((sender != receiver && random.f32() < chance).then(|| format!("(from: {from}, to: {to}),")));
        }
    }
    format!(r#"Coupled(name: "{name}", formalism: Parallel, {PORTS}, components: [{components}], links: [{links}]),"#)
}

fn project(models: &str, top: &str) -> String {
    let inputs = r#"[(time: "3 s", port: "a", value: "{n = 5, wait = duration(0)}")]"#;
    format!(
        r#"Project(format: 1, models: [{models}], simulations: [(name: "S", model: "{top}", end_time: "25 s", inputs: {inputs})])"#
    )
}

fn outputs(models: &str) -> Vec<String> {
    let (project, mut options, mut messages) =
        (Project::from_ron(&project(models, "Top")).unwrap(), RunOptions::default(), Vec::new());
    options.allow_programs = true;
    assert_eq!(Run::start(&project, &project.simulations[0], &options).finish(&mut messages).error(), None);
    let outputs = messages.iter().filter(|message| message.direction == Direction::Output);
    outputs.map(|message| format!("{} {} {}", message.time, message.port, message.value)).collect()
}

#[test]
fn a_parallel_model_gives_the_same_outputs_served_as_nested() {
    let mut total = 0;
    for seed in 0..std::env::var("PROPTEST_CASES").map_or(25, |cases| cases.parse().unwrap()) {
        let random = &mut Rng::with_seed(seed);
        let inner = ["P", "Q", "R"].map(|name| atomic(random, name)).concat()
            + &coupled(random, "Deep", &["P", "Q"])
            + &coupled(random, "Inner", &["R", "Deep", "P"]);
        let outer = atomic(random, "Before")
            + &atomic(random, "After")
            + &coupled(random, "Top", &["Before", "Inner", "After"]);
        let served = Scratch::new(&project(&inner, "Inner"));
        let command = [env!("CARGO_BIN_EXE_quadevs"), "serve", text(&served.project)];
        let nested = outputs(&format!("{inner}{outer}"));
        assert_eq!(
            outputs(&format!(r#"Program(name: "Inner", {PORTS}, command: {command:?}), {outer}"#)),
            nested,
            "seed {seed}"
        );
        total += nested.len();
    }
    assert!(total > 500, "{total}");
}

#[test]
fn real_time_takes_its_time_and_changes_no_result() {
    let scratch = Scratch::new(&project(&atomic(&mut Rng::with_seed(1), "M"), "M"));
    let start = Instant::now();
    let paced = scratch.command("run", &["--json", "--real-time", "100"]);
    assert!(start.elapsed() >= Duration::from_millis(250));
    assert_eq!(paced.json(), scratch.command("run", &["--json"]).json());
    scratch.command("run", &["--real-time", "0.001", "--timeout", "0.1"]).says(1, "[timeout]");
    scratch.command("run", &["--real-time", "0"]).says(2, "above zero");
    scratch.command("serve", &["--seed", "3"]).says(2, "decides those");
}
