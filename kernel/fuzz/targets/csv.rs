//! Any bytes are rows, or are refused as `bad-data` with a line.
#![no_main]

use quadevs_kernel::{Code, Folder, Model, Project, Run, RunOptions, Simulation, Tab};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut model = Model::atomic("Model");
    model.set_code(Tab::ConstantInitialization, "rows = read_csv('a.csv')");
    let mut project = Project::default();
    project.models.push(model.into());
    let mut options = RunOptions::default();
    options.folder = Folder::in_memory([("a.csv".to_owned(), bytes.to_vec())]);
    let report = Run::start(&project, &Simulation::new("Run", "Model"), &options).finish(&mut ());
    assert!(report.error().is_none_or(|problem| problem.code == Code::BadData && problem.place.line.is_some()));
});
