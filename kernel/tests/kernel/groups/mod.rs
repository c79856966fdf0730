//! Groups: their messages, members that come and go, and looking into them.

mod by_hand;
mod coming_and_going;
mod looking;

use crate::fixture::Fixture;

const CYCLES: [&str; 2] = ["Classic", "Parallel"];

/// A group "G" of a process with the parameter and statistic "P", in which `s(n)` is n seconds. Each output is linked:
/// "out" to the outside, "peer" to the group's "in", and "child" to its "new". The outside has "in" and "add".
fn crowd(formalism: &str, initialization: &str, story: &str) -> Fixture {
    Fixture::ron(&format!(
        r##"Process(name: "One", inputs: ["in"], outputs: ["out", "peer", "child"], time_resolution: "seconds",
            parameters: [(name: "P", default: "0", accepts: Number(min: "0"))], statistics: [(name: "P")],
            constant_initialization: "p = get_parameter('P') function s(n) return duration(n, 's') end",
            process: r#"{story}"#, finalization: "if p == 7 then set_statistic('P', p) end"),
        Coupled(name: "All", formalism: {formalism}, inputs: ["in", "add"], outputs: ["out"], statistics: [(name: "Result")],
            components: [(name: "G", model: "One", group: true)],
            links: [(from: (port: "in"), to: (component: "G", port: "in")), (from: (port: "add"), to: (component: "G", port: "new")),
                (from: (component: "G", port: "out"), to: (port: "out")),
                (from: (component: "G", port: "peer"), to: (component: "G", port: "in")),
                (from: (component: "G", port: "child"), to: (component: "G", port: "new"))],
            initialization: r#"{initialization}"#, finalization: "set_statistic('Result', get_statistic('G', 'P'))")"##
    ))
}

#[track_caller]
fn outputs(fixture: &Fixture) -> Vec<String> {
    fixture.messages().iter().filter_map(|line| line.split_once(" out ")).map(|(_, value)| value.to_owned()).collect()
}
