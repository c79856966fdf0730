//! The real program, in a real window.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use quadevs_kernel::Project;

use super::user::saved_example;
use crate::command::{program, quadevs};

/// Killed when it is dropped.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Screen {
    display: String,
    _server: Process,
}

/// Repeats `attempt` until it succeeds. The limit only turns a hang into a failure.
fn keep_trying(what: &str, mut attempt: impl FnMut() -> bool) {
    let start = Instant::now();
    while !attempt() {
        assert!(start.elapsed() < Duration::from_secs(90), "gave up on {what}");
        std::thread::sleep(Duration::from_millis(400));
    }
}

impl Screen {
    fn new() -> Self {
        let arguments = "-displayfd 1 -screen 0 1400x900x24 -nolisten tcp -noreset".split(' ');
        let mut server =
            Process(Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { display: format!(":{number}"), _server: server }
    }

    /// Runs xdotool's `steps` on the window whose title matches, if there is one.
    fn on_window(&self, title: &str, steps: &str) -> bool {
        let mut xdotool = Command::new("xdotool");
        xdotool
            .env("DISPLAY", &self.display)
            .args(["search", "--onlyvisible", "--name", title, "windowfocus"])
            .args(steps.split_whitespace());
        xdotool.output().unwrap().status.success()
    }

    fn start(&self, data: &Path, project: Option<&Path>, title: &str) -> Process {
        let studio =
            Process(program().args(project).env("DISPLAY", &self.display).env("XDG_DATA_HOME", data).spawn().unwrap());
        keep_trying("the window", || self.on_window(title, ""));
        studio
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn an_edit_outlives_a_kill_and_a_second_start() {
    let (screen, data, (_folder, path)) = (Screen::new(), tempfile::tempdir().unwrap(), saved_example("tutorial"));
    let has_backup = || {
        data.path()
            .join("quadevs/recovery")
            .read_dir()
            .into_iter()
            .flatten()
            .any(|entry| entry.unwrap().path().extension().is_some_and(|end| end == "json"))
    };

    let saved = std::fs::read(&path).unwrap();
    let first = screen.start(data.path(), Some(&path), "tutorial.ron");
    // The + of the list of simulations.
    keep_trying("the edit", || {
        screen.on_window("edited", "")
            || !screen.on_window("tutorial.ron", "mousemove --window %1 180 437 sleep 0.3 click 1")
    });
    keep_trying("the backup", has_backup);
    drop(first);
    assert!(std::fs::read(&path).unwrap() == saved, "an edit that was not saved has reached the file");

    drop(screen.start(data.path(), None, "^QuaDEVS$"));

    let _third = screen.start(data.path(), None, "^QuaDEVS$");
    keep_trying("the recovery", || !screen.on_window("^QuaDEVS$", "key Return") && screen.on_window("edited", ""));
    keep_trying("the save", || !screen.on_window("edited", "key ctrl+s") && !has_backup());
    assert!(Project::load(&path).unwrap().simulation("Simulation").is_some());
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_the_program_points_to_run() {
    let finished = quadevs(["examples/tutorial/tutorial.ron"]);
    assert_eq!(finished.status, 2);
    assert!(
        finished.stderr.contains("needs a display") && finished.stderr.contains("quadevs run"),
        "{}",
        finished.stderr
    );
}
