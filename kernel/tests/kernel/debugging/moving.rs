use proptest::prelude::*;
use quadevs_kernel::debug::{Breakpoint, Debugger, Goal, Halt, Instance, Kind, Trigger};
use quadevs_kernel::{Code, Direction, Tab};

use super::{CYCLES, condition, debug, find, key, path, read, shop, time};
use crate::fixture::{Fixture, seeded};

/// All that can be seen, except for what depends on the clock having gone on after the latest transition.
fn sight(debugger: &Debugger) -> String {
    let instances = ["Door", "Hall/Counter", "Till"].map(|names| find(debugger, names));
    let variables = instances.map(|instance| debugger.contents(instance, &[], 0..99));
    let line = debugger.contents(instances[1], &[key("line")], 0..99);
    format!("{variables:?} {line:?} {:?} {:?}", debugger.agenda(99), debugger.record())
}

fn goals() -> impl Strategy<Value = (u8, u64)> {
    (0..9_u8, 0..130_u64)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_way_through_a_run_changes_it(moves in prop::collection::vec(goals(), 1..20), cycle in 0..2_usize, seed in 0..4_u64) {
        let mut fixture = shop(CYCLES[cycle]);
        fixture.simulation.seed = seed;
        let mut stepped = debug(&fixture);
        let mut sights = vec![sight(&stepped)];
        while stepped.go(Goal::Step) == &Halt::Arrived {
            sights.push(sight(&stepped));
        }

        let mut debugger = debug(&fixture);
        let counter = find(&debugger, "Hall/Counter");
        for (kind, number) in moves {
            match kind {
                0 => debugger.aim(Goal::Step),
                1 => debugger.aim(Goal::Back),
                2 => debugger.aim(Goal::Instant),
                3 => debugger.aim(Goal::Position(number)),
                4 => debugger.aim(Goal::Time(time(&debugger, &format!("{} s", number / 2)))),
                5 => debugger.aim(Goal::Breakpoint),
                6 => debugger.add_plot(counter, "waiting() + math.random()").unwrap(),
                7 => debugger.set_breakpoints(vec![
                    condition("Hall/Counter", &format!("waiting() + random.uniform(0, 2) > {}", number % 8)),
                    condition("Till", "math.randomseed(1) or print(sum) or math.random() < 0"),
                    Breakpoint::new(path("Hall"), Trigger::Input("side".to_owned())),
                ]),
                _ => prop_assert!(debugger.evaluate(counter, "table.insert(line, math.random())").is_err()),
            }
            while debugger.advance(number + 1) {}
            if debugger.report().is_none() {
                prop_assert_eq!(&sight(&debugger), &sights[debugger.position() as usize]);
            }
        }
        while debugger.go(Goal::Breakpoint) != &Halt::Finished {}
        prop_assert_eq!(debugger.report(), Some(&fixture.run().0));
        prop_assert!(!debugger.has_diverged());
    }
}

#[test]
fn a_long_replay_arrives_at_what_stepping_saw() {
    for cycle in CYCLES {
        let fixture = shop(cycle).until("1 hour");
        let (mut stepped, mut jumped) = (debug(&fixture), debug(&fixture));
        (0..2_500).for_each(|_| assert_eq!(stepped.go(Goal::Step), &Halt::Arrived));
        jumped.go(Goal::Position(2_501));
        jumped.go(Goal::Back);
        assert_eq!(sight(&jumped), sight(&stepped));

        jumped.go(Goal::Position(u64::MAX - 1));
        assert_eq!(jumped.record().last().unwrap().position, jumped.position());
    }
}

#[test]
fn a_move_shows_progress_and_can_be_paused() {
    let mut debugger = debug(&shop("Classic").until("1 hour"));
    debugger.aim(Goal::Position(4_000));
    assert!(debugger.advance(1_000));
    assert!((0.24..=0.25).contains(&debugger.fraction_done().unwrap()));
    debugger.pause();
    let position = debugger.position();
    assert!(!debugger.advance(1_000));
    assert_eq!((debugger.halt(), debugger.position()), (&Halt::Paused, position));
}

#[test]
fn an_instant_is_all_that_happens_at_one_time() {
    for cycle in CYCLES {
        let mut debugger = debug(&shop(cycle));
        debugger.go(Goal::Step);
        assert_eq!(debugger.agenda(1).events[0].time, time(&debugger, "1 s"));
        debugger.go(Goal::Instant);
        assert_eq!(debugger.now(), Some(time(&debugger, "1 s")));
        let next = debugger.agenda(1).events[0].time;
        assert!(next.ticks() > Some(1));
        debugger.go(Goal::Instant);
        assert_eq!(debugger.now(), Some(next));
    }
}

fn counter(internal_transition: &str) -> Fixture {
    Fixture::tabs(&[
        (Tab::StateInitialization, "count = 0"),
        (Tab::TimeAdvance, "return duration(10, 's')"),
        (Tab::InternalTransition, internal_transition),
    ])
    .until("1 minute")
}

#[test]
fn the_clock_can_stand_between_two_events() {
    let mut debugger = debug(&counter("count += 1"));
    for (when, count, elapsed, remaining) in [("34 s", "3", "4 s", "6 s"), ("20 s", "2", "0", "10 s")] {
        debugger.go(Goal::Time(time(&debugger, when)));
        let timing = debugger.timing(Instance::TOP).unwrap();
        assert_eq!((debugger.now().unwrap(), read(&debugger, "", "count")), (time(&debugger, when), count.to_owned()));
        assert_eq!((timing.elapsed, timing.remaining), (time(&debugger, elapsed), time(&debugger, remaining)));
    }
}

#[test]
fn a_failure_leaves_it_just_before_the_failing_transition() {
    let mut debugger = debug(&counter("count += 1\nif count == 3 then error('Too many') end"));
    for goal in [Goal::Breakpoint, Goal::Step, Goal::Instant, Goal::Position(99)] {
        let Halt::BeforeFailure(problem) = debugger.go(goal) else { panic!("{:?}", debugger.halt()) };
        assert_eq!((problem.code, problem.place.line), (Code::ModelError, Some(2)));
        assert_eq!((debugger.position(), read(&debugger, "", "count").as_str()), (2, "2"));
    }
    assert_eq!(debugger.go(Goal::Back), &Halt::Arrived);
    assert!(matches!(debugger.go(Goal::Step), Halt::BeforeFailure(_)));
}

#[test]
fn failures_at_the_start_and_at_the_end_show_the_state_too() {
    let broken = Fixture::tabs(&[(Tab::StateInitialization, "count = 7; error('No')")]);
    let mut debugger = Debugger::new(&broken.project, &broken.simulation, &broken.options);
    assert!(matches!(debugger.go(Goal::Step), Halt::AfterFailure(_)));
    assert_eq!(read(&debugger, "", "count"), "7");

    let mut debugger = debug(&Fixture::tabs(&[
        (Tab::StateInitialization, "count = 7"),
        (Tab::Finalization, "count = 8; error('No')"),
    ]));
    assert!(matches!(debugger.go(Goal::Breakpoint), Halt::BeforeFailure(_)));
    assert_eq!(read(&debugger, "", "count"), "7");

    let mut unbuilt = Fixture::tabs(&[(Tab::StateInitialization, "count = ")]);
    unbuilt.simulation.model.clear();
    let mut debugger = Debugger::new(&unbuilt.project, &unbuilt.simulation, &unbuilt.options);
    assert!(matches!(debugger.go(Goal::Back), Halt::AfterFailure(_)));
    assert!(debugger.outline().is_none() && debugger.agenda(9).events.is_empty());
}

#[test]
fn an_endless_transition_can_be_interrupted() {
    let mut debugger = debug(&counter("count += 1\nwhile count == 3 do end"));
    debugger.go(Goal::Position(2));
    let interrupter = debugger.interrupter();
    let thread = std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(30));
        interrupter.interrupt();
    });
    assert!(matches!(debugger.go(Goal::Step), Halt::BeforeFailure(problem) if problem.code == Code::Stopped));
    thread.join().unwrap();
    assert_eq!(read(&debugger, "", "count"), "2");
}

#[test]
fn the_record_shows_a_loop_in_zero_time() {
    let mut fixture = Fixture::ron(
        r#"Atomic(name: "Player", inputs: ["in"], outputs: ["out"], state_initialization: "has_ball = true",
            time_advance: "return duration(if has_ball then 0 else 'forever')",
            external_transition: "has_ball = true", internal_transition: "has_ball = false; output('out', 'ball')"),
        Coupled(name: "Game", components: [(name: "A", model: "Player"), (name: "B", model: "Player")], links: [
            (from: (component: "A", port: "out"), to: (component: "B", port: "in")),
            (from: (component: "B", port: "out"), to: (component: "A", port: "in"))])"#,
    );
    fixture.simulation.max_instant_transitions = 600;
    let mut debugger = debug(&fixture);
    assert!(
        matches!(debugger.go(Goal::Breakpoint), Halt::BeforeFailure(problem) if problem.code == Code::ZeroTimeLoop)
    );
    let (a, b) = (Some(find(&debugger, "A")), Some(find(&debugger, "B")));
    let passages = debugger.record().into_iter().rev().filter_map(|entry| entry.passage);
    let ways: Vec<_> = passages.take(3).map(|passage| (passage.from.instance, passage.to.unwrap().instance)).collect();
    assert_eq!(ways, [(b, a), (a, b), (b, a)]);
}

#[test]
fn each_recorded_message_leads_to_its_transition() {
    for cycle in CYCLES {
        let fixture = shop(cycle).until("20 s");
        let (messages, mut debugger) = (fixture.run().1, debug(&fixture));
        assert!(messages.len() > 8);
        for (index, message) in messages.iter().enumerate().chain(messages.iter().enumerate().rev()) {
            let (time, direction, port) = (message.time, message.direction, message.port.clone());
            let earlier = messages[..index].iter().filter(|other| (other.time, &other.port) == (time, &port)).count();
            assert_eq!(debugger.go(Goal::Message { time, direction, port, earlier }), &Halt::Arrived);
            let mut latest = debugger.record();
            latest.retain(|entry| entry.position == debugger.position());
            assert_eq!(latest[0].time, time);
            if direction == Direction::Output {
                assert_eq!(latest[0].instance, find(&debugger, "Hall/Counter"));
                assert_ne!(latest[0].kind, Kind::External);
            }
            let mut values = latest.iter().filter_map(|entry| Some(&entry.passage.as_ref()?.value));
            assert!(values.any(|value| *value == message.value), "{cycle} {message:?}");
        }
        let (time, port) = (time(&debugger, "1 s"), "guest".to_owned());
        assert_eq!(
            debugger.go(Goal::Message { time, direction: Direction::Input, port, earlier: 2 }),
            &Halt::MessageNotFound
        );
    }
}

#[cfg(unix)]
#[test]
fn a_program_is_never_started_again_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"echo started >> starts; next=$(wc -l < starts)
        while read -r line; do case "$line" in
            *'"output"'*) echo '{"outputs": []}';;
            *) next=$((next + 1)); if [ $next -gt 5 ]; then echo '{"error": "Worn out"}'; else echo "{\"next\": $next}"; fi;;
        esac; done"#;
    std::fs::write(folder.path().join("plant.sh"), script).unwrap();
    let mut fixture = Fixture::ron(r#"Program(name: "Plant", command: ["sh", "plant.sh"])"#);
    fixture.options.folder = quadevs_kernel::Folder::of_project(&folder.path().join("plant.ron"));
    fixture.options.allow_programs = true;
    let starts = || std::fs::read_to_string(folder.path().join("starts")).unwrap().lines().count();

    let mut debugger = debug(&fixture);
    debugger.go(Goal::Position(2));
    debugger.add_plot(Instance::TOP, "total_elapsed()").unwrap();
    for goal in [Goal::Back, Goal::Position(0), Goal::Time(time(&debugger, "0"))] {
        assert_eq!(debugger.go(goal), &Halt::WouldRestartPrograms);
    }
    assert!(matches!(debugger.go(Goal::Breakpoint), Halt::AfterFailure(problem) if problem.code == Code::ModelError));
    assert_eq!((starts(), debugger.position()), (1, 3));

    debugger.allow_one_restart();
    assert_eq!(debugger.go(Goal::Position(1)), &Halt::Arrived);
    assert_eq!(debugger.go(Goal::Back), &Halt::WouldRestartPrograms);
    assert_eq!((starts(), debugger.has_diverged()), (2, true));
}
