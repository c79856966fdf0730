//! The files that release 2's experiments wrote, and the summary that it gave of them.

use std::fs;

use serde_json::Value;

use crate::cli::Scratch;
use crate::command::source;

const FOLDER: &str = "tests/released/experiment-2";

fn kept(name: &str) -> String {
    fs::read_to_string(source(&format!("{FOLDER}/{name}"))).unwrap()
}

fn copy_of_the_folder() -> Scratch {
    let scratch = Scratch::new(&kept("desk.ron"));
    for entry in source(FOLDER).read_dir().unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), scratch.beside(entry.file_name().to_str().unwrap())).unwrap();
    }
    scratch
}

fn experiment(scratch: &Scratch, simulation: &str, flags: &[&str]) -> Value {
    scratch.command("experiment", &[&["--json", "--simulation", simulation], flags].concat()).json()
}

/// JSON only gains keys.
fn has_all_of(later: &Value, earlier: &Value) -> bool {
    match (later, earlier) {
        (Value::Object(later), Value::Object(earlier)) => {
            earlier.iter().all(|(key, value)| later.get(key).is_some_and(|later| has_all_of(later, value)))
        }
        (Value::Array(later), Value::Array(earlier)) => {
            later.len() == earlier.len() && later.iter().zip(earlier).all(|(later, earlier)| has_all_of(later, earlier))
        }
        _ => later == earlier,
    }
}

#[test]
fn a_sweep_gives_its_summary_when_run_anew_merged_or_resumed() {
    let (scratch, summary) = (copy_of_the_folder(), serde_json::from_str(&kept("sweep.json")).unwrap());
    let [first, second] = ["shard-1.csv", "shard-2.csv"].map(|name| scratch.beside(name));
    for flags in [&[][..], &["--merge", &first, &second], &["--csv", &first, "--resume"]] {
        let results = experiment(&scratch, "Sweep", flags);
        assert!(has_all_of(&results, &summary), "{flags:?}: {results}");
    }
}

#[test]
fn a_search_resumes_along_the_same_points() {
    let scratch = copy_of_the_folder();
    let (path, rows) = (scratch.beside("search.csv"), kept("search.csv"));
    fs::write(&path, rows.split_inclusive('\n').take(7).collect::<String>()).unwrap();
    let resumed = experiment(&scratch, "Search", &["--csv", &path, "--resume", "--jobs", "1"]);
    assert_eq!(resumed, experiment(&scratch, "Search", &[]));
    assert_eq!(fs::read_to_string(&path).unwrap(), rows);
}
