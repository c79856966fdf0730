//! What groups cost.

use quadevs_kernel::Value;

use crate::scaling::in_own_process;
use crate::{fastest, load, peers, row, run};

const FIRE: &str = include_str!("fire.ron");

pub(crate) fn fire() {
    let [small, large] = ["316", "1000"].map(|side| in_own_process(&FIRE.replace("1000", side)));
    row(
        "a fire, a million members",
        format!("{:.0} bytes each", large.1 / 1e6),
        large.1 / 1e6 / 1024.0,
        "1 KiB; at most 1",
    );
    row(
        "a fire, ten times the members",
        format!("{:.2} s, against {:.2} s", large.0, small.0),
        large.0 / small.0,
        "time; 10",
    );
}

/// Fifty live at a time, each for a second.
pub(crate) fn turnover() {
    let [few, many] = [2_000, 20_000].map(|seconds| {
        in_own_process(&format!(
            r#"Project(format: 2, simulations: [(name: "S", model: "All", end_time: "{seconds} s")], models: [
                Atomic(name: "One", outputs: ["child"], state_initialization: "own = {{}} track('Alive', 1)",
                    time_advance: "return duration(1, 's')", internal_transition: "output('child') leave()"),
                Coupled(name: "All", components: [(name: "G", model: "One", group: true)], initialization: "set_size('G', 50)",
                    links: [(from: (component: "G", port: "child"), to: (component: "G", port: "new"))])])"#
        ))
    });
    let measured = format!("{:.1} MB, 100,000 {:.1} MB; {:.2} s", many.1 / 1e6, few.1 / 1e6, many.0);
    row("a million that come and go", measured, many.1 / few.1, "memory; 1");
}

/// The two draw other numbers, so their herds differ. Each step of an animal is the same work.
pub(crate) fn prey() {
    let mut steps = 0.0;
    let [seconds] = fastest([&mut || {
        let report = run(&load(include_str!("prey.ron")));
        let Some(Value::Number(count)) = report.statistic("Steps") else { panic!("the land counts the steps") };
        steps = *count;
    }]);
    let ours = seconds * 1e9 / steps;
    match peers::python("mesa_prey.py", &[]).as_deref() {
        Some([seconds, steps]) => {
            let theirs = seconds * 1e9 / steps;
            row(
                "a step of a sheep or a wolf",
                format!("{ours:.0} ns, Mesa {theirs:.0} ns"),
                theirs / ours,
                "speed; at least 10",
            );
        }
        _ => row("a step of a sheep or a wolf", format!("{ours:.0} ns"), ours / 1e3, "1 µs; none"),
    }
}
