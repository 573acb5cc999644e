//! The plain rewriter and the random systems are fit for their job.

use fastrand::Rng;

use crate::plain::{Scope, System};
use crate::random::{self, FAMILIES};
use crate::{cases, read};

fn system(text: &str) -> System {
    System::new(&read(text).statement).unwrap()
}

#[test]
fn it_finds_no_loop_in_the_terminating_cases() {
    for text in [cases("paper"), cases("terminating")].concat() {
        assert_eq!(system(&text).find_loop(30, &mut Rng::with_seed(0)), None, "{text}");
    }
}

#[test]
fn it_finds_most_loops_of_the_looping_cases_unaided() {
    let texts = cases("looping");
    let loops = |text: &&String| system(text).find_loop(200, &mut Rng::with_seed(0)).is_some();
    let found = texts.iter().filter(loops).count();
    println!("loops found: {found} of {}", texts.len());
    assert!(2 * found > texts.len(), "only {found} of {}", texts.len());
}

#[test]
fn it_types_terms() {
    let signature = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat; symbol it : nat;
        symbol F : nat -> Type; rule F 0 --> nat; rule F (s $n) --> nat -> F $n;";
    for (term, is_typed) in [
        (r"\A : Type, \x : A, x", true),
        (r"\f : F (s 0), s (f 0)", true),
        (r"\f : F 0, f 0", false),
        (r"\n : nat, \x : F n, s x", false),
        (r"\x : nat, x x", false),
        (r"\x : 0, x", false),
        (r"\x : nat, Type", false),
        (r"(\A : Type, A) Type", false),
        ("s s", false),
    ] {
        let system = system(&format!("{signature} rule it --> {term};"));
        assert_eq!(Scope::new(&system).type_of(&system.rules[2][1]).is_some(), is_typed, "{term}");
    }
}

#[test]
fn in_each_family_some_systems_loop_and_some_do_not() {
    for family in FAMILIES {
        let rng = &mut Rng::with_seed(0);
        let loops = (0..20).filter(|_| random::system(family, rng).find_loop(20, rng).is_some());
        let count = loops.count();
        assert!((3..=17).contains(&count), "{count} of 20 loop in {family:?}");
    }
}

#[test]
fn a_higher_order_match_keeps_the_domains() {
    let system = system(
        r"matching higher_order; symbol a b : Type; symbol f g : Type;
        rule f (\x : ?, \y : ?, $h y x) --> $h;
        rule f (\x : a, \y : b, g x y) --> \y : b, \x : a, g x y;",
    );
    let [redex, reduct] = &system.rules[1];
    assert_eq!(system.rewrite(&system.rules[0], redex).as_ref(), Some(reduct));
}
