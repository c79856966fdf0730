use proptest::prelude::*;
use quadevs_kernel::{Code, Measure, Tab};

use crate::fixture::{Fixture, seeded};

/// Gives each value at its time in seconds, as an observation, a level and the part of a share.
fn measures_of(steps: &[(u32, f64)], warm_up: u32, end: u32) -> [Measure; 3] {
    let list: Vec<String> = steps.iter().map(|(time, value)| format!("{{{time}, {value:?}}}")).collect();
    let mut fixture = Fixture::tabs(&[
        (Tab::ConstantInitialization, &format!("steps = {{{}}}", list.join(", "))),
        (Tab::StateInitialization, "done = 0"),
        (
            Tab::TimeAdvance,
            "return if done < #steps then duration(steps[done + 1][1], 's') - total_elapsed() else duration('forever')",
        ),
        (
            Tab::InternalTransition,
            "done += 1 local v = steps[done][2] observe('a', v) track('b', v) track('c', v, done)",
        ),
    ])
    .until(&format!("{end} s"));
    fixture.simulation.warm_up = format!("{warm_up} s");
    fixture.run().0.measures.try_into().unwrap()
}

/// `kept` has whole numbers of `unit` after `origin`, so these sums are exact.
fn assert_summaries(measure: &Measure, mut kept: Vec<(i64, i128)>, origin: f64, unit: f64, is_sample: bool) {
    kept.retain(|(_, weight)| *weight > 0);
    kept.sort_unstable();
    let sum = |power: u32| kept.iter().map(|(value, weight)| i128::from(*value).pow(power) * weight).sum::<i128>();
    let (total, real) = (sum(0), |count: i64| origin + count as f64 * unit);
    if total == 0 {
        return ["mean", "sd", "min", "max", "p50", "p99"]
            .iter()
            .for_each(|key| assert_eq!(measure.summary(key), None));
    }
    let near = |key: &str, wanted: f64, share: f64| {
        let got = measure.summary(key).unwrap();
        assert!((got - wanted).abs() <= share * wanted.abs(), "{key}: {got}, not {wanted}");
    };
    near("mean", origin + sum(1) as f64 / total as f64 * unit, 1e-15);
    near("min", real(kept[0].0), 0.0);
    near("max", real(kept[kept.len() - 1].0), 0.0);
    match total - i128::from(is_sample) {
        0 => assert_eq!(measure.summary("sd"), None),
        divisor => {
            near("sd", ((sum(2) * total - sum(1).pow(2)) as f64 / (total * divisor) as f64).sqrt() * unit, 1e-12)
        }
    }
    for percent in [50, 90, 95, 99] {
        let below =
            |limit: i64| kept.iter().filter(|(value, _)| *value <= limit).map(|(_, weight)| weight).sum::<i128>();
        let exact = real(kept.iter().find(|(value, _)| below(*value) * 100 >= percent * total).unwrap().0);
        near(&format!("p{percent}"), exact, if exact.fract() == 0.0 && exact.abs() <= 1000.0 { 0.0 } else { 0.005 });
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn summaries_agree_with_exact_sums(
        steps in prop::collection::vec((0_u32..3, prop_oneof![-3_i64..3, -1000_i64..=1000]), 1..60),
        (origin, unit) in prop::sample::select(vec![(0.0, 1.0), (0.0, 0.125), (1e9, 1.0 / 1024.0), (0.0, 4096.0)]),
        warm_up in prop_oneof![Just(0_u32), 0_u32..40],
    ) {
        let times: Vec<u32> = steps.iter().scan(0, |time, (gap, _)| { *time += gap; Some(*time) }).collect();
        let end = times[times.len() - 1].max(warm_up) + 1;
        let given: Vec<_> = times.iter().zip(&steps).map(|(time, (_, count))| (*time, origin + *count as f64 * unit)).collect();
        let [observed, level, share] = measures_of(&given, warm_up, end);

        let counted: Vec<_> = times.iter().zip(&steps).map(|(time, (_, count))| (*count, i128::from(*time >= warm_up))).collect();
        prop_assert_eq!(observed.summary("count"), Some(counted.iter().map(|(_, weight)| *weight as f64).sum()));
        assert_summaries(&observed, counted, origin, unit, true);

        let spans = times.iter().zip(times[1..].iter().chain([&end])).map(|(from, to)| i128::from(to.max(&warm_up) - from.max(&warm_up)));
        let held: Vec<_> = steps.iter().map(|(_, count)| *count).zip(spans).collect();
        let part: f64 = given.iter().zip(&held).map(|((_, value), (_, span))| value * *span as f64).sum();
        let whole: f64 = held.iter().zip(1..).map(|((_, span), out_of)| (span * out_of) as f64).sum();
        prop_assert!((share.summary("mean").unwrap() - part / whole).abs() <= 1e-14 * (part / whole).abs());
        prop_assert_eq!(level.summary("last"), Some(given[given.len() - 1].1));
        assert_summaries(&level, held, origin, unit, false);
    }
}

fn starting_with(code: &str) -> Fixture {
    Fixture::tabs(&[(Tab::StateInitialization, code)])
}

#[test]
fn a_wrong_call_is_refused_at_its_line() {
    for code in [
        "observe(1, 1)",
        "observe('x', nil)",
        "observe('x', {})",
        "observe('x', math.huge)",
        "track('x', duration('forever'))",
        "track('x', 1, true)",
        "track('x', 1) track('x', 1, 2)",
        "observe('x', duration(0)) observe('x', 0)",
        "pcall(observe, 'x', 'text') observe('y', 1)",
    ] {
        let error = starting_with(&format!("\n{code}")).error();
        assert_eq!((error.code, error.place.line), (Code::BadMeasure, Some(2)), "{code}");
    }
}

#[test]
fn names_made_from_data_meet_a_limit() {
    let error = starting_with("for id = 1, 1e9 do observe('Wait ' .. id, 1) end").error();
    assert_eq!(error.code, Code::TooLarge);
    assert!(error.message.contains("1000 measures, and \"Wait 1001\""), "{error}");
}

#[test]
fn the_warm_up_changes_nothing_else_and_must_end_before_the_run() {
    let mut fixture = Fixture::tabs(&[
        (Tab::TimeAdvance, "return random.exponential(duration(1, 's'))"),
        (Tab::InternalTransition, "observe('x', 1)"),
    ])
    .until("1 min");
    let (plain, _) = fixture.run();
    fixture.simulation.warm_up = "30 s".to_owned();
    let (warmed, _) = fixture.run();
    assert_eq!(plain.fingerprint, warmed.fingerprint);
    assert!(warmed.measures[0].summary("count") < plain.measures[0].summary("count"));
    fixture.simulation.warm_up = "60 s".to_owned();
    assert_eq!(fixture.error().code, Code::BadDuration);
}

#[test]
fn measures_come_in_component_order_and_then_by_name() {
    let (report, _) = Fixture::ron(
        r#"Atomic(name: "Part", state_initialization: "observe('b', 1) observe('a', 2)"),
        Coupled(name: "Whole", components: [(name: "Z", model: "Part"), (name: "A", model: "Part")], finalization: "observe('own', get_measure('A', 'a').max)")"#,
    )
    .run();
    assert_eq!(
        report.measures.iter().map(Measure::title).collect::<Vec<_>>(),
        ["own", "Z / a", "Z / b", "A / a", "A / b"]
    );
    assert_eq!(report.measures[0].summary("mean"), Some(2.0));
}

#[test]
fn a_models_warning_comes_once_for_its_line_with_how_often() {
    let fixture = Fixture::tabs(&[
        (Tab::TimeAdvance, "warn('late')\nreturn duration(1, 's')"),
        (Tab::InternalTransition, "n = 1"),
    ]);
    let warnings = fixture.until("4 s").warnings();
    let told: Vec<_> =
        warnings.iter().map(|warning| (warning.code, warning.message.as_str(), warning.place.line)).collect();
    assert_eq!(told, [(Code::ModelWarning, "late (4 times)", Some(1))]);
}
