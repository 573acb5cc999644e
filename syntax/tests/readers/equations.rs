//! Commutative and AC symbols, in each format that has them.

use sizecert_certs::Firing;
use sizecert_syntax::print;

use crate::{invalid, read, rules, sample, try_read, unsupported};

const CAC: &str = "symbol t : Type; symbol f g : t -> t -> t;\n";

#[test]
fn each_equation_is_a_rule_at_its_declaration() {
    let items = "commutative g;\nrule f $x $y --> f $y $x;\nassociative commutative f;\n";
    let source = read("a.cac", [CAC, items].concat());
    let expected = [
        "g $x $y --> g $y $x",
        "f $x $y --> f $y $x",
        "f $x $y --> f $y $x",
        "f (f $x $y) $z --> f $x (f $y $z)",
    ];
    assert_eq!(rules(&source), expected);
    let is_equation = source.statement.rules.iter().map(|rule| rule.firing == Firing::Equation);
    assert_eq!(is_equation.collect::<Vec<_>>(), [true, false, true, true]);
    assert!(print::statement(&source.statement).ends_with(items));
    assert_eq!(source.diagnostic(source.rule_places[3], "").line, 4);
}

#[test]
fn the_three_first_order_formats_give_one_statement() {
    for (theory, declaration) in [("C", "\ncommutative"), ("AC", "\nassociative commutative")] {
        let ari = sample("plus.ari").replace("format TRS", "format ETRS");
        let ari = read("a.ari", ari.replace(" 2)", &format!(" 2 :theory {theory})"))).statement;
        let trs = format!("(THEORY ({theory} +) (C +)) {}", sample("plus.trs"));
        let xtc =
            sample("plus.xml").replace("2</arity>", &format!("2</arity><theory>{theory}</theory>"));
        assert!(print::statement(&ari).contains(&format!("{declaration} \"+\";")));
        assert_eq!(read("a.trs", trs).statement, ari);
        assert_eq!(read("a.xml", xtc).statement, ari);
    }
}

#[test]
fn defac_declares_a_binary_symbol() {
    let source = read("a.dk", "A : Type. private defac max [A]. [x] max x x --> x.");
    let expected =
        "symbol max : A -> A -> A;\n\nassociative commutative max;\nrule max $x $x --> $x;\n";
    assert!(print::statement(&source.statement).ends_with(expected));
}

#[test]
fn other_theories_are_unsupported() {
    unsupported("a.ari", "(format ETRS) (fun f 2 :theory A)", "theory `A`");
    unsupported("a.ari", "(format ETRS) (fun f 2 :theory C :theory AC)", ":theory");
    unsupported("a.trs", "(THEORY (A f)) (RULES)", "theory `A`");
    unsupported("a.trs", "(THEORY (EQUATIONS a == b)) (RULES)", "theory `EQUATIONS`");
    let xtc = sample("plus.xml").replace("2</arity>", "2</arity><theory>A</theory>");
    unsupported("a.xml", &xtc, "theory `A`");
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, cause) in [
        ("associative ‸f;", "expected `commutative`"),
        ("commutative ‸h;", "unknown symbol"),
        ("commutative f; ‸associative commutative f;", "given twice"),
    ] {
        invalid("a.cac", &[CAC, text].concat(), cause);
    }
    invalid("a.ari", "(format ETRS) (fun ‸f 3 :theory AC)", "arity must be 2");
    invalid("a.trs", "(RULES f(a) -> a) (THEORY (C ‸f))", "takes 1 argument");
    invalid("a.trs", "(VAR f) (RULES) (THEORY (C ‸f))", "both a variable and a function");
}

#[test]
fn an_equation_that_no_declaration_gives_is_printed_as_none() {
    for rule in ["f $x $y --> g $y $x", "f $x $y --> f $x $y", "f (f $x $y) $z --> f $x (f $y $z)"]
    {
        let mut statement = read("a.cac", format!("{CAC} rule {rule};")).statement;
        statement.rules[0].firing = Firing::Equation;
        let printed = print::statement(&statement);
        assert!(printed.ends_with(&format!("equation {rule};\n")), "{printed}");
        assert!(try_read("a.cac", printed).is_err());
    }
}
