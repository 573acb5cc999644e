//! What a source omits is the type that its place gives, and not one that only converts to it.

use crate::passed_off;

/// `f (s $n)` goes to 0, so `vec (f (s $n))` converts to `vec 0`. But in a right side of `f` it loops.
/// The sizes let `f` be passed on with no call: a type does not count as one.
const SIGNATURE: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;
symbol vec : nat -> Type;
symbol make : (g : nat^a -> nat) -> (n : nat) -> vec (g (s n));
symbol take : (g : nat^a -> nat) -> (n : nat) -> (vec (g (s n)) -> nat) -> nat;
symbol second : (g : nat^a -> nat) -> (n : nat) -> (nat -> vec (g (s n)) -> nat) -> nat;
symbol redex : (g : nat^a -> nat) -> (n : nat) -> (\\m : nat, nat) (g (s n));
symbol behind : (g : nat^a -> nat) -> (n : nat) -> (\\m : nat, vec m -> nat) (g (s n)) -> nat;
symbol P : (nat -> nat) -> Type;
symbol inner : (g : nat^a -> nat) -> (n : nat) -> P (\\y : (\\m : nat, nat) (g (s n)), 0);
symbol f : nat -> nat;
rule f $n --> 0;
";

/// Type-level rules allow none of those sizes.
fn without_sizes() -> String {
    SIGNATURE.replace("^a", "")
}

#[test]
fn a_reduct_of_the_domain_may_have_lost_a_call() {
    for (right, reduct) in [
        ("(\\x : ?, 0) (make f $n)", "vec 0"),
        ("take f $n (\\x : ?, 0)", "vec 0"),
        ("second f $n (\\m : nat, \\x : ?, 0)", "vec 0"),
        ("(\\x : ?, 0) (redex f $n)", "nat"),
        ("behind f $n (\\x : ?, 0)", "vec 0"),
        ("(\\x : ?, 0) (inner f $n)", "P (\\y : nat, 0)"),
        ("(\\x : ?, 0) (\\m : nat, make f $n)", "nat -> vec 0"),
    ] {
        let source = format!("{SIGNATURE}rule f (s $n) --> {right};");
        passed_off("cac", &source.replace('?', reduct), "YES", &source)
            .answers("REJECTED")
            .says("source.cac:12:1: this rule leaves out a domain");
    }
}

#[test]
fn a_domain_that_no_place_gives_is_not_the_certificates_to_choose() {
    let system = |outer: &str, inner: &str| {
        format!("{SIGNATURE}rule f (s $n) --> (\\g : {outer}, 0) (\\x : {inner}, 0);")
    };
    let proved = system("nat -> nat", "nat");
    passed_off("cac", &proved, "YES", &system("?", "nat")).answers("CERTIFIED YES");
    passed_off("cac", &proved, "YES", &system("nat -> nat", "?")).answers("CERTIFIED YES");
    passed_off("cac", &proved, "YES", &system("?", "?")).answers("REJECTED");

    let defined = |ty: &str, domain: &str| {
        format!("{SIGNATURE}symbol d : {ty}; rule d --> \\x : {domain}, x;")
    };
    passed_off("cac", &defined("nat -> nat", "nat"), "YES", &defined("?", "?")).answers("REJECTED");
}

#[test]
fn a_reduct_of_a_definitions_type_may_have_lost_a_call() {
    let system = |ty: &str, domain: &str| {
        format!(
            "{SIGNATURE}symbol d : {ty}; rule d --> redex;
            rule f (s $n) --> (\\x : {domain}, 0) (d f $n);"
        )
    };
    passed_off("cac", &system("(nat^a -> nat) -> nat -> nat", "nat"), "YES", &system("?", "?"))
        .answers("REJECTED")
        .says("the symbol d has a type in the certificate that is not its body's");
}

#[test]
fn a_domain_in_a_symbols_type_reaches_the_rules() {
    let system = |inner: &str, outer: &str| {
        format!(
            "{SIGNATURE}symbol Q : nat -> Type;
            symbol q : (g : nat -> nat) -> (n : nat) -> Q ((\\y : {inner}, 0) (redex g n));
            symbol t : nat; rule t --> (\\x : {outer}, 0) 0;"
        )
    };
    let source = system("?", "?");
    passed_off("cac", &source, "YES", &source).answers("CERTIFIED YES");
    passed_off("cac", &system("nat", "nat"), "YES", &source)
        .answers("REJECTED")
        .says("the symbol q leaves out a domain");
}

#[test]
fn rules_that_disagree_on_the_product_leave_the_domain_open() {
    let system = |domain: &str| {
        format!(
            "{}symbol T : nat -> Type;
            rule T $n --> vec (f $n) -> nat; rule T $n --> vec 0 -> nat;
            symbol t : T 0; rule t --> \\x : {domain}, 0;",
            without_sizes()
        )
    };
    let scratch = sizecert_tests::Scratch::with(&[
        ("proved.cac", &system("vec 0")),
        ("source.cac", &system("?")),
    ]);
    scratch.run("sizecert prove proved.cac -o a.cert --assume confluence").answers("YES");
    let verified = scratch.run("sizecert-verify a.cert --source source.cac --assume confluence");
    verified.answers("CERTIFIED YES").says("excludes: other-domains");
}

#[test]
fn a_product_that_only_an_index_equation_shows_leaves_the_domain_open() {
    let system = |domain: &str| {
        format!(
            "{}symbol T : nat -> Type; rule T 0 --> nat -> nat; symbol nil : vec 0;
            symbol g : (n : nat) -> vec n -> T n; rule g $n nil --> \\x : {domain}, x;",
            without_sizes()
        )
    };
    let open = passed_off("cac", &system("?"), "YES", &system("?"));
    open.answers("CERTIFIED YES").says("excludes: other-domains");
    let written = passed_off("cac", &system("?"), "YES", &system("nat"));
    assert!(!written.answers("CERTIFIED YES").stdout.contains("excludes"));

    // Only format 1 is excused, and these rules are not confluent, so their proof needs synonyms.
    let synonym = |domain: &str| {
        format!(
            "{}symbol N : Type; rule N --> nat; symbol k : nat; rule k --> 0; rule k --> s 0;
            symbol t : nat; rule t --> (\\x : {domain}, 0) (make f 0);",
            without_sizes()
        )
    };
    passed_off("cac", &synonym("vec 0"), "YES", &synonym("?")).answers("REJECTED");
}

#[test]
fn a_written_domain_is_not_held_to_its_place_for_looking_like_a_filled_one() {
    let source = "symbol nat : Type; symbol 0 t : nat; symbol k : (nat -> nat) -> nat -> nat;
        rule t --> k (\\x : ?, x) ((\\g : ?, g 0) (\\x : nat, x));";
    passed_off("cac", source, "YES", source).answers("CERTIFIED YES");
}

#[test]
fn a_variable_has_the_type_of_its_least_deep_occurrence() {
    let system = |domain: &str| {
        format!(
            "{}symbol box : (n : nat) -> vec n -> nat; symbol g : nat -> (m : nat) -> vec m -> nat;
            rule g (box $n $v) $m $v --> (\\x : {domain}, 0) $v;",
            without_sizes()
        )
    };
    passed_off("cac", &system("?"), "YES", &system("?")).answers("CERTIFIED YES");
    passed_off("cac", &system("vec $m"), "YES", &system("?")).answers("CERTIFIED YES");
    passed_off("cac", &system("vec $n"), "YES", &system("?")).answers("REJECTED");
}

#[test]
fn what_the_checker_infers_is_accepted() {
    let lists = "symbol list : Type -> Type;
        symbol cons : (A : Type) -> A -> list A -> list A;
        symbol size : (A : Type) -> list A -> nat;";
    let universe =
        "symbol U : Type; symbol n : U; symbol arrow : U -> U -> U; symbol endo : U -> U;
        symbol El : U -> Type; rule El n --> nat; rule El (arrow $a $b) --> El $a -> El $b;
        rule endo $a --> arrow $a $a;";
    for rest in [
        "symbol g : nat -> nat; rule g $n --> take f $n (\\x : ?, 0);".into(),
        "symbol g : nat -> nat; rule g $n --> behind f $n (\\x : ?, 0);".into(),
        "symbol g : nat -> nat; rule g $n --> (\\x : ?, 0) (inner f $n);".into(),
        "symbol d : ?; rule d --> make f; symbol t : nat; rule t --> (\\x : ?, 0) (d 0);".into(),
        "symbol g : (nat -> nat) -> nat; rule g (\\x : ?, $h x) --> (\\k : ?, k 0) $h;".into(),
        "symbol R : (Q : nat -> Type) -> ((n : nat) -> Q n -> Q n) -> nat;
        symbol t : nat; rule t --> R (\\n : ?, vec n) (\\n : ?, \\v : ?, v);"
            .into(),
        format!("{lists} rule size $A (cons _ $x $l) --> (\\y : ?, size $A $l) $x;"),
        format!("{universe} symbol id : (a : U) -> El (endo a); rule id $a --> \\x : ?, x;"),
        format!("{universe} symbol k : El (arrow n (endo n)); rule k --> \\x : ?, \\y : ?, x;"),
    ] {
        let source = without_sizes() + &rest;
        passed_off("cac", &source, "YES", &source).answers("CERTIFIED YES");
    }
}

#[test]
fn in_dedukti_an_omitted_domain_stays_absent() {
    let system = |binder: &str| {
        format!(
            "N : Type. 0 : N. S : N -> N. V : N -> Type.
            take : g : (N -> N) -> n : N -> (V (g (S n)) -> N) -> N.
            (; sizecert: symbol take : (g : N^a -> N) -> (n : N) -> (V (g (S n)) -> N) -> N; ;)
            def f : N -> N. [n] f n --> 0. [n] f (S n) --> take f n ({binder} => 0)."
        )
    };
    passed_off("dk", &system("x : V 0"), "YES", &system("x")).answers("CERTIFIED YES");
}
