use quadevs_kernel::debug::{Breakpoint, Debugger, Goal, Halt, Kind, Trigger};
use quadevs_kernel::{GroupSize, InputMessage, Model, NameList, Tab};

use super::{CYCLES, crowd};
use crate::fixture::Fixture;

fn generations(cycle: &str) -> Fixture {
    let story = "age = 0 start(function() while true do receive() end end)
        while age < 3 do wait(s(math.random(2))) age += 1 output('peer', age) end output('child', {P = member()}) leave()";
    crowd(cycle, "set_size('G', 3)", story).until("200 s")
}

fn path(name: &str) -> Vec<String> {
    vec![name.to_owned()]
}

#[test]
fn the_debugger_follows_a_member_from_before_its_birth_until_it_has_left() {
    for fixture in CYCLES.map(generations) {
        let mut debugger = Debugger::new(&fixture.project, &fixture.simulation, &fixture.options);
        debugger.set_breakpoints(vec![Breakpoint::new(path("G[9]"), Trigger::Condition("age == 2".to_owned()))]);
        assert_eq!(debugger.go(Goal::Breakpoint), &Halt::Breakpoint(0));
        let outline = debugger.outline().unwrap().clone();
        let (group, ninth, position) =
            (outline.find(&path("G")).unwrap(), outline.find(&path("G[9]")).unwrap(), debugger.position());
        assert!(outline.is_group(group) && outline.member_count(group) == 3 && outline.contains(group, ninth));
        assert_eq!(
            (outline.name(ninth), outline.member(group, 9), outline.group_of(ninth)),
            ("G[9]", Some(ninth), Some(group))
        );
        let births = debugger.record().into_iter().filter(|entry| entry.kind == Kind::Birth && entry.instance == ninth);
        assert_eq!(
            births.map(|entry| outline.ports(&entry.passage.unwrap()).1.unwrap().to_owned()).collect::<Vec<_>>(),
            ["new"]
        );

        debugger.go(Goal::Position(position + 100));
        assert!(debugger.record().iter().any(|entry| (entry.kind, entry.instance) == (Kind::Departure, ninth)));
        assert!(!debugger.outline().unwrap().exists(ninth) && debugger.timing(ninth).is_none());
        debugger.go(Goal::Position(1));
        assert!(!debugger.outline().unwrap().knows(ninth) && debugger.contents(ninth, &[], 0..9).count == 0);
        debugger.go(Goal::Position(position));
        assert_eq!(debugger.evaluate(ninth, "age").unwrap().to_string(), "2");

        debugger.set_breakpoints(Vec::new());
        debugger.go(Goal::Breakpoint);
        assert!(!debugger.has_diverged() && debugger.report().unwrap().fingerprint == fixture.run().0.fingerprint);
    }
}

#[test]
fn a_breakpoint_on_a_group_is_met_by_any_member() {
    let fixture = generations("Classic");
    let mut debugger = Debugger::new(&fixture.project, &fixture.simulation, &fixture.options);
    debugger.set_breakpoints(vec![Breakpoint::new(path("G"), Trigger::Output("child".to_owned()))]);
    let mut parents: Vec<String> = (0..3)
        .map(|_| {
            debugger.go(Goal::Breakpoint);
            let latest = debugger.record().into_iter().rfind(|entry| entry.kind.is_transition()).unwrap();
            debugger.outline().unwrap().name(latest.instance).to_owned()
        })
        .collect();
    parents.sort();
    assert_eq!(parents, ["G[1]", "G[2]", "G[3]"]);
}

#[test]
fn a_probe_sees_the_whole_group_or_one_member_and_follows_a_rename() {
    let mut fixture = generations("Classic").until("12 s");
    fixture.simulation.inputs.push(InputMessage::new("1 s", "in", "'hello'"));
    let plain = fixture.run().0.fingerprint;
    for wanted in ["G / in", "G[2] / in", "G[4] / age", "G / new"] {
        let probe = fixture.project.find_probe(&fixture.simulation, wanted, &fixture.options.folder).unwrap();
        fixture.simulation.probes.push(probe);
    }
    let (report, messages) = fixture.run();
    let seen = |port: &str| {
        messages
            .iter()
            .filter(|message| message.port == port)
            .map(|message| message.value.to_plain_text())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [seen("G / in"), seen("G[2] / in")].map(|all| all.iter().filter(|value| *value == "hello").count()),
        [1, 1]
    );
    assert!(seen("G / in").len() > seen("G[2] / in").len() && seen("G / new").contains(&"{P = 1}".to_owned()));
    assert_eq!((&seen("G[4] / age")[..3], report.fingerprint), (&["0", "1", "2"].map(str::to_owned)[..], plain));

    fixture.project.simulations.push(fixture.simulation.clone().into());
    fixture.project.rename_in_model(1, NameList::Components, 0, "Flock", &fixture.options.folder).unwrap();
    assert_eq!(fixture.project.simulations[0].probes[1].component, ["Flock[2]"]);
    assert_eq!(fixture.project.models[1].code(Tab::Initialization), r#"set_size("Flock", 3)"#);
}

#[test]
fn a_served_group_gives_what_a_plain_run_does() {
    for cycle in CYCLES {
        let story = "wait(s(2)) output('out', member()) if member() == 1 then output('child') end leave()";
        let fixture = crowd(cycle, "set_size('G', 1)", story);
        let mut requests = r#"{"call": "initialize"}"#.to_owned();
        for (ticks, due) in [(0, true), (1, false), (1, true), (2, true), (2, true), (3, true), (4, true)] {
            requests.extend(due.then(|| format!("\n{{\"call\": \"output\", \"ticks\": {ticks}}}")));
            let inputs = if due { "" } else { r#"{"port": "add", "value": null}"# };
            requests +=
                &format!("\n{{\"call\": \"transition\", \"ticks\": {ticks}, \"due\": {due}, \"inputs\": [{inputs}]}}");
        }
        let mut replies = Vec::new();
        let error = quadevs_kernel::serve(
            &fixture.project,
            &fixture.simulation,
            &fixture.options,
            requests.as_bytes(),
            &mut replies,
        );
        let replies = String::from_utf8(replies).unwrap();
        let values: Vec<&str> = replies.split("\"value\":").skip(1).map(|rest| &rest[..1]).collect();
        assert_eq!((error.unwrap(), values), (None, vec!["1", "2", "3"]), "{replies}");
        assert!(replies.ends_with("{\"next\":null}\n") && !replies.contains("error"), "{replies}");
    }
}

#[test]
fn the_line_of_a_size_is_read_and_written_with_all_else_left_alone() {
    let mut model = Model::coupled("M");
    model.set_code(Tab::Initialization, "set_grid('G', math.max(1, 2), f('a,b'), {wrap = true}) -- why");
    let grid =
        |diagonal| GroupSize::Grid { columns: "math.max(1, 2)".into(), rows: "f('a,b')".into(), diagonal, wrap: true };
    assert_eq!(model.group_size("G").unwrap(), grid(false));
    model.set_group_size("G", &grid(true)).unwrap();
    model.set_group_size("H", &GroupSize::Count("3".into())).unwrap();
    assert_eq!(
        [model.group_size("G").unwrap(), model.group_size("H").unwrap()],
        [grid(true), GroupSize::Count("3".into())]
    );
    assert!(model.set_group_size("H", &GroupSize::Count("3) error('x'".into())).is_err());
    model.set_group_size("H", &GroupSize::Absent).unwrap();
    assert!(model.code(Tab::Initialization).ends_with("{diagonal = true, wrap = true}) -- why"));
    model.set_code(Tab::Initialization, "\nif x then set_size('G', 1) end");
    assert_eq!(model.group_size("G").unwrap(), GroupSize::ByCode(2));
    assert!(model.set_group_size("G", &GroupSize::Absent).is_err());
}
