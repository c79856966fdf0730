use quadevs_kernel::Formalism;

use super::{is_near, library, number, outputs, outputs_in_any_order, run, run_in, simulation, system};

#[test]
fn an_m_m_c_queue_follows_erlangs_formula() {
    for (channels, service) in [(2, 60.0), (3, 120.0)] {
        let (offered, servers) = (service / 60.0_f64, f64::from(channels));
        let term = |count: i32| offered.powi(count) / (1..=count).map(f64::from).product::<f64>();
        let all_busy = term(channels) / (1.0 - offered / servers);
        let wait = all_busy / (all_busy + (0..channels).map(term).sum::<f64>()) * service / (servers - offered);
        let parameters = [("Channels", &*channels.to_string()), ("Mean time", &format!("duration({service}, 's')"))];
        let (report, _) = run("Service desk", "100 days", &parameters, &[]);
        is_near(&report, "Mean wait", wait, 0.06);
        is_near(&report, "Mean time in the system", wait + service, 0.03);
        is_near(&report, "Utilization", offered / servers, 0.01);
    }
}

#[test]
fn an_m_m_1_k_queue_turns_away_the_share_that_theory_says() {
    let (load, room) = (0.75_f64, 5);
    let chance = |present: i32| load.powi(present) / (0..=room).map(|count| load.powi(count)).sum::<f64>();
    let present = (0..=room).map(|count| f64::from(count) * chance(count)).sum::<f64>();
    let (report, _) = run(
        "Service desk",
        "100 days",
        &[("Channels", "1"), ("Capacity", "4"), ("Mean time", "duration(45, 's')")],
        &[],
    );
    is_near(&report, "Rejected share", chance(room), 0.05);
    is_near(&report, "Mean time in the system", present * 60.0 / (1.0 - chance(room)), 0.02);
}

#[test]
fn a_queue_keeps_its_discipline() {
    let inputs =
        [(1, "in", "{priority = 2}"), (2, "in", "{priority = 1}"), (3, "in", "{priority = 3}"), (4, "ready", "1")];
    for (discipline, priority) in [("'first'", 2), ("'last'", 3), ("'priority'", 1)] {
        assert!(
            outputs("Queue", &[("Discipline", discipline)], &inputs)
                .contains(&format!("4 out {{priority = {priority}}}"))
        );
    }
}

#[test]
fn items_that_arrive_together_compete_for_an_idle_server() {
    let inputs = [(0, "ready", "1"), (1, "in", "{priority = 9}"), (1, "in", "{priority = 1}")];
    assert_eq!(outputs("Queue", &[("Discipline", "'priority'")], &inputs), ["1 out {priority = 1}", "1 length 1"]);
}

#[test]
fn a_server_or_a_queue_that_is_linked_wrongly_says_so() {
    for (model, advice) in [("Server", "Put a Queue before"), ("Queue", "Link the Server's ready port")] {
        let (report, _) = run_in(&library(), &simulation(model, "9 s", &[], &[(1, "in", "1"), (1, "in", "2")]), "");
        assert!(report.error().unwrap().message.contains(advice));
    }
}

#[test]
fn items_are_delayed_routed_and_batched() {
    let three = [(1, "in", "{id = 1}"), (2, "in", "{id = 2}"), (3, "in", "{id = 3}")];
    let ways =
        |model, parameters| outputs(model, parameters, &three).iter().map(|output| &output[2..3]).collect::<String>();
    assert_eq!(outputs("Delay", &[], &three)[2], "63 out {id = 3}");
    assert_eq!(ways("Router in turn", &[]), "fsf");
    assert_eq!(ways("Router by field", &[("Test", "'above'")]), "sff");
    assert_eq!(ways("Router by chance", &[("Chance", "0")]), "sss");
    let batches = outputs("Batch", &[("Size", "2"), ("Longest wait", "duration(5, 's')")], &three);
    assert_eq!(batches, ["2 out {{id = 1}, {id = 2}}", "8 out {{id = 3}}"]);
}

#[test]
fn an_item_is_rejected_only_if_no_room_appears_in_its_instant() {
    let rejected = |seconds: u32| {
        let messages = outputs_in_any_order(
            &[("Door", "Clock"), ("Line", "Queue"), ("Desk", "Server")],
            "Door.tick>Line.in Line.out>Desk.in Desk.ready>Line.ready Line.rejected>out",
            &format!(
                "set_parameter('Line', 'Capacity', 0) set_parameter('Desk', 'Distribution', 'constant')
                set_parameter('Desk', 'Mean time', duration({seconds}, 's'))"
            ),
        );
        messages.iter().map(|message| number(&message.value)).collect::<Vec<_>>()
    };
    assert_eq!(rejected(60), [0.0; 0]);
    assert_eq!(rejected(61), [2.0, 4.0, 6.0, 8.0, 10.0]);
}

#[test]
fn two_servers_on_one_queue_are_refused() {
    let (report, _) = system(
        Formalism::Classic,
        &[("Line", "Queue"), ("A", "Server"), ("B", "Server")],
        "Line.out>A.in Line.out>B.in A.ready>Line.ready B.ready>Line.ready",
        "",
    );
    assert!(report.error().unwrap().message.contains("Use one Server with more Channels"));
}
