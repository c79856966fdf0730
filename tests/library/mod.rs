//! The ready models, held to theory.

mod blocks;
mod conservation;
mod plant;
mod signals;
mod theory;

use quadevs_kernel::{
    Accepts, Folder, Formalism, InputMessage, Message, Project, Report, Run, RunOptions, Simulation, Unit, Value,
};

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

fn run_in(project: &Project, simulation: &Simulation, visits: &str) -> (Report, Vec<Message>) {
    let (mut options, mut messages) = (RunOptions::default(), Vec::new());
    options.folder = Folder::in_memory([("visits.csv".to_owned(), visits.into())]);
    (Run::start(project, simulation, &options).finish(&mut messages), messages)
}

fn run(model: &str, end: &str, parameters: &[(&str, &str)], inputs: &[(u32, &str, &str)]) -> (Report, Vec<Message>) {
    let (report, messages) = run_in(&library(), &simulation(model, end, parameters, inputs), "");
    assert_eq!((report.error(), &report.warnings[..]), (None, &[][..]));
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
fn sources_keep_their_times() {
    assert_eq!(outputs("Clock", &[("First tick", "duration(5, 's')")], &[]), ["5 tick 1", "65 tick 2"]);
    assert_eq!(outputs("Timetable", &[("Value", "timetable({{'30 s', 7}})")], &[]), ["0 out 0", "30 out 7"]);
    assert_eq!(outputs("Arrivals", &[("Rate", "3600"), ("Limit", "3")], &[]).len(), 3);
}

#[test]
fn a_log_whose_times_are_rounded_says_so() {
    let (report, _) = run_in(&library(), &simulation("Replay", "", &[], &[]), "time (ms),kind\n0.4,a\n");
    assert_eq!(report.warnings[0].code.as_str(), "rounded-time");
}

#[test]
fn a_level_is_weighted_by_how_long_it_held() {
    let (report, _) =
        run("Time-weighted statistics", "10 s", &[], &[(0, "in", "true"), (4, "in", "99"), (4, "in", "6")]);
    assert_eq!(report.statistics.iter().map(|(_, value)| number(value)).collect::<Vec<_>>(), [4.0, 1.0, 6.0]);
}

/// A coupled model of ready ones, run for ten minutes. A link is "Node.port>Node.port", or ends at the output `out`.
fn system(formalism: Formalism, nodes: &[(&str, &str)], links: &str, values: &str) -> (Report, Vec<Message>) {
    let end = |end: &str| match end.split_once('.') {
        Some((node, port)) => format!("(component: {node:?}, port: {port:?})"),
        None => format!("(port: {end:?})"),
    };
    let link = |link: &str| link.split_once('>').map(|(from, to)| format!("(from: {}, to: {}),", end(from), end(to)));
    let links: String = links.split(' ').filter_map(link).collect();
    let nodes: String = nodes.iter().map(|(name, model)| format!("(name: {name:?}, model: {model:?}),")).collect();
    let text = format!(
        "Project(format: 1, models: [Coupled(name: \"System\", formalism: {formalism:?}, outputs: [\"out\"],
            components: [{nodes}], links: [{links}], initialization: {values:?})])"
    );
    let mut project = library();
    project.models.extend(Project::from_ron(&text).unwrap().models);
    run_in(&project, &simulation("System", "10 minutes", &[], &[]), "")
}

/// The outputs of [`system`], which must be the same under both cycles and with the nodes in any turn.
fn outputs_in_any_order(nodes: &[(&str, &str)], links: &str, values: &str) -> Vec<Message> {
    let (mut nodes, mut results) = (nodes.to_vec(), Vec::new());
    for formalism in [Formalism::Classic, Formalism::Parallel] {
        for _ in 0..nodes.len() {
            nodes.rotate_left(1);
            let (report, messages) = system(formalism, &nodes, links, values);
            assert_eq!(report.error(), None);
            results.push(messages);
        }
    }
    results.dedup();
    assert_eq!(results.len(), 1);
    results.remove(0)
}

#[test]
fn a_value_of_the_wrong_kind_is_refused_by_its_parameters_name() {
    let project = library();
    let refusal = |model: &str, parameter: &str, value: &str| {
        let (report, _) = run_in(&project, &simulation(model, "1 s", &[(parameter, value)], &[]), "");
        report.error().map(|problem| problem.message.clone()).unwrap_or_default()
    };
    let takes_anything = |name: &str| name.starts_with("Output when");
    for model in project.models.iter().filter(|model| model.composition().is_none()) {
        for parameter in model.parameters.iter().filter(|parameter| !takes_anything(&parameter.name)) {
            let wrong: &[&str] = match &parameter.default {
                default if default.starts_with("duration") || default.starts_with("distribution") => {
                    &["90", "'90 s'", "duration(-1, 's')"]
                }
                default if default.starts_with('"') => &[],
                _ if parameter.accepts == Accepts::Field => &["5"],
                _ => &["'5'", "duration(5, 's')"],
            };
            for value in wrong {
                let message = refusal(&model.name, &parameter.name, value);
                assert!(
                    message.replace('"', "").contains(&format!("{} must be", parameter.name)),
                    "{}: {value}: {message}",
                    model.name
                );
            }
        }
    }
    assert!(refusal("Clock", "Period", "duration(1 / 400, 's')").contains("finer Time Resolution"));
    for (model, parameter) in [("Arrivals", "Gap"), ("Station", "Time")] {
        let value = "distribution.exponential(duration(3, 'ms'))";
        assert!(refusal(model, parameter, value).contains("finer Time Resolution"), "{model}");
    }
    assert!(refusal("Batch", "Size", "2.5").contains("whole") && refusal("Station", "Room", "-3").contains("from 0"));
}
