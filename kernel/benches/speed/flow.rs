//! What the ready blocks cost.

use quadevs_kernel::Project;

use crate::{fastest, load, peers, row, run};

const CUSTOMERS: u64 = 2_000_000;

/// Arrivals, Station and Exit. The values are the fields of a Lua table.
fn line(arrivals: &str, station: &str) -> Project {
    let mut project = load(&format!(
        r#"Project(format: 2, simulations: [(name: "S", model: "Line")], models: [Coupled(name: "Line",
        components: [(name: "A", model: "Arrivals"), (name: "S", model: "Station"), (name: "E", model: "Exit")],
        links: [(from: (component: "A", port: "out"), to: (component: "S", port: "in")),
                (from: (component: "S", port: "out"), to: (component: "E", port: "in"))],
        initialization: "local function exp(n) return distribution.exponential(duration(n, 's')) end
            for name, value in {{Limit = {CUSTOMERS}, {arrivals}}} do set_parameter('A', name, value) end
            for name, value in {{{station}}} do set_parameter('S', name, value) end")])"#
    ));
    project.models.splice(..0, load(include_str!("../../../examples/library/library.ron")).models);
    project
}

pub(crate) fn speed() {
    let project = line("Gap = exp(1.25)", "Time = exp(1)");
    let [ours] = fastest([&mut || assert!(run(&project).measure("E / Time in system").is_some())]);
    match peers::simpy_queue("resource", CUSTOMERS) {
        Some(simpy) => {
            row("a queue of blocks", format!("{ours:.3} s, SimPy {simpy:.3} s"), simpy / ours, "speed; at least 8")
        }
        None => {
            row("a queue of blocks", format!("{ours:.3} s"), ours * 1e6 / CUSTOMERS as f64, "1 µs a customer; none")
        }
    }
}

pub(crate) fn crowded() {
    // Nobody is served until 100,000 are waiting.
    let late = "Time = exp(1), Servers = timetable({{duration(100000, 's'), 1}})";
    let urgent = "Fields = {class = distribution.integer(1, 1000)}";
    let cases = [
        (
            "8,000 in service",
            line("Gap = exp(1)", "Time = exp(8000), Servers = math.huge"),
            line("Gap = exp(1.25)", "Time = exp(1)"),
        ),
        ("100,000 waiting", line("Gap = exp(1)", late), line("Gap = exp(1.25)", "Time = exp(1)")),
        (
            "100,000 waiting, by priority",
            line(&format!("Gap = exp(1), {urgent}"), &format!("{late}, Priority = 'class'")),
            line(&format!("Gap = exp(1.25), {urgent}"), "Time = exp(1), Priority = 'class'"),
        ),
    ];
    for (title, many, few) in cases {
        let [many, few] = fastest([&mut || drop(run(&many)), &mut || drop(run(&few))])
            .map(|seconds| seconds * 1e9 / CUSTOMERS as f64);
        row(
            &format!("an item, {title}"),
            format!("{many:.0} ns, with a few {few:.0} ns"),
            many / few,
            "cost; at most 2.5",
        );
    }
}
