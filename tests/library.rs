//! The ready models, held to theory.

use std::sync::Arc;

use quadevs_kernel::{Folder, InputMessage, Message, Project, Report, Run, RunOptions, Simulation, Unit, Value};

use crate::command::source;

fn library() -> Project {
    Project::load(&source("examples/library/library.ron")).unwrap()
}

/// `inputs` are times in seconds, ports and values.
fn simulation(model: &str, end: &str, parameters: &[(&str, &str)], inputs: &[(u32, &str, &str)]) -> Simulation {
    let mut simulation = Simulation::new("Test", model);
    simulation.end_time = end.to_owned();
    simulation.parameters = parameters.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    simulation.inputs =
        inputs.iter().map(|(time, port, value)| InputMessage::new(format!("{time} s"), *port, *value)).collect();
    simulation
}

fn run_in(project: &Project, simulation: &Simulation, schedule: &str) -> (Report, Vec<Message>) {
    let (mut options, mut messages) = (RunOptions::default(), Vec::new());
    options.folder = Folder::in_memory([("schedule.csv".to_owned(), schedule.into())]);
    (Run::start(project, simulation, &options).finish(&mut messages), messages)
}

fn run(model: &str, end: &str, parameters: &[(&str, &str)], inputs: &[(u32, &str, &str)]) -> (Report, Vec<Message>) {
    let (report, messages) =
        run_in(&library(), &simulation(model, end, parameters, inputs), "time,value\n0.5,on\n90 s,7\n");
    assert_eq!(report.error(), None);
    (report, messages)
}

/// Each output as "seconds port value".
fn outputs(model: &str, parameters: &[(&str, &str)], inputs: &[(u32, &str, &str)]) -> Vec<String> {
    let messages =
        run(model, "100 s", parameters, inputs).1.into_iter().filter(|message| message.direction.as_str() == "output");
    messages
        .map(|message| format!("{} {} {}", message.time.in_units(Unit::SECONDS), message.port, message.value))
        .collect()
}

fn number(value: &Value) -> f64 {
    match value {
        Value::Number(number) => *number,
        Value::Duration(duration) => duration.in_units(Unit::SECONDS),
        other => panic!("{other}"),
    }
}

#[track_caller]
fn is_near(report: &Report, statistic: &str, expected: f64, share: f64) {
    let got = number(report.statistic(statistic).unwrap());
    assert!((got / expected - 1.0).abs() < share, "{statistic}: {got}, not {expected}");
}

#[test]
fn an_m_m_c_queue_follows_erlangs_formula() {
    for (channels, service) in [(2, 60.0), (3, 120.0)] {
        let (offered, servers) = (service / 60.0_f64, f64::from(channels));
        let term = |count: i32| offered.powi(count) / (1..=count).map(f64::from).product::<f64>();
        let all_busy = term(channels) / (1.0 - offered / servers);
        let wait = all_busy / (all_busy + (0..channels).map(term).sum::<f64>()) * service / (servers - offered);
        let parameters = [("Channels", &*channels.to_string()), ("Mean time", &format!("duration({service}, 's')"))];
        let (report, _) = run("Service desk", "100 days", &parameters, &[]);
        is_near(&report, "Mean wait", wait, 0.06);
        is_near(&report, "Mean time in the system", wait + service, 0.03);
        is_near(&report, "Utilization", offered / servers, 0.01);
    }
}

#[test]
fn an_m_m_1_k_queue_turns_away_the_share_that_theory_says() {
    let (load, room) = (0.75_f64, 5);
    let chance = |present: i32| load.powi(present) / (0..=room).map(|count| load.powi(count)).sum::<f64>();
    let present = (0..=room).map(|count| f64::from(count) * chance(count)).sum::<f64>();
    let (report, _) = run(
        "Service desk",
        "100 days",
        &[("Channels", "1"), ("Capacity", "4"), ("Mean time", "duration(45, 's')")],
        &[],
    );
    is_near(&report, "Rejected share", chance(room), 0.05);
    is_near(&report, "Mean time in the system", present * 60.0 / (1.0 - chance(room)), 0.02);
}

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
fn sources_keep_their_times() {
    assert_eq!(outputs("Clock", &[("First tick", "duration(5, 's')")], &[]), ["5 tick 1", "65 tick 2"]);
    assert_eq!(outputs("Schedule", &[], &[]), ["30 out \"on\"", "90 out 7"]);
    assert_eq!(outputs("Random arrivals", &[("Mean gap", "duration(1, 's')"), ("Limit", "3")], &[]).len(), 3);
    for schedule in ["time,value\n2,a\n1,b\n", "when,value\n1,a\n", "time,value\n-1,a\n", "time,level\n1,a\n"] {
        assert!(run_in(&library(), &simulation("Schedule", "", &[], &[]), schedule).0.error().is_some(), "{schedule}");
    }
}

#[test]
fn a_level_is_weighted_by_how_long_it_held() {
    let (report, _) =
        run("Time-weighted statistics", "10 s", &[], &[(0, "in", "true"), (4, "in", "99"), (4, "in", "6")]);
    assert_eq!(report.statistics.iter().map(|(_, value)| number(value)).collect::<Vec<_>>(), [4.0, 1.0, 6.0]);
}

#[test]
fn a_queue_keeps_its_discipline() {
    let inputs =
        [(1, "in", "{priority = 2}"), (2, "in", "{priority = 1}"), (3, "in", "{priority = 3}"), (4, "ready", "1")];
    for (discipline, priority) in [("'first'", 2), ("'last'", 3), ("'priority'", 1)] {
        assert!(
            outputs("Queue", &[("Discipline", discipline)], &inputs)
                .contains(&format!("4 out {{priority = {priority}}}"))
        );
    }
}

#[test]
fn a_server_or_a_queue_that_is_linked_wrongly_says_so() {
    for (model, advice) in [("Server", "Put a Queue before"), ("Queue", "Link the Server's ready port")] {
        let (report, _) = run_in(&library(), &simulation(model, "9 s", &[], &[(1, "in", "1"), (1, "in", "2")]), "");
        assert!(report.error().unwrap().message.contains(advice));
    }
}

#[test]
fn items_are_delayed_routed_and_batched() {
    let three = [(1, "in", "{id = 1}"), (2, "in", "{id = 2}"), (3, "in", "{id = 3}")];
    let ways =
        |model, parameters| outputs(model, parameters, &three).iter().map(|output| &output[2..3]).collect::<String>();
    assert_eq!(outputs("Delay", &[], &three)[2], "63 out {id = 3}");
    assert_eq!(ways("Router in turn", &[]), "fsf");
    assert_eq!(ways("Router by field", &[("Test", "'above'")]), "sff");
    assert_eq!(ways("Router by chance", &[("Chance", "0")]), "sss");
    let batches = outputs("Batch", &[("Size", "2"), ("Longest wait", "duration(5, 's')")], &three);
    assert_eq!(batches, ["2 out {{id = 1}, {id = 2}}", "8 out {{id = 3}}"]);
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
        ["0 out 0", "3 out 1", "7 out 0"]
    );
}
