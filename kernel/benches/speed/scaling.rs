//! Costs that must not grow with the size of something else.

use std::process::Command;
use std::time::{Duration, Instant};

use quadevs_kernel::{Code, Run, RunOptions};

use crate::{QUEUE, cpu_seconds, fastest, load, row, run};

const TRANSITIONS: u64 = 2_000_000;

/// Nanoseconds for each transition of two projects, once their runs have started and made their first.
fn transition_costs(projects: [String; 2]) -> [f64; 2] {
    let [mut first, mut second] = projects.map(|ron| {
        let project = load(&ron);
        let mut run = Run::start(&project, &project.simulations[0], &RunOptions::default());
        assert!(run.advance(10, &mut ()));
        move || assert!(run.advance(TRANSITIONS, &mut ()))
    });
    fastest([&mut first, &mut second]).map(|seconds| seconds * 1e9 / TRANSITIONS as f64)
}

pub(crate) fn untouched_state() {
    let [few, many] = transition_costs([100, 100_000].map(|tables| {
        format!(
            r#"Project(format: 1, simulations: [(name: "S", model: "M")], models: [Atomic(name: "M",
            state_initialization: "rest = {{}} for i = 1, {tables} do rest[i] = {{i}} end n = 0",
            time_advance: "return duration(1, 'seconds')", internal_transition: "n += 1 rest[1] = {{n}}")])"#
        )
    }));
    row("beside 100,000 state tables", format!("{many:.0} ns, beside 100 {few:.0} ns"), many / few, "cost; at most 2");
}

pub(crate) fn constant_message() {
    let [number, grid] =
        transition_costs(["1", "{} for y = 1, 1000 do value[y] = table.create(1000, 0) end"].map(|value| {
            format!(
                r#"Project(format: 1, simulations: [(name: "S", model: "Both")], models: [
            Atomic(name: "From", outputs: ["out"], constant_initialization: "value = {value}",
                time_advance: "return duration(1, 'seconds')", internal_transition: "output('out', value)"),
            Atomic(name: "To", inputs: ["in"], external_transition: "local _, value = input() has = value ~= nil"),
            Coupled(name: "Both", components: [(name: "a", model: "From"), (name: "b", model: "To")],
                links: [(from: (component: "a", port: "out"), to: (component: "b", port: "in"))])])"#
            )
        }));
    row("sending a constant grid", format!("{grid:.0} ns, a number {number:.0} ns"), grid / number, "cost; 1");
}

pub(crate) fn short_runs() {
    const RUNS: u32 = 500;
    let project = load(&QUEUE.replace("2000000", "10"));
    let [seconds] = fastest([&mut || (0..RUNS).for_each(|_| drop(run(&project)))]);
    let milliseconds = seconds * 1e3 / f64::from(RUNS);
    row("a run of the queue, 10 customers", format!("{milliseconds:.2} ms"), milliseconds, "1 ms; at most 1");
}

/// By the wall clock, since that is what a user waits for.
pub(crate) fn stopping() {
    const TIMEOUT: Duration = Duration::from_millis(800);
    for (work, code) in [
        ("a slow pattern", "string.rep('a', 300):find(string.rep('.-', 9) .. 'b')"),
        ("a huge sort", "local t = table.create(1e7) for i = 1, 1e7 do t[i] = i * 7919 % 1000003 end table.sort(t)"),
        ("a loop around pcall", "while true do pcall(function() while true do end end) end"),
    ] {
        let project = load(&format!(
            r#"Project(format: 1, simulations: [(name: "S", model: "M")], models: [Atomic(name: "M", finalization: "{code}")])"#
        ));
        let (mut options, start) = (RunOptions::default(), Instant::now());
        options.timeout = Some(TIMEOUT);
        let report = Run::start(&project, &project.simulations[0], &options).finish(&mut ());
        assert_eq!(report.error().map(|problem| problem.code), Some(Code::Timeout));
        let late = (start.elapsed() - TIMEOUT).as_secs_f64();
        row(
            &format!("stopping {work}"),
            format!("{:.1} ms by the wall clock", late * 1e3),
            late / 0.2,
            "0.2 s; at most 1",
        );
    }
}

pub(crate) fn million_instances() {
    let (seconds, bytes) = in_own_process("instances");
    row("a million instances, start", format!("{seconds:.2} s"), seconds / 3.0, "3 s; at most 1");
    row(
        "a million instances, memory",
        format!("{:.0} bytes each", bytes / 1e6),
        bytes / 1e6 / 1024.0,
        "1 KiB; at most 1",
    );
}

pub(crate) fn ten_times_the_events() {
    let [short, long] = ["1000000", "10000000"].map(in_own_process);
    row(
        "ten times the events, time",
        format!("{:.2} s, against {:.2} s", long.0, short.0),
        long.0 / short.0,
        "time; 10",
    );
    let memory = format!("{:.1} MB, against {:.1} MB", long.1 / 1e6, short.1 / 1e6);
    row("ten times the events, memory", memory, long.1 / short.1, "memory; 1");
}

/// CPU seconds and peak bytes of [`child`]. Only Linux tells the bytes.
pub(crate) fn in_own_process(work: &str) -> (f64, f64) {
    let output = std::env::current_exe().and_then(|program| Command::new(program).args(["--child", work]).output());
    let printed = String::from_utf8(output.expect("it can start itself").stdout).unwrap_or_default();
    let mut numbers = printed.split_whitespace().map(|number| number.parse().expect("the child prints numbers"));
    (numbers.next().expect("the child finishes"), numbers.next().unwrap_or(f64::NAN) * 1024.0)
}

/// Runs a project's text, starts a million instances, or runs the queue with that many customers.
pub(crate) fn child(work: &str) {
    let seconds = cpu_seconds(&mut || {
        if work.starts_with("Project(") {
            return drop(run(&load(work)));
        }
        if work != "instances" {
            return drop(run(&load(&QUEUE.replace("2000000", work))));
        }
        let thousand = |model: &str| -> String {
            (0..1000).map(|number| format!(r#"(name: "{number}", model: "{model}"),"#)).collect()
        };
        let project = load(&format!(
            r#"Project(format: 1, simulations: [(name: "S", model: "All")], models: [
            Atomic(name: "Agent", constant_initialization: "mean = duration(1, 'seconds')",
                state_initialization: "n = 0 place = {{x = 0, y = 0}} gap = random.exponential(mean)",
                time_advance: "return gap", internal_transition: "n += 1"),
            Coupled(name: "Row", components: [{}]), Coupled(name: "All", components: [{}])])"#,
            thousand("Agent"),
            thousand("Row")
        ));
        let mut run = Run::start(&project, &project.simulations[0], &RunOptions::default());
        assert!(run.advance(1, &mut ()));
        std::mem::forget(run);
    });
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{seconds} {}", peak.unwrap_or_default());
}
