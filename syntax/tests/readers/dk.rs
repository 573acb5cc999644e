use sizecert_certs::{Firing, Term};
use sizecert_syntax::{Source, print};

use crate::{invalid, names, read, rules, sample, unsupported};

const BASE: &str = "A : Type. a : A. P : A -> Type. def f : A -> A.\n";

#[track_caller]
fn module(text: &str) -> Source {
    read("m.dk", [BASE, text].concat())
}

#[test]
fn a_definition_is_a_symbol_and_a_rule() {
    let source = module(
        "def d (x : A) (p : P x) : P x := p. private def e := d a. thm t : A := a.
        private injective i (x : A) : P x. c (x : A) : P x.",
    );
    let printed = print::statement(&source.statement);
    let expected = "symbol d : (x_0 : A) -> P x_0 -> P x_0;
symbol e : ?;
symbol t : A;
symbol i : (x_0 : A) -> P x_0;
symbol c : (x_0 : A) -> P x_0;

rule d --> \\x_0 : A, \\x_1 : P x_0, x_1;
rule e --> d a;
guarded rule t --> a;
";
    assert!(printed.ends_with(expected), "{printed}");
    assert_eq!(source.injective, [7]);
}

#[test]
fn binders_group_as_in_dedukti() {
    for (written, expected) in [
        ("x : A -> P x -> A", "(x_0 : A) -> P x_0 -> A"),
        ("(x : A) -> P x", "(x_0 : A) -> P x_0"),
        ("(x : A -> P x) -> A", "((x_0 : A) -> P x_0) -> A"),
        ("f (x : (A -> A) => _ => x a)", "f (\\x_0 : A -> A, \\x_1 : ?, x_0 a)"),
        ("a : P a => a", "\\x_0 : P a, x_0"),
        ("(a : A := f a) => f a", "(\\x_0 : A, f x_0) (f a)"),
        ("a => m.a", "\\x_0 : ?, a"),
    ] {
        assert_eq!(rules(&module(&format!("def d := {written}."))), [format!("d --> {expected}")]);
    }
}

#[test]
fn wildcards_and_brackets_are_fresh_and_unapplied() {
    let source = module("{one} [] f (x => _) (x => _ x) --> a {m.two} [y] f (x => {f y}) y --> y.");
    let expected = ["f (\\x_0 : ?, _) (\\x_0 : ?, _ x_0) --> a", "f (\\x_0 : ?, _) $y --> $y"];
    assert_eq!(rules(&source), expected);
    let firing: Vec<_> = source.statement.rules.iter().map(|rule| rule.firing).collect();
    assert_eq!(firing, [Firing::Always, Firing::Guarded]);
}

#[test]
fn a_context_holds_only_the_names_that_the_left_side_uses() {
    assert_eq!(rules(&module("[a, x] f x --> a [a] f a --> a.")), ["f $x --> a", "f $a --> $a"]);
}

#[test]
fn declared_types_follow_the_order_of_the_left_side() {
    let source = module("[p : P x, unused : A, x] f _ x p --> x.");
    let [None, None, Some(ty)] = source.variable_types[0][..] else { panic!("one type") };
    let Term::Apply(_, index) = source.statement.terms[ty as usize] else { panic!("P x") };
    assert_eq!(source.statement.terms[index as usize], Term::Variable(1));
}

#[test]
fn commands_and_nested_comments_are_skipped() {
    let source = module(
        "#NAME m. #EVAL[SNF, 2] f a. #ASSERT (x : A := a) => x == a. #PRINT \"a. \\\" [] f --> f.\".
        #CHECKNOT a : P a. #GDT f. assert a : A. #PRAGMA any m2.x # thing.
        (; (; [] f --> f. ;) [] f --> f. ;) require : A. assert : A.",
    );
    assert_eq!(names(&source)[4..], ["require", "assert"]);
    assert!(source.statement.rules.is_empty());
}

#[test]
fn a_quoted_name_is_not_the_plain_one() {
    let source = module("{|a|} : A. {|/\\|} : A.\n{|∀ x|} : A. 0!?' : A.");
    assert_eq!(names(&source)[4..], ["{|a|}", r"{|/\|}", "{|∀ x|}", "0!?'"]);
}

#[test]
fn hints_stand_in_comments_and_change_no_statement() {
    let source = read("map.dk", sample("map.dk"));
    let (sized, measure) = (&source.hints.types[0], &source.hints.measures[0]);
    assert_eq!((sized.symbol, measure.symbol), (5, 5));
    assert_eq!(sized.annotations.iter().map(|a| a.occurrence).collect::<Vec<_>>(), [2, 3]);
    assert_eq!(source.diagnostic(measure.place, "").line, 8);
    let without = read("map.dk", sample("map.dk").replace("sizecert:", "sizecert"));
    assert!(without.hints.types.is_empty());
    assert_eq!(without.statement, source.statement);
    assert_eq!(module("(;sizecert: least A : 2;)").hints.leasts[0].least, 2);
}

#[test]
fn a_unit_is_unsupported() {
    unsupported("m.dk", &[BASE, "private defacu plus [A, a]."].concat(), "defacu");
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, cause) in [
        ("‸a : A.", "declared twice"),
        ("def d : A := ‸d.", "unknown symbol `d`"),
        ("b : ‸m.B.", "unknown symbol `m.B`"),
        ("b : A‸", "expected `.`"),
        ("b : x : A‸.", "expected `->` or `=>`"),
        ("thm t : A‸.", "expected `:=`"),
        ("[x] f a --> ‸x.", "unbound"),
        ("[] f ‸x --> a.", "unknown symbol `x`"),
        ("[x ‸y] f x --> a.", "expected `,` or `]`"),
        ("[x : A ‸:= a] f x --> a.", "expected `,` or `]`"),
        ("[x] ‸x a --> a.", "headed by a symbol"),
        ("[] ‸a --> a.", "cannot have rules"),
        ("#EVAL a [] f ‸--> f.", "expected `.`"),
        ("‸(; (; ;)", "never closed"),
        ("‸{|a\n|} : A.", "not closed"),
        ("(; sizecert: symbol f : ‸A^a ;)", "not the declared type"),
        ("(; sizecert: ‸rule f --> f ;)", "expected a hint"),
    ] {
        invalid("m.dk", &[BASE, text].concat(), cause);
    }
}
