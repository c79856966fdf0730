//! What an experiment must notice: in its plan, in its results, and in files that have been through other hands.

use std::fs;

use serde_json::{Value, json};

use super::Scratch;
use crate::command::source;

fn reporting(expression: &str) -> Scratch {
    Scratch::new(&format!(
        r##"Project(format: 1, simulations: [(name: "S", model: "M", time_resolution: "ms")], models: [
        Atomic(name: "M", parameters: [(name: "X", default: "1"), (name: "Deaf", default: "1")], statistics: [(name: "V")],
            constant_initialization: r#"x = get_parameter("X")"#, finalization: r#"set_statistic("V", {expression})"#)])"##
    ))
}

fn experiment(scratch: &Scratch, flags: &[&str]) -> Value {
    let finished = scratch.command("experiment", &[&["--json"], flags].concat());
    finished.says(0, "");
    finished.json()
}

fn warned(results: &Value) -> Vec<&str> {
    results["warnings"].as_array().into_iter().flatten().map(|warning| warning["message"].as_str().unwrap()).collect()
}

#[test]
fn a_computed_step_keeps_the_last_value() {
    for (range, count, last) in [
        ("0, 2 * math.pi, math.pi / 4", 9, json!(std::f64::consts::TAU)),
        ("1, 0, -1 / 3", 4, json!(0)),
        ("0, 1, 1 / 49", 50, json!(1)),
        ("0, 1, 0.3333", 4, json!(0.9999)),
        ("0, 0.9999999, 0.5", 2, json!(0.5)),
        ("duration(0), duration(1, 'h'), duration(1, 'h') / 7", 8, json!({"ticks": 3_600_000, "text": "1 hour"})),
    ] {
        let results = experiment(&reporting("1"), &["--vary", &format!("X=range({range})")]);
        let points = results["points"].as_array().unwrap();
        assert_eq!((points.len(), &points[points.len() - 1]["parameters"]["X"]), (count, &last), "{range}");
    }
}

#[test]
fn rounding_noise_has_no_sensitivity() {
    let study = |expression: &str| experiment(&reporting(expression), &["--between", "X=0, 1", "--sensitivity", "64"]);
    for noise in ["(x + 0.3) - x", "(x + 0.3) - x - 0.3"] {
        let results = study(noise);
        assert!(
            results["sensitivity"]["V"]["X"]["total"] == 0.0 && warned(&results)[0].contains("last digits"),
            "{results}"
        );
    }
    assert!(study("x * 1e-20")["sensitivity"]["V"]["X"]["total"].as_f64().unwrap() > 0.8);
}

#[test]
fn numbers_and_durations_are_not_averaged_together() {
    let by_luck = reporting("if math.random() < 0.5 then 0 else duration(5, 's')");
    by_luck.command("experiment", &["--replications", "20"]).says(2, "cannot be averaged");
    let by_point = experiment(&reporting("if x == 1 then 0 else duration(5, 's')"), &["--vary", "X={1, 2}"]);
    assert!(warned(&by_point)[0].contains("a duration in run 2 and a number in run 1"));
}

#[test]
fn warnings_outlast_shards_and_a_merge() {
    let scratch = reporting("x");
    let files = [scratch.beside("1.csv"), scratch.beside("2.csv")];
    for (shard, file) in ["1/2", "2/2"].iter().zip(&files) {
        experiment(&scratch, &["--vary", "Deaf={1, 2}", "--shard", shard, "--csv", file]);
    }
    assert_eq!(experiment(&scratch, &["--merge", &files[0], &files[1]])["warnings"][0]["code"], "unused-parameter");
}

#[test]
fn rows_that_a_spreadsheet_saved_again_resume_with_their_units() {
    let scratch = reporting("duration(x, 's')");
    let (path, plan) = (scratch.beside("rows.csv"), ["--vary", "X={2, 2.5, 1e-7 * 3e4}", "--replications", "2"]);
    let flags = [&plan[..], &["--csv", &path, "--resume"]].concat();
    let whole = experiment(&scratch, &flags);
    assert_eq!(whole["points"][1]["statistics"]["V"]["unit"], "seconds");
    for resaved in [
        "run,seed,X,V,error\n1,1,2,2,\n3,1,2.5,2.5,\n",
        "\u{feff}run;seed;X;V;error\r\n5;1;3,00E-03;0,003;\r\n3;1;2,5;2,5;\r\n;;;;\r\n",
        "\"run\"\t\"seed\"\t\"X\"\t\"V\"\t\"error\"\n1\t1\t2\t2",
    ] {
        fs::write(&path, resaved).unwrap();
        let resumed = experiment(&scratch, &flags);
        assert!(warned(&resumed)[0].contains("saved again"), "{resumed}");
        assert_eq!(resumed["points"], whole["points"], "{resaved}");
        assert_eq!(experiment(&scratch, &["--merge", &path])["points"], whole["points"]);
    }
    fs::write(&path, "run,seed,X,V,error\n3,1,2.5,02. Mai,\n").unwrap();
    scratch.command("experiment", &flags).says(2, "where a number was written");
}

#[test]
fn rows_of_release_1_merge_and_resume_but_do_not_mix_in_silence() {
    let scratch = Scratch::new(&fs::read_to_string(source("tests/released/experiment/waits.ron")).unwrap());
    for name in ["shard-1.csv", "shard-1.csv.plan", "shard-2.csv", "shard-2.csv.plan"] {
        fs::copy(source(&format!("tests/released/experiment/{name}")), scratch.beside(name)).unwrap();
    }
    let ([first, second], fresh) =
        (["shard-1.csv", "shard-2.csv"].map(|name| scratch.beside(name)), experiment(&scratch, &[]));
    assert_eq!(experiment(&scratch, &["--merge", &first, &second]), fresh);
    for flags in [&["--csv", &first, "--resume"][..], &["--merge", &first]] {
        let results = experiment(&scratch, flags);
        assert!(results["points"] == fresh["points"] && warned(&results)[0].contains("release 1"), "{results}");
    }
}

#[test]
fn text_stays_text_and_the_mark_is_a_choice() {
    let texts = r#"{"5%", "1/2", "12:30", "Mar 1", " 5", "'tis", "Größe"}"#;
    let scratch = reporting(&format!("({texts})[x]"));
    let path = scratch.beside("rows.csv");
    for _ in 0..2 {
        assert!(
            warned(&experiment(&scratch, &["--vary", "X=range(1, 7)", "--csv", &path, "--bom", "--resume"])).is_empty()
        );
    }
    let text = fs::read_to_string(&path).unwrap();
    let cells: Vec<&str> = text.lines().filter_map(|line| line.split(',').nth(3)).collect();
    assert_eq!(cells, ["V", "'5%", "'1/2", "'12:30", "'Mar 1", "' 5", "''tis", "Größe"]);
    assert!(text.starts_with("\u{feff}run,"));
}

#[test]
fn messages_come_back_from_their_file_as_they_were() {
    let scratch = Scratch::new(
        r##"Project(format: 1, models: [Atomic(name: "M", inputs: ["1/2"])], simulations: [(name: "S", model: "M", time_resolution: "ms",
        inputs: [(time: "0", port: "1/2", value: "{duration('maximum')}"), (time: "0", port: "1/2", value: "'Mar 1'")])])"##,
    );
    let path = scratch.beside("messages.csv");
    let first = scratch.command("run", &["--json", "--csv", &path, "--bom"]).json();
    assert_eq!(scratch.command("run", &["--json", "--inputs", &path]).json(), first);
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.starts_with('\u{feff}') && text.ends_with("0,input,'1/2,\"\"\"Mar 1\"\"\"\n"), "{text}");
}
