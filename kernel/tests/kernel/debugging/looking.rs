use quadevs_kernel::debug::{Change, Debugger, Goal, Halt, Instance, Plan, Tie};
use quadevs_kernel::{Tab, Value};

use super::{CYCLES, condition, debug, find, key, shop, time};
use crate::fixture::Fixture;

/// Each as "name = value", with what it was.
fn fields(debugger: &Debugger, path: &[Value], positions: std::ops::Range<usize>) -> Vec<String> {
    let fields = debugger.contents(Instance::TOP, path, positions).fields.into_iter();
    let describe = |field: quadevs_kernel::debug::Field| {
        let change = match field.change {
            Change::From(old) => format!(", was {old}"),
            Change::None => String::new(),
            _ => "?".to_owned(),
        };
        format!(
            "{}{} = {}{change}",
            if field.is_constant { "const " } else { "" },
            field.key.to_plain_text(),
            field.value
        )
    };
    fields.map(describe).collect()
}

fn ticking(constants: &str, state: &str, transition: &str) -> Fixture {
    Fixture::tabs(&[
        (Tab::ConstantInitialization, constants),
        (Tab::StateInitialization, state),
        (Tab::TimeAdvance, "return duration(1, 's')"),
        (Tab::InternalTransition, transition),
    ])
}

#[test]
fn what_the_latest_transition_changed_is_marked() {
    let state = "room = {heat = 1, doors = {true}}; odd = 0 / 0; gone = 'here'";
    let mut debugger = debug(&ticking("limit = 3", state, "room.heat += 1; gone = nil; if false then next = 1 end"));
    debugger.go(Goal::Position(2));
    debugger.go(Goal::Back);
    assert_eq!(
        fields(&debugger, &[], 0..9),
        [
            "gone = nil, was \"here\"",
            "odd = nan",
            "room = {doors = {true}, heat = 2}, was {doors = {true}, heat = 1}",
            "const limit = 3"
        ]
    );
    assert_eq!(fields(&debugger, &[key("room")], 0..9), ["doors = {true}", "heat = 2, was 1"]);
}

#[test]
fn large_and_circular_state_is_read_a_page_at_a_time() {
    let constants = "Class = {}; Class.__index = Class; Class.__tostring = error";
    let state = "cells = table.create(310000, 0); thing = setmetatable({}, Class)";
    let mut debugger = debug(&ticking(constants, state, "cells[2] = 1; cells[305000] = 1"));
    debugger.go(Goal::Step);
    let variables = debugger.contents(Instance::TOP, &[], 0..9).fields;
    assert_eq!(variables[0].size, Some(310_000));
    assert!(variables[0].value.to_string().ends_with("0, 0, …}"));
    assert!(variables.iter().all(|field| field.value.to_string().len() < 500));
    assert_eq!(fields(&debugger, &[key("cells")], 0..2), ["1 = 0", "2 = 1, was 0"]);
    assert_eq!(fields(&debugger, &[key("cells")], 304_999..305_000), ["305000 = 1?"]);
    assert_eq!(debugger.contents(Instance::TOP, &[key("Class"), key("__index")], 0..1).count, 2);
    assert_eq!(debugger.contents(Instance::TOP, &[key("nothing"), key("here")], 0..1).count, 0);
}

#[test]
fn changes_are_marked_at_a_breakpoint_however_far_off() {
    let mut debugger = debug(&ticking("", "count = 0; cells = table.create(5000, 0)", "count += 1"));
    debugger.set_breakpoints(vec![condition("", "count == 100")]);
    assert_eq!(debugger.go(Goal::Breakpoint), &Halt::Breakpoint(0));
    assert_eq!(fields(&debugger, &[], 1..2), ["count = 100, was 99"]);
}

#[test]
fn the_agenda_foretells_each_classic_step_and_explains_ties() {
    let mut debugger = debug(&shop("Classic"));
    let (door, hall, mut ties) = (find(&debugger, "Door"), find(&debugger, "Hall"), Vec::new());
    loop {
        let agenda = debugger.agenda(2);
        ties.extend(agenda.tie.filter(|tie| !ties.contains(tie)));
        let next = &agenda.events[0];
        if debugger.go(Goal::Step) == &Halt::Finished {
            break assert!(next.is_too_late);
        }
        let entry = debugger.record().pop().unwrap();
        assert_eq!(entry.time, next.time);
        match &next.plan {
            Plan::Internal(instance) => assert_eq!(entry.instance, *instance),
            Plan::Delivery(passage) => assert_eq!(entry.passage.as_ref(), Some(passage)),
            _ => assert_eq!(entry.passage.unwrap().from.instance, None),
        }
    }
    assert_eq!(ties[..3], [Tie::InputOrder, Tie::InputFirst, Tie::DeliveryOrder]);
    assert!(ties.contains(&Tie::DeliveryFirst) && ties.contains(&Tie::ComponentOrder(door, hall)), "{ties:?}");
}

#[test]
fn in_a_parallel_cycle_the_agenda_holds_the_bags() {
    let mut debugger = debug(&shop("Parallel"));
    debugger.go(Goal::Step);
    let (agenda, outline) = (debugger.agenda(4), debugger.outline().unwrap());
    let describe = |plan: &Plan| match plan {
        Plan::Delivery(passage) => format!("{} {}", outline.name(passage.to.unwrap().instance.unwrap()), passage.value),
        other => panic!("{other:?}"),
    };
    let deliveries: Vec<String> = agenda.events.iter().map(|event| describe(&event.plan)).collect();
    assert_eq!(deliveries, ["Counter {id = -1}", "Counter {id = -2}", "Counter {id = 1}", "Till {id = 1}"]);
    assert_eq!(agenda.tie, Some(Tie::ParallelCycle));
}

#[test]
fn the_record_names_ports_links_and_prints() {
    for cycle in CYCLES {
        let mut debugger = debug(&shop(cycle));
        debugger.go(Goal::Time(time(&debugger, "9 s")));
        let outline = debugger.outline().unwrap();
        let mut ways = std::collections::BTreeSet::new();
        for entry in debugger.record() {
            assert_eq!(entry.printed, if outline.name(entry.instance) == "Till" { "rang\n" } else { "" });
            ways.extend(entry.passage.map(|passage| {
                let mut links: Vec<_> =
                    outline.links(&passage).iter().map(|(at, link)| (outline.name(*at), *link)).collect();
                links.sort_unstable();
                (outline.ports(&passage), links)
            }));
        }
        let expected = [
            (("bell", None), vec![]),
            (("guest", Some("in")), vec![("Hall", 0), ("Shop", 1)]),
            (("out", Some("in")), vec![("Hall", 1), ("Shop", 0)]),
            (("out", Some("in")), vec![("Hall", 2), ("Shop", 2)]),
            (("out", Some("in")), vec![("Shop", 4)]),
            (("out", Some("served")), vec![("Hall", 2), ("Shop", 3)]),
        ];
        assert_eq!(Vec::from_iter(ways), expected);
    }
}

#[test]
fn a_plot_has_its_past_and_ends_where_the_debugger_stands() {
    let mut debugger = debug(&ticking("", "count = 0", "count += 1"));
    debugger.go(Goal::Position(5));
    assert!(debugger.add_plot(Instance::TOP, "cuont").is_err());
    debugger.add_plot(Instance::TOP, "count // 2").unwrap();
    while debugger.advance(9) {}
    let samples = |debugger: &Debugger| -> Vec<_> {
        debugger.plots()[0].samples.iter().map(|sample| (sample.time.to_string(), sample.value)).collect()
    };
    let all =
        [("0 seconds", 0.0), ("2 seconds", 1.0), ("4 seconds", 2.0)].map(|(time, value)| (time.to_owned(), value));
    assert_eq!((debugger.position(), samples(&debugger)), (5, all.to_vec()));
    debugger.go(Goal::Position(3));
    assert_eq!(samples(&debugger), all[..2]);
    debugger.remove_plot(Instance::TOP, "count // 2");
    assert!(debugger.plots().is_empty());
}

#[test]
fn a_long_plot_is_thinned_and_keeps_its_peak() {
    let mut debugger = debug(&ticking("", "count = 0", "count += 1"));
    debugger.add_plot(Instance::TOP, "if count == 777 then 9 else count % 3").unwrap();
    debugger.go(Goal::Position(22_000));
    let series = &debugger.plots()[0];
    assert!(series.is_thinned && series.samples.len() < 12_000);
    assert!(series.samples.iter().any(|sample| (sample.position, sample.value) == (777, 9.0)));
    assert_eq!(series.samples.last().unwrap().position, 22_000);
}
