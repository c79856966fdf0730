use quadevs_kernel::{Goal, Point, Study, Value};

use crate::experiments::formula;
use crate::fixture::Fixture;

fn best(fixture: Fixture, maximize: bool, budget: u64) -> Option<Point> {
    let mut goal = Goal::new("Result");
    (goal.maximize, goal.budget) = (maximize, budget);
    let (summary, _) = fixture.study(Study::Search(goal)).execute();
    assert!(summary.runs <= budget);
    summary.best
}

/// The ranges are lopsided where the least value would otherwise lie at their centre.
const STANDARD: [(&str, &str, [&str; 2], f64); 8] = [
    (
        "Branin",
        "(y - 5.1 / 4 / math.pi^2 * x^2 + 5 / math.pi * x - 6)^2 + 10 * (1 - 1 / 8 / math.pi) * math.cos(x) + 10",
        ["-5, 10", "0, 15"],
        0.397_887,
    ),
    ("six-hump camel", "(4 - 2.1 * x^2 + x^4 / 3) * x^2 + x * y + (4 * y^2 - 4) * y^2", ["-3, 3", "-2, 2"], -1.031_628),
    ("Rosenbrock", "100 * (y - x^2)^2 + (1 - x)^2", ["-5, 10", "-5, 10"], 0.0),
    ("Himmelblau", "(x^2 + y - 11)^2 + (x + y^2 - 7)^2", ["-5, 5", "-5, 5"], 0.0),
    (
        "Rastrigin",
        "20 + x^2 + y^2 - 10 * (math.cos(2 * math.pi * x) + math.cos(2 * math.pi * y))",
        ["-4, 6.24", "-5.9, 4.34"],
        0.0,
    ),
    (
        "Ackley",
        "20 + math.exp(1) - 20 * math.exp(-0.2 * math.sqrt((x^2 + y^2) / 2)) - math.exp((math.cos(2 * math.pi * x) + math.cos(2 * math.pi * y)) / 2)",
        ["-15, 30", "-25, 32"],
        0.0,
    ),
    (
        "Beale",
        "(1.5 - x + x * y)^2 + (2.25 - x + x * y^2)^2 + (2.625 - x + x * y^3)^2",
        ["-4.5, 4.5", "-4.5, 4.5"],
        0.0,
    ),
    (
        "Goldstein-Price",
        "(1 + (x + y + 1)^2 * (19 - 14 * x + 3 * x^2 - 14 * y + 6 * x * y + 3 * y^2)) * (30 + (2 * x - 3 * y)^2 * (18 - 32 * x + 12 * x^2 + 48 * y - 36 * x * y + 27 * y^2))",
        ["-2, 2", "-2, 2"],
        3.0,
    ),
];

#[test]
fn standard_functions_are_solved_in_500_runs() {
    for (name, function, ranges, least) in STANDARD {
        let found = best(formula(function).between(&ranges), false, 500).unwrap().full_mean(0).unwrap();
        assert!((found - least).abs() < 0.01, "{name}: {found}");
    }
}

#[test]
fn noise_neither_misleads_the_search_nor_flatters_its_result() {
    // The noise differs from point to point, as when a parameter shifts the draws. The hollow at x = -0.6 is a decoy.
    let noise = "(function() math.randomseed(math.random() + x + 7 * y) return random.normal(0, 0.1) end)()";
    let hollows = format!("math.min(4 * ((x - 0.4)^2 + (y + 0.3)^2), 0.4 + 4 * ((x + 0.6)^2 + y^2)) + {noise}");
    let found = best(formula(&hollows).between(&["-1, 1", "-1, 1"]), false, 400).unwrap();
    let [Value::Number(x), Value::Number(y)] = found.parameters[..] else { panic!("{found:?}") };
    let truth = 4.0 * ((x - 0.4).powi(2) + (y + 0.3).powi(2));
    assert!(truth < 0.04 && (found.full_mean(0).unwrap() - truth).abs() < 0.08, "{found:?}");
}

#[test]
fn a_best_point_that_escaped_a_rare_mishap_is_tried_on_fresh_seeds() {
    let risk = formula("10 - 9 * x + (if math.random() < x then 100 else 0)").between(&["0, 1"]).replications(10);
    let found = best(risk, false, 1000).unwrap();
    assert!(found.seed > 10 && found.runs > 10, "{found:?}");
}

#[test]
fn a_search_takes_lists_reaches_an_edge_and_avoids_failures() {
    let found = best(formula("-(x - 7)^2 + #y").vary(&["range(1, 12)", "{'a', 'ccc', 'bb'}"]), true, 200).unwrap();
    assert_eq!(found.parameters[..], [Value::Number(7.0), Value::Text("ccc".into())]);
    let found = best(formula("if x < 0.6 then error('unstable') else x").between(&["0, 1"]), true, 60).unwrap();
    assert_eq!(found.parameters[..], [Value::Number(1.0)]);
    assert_eq!(best(formula("'text'").between(&["0, 1"]), false, 30), None);
    assert!(best(formula("x + math.random()").between(&["0, 1"]).replications(3), false, 4).is_some());
}
