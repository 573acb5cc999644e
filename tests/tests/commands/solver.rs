//! Z3, which is loaded only when a search needs it.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::process::ExitStatusExt;

use sizecert_tests::{Run, Scratch};

use crate::stopping::{send, wait_until};
use crate::systems::TERMINATES;

/// Functions that count up to 20. Each needs a query of its own, with integers.
fn counters(count: usize) -> String {
    let twenty = format!("{}0{}", "s(".repeat(20), ")".repeat(20));
    let counter = |n| format!("f{n}(x) -> g{n}(le(x, {twenty}), x)  g{n}(true, x) -> f{n}(s(x))\n");
    let order = "le(0, y) -> true  le(s(x), 0) -> false  le(s(x), s(y)) -> le(x, y)";
    format!("(VAR x y) (RULES {} {order})", String::from_iter((0..count).map(counter)))
}

#[test]
fn with_no_z3_only_the_proofs_that_need_it_are_lost_and_the_report_says_so() {
    let scratch = Scratch::with(&[("up.trs", &counters(1)), ("plain.cac", TERMINATES)]);
    // The loader stops at the first file of a name, so these hide the installed library.
    ["hide/libz3.so", "hide/libz3.so.4"].iter().for_each(|name| scratch.write(name, ""));
    let hidden = |line: &str| -> Run {
        scratch.command(line).env("LD_LIBRARY_PATH", scratch.path("hide")).output().unwrap().into()
    };
    let prove = "sizecert prove up.trs --goal termination --timeout 600 -o up.cert";
    scratch.run(prove).answers("YES");
    hidden("sizecert-verify up.cert --source up.trs").answers("CERTIFIED YES");
    hidden("sizecert prove plain.cac").answers("YES");
    hidden(prove).answers("MAYBE").says("up.trs: Z3 could not be loaded");
}

/// With no search for a loop, the fourth thread is the one that keeps the time of a query.
fn is_in_a_query(process: u32) -> bool {
    let maps = fs::read_to_string(format!("/proc/{process}/maps")).unwrap_or_default();
    let threads = fs::read_dir(format!("/proc/{process}/task")).map_or(0, Iterator::count);
    maps.contains("libz3") && threads >= 4
}

#[test]
fn ctrl_c_ends_a_query() {
    let scratch = Scratch::with(&[("up.trs", &counters(40))]);
    let line = "sizecert prove up.trs --goal termination --timeout 600 -o up.cert";
    let child = scratch.command(line).spawn().unwrap();
    // It is held still, so that the query cannot end before the signal comes.
    wait_until(|| {
        is_in_a_query(child.id()) && {
            send("STOP", child.id());
            let is_caught = is_in_a_query(child.id());
            if is_caught {
                send("INT", child.id());
            }
            send("CONT", child.id());
            is_caught
        }
    });
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.signal(), &output.stdout[..]), (Some(2), &[][..]));
    assert_eq!(scratch.files("").len(), 1);
}
