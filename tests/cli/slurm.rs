//! Against a real cluster: `.ci/with-slurm cargo test slurm -- --ignored`.

use std::fs;
use std::process::Command;

use quadevs_kernel::Project;

use super::Scratch;
use super::experiment::{PLAN, dice, interrupt, wait_until};
use crate::command::quadevs;

/// With no configuration of its own, a Slurm client would search the network for a cluster.
fn dice_on_cluster() -> Scratch {
    assert!(std::env::var_os("SLURM_CONF").is_some(), "run this under .ci/with-slurm");
    dice()
}

fn slurm(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

fn job_id(scratch: &Scratch) -> String {
    let read = || fs::read_to_string(scratch.beside(".rows.csv.slurm/job-id")).unwrap_or_default();
    wait_until(|| !read().is_empty());
    read()
}

#[test]
#[ignore = "needs Slurm"]
fn a_job_array_gives_the_rows_of_one_machine() {
    let scratch = dice_on_cluster();
    let local = scratch.results("local.csv", &[&PLAN]);
    let flags = ["--slurm", "3", "--sbatch-arg", "--time=5", "--sbatch-arg", "--comment=it's \"$HOME\""];
    assert_eq!(scratch.results("rows '$1' %j.csv", &[&PLAN, &flags]), local);
    assert!(!fs::exists(scratch.beside(".rows '$1' %j.csv.slurm")).unwrap());
}

#[test]
#[ignore = "needs Slurm"]
fn a_cancelled_task_is_reported_and_resumed_and_edits_do_not_mix_in() {
    let scratch = dice_on_cluster();
    // A computed name makes the snapshot take the whole folder.
    fs::write(&scratch.project, fs::read_to_string(&scratch.project).unwrap().replace("\"data/", "\"data\" .. \"/"))
        .unwrap();
    let local = scratch.results("local.csv", &[]);
    let child = scratch.start("rows.csv", &["--slurm", "3", "--sbatch-arg", "--hold"]);
    let id = job_id(&scratch);
    scratch.command("experiment", &["--slurm", "3", "--csv", &scratch.beside("rows.csv")]).says(2, "still working");
    fs::write(scratch.beside("data/dé s.csv"), "sides\n1000\n").unwrap();
    slurm("scancel", &[&format!("{id}_2")]);
    slurm("scontrol", &["release", &format!("{id}_[1,3]")]);
    let output = child.wait_with_output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1)
            && said.contains("Shard 2 of 3 ended")
            && said.contains("3 runs missing: 2, 5, 8."),
        "{said}"
    );

    fs::write(scratch.beside("data/dé s.csv"), "sides\n6\n").unwrap();
    let resumed =
        scratch.command("experiment", &["--json", "--slurm", "3", "--csv", &scratch.beside("rows.csv"), "--resume"]);
    resumed.says(0, "with 1 shard.");
    assert_eq!((resumed.json(), fs::read_to_string(scratch.beside("rows.csv")).unwrap()), local);
}

#[test]
#[ignore = "needs Slurm"]
fn ctrl_c_cancels_the_jobs_and_keeps_their_rows() {
    let scratch = dice_on_cluster();
    let child = scratch.start("rows.csv", &["--slurm", "1", "--set", "Hang=2"]);
    let id = job_id(&scratch);
    scratch.wait_for_rows(".rows.csv.slurm/shard-1.csv", 4);
    let said = interrupt(child);
    assert!(said.contains("Cancelled Slurm job") && said.contains("Stopped after 4 runs"), "{said}");
    wait_until(|| slurm("squeue", &["--noheader", "--jobs", &id]).is_empty());
    assert_eq!(fs::read_to_string(scratch.beside("rows.csv")).unwrap().lines().count(), 5);
}

#[test]
#[ignore = "needs Slurm"]
fn a_refusal_by_sbatch_is_passed_on() {
    let scratch = dice_on_cluster();
    let csv = scratch.beside("rows.csv");
    scratch
        .command("experiment", &["--csv", &csv, "--slurm", "2", "--sbatch-arg", "--partition=none"])
        .says(2, "partition");
    scratch
        .command("experiment", &["--csv", &csv, "--slurm", "2000", "--replications", "2000"])
        .says(2, "MaxArraySize");
}

#[test]
#[ignore = "needs Slurm and Python"]
fn jobs_get_the_programs_of_the_project() {
    let scratch = dice_on_cluster();
    let folder = scratch.beside("federation");
    quadevs(["example", "federation", &folder]).says(0, "");
    let project = format!("{folder}/federation.ron");
    let simulation = Project::load(project.as_ref()).unwrap().simulations[0].name.clone();
    let experiment = |flags: &[&str]| {
        let common =
            ["experiment", &project, "--simulation", &simulation, "--allow-programs", "--replications", "2", "--json"];
        quadevs([&common, flags].concat()).json()
    };
    let local = experiment(&[]);
    assert_eq!(local["failed"], 0);
    assert_eq!(experiment(&["--slurm", "2", "--csv", &format!("{folder}/rows.csv")]), local);
}

#[test]
#[ignore = "needs Slurm"]
fn flags_that_change_what_sbatch_says_lose_no_rows() {
    let scratch = dice_on_cluster();
    let local = scratch.results("local.csv", &[&PLAN]);
    for flag in ["--wait", "--quiet", "--array=1-4%1", "--exclusive"] {
        assert_eq!(scratch.results("rows.csv", &[&PLAN, &["--slurm", "2", "--sbatch-arg", flag]]), local, "{flag}");
    }
}

fn kill(child: std::process::Child) -> String {
    assert!(Command::new("kill").arg(child.id().to_string()).status().unwrap().success());
    String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap()
}

#[test]
#[ignore = "needs Slurm"]
fn jobs_outlive_the_waiting_command_which_says_why_they_wait() {
    let scratch = dice_on_cluster();
    let local = scratch.results("local.csv", &[]);
    let child = scratch.start("rows.csv", &["--slurm", "2", "--sbatch-arg", "--hold", "--sbatch-arg", "-a1-9%1"]);
    let id = job_id(&scratch);
    assert!(slurm("scontrol", &["show", "job", &id]).contains("ArrayTaskThrottle=1"));
    std::thread::sleep(std::time::Duration::from_secs(2));
    let said = kill(child);
    assert!(said.contains("reason JobHeld") && said.contains("goes on"), "{said}");
    slurm("scontrol", &["release", &id]);
    wait_until(|| slurm("squeue", &["--noheader", "--jobs", &id]).is_empty());
    let resumed =
        scratch.command("experiment", &["--json", "--slurm", "2", "--csv", &scratch.beside("rows.csv"), "--resume"]);
    assert!(resumed.json() == local.0 && !resumed.stderr.contains("Submitted"), "{}", resumed.stderr);
}

#[test]
#[ignore = "needs Slurm"]
fn a_run_whose_program_slurm_has_signalled_is_made_again() {
    let scratch = dice_on_cluster();
    let (begun, may_end) = (scratch.beside("begun"), scratch.beside("may end"));
    // Without `exec`, Slurm may end the sleep first, and the shell would go on to finish the run.
    let script = r#"read a; touch "$0"; [ -e "$1" ] || exec sleep 100; echo '{"next": null}'; read a; echo '{"statistics": {}}'"#;
    let model = format!(r##"Program(name: "P", command: ["sh", "-c", r#"{script}"#, "{begun}", "{may_end}"])"##);
    fs::write(
        &scratch.project,
        format!(r#"Project(format: 1, simulations: [(name: "S", model: "P")], models: [{model}])"#),
    )
    .unwrap();
    let flags = ["--allow-programs", "--slurm", "1", "--csv", &scratch.beside("rows.csv"), "--resume"];
    let said = std::thread::scope(|scope| {
        let waiting = scope.spawn(|| scratch.command("experiment", &flags));
        wait_until(|| fs::exists(&begun).unwrap());
        slurm("scancel", &[&job_id(&scratch)]);
        waiting.join().unwrap()
    });
    said.says(1, "Slurm said");
    fs::write(&may_end, "").unwrap();
    scratch.command("experiment", &flags).says(0, "Submitted");
}

#[test]
#[ignore = "needs Slurm"]
fn measures_and_the_warm_up_reach_the_jobs_and_come_back() {
    drop(dice_on_cluster());
    let scratch = Scratch::new(include_str!("../studio/thirty_measures.ron"));
    let plan = ["--replications", "4", "--warm-up", "1 day"];
    let local = scratch.results("local.csv", &[&plan]);
    assert_eq!(scratch.results("rows.csv", &[&plan, &["--slurm", "2"]]), local);
    assert!(fs::read_to_string(scratch.beside("rows.csv")).unwrap().contains("Triage / Wait / p95"));
}
