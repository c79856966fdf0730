use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use super::Scratch;
use crate::command::{program, quadevs};

const COUNTER: &str = r##"Project(format: 1,
    models: [
        Atomic(name: "Counter", time_resolution: "minutes", inputs: ["reset"], outputs: ["count"],
            parameters: [(name: "Period", default: "duration(8, 'minutes')"), (name: "a=b", default: "0")],
            statistics: [(name: "Total"), (name: "Draw"), (name: "Unset")],
            constant_initialization: "period = get_parameter('Period') extra = get_parameter('a=b')",
            state_initialization: "n, wait = 0, period print('ready')",
            time_advance: "return wait",
            external_transition: "n = 0",
            internal_transition: "n += 1\noutput('count', n + (if n == 2 then extra else 0))",
            finalization: "set_statistic('Total', n) set_statistic('Draw', math.random())"),
    ],
    simulations: [(name: "Half hour", model: "Counter", end_time: "30 minutes", inputs: [(time: "9 minutes", port: "reset", value: "true")])],
)"##;

fn json(flags: &[&str]) -> Value {
    Scratch::new(COUNTER).command("run", &[flags, &["--json"]].concat()).json()
}

#[test]
fn results_for_a_person_go_to_standard_output_and_prints_to_standard_error() {
    let finished = Scratch::new(COUNTER).command("run", &[]);
    finished.says(0, "[0 minutes] Counter: ready");
    let lines: Vec<String> =
        finished.stdout.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in [
        "9 minutes input reset true",
        "25 minutes output count 2",
        "Total 2",
        "Unset not set",
        "Reached the end time, 30 minutes, after 4 transitions.",
    ] {
        assert!(lines.iter().any(|each| each == line), "{line}\n{}", finished.stdout);
    }
    assert!(!finished.stdout.contains("ready"));
}

#[test]
fn json_has_the_promised_shape() {
    let mut got = json(&["--simulation", "Half hour"]);
    assert_eq!(got["fingerprint"].take().as_str().unwrap().len(), 16);
    assert!(got["statistics"]["Draw"].take().is_f64());
    let output = |ticks, value| json!({"ticks": ticks, "direction": "output", "port": "count", "value": value});
    let wanted = json!({
        "simulation": "Half hour", "seed": 1, "time_resolution": "minutes", "end_ticks": 30,
        "transitions": {"internal": 3, "external": 1}, "stopped": "end-time", "fingerprint": null,
        "messages": [output(8, 1), {"ticks": 9, "direction": "input", "port": "reset", "value": true}, output(17, 1), output(25, 2)],
        "statistics": {"Total": 2, "Draw": null, "Unset": null}, "measures": [],
    });
    assert_eq!(got, wanted);
}

#[test]
fn flags_override_the_simulation() {
    assert_eq!(json(&["--end", "2 hours"])["end_ticks"], 120);
    assert_eq!(json(&["--end", "90 seconds"])["warnings"][0]["code"], "rounded-time");
    assert_eq!(json(&["--set", "Period=duration(1, 'min')", "--set", "a=b=100"])["messages"][1]["value"], 102);
    assert_eq!(json(&["--set", "Period=duration('forever')", "--end", "forever"])["stopped"], "no-events");
    assert_eq!(json(&["--seed", "2"]), json(&["--seed", "2"]));
    assert_ne!(json(&["--seed", "2"])["statistics"], json(&[])["statistics"]);
}

#[test]
fn watching_does_not_change_the_fingerprint() {
    let scratch = Scratch::new(COUNTER);
    let trace = scratch.beside("trace é.jsonl");
    let watched = scratch.command("run", &["--json", "--no-messages", "--trace", &trace]).json();
    assert_eq!((&watched["fingerprint"], watched.get("messages")), (&json(&[])["fingerprint"], None));
    let lines: Vec<Value> =
        std::fs::read_to_string(trace).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.len(), 4);
    assert_eq!(lines[1], json!({"ticks": 9, "component": [], "model": "Counter", "kind": "external", "port": "reset"}));
}

#[test]
fn a_failure_gives_the_messages_so_far_and_its_place() {
    let finished = Scratch::new(COUNTER).command("run", &["--json", "--set", "a=b={}"]);
    finished.says(1, "Internal Transition, line 2");
    let got = finished.json();
    assert_eq!((got["messages"].as_array().unwrap().len(), got.get("statistics")), (3, None));
    let place = ["code", "model", "tab", "line", "ticks"].map(|key| &got["error"][key]);
    assert_eq!(json!(place), json!(["lua", "Counter", "Internal Transition", 2, 25]));
    assert_eq!(json(&["--set", "Perod=1"])["error"]["code"], "unknown-name");
}

#[test]
fn limits_on_time_and_memory_end_the_run() {
    assert_eq!(json(&["--end", "forever", "--no-messages", "--timeout", "0.1"])["error"]["code"], "timeout");
    assert_eq!(json(&["--set", "a=b=#string.rep('x', 2e7)", "--memory-limit", "10"])["error"]["code"], "out-of-memory");
    assert_eq!(json(&["--set", "a=b=#string.rep('x', 2e7)", "--memory-limit", "100"]).get("error"), None);
}

#[test]
fn wrong_usage_and_unreadable_projects_exit_with_2() {
    let scratch = Scratch::new(COUNTER);
    for (flags, words) in [
        (&["--simulation", "Hour"][..], "Half hour"),
        (&["--end", "5"], "no unit"),
        (&["--set", "Period"], "NAME=EXPRESSION"),
        (&["--seed", "x"], "--seed"),
        (&["--timeout", "0"], "above zero"),
        (&["--memory-limit", "0"], "--memory-limit"),
        (&["--trace", &scratch.beside("missing/trace")], "cannot be written"),
        (&["--trace", scratch.project.to_str().unwrap()], "the project itself"),
        (&["--fast"], "--fast"),
    ] {
        scratch.command("run", flags).says(2, words);
    }
    quadevs(["run", "examples/tutorial/tutorial.ron"]).says(2, "--simulation");
    quadevs(["run", "missing.ron"]).says(2, "missing.ron cannot be read");
    quadevs(["rnu"]).says(2, "--help");
    let broken = Scratch::new("Project(format: 1,\nmodles: [])").command("run", &["--json"]);
    broken.says(2, "line 2, column");
    assert_eq!(broken.json()["error"]["code"], "bad-project");
}

#[test]
fn help_and_version_need_no_display() {
    assert!(quadevs(["--help"]).stdout.contains("Exit status"));
    assert_eq!(quadevs(["--version"]).stdout.trim(), concat!("quadevs ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let scratch = Scratch::new(&COUNTER.replace("print('ready')", ""));
    let mut command = program();
    command.arg("run").arg(&scratch.project).args(["--end", "forever", "--timeout", "60"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(5).count(), 5);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn measures_and_probes_read_well_and_flags_reach_an_experiment() {
    const CLINIC: &str = "tests/studio/thirty_measures.ron";
    let text = quadevs(["run", CLINIC, "--probe", "Triage / out", "--end", "5 h 30 min"]).stdout;
    let line = |start: &str| {
        text.lines()
            .find(|line| line.contains(start))
            .unwrap()
            .split("  ")
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .collect::<Vec<_>>()
    };
    assert_eq!(line("Triage / Work")[..3], ["Triage / Work", "8 min", "0 s"]);
    assert_eq!(line("probe")[1..3], ["probe", "Triage / out"]);
    assert_eq!(quadevs(["run", CLINIC, "--probe", "Triag / out"]).status, 2);

    let sweep = ["experiment", CLINIC, "--vary", "Speed of triage={1, 2}", "--replications", "2"];
    let text = quadevs(sweep).stdout;
    assert!(
        text.lines().any(|line| line.split_whitespace().eq("Triage / Work / mean 8 min 4 min".split(' ')))
            && !text.contains("p95"),
        "{text}"
    );
    let count = |warm_up: &str| {
        let points = quadevs([&sweep[..], &["--json", "--warm-up", warm_up]].concat()).json();
        points["points"][0]["statistics"]["Triage / Wait / count"]["mean"].as_f64().unwrap()
    };
    assert!(count("1 day") < 0.6 * count("0"));
}
