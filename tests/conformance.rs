//! Each `conformance/GROUP.ron` has a simulation for each case, and `GROUP.json` what `run --json` must give.
//! An expected object names only the keys that matter; "outputs" lists `[ticks, port, value]`,
//! "measure" holds each measure by its title, and "warned" lists the warnings' codes, sorted.
//! `{"about": X}` matches within half a percent.

use serde_json::{Value, json};

use crate::command::{quadevs, source};

fn matches(got: &Value, wanted: &Value) -> bool {
    match (got, wanted) {
        (_, Value::Object(wanted)) if let Some(about) = wanted.get("about").and_then(Value::as_f64) => {
            got.as_f64().is_some_and(|got| (got - about).abs() <= 0.005 * about.abs())
        }
        (Value::Object(got), Value::Object(wanted)) => {
            wanted.iter().all(|(key, wanted)| got.get(key).is_some_and(|got| matches(got, wanted)))
        }
        (Value::Array(got), Value::Array(wanted)) => {
            got.len() == wanted.len() && got.iter().zip(wanted).all(|(got, wanted)| matches(got, wanted))
        }
        _ => got == wanted,
    }
}

fn conforms(group: &str) {
    let cases = std::fs::read_to_string(source(&format!("tests/conformance/{group}.json"))).unwrap();
    let cases: serde_json::Map<String, Value> = serde_json::from_str(&cases).unwrap();
    assert!(!cases.is_empty());
    for (name, wanted) in cases {
        let finished = quadevs(["run", &format!("tests/conformance/{group}.ron"), "--simulation", &name, "--json"]);
        let mut got = finished.json();
        let outputs = got["messages"].as_array().unwrap().iter().filter(|message| message["direction"] == "output");
        got["outputs"] = outputs.map(|message| json!([message["ticks"], message["port"], message["value"]])).collect();
        let warnings = got["warnings"].as_array().into_iter().flatten();
        let codes: std::collections::BTreeSet<&str> = warnings.filter_map(|warning| warning["code"].as_str()).collect();
        got["warned"] = json!(codes);
        let titled = |measure: &Value| {
            let names = measure["component"].as_array().unwrap().iter().chain([&measure["name"]]);
            (names.map(|name| name.as_str().unwrap()).collect::<Vec<_>>().join(" / "), measure.clone())
        };
        got["measure"] = got["measures"].as_array().into_iter().flatten().map(titled).collect();
        assert!(matches(&got, &wanted), "{name}\n got    {got}\n wanted {wanted}");
        let fails = wanted.get("error").is_some();
        assert_eq!((finished.status, got.get("error").is_some()), (i32::from(fails), fails), "{name}: {got}");
        if let Some(error) = got.get("error") {
            assert!(error["message"].as_str().is_some_and(|message| !message.is_empty()), "{name}");
            assert!(error["hint"].is_string() || error["code"] == "lua" || error["code"] == "model-error", "{name}");
        }
    }
}

#[test]
fn basics() {
    conforms("basics");
}

#[test]
fn order() {
    conforms("order");
}

#[test]
fn time() {
    conforms("time");
}

#[test]
fn rules() {
    conforms("rules");
}

#[test]
fn parallel() {
    conforms("parallel");
}

#[test]
fn traps() {
    conforms("traps");
}

#[test]
fn compatible() {
    conforms("compatible");
}

#[test]
fn measures() {
    conforms("measures");
}

#[test]
fn processes() {
    conforms("processes");
}

#[test]
fn groups() {
    conforms("groups");
}

#[test]
fn calendar() {
    conforms("calendar");
}
