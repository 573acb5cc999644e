use sizecert_certs::{Calculus, Firing, Matching, Term};
use sizecert_syntax::{SizeToken, print};

use crate::{invalid, names, read, rules, try_read};

const NAT: &str = "symbol nat : Type; symbol 0 : nat; symbol s f : nat -> nat;\n";

fn postfix(size: &[SizeToken]) -> String {
    let word = |token: &SizeToken| match token {
        SizeToken::Number(number) => format!("#{number}"),
        SizeToken::Variable(name) => name.clone(),
        SizeToken::Infinity => "∞".into(),
        SizeToken::Add => "+".into(),
        SizeToken::Multiply => "*".into(),
        SizeToken::Max => "max".into(),
    };
    size.iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn layout_and_spelling_do_not_change_the_statement() {
    let plain = "symbol A : Type; symbol f : (A -> A) -> A; symbol g : A -> A;
        rule f (\\x : A, $h x) --> f g;";
    let other = "symbol A:Type;/* a\n comment */symbol f:(y:A→A)→A;symbol \"g\":((A))→A;// end
        rule (f)(λz:A,$ h z)↪f g;";
    assert_eq!(read("a.cac", plain).statement, read("b.cac", other).statement);
}

#[test]
fn names_that_share_a_domain_do_not_capture_in_it() {
    let source =
        read("a.cac", "symbol v : Type -> Type; symbol f : (A : Type) -> (A B : v A) -> v B;");
    let printed = print::statement(&source.statement);
    assert!(
        printed.ends_with("f : (x_0 : Type) -> v x_0 -> (x_2 : v x_0) -> v x_2;\n"),
        "{printed}"
    );
}

#[test]
fn variables_are_numbered_by_first_occurrence() {
    let source = read("a.cac", format!("{NAT} rule f $y _ $x _ $y --> $x;"));
    let rule = &source.statement.rules[0];
    assert_eq!(rule.variables.iter().map(|v| &*v.name).collect::<Vec<_>>(), ["y", "_", "x", "_"]);
    assert_eq!(source.statement.terms[rule.right as usize], Term::Variable(2));
}

#[test]
fn sizes_are_postfix_with_products_first() {
    for (written, expected) in [
        ("a + b * 2 + c", "a b #2 * + c +"),
        ("a * (1 + b + c)", "a #1 b + c + *"),
        ("max(a, b + 1, max(c, inf)) * ∞", "a b #1 + max c ∞ max max ∞ *"),
        ("2a + 18446744073709551615", "2a #18446744073709551615 +"),
    ] {
        let source = read("a.cac", format!("{NAT} measure f : {written}, {{a, b}};"));
        let groups = &source.hints.measures[0].groups;
        assert_eq!(postfix(&groups[0][0]), expected);
        assert_eq!(groups[1].iter().map(|size| postfix(size)).collect::<Vec<_>>(), ["a", "b"]);
    }
}

#[test]
fn annotations_count_the_leaves_of_the_type_as_a_tree() {
    let text = "symbol l : Type -> Type; least l : 1;
        symbol g h : nat -> (x y : l^a nat^b) -> l^(a+1) (nat);";
    let hints = read("a.cac", [NAT, text].concat()).hints;
    assert_eq!((hints.leasts[0].symbol, hints.leasts[0].least), (4, 1));
    assert_eq!(hints.types.iter().map(|hint| hint.symbol).collect::<Vec<_>>(), [5, 6]);
    for hint in hints.types {
        let found =
            hint.annotations.iter().map(|a| format!("{}: {}", a.occurrence, postfix(&a.size)));
        assert_eq!(found.collect::<Vec<_>>(), ["1: a", "2: b", "3: a", "4: b", "5: a #1 +"]);
    }
}

#[test]
fn keywords_and_words_of_any_script_are_names() {
    let text = "symbol λίστα सूची 列表 e\u{301} m.x rule least : Type; rule rule least --> λίστα;";
    let source = read("a.cac", text);
    assert_eq!(names(&source), ["λίστα", "सूची", "列表", "e\u{301}", "m.x", "rule", "least"]);
    assert_eq!(rules(&source), ["rule least --> λίστα"]);
}

#[test]
fn a_quoted_name_is_never_a_bound_variable() {
    let source = read("a.cac", format!("{NAT} rule f 0 --> (\\s : nat, \"s\" s) 0;"));
    assert_eq!(rules(&source), ["f 0 --> (\\x_0 : nat, s x_0) 0"]);
}

#[test]
fn settings_arities_guards_and_holes_reach_the_statement() {
    let text = "symbol d : ?; rule d --> \\x : ?, s x; arity s : 1; guarded rule f _ --> 0;";
    let header = "matching higher_order; calculus lambda_pi;";
    let statement = read("a.cac", [header, NAT, text].concat()).statement;
    assert_eq!(
        (statement.calculus, statement.matching),
        (Calculus::LambdaPi, Matching::HigherOrder)
    );
    assert_eq!((statement.symbols[2].arity, statement.rules[1].firing), (1, Firing::Guarded));
    assert_eq!(statement.terms[statement.symbols[4].ty as usize], Term::Hole);
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, cause) in [
        ("symbol ‸s : nat;", "declared twice"),
        ("symbol a : nat\n‸symbol b : nat;", "expected `;`"),
        ("symbol a : nat‸", "the end"),
        ("symbol a : ‸a;", "unknown symbol `a`"),
        ("symbol ‸Type : nat;", "reserved"),
        ("symbol a : ‸$x;", "only in a rule"),
        ("symbol a : (A : Type) -> A‸^a;", "only a symbol"),
        ("symbol a : nat^‸18446744073709551616;", "past the limit"),
        ("symbol a : nat^max(a‸);", "expected `,`"),
        ("symbol a : nat^a‸+1;", "expected `;`"),
        ("symbol ‸a : ?;", "needs a type"),
        ("symbol ‸\"a\\n\" : nat;", "escapes"),
        ("symbol ‸\"a\n\" : nat;", "not closed"),
        ("symbol a‸\u{202E}b : nat;", "U+202E"),
        ("rule f 0 --> ‸$x;", "unbound"),
        ("rule f _ --> ‸_;", "only in the left side"),
        ("rule f (\\x : $A, x) --> ‸$A;", "only in a domain"),
        ("rule f $x --> (\\y : nat‸^a, y) $x;", "a rule has no sizes"),
        ("rule ‸$g 0 --> 0;", "headed by a symbol"),
        ("rule f 0 --> f ‸\\x : nat, x;", "parentheses"),
        ("rule f (0 ‸--> 0;", "expected `)`"),
        ("measure f : a; measure ‸f : b;", "given twice"),
        ("symbol ‸a : nat -> nat; arity a : 2;", "more than its type shows"),
        ("‸rule f 0 --> f s; arity s : 1;", "fewer arguments"),
        ("‸matching plain;", "at the start"),
        ("‸/* open", "never closed"),
    ] {
        invalid("a.cac", &[NAT, text].concat(), cause);
    }
    invalid("a.cac", &format!("calculus first_order; {NAT} ‸rule f ($g 0) --> 0;"), "first-order");
}

#[test]
fn no_rule_hides_behind_an_unusual_line_end() {
    for end in ['\r', '\u{85}', '\u{2028}'] {
        assert_eq!(rules(&read("a.cac", format!("{NAT} // a{end}rule f --> f;"))), ["f --> f"]);
    }
}

#[test]
fn nested_groups_cannot_multiply_annotations_without_bound() {
    let nested = format!("{}nat^a{}", "(x y : ".repeat(64), ") -> nat".repeat(64));
    let error = try_read("a.cac", format!("{NAT} symbol g : {nested};")).unwrap_err();
    assert!(error.to_string().contains("past the limit"), "{error}");
}
