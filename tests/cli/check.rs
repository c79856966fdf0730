use serde_json::json;

use super::Scratch;

fn with_code(code: &str) -> Scratch {
    Scratch::new(&format!(
        r#"Project(format: 1, models: [Atomic(name: "M", outputs: ["out"], state_initialization: "{code}")], simulations: [(name: "S", model: "M")])"#
    ))
}

#[test]
fn an_error_exits_with_1_and_shows_its_line() {
    let scratch = with_code("x = y\noutput('out')");
    let finished = scratch.command("check", &[]);
    assert_eq!(finished.status, 1);
    assert!(
        finished.stdout.contains("2 | output('out')") && finished.stdout.ends_with("1 error and 1 warning.\n"),
        "{}",
        finished.stdout
    );
    let got = scratch.command("check", &["--json"]).json();
    assert_eq!(json!([got["errors"], got["warnings"]]), json!([1, 1]));
    let problem = ["severity", "code", "model", "tab", "line"].map(|key| &got["problems"][1][key]);
    assert_eq!(json!(problem), json!(["error", "wrong-tab", "M", "State Initialization", 2]));
}

#[test]
fn a_warning_blocks_nothing() {
    let scratch = with_code("if unset then output('out') end");
    let finished = scratch.command("check", &[]);
    assert!(finished.status == 0 && finished.stdout.ends_with("0 errors and 2 warnings.\n"), "{}", finished.stdout);
    assert_eq!(scratch.command("run", &[]).status, 0);
}

#[test]
fn scripts_are_checked_too() {
    let scratch = with_code("runscript('aide é.lua')");
    std::fs::write(scratch.beside("aide é.lua"), "x = 1\r\nx = = 2\r\n").unwrap();
    let finished = scratch.command("check", &[]);
    assert!(finished.status == 1 && finished.stdout.contains("2 | x = = 2\n"), "{}", finished.stdout);
}

#[test]
fn an_unreadable_project_exits_with_2() {
    Scratch::new("").command("check", &[]).says(2, "empty");
}
