//! Measures as the results of experiments.

use std::fs;
use std::path::Path;

use quadevs_kernel::{Execution, Factor, Goal, Plan, Point, Study, Summary, Value};

use crate::fixture::Fixture;

/// "Late" is in only some runs, and "=Early" sorts first and comes last.
fn fixture() -> Fixture {
    let mut fixture = Fixture::ron(
        r#"Atomic(name: "M", parameters: [(name: "n", default: "1", accepts: Whole(min: "1", max: "9"))], statistics: [(name: "Wait / max")],
            constant_initialization: "n = get_parameter('n')",
            state_initialization: "for i = 1, 5 do observe('Wait', duration((n - 3) ^ 2 + i, 's')) end
                if n >= 2 and random.bernoulli(0.5) then observe('Late', random.uniform(0, 1)) end
                if n == 4 then observe('=Early', 1) end")"#,
    );
    fixture.simulation.experiment.vary.push(Factor::new("n", "{1, 2, 3, 4}"));
    fixture.simulation.experiment.replications = 6;
    fixture
}

fn execute(fixture: &Fixture, csv: &Path, change: impl FnOnce(&mut Execution)) -> (Vec<Point>, Summary) {
    let (mut execution, mut points) = (Execution::default(), Vec::new());
    execution.csv = Some(csv.to_owned());
    change(&mut execution);
    let summary = Plan::new(&fixture.project, &fixture.simulation, &fixture.options)
        .unwrap()
        .execute(&execution, &mut points)
        .unwrap();
    (points, summary)
}

#[test]
fn the_file_and_the_points_are_the_same_however_the_runs_were_made() {
    let (fixture, folder) = (fixture(), tempfile::tempdir().unwrap());
    let file = |name: &str| folder.path().join(name);
    let (points, _) = execute(&fixture, &file("whole.csv"), |_| ());
    let whole = fs::read_to_string(file("whole.csv")).unwrap();
    let header = whole.lines().next().unwrap();
    assert!(header.starts_with("run,seed,n,Wait / max,'=Early / count,'=Early / mean,'=Early / min,"), "{header}");
    assert!(header.ends_with(",Wait (measure) / p99,error") && !header.contains("Late / sd"), "{header}");
    let late = |point: &Point| {
        point.measures.iter().find(|(name, _)| &**name == "Late / mean").map(|(_, estimate)| estimate.count)
    };
    assert!(late(&points[0]).is_none() && (1..6).contains(&late(&points[1]).unwrap()));

    let shards: Vec<_> = (1..=7).map(|part| file(&format!("{part}.csv"))).collect();
    (1..)
        .zip(&shards)
        .for_each(|(part, csv)| drop(execute(&fixture, csv, |execution| execution.shard = Some((part, 7)))));
    let (merged, _) =
        execute(&fixture, &file("merged.csv"), |execution| (execution.merge, execution.finished) = (true, shards));
    assert_eq!((&merged, &fs::read_to_string(file("merged.csv")).unwrap()), (&points, &whole));

    execute(&fixture, &file("resumed.csv"), |execution| execution.shard = Some((8, 18)));
    let (resumed, summary) = execute(&fixture, &file("resumed.csv"), |execution| execution.resume = true);
    assert_eq!(
        (&resumed, &fs::read_to_string(file("resumed.csv")).unwrap(), summary.warnings.len()),
        (&points, &whole, 0)
    );

    // As a spreadsheet saves it: with no marks of durations, and other separators and line ends.
    fs::write(file("whole.csv"), whole.replace(".0,", ",").replace(',', ";").replace('\n', "\r\n")).unwrap();
    let (resaved, _) = execute(&fixture, &file("whole.csv"), |execution| execution.resume = true);
    assert_eq!(resaved, points);
}

#[test]
fn a_search_minimises_a_summary_over_whole_numbers_and_says_when_there_is_none_such() {
    let (mut fixture, folder) = (fixture(), tempfile::tempdir().unwrap());
    let experiment = &mut fixture.simulation.experiment;
    (experiment.vary, experiment.between, experiment.replications) = (Vec::new(), vec![Factor::new("n", "1, 9")], 1);
    experiment.study = Study::Search(Goal::new("Wait (measure) / p95"));
    let (_, summary) = execute(&fixture, &folder.path().join("a.csv"), |_| ());
    assert_eq!((summary.best.unwrap().parameters[0].clone(), summary.failed), (Value::Number(3.0), 0));

    fixture.simulation.experiment.study = Study::Search(Goal::new("Lat / p95"));
    let (_, summary) = execute(&fixture, &folder.path().join("b.csv"), |_| ());
    assert!(summary.best.is_none() && summary.warnings[0].hint.as_ref().unwrap().contains("Did you mean"));

    fixture.simulation.experiment.study = Study::Sensitivity(64);
    let (_, summary) = execute(&fixture, &folder.path().join("c.csv"), |_| ());
    let wait = summary.sensitivity.iter().find(|each| each.statistic == "Wait (measure) / mean").unwrap();
    assert!((wait.total[0].value - 1.0).abs() < 0.3);
}
