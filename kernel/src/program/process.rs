//! A child process that answers each line with a line. Threads do the waiting, so that a run can always be stopped.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::protocol::{excerpt, read_line};
use crate::stop::{StopCheck, StopReason};

const LOOK_FOR_STOP_EVERY: Duration = Duration::from_millis(10);
const LINES_KEPT: usize = 10;
#[cfg(windows)]
const CREATE_NO_WINDOW: u32 = 0x0800_0000;
const LONGEST_PRINTED_LINE: u64 = 1 << 14;

/// Ends the programs of one run and all that they started, even if this process is killed.
///
/// They join the process group of a keeper, which kills that group when its input closes.
pub(super) struct Keeper(Option<Child>);

impl Keeper {
    pub(super) fn new() -> Self {
        let mut keeper = Command::new("/bin/sh");
        keeper
            .args(["-c", "read line; kill -s KILL 0"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        Self(join_group(&mut keeper, 0).then(|| keeper.spawn().ok()).flatten())
    }
}

/// The group 0 is a new one. Returns whether this system has groups.
fn join_group(command: &mut Command, group: u32) -> bool {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, group.cast_signed());
    #[cfg(not(unix))]
    let _ = (command, group);
    cfg!(unix)
}

impl Drop for Keeper {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _ = self.0.as_mut().map(Child::wait);
    }
}

/// Why there is no reply.
pub(super) enum NoReply {
    Stopped(StopReason),
    /// It closed its output, and ended with this status if it ended.
    Ended(Option<ExitStatus>),
    Unreadable(io::Error),
}

type Reply = io::Result<Option<Vec<u8>>>;

pub(super) struct ChildProgram {
    child: Child,
    /// Dropping it closes the program's input.
    requests: Option<Sender<String>>,
    replies: Receiver<Reply>,
    listener: JoinHandle<()>,
    last_errors: Arc<Mutex<VecDeque<String>>>,
}

impl ChildProgram {
    /// `on_error_line` takes each line of its standard error.
    pub(super) fn start(
        mut command: Command,
        keeper: &Keeper,
        on_error_line: impl Fn(String) + Send + 'static,
    ) -> io::Result<Self> {
        keeper.0.iter().for_each(|keeper| _ = join_group(&mut command, keeper.id()));
        // Otherwise each program that the studio starts would open a console of its own.
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let (Some(input), Some(output), Some(errors)) = (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            unreachable!("all three are piped")
        };
        let ((requests, asked), (answered, replies)) = (mpsc::channel(), mpsc::channel());
        let last_errors = Arc::<Mutex<VecDeque<String>>>::default();
        let kept = Arc::clone(&last_errors);
        let listener = thread::Builder::new()
            .spawn(move || converse(input, output, &asked, &answered))
            .and_then(|_| thread::Builder::new().spawn(move || listen(errors, &kept, on_error_line)))
            .inspect_err(|_| _ = child.kill().and_then(|()| child.wait()))?;
        Ok(Self { child, requests: Some(requests), replies, listener, last_errors })
    }

    pub(super) fn ask(&mut self, request: String, stop: &StopCheck) -> Result<Vec<u8>, NoReply> {
        let _ = self.requests.as_ref().map(|requests| requests.send(request));
        let mut has_exited = false;
        loop {
            stop().map_or(Ok(()), |reason| Err(NoReply::Stopped(reason)))?;
            // Something that it started may be holding its output open, so its own end counts too.
            let patience = if has_exited { 15 * LOOK_FOR_STOP_EVERY } else { LOOK_FOR_STOP_EVERY };
            match self.replies.recv_timeout(patience) {
                Ok(Ok(Some(line))) => return Ok(line),
                Ok(Err(error)) => return Err(NoReply::Unreadable(error)),
                Err(RecvTimeoutError::Timeout) if !has_exited => has_exited = self.status().is_some(),
                _ => return Err(NoReply::Ended(self.close(Duration::from_millis(200), stop))),
            }
        }
    }

    fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Closes its input, and gives it a while to end by itself.
    pub(super) fn close(&mut self, patience: Duration, stop: &StopCheck) -> Option<ExitStatus> {
        self.requests = None;
        wait_until(patience, || self.status().is_some() || stop().is_some());
        self.status()
    }

    /// Ends it, and returns the last lines of its standard error.
    pub(super) fn kill(&mut self) -> Vec<String> {
        self.requests = None;
        let _ = self.child.kill().and_then(|()| self.child.wait());
        wait_until(Duration::from_millis(100), || self.listener.is_finished());
        self.last_errors.lock().unwrap_or_else(PoisonError::into_inner).drain(..).collect()
    }
}

impl Drop for ChildProgram {
    fn drop(&mut self) {
        self.kill();
    }
}

fn wait_until(patience: Duration, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() && start.elapsed() < patience {
        thread::sleep(Duration::from_millis(1));
    }
}

fn converse(mut input: ChildStdin, output: ChildStdout, requests: &Receiver<String>, replies: &Sender<Reply>) {
    let mut output = BufReader::new(output);
    for request in requests {
        // If it has stopped reading, what it wrote or its end says more than the broken pipe does.
        let _ = input.write_all((request + "\n").as_bytes());
        if replies.send(read_line(&mut output)).is_err() {
            return;
        }
    }
    drop(input);
    // It may print as it ends, and must not die of a closed pipe before it has saved its files.
    let _ = io::copy(&mut output, &mut io::sink());
}

fn listen(errors: impl Read, kept: &Mutex<VecDeque<String>>, on_line: impl Fn(String)) {
    let (mut errors, mut line) = (BufReader::new(errors), Vec::new());
    while errors.by_ref().take(LONGEST_PRINTED_LINE).read_until(b'\n', &mut line).is_ok_and(|length| length > 0) {
        let text = String::from_utf8_lossy(&line).trim_end().to_owned();
        let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.len() == LINES_KEPT {
            kept.pop_front();
        }
        kept.push_back(excerpt(&text));
        drop(kept);
        on_line(text);
        line.clear();
    }
}
