//! Matching and one step of rewriting, against the reduct written out.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{at, load, read};

/// Whether `rule` takes `term` at `path` to `reduct`. `settings` open the file.
fn step(settings: &str, rule: &str, term: &str, path: &str, reduct: &str) -> Result<bool, Fault> {
    let statement = read(&format!(
        "{settings} symbol t u a b f g h : Type; symbol two : t -> t -> t; arity two : 2;
        rule {rule}; rule t --> {term}; rule t --> {reduct};"
    ))
    .statement;
    let mut kernel = load(&statement);
    let by = if rule == "t --> t" { Rewrite::Beta } else { Rewrite::Rule(0) };
    let found = kernel.reduce(kernel.rules[1].right, &at(path, by));
    Ok(found.map_err(|reject| reject.fault)? == kernel.rules[2].right)
}

#[track_caller]
fn rewrites(settings: &str, rule: &str, term: &str, reduct: &str) {
    assert_eq!(step(settings, rule, term, "", reduct), Ok(true));
}

#[track_caller]
fn stuck(settings: &str, rule: &str, term: &str) {
    assert_eq!(step(settings, rule, term, "", "t"), Err(Fault::NotARedex));
}

const HIGHER_ORDER: &str = "matching higher_order;";

#[test]
fn beta_captures_nothing() {
    let beta = |term, path, reduct| step("", "t --> t", term, path, reduct);
    let term = "\\w : t, \\z : t, (\\x : t, \\y : x, f w z x y) (\\v : t, g v w z)";
    let reduct = "\\w : t, \\z : t, \\y : (\\v : t, g v w z), f w z (\\v : t, g v w z) y";
    assert_eq!(beta(term, "rr", reduct), Ok(true));
    assert_eq!(beta("f a", "", "t"), Err(Fault::NotARedex));
    assert_eq!(beta("(\\x : t, x) a -> b", "l", "a -> b"), Ok(true));
    assert_eq!(beta("\\y : (\\x : t, x) a, b", "l", "\\y : a, b"), Err(Fault::Path));
}

#[test]
fn a_rigid_pattern_matches_its_own_shape() {
    rewrites("", "f a $x --> g $x $x", "f a b", "g b b");
    stuck("", "f a $x --> $x", "f b b");
    stuck("", "f a $x --> $x", "f a");
    rewrites("", "f Type --> a", "f Type", "a");
    stuck("", "f Type --> a", "f t");
    rewrites("", "f ((x : $A) -> g x) --> $A", "f ((x : u) -> g x)", "u");
    stuck("", "f (t -> t) --> a", "f (u -> t)");
    stuck("", "f (t -> t) --> a", "f (t -> u)");
    stuck("", "f (t -> t) --> a", "f (\\x : t, t)");
    rewrites("", "f (\\x : t, \\y : t, x) --> a", "f (\\x : u, \\y : u, x)", "a");
    stuck("", "f (\\x : t, \\y : t, x) --> a", "f (\\x : t, \\y : t, y)");
}

#[test]
fn a_repeated_variable_matches_equal_terms() {
    rewrites("", "f $x $x --> $x", "f a a", "a");
    stuck("", "f $x $x --> $x", "f a b");
    stuck("", "f $x $x --> $x", "f (\\x : t, x) (\\x : u, x)");
}

#[test]
fn a_value_mentions_no_binder_of_the_pattern() {
    let rule = "f (\\x : t, $y) --> \\v : t, \\w : t, $y";
    let term = "\\o : t, \\p : t, f (\\x : t, \\z : t, g o p z)";
    let reduct = "\\o : t, \\p : t, \\v : t, \\w : t, \\z : t, g o p z";
    assert_eq!(step("", rule, term, "rr", reduct), Ok(true));
    stuck("", rule, "f (\\x : t, g x)");
}

#[test]
fn an_applied_variable_matches_by_the_statement_s_matching() {
    let rule = "f (\\x : t, $F x) --> $F a";
    rewrites("", rule, "f (\\x : t, g b x)", "g b a");
    rewrites("", rule, "f (\\x : t, (\\y : t, y) x)", "(\\y : t, y) a");
    stuck("", rule, "f (\\x : t, g x b)");
    rewrites(HIGHER_ORDER, rule, "f (\\x : t, g x b)", "g a b");
    rewrites(HIGHER_ORDER, rule, "f (\\x : t, \\y : t, x)", "\\y : t, a");
    let long = "f (\\x : t, $F x) --> $F a b";
    rewrites(HIGHER_ORDER, long, "f (\\x : t, \\y : t, x)", "(\\y : t, a) b");
}

#[test]
fn a_higher_order_value_binds_its_variables_in_the_pattern_s_order() {
    let rule = |right| format!("f (\\x : t, \\y : t, \\z : t, $F z x) --> {right}");
    let term = "f (\\x : t, \\y : t, \\z : u, g x z)";
    rewrites(HIGHER_ORDER, &rule("$F a b"), term, "g b a");
    rewrites(HIGHER_ORDER, &rule("$F"), term, "\\z : u, \\x : t, g x z");
    stuck(HIGHER_ORDER, &rule("$F"), "f (\\x : t, \\y : t, \\z : t, y)");
    let dependent = "f (\\x : t, \\y : t, \\z : g y, g x z)";
    rewrites(HIGHER_ORDER, &rule("$F"), dependent, "\\z : ?, \\x : t, g x z");
    let open = "\\o : t, f (\\x : o, \\y : t, \\z : t, g o x z)";
    let reduct = "\\o : t, \\z : t, \\x : o, g o x z";
    assert_eq!(step(HIGHER_ORDER, &rule("$F"), open, "r", reduct), Ok(true));
}

#[test]
fn an_application_is_split_only_where_the_source_would_split_it() {
    rewrites("", "f ($F $x) --> $x", "f (g a)", "a");
    stuck(HIGHER_ORDER, "f ($F a) --> a", "f (g a)");
    rewrites("calculus lambda_pi;", "f ($F a) --> $F", "f (g a)", "g");
    stuck("calculus lambda_pi;", "f ($F $x) --> $x", "f (g a)");
    rewrites("", "f ($F $x) --> $F", "f (two a b a)", "two a b");
    stuck("", "f ($F $x) --> $x", "f (two a b)");
    rewrites("calculus lambda_pi;", "f (\\x : t, x $y) --> $y", "f (\\x : t, x a)", "a");
}

#[test]
fn a_variable_of_the_right_side_has_a_value() {
    let mut statement = read("symbol f : Type; rule f $x --> $x; rule f --> f f;").statement;
    statement.rules[0].left = statement.rules[1].right;
    let mut kernel = load(&statement);
    let rewritten = kernel.rewrite(0, kernel.rules[0].left);
    assert_eq!(rewritten.unwrap_err().fault, Fault::UnboundVariable);
}
