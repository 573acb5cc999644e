//! Where it is easy to read a file otherwise than Dedukti 2.7 or its development version does.

use sizecert_syntax::{Extension, Source};

use crate::{invalid, names, read, rules, try_read};

const BASE: &str = "A : Type. a : A. def f : A -> A -> A. def h : (A -> A) -> A.\n";

#[track_caller]
fn module(text: &str) -> Source {
    read("m.dk", [BASE, text].concat())
}

#[track_caller]
fn refused(marked: &str, cause: &str) {
    invalid("m.dk", &[BASE, marked].concat(), cause);
}

#[test]
fn operators_are_letters_after_2_7() {
    let source = module(r"+ : A. 'a : A. /\ : A. <=> : A. a->a : A. def --->$ := f m.+ a->a.");
    assert_eq!(names(&source)[4..], ["+", "'a", r"/\", "<=>", "a->a", "--->$"]);
    assert_eq!(rules(&source), [r#""--->$" --> f "+" "a->a""#]);
}

#[test]
fn arrows_need_no_spaces_in_2_7() {
    let source = module("def g:A->A:=x=>x. [x]f x a-->x. #ASSERT a==a.");
    assert_eq!(rules(&source), [r"g --> \x_0 : ?, x_0", "f $x a --> $x"]);
}

#[test]
fn a_backslash_in_a_quoted_name_is_read_as_the_version_that_accepts_the_file() {
    assert_eq!(names(&module("{|/\\|} : A.\n{|b|} : A."))[4..], [r"{|/\|}", "{|b|}"]);
    assert_eq!(names(&module(r"{|a\|}b|} : A."))[4..], [r"{|a\|}b|}"]);
    assert_eq!(names(&module(r"{|a\\|} : A. {|\/|} : A."))[4..], [r"{|a\\|}", r"{|\/|}"]);
}

#[test]
fn a_file_with_two_meanings_is_refused() {
    let hidden = "[x] f x x --> f x x.";
    for (marked, cause) in [
        (format!("‸{{|a\\|}} : A. (; |}} : A.\n{hidden}\n{{|b ;) {{|c|}} : A."), "backslash"),
        (format!("‸{{|a\\|}} : A. {hidden} {{|b|}} : A."), "backslash"),
        (format!("‸{{|a\\\\\\|}} : A. {hidden} {{|b|}} : A."), "backslash"),
        ("def d := ‸x=>x => x=>x.".into(), "end a name"),
        (format!("‸(; (; ;) {hidden} #PRINT \";) #X \"."), "nest"),
    ] {
        refused(&marked, cause);
    }
}

#[test]
fn a_missing_module_does_not_decide_between_versions() {
    let text = "‸{|a\\|} : A. (; |} : A.\n[x] other.f x --> other.f x.\n{|b ;) {|c|} : A.";
    refused(text, "ambiguous");
}

#[test]
fn an_error_is_that_of_the_version_that_reads_furthest() {
    refused("g : A->A. b : ‸B.", "unknown symbol `B`");
    refused("+ : A. b : ‸B.", "unknown symbol `B`");
}

#[test]
fn a_wildcard_is_a_variable_with_a_name() {
    for (rule, expected) in [
        ("[] f _ a --> f ?_1 ?_2", r#"f $"?_1" a --> f $"?_1" "?_2""#),
        ("[] f _ _ --> ?_2", r#"f _ $"?_2" --> $"?_2""#),
        ("[] f _ ?_1 --> a", r#"f $"?_1" $"?_1" --> a"#),
        ("[] f ?_1 _ --> a", r#"f $"?_1" $"?_1" --> a"#),
        ("[?_1] f _ a --> ?_1", r#"f $"?_1" a --> $"?_1""#),
        ("[] f {a} _ --> ?_1", r#"f _ $"?_1" --> $"?_1""#),
        ("[] f _ a --> h (?_1 => ?_1)", r"f _ a --> h (\x_0 : ?, x_0)"),
        ("[] f _ a --> m.?_1", r#"f _ a --> "?_1""#),
        ("[] f _ a --> ?_01", r#"f _ a --> "?_01""#),
        ("[] h (_ => a) --> ?_1", r#"h (\x_0 : ?, a) --> "?_1""#),
        ("[] f ?_1 (h (?_1 => _)) --> a", r"f _ (h (\x_0 : ?, x_0)) --> a"),
    ] {
        assert_eq!(rules(&module(&format!("?_1 : A. ?_2 : A. ?_01 : A. {rule}."))), [expected]);
    }
}

#[test]
fn an_underscore_outside_the_arguments_of_a_left_side_is_a_name_after_2_7() {
    assert_eq!(rules(&module("def _ : A -> A. [] (_ _) --> _ a.")), [r#""_" _ --> "_" a"#]);
}

#[test]
fn an_unknown_directive_reaches_to_a_dot_and_a_space() {
    for ignored in [
        "#DEBUG on.",
        "#. ",
        "#CONV a, a\n[x] f x x --> x.",
        "#X other.a (; \" {|.\t",
        "#X.[x] f x x --> x.\r\n",
        "#X.\u{A0}[x] f x x --> x.\n",
    ] {
        assert_eq!(rules(&module(&format!("{ignored} [] f a a --> a."))), ["f a a --> a"]);
    }
    refused("‸#DEBUG on", "no final dot");
}

#[test]
fn a_command_needs_nothing_after_it() {
    refused("#REQUIRE‸other.", "cannot find the import `other.dk`");
    assert_eq!(rules(&module("#EVALa.[] f a a --> a.")), ["f a a --> a"]);
    // In 2.7 the name of the module belongs to the command.
    assert_eq!(names(&module("#NAME m.b : A."))[4..], ["b"]);
}

#[test]
fn declarations_of_either_version_are_read() {
    let source = module("private p : A -> A. [x] p x --> x. thm t (x : A) := x.");
    assert_eq!(rules(&source), ["p $x --> $x", r"t --> \x_0 : A, x_0"]);
    let source = module("assert (x : A) : A. def b := assert a.");
    assert_eq!(rules(&source), ["b --> assert a"]);
}

#[test]
fn names_in_a_bracket_are_not_looked_up() {
    assert_eq!(rules(&module("[] f {unknown} {m.unknown} --> a.")), ["f _ _ --> a"]);
}

#[test]
fn a_rule_with_another_head_than_the_first_of_its_group_never_fires() {
    assert_eq!(module("[] f a a --> a. [x] h x --> h x.").strategy(), None);
    for group in ["[] f a a --> a [x] h x --> h x.", "[] f a a --> a [] a --> a."] {
        let source = module(group);
        assert_eq!(source.statement.rules.len(), 2);
        assert!(source.strategy().is_some_and(|strategy| strategy.contains("one head")));
    }
}

#[test]
fn a_variable_with_too_few_arguments_needs_eta() {
    let source = module("[F] h (x => F x) --> h F.");
    assert_eq!(source.extensions(), [Extension::Eta]);
    assert!(source.strategy().is_some());
    assert_eq!(module("[F] h (x => F x) --> F a [F] h F --> F a.").extensions(), []);
}

#[test]
fn only_the_extension_dk_is_no_part_of_the_name_of_a_module() {
    let error = try_read("m.txt", "A : Type. a : m.A.").unwrap_err();
    assert!(error.to_string().contains("cannot find the import `m.dk`"), "{error}");
}
