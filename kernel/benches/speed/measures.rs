//! What measures cost.

use crate::scaling::in_own_process;
use crate::{fastest, load, row, run};

/// A model that draws a wait and does `work` with it, once a second for so many seconds.
fn model(work: &str, seconds: u64) -> String {
    format!(
        r#"Project(format: 1, simulations: [(name: "S", model: "M", end_time: "{seconds} s")], models: [Atomic(name: "M",
            constant_initialization: "mean = duration(5, 'minutes')", time_advance: "return duration(1, 'seconds')",
            internal_transition: "wait = random.exponential(mean) {work}")])"#
    )
}

pub(crate) fn calls() {
    const CALLS: u64 = 3_000_000;
    let [mut bare, mut observing, mut tracking] = ["", "observe('Wait', wait)", "track('Wait', wait)"].map(|work| {
        let project = load(&model(work, CALLS));
        move || drop(run(&project))
    });
    let [bare, observing, tracking] =
        fastest([&mut bare, &mut observing, &mut tracking]).map(|seconds| seconds * 1e9 / CALLS as f64);
    for (function, whole) in [("observe", observing), ("track", tracking)] {
        let measured = format!("{:.0} ns, in a transition of {bare:.0} ns", whole - bare);
        row(function, measured, (whole - bare) / 60.0, "60 ns; at most 1");
    }
}

pub(crate) fn memory() {
    let [few, many] = [1_000_000, 100_000_000].map(|count| in_own_process(&model("observe('Wait', wait)", count)).1);
    row(
        "100 million observations",
        format!("{:.1} MB, a million {:.1} MB", many / 1e6, few / 1e6),
        many / few,
        "memory; 1",
    );
}
