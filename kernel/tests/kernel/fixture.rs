//! Small projects, and the one way in which tests run them.

use proptest::test_runner::{Config, RngSeed};
use quadevs_kernel::{
    Code, Folder, Message, Model, Problem, Project, Report, Run, RunOptions, Simulation, Statistic, Tab, Value,
};

pub(crate) struct Fixture {
    pub(crate) project: Project,
    /// Runs the last model.
    pub(crate) simulation: Simulation,
    pub(crate) options: RunOptions,
}

impl Fixture {
    pub(crate) fn of(models: impl IntoIterator<Item = Model>) -> Self {
        let mut project = Project::default();
        project.models.extend(models.into_iter().map(Into::into));
        Self::of_project(project)
    }

    /// From the inside of a file's `models: [...]`.
    pub(crate) fn ron(models: &str) -> Self {
        Self::of_project(Project::from_ron(&format!("Project(format: 1, models: [{models}])")).unwrap())
    }

    fn of_project(project: Project) -> Self {
        let simulation = Simulation::new("Test", &project.models.last().unwrap().name);
        Self { project, simulation, options: RunOptions::default() }
    }

    /// One model with the ports "in" and "out" and the statistic "Result".
    pub(crate) fn tabs(tabs: &[(Tab, &str)]) -> Self {
        let mut model = Model::atomic("Model");
        (model.inputs, model.outputs) = (vec!["in".to_owned()], vec!["out".to_owned()]);
        model.time_resolution = "milliseconds".parse().ok();
        model.statistics.push(Statistic::new("Result"));
        tabs.iter().for_each(|(tab, code)| model.set_code(*tab, *code));
        Self::of([model])
    }

    /// Code for Constant Initialization, whose `result` is the statistic.
    pub(crate) fn lua(code: &str) -> Self {
        Self::tabs(&[(Tab::ConstantInitialization, code), (Tab::Finalization, "set_statistic('Result', result)")])
    }

    pub(crate) fn with_file(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.options.folder = Folder::in_memory([(name.to_owned(), bytes.into())]);
        self
    }

    pub(crate) fn until(mut self, end_time: &str) -> Self {
        end_time.clone_into(&mut self.simulation.end_time);
        self
    }

    pub(crate) fn run(&self) -> (Report, Vec<Message>) {
        let mut messages = Vec::new();
        (Run::start(&self.project, &self.simulation, &self.options).finish(&mut messages), messages)
    }

    /// Each as "2 seconds out 5".
    #[track_caller]
    pub(crate) fn messages(&self) -> Vec<String> {
        let (report, messages) = self.run();
        assert_eq!(report.error(), None);
        messages.iter().map(|message| format!("{} {} {}", message.time, message.port, message.value)).collect()
    }

    #[track_caller]
    pub(crate) fn result(&self) -> Value {
        let (report, _) = self.run();
        assert_eq!(report.error(), None);
        report.statistic("Result").unwrap().clone()
    }

    /// Of a run that does not fail.
    #[track_caller]
    pub(crate) fn warnings(&self) -> Vec<Problem> {
        let (report, _) = self.run();
        assert_eq!(report.error(), None);
        report.warnings
    }

    #[track_caller]
    pub(crate) fn error(&self) -> Problem {
        let (report, _) = self.run();
        let problem = report.error().unwrap_or_else(|| panic!("no error: {report:?}")).clone();
        assert!(problem.hint.is_some() || matches!(problem.code, Code::Lua | Code::ModelError), "{problem}");
        problem
    }
}

/// What `tostring` gives for an expression.
#[track_caller]
pub(crate) fn shown(expression: &str) -> String {
    Fixture::lua(&format!("result = tostring({expression})")).result().to_plain_text()
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
