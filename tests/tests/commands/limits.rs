//! Input at the stated limits, and past them.

use std::fs::File;

use sizecert_certs::MAX_CERTIFICATE_BYTES;
use sizecert_syntax::MAX_SOURCE_BYTES;
use sizecert_tests::Scratch;

use crate::systems::*;

#[test]
fn terms_nested_100_000_deep_are_proved_verified_printed_and_explained() {
    let numeral = |base| format!("{}s {base}{}", "s (".repeat(99_999), ")".repeat(99_999));
    let rules =
        [format!("rule f ({}) --> $x;", numeral("$x")), format!("rule big --> {};", numeral("0"))];
    let symbols = format!("{NAT}symbol f : nat -> nat; symbol big : nat;");
    let scratch = Scratch::with(&[
        ("deep.cac", &format!("{symbols}{}{}", rules[0], rules[1])),
        ("swapped.cac", &format!("{symbols}{}{}", rules[1], rules[0])),
    ]);
    scratch.run("sizecert prove deep.cac -o deep.cert --timeout 600").answers("YES");
    let verified = scratch.run("sizecert-verify deep.cert --source swapped.cac --print");
    assert_eq!((verified.code, verified.line(0)), (Some(0), "CERTIFIED YES"));
    assert!(rules.iter().all(|rule| verified.stdout.contains(rule)));
    scratch.run("sizecert explain deep.cert").exits(0).says("big --> s (s (");
    scratch.run("sizecert explain deep.cert --html deep.html").answers("CERTIFIED YES");
}

#[test]
fn files_past_a_limit_are_refused_by_name() {
    let scratch = Scratch::with(&[]);
    // Sparse, so they take no room.
    for (name, limit) in [("huge.cac", MAX_SOURCE_BYTES), ("huge.cert", MAX_CERTIFICATE_BYTES)] {
        File::create(scratch.path(name)).unwrap().set_len(limit as u64 + 1).unwrap();
    }
    scratch.run("sizecert prove huge.cac").refuses("256 MiB");
    scratch.run("sizecert-verify huge.cert").answers("REJECTED").says("1 GiB");
    scratch.run("sizecert export huge.cert").refuses("1 GiB");
    scratch.run("sizecert-verify /dev/zero").answers("REJECTED").says("not a certificate");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_no_answer() {
    let scratch = Scratch::with(&[]);
    File::create(scratch.path("big.cac")).unwrap().set_len(MAX_SOURCE_BYTES as u64).unwrap();
    let run =
        scratch.shell("ulimit -c 0; ulimit -v 250000; exec sizecert prove big.cac --exit-zero");
    assert!(run.exits(4).stdout.is_empty() && run.stderr.starts_with("out of memory"), "{run:#?}");
}

#[test]
#[cfg(target_os = "linux")]
fn wherever_memory_runs_out_the_message_is_the_same() {
    let scratch = Scratch::with(&[("long.trs", &long_search())]);
    let mut refusals = 0;
    for mebibytes in (40..=160).step_by(24) {
        let limits = format!("ulimit -c 0; ulimit -v {}", mebibytes << 10);
        let run = scratch.shell(&format!("{limits}; exec sizecert prove long.trs --timeout 0.5"));
        if run.code != Some(3) {
            assert_eq!(
                run.exits(4).stderr.lines().last().map(|line| &line[..13]),
                Some("out of memory")
            );
            assert!(!run.stderr.contains("panicked"), "{run:#?}");
            refusals += 1;
        }
    }
    assert!(refusals > 0);
}
