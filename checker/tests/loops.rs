//! The search for loops, through `prove`, which gives NO only for what the verifier accepts.

use std::path::Path;
use std::time::Duration;

use sizecert::{Answer, Cause, Certified, Goal, Options, prove};
use sizecert_certs::{Loop, Move, Proof, Rewrite};
use sizecert_syntax::{ReadOptions, Source, read_bytes, read_file};

const NAT: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;";

fn read(name: &str, text: &str) -> Source {
    read_bytes(Path::new(name), text.as_bytes(), &ReadOptions::default()).unwrap()
}

fn cac(text: &str) -> Source {
    read("test.cac", &format!("{NAT} {text}"))
}

fn trs(rules: &str) -> Source {
    read("test.trs", &format!("(VAR x y z) (RULES {rules})"))
}

fn dk(text: &str) -> Source {
    read("test.dk", &format!("nat : Type. z : nat. s : nat -> nat. {text}"))
}

fn search(source: &Source, timeout: Duration) -> Option<Certified> {
    let mut options = Options::default();
    (options.goal, options.timeout) = (Goal::Nontermination, timeout);
    match prove(source, &options).unwrap() {
        Answer::No(certified) => Some(certified),
        Answer::Maybe(report) => {
            assert!(report.obstacles.iter().all(|obstacle| obstacle.cause != Cause::Rejected));
            None
        }
        Answer::Yes(_) => panic!("termination was not the goal"),
    }
}

fn find(source: &Source) -> Option<Loop> {
    match search(source, Duration::from_secs(600))?.certificate.proof {
        Proof::Loops(found) => Some(found),
        _ => panic!("a NO holds a loop"),
    }
}

fn steps(source: &Source) -> Option<usize> {
    find(source).map(|found| found.reductions.len())
}

#[test]
fn the_looping_cases_get_no() {
    let names = "applied-variable-graph binder-closed-negative binder-domain binder-permuted
        constructor-at-variable-type constructor-negative-size deep-pattern discarded-call
        false-annotation false-injectivity ground-pattern infinity negative-constructor
        negative-parameter non-confluent-choice nonlinear-shared-size nonlinear-type-rule
        overflow recursive-type repeated-parameter restricted-domain short-rule-graph
        short-rule-polarity sigma-inf size-in-function-argument size-in-kind
        size-through-equality sized-type-rule successor-under-limit unapplied-call";
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases/looping");
    for name in names.split_whitespace() {
        let source = read_file(&folder.join(format!("{name}.cac")), &ReadOptions::default());
        assert!(find(&source.unwrap()).is_some(), "{name}");
    }
}

#[test]
fn a_loop_may_need_matching_unification_or_both() {
    assert_eq!(steps(&trs("f(x) -> g(f(s(x)))")), Some(1));
    assert_eq!(steps(&trs("f(x, a) -> f(b, x)  f(b, x) -> f(x, x)")), Some(1));
    assert_eq!(steps(&trs("f(s(x), y) -> f(y, s(s(x)))")), Some(1));
}

#[test]
fn arguments_are_evaluated_as_far_as_the_next_call_needs() {
    let rules = "run(cons(x, y)) -> check(ok(force(y)), force(force(y)))  check(yes, y) -> run(y)
        ok(cons(x, y)) -> yes  force(later) -> cons(a, later)  force(x) -> x";
    assert_eq!(steps(&trs(rules)), Some(6));
}

#[test]
fn a_copied_redex_may_reduce_in_two_ways() {
    assert_eq!(steps(&trs("f(a, b, x) -> f(x, x, x)  g(x, y) -> x  g(x, y) -> y")), Some(3));
}

#[test]
fn a_loop_may_pass_under_a_binder() {
    let text = "symbol lim : (nat -> nat) -> nat; symbol f : nat -> nat;
        rule f $x --> lim (\\y : nat, f y);";
    assert_eq!(steps(&cac(text)), Some(1));
}

#[test]
fn a_function_variable_becomes_a_constant_or_a_projection() {
    let text = "symbol f : nat -> (nat -> nat) -> nat; rule f 0 $g --> f ($g (s 0)) $g;";
    assert_eq!(find(&cac(text)).unwrap().reductions[1].by, Rewrite::Beta);
    let text = "symbol f : nat -> nat -> (nat -> nat) -> nat;
        rule f 0 (s 0) $g --> f ($g 0) ($g (s 0)) $g;";
    assert_eq!(steps(&cac(text)), Some(3));
}

#[test]
fn a_negative_constructor_loops_whatever_its_function_returns() {
    let text = "symbol t u : Type; symbol wrap : (t -> u) -> t; symbol use : u -> nat;
        symbol f : t -> nat; rule f (wrap $g) --> use ($g (wrap $g));";
    let found = find(&cac(text)).unwrap();
    assert_eq!((found.reductions.len(), found.variables.len()), (2, 1));
}

#[test]
fn variables_get_dependent_types() {
    let text = "symbol vec : Type -> nat -> Type;
        symbol cons : (A : Type) -> (n : nat) -> A -> vec A n -> vec A (s n);
        symbol f : (A : Type) -> (n : nat) -> vec A n -> nat;
        rule f $A _ (cons _ $n $x $v) --> f $A (s (s $n)) (cons $A (s $n) $x (cons $A $n $x $v));";
    assert_eq!(find(&cac(text)).unwrap().variables.len(), 4);
}

#[test]
fn a_higher_order_pattern_matches_any_body() {
    let text = "def plus : nat -> nat -> nat. def at : (nat -> nat) -> nat -> nat.
        def f : nat -> nat.
        [g, n] at (x => g x) n --> g n.
        [n] f (plus n n) --> f (at (x => plus x x) n).";
    assert_eq!(steps(&dk(text)), Some(2));
    let text = "def both : (nat -> nat -> nat) -> nat. def f : nat -> nat -> nat.
        [g] both (x => y => s (g y x)) --> g z (s z).
        [n] f (s n) z --> both (x => y => s (f x y)).";
    assert_eq!(steps(&dk(text)), Some(2));
}

#[test]
fn the_untyped_lambda_calculus_loops() {
    let text = "lam : (nat -> nat) -> nat. def app : nat -> nat -> nat.
        [f, t] app (lam (x => f x)) t --> f t.";
    assert_eq!(steps(&dk(text)), Some(2));
}

#[test]
fn an_ill_typed_loop_is_none() {
    let text = "symbol t : Type; symbol lim : (nat -> t) -> t; symbol at : t -> nat -> t;
        rule at (lim $g) $n --> $g $n;";
    assert!(search(&cac(text), Duration::from_millis(300)).is_none());
}

#[test]
fn a_guarded_rule_is_not_used() {
    assert_eq!(steps(&cac("symbol f : nat -> nat; rule f $x --> f $x;")), Some(1));
    assert_eq!(steps(&cac("symbol f : nat -> nat; guarded rule f $x --> f $x;")), None);
}

#[test]
fn a_type_that_the_source_omits_is_not_used() {
    let rest = "def f : nat -> nat. [] f one --> f one.";
    assert_eq!(steps(&dk(&format!("def one : nat := s z. {rest}"))), Some(1));
    let omitted = dk(&format!("def one := s z. {rest}"));
    assert!(search(&omitted, Duration::from_millis(300)).is_none());
}

#[test]
fn a_search_with_nothing_left_to_try_ends() {
    assert_eq!(steps(&trs("plus(0, y) -> y  plus(s(x), y) -> s(plus(x, y))")), None);
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let source = trs("f(a, b, x) -> f(x, x, x)  g(x, y) -> x  g(x, y) -> y  c -> a  c -> b");
    let bytes = |seconds| search(&source, Duration::from_secs(seconds)).unwrap().bytes;
    assert_eq!(bytes(60), bytes(6000));
}

#[test]
fn terms_may_be_deep() {
    let deep = format!("{}x{}", "s(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(steps(&trs(&format!("f({deep}) -> g(x)  g(x) -> f(s({deep}))"))), Some(2));
}

#[test]
fn a_loop_is_found_among_many_rules() {
    let group = |i| format!("f{i}(s(x), y) -> f{i}(x, f{}(y, x)) ", i + 1);
    let rules: String = (0..3_000).map(group).collect();
    assert_eq!(steps(&trs(&format!("{rules} g(x) -> h(s(x))  h(s(x)) -> g(x)"))), Some(2));
}

#[test]
fn a_function_variable_may_complete_a_partial_call() {
    let text = "symbol again : ((nat -> nat) -> nat -> nat) -> nat -> nat;
        rule again $step $n --> $step (again $step) $n;";
    assert_eq!(steps(&cac(text)), Some(2));
}

#[test]
fn a_function_variable_may_be_what_applies_a_negative_constructor_to_itself() {
    let text = "symbol u : Type; symbol wrap : (nat -> nat) -> nat;
        symbol open : ((nat -> nat) -> u) -> nat -> u; rule open $k (wrap $g) --> $k $g;";
    assert_eq!(steps(&cac(text)), Some(3));
}

#[test]
fn an_applied_variable_of_a_pattern_may_be_applied_to_itself() {
    let text = "symbol f : nat -> nat -> nat;
        rule f ((\\z : nat, $h z) 0) ($g 0) --> $g ($h (s 0));";
    assert_eq!(steps(&cac(text)), Some(3));
}

#[test]
fn an_omitted_type_that_the_loop_does_not_rest_on_is_no_obstacle() {
    let text = "def Of : nat -> Type. def Short := Of z. [] Of z --> Short. unused : Short.";
    assert_eq!(steps(&dk(text)), Some(2));
}

fn moves(source: &Source) -> Option<Vec<Move>> {
    match search(source, Duration::from_millis(500))?.certificate.proof {
        Proof::Diverges(_, moves) => Some(moves),
        _ => panic!("the loop has no moves"),
    }
}

#[test]
fn a_variable_that_only_the_right_side_has_takes_the_redex() {
    assert_eq!(moves(&trs("f(a) -> g(x)")).map(|moves| moves.len()), Some(1));
}

#[test]
fn a_test_that_calls_its_own_rule_is_a_loop() {
    let text = "symbol f : nat -> nat; rule f $x --> 0 | s (f (s $x)) --> 0;";
    assert_eq!(moves(&cac(text)).unwrap(), [Move::Enter { path: vec![], rule: 0 }]);
}

#[test]
fn conditions_are_evaluated_one_inside_another_and_bind_variables() {
    let text = "symbol f g h : nat -> nat;
        rule f $x --> s (f $y) | g $x --> s $y | h $y --> 0;
        rule g $x --> s $z | h $x --> $z;
        rule h 0 --> 0;";
    let moves = moves(&cac(text)).unwrap();
    assert_eq!(moves.iter().filter(|&step| *step == Move::Leave).count(), 3);
}

#[test]
fn a_condition_that_never_holds_gives_no_loop() {
    let with = |pattern| format!("symbol f : nat -> nat; rule f $x --> f $x | s $x --> {pattern};");
    assert!(moves(&cac(&with("s $y"))).is_some());
    assert!(moves(&cac(&with("0"))).is_none());
    assert!(moves(&cac(&with("$x"))).is_none());
}

#[test]
fn a_loop_may_need_equations_and_needs_more_than_them() {
    let with = |declared, rule| cac(&format!("symbol p : nat -> nat -> nat; {declared} p; {rule}"));
    let swap = "rule p (s 0) 0 --> p 0 (s 0);";
    assert_eq!(steps(&with("commutative", swap)), Some(2));
    let regroup = "symbol a b c : nat; rule p a a --> p a b; rule p b c --> p a c;";
    assert!(steps(&with("associative commutative", regroup)).is_some());
    let harmless = with("associative commutative", "rule p 0 $x --> $x;");
    assert!(search(&harmless, Duration::from_millis(300)).is_none());
}
