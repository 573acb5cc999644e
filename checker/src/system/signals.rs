//! Stopping on Ctrl-C, with no process and no temporary file left behind.
//!
//! The signals are blocked on every thread, and one thread waits for them. So no library, such as Z3,
//! can swallow one with a handler of its own.

use std::collections::BTreeSet;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};
use std::{fs, io, mem, ptr, thread};

use libc::{SIG_BLOCK, SIG_DFL, SIG_IGN, SIG_UNBLOCK, SIGHUP, SIGINT, SIGTERM, c_int, sigset_t};
use tempfile::TempDir;

const STACK_BYTES: usize = 256 << 10;

/// Shared by the threads that must not be stopped just now. A stop takes it, and never gives it back.
static GATE: RwLock<()> = RwLock::new(());
static CHILDREN: Mutex<BTreeSet<u32>> = Mutex::new(BTreeSet::new());
static FOLDERS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Threads inherit the blocking, so this comes before any other is started.
pub(crate) fn watch() {
    // SAFETY: no handler is installed, and an ignored SIGHUP, as under `nohup`, is put back.
    let hangup_is_ignored = unsafe {
        let before = libc::signal(SIGHUP, SIG_IGN);
        libc::signal(SIGHUP, before);
        before == SIG_IGN
    };
    let signals =
        if hangup_is_ignored { set(&[SIGINT, SIGTERM]) } else { set(&[SIGINT, SIGTERM, SIGHUP]) };
    mask(SIG_BLOCK, &signals);
    let watcher = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let mut signal = 0;
        // SAFETY: both pointers are to live locals.
        while unsafe { libc::sigwait(&signals, &mut signal) } != 0 {}
        stop(signal)
    });
    if watcher.is_err() {
        mask(SIG_UNBLOCK, &signals);
    }
}

/// Kills the children and removes the folders. No more can be made while the guard lives.
fn clean_up() -> impl Sized {
    let closed = GATE.write();
    locked(&CHILDREN).iter().copied().for_each(kill);
    for folder in locked(&FOLDERS).iter() {
        // A child may add one more file as it dies.
        fs::remove_dir_all(folder).or_else(|_| fs::remove_dir_all(folder)).ok();
    }
    closed
}

/// Ends the process, whatever its other threads are doing. All output must be flushed.
pub(crate) fn exit(code: i32) -> ! {
    let _closed = clean_up();
    // SAFETY: `_exit` has no precondition. `exit` would run Z3's static destructors under a search
    // that is past its time limit and still running.
    unsafe { libc::_exit(code) }
}

/// Ends by the signal itself, so that a shell's loop stops too.
fn stop(signal: c_int) {
    let _closed = clean_up();
    mask(SIG_UNBLOCK, &set(&[signal]));
    // SAFETY: none of these has a precondition. The first process of a container outlives `raise`.
    unsafe {
        libc::signal(signal, SIG_DFL);
        libc::raise(signal);
        libc::_exit(128 + signal)
    }
}

fn set(signals: &[c_int]) -> sigset_t {
    // SAFETY: a set is plain bits, and `sigemptyset` makes them an empty one.
    unsafe {
        let mut set = mem::zeroed();
        libc::sigemptyset(&mut set);
        for &signal in signals {
            libc::sigaddset(&mut set, signal);
        }
        set
    }
}

fn mask(how: c_int, signals: &sigset_t) {
    // SAFETY: the set is live, and the old mask may be null.
    unsafe { libc::pthread_sigmask(how, signals, ptr::null_mut()) };
}

/// Finishes a short piece of work before any stop. It must not call this function again.
pub(crate) fn unbroken<T>(work: impl FnOnce() -> T) -> T {
    let _open = GATE.read();
    work()
}

/// Kills a child, and its process group if it leads one.
pub(super) fn kill(child: u32) {
    // SAFETY: the child has not been waited for, so no other process or group has its number.
    unsafe {
        libc::kill(-(child as libc::pid_t), libc::SIGKILL);
        libc::kill(child as libc::pid_t, libc::SIGKILL);
    }
}

/// Starts a child that a stop kills, until it is [`release`]d. On Linux any other end of this thread
/// kills it too.
pub(super) fn spawn(command: &mut Command) -> io::Result<Child> {
    let prepare = || {
        mask(SIG_UNBLOCK, &set(&[SIGINT, SIGTERM, SIGHUP]));
        // SAFETY: the request takes one number.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong)
        };
        Ok(())
    };
    // SAFETY: `prepare` neither allocates nor takes a lock.
    unsafe { command.pre_exec(prepare) };
    unbroken(|| {
        let child = command.spawn()?;
        locked(&CHILDREN).insert(child.id());
        Ok(child)
    })
}

pub(super) fn release(child: &Child) {
    locked(&CHILDREN).remove(&child.id());
}

/// A temporary folder, which is removed when it is dropped, or by a stop.
pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> io::Result<Scratch> {
        unbroken(|| {
            let folder = TempDir::with_prefix("sizecert-")?.keep();
            locked(&FOLDERS).insert(folder.clone());
            Ok(Scratch(folder))
        })
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        unbroken(|| {
            fs::remove_dir_all(&self.0).ok();
            locked(&FOLDERS).remove(&self.0);
        });
    }
}
