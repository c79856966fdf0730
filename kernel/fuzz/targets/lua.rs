//! Any code can be checked, renamed in and run, and what `check` can read is still valid once rewritten.
#![no_main]

use std::time::Duration;

use quadevs_kernel::{Checker, Code, Model, NameList, Project, Run, RunOptions, Simulation, Tab};

libfuzzer_sys::fuzz_target!(|code: &str| {
    let mut model = Model::atomic("Model");
    model.outputs.push("out".to_owned());
    model.set_code(Tab::TimeAdvance, "return duration(1, 's')");
    model.set_code(model.tabs()[code.len() % model.tabs().len()], code);
    let mut project = Project::default();
    project.models.push(model.into());
    let mut simulation = Simulation::new("Run", "Model");
    (simulation.end_time, simulation.max_instant_transitions) = ("3 s".to_owned(), 10);
    let mut options = RunOptions::default();
    (options.timeout, options.memory_limit_mib) = (Some(Duration::from_millis(200)), 32);

    let is_readable = |project: &Project| {
        Checker::default().check(project, &options.folder).problems.iter().all(|problem| problem.code != Code::Syntax)
    };
    let was_readable = is_readable(&project);
    project.rename_in_model(0, NameList::Outputs, 0, "é\"]]", &options.folder).unwrap();
    assert_eq!(is_readable(&project), was_readable);
    project.rename_in_model(0, NameList::Outputs, 0, "out", &options.folder).unwrap();
    let report = Run::start(&project, &simulation, &options).finish(&mut Vec::new());
    assert!(!was_readable || report.error().is_none_or(|problem| problem.code != Code::Syntax), "{report:?}");
});
