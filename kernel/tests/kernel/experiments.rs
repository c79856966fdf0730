use quadevs_kernel::{
    Checker, Code, Execution, Factor, Goal, Model, NameList, Parameter, Plan, Point, Project, Statistic, Study,
    Summary, Tab,
};

use crate::fixture::Fixture;

/// A model whose statistic is a formula of the parameters x, y and z.
pub(crate) fn formula(formula: &str) -> Fixture {
    let mut model = Model::atomic("Formula");
    for name in ["x", "y", "z"] {
        model.parameters.push(Parameter::new(name));
        model.parameters.last_mut().unwrap().default = "0".to_owned();
    }
    model.statistics.push(Statistic::new("Result"));
    let read = "local x, y, z = get_parameter('x'), get_parameter('y'), get_parameter('z')";
    model.set_code(Tab::ConstantInitialization, format!("{read} result = {formula}"));
    model.set_code(Tab::Finalization, "set_statistic('Result', result)");
    Fixture::of([model])
}

fn factors(values: &[&str]) -> Vec<Factor> {
    ["x", "y", "z"].iter().zip(values).map(|(name, values)| Factor::new(*name, *values)).collect()
}

impl Fixture {
    pub(crate) fn vary(mut self, lists: &[&str]) -> Self {
        self.simulation.experiment.vary = factors(lists);
        self
    }

    pub(crate) fn between(mut self, ranges: &[&str]) -> Self {
        self.simulation.experiment.between = factors(ranges);
        self
    }

    pub(crate) fn study(mut self, study: Study) -> Self {
        self.simulation.experiment.study = study;
        self
    }

    pub(crate) fn replications(mut self, count: u64) -> Self {
        self.simulation.experiment.replications = count;
        self
    }

    pub(crate) fn plan(&self) -> Result<Plan, Box<quadevs_kernel::Problem>> {
        Plan::new(&self.project, &self.simulation, &self.options)
    }

    pub(crate) fn execute(&self) -> (Summary, Vec<Point>) {
        let mut points = Vec::new();
        (self.plan().unwrap().execute(&Execution::default(), &mut points).unwrap(), points)
    }

    fn points(&self) -> Vec<String> {
        let words =
            |point: &Point| point.parameters.iter().map(|value| value.to_plain_text()).collect::<Vec<_>>().join(" ");
        self.execute().1.iter().map(words).collect()
    }
}

#[test]
fn lists_combine_with_the_last_changing_fastest() {
    assert_eq!(
        formula("1").vary(&["{1, 2}", "{'a', true, {5}}"]).points(),
        ["1 a", "1 true", "1 {5}", "2 a", "2 true", "2 {5}"]
    );
}

#[test]
fn a_range_is_exact_in_decimals_with_both_ends() {
    for (range, wanted) in [
        ("range(0.2, 0.3, 0.025)", "0.2,0.225,0.25,0.275,0.3"),
        ("range(0.3, -0.1, -0.1)", "0.3,0.2,0.1,0,-0.1"),
        ("range(1, 3)", "1,2,3"),
        ("range(0, 1, 0.4)", "0,0.4,0.8"),
        ("range(1e30, 2e30, 5e29)", "1e+30,1.5e+30,2e+30"),
        ("range(duration(0), duration(1, 'min'), duration(30, 's'))", "0 seconds,30 seconds,1 minute"),
    ] {
        assert_eq!(formula("1").vary(&[range]).points().join(","), wanted);
    }
}

#[test]
fn every_value_reaches_the_model_unchanged() {
    let list = "{-1 / 0, 0.1 + 0.2, 'é\\n\"', {a = {1 / 0}}, duration(1.5, 'ms'), false}";
    let (_, points) = formula(&format!("tostring(x) == tostring(({list})[y])")).vary(&[list, "range(1, 6)"]).execute();
    let matches: Vec<usize> = (0..36).filter(|point| points[*point].full_mean(0) == Some(1.0)).collect();
    assert_eq!(matches, [0, 7, 14, 21, 28, 35]);
}

#[test]
fn samples_fill_the_ranges_evenly() {
    let (_, points) = formula("math.floor(x * 4) * 4 + math.floor(in_units(y, 'h'))")
        .between(&["0, 1", "duration(0), duration(4, 'h')"])
        .study(Study::Samples(16))
        .execute();
    let mut cells: Vec<u8> = points.iter().map(|point| point.full_mean(0).unwrap() as u8).collect();
    cells.sort_unstable();
    assert_eq!(cells, (0..16).collect::<Vec<_>>());
}

#[test]
fn an_unsound_plan_is_refused() {
    let one = || formula("1");
    for (fixture, cause) in [
        (one().vary(&["range(0, 1, 0)"]), "step"),
        (one().vary(&["range(1, 0, 1)"]), "steps away"),
        (one().vary(&["range(0, duration(1, 's'), 1)"]), "all durations"),
        (one().vary(&["{}"]), "not a list"),
        (one().vary(&["5"]), "not a list"),
        (one().vary(&["range(1, 1e9)"; 3]), "too many"),
        (one().between(&["0, 1"]), "continuous"),
        (one().between(&["1, 0"]).study(Study::Samples(4)), "low end"),
        (one().study(Study::Samples(4)), "no range"),
        (one().study(Study::Sensitivity(4)), "no parameter"),
        (one().vary(&["{1}"]).between(&["0, 1"]).study(Study::Samples(4)), "twice"),
        (one().replications(0), "0 replications"),
    ] {
        let problem = fixture.plan().err().unwrap();
        assert!(problem.code == Code::BadExperiment && problem.message.contains(cause), "{problem}");
    }
    assert_eq!(
        one().between(&["0, 1"]).study(Study::Search(Goal::new("Reslt"))).plan().err().unwrap().code,
        Code::UnknownName
    );
    assert_eq!(one().vary(&["{1,, 2}"]).plan().err().unwrap().code, Code::Syntax);
}

#[test]
fn a_saved_experiment_is_read_back_and_follows_renames() {
    let mut greatest = Goal::new("Result");
    (greatest.maximize, greatest.budget) = (true, 70);
    for study in [Study::Samples(3), Study::Sensitivity(4), Study::Search(Goal::new("Result")), Study::Search(greatest)]
    {
        let mut fixture = formula("1").between(&["0, 1", "2, 3"]).study(study).replications(5);
        fixture.simulation.experiment.vary.push(Factor::new("z", "{\"a\"}"));
        let mut project = fixture.project;
        project.simulations.push(fixture.simulation.into());
        assert_eq!(Project::from_ron(&project.to_ron()).unwrap(), project);
        for (list, position, name) in
            [(NameList::Parameters, 0, "a"), (NameList::Parameters, 2, "c"), (NameList::Statistics, 0, "r")]
        {
            project.rename_in_model(0, list, position, name, &fixture.options.folder).unwrap();
        }
        assert_eq!(Checker::default().check(&project, &fixture.options.folder).problems, []);
        assert_eq!(
            Plan::new(&project, &project.simulations[0], &fixture.options).unwrap().parameters(),
            ["c", "a", "y"]
        );
    }
}

#[test]
fn an_interval_is_students() {
    let (_, points) = formula("duration(random.integer(1, 99), 'min')").replications(5).execute();
    let estimate = points[0].statistics[0].unwrap();
    let [low, high] = estimate.ci95.unwrap();
    assert!(((high - low) / 2.0 / (estimate.sd.unwrap() / 5_f64.sqrt()) - 2.776_445).abs() < 1e-5);
    assert!(
        estimate.is_duration && estimate.min >= 60.0 && estimate.min < estimate.mean && estimate.mean < estimate.max
    );
    assert_eq!(formula("1").execute().1[0].statistics[0].unwrap().ci95, None);
}

#[test]
fn about_95_percent_of_intervals_hold_the_true_mean() {
    // Points share their seeds, so each skips a different number of draws.
    let draw = "(function() for _ = 1, x do random.normal(0, 1) end return random.normal(10, 3) end)()";
    let (_, points) = formula(draw).vary(&["range(1, 400)"]).replications(3).execute();
    let holds =
        |point: &&Point| point.statistics[0].unwrap().ci95.is_some_and(|[low, high]| (low..high).contains(&10.0));
    let share = points.iter().filter(holds).count() as f64 / 400.0;
    // With 1.96 in place of Student's quantile it would be 0.81.
    assert!((0.92..0.98).contains(&share), "{share}");
}

#[test]
fn a_sweep_of_an_m_m_1_queue_agrees_with_theory() {
    let fixture = Fixture::ron(
        r#"Atomic(name: "Door", outputs: ["out"], parameters: [(name: "Rate")],
            constant_initialization: "gap = duration(1 / get_parameter('Rate'), 's')",
            time_advance: "return random.exponential(gap)", internal_transition: "output('out', total_elapsed())"),
        Atomic(name: "Desk", inputs: ["in"], statistics: [(name: "Stay")],
            state_initialization: "queue, total, served, left = {}, duration(0), 0, duration('forever')",
            time_advance: "return left",
            external_transition: "local _, came = input() table.insert(queue, came)
                left = if #queue == 1 then random.exponential(duration(1, 's')) else remaining()",
            internal_transition: "total += total_elapsed() - table.remove(queue, 1) served += 1
                left = if #queue > 0 then random.exponential(duration(1, 's')) else duration('forever')",
            finalization: "set_statistic('Stay', total / served)"),
        Coupled(name: "Queue", parameters: [(name: "x")], statistics: [(name: "Stay")],
            components: [(name: "Door", model: "Door"), (name: "Desk", model: "Desk")],
            links: [(from: (component: "Door", port: "out"), to: (component: "Desk", port: "in"))],
            initialization: "set_parameter('Door', 'Rate', get_parameter('x'))",
            finalization: "set_statistic('Stay', get_statistic('Desk', 'Stay'))")"#,
    );
    let (_, points) = fixture.until("4000 s").vary(&["range(0.2, 0.6, 0.2)"]).replications(10).execute();
    for (point, rate) in points.iter().zip([0.2, 0.4, 0.6]) {
        let stay = point.full_mean(0).unwrap();
        assert!((stay * (1.0 - rate) - 1.0).abs() < 0.05, "{rate}: {stay}");
    }
    assert_eq!(points.len(), 3);
}

#[test]
fn the_ishigami_function_has_its_known_indices() {
    // The constant must not matter.
    let ishigami = "1000 + math.sin(x) + 7 * math.sin(y) ^ 2 + 0.1 * z ^ 4 * math.sin(x)";
    let (summary, _) = formula(ishigami).between(&["-math.pi, math.pi"; 3]).study(Study::Sensitivity(1024)).execute();
    let found = &summary.sensitivity[0];
    assert_eq!((summary.runs, found.samples), (5120, 1024));
    for (index, wanted) in found.first.iter().chain(&found.total).zip([0.314, 0.442, 0.0, 0.558, 0.442, 0.244]) {
        assert!(
            (index.value - wanted).abs() < 0.03 && (index.ci95[0]..index.ci95[1]).contains(&wanted),
            "{index:?} {wanted}"
        );
        assert!(index.ci95[1] - index.ci95[0] < 0.2, "{index:?}");
    }
}

#[test]
fn a_failed_run_spoils_only_its_own_base_sample() {
    let (summary, _) = formula("if x > 0.9 then error('too far') else x")
        .between(&["0, 1", "0, 1"])
        .study(Study::Sensitivity(32))
        .execute();
    let found = &summary.sensitivity[0];
    assert!(summary.failed > 0 && (20..32).contains(&found.samples), "{summary:?}");
    assert_eq!((found.first[1].value, found.total[1].value), (0.0, 0.0));
}
