//! A source that is mostly theorems takes a shortcut, which changes no answer.

use sizecert_tests::Scratch;

const LOGIC: &str = "Prop : Type. def Prf : Prop -> Type. all : (Prop -> Prop) -> Prop.
    [f] Prf (all f) --> p : Prop -> Prf (f p).
    top : Prop. step : Prf top -> Prf top. start : Prf top.";

/// Each of its theorems has a long proof of its own.
fn library(theory: &str, last: &str) -> Scratch {
    let mut text = format!("{theory}\ndef t0 : Prf top := start.\n");
    for n in 1..40 {
        let proof = format!("{}t{}{}", "step (".repeat(40), n - 1, ")".repeat(40));
        text += &format!("def t{n} : Prf top := {proof}.\n");
    }
    Scratch::with(&[("a.dk", &(text + last))])
}

#[test]
fn a_library_is_certified_whole() {
    let scratch = library(LOGIC, "");
    scratch.run("sizecert prove a.dk -o a.cert").answers("YES").says("methods: sizes, universes");
    scratch.run("sizecert-verify a.cert --source a.dk").answers("CERTIFIED YES").says("41 rules");
    scratch.run("sizecert prove a.dk --only sizes").answers("MAYBE");
}

#[test]
fn an_ill_typed_theorem_is_reported() {
    library(LOGIC, "def wrong : Prf top := top.").run("sizecert prove a.dk").exits(2);
}

/// Universes take any two proofs for one, and Dedukti does not.
#[test]
fn so_is_one_that_only_universes_would_type() {
    let theory = format!("{LOGIC} P : Prf top -> Type. p : P start.");
    library(&theory, "def right : P start := p.").run("sizecert prove a.dk").answers("YES");
    library(&theory, "def wrong : P (step start) := p.").run("sizecert prove a.dk").exits(2);
}

#[test]
fn a_loop_through_a_theorem_is_found() {
    let theory = format!("{LOGIC} def again : Prf top.");
    let scratch = library(&theory, "def last : Prf top := step again. [] again --> last.");
    scratch.run("sizecert prove a.dk").answers("NO");
}
