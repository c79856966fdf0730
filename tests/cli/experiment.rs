use std::fs;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::Scratch;
use crate::command::program;

/// A run with `n` equal to `Hang` goes on for ever, and one with 13 fails.
const DICE: &str = r##"Project(format: 1,
    models: [
        Atomic(name: "Dice",
            parameters: [(name: "n", default: "1"), (name: "It's \"$HOME\"", default: "''"), (name: "Hang", default: "0")],
            statistics: [(name: "Sum"), (name: "Time"), (name: "Lucky"), (name: "=Note")],
            constant_initialization: r#"n, note = get_parameter("n"), get_parameter([[It's "$HOME"]])
sides = read_csv("data/dé s.csv")[1].sides
if n == 13 then error("Unlucky,\n\"very\"") end
hangs = n == get_parameter("Hang")"#,
            time_advance: "return if hangs then duration(1, 'us') else duration('forever')",
            finalization: r#"local sum = math.random()
for _ = 1, n do sum += random.integer(1, sides) end
set_statistic("Sum", sum) set_statistic("Time", duration(n, "min"))
set_statistic("Lucky", sum > 4) set_statistic("=Note", note)"#),
    ],
    simulations: [(name: "Roll '$1'", model: "Dice", seed: 5, experiment: (replications: 4, vary: [(parameter: "n", values: "{1, 2}")]))],
)"##;

/// 36 runs, of which 12 fail.
pub(super) const PLAN: [&str; 6] =
    ["--vary", "n={1, 13, 3}", "--vary", r#"It's "$HOME"={"=1+1", "a, \"b\"\n`c`", "007"}"#, "--replications", "4"];

pub(super) fn dice() -> Scratch {
    let scratch = Scratch::new(DICE);
    fs::create_dir(scratch.beside("data")).unwrap();
    fs::write(scratch.beside("data/dé s.csv"), "sides\n6\n").unwrap();
    scratch
}

impl Scratch {
    /// The JSON and the CSV file of an experiment.
    #[track_caller]
    pub(super) fn results(&self, csv: &str, flags: &[&[&str]]) -> (Value, String) {
        let path = self.beside(csv);
        let finished = self.command("experiment", &[&["--json", "--csv", &path], &flags.concat()[..]].concat());
        assert!(finished.status < 2, "{}", finished.stderr);
        (finished.json(), fs::read_to_string(path).unwrap())
    }

    pub(super) fn start(&self, csv: &str, flags: &[&str]) -> Child {
        let mut command = program();
        command.arg("experiment").arg(&self.project).args(["--csv", &self.beside(csv)]).args(flags);
        command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
    }

    pub(super) fn wait_for_rows(&self, csv: &str, rows: usize) {
        wait_until(|| fs::read_to_string(self.beside(csv)).is_ok_and(|text| text.lines().count() > rows));
    }
}

#[track_caller]
pub(super) fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(90));
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Sends Ctrl-C's signal, and returns what the program said.
#[cfg(unix)]
pub(super) fn interrupt(child: Child) -> String {
    assert!(
        std::process::Command::new("sh")
            .args(["-c", "kill -INT $0", &child.id().to_string()])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn the_saved_experiment_runs_and_flags_override_it() {
    let scratch = dice();
    let got = scratch.command("experiment", &["--json"]).json();
    assert_eq!(
        json!([got["runs"], got["failed"], got["points"][1]["parameters"], got["points"][1]["runs"]]),
        json!([8, 0, {"n": 2}, 4])
    );
    let statistics = &got["points"][1]["statistics"];
    assert_eq!(
        statistics["Time"],
        json!({"mean": 120.0, "sd": 0.0, "ci95": [120.0, 120.0], "min": 120.0, "max": 120.0, "count": 4, "unit": "seconds"})
    );
    assert!(
        statistics["Lucky"]["max"] == 1.0
            && statistics["Sum"].get("unit").is_none()
            && statistics.get("=Note").is_none(),
        "{got}"
    );
    let got = scratch.command("experiment", &["--json", "--set", "n=3", "--replications", "1"]).json();
    assert_eq!(
        json!([
            got["runs"],
            got["points"][0]["statistics"]["Time"]["mean"],
            got["points"][0]["statistics"]["Sum"]["ci95"]
        ]),
        json!([1, 180.0, null])
    );
    let text = scratch.command("experiment", &[]).stdout;
    assert!(
        text.contains("  2 min  ") && text.contains(" ± ") && text.contains("8 runs, of which none failed."),
        "{text}"
    );
}

#[test]
fn sensitivity_and_searches_report_in_both_forms() {
    let scratch = dice();
    let flags = ["--between", "n=1, 9", "--between", "Hang=-2, -1", "--sensitivity", "16", "--replications", "1"];
    let (got, _) = scratch.results("s.csv", &[&flags]);
    assert_eq!((got["runs"].as_u64(), got["sensitivity"]["Time"]["Hang"]["total"].as_f64()), (Some(64), Some(0.0)));
    assert!(got["sensitivity"]["Time"]["n"]["first"].as_f64().unwrap() > 0.5);
    assert!(
        scratch.command("experiment", &flags).stdout.contains("Share of the variance of Time, from 16 base samples")
    );
    let flags = ["--between", "n=1, 9", "--maximize", "Time", "--budget", "40", "--replications", "1"];
    let whole = scratch.results("b.csv", &[&flags]);
    assert_eq!(json!([whole.0["best"]["parameters"], whole.0["best"]["value"]]), json!([{"n": 9}, 540.0]));
    assert!(scratch.command("experiment", &flags).stdout.contains("Best found\n  n  9\n"));
    fs::write(scratch.beside("b.csv"), &whole.1[..whole.1.len() / 2]).unwrap();
    assert_eq!(scratch.results("b.csv", &[&flags, &["--resume", "--jobs", "3"]]), whole);
}

#[test]
fn a_row_holds_its_error_keeps_text_as_text_and_can_be_repeated() {
    let scratch = dice();
    scratch.command("experiment", &PLAN).says(1, "Run 13 (seed 5, n = 13");
    let (got, csv) = scratch.results("all.csv", &[&PLAN]);
    assert_eq!(json!([got["runs"], got["failed"], got["points"][3]["failed"]]), json!([36, 12, 4]));
    let lines: Vec<&str> = csv.lines().collect();
    assert_eq!((lines.len(), lines[0]), (37, r#"run,seed,n,"It's ""$HOME""",Sum,Time,Lucky,'=Note,error"#));
    assert!(lines[13].starts_with(r#"13,5,13,"""=1+1""",,,,,"model-error: Unlucky, ""very"" (model"#), "{}", lines[13]);
    let cells: Vec<&str> = lines[27].split(',').collect();
    assert_eq!([cells[1], cells[2], cells[5], cells[7]], ["7", "3", "180.0", "'=1+1"]);
    let again = scratch.command("run", &["--json", "--seed", cells[1], "--set", &format!("n={}", cells[2])]).json();
    assert_eq!(again["statistics"]["Sum"].to_string(), cells[4]);
}

#[test]
fn threads_and_shards_give_the_same_rows() {
    let scratch = dice();
    let one = scratch.results("one.csv", &[&PLAN, &["--jobs", "1"]]);
    assert_eq!(scratch.results("many.csv", &[&PLAN, &["--jobs", "7"]]), one);
    let shards = [1, 2, 3, 4, 5].map(|part| {
        scratch.results(&format!("{part}.csv"), &[&PLAN, &["--shard", &format!("{part}/5")]]);
        scratch.beside(&format!("{part}.csv"))
    });
    let shards = shards.each_ref().map(String::as_str);
    assert_eq!(scratch.results("merged.csv", &[&PLAN, &["--merge"], &shards]), one);
    assert_eq!(scratch.results("merged.csv", &[&["--merge", shards[4]], &shards]), one);
    let partial = scratch.command("experiment", &[&["--json", "--merge"], &shards[2..]].concat());
    partial.says(1, "15 runs missing: 1-2, 6-7, ");
    assert_eq!(json!([partial.json()["runs"], partial.json()["missing_runs"][2]]), json!([21, 6]));
}

#[test]
fn a_killed_experiment_resumes_to_the_same_rows() {
    let (scratch, flags) = (dice(), ["--replications", "60"]);
    let whole = scratch.results("whole.csv", &[&flags]);
    let mut child = scratch.start("killed.csv", &flags);
    scratch.wait_for_rows("killed.csv", 5);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(scratch.results("killed.csv", &[&flags, &["--resume"]]), whole);

    // Rows out of order, a gap and half a line. The changed row shows that finished runs are not made again.
    let lines: Vec<&str> = whole.1.split_inclusive('\n').collect();
    let marked = lines[2].replace("60.0", "61.0");
    fs::write(scratch.beside("killed.csv"), [lines[0], lines[9], &marked, lines[1], &lines[3][..9]].concat()).unwrap();
    assert_eq!(scratch.results("killed.csv", &[&flags, &["--resume"]]).1, whole.1.replace(lines[2], &marked));
}

#[cfg(unix)]
#[test]
fn rows_are_written_past_a_slow_run_and_ctrl_c_keeps_them() {
    let scratch = dice();
    let flags = ["--vary", "n={1, 2, 3}", "--set", "Hang=1", "--replications", "1", "--jobs", "2"];
    let child = scratch.start("rows.csv", &flags);
    scratch.wait_for_rows("rows.csv", 2);
    scratch.command("experiment", &["--csv", &scratch.beside("rows.csv")]).says(2, "Another experiment");
    assert!(interrupt(child).contains("Stopped after 2 runs. Add --resume"));
    let (got, csv) = scratch.results("rows.csv", &[&flags, &["--resume", "--timeout", "0.05"]]);
    assert!(got["runs"] == 3 && got["failed"] == 1 && csv.lines().nth(1).unwrap().contains("timeout"), "{csv}");
}

#[test]
fn resuming_is_refused_once_a_missing_file_is_there() {
    let scratch = dice();
    let (data, away, csv) = (scratch.beside("data"), scratch.beside("away"), scratch.beside("rows.csv"));
    let flags = ["--csv", &csv, "--resume"];
    fs::rename(&data, &away).unwrap();
    scratch.command("experiment", &flags[..2]).says(1, "");
    fs::rename(&away, &data).unwrap();
    scratch.command("experiment", &flags).says(2, "data/dé s.csv changed");
}

#[test]
fn resuming_is_refused_after_any_change() {
    let scratch = dice();
    let (_, before) = scratch.results("rows.csv", &[]);
    let csv = scratch.beside("rows.csv");
    let resume = |flags: &[&str]| scratch.command("experiment", &[&["--csv", &csv, "--resume"], flags].concat());
    resume(&["--replications", "5"]).says(2, "plan changed");
    resume(&["--seed", "6"]).says(2, "settings changed");
    fs::write(scratch.beside("data/dé s.csv"), "sides\n8\n").unwrap();
    resume(&[]).says(2, "data/dé s.csv changed");
    fs::write(&scratch.project, DICE.replace("sum > 4", "sum > 5")).unwrap();
    resume(&[]).says(2, "models changed");
    assert_eq!(fs::read_to_string(&csv).unwrap(), before);
    fs::remove_file(format!("{csv}.plan")).unwrap();
    resume(&["--seed", "6"]).says(2, "another seed");
    assert_eq!(fs::read_to_string(&csv).unwrap(), before);
}

#[cfg(target_os = "linux")]
#[test]
fn ten_million_runs_start_at_once_in_little_memory() {
    let scratch = dice();
    for (csv, flags) in [
        ("seeds.csv", ["--vary", "n={1}", "--replications", "10000000"]),
        ("points.csv", ["--vary", "Hang=range(2, 10000001)", "--replications", "1"]),
    ] {
        let child = scratch.start(csv, &[&flags[..], &["--jobs", "2"]].concat());
        scratch.wait_for_rows(csv, 50);
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        assert!(interrupt(child).contains("Stopped after"));
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok());
        assert!(peak.unwrap() < 70_000, "{peak:?} kB");
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    let scratch = dice();
    for (flags, words) in [
        (&["--vary", "n=range(0, 1, 0)"][..], "step"),
        (&["--vary", "m={1}"], "Did you mean \"n\""),
        (&["--vary", "n"], "has no ="),
        (&["--vary", "n={1}", "--set", "n=2"], "both"),
        (&["--between", "n=0, 1"], "continuous"),
        (&["--samples", "4", "--minimize", "Sum"], "cannot be used with"),
        (&["--budget", "9"], "--minimize"),
        (&["--minimize", "Sum", "--shard", "1/2"], "one machine"),
        (&["--minimize", "Sum", "--slurm", "2"], "one machine"),
        (&["--shard", "0/2"], "from 1"),
        (&["--jobs", "0"], "--jobs"),
        (&["--resume"], "--csv"),
        (&["--csv", scratch.project.to_str().unwrap()], "the project itself"),
        (&["--csv", &scratch.beside("data/dé s.csv")], "a file that the project reads"),
        (&["--csv", &scratch.beside("missing/rows.csv")], "cannot be written"),
        (&["--merge", &scratch.beside("missing.csv")], "cannot be read"),
        (&["--merge", &scratch.beside("data/dé s.csv")], "other columns"),
    ] {
        scratch.command("experiment", flags).says(2, words);
    }
    let output = program()
        .arg("experiment")
        .arg(&scratch.project)
        .args(["--slurm", "2"])
        .env("PATH", scratch.beside("data"))
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("sbatch was not found")
    );
}
