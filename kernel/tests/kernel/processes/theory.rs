//! Queues whose answers are known.

use quadevs_kernel::Report;

use super::story;

fn mean(report: &Report, title: &str) -> f64 {
    let summaries = &report.measure(title).unwrap().summaries;
    summaries.iter().find(|(key, _)| *key == "mean").unwrap().1.unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 0.05, "{found}, not {expected}");
}

#[test]
fn three_servers_agree_with_erlang() {
    let code = "local servers = resource('S', 3)
        for _ = 1, 400000 do wait(random.exponential(s(5))) start(use, servers, distribution.exponential(s(10))) end";
    let (report, _) = story(code).run();
    let (load, servers) = (2.0_f64, 3.0);
    let all_busy = load.powi(3) / 6.0 * servers / (servers - load);
    let chance_of_waiting = all_busy / (1.0 + load + load * load / 2.0 + all_busy);
    let wait = chance_of_waiting * 10.0 / (servers - load);
    assert_near(mean(&report, "S wait"), wait);
    assert_near(mean(&report, "S waiting"), wait / 5.0);
    assert_near(mean(&report, "S utilization"), load / servers);
}

/// With work of one fixed length, starting again after being pushed out would give another answer than going on.
#[test]
fn pre_emptive_priorities_agree_with_their_formula() {
    let code = "local server = resource('S', 1)
        for _ = 1, 100000 do wait(random.exponential(s(10)))
          start(function() local class, came = random.integer(1, 3), total_elapsed()
            use(server, s(6), {priority = class, preempt = true}) observe('Stay ' .. class, total_elapsed() - came) end)
        end";
    let (report, _) = story(code).run();
    for class in 1..=3 {
        let (above, with_own) = (0.2 * f64::from(class - 1), 0.2 * f64::from(class));
        let residual_work = with_own * 6.0 / 2.0;
        assert_near(mean(&report, &format!("Stay {class}")), (6.0 + residual_work / (1.0 - with_own)) / (1.0 - above));
    }
}
