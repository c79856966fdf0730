use quadevs_kernel::{Checker, Code, Value};
use statrs::distribution::{Beta, ContinuousCDF, Normal};

use crate::fixture::{Fixture, shown};

const DRAWS: usize = 20_000;

/// Kolmogorov and Smirnov's test, at the level of one in a thousand.
#[track_caller]
fn assert_fits(expression: &str, share_below: impl Fn(f64) -> f64) {
    let code = format!("result = {{}} for i = 1, {DRAWS} do result[i] = {expression} end table.sort(result)");
    let Value::List(draws) = Fixture::lua(&code).result() else { panic!("no list") };
    let gap = |(rank, draw): (usize, &Value)| {
        let Value::Number(draw) = draw else { panic!("{draw}") };
        (share_below(*draw) - (rank as f64 + 0.5) / DRAWS as f64).abs()
    };
    let widest = draws.iter().enumerate().map(gap).fold(0.0, f64::max);
    assert!(widest < 1.95 / (DRAWS as f64).sqrt(), "{expression}: {widest}");
}

#[test]
fn pert_is_a_beta_between_its_ends() {
    assert_fits("random.pert(2, 4, 12)", |x| Beta::new(1.8, 4.2).unwrap().cdf((x - 2.0) / 10.0));
    assert_fits("in_units(draw(distribution.pert(duration(0), duration(0), duration(1, 'h'))), 'h')", |x| {
        Beta::new(1.0, 5.0).unwrap().cdf(x)
    });
    assert_eq!(shown("random.pert(3, 3, 3)"), "3");
}

#[test]
fn empirical_runs_straight_between_its_sorted_values() {
    assert_fits("random.empirical({10, 0, 1})", |x| if x < 1.0 { x / 2.0 } else { 0.5 + (x - 1.0) / 18.0 });
    assert_eq!(shown("draw(distribution.empirical({duration(2, 's')}))"), "2 seconds");
}

#[test]
fn truncated_keeps_the_shape_within_its_range() {
    let bell = |x: f64| Normal::standard().cdf(x);
    assert_fits("draw(distribution.truncated(distribution.normal(0, 1), -0.5, 2))", |x| {
        (bell(x) - bell(-0.5)) / (bell(2.0) - bell(-0.5))
    });
    let twice = "draw(distribution.truncated(distribution.truncated(distribution.exponential(1), 1, nil), nil, 3))";
    assert_fits(twice, |x| (1.0 - (1.0 - x).exp()) / (1.0 - (-2.0_f64).exp()));
    assert_eq!(shown("draw(distribution.truncated(distribution.choice({1, 5, 9}), 2, 8))"), "5");
    assert_eq!(
        Fixture::lua("d = distribution.truncated(distribution.normal(0, 1), 9, nil)").error().code,
        Code::BadArgument
    );
}

#[test]
fn a_distribution_draws_what_random_does_also_as_a_copy_or_written_out() {
    for call in [
        "uniform(1, 2)",
        "integer(1, 99)",
        "bernoulli(0.5)",
        "exponential(duration(1, 'h'))",
        "normal(0, 1)",
        "lognormal(2, 1)",
        "triangular(0, 1, 3)",
        "pert(0, 1, 3)",
        "gamma(2, 1)",
        "weibull(2, duration(1, 'h'))",
        "poisson(40)",
        "empirical({1, 9})",
        "choice({'a', {1}, 'c'}, {1, 2, 3})",
        "choice({1, 2, 3})",
        "choice({duration('forever'), duration(0)})",
    ] {
        let draws =
            |source: &str| Fixture::lua(&format!("result = {{}} for i = 1, 20 do result[i] = {source} end")).result();
        let written = Fixture::lua(&format!("result = distribution.{call}")).result().to_lua();
        for source in [format!("distribution.{call}"), format!("copy(distribution.{call})"), written] {
            assert_eq!(draws(&format!("draw({source})")), draws(&format!("random.{call}")), "{source}");
        }
    }
    assert_eq!(
        shown("{draw(5), draw('a'), draw({distribution = 'retail'})}"),
        r#"{5, "a", {distribution = "retail"}}"#
    );
}

#[test]
fn arguments_are_checked_at_once_and_a_list_stays_its_owners() {
    for call in [
        "pert(1, 0, 2)",
        "exponential(-1)",
        "empirical({})",
        "empirical({1, duration(0)})",
        "truncated(5, 1, 2)",
        "uniform(1)",
    ] {
        assert!(Fixture::lua(&format!("d = distribution.{call}")).error().message.contains("distribution."), "{call}");
    }
    assert_eq!(
        Fixture::lua("local list = {1} local d = distribution.choice(list) list[1] = 2 result = draw(d)").result(),
        Value::Number(1.0)
    );
    assert_eq!(Fixture::lua("distribution.normal(0, 1).mean = 2").error().code, Code::ConstantWrite);
}

#[test]
fn a_draw_in_a_parameter_gets_a_warning_from_check_and_from_run() {
    for (default, setting, given, count) in [
        ("random.exponential(1)", "", "1", 1),
        ("1", "set_parameter('A', 'p', 2 * random.uniform(1, 2))", "1", 1),
        ("1", "", "math.random()", 1),
        (
            "draw(distribution.exponential(1))",
            "local x = random.uniform(1, 2) set_parameter('A', 'p', x)",
            "distribution.normal(0, 1)",
            0,
        ),
    ] {
        let mut fixture = Fixture::ron(&format!(
            r#"Atomic(name: "Part", parameters: [(name: "p", default: "{default}")], constant_initialization: "p = get_parameter('p')"),
            Coupled(name: "Whole", parameters: [(name: "q")], components: [(name: "A", model: "Part")], initialization: "q = get_parameter('q') {setting}")"#
        ));
        fixture.simulation.parameters.insert("q".to_owned(), given.to_owned());
        fixture.project.simulations.push(fixture.simulation.clone().into());
        for warnings in
            [fixture.warnings(), Checker::default().check(&fixture.project, &fixture.options.folder).problems]
        {
            assert_eq!(warnings.iter().map(|warning| warning.code).collect::<Vec<_>>(), vec![Code::DrawnOnce; count]);
            assert!(warnings.iter().all(|warning| warning.hint.as_ref().unwrap().contains("draw(distribution.")));
        }
    }
}
