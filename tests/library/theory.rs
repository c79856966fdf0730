//! The blocks beside the formulas of queueing theory. All times are in seconds.

use quadevs_kernel::Report;

use super::plant::{Plant, summary};

const LONG: &str = "200000 s";

#[track_caller]
fn is_near(report: &Report, measure: &str, expected: f64, share: f64) {
    let got = summary(report, measure, "mean").unwrap();
    assert!((got / expected - 1.0).abs() < share, "{measure}: {got}, not {expected}");
}

/// One item a second, on average.
fn queue(station: &str) -> Plant {
    let line = Plant::line(&[("Arrivals", "Gap = exp(1)"), ("Station", station), ("Exit", "")]);
    line.with("Gone:Exit", "").linked("Station.left>Gone.in")
}

/// The chance of each number of items, with one arrival a second and this rate of departures.
fn birth_and_death(most: u32, departures: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut weights = vec![1.0];
    (1..=most).for_each(|count| weights.push(weights[weights.len() - 1] / departures(f64::from(count))));
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / total).collect()
}

fn mean_beyond(chances: &[f64], servers: f64) -> f64 {
    chances.iter().zip(0..).map(|(chance, count)| chance * (f64::from(count) - servers).max(0.0)).sum()
}

#[test]
fn one_server_follows_pollaczek_and_khinchine() {
    for (time, square) in [("s(0.7)", 0.49), ("exp(0.7)", 0.98), ("distribution.uniform(s(0), s(1.4))", 1.96 / 3.0)] {
        let (report, wait) = (queue(&format!("Time = {time}")).run_for(LONG), square / (2.0 * 0.3));
        is_near(&report, "Station / Wait", wait, 0.05);
        is_near(&report, "Station / Waiting", wait, 0.05);
        is_near(&report, "Station / Utilization", 0.7, 0.01);
        is_near(&report, "Exit / Time in system", wait + 0.7, 0.04);
    }
}

#[test]
fn several_servers_follow_erlangs_delay_and_loss_formulas() {
    let report = queue("Servers = 3, Time = exp(2)").run_for(LONG);
    is_near(&report, "Station / Wait", mean_beyond(&birth_and_death(200, |count| count.min(3.0) / 2.0), 3.0), 0.05);
    is_near(&report, "Station / Busy", 2.0, 0.01);
    // The loss depends only on the mean time.
    let report = queue("Servers = 3, Time = s(2), Room = 0").run_for(LONG);
    is_near(&report, "Station / Left", birth_and_death(3, |count| count / 2.0)[3], 0.02);
    assert_eq!(summary(&report, "Station / Waiting", "max"), Some(0.0));
    let report = queue("Time = exp(0.75), Room = 4").run_for(LONG);
    is_near(&report, "Station / Left", birth_and_death(5, |_| 1.0 / 0.75)[5], 0.05);
    is_near(&queue("Servers = math.huge, Time = exp(30)").run_for(LONG), "Station / Busy", 30.0, 0.01);
}

#[test]
fn those_who_give_up_follow_erlang_a() {
    let report = queue("Servers = 2, Time = exp(2.5), Patience = exp(4)").run_for(LONG);
    let waiting = mean_beyond(&birth_and_death(200, |count| count.min(2.0) / 2.5 + (count - 2.0).max(0.0) / 4.0), 2.0);
    is_near(&report, "Station / Waiting", waiting, 0.02);
    is_near(&report, "Station / Left", waiting / 4.0, 0.02);
}

#[test]
fn priorities_follow_cobham_with_and_without_preemption() {
    // Each class has a load of 0.35. With exponential times, the work in hand is 0.7 * 0.7 on average.
    let with = [0.7 / 0.65, 0.7 / 0.65 + 0.49 / (0.65 * 0.3)];
    let without = [0.49 / 0.65 + 0.7, 0.49 / (0.65 * 0.3) + 0.7];
    for (preempts, [urgent, other]) in [(true, with), (false, without)] {
        let station = format!("Time = exp(0.7), Priority = 'class', Preempt = {preempts}");
        let nodes = [
            ("Arrivals", "Gap = exp(1), Fields = {class = distribution.integer(1, 2)}"),
            ("Station", &station),
            ("Split", "Field = 'class', Values = {1}"),
        ];
        let plant = Plant::line(&nodes).with("Urgent:Exit", "").with("Other:Exit", "");
        let report = plant.linked("Split.1>Urgent.in, Split.2>Other.in").run_for(LONG);
        is_near(&report, "Urgent / Time in system", urgent, 0.03);
        is_near(&report, "Other / Time in system", other, 0.05);
    }
}

#[test]
fn two_stations_with_blocking_have_hunts_throughput() {
    // With equal rates and a first station that is never idle, it is (room + 2) / (room + 3) of that rate.
    for room in [0.0, 2.0] {
        let second = format!("Time = exp(1), Room = {room}");
        let nodes =
            [("Arrivals", "Gap = s(0.9)"), ("A:Station", "Time = exp(1)"), ("B:Station", &second), ("Exit", "")];
        let report = Plant::line(&nodes).linked("B.full>A.hold").run_for("100000 s");
        let rate = summary(&report, "Exit / Time in system", "count").unwrap() / 1e5;
        assert!((rate * (room + 3.0) / (room + 2.0) - 1.0).abs() < 0.01, "{rate}");
        assert_eq!(summary(&report, "B / Waiting", "max"), Some(room));
    }
}

#[test]
fn breakdowns_follow_avi_itzhak_and_naor() {
    let (time, up, repair) = (0.5, 20.0, 4.0);
    let (available, stretch) = (up / (up + repair), time * (up + repair) / up);
    let expected = (stretch + repair * (1.0 - available)) / (1.0 - stretch);
    let report =
        queue("Time = exp(0.5), ['Time between failures'] = exp(20), ['Repair time'] = exp(4)").run_for("400000 s");
    is_near(&report, "Exit / Time in system", expected, 0.05);
}

#[test]
fn a_team_that_two_stations_share_is_one_queue() {
    let plant = Plant::line(&[("Arrivals", "Gap = exp(10)"), ("Split", "Shares = {0.3, 0.7}")]);
    let plant =
        ["A", "B"].into_iter().zip(1..).fold(plant.with("Team", "Size = 3").with("Exit", ""), |plant, (name, way)| {
            let plant = plant.with(&format!("{name}:Station"), "Servers = math.huge, Time = exp(20)");
            plant.linked(&format!("Split.{way}>{name}.in, {name}.out>Exit.in")).staffed(name, "Team")
        });
    let report = plant.run_for("2000000 s");
    let waiting = mean_beyond(&birth_and_death(200, |count| count.min(3.0) / 2.0), 3.0);
    ["A / Wait", "B / Wait"].into_iter().for_each(|measure| is_near(&report, measure, 10.0 * waiting, 0.06));
    is_near(&report, "Team / Waiting", waiting, 0.06);
    is_near(&report, "Team / Utilization", 2.0 / 3.0, 0.01);
    is_near(&report, "A / Busy", 0.6, 0.02);
}
