//! Runs a process under limits of time and memory.
//!
//! The limit is on resident memory, which is watched from outside. `RLIMIT_AS` and `RLIMIT_DATA`
//! would also count the stacks that the search maps and barely touches.

use std::fs;
use std::io::{self, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::signals;

const POLL: Duration = Duration::from_millis(20);

pub(crate) enum End {
    Exited(ExitStatus),
    OutOfTime,
    OutOfMemory,
}

pub(crate) struct Finished {
    pub end: End,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub wall: Duration,
    /// User and system time, on all its threads.
    pub cpu: Duration,
}

pub(crate) fn run(command: &mut Command, time: Duration, memory: u64) -> io::Result<Finished> {
    let start = Instant::now();
    let command = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = signals::spawn(command)?;
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    thread::scope(|scope| {
        // Nothing is sent: the channel closes when the child's standard output does.
        let (open, closed) = mpsc::channel::<()>();
        let stdout = scope.spawn(move || (drain(stdout), drop(open)).0);
        let stderr = scope.spawn(move || drain(stderr));
        let mut stopped = None;
        while stopped.is_none() && closed.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            if resident_bytes(&child).is_some_and(|resident| resident > memory) {
                stopped = Some(End::OutOfMemory);
            } else if start.elapsed() > time {
                stopped = Some(End::OutOfTime);
            }
        }
        if stopped.is_some() {
            signals::kill(child.id());
        }
        signals::release(&child);
        let (status, cpu) = wait(&child)?;
        Ok(Finished {
            end: stopped.unwrap_or(End::Exited(status)),
            wall: start.elapsed(),
            cpu,
            stdout: stdout.join().unwrap_or_default(),
            stderr: stderr.join().unwrap_or_default(),
        })
    })
}

fn drain(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = vec![];
    // Output that is cut short is no valid answer, and the caller finds that out.
    pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    bytes
}

/// None where there is no Linux `/proc`.
fn resident_bytes(child: &Child) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// `Child::wait`, with the time that the child took.
fn wait(child: &Child) -> io::Result<(ExitStatus, Duration)> {
    // SAFETY: `rusage` is plain numbers, so zeros are a value of it.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are to live locals. Nothing else waits for this child.
    while unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    let time = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    Ok((ExitStatus::from_raw(status), time(usage.ru_utime) + time(usage.ru_stime)))
}
