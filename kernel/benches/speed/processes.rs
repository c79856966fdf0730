//! What processes cost.

use crate::scaling::in_own_process;
use crate::{fastest, load, peers, row, run};

const QUEUE: &str = include_str!("process-queue.ron");
const CUSTOMERS: u64 = 2_000_000;

fn story(code: &str) -> String {
    format!(
        r#"Project(format: 2, simulations: [(name: "S", model: "M", end_time: "2000000 s")], models: [Process(name: "M", process: "{code}")])"#
    )
}

pub(crate) fn speed() {
    let [ours] = fastest([&mut || assert!(run(&load(QUEUE)).measure("Stay").is_some())]);
    match peers::simpy_queue("resource", CUSTOMERS) {
        Some(simpy) => {
            row("a process's queue", format!("{ours:.3} s, SimPy {simpy:.3} s"), simpy / ours, "speed; at least 15")
        }
        None => {
            row("a process's queue", format!("{ours:.3} s"), ours * 1e6 / CUSTOMERS as f64, "1 µs a customer; none")
        }
    }
}

pub(crate) fn memory() {
    let [few, many] = ["1000000", "10000000"].map(|count| in_own_process(&QUEUE.replace("2000000", count)).1);
    row(
        "ten times the customers",
        format!("{:.1} MB, against {:.1} MB", many / 1e6, few / 1e6),
        many / few,
        "memory; 1",
    );
    let code = "local desk = resource('Desk', 1)
        local function customer() local came = total_elapsed() use(desk, duration(1, 's')) observe('Stay', total_elapsed() - came) end
        for _ = 1, 1e6 do start(customer) end";
    let bytes = in_own_process(&story(code)).1 / 1e6;
    row("a million waiting activities", format!("{bytes:.0} bytes each"), bytes / 2048.0, "2 KiB; at most 1");
}

/// Two million uses, by so many that each asks again as soon as it is done.
pub(crate) fn long_line() {
    let [mut short, mut long] = [10, 100_000].map(|count| {
        let project = load(&story(&format!(
            "local desk = resource('Desk', 1) for _ = 1, {count} do start(function()
             while true do use(desk, duration(1, 's'), {{priority = in_units(total_elapsed(), 's') + math.random(1000), patience = duration(1, 'year')}}) end end) end"
        )));
        move || drop(run(&project))
    });
    let [short, long] = fastest([&mut short, &mut long]).map(|seconds| seconds * 1e9 / 2e6);
    row(
        "a use, with 100,000 in line",
        format!("{long:.0} ns, with 10 {short:.0} ns"),
        long / short,
        "cost; logarithm, 5",
    );
}
