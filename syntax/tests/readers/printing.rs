use sizecert_certs::{Firing, Rule, Statement, Symbol, Term, Variable};
use sizecert_syntax::print::{self, View};

use crate::{names, read};

fn one_rule(terms: Vec<Term>, variables: &[&str], left: u32, right: u32) -> Statement {
    let variables = variables.iter().map(|&name| Variable { name: name.into() }).collect();
    let symbols = vec![Symbol { name: "f".into(), ty: 0, arity: 0 }];
    let rules = vec![Rule { variables, left, right, firing: Firing::Always }];
    Statement { terms, symbols, rules, ..Statement::default() }
}

#[test]
fn any_name_is_printed_safely_and_read_back() {
    let awkward = [
        "", "_", "Type", "λ", "λx", "x_0", "rule", "a b", "a.", "a\"\\", "//", "?", "$x", "a\nb",
        "\0", "\u{202E}", "\u{2028}", "\u{FFFD}", "\u{3164}",
    ];
    for name in awkward {
        let (symbol, variable) = (print::name(name), print::variable(name));
        assert!(symbol.chars().all(|c| c == 'λ' || c == ' ' || c.is_ascii_graphic()), "{symbol}");
        let text = format!(
            "symbol {symbol} : Type; rule {symbol} {variable} --> \\x_0 : {symbol}, {symbol} {variable};"
        );
        let source = read("a.cac", text);
        assert_eq!(names(&source), [name]);
        assert_eq!(source.statement.rules[0].variables[0].name, name);
        assert!(!source.statement.terms.contains(&Term::Bound(0)));
    }
    assert_eq!(print::name("nat.succ'"), "nat.succ'");
}

#[test]
fn loose_variables_are_the_same_under_binders() {
    let table = [View::Bound(0), View::Bound(1), View::Apply(1, 0), View::Lambda(0, 2)];
    let view = |id: u32| table[id as usize].clone();
    assert_eq!(print::term(3, &view, 100), "\\x_0 : #0, #0 x_0");
    assert_eq!(print::term_in(2, 3, &view, 100), "\\x_2 : x_1, x_1 x_2");
    assert_eq!(print::term_in(1, 2, &view, 100), "#0 x_0");
}

#[test]
fn a_term_that_unfolds_exponentially_is_cut() {
    let view = |id| if id == 0 { View::Atom("é".into()) } else { View::Apply(id - 1, id - 1) };
    assert_eq!(print::term(2, &view, 13), "é é (é é)");
    assert_eq!(print::term(200, &view, 11), "é é (é …");

    let mut terms = vec![Term::Type, Term::Variable(0)];
    terms.extend((1..200).map(|id| Term::Product(id, id)));
    let printed = print::rule_within(&one_rule(terms, &["_"], 200, 200), 0, 1000);
    assert_eq!(printed.strip_suffix('…').map(str::len), Some(1000));
}

#[test]
fn a_malformed_statement_is_printed_without_following_it() {
    let terms = vec![Term::Symbol(9), Term::Variable(9), Term::Apply(2, 2), Term::Apply(1, 2)];
    let statement = one_rule(terms, &["_"], 3, 99);
    let expected = "symbol f : <symbol 9>;\n\nrule <variable 9> <term 2> --> <term 99>;\n";
    assert_eq!(print::statement(&statement), expected);
    assert_eq!(print::rule(&statement, 1), "<rule 1>");
}

#[test]
fn the_names_of_variables_cannot_misstate_a_rule() {
    let mut terms = vec![Term::Symbol(0), Term::Variable(0), Term::Variable(1)];
    terms.extend([Term::Apply(0, 1), Term::Apply(3, 2), Term::Apply(4, 1)]);
    assert_eq!(print::rule(&one_rule(terms.clone(), &["x", "x"], 4, 2), 0), "f $x $x'1 --> $x'1");
    assert_eq!(print::rule(&one_rule(terms, &["_", "_"], 5, 0), 0), r#"f $"_" _ $"_" --> f"#);
}

#[test]
fn a_variable_named_like_a_wildcard_is_one_only_in_a_pattern() {
    for rule in ["(rule (f x) _)", "(rule (f x) x (= _ x))"] {
        let source = read(
            "a.ari",
            format!("(format CTRS oriented) (fun f 1) {rule} (rule (f x) x (= x x))"),
        );
        let text = print::statement(&source.statement);
        assert!(text.contains("$\"_\""), "{text}");
    }
}
