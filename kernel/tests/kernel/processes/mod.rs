//! Processes: waiting, resources, their limits, and agreement with theory and with SimPy.

mod debugging;
mod resources;
mod simpy;
mod theory;
mod waiting;

use quadevs_kernel::{Model, Tab};

use crate::fixture::Fixture;

/// A process with the ports "in" and "out", in which `s(n)` is n seconds and `say(v)` sends v.
fn story(code: &str) -> Fixture {
    let mut model = Model::process("Story");
    (model.inputs, model.outputs) = (vec!["in".to_owned()], vec!["out".to_owned()]);
    model.time_resolution = "milliseconds".parse().ok();
    model.set_code(
        Tab::ConstantInitialization,
        "function s(n) return duration(n, 's') end function say(v) output('out', v) end",
    );
    model.set_code(Tab::Process, code);
    Fixture::of([model])
}

/// Each as "2: 5", with the time in seconds.
#[track_caller]
fn said(fixture: &Fixture) -> Vec<String> {
    let (report, messages) = fixture.run();
    assert_eq!(report.error(), None);
    let seconds = |time: quadevs_kernel::Duration| time.ticks().unwrap() as f64 / 1000.0;
    let outputs = messages.iter().filter(|message| &*message.port == "out");
    outputs.map(|message| format!("{}: {}", seconds(message.time), message.value.to_plain_text())).collect()
}
