//! Ctrl-C and other signals.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::Duration;

use sizecert_tests::Scratch;

use crate::systems::*;

const SIGNALS: [(&str, i32); 2] = [("INT", 2), ("TERM", 15)];

/// The number of each live process that works in the scratch folder.
pub fn processes(scratch: &Scratch) -> Vec<String> {
    let folder = scratch.path("").canonicalize().unwrap();
    let all = fs::read_dir("/proc").unwrap().flatten();
    let ours =
        all.filter(|entry| entry.path().join("cwd").read_link().is_ok_and(|it| it == folder));
    ours.map(|entry| entry.file_name().into_string().unwrap()).collect()
}

/// The limit is only there so that a failure ends.
#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let came = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        holds()
    });
    assert!(came, "it never happened");
}

pub fn send(signal: &str, process: u32) {
    let line = format!("kill -{signal} {process}");
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// Whether it has worked for a fifth of a second, which reading the source does not take.
fn is_searching(process: &str) -> bool {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    stat.split(' ').nth(13).and_then(|ticks| ticks.parse::<u64>().ok()) > Some(20)
}

#[test]
fn a_signal_ends_the_search_and_leaves_no_process_and_no_file() {
    for command in ["prove lib/long.trs -o lib/a.cert", "batch lib --certs lib", "archive lib"] {
        for (name, number) in SIGNALS {
            let scratch = Scratch::with(&[("lib/long.trs", &long_search())]);
            fs::create_dir(scratch.path("tmp")).unwrap();
            let mut command = scratch.command(&format!("sizecert {command} --timeout 600"));
            let mut child = command.env("TMPDIR", scratch.path("tmp")).spawn().unwrap();
            wait_until(|| processes(&scratch).iter().any(|process| is_searching(process)));
            send(name, child.id());
            assert_eq!(child.wait().unwrap().signal(), Some(number), "{command:?}");
            wait_until(|| processes(&scratch).is_empty());
            assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0, "{command:?}");
            assert_eq!(scratch.files("lib").len(), 1, "{command:?}");
        }
    }
}

#[test]
fn a_batch_that_is_killed_outright_takes_its_searches_along() {
    let scratch = Scratch::with(&[("long.trs", &long_search())]);
    let mut command = scratch.command("sizecert batch long.trs --timeout 600");
    let mut child = command.env("TMPDIR", scratch.path("")).spawn().unwrap();
    wait_until(|| processes(&scratch).iter().any(|process| is_searching(process)));
    child.kill().unwrap();
    child.wait().unwrap();
    wait_until(|| processes(&scratch).is_empty());
}
