use quadevs_kernel::{InputMessage, serve};
use serde_json::{Value, json};

use crate::fixture::Fixture;

/// Sends back the sum of its inputs, a period after the last.
fn adder() -> Fixture {
    let mut fixture = Fixture::ron(
        r#"Atomic(name: "Adder", time_resolution: "s", inputs: ["in"], outputs: ["out"], statistics: [(name: "Idle")],
            parameters: [(name: "Period", default: "duration(1, 's')")], constant_initialization: "period = get_parameter('Period')",
            state_initialization: "sum = 0", time_advance: "return period", internal_transition: "output('out', {sum = sum})",
            external_transition: "local _, value = input() sum += value", finalization: "set_statistic('Idle', elapsed())")"#,
    );
    fixture.simulation.inputs.push(InputMessage::new("0", "in", "100"));
    fixture.simulation.parameters.insert("Period".to_owned(), "duration(5, 's')".to_owned());
    fixture.until("1 s")
}

/// The replies, and whether the last was an error.
fn replies(requests: &[Value]) -> (Vec<Value>, bool) {
    let (Fixture { project, simulation, options }, mut written) = (adder(), Vec::new());
    let requests: String = requests.iter().map(|request| format!("{request}\r\n\n")).collect();
    let error = serve(&project, &simulation, &options, requests.as_bytes(), &mut written).unwrap();
    (String::from_utf8(written).unwrap().lines().map(|line| line.parse().unwrap()).collect(), error.is_some())
}

#[test]
fn the_callers_settings_replace_the_simulations() {
    let period = json!({"Period": {"ticks": 2500, "text": ""}});
    let (got, failed) = replies(&[
        json!({"call": "initialize", "protocol": 1, "time_resolution": "milliseconds", "seed": 7, "parameters": period}),
        json!({"call": "transition", "ticks": 500, "due": false, "inputs": [{"port": "in", "value": 2}]}),
        json!({"call": "output", "ticks": 3000}),
        json!({"call": "transition", "ticks": 3000, "due": true, "inputs": [{"port": "in", "value": 3}]}),
        json!({"call": "finalize", "ticks": 4000}),
        json!("never read"),
    ]);
    let outputs = json!({"outputs": [{"port": "out", "value": {"sum": 2}}]});
    let statistics = json!({"statistics": {"Idle": {"ticks": 1000, "text": "1 second"}}});
    assert_eq!(
        json!([got, failed]),
        json!([[{"next": 2500}, {"next": 3000}, outputs, {"next": 5500}, statistics], false])
    );
    assert_eq!(replies(&[json!({"call": "initialize", "parameters": {}})]).0, [json!({"next": 1})]);
    assert_eq!(replies(&[json!({"call": "initialize"})]).0, [json!({"next": 5})]);
}

#[test]
fn a_wrong_request_is_explained_and_changes_nothing() {
    let transition = |ticks: f64, due: bool, port: &str| json!({"call": "transition", "ticks": ticks, "due": due, "inputs": [{"port": port, "value": 1}]});
    for (request, words) in [
        (json!([1]), "not a JSON object"),
        (json!({"call": "step"}), "must be initialize, output"),
        (json!({"call": "initialize"}), "called already"),
        (json!({"call": "output"}), "\"ticks\" is missing"),
        (json!({"call": "output", "ticks": 4}), "\"next\" is 5"),
        (json!({"call": "transition", "ticks": 1, "due": false, "input": []}), "no key \"input\""),
        (transition(6.0, false, "in"), "\"next\" is 5"),
        (transition(4.0, true, "in"), "\"next\" is 5"),
        (transition(-1.0, false, "in"), "0 or more"),
        (transition(1.5, false, "in"), "whole number"),
        (json!({"call": "finalize", "ticks": 6}), "\"next\" is 5"),
        (transition(1.0, false, "on"), "no input port named \"on\" (it has \"in\")"),
    ] {
        let (got, failed) = replies(&[json!({"call": "initialize"}), request, json!({"call": "output", "ticks": 5})]);
        assert!(got[1]["error"].as_str().unwrap().contains(words), "{}", got[1]);
        assert_eq!((&got[2]["outputs"][0]["value"], failed), (&json!({"sum": 0}), false));
    }
    for request in [
        json!({"call": "output", "ticks": 0}),
        json!({"call": "initialize", "protocol": 2}),
        json!({"call": "initialize", "time_resolution": "hours"}),
        json!({"call": "initialize", "parameters": {"Priod": 1}}),
    ] {
        assert!(replies(std::slice::from_ref(&request)).1, "{request}");
    }
}

#[test]
fn a_failure_of_the_model_is_the_last_reply() {
    let text = json!({"call": "transition", "ticks": 1, "due": false, "inputs": [{"port": "in", "value": "x"}]});
    let (got, failed) = replies(&[json!({"call": "initialize"}), text, json!({"call": "finalize", "ticks": 2})]);
    assert!(failed && got.len() == 2 && got[1]["error"].as_str().unwrap().contains("External Transition, line 1"));
}

#[test]
fn a_value_may_be_nested_as_deep_as_in_lua() {
    let Fixture { project, simulation, options } = Fixture::tabs(&[]);
    for (depth, is_refused) in [(200, false), (201, true), (100_000, true)] {
        let value = format!(r#"{}"[\"["{}"#, "[".repeat(depth), "]".repeat(depth));
        let inputs = format!(r#"[{{"port": "in", "value": {value}}}]"#);
        let transition = format!(r#"{{"call": "transition", "ticks": 1, "due": false, "inputs": {inputs}}}"#);
        let requests = format!("{}\n{transition}\n", json!({"call": "initialize"}));
        let error = serve(&project, &simulation, &options, requests.as_bytes(), Vec::new()).unwrap();
        assert_eq!(error.map(|error| error.contains("200 deep")), is_refused.then_some(true));
    }
}
