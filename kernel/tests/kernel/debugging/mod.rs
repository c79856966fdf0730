//! The debugger: moving, stopping and looking.

mod looking;
mod moving;
mod stopping;

use quadevs_kernel::debug::{Breakpoint, Debugger, Goal, Halt, Instance, Trigger};
use quadevs_kernel::{Duration, InputMessage, Value};

use crate::fixture::Fixture;

/// A shop in which everything ties: random arrivals, a Parallel counter inside a coupled model, and a till.
fn shop(formalism: &str) -> Fixture {
    let mut fixture = Fixture::ron(&format!(
        r#"
        Atomic(name: "Door", outputs: ["out", "bell"], time_resolution: "seconds",
            state_initialization: "sent = 0; gap = 1",
            time_advance: "return duration(gap, 's')",
            internal_transition: "sent += 1; gap = random.integer(0, 3); output('out', {{id = sent}}); output('bell')"),
        Atomic(name: "Counter", formalism: Parallel, inputs: ["in"], outputs: ["out"], statistics: [(name: "Left")],
            constant_initialization: "function waiting() return #line end",
            state_initialization: "line = {{}}; left = duration('forever')",
            time_advance: "return left",
            external_transition: "left = if #line == 0 then duration(random.integer(1, 3), 's') else remaining()
                for _, message in inputs() do table.insert(line, message.value.id) end",
            output: "output('out', line[1])",
            internal_transition: "table.remove(line, 1); left = duration(if #line > 0 then math.random(3) else math.huge, 's')"),
        Atomic(name: "Till", inputs: ["in"], statistics: [(name: "Sum")],
            state_initialization: "sum = 0",
            external_transition: "local _, value = input(); sum += math.random(); print('rang')",
            finalization: "set_statistic('Sum', sum)"),
        Coupled(name: "Hall", formalism: {formalism}, inputs: ["side", "front"], outputs: ["done"],
            components: [(name: "Counter", model: "Counter")],
            links: [
                (from: (port: "side"), to: (component: "Counter", port: "in")),
                (from: (port: "front"), to: (component: "Counter", port: "in")),
                (from: (component: "Counter", port: "out"), to: (port: "done")),
            ]),
        Coupled(name: "Shop", formalism: {formalism}, inputs: ["guest"], outputs: ["served"], statistics: [(name: "Sum")],
            components: [(name: "Door", model: "Door"), (name: "Hall", model: "Hall"), (name: "Till", model: "Till")],
            links: [
                (from: (component: "Door", port: "out"), to: (component: "Hall", port: "front")),
                (from: (port: "guest"), to: (component: "Hall", port: "side")),
                (from: (component: "Hall", port: "done"), to: (component: "Till", port: "in")),
                (from: (component: "Hall", port: "done"), to: (port: "served")),
                (from: (component: "Door", port: "out"), to: (component: "Till", port: "in")),
            ],
            finalization: "set_statistic('Sum', get_statistic('Till', 'Sum'))"),
        "#
    ));
    let guests = [("1 s", "{id = -1}"), ("1 s", "{id = -2}"), ("9 s", "{id = -math.random(3, 99)}")];
    fixture.simulation.inputs.extend(guests.map(|(time, value)| InputMessage::new(time, "guest", value)));
    fixture.until("1 minute")
}

const CYCLES: [&str; 2] = ["Classic", "Parallel"];

fn debug(fixture: &Fixture) -> Debugger {
    let mut debugger = Debugger::new(&fixture.project, &fixture.simulation, &fixture.options);
    assert_eq!(debugger.go(Goal::Position(0)), &Halt::Arrived);
    debugger
}

fn path(names: &str) -> Vec<String> {
    names.split_terminator('/').map(str::to_owned).collect()
}

fn find(debugger: &Debugger, names: &str) -> Instance {
    debugger.outline().unwrap().find(&path(names)).unwrap()
}

#[track_caller]
fn read(debugger: &Debugger, names: &str, expression: &str) -> String {
    debugger.evaluate(find(debugger, names), expression).unwrap().to_string()
}

fn time(debugger: &Debugger, text: &str) -> Duration {
    Duration::parse(text, debugger.now().unwrap().resolution()).unwrap()
}

fn key(name: &str) -> Value {
    Value::Text(name.into())
}

fn condition(names: &str, source: &str) -> Breakpoint {
    Breakpoint::new(path(names), Trigger::Condition(source.to_owned()))
}
