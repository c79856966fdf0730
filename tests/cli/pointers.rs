//! The `pointers` example does what its descriptions say.

use serde_json::{Value, json};

use crate::command::quadevs;

fn run(simulation: &str) -> Value {
    quadevs(["run", "examples/pointers/pointers.ron", "--simulation", simulation, "--json"]).json()
}

#[test]
fn each_case_is_refused_and_its_correction_runs() {
    for (case, code, culprit, corrected) in [
        ("Case 1", "foreign-table-write", "B", json!([["B has", "bread, jam"]])),
        ("Case 2", "foreign-table-store", "B", json!([["B has", "bread"]])),
        ("Case 3", "received-table-write", "B", json!([["B has", "bread, jam"], ["C has", "bread"]])),
        ("Case 4", "foreign-table-store", "C", json!([["C has", "bread, jam"], ["B has", "bread"]])),
    ] {
        let error = &run(case)["error"];
        assert_eq!(json!([error["code"], error["component"], error["line"]]), json!([code, [culprit], 2]), "{case}");
        let got = run(&format!("{case} corrected"));
        let messages = got["messages"].as_array().unwrap().iter();
        assert_eq!(messages.map(|message| json!([message["port"], message["value"]])).collect::<Value>(), corrected);
    }
}

#[test]
fn the_two_ways_to_write_one_model_give_the_same_messages() {
    let [convenient, conventional] = ["Convenient", "Conventional"].map(run);
    assert_eq!(convenient["messages"].as_array().unwrap().len(), 5 * 3 + 2);
    assert_eq!(convenient["messages"], conventional["messages"]);
    assert_eq!([&convenient["transitions"]["internal"], &conventional["transitions"]["internal"]], [5, 20]);
}
