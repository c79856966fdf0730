use std::time::{Duration, Instant};

use quadevs_kernel::{Code, Formalism, Message, Pace, Run, Tab};

use crate::fixture::Fixture;

const PERIOD: Duration = Duration::from_millis(5);

fn echo(formalism: Formalism) -> Fixture {
    Fixture::ron(&format!(
        r#"Atomic(name: "Echo", time_resolution: "s", inputs: ["in"], outputs: ["out"], state_initialization: "sum = 0",
            time_advance: "return duration(1, 's')", internal_transition: "output('out', sum)",
            external_transition: "local _, value = input() sum += value"),
        Coupled(name: "Top", formalism: {formalism:?}, inputs: ["in"], outputs: ["out"], components: [(name: "a", model: "Echo")],
            links: [(from: (port: "in"), to: (component: "a", port: "in")), (from: (component: "a", port: "out"), to: (port: "out"))])"#
    ))
    .until("100 s")
}

#[test]
fn no_event_comes_before_its_time_and_the_results_are_the_same() {
    let (fixture, start, pace) = (echo(Formalism::Classic), Instant::now(), Pace::new(500.0));
    let (mut run, mut messages) = (Run::start(&fixture.project, &fixture.simulation, &fixture.options), Vec::new());
    while pace.advance(&mut run, PERIOD, &mut messages) {
        assert!(run.now().unwrap().ticks().unwrap() as f64 <= start.elapsed().as_secs_f64() * 500.0);
    }
    assert!(start.elapsed() >= Duration::from_millis(200));
    assert_eq!((run.finish(&mut messages), messages), fixture.run());
}

#[test]
fn messages_sent_during_a_run_repeat_it_as_inputs() {
    for formalism in [Formalism::Classic, Formalism::Parallel] {
        let mut fixture = echo(formalism).until("1000 s");
        let (mut run, mut messages) = (Run::start(&fixture.project, &fixture.simulation, &fixture.options), Vec::new());
        let pace = Pace::new(1e9);
        // The clock is far ahead, so each message meets a run that lags, also in the middle of an instant.
        for step in 0..20 {
            assert_eq!(pace.send(&mut run, "in", "math.random() + nil").unwrap_err().code, Code::Lua);
            assert_eq!(pace.send(&mut run, "inn", "1").unwrap_err().code, Code::UnknownName);
            fixture.simulation.inputs.push(pace.send(&mut run, "in", "math.random()").unwrap());
            assert!(run.advance(step % 3, &mut messages));
        }
        let live: (_, Vec<Message>) = (run.finish(&mut messages), messages);
        assert_eq!(live.0.external_transitions, 20);
        assert_eq!(live, fixture.run());
    }
}

#[test]
fn a_run_with_nothing_planned_can_wait_for_input_until_it_is_stopped() {
    let fixture = Fixture::tabs(&[(Tab::ExternalTransition, "got = true")]);
    let mut run = Run::start(&fixture.project, &fixture.simulation, &fixture.options);
    assert!(!Pace::new(1.0).advance(&mut run, PERIOD, &mut ()));
    let pace = Pace::new(1.0).waiting_for_input();
    assert!(pace.advance(&mut run, PERIOD, &mut ()));
    pace.send(&mut run, "in", "true").unwrap();
    assert!(pace.advance(&mut run, PERIOD, &mut ()));
    assert_eq!(run.transitions(), 1);
    fixture.options.stopper.stop();
    assert!(!pace.advance(&mut run, Duration::MAX, &mut ()));
    assert_eq!(pace.send(&mut run, "in", "true").unwrap_err().code, Code::Stopped);
}
