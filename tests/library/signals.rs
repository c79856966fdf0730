use std::sync::Arc;

use quadevs_kernel::{Formalism, Message, Unit, Value};

use super::{is_near, library, number, outputs, outputs_in_any_order, run, run_in, simulation, system};

fn worst_error(messages: &[Message], exact: impl Fn(f64) -> f64) -> f64 {
    let value = |message: &Message| {
        if let Value::Table(line) = &message.value { number(&line[1].1) } else { number(&message.value) }
    };
    assert!(messages.len() > 10);
    messages
        .iter()
        .map(|message| (value(message) - exact(message.time.in_units(Unit::SECONDS))).abs())
        .fold(0.0, f64::max)
}

#[test]
fn both_integrators_follow_exact_solutions_within_the_quantization_bound() {
    let (quantum, damping) = (0.001, 0.3_f64);
    let (decay, frequency) = (damping / 2.0, (1.0 - damping * damping / 4.0).sqrt());
    let swing =
        |time: f64| (-decay * time).exp() * ((frequency * time).cos() + decay / frequency * (frequency * time).sin());
    // |V| |Re(Λ)⁻¹ Λ| |V⁻¹| times the quanta, for eigenvalues of size 1.
    let swing_bound = 2.0 * quantum / (decay * frequency);
    let mut transitions = Vec::new();
    for integrator in ["Integrator", "Second-order integrator"] {
        let mut project = library();
        let inside = project.models.iter_mut().filter_map(|model| Arc::make_mut(model).composition_mut());
        let integrators =
            inside.flat_map(|inside| &mut inside.components).filter(|part| part.model.ends_with("ntegrator"));
        integrators.for_each(|part| part.model = integrator.to_owned());
        let solve = |model: &str| run_in(&project, &simulation(model, "20 s", &[("Quantum", "0.001")], &[]), "");
        assert!(worst_error(&solve("Decay").1, |time| (-time).exp()) <= quantum, "{integrator}");
        let (report, messages) = solve("Oscillator");
        assert!(worst_error(&messages, swing) <= swing_bound, "{integrator}");
        transitions.push(report.internal_transitions);
    }
    assert!(transitions[1] * 5 < transitions[0], "{transitions:?}");
}

#[test]
fn signal_models_follow_a_sloping_line() {
    let line = "{value = 0, slope = 0.5}";
    assert_eq!(outputs("Gain", &[("Gain", "4")], &[(1, "in", line)]), ["1 out {slope = 2, value = 0}"]);
    assert_eq!(
        outputs("Sum", &[("Constant", "1")], &[(1, "a", line), (5, "b", "3")])[2],
        "5 out {slope = 0.5, value = 6}"
    );
    assert_eq!(outputs("Product", &[], &[(1, "a", line), (5, "b", "3")])[1], "5 out {slope = 1.5, value = 6}");
    assert_eq!(outputs("Sampler", &[("Period", "duration(40, 's')")], &[(10, "in", line)]), ["40 out 15", "80 out 35"]);
    assert_eq!(
        outputs("Threshold", &[], &[(1, "in", line), (5, "in", "0.5"), (7, "in", "0")]),
        ["0 out 0", "3 out 1", "7.000001 out 0"]
    );
    for integrator in ["Integrator", "Second-order integrator"] {
        let (report, messages) = run(integrator, "10 s", &[], &[(0, "rate", "{value = -4, slope = 2}")]);
        is_near(&report, "Final value", 60.0, 1e-9);
        // It sends at a whole tick, in which the value moves by up to 16e-6.
        assert!(worst_error(&messages[1..], |time| time * (time - 4.0)) < 17e-6, "{integrator}");
        for (initial, rate, advice) in
            [("0", "{value = 0, slope = 1e12}", "finer Time"), ("1e15", "1", "lost in rounding")]
        {
            let simulation = simulation(integrator, "1 s", &[("Initial value", initial)], &[(0, "rate", rate)]);
            assert!(run_in(&library(), &simulation, "").0.error().unwrap().message.contains(advice), "{integrator}");
        }
    }
}

#[test]
fn the_product_of_two_ramps_stays_within_its_quantum() {
    let (_, messages) = system(
        Formalism::Classic,
        &[("One", "Sum"), ("Time", "Second-order integrator"), ("Square", "Product"), ("Gauge", "Sampler")],
        "One.out>Time.rate Time.out>Square.a Time.out>Square.b Square.out>Gauge.in Gauge.out>out",
        "set_parameter('One', 'Constant', 1) set_parameter('Square', 'Quantum', 2)",
    );
    assert!(worst_error(&messages, |time| time * time) < 2.001);
}

#[test]
fn a_value_that_lasts_no_time_trips_no_threshold_and_shows_in_no_sample() {
    let nodes = [("Steps", "Clock"), ("Copy", "Gain"), ("Zero", "Sum"), ("Switch", "Threshold"), ("Gauge", "Sampler")];
    let links = "Steps.tick>Copy.in Steps.tick>Zero.a Copy.out>Zero.b Zero.out>Switch.in Zero.out>Gauge.in";
    let values = "set_parameter('Zero', 'Weight of b', -1) set_parameter('Switch', 'Lower', -1)";
    for (watcher, count) in [("Switch", 1), ("Gauge", 599)] {
        let messages = outputs_in_any_order(&nodes, &format!("{links} {watcher}.out>out"), values);
        assert_eq!(messages.iter().map(|message| number(&message.value)).collect::<Vec<_>>(), vec![0.0; count]);
    }
}

#[test]
fn a_crossing_is_found_wherever_the_clock_can_reach() {
    let mut rising =
        simulation("Threshold", "100 days", &[("Upper", "80 * 86400")], &[(0, "in", "{value = 0, slope = 1}")]);
    rising.time_resolution = "nanoseconds".parse().ok();
    assert_eq!(run_in(&library(), &rising, "").1.last().unwrap().time.to_string(), "80 days");
    rising.parameters.insert("Upper".to_owned(), "200 * 86400".to_owned());
    assert_eq!(run_in(&library(), &rising, "").0.error(), None);
}
