//! When a rule fires is part of what is compared: its conditions, its types, or that it is an equation.
//! The comparison checks no proof, so each test puts a statement under a proof of something else.

use std::path::Path;

use sizecert::{Answer, Options, prove};
use sizecert_certs::{Firing, Move, Proof, Rewrite, Statement, Term};
use sizecert_syntax::{Source, read_bytes};
use sizecert_verifier::{Verified, compare, verify};

use crate::declared::{arrow, sort};

const SYMBOLS: &str =
    "symbol t : Type; symbol a b : t; symbol f g : t -> t; symbol p : t -> t -> t;";

fn read(name: &str, text: &str) -> Source {
    read_bytes(Path::new(name), text.as_bytes(), &Default::default()).unwrap()
}

fn rules(text: &str) -> Source {
    read("a.cac", &format!("{SYMBOLS} {text}"))
}

/// The answer for `proved`, about `statement`.
fn claim(proved: &Source, statement: &Statement) -> Verified {
    let (Answer::Yes(certified) | Answer::No(certified)) =
        prove(proved, &Options::default()).unwrap()
    else {
        panic!("no answer")
    };
    let mut verified = verify(&certified.bytes, &[]).unwrap();
    verified.certificate.statement = statement.clone();
    verified
}

#[test]
fn conditions_are_compared_in_order_with_one_renaming() {
    let rule = "rule f $x --> $z | g $x --> p $y $z | g $y --> a;";
    let verified = claim(&rules(""), &rules(&format!("rule g b --> a; {rule}")).statement);
    let against = |rule: &str| compare(&verified, &rules(&format!("{rule} rule g b --> a;")));
    assert_eq!(against(rule), Ok(()));
    assert_eq!(against("rule f $z --> $x | g $z --> p $w $x | g $w --> a;"), Ok(()));
    for other in [
        "rule f $x --> $z | g $x --> p $y $z;",
        "rule f $x --> $z | g $x --> p $y $z | g $y --> b;",
        "rule f $x --> $z | g $x --> p $y $z | f $y --> a;",
        "rule f $x --> $z | g $x --> p $z $y | g $y --> a;",
        "rule f $x --> $z | g $x --> p $x $z | g $x --> a;",
        "rule f $x --> $z | g $x --> p $y $z | g $x --> a;",
        "rule f $x --> $z | g $y --> a | g $x --> p $y $z;",
    ] {
        assert!(against(other).is_err(), "{other}");
    }
}

#[test]
fn a_rule_is_neither_conditional_nor_an_equation_unless_both_say_so() {
    for pair in [
        ["rule f $x --> a;", "rule f $x --> a | $x --> b;"],
        ["rule p $x $y --> p $y $x;", "commutative p;"],
        ["commutative p;", "associative commutative p;"],
    ] {
        let [one, other] = pair.map(rules);
        assert!(compare(&claim(&rules(""), &one.statement), &other).is_err(), "{pair:?}");
        assert!(compare(&claim(&rules(""), &other.statement), &one).is_err(), "{pair:?}");
    }
}

#[test]
fn a_condition_may_read_an_omitted_domain() {
    let system = |domain: &str| {
        rules(&format!(
            "rule a --> a; symbol h : (t -> t) -> t;
            rule b --> h (\\x : {domain}, x); rule f $x --> a | $x --> p $y $y;"
        ))
    };
    let verified = claim(&rules("rule a --> a;"), &system("t").statement);
    assert_eq!(compare(&verified, &system("t")), Ok(()));
    let difference = compare(&verified, &system("?")).unwrap_err();
    assert!(difference.to_string().contains("the loop may rest on one"));
}

#[test]
fn a_loop_in_dedukti_regroups_no_sum() {
    let source = read("a.dk", "t : Type. def a : t. [] a --> a. defac p [t].");
    let same = read("a.cac", &sizecert_syntax::print::statement(&source.statement));
    let verified = claim(&read("a.dk", "t : Type. def a : t. [] a --> a."), &source.statement);
    assert_eq!(compare(&verified, &source), Ok(()));

    let Proof::Loops(proof) = &verified.certificate.proof else { unreachable!() };
    let swap = source.statement.rules.iter().position(|rule| rule.firing == Firing::Equation);
    let mut weak = proof.clone();
    weak.reductions[0].by = Rewrite::Rule(swap.unwrap() as u32);
    let later = Proof::Diverges(proof.clone(), vec![Move::Reduce(weak.reductions[0].clone())]);
    for proof in [Proof::Loops(weak), later] {
        let mut verified = verified.clone();
        verified.certificate.proof = proof;
        assert!(compare(&verified, &source).unwrap_err().to_string().contains("regroups a sum"));
        assert_eq!(compare(&verified, &same), Ok(()));
    }
}

/// The rules `f (F X) --> c` and `f (G Y) --> c`, where `X : a` and `Y : b`.
fn twins() -> Source {
    let rule = |function: &str, argument: &str| {
        let pattern =
            format!("<application><var>{function}</var><var>{argument}</var></application>");
        let left = format!("<funapp><name>f</name><arg>{pattern}</arg></funapp>");
        format!("<rule><lhs>{left}</lhs><rhs><funapp><name>c</name></funapp></rhs></rule>")
    };
    let variable = |name, ty| format!("<varDeclaration><var>{name}</var>{ty}</varDeclaration>");
    let function = |name, arity: usize| {
        let types = format!("<typeDeclaration>{}</typeDeclaration>", sort("a").repeat(arity + 1));
        format!("<funcDeclaration><name>{name}</name>{types}</funcDeclaration>")
    };
    let types =
        [("F", arrow("a", "a")), ("X", sort("a")), ("G", arrow("b", "a")), ("Y", sort("b"))];
    let text = format!(
        "<problem><trs><rules>{}</rules><higherOrderSignature>
        <variableTypeInfo>{}</variableTypeInfo><functionSymbolTypeInfo>{}</functionSymbolTypeInfo>
        </higherOrderSignature></trs></problem>",
        rule("F", "X") + &rule("G", "Y"),
        types.map(|(name, ty)| variable(name, ty)).concat(),
        function("f", 1) + &function("c", 0),
    );
    read("a.xml", &text)
}

/// Narrows each rule to these types. `None` leaves it as it is.
fn at_types(source: &Source, types: [Option<[u32; 2]>; 2]) -> Statement {
    let mut statement = source.statement.clone();
    for (rule, types) in statement.rules.iter_mut().zip(types) {
        let Some([first, second]) = types else { continue };
        let next = statement.terms.len() as u32;
        statement.terms.extend([
            Term::Type,
            Term::Apply(next, first),
            Term::Apply(next + 1, second),
        ]);
        rule.firing = Firing::AtTypes(next + 2);
    }
    statement
}

#[test]
fn a_rule_is_narrowed_to_its_own_declared_types() {
    let source = twins();
    let declared = |rule: usize| [0, 1].map(|it| source.variable_types[rule][it].unwrap());
    let (first, second) = (Some(declared(0)), Some(declared(1)));
    let accepts = |types, source: &Source| {
        compare(&claim(&rules(""), &at_types(&twins(), types)), source).is_ok()
    };
    assert!(accepts([first, second], &source));
    assert!(accepts([second, first], &source));
    assert!(accepts([first, None], &source));
    assert!(!accepts([first, first], &source));
    assert!(!accepts([Some([declared(0)[1], declared(0)[0]]), second], &source));

    let untyped = read("a.cac", &sizecert_syntax::print::statement(&source.statement));
    assert!(accepts([None, None], &untyped));
    assert!(!accepts([first, second], &untyped));
}
