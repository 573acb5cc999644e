//! Each file of `tests/cases/faults/valid`, which its own tool accepts.

use crate::cases;

#[test]
fn what_terminates_is_certified() {
    let scratch = cases("valid");
    for name in [
        "private-with-rules.dk",
        "operator-name.dk",
        "unknown-directive.dk",
        "less-than-in-name.xml",
    ] {
        let proved = scratch.run(&format!("sizecert prove {name} -o a.cert"));
        assert_eq!(proved.answers("YES").line(1), "assumptions: none");
        scratch.run(&format!("sizecert-verify a.cert --source {name}")).answers("CERTIFIED YES");
    }
}

#[test]
fn another_dialect_is_unsupported() {
    let run = cases("valid").run("sizecert prove typed-sections.trs --json");
    assert_eq!(run.exits(3).json()["cause"], "unsupported");
}

#[test]
fn a_long_search_ends_at_its_time_limit() {
    cases("valid").run("sizecert prove long-search.trs --timeout 1").answers("MAYBE");
}
