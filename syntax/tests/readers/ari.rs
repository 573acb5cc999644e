use sizecert_certs::{Calculus, Matching};
use sizecert_syntax::print;

use crate::{invalid, names, read, rules, sample, unsupported};

const TRS: &str = "(format TRS) (fun a 0) (fun f 1)\n";
const TYPED: &str = "(format higher-order) (sort o) (fun a o) (fun f (-> (-> o o) o))\n";

#[test]
fn a_first_order_system_has_one_sort_and_arities() {
    let expected = r#"calculus first_order;

symbol term : Type;
symbol "+" : term -> term -> term; arity "+" : 2;
symbol zéro : term;
symbol s : term -> term; arity s : 1;

rule "+" zéro $y --> $y;
rule "+" (s $x) $y --> s ("+" $x $y);
"#;
    assert_eq!(print::statement(&read("a.ari", sample("plus.ari")).statement), expected);
}

#[test]
fn a_higher_order_system_is_curried_and_matches_patterns() {
    let source = read("a.ari", sample("map.ari"));
    let statement = &source.statement;
    assert_eq!(
        (statement.calculus, statement.matching),
        (Calculus::LambdaPi, Matching::HigherOrder)
    );
    assert!(print::statement(statement).contains("symbol map : (nat -> nat) -> list -> list;\n"));
    let second = "map (\\x_0 : nat, $F x_0) (cons $y $l) --> cons ($F $y) (map $F $l)";
    assert_eq!(rules(&source)[1], second);
}

#[test]
fn binders_shadow_symbols_and_end_with_their_body() {
    let source =
        read("a.ari", [TYPED, "(rule (f x) ((lambda ((a o) (x o)) (f a x)) x a))"].concat());
    assert_eq!(rules(&source), ["f $x --> (\\x_0 : o, \\x_1 : o, f x_0 x_1) $x a"]);
}

#[test]
fn sorts_are_apart_from_functions_and_variables() {
    let text = "(format higher-order) (sort o) (sort |o'sort|) (sort v) (fun o (-> v o)) (rule (o v) (o v))";
    let source = read("a.ari", text);
    assert_eq!(names(&source), ["o'sort2", "o'sort", "v", "o"]);
    assert_eq!(rules(&source), ["o $v --> o $v"]);
    assert_eq!(names(&read("a.ari", "(format TRS) (fun term 0)")), ["term'sort", "term"]);
}

#[test]
fn quotes_remarks_and_positive_costs_change_nothing() {
    let text = "(meta-info (comment \"a ) b\")) (format TRS) (fun |lambda| 2) ; (rule a a)
        (rule (lambda _ |_|) _ :cost 2)";
    assert_eq!(rules(&read("a.ari", text)), [r#"lambda $"_" $"_" --> $"_""#]);
}

#[test]
fn other_kinds_of_rewriting_are_unsupported() {
    for format in ["PTRS", "MSTRS", "LCTRS :smtlib 2.6"] {
        unsupported("a.ari", &format!("(format {format}) (fun a 0)"), "format");
    }
    unsupported("a.ari", "(format TRS :number 2)", ":number");
    for (text, cause) in [
        ("(rule a a :cost 0)", "relative"),
        ("(rule a a :cost 2 :index 1)", ":index"),
        ("(fun g 2 :theory AC)", ":theory"),
        ("(fun g 1 :replacement-map ())", ":replacement-map"),
        ("(strategy innermost)", "strategy"),
        ("(rule x a)", "not headed"),
    ] {
        unsupported("a.ari", &[TRS, text].concat(), cause);
    }
    unsupported("a.ari", &[TYPED, "(rule a y)"].concat(), "not in the left side");
    unsupported("a.ari", &[TYPED, "(rule (F a) a)"].concat(), "not headed");
}

#[test]
fn no_loop_counts_where_a_variable_has_two_arities() {
    let with = |rule| [TYPED, "(fun g (-> (-> o o) (-> o o) o))", rule].concat();
    for rule in [
        "(rule (f (lambda ((x o)) (F x))) (f F))",
        "(rule (g (lambda ((x o)) (F x)) F) a)",
        "(rule (g F (lambda ((x o)) (F x))) a)",
        "(rule (f (lambda ((x o)) (f (lambda ((y o)) ((F x) y))))) (f (F a)))",
    ] {
        assert_eq!(read("a.ari", with(rule)).strategy(), Some("one arity for each variable"));
    }
    assert_eq!(read("a.ari", with("(rule (f F) (F a))")).strategy(), None);
}

#[test]
fn errors_name_the_cause_and_the_place() {
    invalid("a.ari", "‸(fun a 0)", "starts with");
    for (text, cause) in [
        ("(rule a a)\n‸(rule (f (f a) a)\n(rule a a)", "`rule` is never closed"),
        ("(rule a a)‸)", "closes nothing"),
        ("(rule (‸f a a) a)", "takes 1 argument, and has 2"),
        ("(rule (f ‸f) a)", "takes 1 argument, and has 0"),
        ("(rule (f (‸g a)) a)", "no `fun` declares it"),
        ("(rule (f x) a ‸(= x a))", "expected the end"),
        ("‸(rule a)", "(rule left right)"),
        ("(fun ‸f 2)", "declared twice"),
        ("(fun g ‸-1)", "an arity"),
        ("(fun g ‸4000000000)", "past the limit"),
        ("(rule (f a‸\u{200B}) a)", "U+200B"),
    ] {
        invalid("a.ari", &[TRS, text].concat(), cause);
    }
    invalid("a.ari", &[TYPED, "(fun g (-> o ‸p))"].concat(), "unknown sort");
    invalid("a.ari", &[TYPED, "(rule a (f (lambda (‸x) x)))"].concat(), "(name type)");
}
