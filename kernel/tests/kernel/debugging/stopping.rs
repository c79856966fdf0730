use quadevs_kernel::debug::{Breakpoint, Debugger, Goal, Halt, Instance, Kind, Trigger};
use quadevs_kernel::{Code, Tab};

use super::{CYCLES, condition, debug, path, read, shop};
use crate::fixture::Fixture;

/// What `look` sees at each stop.
fn stops<T>(fixture: &Fixture, breakpoint: Breakpoint, look: impl Fn(&Debugger) -> T) -> Vec<T> {
    let mut debugger = debug(fixture);
    debugger.set_breakpoints(vec![breakpoint]);
    let mut seen = Vec::new();
    while debugger.go(Goal::Breakpoint) == &Halt::Breakpoint(0) {
        seen.push(look(&debugger));
    }
    assert_eq!(debugger.report(), Some(&fixture.run().0), "{:?}", debugger.halt());
    seen
}

#[test]
fn ports_stop_it_at_any_level() {
    for cycle in CYCLES {
        let fixture = shop(cycle);
        let times = |names: &str, trigger: Trigger| {
            stops(&fixture, Breakpoint::new(path(names), trigger), |debugger| debugger.now().unwrap())
        };
        let served: Vec<_> =
            fixture.run().1.iter().filter(|message| message.port == "served").map(|message| message.time).collect();
        for (names, port) in [("", "served"), ("Hall", "done"), ("Hall/Counter", "out")] {
            assert_eq!(times(names, Trigger::Output(port.to_owned())), served);
        }
        let guests = times("", Trigger::Input("guest".to_owned()));
        assert_eq!(guests.len(), if cycle == "Classic" { 3 } else { 2 });
        assert_eq!(times("Hall", Trigger::Input("side".to_owned())), guests);
        assert_eq!(
            times("Hall", Trigger::Input("front".to_owned())),
            times("Door", Trigger::Output("bell".to_owned()))
        );
    }
}

#[test]
fn a_component_stops_it_at_each_of_its_transitions() {
    let breakpoint = Breakpoint::new(path("Door"), Trigger::Transition);
    let seen = stops(&shop("Classic").until("9 s"), breakpoint, |debugger| {
        assert_eq!(debugger.record().last().unwrap().kind, Kind::Internal);
        read(debugger, "Door", "sent")
    });
    assert_eq!(seen[..3], ["1", "2", "3"]);
}

fn wheel(constants: &str) -> Fixture {
    Fixture::tabs(&[
        (Tab::ConstantInitialization, constants),
        (Tab::StateInitialization, "turns = 0; marks = {}"),
        (Tab::TimeAdvance, "return duration(1, 's')"),
        (Tab::InternalTransition, "turns += 1; table.insert(marks, math.random())"),
        (Tab::Finalization, "set_statistic('Result', {marks, ticket and ticket()})"),
    ])
    .until("10 s")
}

#[test]
fn a_condition_stops_it_each_time_that_it_becomes_true() {
    let seen = stops(&wheel(""), condition("", "turns % 4 < 2"), |debugger| read(debugger, "", "turns"));
    assert_eq!(seen, ["4", "8"]);
}

#[test]
fn an_expression_cannot_change_anything() {
    let fixture = wheel("function spin() turns += 1 end; function mark() marks[1] = 0 end; sizes = {1}");
    let mut debugger = debug(&fixture);
    debugger.go(Goal::Position(3));
    for (source, code) in [
        ("spin()", Code::StateWrite),
        ("pcall(mark)", Code::StateWrite),
        ("(function() turns = 0 end)()", Code::StateWrite),
        ("table.remove(marks)", Code::StateWrite),
        ("table.sort(marks)", Code::StateWrite),
        ("const(marks)", Code::StateWrite),
        ("setmetatable(marks, {})", Code::StateWrite),
        ("table.insert(sizes, 1)", Code::ConstantWrite),
        ("output('out', 1)", Code::WrongTab),
        ("runscript('x.lua')", Code::WrongTab),
        ("turns = 5", Code::Syntax),
        ("truns > 5", Code::UnknownName),
        ("marks.a.b", Code::Lua),
    ] {
        let problem = debugger.evaluate(Instance::TOP, source).unwrap_err();
        assert_eq!(problem.code, code, "{source}");
        assert!(!problem.message.contains("Time Advance"), "{problem}");
    }
    assert_eq!(read(&debugger, "", "math.random()"), read(&debugger, "", "math.random()"));
    debugger.go(Goal::Breakpoint);
    assert_eq!(debugger.report(), Some(&fixture.run().0));
}

#[test]
fn an_expression_cannot_reach_a_captured_local() {
    let fixture = wheel(
        "local issued = 0; function ticket() issued += 1; return issued end
        machine = setmetatable({size = 2}, {__index = ticket})",
    );
    let mut debugger = debug(&fixture);
    assert!(debugger.evaluate(Instance::TOP, "ticket()").unwrap_err().hint.unwrap().contains("local"));
    let seen = stops(&fixture, condition("", "machine.next or #marks == machine.size"), |at| read(at, "", "turns"));
    assert_eq!(seen, ["2"]);
    debugger.go(Goal::Breakpoint);
    assert_eq!(debugger.report(), Some(&fixture.run().0));
}

#[test]
fn an_expression_that_uses_up_the_memory_does_not_fail_the_run() {
    let mut fixture = wheel("");
    fixture.options.memory_limit_mib = 8;
    let mut debugger = debug(&fixture);
    assert_eq!(debugger.evaluate(Instance::TOP, "string.rep('x', 1e8)").unwrap_err().code, Code::OutOfMemory);
    assert_eq!(debugger.go(Goal::Breakpoint), &Halt::Finished);
}

#[test]
fn a_breakpoint_that_cannot_work_says_so() {
    for (breakpoint, code) in [
        (Breakpoint::new(path("Hal"), Trigger::Transition), Code::UnknownName),
        (Breakpoint::new(path("Hall"), Trigger::Output("side".to_owned())), Code::UnknownName),
        (condition("Hall", "true"), Code::UnknownName),
        (condition("Door", "sent >"), Code::Syntax),
        (condition("Door", "sent.x"), Code::Lua),
    ] {
        let mut debugger = debug(&shop("Classic"));
        debugger.set_breakpoints(vec![condition("Till", "false"), breakpoint]);
        assert!(matches!(debugger.go(Goal::Breakpoint), Halt::BadBreakpoint(1, problem) if problem.code == code));
    }
}
