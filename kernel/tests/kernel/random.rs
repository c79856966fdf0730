use quadevs_kernel::Value;
use statrs::distribution::{
    ChiSquared, ContinuousCDF, Discrete, Exp, Gamma, LogNormal, Normal, Poisson, Triangular, Uniform, Weibull,
};

use crate::fixture::{Fixture, shown};

const DRAWS: usize = 20_000;

fn draws(call: &str) -> Vec<f64> {
    let list = Fixture::lua(&format!("result = {{}} for i = 1, {DRAWS} do result[i] = {call} end")).result();
    let Value::List(items) = list else { panic!("{list}") };
    items.iter().map(|item| if let Value::Number(number) = item { *number } else { panic!("{item}") }).collect()
}

/// Kolmogorov and Smirnov's test, at the 0.1% level.
fn fits(call: &str, distribution: impl ContinuousCDF<f64, f64>) {
    let mut draws = draws(call);
    draws.sort_by(f64::total_cmp);
    let gaps = draws
        .iter()
        .enumerate()
        .map(|(rank, draw)| (distribution.cdf(*draw) - (rank as f64 + 0.5) / DRAWS as f64).abs());
    let widest = gaps.fold(0.0, f64::max) + 0.5 / DRAWS as f64;
    assert!(widest < 1.95 / (DRAWS as f64).sqrt(), "{call}: {widest}");
}

/// Pearson's test, at the 0.1% level, of a call that gives 0, 1, 2 and so on.
fn has_chances(call: &str, chances: &[f64]) {
    let mut counts = vec![0.0; chances.len()];
    draws(call).iter().for_each(|draw| counts[usize::try_from(*draw as i64).unwrap()] += 1.0);
    let expected = chances.iter().map(|chance| chance * DRAWS as f64);
    let statistic: f64 =
        counts.iter().zip(expected).map(|(count, expected)| (count - expected).powi(2) / expected).sum();
    assert!(ChiSquared::new(chances.len() as f64 - 1.0).unwrap().sf(statistic) > 0.001, "{call}: {counts:?}");
}

#[test]
fn each_continuous_distribution_fits() {
    fits("math.random()", Uniform::new(0.0, 1.0).unwrap());
    fits("random.uniform(-2, 5)", Uniform::new(-2.0, 5.0).unwrap());
    fits("random.exponential(4)", Exp::new(0.25).unwrap());
    fits("in_units(random.exponential(duration(4, 'h')), 'h')", Exp::new(0.25).unwrap());
    fits("random.normal(10, 3)", Normal::new(10.0, 3.0).unwrap());
    let variance = (1.0_f64 + 0.3 * 0.3).ln();
    fits("random.lognormal(10, 3)", LogNormal::new(10_f64.ln() - variance / 2.0, variance.sqrt()).unwrap());
    fits("random.triangular(1, 2, 7)", Triangular::new(1.0, 7.0, 2.0).unwrap());
    fits("random.gamma(2.5, 4)", Gamma::new(2.5, 0.25).unwrap());
    fits("random.gamma(0.5, 4)", Gamma::new(0.5, 0.25).unwrap());
    fits("random.weibull(1.5, 4)", Weibull::new(1.5, 4.0).unwrap());
}

#[test]
fn each_discrete_distribution_fits() {
    has_chances("random.integer(-2, 2) + 2", &[0.2; 5]);
    has_chances("math.random(4) - 1", &[0.25; 4]);
    has_chances("math.random(3, 6) - 3", &[0.25; 4]);
    has_chances("if random.bernoulli(0.3) then 1 else 0", &[0.7, 0.3]);
    has_chances("random.choice({0, 1})", &[0.5; 2]);
    has_chances("random.choice({0, 99, 1, 2}, {1, 0, 2, 5})", &[0.125, 0.25, 0.625]);
    has_chances(
        "table.find({'abc', 'acb', 'bac', 'bca', 'cab', 'cba'}, table.concat(random.shuffled({'a', 'b', 'c'}))) - 1",
        &[1.0 / 6.0; 6],
    );
    for (mean, low, high) in [(3.0, 0, 9), (40.0, 25, 55)] {
        let chance = |count: u64| Poisson::new(mean).unwrap().pmf(count);
        let mut chances: Vec<f64> = (low..high).map(chance).collect();
        chances[0] = (0..=low).map(chance).sum();
        chances.push(1.0 - chances.iter().sum::<f64>());
        has_chances(&format!("math.clamp(random.poisson({mean}), {low}, {high}) - {low}"), &chances);
    }
}

/// A seed must give the same results in every later release: never change these.
#[test]
fn the_draws_of_a_seed_are_pinned() {
    let calls = "{math.random(), math.random(100), random.uniform(1, 2), random.integer(1, 1e9), random.bernoulli(0.5),
        random.exponential(1), random.normal(0, 1), random.lognormal(1, 1), random.triangular(0, 1, 3), random.gamma(2, 1),
        random.weibull(2, 1), random.poisson(3), random.poisson(300), random.choice({1, 2, 3}), random.choice({1, 2}, {1, 3}),
        random.shuffled({1, 2, 3, 4, 5})}";
    let wanted = "{0.8874846710022102, 16, 1.413385827453923, 816718982, true, 0.6235547377218779, -1.04116185501469, \
        0.785184048119556, 0.8327896230025312, 0.3988687545955807, 0.4666938172786402, 2, 266, 3, 1, {4, 5, 1, 2, 3}}";
    assert_eq!(shown(calls), wanted);
    assert_eq!(shown("(function() math.randomseed(7) return math.random() end)()"), "0.9628303825867288");
}

#[test]
fn a_stream_depends_on_the_seed_and_the_path_alone() {
    let draw = |components: &str, seed: u64| {
        let mut fixture = Fixture::ron(&format!(
            r#"Atomic(name: "Die", statistics: [(name: "Result")], finalization: "set_statistic('Result', math.random())"),
            Coupled(name: "Top", statistics: [(name: "Result")], components: [{components}],
                finalization: "set_statistic('Result', get_statistic('A', 'Result'))")"#
        ));
        fixture.simulation.seed = seed;
        fixture.result()
    };
    let alone = r#"(name: "A", model: "Die")"#;
    assert_eq!(draw(alone, 1), draw(&format!(r#"(name: "B", model: "Die"), {alone}"#), 1));
    assert_ne!(draw(alone, 1), draw(alone, 2));
}
