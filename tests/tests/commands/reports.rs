//! The files of `tests/cases/faults/reports`. Most have a proof by universes, so their reports are
//! those of sizes alone.

use sizecert_tests::{Run, Scratch, root};

fn prove(name: &str, flags: &str) -> Run {
    let text = std::fs::read_to_string(root().join("tests/cases/faults/reports").join(name));
    Scratch::with(&[(name, &text.unwrap())]).run(&format!("sizecert prove {name} {flags}"))
}

fn report(name: &str, flags: &str) -> Run {
    let run = prove(name, &format!("--only sizes,loop --goal termination {flags}"));
    run.exits(3);
    run
}

/// The line of each obstacle of this cause.
fn lines(name: &str, cause: &str) -> Vec<u64> {
    let answer = report(name, "--json").json();
    let obstacles = answer["obstacles"].as_array().unwrap().iter();
    obstacles.filter(|it| it["cause"] == cause).map(|it| it["line"].as_u64().unwrap()).collect()
}

#[test]
fn universes_prove_those_that_terminate() {
    for name in
        ["false-assumption", "hidden-obstacles", "innocent-rule", "not-first-order", "slow-maybe"]
    {
        let proved = prove(&format!("{name}.dk"), "");
        assert_eq!(proved.answers("YES").line(1), "assumptions: none");
    }
}

#[test]
fn all_obstacles_are_shown_at_once() {
    assert_eq!(lines("hidden-obstacles.dk", "confluence"), [7, 9, 12]);
}

#[test]
fn a_rule_whose_calls_shrink_is_not_blamed_for_another() {
    assert_eq!(lines("innocent-rule.dk", "decrease"), [7]);
    assert!(!lines("slow-maybe.dk", "decrease").contains(&5));
}

#[test]
fn a_report_has_the_names_of_its_source() {
    let run = report("quoted-names.dk", "");
    assert!(!run.says("the call `{|⊕|} t t`").stdout.contains(['"', '$']), "{run:#?}");
    assert!(!run.stdout.contains("_1"), "{run:#?}");
}

#[test]
fn a_constant_type_is_not_called_higher_order() {
    let run = report("not-first-order.dk", "");
    assert!(!run.says("`Sort` may hold a function").stdout.contains("not first-order"));
}

#[test]
fn a_search_that_cannot_succeed_says_why() {
    report("slow-maybe.dk", "").says("slow-maybe.dk:7:1").says("no sizes can break");
}

#[test]
fn a_folded_abbreviation_loops() {
    prove("folded-abbreviation.dk", "").answers("NO");
    assert!(!report("folded-abbreviation.dk", "").stdout.contains("a variable that a type binds"));
}

#[test]
fn an_assumption_that_is_seen_to_be_false_is_neither_advised_nor_used() {
    for flags in ["", "--assume confluence"] {
        let run = report("false-assumption.dk", flags);
        assert!(!run.says("`down`").says("`up`").stdout.contains("Adding --assume"), "{run:#?}");
    }
}

#[test]
fn a_missing_assumption_brings_no_blame_on_calls_that_the_solver_settles() {
    let text = "N : Type. s : N -> N. def same : N -> N -> N. [x] same x x --> x.
        def p : N -> N. [x] p (s x) --> x. def g : N -> N. [x] g (s x) --> g (p (s x)).";
    let scratch = Scratch::with(&[("a.dk", text)]);
    scratch.run("sizecert prove a.dk --only sizes --assume identical-copies").answers("YES");
    scratch.run("sizecert prove a.dk --only sizes").answers("MAYBE").says("In the way (1 copies)");
}
