//! The manual's Lua, each block in the least model that gives it a meaning.

use quadevs_kernel::Tab;
use serde_json::{Value, json};

use super::blocks;
use crate::cli::Scratch;

/// A field of a project file.
fn tab(name: impl ToString, code: &str) -> String {
    format!("{}: r###\"{code}\"###,", name.to_string().to_lowercase().replace(' ', "_"))
}

/// Of a block in which a comment names each tab.
fn tabs(block: &str) -> String {
    let sections = format!("\n{block}");
    sections.split("\n-- ").filter_map(|section| section.split_once('\n')).map(|(name, code)| tab(name, code)).collect()
}

/// Simulates the model "M". It must give no warning, from `check` or from the run.
#[track_caller]
fn run(models: &str, simulation: &str) -> Value {
    let text =
        format!(r#"Project(format: 2, models: [{models}], simulations: [(name: "S", model: "M", {simulation})])"#);
    let scratch = Scratch::new(&text);
    assert_eq!(scratch.command("check", &[]).stdout, "No problems found.\n");
    let results = scratch.command("run", &["--json"]).json();
    assert!(results.get("error").is_none() && results.get("warnings").is_none(), "{results}");
    results
}

fn sent(results: &Value) -> Value {
    let outputs = results["messages"].as_array().unwrap().iter().filter(|message| message["direction"] == "output");
    outputs.map(|message| json!([message["ticks"], message["value"]])).collect()
}

#[track_caller]
fn mean(results: &Value, name: &str) -> f64 {
    let measure = results["measures"].as_array().unwrap().iter().find(|measure| measure["name"] == name);
    measure.unwrap_or_else(|| panic!("no {name} in {results}"))["mean"].as_f64().unwrap()
}

const IN_MINUTES: &str = r#"time_resolution: "minutes","#;
const EACH_MINUTE: &str = r#"time_resolution: "minutes", time_advance: "return duration(1, 'minutes')","#;
const TWO_JOBS: &str =
    r#"inputs: [(time: "0", port: "job", value: "'a'"), (time: "1 min", port: "job", value: "'b'")],"#;

#[test]
fn a_first_model() {
    let [cooling] = blocks("docs/first-model.md");
    let tabs = tab(Tab::StateInitialization, "temperature = 90") + &tab(Tab::InternalTransition, &cooling);
    let results = run(&format!(r#"Atomic(name: "M", outputs: ["out"], {EACH_MINUTE} {tabs})"#), r#"end_time: "3 min""#);
    assert_eq!(sent(&results), json!([[1, 83], [2, 76.7]]));
}

#[test]
fn writing_models() {
    let [server, beat, passing, bag] = blocks("docs/models.md");
    let face = r#"inputs: ["job"], outputs: ["finished"], statistics: [(name: "Jobs done")],
        parameters: [(name: "Work time", default: "duration(4, 'min')")],"#;
    let links = r#"links: [(from: (port: "job"), to: (component: "Bench", port: "job")),
        (from: (component: "Bench", port: "finished"), to: (port: "finished"))],"#;
    let models = format!(
        r#"Atomic(name: "Server", {IN_MINUTES} {face} {}),
        Coupled(name: "M", {face} components: [(name: "Bench", model: "Server")], {links} {})"#,
        tabs(&server),
        tabs(&passing)
    );
    let results = run(&models, &format!(r#"{TWO_JOBS} parameters: {{"Work time": "duration(3, 'min')"}}"#));
    assert_eq!((sent(&results), &results["statistics"]["Jobs done"]), (json!([[3, "a"], [6, "b"]]), &json!(2)));

    let ports = format!(r#"name: "M", {IN_MINUTES} inputs: ["job"], outputs: ["out"],"#);
    let code = tabs(&beat) + &tab(Tab::InternalTransition, "output('out', 1)");
    let results = run(&format!("Atomic({ports} {code})"), &format!(r#"{TWO_JOBS} end_time: "11 min""#));
    assert_eq!(sent(&results), json!([[5, 1], [10, 1]]));

    let rest = "-- State Initialization\nqueue = {}\n-- Time Advance\nreturn every(duration(5, 'min'))\n-- Output\noutput('out', queue)";
    let model = format!("Atomic({ports} formalism: Parallel, {} {})", tabs(&bag), tabs(rest));
    assert_eq!(sent(&run(&model, &format!(r#"{TWO_JOBS} end_time: "6 min""#))), json!([[5, ["a", "b"]]]));
}

#[test]
fn processes() {
    let [clinic] = blocks("docs/processes.md");
    let results = run(&format!(r#"Process(name: "M", {})"#, tab(Tab::Process, &clinic)), r#"end_time: "100 days""#);
    let offered = 15.0 / 6.0 / 3.0 * (1.0 - mean(&results, "Nurses gave up"));
    assert!((mean(&results, "Nurses utilization") - offered).abs() < 0.02 && mean(&results, "Stay") > 900.0);
}

#[test]
fn calendar_and_data() {
    let [shifts] = blocks("docs/calendar-and-data.md");
    let results = run(&format!(r#"Process(name: "M", {})"#, tab(Tab::Process, &shifts)), r#"end_time: "70 days""#);
    let expected = 12.0 * (4.0 * 24.0 + 9.0) / (7.0 * 24.0) * 4.0 / 60.0;
    assert!((mean(&results, "Nurses busy") - expected).abs() < 0.02, "{results}");
}

#[test]
fn measures() {
    let [recording, drawing] = blocks("docs/measures.md");
    let code =
        format!("local came, line, busy, servers = duration(0), {{1, 2}}, 1, 4 wait(duration(1, 'min'))\n{recording}");
    let results = run(&format!(r#"Process(name: "M", {})"#, tab(Tab::Process, &code)), r#"end_time: "1 hour""#);
    assert_eq!(["Wait", "Queue", "Utilization"].map(|name| mean(&results, name)), [60.0, 2.0, 0.25]);

    let (value, draw) = drawing.split_once("-- in the model").unwrap();
    let model = format!(
        r#"Process(name: "M", parameters: [(name: "Time", {})], {} {})"#,
        tab("default", value),
        tab(Tab::ConstantInitialization, "service_time = get_parameter('Time')"),
        tab(Tab::Process, &format!("for _ = 1, 10000 do --{draw} observe('Work', work) end"))
    );
    assert!((mean(&run(&model, ""), "Work") / 60.0 - (2.0 + 5.0 + 12.0) / 3.0).abs() < 0.1);
}

#[test]
fn watching_it_move() {
    let [walk] = blocks("docs/pictures.md");
    let process = tab(Tab::Process, &walk);
    let scratch = Scratch::new(&format!(
        r#"Project(format: 2, models: [Process(name: "M", {process})], simulations: [(name: "S", model: "M")])"#
    ));
    scratch.command("run", &["--picture", &scratch.beside("walk.svg"), "--at", "2 s"]).says(0, "");
    assert!(std::fs::read_to_string(scratch.beside("walk.svg")).unwrap().contains("Visitor"));
}

#[test]
fn inputs_and_results() {
    let [flag, inputs] = blocks("docs/results.md");
    let model =
        format!(r#"Process(name: "M", inputs: ["job", "pause"], outputs: ["flag"], {})"#, tab(Tab::Process, &flag));
    assert_eq!(sent(&run(&model, "")), json!([[0, [[[1, 0, 0], [1, 1, 1]], [[1, 1, 1], [1, 0, 0]]]]]));

    let simulation = r#"(name: "S", model: "M", time_resolution: "seconds")"#;
    let scratch = Scratch::new(&format!("Project(format: 2, models: [{model}], simulations: [{simulation}])"));
    std::fs::write(scratch.beside("inputs.csv"), inputs).unwrap();
    let results = scratch.command("run", &["--inputs", &scratch.beside("inputs.csv"), "--json"]).json();
    let given = results["messages"].as_array().unwrap().iter().filter(|message| message["direction"] == "input");
    assert_eq!(
        given.map(|message| json!([message["ticks"], message["value"]])).collect::<Value>(),
        json!([[0, "chair"], [90, {"name": "table", "legs": 4}], [90, {"ticks": 300, "text": "5 minutes"}]])
    );
}

#[test]
fn best_practices() {
    let [send_first] = blocks("assets/help/practices.md");
    let code = tab(Tab::StateInitialization, "queue = {'a', 'b'}") + &tab(Tab::InternalTransition, &send_first);
    let results =
        run(&format!(r#"Atomic(name: "M", outputs: ["done"], {EACH_MINUTE} {code})"#), r#"end_time: "3 min""#);
    assert_eq!(sent(&results), json!([[1, "a"], [2, "b"]]));
}

#[test]
fn the_hints_of_empty_tabs() {
    let [constants, state, advance, external, internal, output, confluent, story, initialization, finalization] =
        blocks("assets/help/tabs.md");
    let face = r#"inputs: ["job"], outputs: ["out"], parameters: [(name: "Rate", default: "1")], statistics: [(name: "Total")],"#;
    let shared = [
        tab(Tab::ConstantInitialization, &constants),
        tab(Tab::StateInitialization, &state),
        tab(Tab::TimeAdvance, &advance),
        tab(Tab::Finalization, &format!("print(rate, #queue)\n{finalization}")),
    ]
    .concat();
    let simulation = format!(r#"{TWO_JOBS} end_time: "11 min", {IN_MINUTES}"#);

    let classic = tab(Tab::ExternalTransition, &external) + &tab(Tab::InternalTransition, &internal);
    let results = run(&format!(r#"Atomic(name: "M", {face} {shared} {classic})"#), &simulation);
    assert_eq!((sent(&results), &results["statistics"]["Total"]), (json!([[5, 1], [10, 2]]), &json!(2)));

    let parallel = tab(Tab::Output, &output) + &tab(Tab::ConfluentTransition, &confluent);
    let results = run(&format!(r#"Atomic(name: "M", formalism: Parallel, {face} {shared} {parallel})"#), &simulation);
    assert_eq!(sent(&results), json!([[5, 0], [10, 0]]));

    let models = format!(
        r#"Process(name: "Shop", parameters: [(name: "Rate")], {} {}),
        Coupled(name: "M", parameters: [(name: "Rate", default: "7")], components: [(name: "Component", model: "Shop")], {})"#,
        tab(Tab::ConstantInitialization, &constants),
        tab(Tab::Process, &format!("observe('Rate', rate)\n{story}")),
        tab(Tab::Initialization, &initialization)
    );
    let results = run(&models, r#"end_time: "1 day""#);
    assert!(mean(&results, "Rate") == 7.0 && mean(&results, "Stay") > 300.0);
}
