use quadevs_kernel::debug::{Debugger, Goal, Instance};

use super::story;
use crate::fixture::Fixture;

fn ward() -> Fixture {
    story(
        "nurses, shelf, seen = resource('Nurses', 1), store('Shelf'), {}
        function count() seen[1] = 5 return 1 end
        local function patient(number)
          local work = random.exponential(s(20))
          put(shelf, number)
          use(nurses, work, {patience = s(60)})
          say(get(shelf))
        end
        for i = 1, math.huge do start(patient, i) wait(random.exponential(s(9))) end",
    )
    .until("20 hours")
}

fn debug(fixture: &Fixture) -> Debugger {
    Debugger::new(&fixture.project, &fixture.simulation, &fixture.options)
}

#[test]
fn it_lists_activities_with_their_lines_and_locals_however_long_the_run() {
    let mut debugger = debug(&ward());
    debugger.go(Goal::Position(20_000));
    while debugger.process(Instance::TOP, 0..0).unwrap().resources[0].waiting == 0 {
        debugger.go(Goal::Position(debugger.position() + 1));
    }
    let state = debugger.process(Instance::TOP, 0..100).unwrap();
    let of = |number: u64| state.activities.iter().find(|activity| activity.number == number).unwrap();
    let (served, waiting) = (of(state.resources[0].holders[0]), of(state.resources[0].line[0]));
    assert_eq!([&served.wait, &waiting.wait], ["uses \"Nurses\"", "waits for \"Nurses\""]);
    assert_eq!((waiting.place.line, waiting.function.as_deref()), (Some(6), Some("patient")));
    let names: Vec<&str> = waiting.locals.iter().map(|(name, _)| name.as_str()).collect();
    assert_eq!((names, waiting.locals[0].1.to_string()), (vec!["number", "work"], (waiting.number - 1).to_string()));
    assert_eq!(
        debugger.evaluate(Instance::TOP, "nurses.waiting + shelf.count * 0").unwrap().to_string(),
        state.resources[0].waiting.to_string()
    );
    assert!(debugger.evaluate(Instance::TOP, "count()").is_err());
    assert_eq!(
        debugger
            .evaluate(Instance::TOP, "table.insert(seen, 1)")
            .map(drop)
            .and(debugger.evaluate(Instance::TOP, "#seen"))
            .unwrap()
            .to_string(),
        "0"
    );
}

#[test]
fn stepping_back_gives_the_fingerprint_of_a_plain_run() {
    let (fixture, mut seen) = (ward(), Vec::new());
    let mut debugger = debug(&fixture);
    for position in [40, 39, 3000, 40, 0, 39] {
        debugger.go(Goal::Position(position));
        seen.push(debugger.process(Instance::TOP, 0..100));
    }
    assert!(seen[0] == seen[3] && seen[1] == seen[5] && seen[0] != seen[1]);
    debugger.go(Goal::Breakpoint);
    let (debugged, (plain, _)) = (debugger.report().unwrap(), fixture.run());
    assert_eq!((debugged.fingerprint, &debugged.measures), (plain.fingerprint, &plain.measures));
}
