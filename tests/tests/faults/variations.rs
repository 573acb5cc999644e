//! Other inputs of the kinds in `tests/cases/faults/wrong`.

use sizecert_tests::Scratch;

use crate::{assuming_all, gets_no_yes};

const NAT: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;\n";

/// In each, Dedukti may keep the copy `x => c x`, and then `h (S 0)` loops.
#[test]
fn convertible_copies() {
    let signature = "N : Type. 0 : N. S : N -> N. def c : N -> N. [] c 0 --> S 0 [x] c x --> 0.
        B : Type. box : (N -> N) -> B. def h : N -> N.";
    for rules in [
        "def f : (N -> N) -> (N -> N) -> N. [g] f g g --> h (g 0).
        [n] h (S n) --> f (x => c x) (x => 0).",
        "def f : (N -> N) -> (N -> N) -> (N -> N) -> N. [g] f g g g --> h (g 0).
        [n] h (S n) --> f (x => 0) (x => c x) (x => 0).",
        "def f : (N -> N) -> B -> N. [g] f g (box g) --> h (g 0).
        [n] h (S n) --> f (x => 0) (box (x => c x)).",
        "def f : (N -> N) -> (N -> N) -> N. [g] f (x => g x) (y => g y) --> h (g 0).
        [n] h (S n) --> f (x => 0) (x => c x).",
    ] {
        let scratch = Scratch::with(&[("a.dk", &format!("{signature} {rules}"))]);
        gets_no_yes(&scratch, "a.dk", "--assume confluence,subject-reduction");
    }
}

/// In each, two rules of `G` agree as terms, and `f (s 0)` loops.
#[test]
fn twin_type_rules() {
    let box_ = "symbol U : Type; symbol box : Type -> U;";
    for (rules, argument) in [
        ("rule G (box $B) $A $B --> $B; rule G (box $A) $A $B --> $A;", "box B"),
        ("rule G (box $A) $A $B --> $A; rule G $u $A $B --> $B;", "box B"),
        ("rule G (box $A) $A --> \\B : Type, $A; rule G (box $B) $A $B --> $B;", "box B"),
        ("rule G $u $A $A --> $A; rule G $u $A $B --> $B;", "box nat"),
    ] {
        let text = format!(
            "{NAT}{box_} symbol G : U -> Type -> Type -> Type; {rules}
            symbol get : (A B : Type) -> G ({argument}) A B -> B; rule get $A $B $x --> $x;
            symbol f : nat -> nat; rule f (s $n) --> f (get nat nat (s 0));"
        );
        gets_no_yes(&Scratch::with(&[("a.cac", &text)]), "a.cac", &assuming_all());
    }
}

/// The copies of `$g` have omitted domains, and give no equation either. `f (s 0)` loops.
#[test]
fn repeated_variable_hole() {
    let original = include_str!("../../cases/faults/wrong/repeated-variable-hole.cac");
    let swapped = original.replace("(\\u : nat, \\p : P $i, $g p)", "(\\u : nat, \\p : ?, $g p)");
    let unannotated = swapped.replace("\\p : P $j", "\\p : ?");
    for text in [swapped, unannotated] {
        assert_ne!(text, original);
        let run = Scratch::with(&[("a.cac", &text)])
            .run(&format!("sizecert prove a.cac {}", assuming_all()));
        run.refuses("`$x` has type `G $A $i`, but `G $A $j` is expected");
    }
}

#[test]
fn joker_names() {
    for rule in ["[] f _ _ 0 --> f ?_2 ?_2 ?_2.", "[x] f x _ 0 --> f x ?_1 ?_1."] {
        let text = format!("N : Type. 0 : N. ?_1 : N. ?_2 : N. def f : N -> N -> N -> N. {rule}");
        let run = Scratch::with(&[("a.dk", &text)]).run("sizecert prove a.dk --timeout 2");
        assert_ne!(run.line(0), "YES", "{rule}");
    }
}

/// Toyama's system loops, and terminates innermost.
#[test]
fn strategies() {
    let rules = "(VAR x y) (RULES f(a,b,x) -> f(x,x,x) g(x,y) -> x g(x,y) -> y)";
    let scratch = Scratch::with(&[
        ("full.trs", rules),
        ("innermost.trs", &format!("{rules} (STRATEGY INNERMOST)")),
        ("frozen.trs", &format!("{rules} (STRATEGY CONTEXTSENSITIVE (f) (g))")),
    ]);
    scratch.run("sizecert prove full.trs -o a.cert").answers("NO");
    for source in ["innermost.trs", "frozen.trs", "full.trs --category TRS_Innermost"] {
        scratch.run(&format!("sizecert prove {source} --goal nontermination")).answers("MAYBE");
        scratch.run(&format!("sizecert-verify a.cert --source {source}")).answers("REJECTED");
    }
}
