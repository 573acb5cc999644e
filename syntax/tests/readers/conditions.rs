//! Conditional rules, in each format that has them.

use sizecert_certs::{Firing, Term};
use sizecert_syntax::print;

use crate::{invalid, read, rules, sample, unsupported};

const CAC: &str = "symbol t : Type; symbol a : t; symbol f g : t -> t;\n";
const ARI: &str = "(format CTRS oriented) (fun f 1) (fun g 1) (fun a 0)\n";
const RULE: &str = "f $x --> g $z | g $x --> f $y | $y --> f $z";

/// The rule `f(x) -> x | x -> f(x)`, with this after the signature.
fn xtc(condition_type: &str) -> String {
    let (x, fx) = ("<var>x</var>", "<funapp><name>f</name><arg><var>x</var></arg></funapp>");
    format!(
        "<problem type='termination'><trs><rules><rule><lhs>{fx}</lhs><rhs>{x}</rhs><conditions>
        <condition><lhs>{x}</lhs><rhs>{fx}</rhs></condition></conditions></rule></rules>
        <signature><funcsym><name>f</name><arity>1</arity></funcsym></signature>
        {condition_type}</trs><strategy>FULL</strategy></problem>"
    )
}

#[test]
fn patterns_bind_variables_in_order_and_before_the_right_side() {
    for (name, text) in [
        ("a.cac", format!("{CAC} rule {RULE};")),
        ("a.ari", format!("{ARI} (rule (f x) (g z) (= (g x) (f y)) (= y (f z)) :cost 1)")),
        ("a.trs", "(VAR x y z) (RULES f(x) -> g(z) | g(x) -> f(y), y -> f(z))".into()),
        (
            "a.trs",
            "(VAR x y z) (RULES f(x) -> g(z) | g(x)==f(y), y == f(z)) (CONDITIONTYPE ORIENTED)"
                .into(),
        ),
    ] {
        let source = read(name, text);
        assert_eq!(rules(&source), [RULE]);
        let variables = &source.statement.rules[0].variables;
        assert_eq!(variables.iter().map(|v| &v.name).collect::<Vec<_>>(), ["x", "y", "z"]);
    }
    let source = read("a.xml", xtc("<conditiontype>ORIENTED</conditiontype>"));
    assert_eq!(rules(&source), ["f $x --> $x | $x --> f $x"]);
}

#[test]
fn the_conditions_are_a_list_headed_by_type() {
    let statement = read("a.cac", format!("{CAC} rule f $x --> a | $x --> _;")).statement;
    let term = |id: u32| statement.terms[id as usize];
    let Firing::Conditional(list) = statement.rules[0].firing else { panic!("no conditions") };
    let Term::Apply(rest, pattern) = term(list) else { panic!("no pattern") };
    let Term::Apply(head, test) = term(rest) else { panic!("no test") };
    assert_eq!([head, test, pattern].map(term), [Term::Type, Term::Variable(0), Term::Variable(1)]);
    assert!(print::statement(&statement).ends_with("\nrule f $x --> a | $x --> _;\n"));
}

#[test]
fn a_rule_after_a_conditional_one_is_its_own() {
    let source = read("a.trs", "(RULES a -> b | b -> c c -> a)");
    assert_eq!(rules(&source), ["a --> b | b --> c", "c --> a"]);
    let source = read("a.cac", format!("{CAC} rule a --> a; rule f a --> a | a --> a;"));
    assert_eq!(rules(&source), ["a --> a", "f a --> a | a --> a"]);
}

#[test]
fn only_oriented_conditions_are_read() {
    for kind in ["join", "semi-equational"] {
        unsupported("a.ari", &ARI.replace("oriented", kind), kind);
    }
    for (text, cause) in [
        ("(CONDITIONTYPE JOIN) (RULES a -> b | b == a)", "`JOIN`"),
        ("(RULES a -> b | b -> a) (conditiontype SEMI-EQUATIONAL)", "`SEMI-EQUATIONAL`"),
        ("(CONDITIONTYPE ORIENTED) (CONDITIONTYPE JOIN) (RULES a -> b | b == a)", "`JOIN`"),
        ("(CONDITIONTYPE ORIENTED) (RULES a -> b | b -><- a)", "`JOIN`"),
        ("(RULES a -> b | b == a)", "without `(CONDITIONTYPE ORIENTED)`"),
    ] {
        unsupported("a.trs", text, cause);
    }
    assert_eq!(rules(&read("a.trs", "(CONDITIONTYPE JOIN) (RULES a -> b)")), ["a --> b"]);
    unsupported("a.xml", &xtc("<conditiontype>JOIN</conditiontype>"), "`JOIN`");
    unsupported("a.xml", &xtc("<conditiontype>OTHER</conditiontype>"), "`OTHER`");
    unsupported("a.xml", &xtc(""), "without a `<conditiontype>`");
}

#[test]
fn a_guard_and_conditions_do_not_go_together() {
    unsupported("a.cac", &[CAC, "guarded rule a --> a | a --> a;"].concat(), "guarded");
}

#[test]
fn a_variable_that_nothing_binds_comes_after_those_before_it() {
    for (name, text, expected) in [
        ("a.cac", format!("{CAC} rule f $x --> g $z | $y --> a;"), &["x", "y", "z"][..]),
        ("a.cac", format!("calculus first_order; {CAC} rule f $x --> $z;"), &["x", "z"]),
        ("a.ari", format!("{ARI} (rule (f x) z (= y y))"), &["x", "y", "z"]),
        ("a.trs", "(VAR x z) (RULES f(x) -> g(z, z))".into(), &["x", "z"]),
        ("a.xml", sample("plus.xml").replace("<rhs><var>y", "<rhs><var>z"), &["y", "z"]),
    ] {
        let variables = read(name, text).statement.rules.remove(0).variables;
        assert_eq!(variables.iter().map(|v| &v.name).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, cause) in [
        ("rule a --> a | a‸;", "expected `-->`"),
        ("rule a --> a ‸) | a --> a;", "expected `|` or `;`"),
        ("rule a --> ‸| a --> a;", "expected a term"),
        ("rule a --> a | ‸_ --> a;", "only in the left side"),
        ("rule a --> a | (\\x : ‸?, x) a --> a;", "cannot leave out a domain"),
        ("arity f : 1; ‸rule a --> a | f --> g;", "fewer arguments"),
    ] {
        invalid("a.cac", &[CAC, text].concat(), cause);
    }
    let higher_order = format!("matching higher_order; {CAC} rule a --> a ‸| a --> a;");
    invalid("a.cac", &higher_order, "`matching plain`");
    invalid("a.ari", &[ARI, "(rule a a (‸f a a))"].concat(), "expected `=`");
    invalid("a.ari", "‸(format CTRS)", "oriented");
    invalid("a.trs", "(RULES a -> b | a ‸b)", "expected `->` or `==`");
}
