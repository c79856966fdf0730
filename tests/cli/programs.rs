//! Programs, as real child processes. They are shell scripts, so that no other language is needed.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::Scratch;
use crate::command::{program, quadevs};

const PROJECT: &str = r#"Project(format: 1, models: [
    Program(name: "Plant", time_resolution: "seconds", inputs: ["in"], outputs: ["out"], command: ["sh", "plant.sh", "$HOME; *"],
        parameters: [(name: "Size", default: "{2, wait = duration(1, 'min')}")], statistics: [(name: "Total")]),
    Coupled(name: "Site", inputs: ["in"], outputs: ["out"], statistics: [(name: "Total")], components: [(name: "North", model: "Plant")],
        links: [(from: (port: "in"), to: (component: "North", port: "in")), (from: (component: "North", port: "out"), to: (port: "out"))],
        finalization: "set_statistic('Total', get_statistic('North', 'Total') * 2)"),
], simulations: [(name: "Day", model: "Site", end_time: "100 s", inputs: [(time: "60 s", port: "in", value: "'x'")])])"#;

/// The program notes its own number and that of a helper, which would sleep on for minutes.
fn plant(script: &str) -> Scratch {
    let scratch = Scratch::new(PROJECT);
    let start = "sleep 300 & echo $$ $! > numbers.new; mv numbers.new numbers\nreply() { read -r line; echo \"$line\" >> requests; echo \"$1\"; }";
    fs::write(scratch.beside("plant.sh"), format!("{start}\n{script}")).unwrap();
    scratch
}

fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(20), "{what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn no_process_is_left(scratch: &Scratch) {
    for number in fs::read_to_string(scratch.beside("numbers")).unwrap().split_whitespace() {
        eventually("a process outlived the run", || {
            let status = fs::read_to_string(format!("/proc/{number}/status")).unwrap_or_default();
            let probe = Command::new("sh").args(["-c", "kill -0 $0", number]).stderr(Stdio::null()).status();
            status.contains("zombie") || !probe.unwrap().success()
        });
    }
}

#[test]
fn a_program_gets_the_requests_of_the_protocol() {
    let scratch = plant(
        r#"echo "given $1" >&2; reply '{"next": 60}'; reply '{"next": 60.0}'
        reply '{"outputs": [{"port": "out", "value": {"list": [1, true], "wait": {"ticks": 120, "text": ""}}}, {"port": "out"}]}'
        reply '{"next": null}'; reply '{"statistics": {"Total": 21}}'; read -r line; sleep 0.1; echo saved > saved"#,
    );
    let finished = scratch.command("run", &["--json", "--allow-programs"]);
    finished.says(0, "North: given $HOME; *");
    let got = finished.json();
    assert_eq!(got["messages"][1]["value"], json!({"list": [1, true], "wait": {"ticks": 120, "text": "2 minutes"}}));
    assert_eq!(json!([got["messages"][2]["value"], got["statistics"]]), json!([null, {"Total": 42}]));
    let requests = fs::read_to_string(scratch.beside("requests")).unwrap();
    let requests: Vec<Value> = requests.lines().map(|line| line.parse().unwrap()).collect();
    let (seed, size) =
        (requests[0]["seed"].as_u64().unwrap(), json!({"1": 2, "wait": {"ticks": 60, "text": "1 minute"}}));
    let expected = [
        json!({"call": "initialize", "protocol": 1, "time_resolution": "seconds", "seed": seed, "parameters": {"Size": size}}),
        json!({"call": "transition", "ticks": 60, "due": false, "inputs": [{"port": "in", "value": "x"}]}),
        json!({"call": "output", "ticks": 60}),
        json!({"call": "transition", "ticks": 60, "due": true, "inputs": []}),
        json!({"call": "finalize", "ticks": 100}),
    ];
    assert_eq!(requests, expected);
    assert!(fs::exists(scratch.beside("saved")).unwrap());
    no_process_is_left(&scratch);
}

#[test]
fn each_fault_of_a_program_gives_its_error_and_leaves_no_process() {
    let due = r#"reply '{"next": 5}';"#;
    for (script, code, words) in [
        (
            "echo 'no licence' >&2; exit 3",
            "program-failed",
            "3) without a reply to \"initialize\". The last lines of its standard error:\nno licence",
        ),
        ("reply 'Welcome!'; wait", "program-failed", "`Welcome!` is not a JSON object"),
        (r"printf '\377\376\n'; wait", "program-failed", "is not a JSON object"),
        (r#"reply '{"nxt": 5}'; wait"#, "program-failed", "\"next\" is missing"),
        (r#"reply '{"next": 0.5}'; wait"#, "program-failed", "whole number"),
        (r#"reply '{"error": "Too cold"}'; wait"#, "model-error", "Too cold"),
        ("yes noise | head -n 20000 >&2; echo last >&2; exit 1", "program-failed", "noise\nlast"),
        (
            &format!(r#"{due} reply '{{"outputs": [{{"port": "oot"}}]}}'; wait"#),
            "program-failed",
            "no output port named \"oot\"",
        ),
        (
            &format!(r#"{due} reply '{{"outputs": []}}'; reply '{{"next": 4}}'; wait"#),
            "program-failed",
            "4 is in the past at 5",
        ),
        (&format!("{due} exit 0"), "program-failed", "without a reply to \"output\""),
        ("trap '' TERM INT HUP; wait", "timeout", "time limit"),
        ("while :; do echo noise; done >&2", "timeout", "time limit"),
    ] {
        let (scratch, timeout) = (plant(script), if code == "timeout" { "0.5" } else { "30" });
        let finished = scratch.command("run", &["--json", "--allow-programs", "--timeout", timeout]);
        let error = &finished.json()["error"];
        assert_eq!(
            json!([finished.status, error["code"], error["component"]]),
            json!([1, code, ["North"]]),
            "{script}"
        );
        assert!(error["message"].as_str().is_some_and(|text| text.contains(words) && text.len() < 2000), "{error}");
        no_process_is_left(&scratch);
    }
}

#[test]
fn a_missing_program_or_command_is_named() {
    let missing = Scratch::new(&PROJECT.replace(r#"["sh","#, r#"["no-such-simulator","#));
    missing.command("run", &["--allow-programs"]).says(1, "[program-failed]: The program \"no-such-simulator\" cannot");
    let empty = Scratch::new(&PROJECT.replace(r#"["sh", "plant.sh", "$HOME; *"]"#, "[]"));
    assert!(empty.command("check", &[]).stdout.contains("\"Plant\" has no command"));
    empty.command("run", &["--allow-programs"]).says(1, "bad-structure");
}

#[test]
fn a_program_dies_with_a_killed_run() {
    let scratch = plant("wait");
    let mut run = program().arg("run").arg(&scratch.project).arg("--allow-programs").spawn().unwrap();
    eventually("the program starts", || fs::exists(scratch.beside("numbers")).unwrap());
    run.kill().and_then(|()| run.wait()).unwrap();
    no_process_is_left(&scratch);
}

#[test]
fn nothing_starts_without_consent() {
    let scratch = plant("exit");
    assert_eq!(scratch.command("check", &[]).stdout, "No problems found.\n");
    scratch.command("run", &[]).says(1, "[programs-not-allowed]");
    assert_ne!(scratch.command("experiment", &["--replications", "2"]).status, 0);
    assert!(!fs::exists(scratch.beside("numbers")).unwrap());

    let project = quadevs_kernel::Project::load(&scratch.project).unwrap();
    assert_eq!(quadevs_kernel::Project::from_ron(&project.to_ron()).unwrap(), project);
    assert_eq!(project.programs_of(&project.simulations[0])[0].command().unwrap(), ["sh", "plant.sh", "$HOME; *"]);
}

#[test]
#[ignore = "needs python3"]
fn the_thermostat_holds_the_room_near_its_target() {
    let got = quadevs(["run", "examples/federation/federation.ron", "--allow-programs", "--json"]).json();
    let temperatures = |hours: std::ops::Range<u64>| {
        let messages = got["messages"].as_array().unwrap().iter().filter(|message| message["port"] == "temperature");
        let during = messages.filter(move |message| hours.contains(&(message["ticks"].as_u64().unwrap() / 3600)));
        during.map(|message| message["value"].as_f64().unwrap()).collect::<Vec<_>>()
    };
    for (hours, target) in [(1..3, 20.0), (4..5, 17.0)] {
        let found = temperatures(hours);
        assert!(found.len() >= 60 && found.iter().all(|degrees| (degrees - target).abs() < 1.0), "{found:?}");
    }
    assert!(got["statistics"]["Switches"].as_u64().unwrap() > 10);
}
