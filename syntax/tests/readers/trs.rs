use crate::{invalid, names, read, rules, sample, unsupported};

#[test]
fn the_three_first_order_formats_give_one_statement() {
    let [ari, trs, xtc] = ["plus.ari", "plus.trs", "plus.xml"].map(|name| read(name, sample(name)));
    assert_eq!(trs.statement, ari.statement);
    assert_eq!(xtc.statement, ari.statement);
}

#[test]
fn sections_repeat_and_stand_in_any_order() {
    let text = "(RULES -(x,a())->x)(COMMENT \"(\" 5)(STRATEGY FULL)(VAR x)(SIG (g 3))(VAR term)
        (RULES <=(term)->a)";
    let source = read("a.trs", text);
    assert_eq!(names(&source), ["term", "g", "-", "a", "<="]);
    assert_eq!(rules(&source), [r#""-" $x a --> $x"#, r#""<=" $term --> a"#]);
}

#[test]
fn other_kinds_of_rewriting_are_unsupported() {
    for (text, cause) in [
        ("(RULES a ->= b)", "relative"),
        ("(RULES x -> a)", "not headed"),
        ("(STRATEGY WEAK)", "WEAK"),
        ("(SIG (f Nat -> Nat))", "more than a name"),
        ("(SIG (0 -> Nat))", "more than a name"),
        ("(STARTTERM CONSTRUCTOR-BASED)", "start terms"),
        ("(SIG (f 2 AC))", "more than a name"),
        ("(PAIRS a -> a)", "PAIRS"),
        ("(MINIMAL)", "MINIMAL"),
    ] {
        unsupported("a.trs", &format!("(VAR x y) (RULES) {text}"), cause);
    }
}

#[test]
fn stray_quotes_hide_no_section() {
    for section in
        ["CONDITIONTYPE JOIN", "ConditionType JOIN", "STARTTERM AUTOMATON", "\u{FEFF}RULES a -> a"]
    {
        let text = format!("(COMMENT 5\" disk) ({section}) (COMMENT 3\" disk) (RULES a -> b)");
        let error =
            sizecert_syntax::read_bytes("a.trs".as_ref(), text.as_bytes(), &Default::default());
        assert!(error.unwrap_err().to_string().contains("stray quote"), "{section}");
    }
}

#[test]
fn every_word_of_a_condition_type_counts() {
    unsupported("a.trs", "(CONDITIONTYPE ORIENTED JOIN) (RULES a -> b | a == b)", "JOIN");
}

#[test]
fn the_higher_order_dialect_is_unsupported_in_any_order_of_its_sections() {
    let (variables, functions) = ("(VAR x : o F : o -> o)", "(FUN f : (o -> o) -> o)");
    let rules = r"(RULES f (\x.F x) -> F x, F x -> x)";
    for sections in [
        [variables, functions, rules],
        [functions, variables, rules],
        [rules, variables, functions],
    ] {
        unsupported("a.trs", &sections.concat(), "higher-order dialect");
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, cause) in [
        ("(RULES f(a) -> ‸f(a, a))", "takes 1 argument, and has 2"),
        ("(VAR x) (RULES f(‸x(a)) -> a)", "is a variable"),
        ("(VAR x) (SIG (‸x 0)) (RULES)", "both"),
        ("(RULES a ‸b -> c)", "expected `->`"),
        ("(RULES f(a ‸b) -> c)", "expected `,` or `)`"),
        ("‸(RULES a -> b", "never closed"),
        ("‸(COMMENT ( ) (RULES a -> a)", "never closed"),
        ("(RULES) (COMMENT 5‸\") (RULES a -> a) (COMMENT 6\")", "stray quote"),
        ("(VAR x)‸", "RULES"),
    ] {
        invalid("a.trs", text, cause);
    }
}
