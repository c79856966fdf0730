//! Writing results loses nothing that was there.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::process::Command;

use super::Scratch;

fn talker(start: &str) -> Scratch {
    Scratch::new(&format!(
        r##"Project(format: 1, simulations: [(name: "S", model: "M", end_time: "500 seconds")], models: [
        Atomic(name: "M", outputs: ["out"], constant_initialization: r#"{start}"#, time_advance: "return duration(1, 's')",
            internal_transition: "output('out', 'some words')")])"##
    ))
}

/// The exit status and standard error of a run under a limit of the shell's.
fn run_under(limit: &str, scratch: &Scratch, flags: &[&str]) -> (Option<i32>, String) {
    let script = format!("ulimit {limit}; exec \"$0\" \"$@\"");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_quadevs"), "run", "--no-messages"]).arg(&scratch.project);
    let output = shell.args(flags).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    let scratch = talker("");
    let (path, old) = (scratch.beside("old"), "earlier results\n".repeat(200));
    for flag in ["--csv", "--trace"] {
        fs::write(&path, &old).unwrap();
        let (status, said) = run_under("-f 2", &scratch, &[flag, &path]);
        assert!(status == Some(1) && said.contains("could not be written"), "{status:?} {said}");
        assert_eq!(fs::read_to_string(&path).unwrap(), old);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn too_little_address_space_is_an_error() {
    let (status, said) = run_under("-v 280000", &talker(""), &[]);
    assert!(status == Some(1) && said.contains("error[out-of-memory]"), "{status:?} {said}");
}

#[test]
fn replacing_a_file_keeps_its_links_and_its_group() {
    let scratch = talker("");
    let write = |name: &str| scratch.command("run", &["--csv", &scratch.beside(name)]).says(0, "");
    let has_messages = |name: &str| fs::read_to_string(scratch.beside(name)).unwrap().lines().count() == 500;
    for length in [1, 100_000] {
        fs::write(scratch.beside("a.csv"), "x".repeat(length)).unwrap();
        let _ = fs::hard_link(scratch.beside("a.csv"), scratch.beside("twin.csv"));
        write("a.csv");
        assert!(has_messages("a.csv") && has_messages("twin.csv"));
    }

    symlink("later.ron", scratch.beside("link.ron")).unwrap();
    quadevs_kernel::Project::default().save(scratch.beside("link.ron").as_ref()).unwrap();
    assert!(fs::symlink_metadata(scratch.beside("link.ron")).unwrap().is_symlink());
    assert!(fs::exists(scratch.beside("later.ron")).unwrap());

    fs::write(scratch.beside("b.csv"), "x").unwrap();
    // Only root may give a file to any group.
    let _ = chown(scratch.beside("b.csv"), None, Some(4321));
    let group = || fs::metadata(scratch.beside("b.csv")).unwrap().gid();
    let before = group();
    write("b.csv");
    assert!(has_messages("b.csv") && group() == before);
}

#[test]
fn results_replace_no_file_that_a_run_reads_by_a_computed_name() {
    let scratch = talker(r#"rows = read_text(string.reverse("vsc.a"))"#);
    let (path, earlier) = (scratch.beside("a.csv"), "run,seed,error\n1,1,\n");
    fs::write(&path, earlier).unwrap();
    for command in ["run", "experiment"] {
        scratch.command(command, &["--csv", &path]).says(2, "a file that the project reads");
        assert_eq!(fs::read_to_string(&path).unwrap(), earlier);
    }
    fs::hard_link(&scratch.project, scratch.beside("twin")).unwrap();
    scratch.command("run", &["--trace", &scratch.beside("twin")]).says(2, "the project itself");
}

#[test]
fn a_program_that_ends_badly_after_its_last_reply_gets_a_warning() {
    let script = r#"read a; echo '{"next": null}'; read a; echo '{"statistics": {}}'; echo 'disk full' >&2; exit 3"#;
    let scratch = Scratch::new(&format!(
        r##"Project(format: 1, simulations: [(name: "S", model: "P")], models: [Program(name: "P", command: ["sh", "-c", r#"{script}"#])])"##
    ));
    let finished = scratch.command("run", &["--allow-programs", "--json"]);
    finished.says(0, "exit status: 3");
    assert_eq!(finished.json()["warnings"][0]["code"], "program-failed");
}
