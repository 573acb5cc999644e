//! The search for sizes: what each method finds, how hints are taken, and what a MAYBE says.

use std::path::Path;

use sizecert::{Answer, Cause, Certified, Goal, Obstacle, Options, prove};
use sizecert_certs::{Layer, Proof, Size};
use sizecert_syntax::{Diagnostic, read_bytes};
use sizecert_verifier::Method;

const NAT: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;\n";

fn answer(name: &str, text: &str) -> Result<Answer, Diagnostic> {
    answer_with(name, text, Options::default())
}

fn answer_with(name: &str, text: &str, mut options: Options) -> Result<Answer, Diagnostic> {
    let source = read_bytes(Path::new(name), text.as_bytes(), &Default::default()).unwrap();
    options.goal = Goal::Termination;
    prove(&source, &options)
}

#[track_caller]
fn layers(text: &str) -> Vec<Layer> {
    match answer("test.cac", &format!("{NAT}{text}")).unwrap() {
        Answer::Yes(certified) => match certified.certificate.proof {
            Proof::Terminates(proof) => proof.layers,
            _ => panic!("a YES with a loop"),
        },
        other => panic!("{other:#?}"),
    }
}

#[track_caller]
fn proved(text: &str, options: Options) -> Certified {
    match answer_with("test.cac", &format!("{NAT}{text}"), options).unwrap() {
        Answer::Yes(certified) => certified,
        other => panic!("{other:#?}"),
    }
}

#[track_caller]
fn obstacle(text: &str) -> Obstacle {
    match answer("test.cac", &format!("{NAT}{text}")).unwrap() {
        Answer::Maybe(mut report) => report.obstacles.remove(0),
        _ => panic!("there is a proof of {text}"),
    }
}

/// With the paper's criterion alone.
#[track_caller]
fn plain_obstacle(text: &str) -> Obstacle {
    let mut options = Options::default();
    options.only = Some(vec![Method::Sizes]);
    match answer_with("test.cac", &format!("{NAT}{text}"), options).unwrap() {
        Answer::Maybe(mut report) => report.obstacles.remove(0),
        _ => panic!("there is a proof of {text}"),
    }
}

#[track_caller]
fn error(text: &str) -> String {
    answer("test.cac", &format!("{NAT}{text}")).unwrap_err().message
}

const MINUS: &str = "rule minus $x 0 --> $x; rule minus (s $x) (s $y) --> minus $x $y;";

#[test]
fn a_claim_is_completed_with_sizes_for_the_symbols_that_have_none() {
    let division = "rule div 0 $y --> 0; rule div (s $x) $y --> s (div (minus $x $y) $y);";
    let symbols = "symbol minus : nat -> nat -> nat; symbol div : nat^a -> nat -> nat^a;";
    let [layer] = &layers(&format!("{symbols} {MINUS} {division}"))[..] else {
        panic!("several layers")
    };
    let minus = layer.symbols.iter().find(|sized| sized.symbol == 3).unwrap();
    assert_eq!(minus.sizes[2], Size::variable(0));
}

#[test]
fn a_claim_that_no_counting_meets_goes_to_the_solver() {
    let double = "symbol double : nat -> nat; rule double 0 --> 0; rule double (s $x) --> s (s (double $x));";
    let claim =
        "symbol z : nat^0; symbol up : nat^a -> nat^(a+1); symbol f : nat^a -> nat^(2*a+1);";
    let rules =
        "rule f z --> z; rule f (up $x) --> up (double (s $x)); rule f (s $x) --> s (f $x);";
    assert!(!layers(&format!("{double} {claim} {rules}")).is_empty());
}

#[test]
fn a_given_measure_gets_the_constructor_sizes_that_it_needs() {
    let rotate = "symbol node : nat -> nat -> nat; symbol f : nat^a -> nat; measure f : a;
        rule f (node (node $l $m) $r) --> f (node $l (node $m $r));";
    assert!(!layers(rotate).is_empty());
}

#[test]
fn a_false_claim_stops_a_system_that_terminates() {
    let found = obstacle(
        "symbol z : nat^0; symbol up : nat^a -> nat^(a+1);\nsymbol f : nat^a -> nat^a;\nrule f $x --> up $x;",
    );
    assert_eq!((found.cause, found.diagnostic.line), (Cause::Hint, 4));
    assert!(found.diagnostic.message.ends_with("its result needs |$x|+1 ≤ |$x|"), "{found:?}");
}

#[test]
fn a_wrong_measure_is_not_replaced() {
    let with = |measure| {
        format!(
            "symbol f : nat^a -> nat^b -> nat; measure f : {measure}; rule f (s $x) $y --> f $x (s $y);"
        )
    };
    assert_eq!(layers(&with("a")).len(), 1);
    for (measure, says) in [("b", "it needs |$y|+1 < |$y|"), ("1", "it stays the same")] {
        let found = obstacle(&with(measure));
        assert_eq!(found.cause, Cause::Hint);
        assert!(found.diagnostic.message.contains(says), "{found:?}");
    }
}

#[test]
fn a_measure_for_part_of_a_group_is_checked_on_that_part() {
    let with = |measure| {
        format!(
            "symbol f : nat^a -> nat^b -> nat; measure f : {measure}; symbol g : nat -> nat;
            rule f (s $x) $y --> f $x (g $x); rule g $x --> f $x 0;"
        )
    };
    assert!(!layers(&with("a")).is_empty());
    assert_eq!(obstacle(&with("b")).cause, Cause::Hint);
}

#[test]
fn a_hint_that_makes_no_sense_is_an_error() {
    for (text, says) in [
        ("symbol f : nat^(a+1) -> nat;", "must be a variable or `inf`"),
        ("symbol f : nat^a -> nat; measure f : b;", "`b` is not a size variable"),
        ("symbol f : nat^a -> nat; measure f : inf;", "cannot hold `inf`"),
        ("symbol f : (P : Type -> Type) -> P nat^a;", "no size can stand here"),
        ("symbol T : Type; rule T --> nat; symbol f : T^a -> nat;", "no size can stand here"),
        ("least nat : 2; symbol f : nat^1;", "below the `least`"),
        ("least 0 : 1;", "needs a type"),
        ("symbol f : nat^a -> nat^(4294967296*4294967296*a);", "too large"),
    ] {
        assert!(error(text).contains(says), "{text}: {}", error(text));
    }
}

#[test]
fn a_maybe_names_the_call_and_the_constraint() {
    let found =
        obstacle("symbol f : nat -> nat;\nrule f 0 --> 0;\nrule f (s $x) --> f (s (s $x));");
    assert_eq!((found.cause, found.rule, found.diagnostic.line), (Cause::Decrease, Some(1), 4));
    let message = found.diagnostic.message;
    assert!(
        message.contains("`f (s (s $x))`") && message.ends_with("|$x|+2 < |$x|+1"),
        "{message}"
    );
}

#[test]
fn the_order_of_types_follows_what_the_right_sides_need() {
    let types = "symbol A B : Type; symbol a : (B -> nat) -> A; symbol b : (A -> nat) -> B;";
    let open_a = "symbol f : A -> B -> nat; rule f (a $k) $y --> $k $y;";
    let open_b = "symbol g : B -> A -> nat; rule g (b $k) $y --> $k $y;";
    let ignore = "symbol h : A -> B -> nat; rule h (a _) (b _) --> 0;";
    assert!(layers(&format!("{types} {ignore} {open_a}")).is_empty());
    assert!(layers(&format!("{types} {ignore} {open_b}")).is_empty());
    assert_eq!(obstacle(&format!("{types} {open_a} {open_b}")).cause, Cause::Accessibility);
}

#[test]
fn a_variable_that_contradicts_its_declared_type_is_an_error() {
    let base = |name| format!("<type><basic>{name}</basic></type>");
    let with = |declared| {
        format!(
            "<problem type='termination'><trs><rules><rule><lhs><funapp><name>f</name><arg><var>x</var></arg></funapp></lhs>
            <rhs><var>x</var></rhs></rule></rules><higherOrderSignature>
            <variableTypeInfo><varDeclaration><var>x</var>{}</varDeclaration></variableTypeInfo>
            <functionSymbolTypeInfo><funcDeclaration><name>f</name><typeDeclaration>{a}{a}</typeDeclaration></funcDeclaration>
            </functionSymbolTypeInfo></higherOrderSignature></trs><strategy>FULL</strategy></problem>",
            base(declared),
            a = base("a"),
        )
    };
    assert!(matches!(answer("test.xml", &with("a")), Ok(Answer::Yes(_))));
    assert!(answer("test.xml", &with("b")).unwrap_err().message.contains("declared with type `b`"));
}

#[test]
fn a_short_rule_may_convert_a_deep_type() {
    let numeral = format!("{}0{}", "(s ".repeat(100_000), ")".repeat(100_000));
    let plus = "symbol plus : nat -> nat -> nat; rule plus 0 $y --> $y; rule plus (s $x) $y --> s (plus $x $y);";
    let types =
        format!("symbol V : nat -> Type; symbol v : V {numeral}; symbol u : V (plus {numeral} 0);");
    assert_eq!(layers(&format!("{plus} {types} rule u --> v;")).len(), 1);
}

#[test]
fn a_failed_conversion_is_an_error_only_if_the_rules_are_confluent() {
    let rule = "symbol V : nat -> Type; symbol v : V (s 0); symbol u : V k; rule u --> v;";
    assert!(error(&format!("symbol k : nat; rule k --> 0; {rule}")).contains("is expected"));
    let choice = format!("symbol k : nat; rule k --> 0; rule k --> s 0; {rule}");
    assert_eq!(plain_obstacle(&choice).cause, Cause::Typing);
    let left = "symbol f : T -> nat; rule f 0 --> 0;";
    let wrong = "symbol T : Type; rule T --> nat -> nat;";
    assert!(error(&format!("{wrong} {left}")).contains("the left side is ill typed"));
    assert_eq!(plain_obstacle(&format!("{wrong} rule T --> nat; {left}")).cause, Cause::Typing);
}

#[test]
fn the_solver_is_not_started_when_no_sizes_could_give_a_proof() {
    let rotate = "symbol node : nat -> nat -> nat; symbol f : nat -> nat;
        rule f (node (node $l $m) $r) --> f (node $l (node $m $r));";
    let negative = "symbol t : Type; symbol wrap : (t -> t) -> t; symbol open : t -> t -> t;
        rule open (wrap $g) --> $g;";
    assert_eq!(layers(rotate).len(), 1);
    let Ok(Answer::Maybe(report)) = answer("test.cac", &format!("{NAT}{rotate}{negative}")) else {
        panic!("a negative constructor was accepted")
    };
    let causes: Vec<Cause> = report.obstacles.iter().map(|obstacle| obstacle.cause).collect();
    assert_eq!(causes, [Cause::Accessibility, Cause::Decrease]);
    assert!(report.obstacles[1].diagnostic.message.contains("only simple sizes were tried"));
}

#[test]
fn a_cycle_through_a_variable_that_a_type_binds_gets_no_solver() {
    let with = |sort: &str, last: &str| {
        format!(
            "symbol code : Type; symbol to : code -> code -> code; symbol all : code -> code;
            symbol from : nat -> code; symbol El : code -> Type;
            rule El (to $a $b) --> El $a -> El $b;
            rule El (all $a) --> (x : {sort}) -> El (to $a {last});"
        )
    };
    let message = plain_obstacle(&with("code", "x")).diagnostic.message;
    assert!(message.contains("a cycle that no sizes can break"), "{message}");
    assert_eq!(layers(&with("nat", "(from x)")).len(), 1);
}

const LESS: &str = "symbol bool : Type; symbol true false : bool; symbol lt : nat -> nat -> bool;
    rule lt $x 0 --> false; rule lt 0 (s $y) --> true; rule lt (s $x) (s $y) --> lt $x $y;";

/// Counts up for as long as `test` holds.
fn counting(test: &str) -> String {
    format!(
        "{LESS} symbol f : nat -> nat -> nat; symbol if : bool -> nat -> nat -> nat;
        rule f $x $y --> if ({test}) (s $x) $y; rule if true $x $y --> f $x $y;"
    )
}

#[test]
fn counting_up_to_a_bound_takes_a_signed_layer() {
    let text = counting("lt $x $y");
    assert_eq!(proved(&text, Options::default()).methods, [Method::Sizes, Method::Signed]);
    assert_eq!(plain_obstacle(&text).cause, Cause::Decrease);
}

#[test]
fn a_large_bound_takes_an_integer_constant() {
    let numeral = format!("{}0{}", "(s ".repeat(60), ")".repeat(60));
    let certified = proved(&counting(&format!("lt $x {numeral}")), Options::default());
    assert_eq!(certified.methods, [Method::Sizes, Method::Signed]);
}

#[test]
fn subtracting_either_argument_from_the_other_takes_a_measure_of_two_sums() {
    let text = format!(
        "{LESS} symbol minus gcd : nat -> nat -> nat; symbol if : bool -> nat -> nat -> nat;
        rule minus $x 0 --> $x; rule minus 0 $y --> 0; rule minus (s $x) (s $y) --> minus $x $y;
        rule gcd (s $x) (s $y) --> if (lt $x $y) (s $x) (s $y);
        rule if true $x $y --> gcd (minus $y $x) $x; rule if false $x $y --> gcd (minus $x $y) $y;"
    );
    assert_eq!(proved(&text, Options::default()).methods, [Method::Sizes, Method::Signed]);
}

#[test]
fn a_call_on_a_subterm_under_a_binder_decreases() {
    let text =
        "symbol d : (nat -> nat) -> nat; rule d (\\x : nat, s ($f x)) --> d (\\x : nat, $f x);";
    assert_eq!(proved(text, Options::default()).methods, [Method::Sizes, Method::Subterm]);
}

#[test]
fn the_sizes_of_an_earlier_proof_are_taken_again_where_they_still_hold() {
    let rotate = "symbol node : nat -> nat -> nat; symbol f : nat -> nat;
        rule f (node (node $l $m) $r) --> f (node $l (node $m $r));";
    // No template has so large a coefficient, so only the earlier proof can supply it.
    let hinted =
        rotate.replace("node : nat -> nat -> nat", "node : nat^a -> nat^b -> nat^(77*a+1)");
    let mut options = Options::default();
    options.earlier = Some(proved(&hinted, Options::default()).certificate);
    let has_77 = |text: &str| {
        let certificate = proved(text, options.clone()).certificate;
        let sized =
            certificate.proof.termination().unwrap().layers.iter().flat_map(|it| &it.symbols);
        let sums = sized.flat_map(|it| &it.sigma).flat_map(|size| size.parts().unwrap().0);
        sums.flatten().any(|monomial| monomial.coefficient == 77)
    };
    assert!(has_77(&format!("symbol g : nat -> nat; rule g 0 --> 0; {rotate}")));
    let mirrored = "symbol node : nat -> nat -> nat; symbol f : nat -> nat;
        rule f (node $l (node $m $r)) --> f (node (node $l $m) $r);";
    assert!(!has_77(mirrored));
}

#[test]
fn a_negative_occurrence_is_founded_if_its_function_gets_only_smaller_data() {
    let with = |rest: &str| format!("symbol lam : (nat -> nat) -> nat; {rest}");
    let copied = with(
        "symbol app : nat -> nat -> nat; symbol copy : nat -> nat;
        rule app (lam $f) $x --> $f (copy $x); rule copy 0 --> 0; rule copy (s $x) --> s (copy $x);",
    );
    let bounded = with(
        "symbol fun : (nat -> nat) -> nat -> nat; symbol eval : nat -> nat;
        rule eval (fun $f $bound) --> $f $bound;",
    );
    for text in [copied, bounded] {
        assert!(proved(&text, Options::default()).methods.contains(&Method::Negative), "{text}");
    }
    let untyped = with("symbol app : nat -> nat -> nat; rule app (lam $f) $x --> $f $x;");
    assert_eq!(obstacle(&untyped).cause, Cause::Accessibility);
}

#[test]
fn a_product_may_distribute_over_a_sum_when_both_are_ac() {
    let text = "symbol plus times : nat -> nat -> nat;
        associative commutative plus; associative commutative times;
        rule plus $x (s $y) --> s (plus $x $y);
        rule times $x (s $y) --> plus (times $x $y) $x;
        rule times $x (plus $y $z) --> plus (times $x $y) (times $x $z);";
    assert_eq!(proved(text, Options::default()).methods, [Method::Sizes, Method::Equations]);
}
