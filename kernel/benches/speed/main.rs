//! QuaDEVS beside its peers, in one run. `cargo bench -- WORD` runs only the benchmarks that have WORD in their name.

mod calendar;
mod debugging;
mod devstone;
mod flow;
mod groups;
mod measures;
mod peers;
mod processes;
mod scaling;

use devstone::{DevStone, Shape};
use quadevs_kernel::{Project, Report, Run, RunOptions, Value};

const QUEUE: &str = include_str!("queue.ron");
const LIFE: &str = include_str!("life.ron");
const REPEATS: usize = 9;

const BENCHMARKS: &[(&str, fn())] = &[
    ("classic-hi", || devstone(Shape::Hi, false, 200, "over 1")),
    ("classic-ho", || devstone(Shape::Ho, false, 200, "over 1")),
    ("parallel-hi", || devstone(Shape::Hi, true, 200, "over 1")),
    ("parallel-ho", || devstone(Shape::Ho, true, 200, "over 1")),
    ("parallel-modified", || devstone(Shape::HoMod, true, 20, "at least 0.6")),
    ("parallel-reading", reading_bags),
    ("queue", queue),
    ("flow-speed", flow::speed),
    ("flow-crowded", flow::crowded),
    ("life", life),
    ("measures", measures::calls),
    ("measures-memory", measures::memory),
    ("process-speed", processes::speed),
    ("process-memory", processes::memory),
    ("process-line", processes::long_line),
    ("group-fire", groups::fire),
    ("group-turnover", groups::turnover),
    ("group-prey", groups::prey),
    ("data-tables", calendar::tables),
    ("data-timetables", calendar::timetables),
    ("untouched-state", scaling::untouched_state),
    ("constant-message", scaling::constant_message),
    ("million-instances", scaling::million_instances),
    ("ten-times", scaling::ten_times_the_events),
    ("stopping", scaling::stopping),
    ("short-runs", scaling::short_runs),
    ("debugger", debugging::moves),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match arguments.as_slice() {
        [flag, work] if flag == "--child" => scaling::child(work),
        words => {
            println!("{:34} {:40} {:>6}   of what; target", "work", "CPU time or memory", "ratio");
            let is_wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
            BENCHMARKS.iter().filter(|(name, _)| is_wanted(name)).for_each(|(_, benchmark)| benchmark());
        }
    }
}

fn row(work: &str, measured: String, ratio: f64, target: &str) {
    println!("{work:34} {measured:40} {ratio:6.2} x {target}");
}

/// The process's own time, which other work on the machine disturbs less than the wall clock.
fn cpu_seconds(work: &mut dyn FnMut()) -> f64 {
    let start = cpu_time::ProcessTime::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The least time of each contestant. They take turns, so that each meets the same machine.
fn fastest<const N: usize>(mut contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    for _ in 0..REPEATS {
        for (least, contestant) in least.iter_mut().zip(&mut contestants) {
            *least = least.min(cpu_seconds(*contestant));
        }
    }
    least
}

fn load(ron: &str) -> Project {
    Project::from_ron(ron).unwrap_or_else(|problem| panic!("{problem}"))
}

fn run(project: &Project) -> Report {
    let report = Run::start(project, &project.simulations[0], &RunOptions::default()).finish(&mut ());
    assert_eq!(report.error(), None);
    report
}

fn devstone(shape: Shape, is_parallel: bool, size: u64, target: &str) {
    let stone = DevStone { shape, is_parallel, width: size, depth: size };
    let ron = stone.to_ron();
    let mut in_lua = || {
        let report = run(&load(&ron));
        assert_eq!([report.internal_transitions, report.external_transitions], [stone.transitions(); 2]);
    };
    let [ours, theirs] = fastest([&mut in_lua, &mut || peers::xdevs_devstone(stone)]);
    let formalism = if is_parallel { "Parallel" } else { "Classic" };
    let work = format!("{formalism} {} {size}x{size}", format!("{shape:?}").to_uppercase().replace("MOD", "mod"));
    row(&work, format!("{ours:.3} s, xdevs {theirs:.3} s"), theirs / ours, &format!("speed; {target}"));
}

/// DEVStone only counts the messages in a bag. Most models look at each, which takes a table for each.
fn reading_bags() {
    let stone = DevStone { shape: Shape::Hi, is_parallel: true, width: 200, depth: 200 };
    let ron = stone.to_ron().replace("events = events + #inputs()", "for _, m in inputs() do events += m.value end");
    let [ours, theirs] = fastest([&mut || drop(run(&load(&ron))), &mut || peers::xdevs_devstone(stone)]);
    row(
        "Parallel HI, reading each message",
        format!("{ours:.3} s, xdevs {theirs:.3} s"),
        theirs / ours,
        "speed; at least 0.75",
    );
}

fn queue() {
    const CUSTOMERS: u64 = 2_000_000;
    let is_near_five = |mean: f64| (4.8..5.2).contains(&mean);
    let mut in_lua =
        || assert!(matches!(run(&load(QUEUE)).statistic("Mean"), Some(Value::Number(mean)) if is_near_five(*mean)));
    let [ours, theirs] = fastest([&mut in_lua, &mut || assert!(is_near_five(peers::xdevs_queue(CUSTOMERS)))]);
    row("queue", format!("{ours:.3} s, xdevs {theirs:.3} s"), theirs / ours, "speed; at least 0.35");
    if let Some(simpy) = peers::simpy_queue("store", CUSTOMERS) {
        row("queue", format!("{ours:.3} s, SimPy {simpy:.3} s"), simpy / ours, "speed; at least 15");
    }
}

fn life() {
    let project = load(LIFE);
    let mut in_lua = || assert_eq!(run(&project).statistic("Alive"), Some(&Value::Number(121.0)));
    let [ours, plain] = fastest([&mut in_lua, &mut || assert_eq!(peers::luau_life(&project.models[0]), 121.0)]);
    row("life", format!("{ours:.3} s, plain Luau {plain:.3} s"), ours / plain, "time; at most 1.5");
}
