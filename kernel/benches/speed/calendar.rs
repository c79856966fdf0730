//! What dates, tables and timetables cost.

use std::fmt::Write;

use quadevs_kernel::{Date, Duration, Execution, Folder, Plan, Project, Run, RunOptions, Unit};

use crate::{fastest, load, row, run};

const YEAR_OF_MINUTES: i64 = 525_600;

fn log(rows: i64) -> RunOptions {
    let mut text = "time,room,power,temperature,load\n".to_owned();
    for minute in 0..rows {
        let date = Date::default().after(Duration::from_ticks(minute * 60, Unit::SECONDS));
        let _ = writeln!(
            text,
            "{date},Hall {},{},{}.{},0.{}",
            minute % 7,
            minute % 4001,
            15 + minute % 9,
            minute % 10,
            minute % 97
        );
    }
    let mut options = RunOptions::default();
    options.folder = Folder::in_memory([("log.csv".to_owned(), text.into_bytes())]);
    options
}

fn model(code: &str) -> Project {
    load(&format!(
        r#"Project(format: 2, models: [Atomic(name: "M", time_resolution: "seconds", constant_initialization: "{code}")],
        simulations: [(name: "S", model: "M", start: "2001-01-01", experiment: (replications: 10))])"#
    ))
}

fn read(project: &Project, options: &RunOptions) {
    assert_eq!(Run::start(project, &project.simulations[0], options).finish(&mut ()).error(), None);
}

pub(crate) fn tables() {
    let (year, tenth) = (log(YEAR_OF_MINUTES), log(YEAR_OF_MINUTES / 10));
    let [table, csv] = ["read_table", "read_csv"].map(|function| model(&format!("local rows = {function}('log.csv')")));
    let [typed, plain, small] =
        fastest([&mut || read(&table, &year), &mut || read(&csv, &year), &mut || read(&table, &tenth)]);
    row(
        "a year of minutes, read_table",
        format!("{typed:.2} s, read_csv {plain:.2} s"),
        typed / plain,
        "time; under 2",
    );
    row("ten times the rows", format!("{typed:.2} s, against {small:.3} s"), typed / small, "time; 10");
    let [ten] = fastest([&mut || {
        let plan = Plan::new(&table, &table.simulations[0], &tenth).unwrap_or_else(|problem| panic!("{problem}"));
        assert!(plan.execute(&Execution::default(), &mut ()).is_ok_and(|summary| summary.failed == 0));
    }]);
    row("an experiment of 10 that read it", format!("{ten:.3} s, one run {small:.3} s"), ten / small, "time; under 10");
}

pub(crate) fn timetables() {
    const LOOKS: f64 = 2e6;
    let [mut few, mut many, mut making] = [(10, LOOKS), (100_000, LOOKS), (100_000, 0.0)].map(|(rows, looks)| {
        let project = model(&format!(
            "local rows, second = {{}}, duration(1, 's') for n = 1, {rows} do rows[n] = {{n * second, n}} end
             local steps = timetable(rows) for n = 1, {looks} do value_at(steps, n * 7919 % {rows} * second) end"
        ));
        move || drop(run(&project))
    });
    let [few, many, making] = fastest([&mut few, &mut many, &mut making]).map(|seconds| seconds * 1e9 / LOOKS);
    row(
        "value_at in 100,000 rows",
        format!("{:.0} ns, in 10 {few:.0} ns", many - making),
        (many - making) / few,
        "cost; logarithm, 5",
    );
}
