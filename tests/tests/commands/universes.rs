//! What a MAYBE says of a theory that has no levels.

use sizecert_tests::{Run, Scratch, root};

fn report(name: &str) -> Run {
    let text = std::fs::read_to_string(root().join("tests/cases/universes/looping").join(name));
    let run = Scratch::with(&[(name, &text.unwrap())])
        .run(&format!("sizecert prove {name} --goal termination --timeout 3600"));
    run.exits(3);
    run
}

#[test]
fn each_kind_of_cycle_is_named() {
    report("type-in-type.dk").says("`Type : Type`").says("`El` is as high as `U`");
    report("two-impredicative-levels.dk").says("two impredicative levels, as in System U");
    report("strong-exists.dk").says("a proof that is opened into a type");
    report("typecase.dk").says("typecase.dk:10:1: a match on a code");
}

#[test]
fn an_added_type_is_shown_as_the_type_that_it_stands_for() {
    report("prop-retract.dk").says("`Holds B` is above level 0");
}

#[test]
fn types_that_differ_only_modulo_equations_are_no_error() {
    let text = "N : Type. defac plus [N]. V : N -> Type.
        def swap : a : N -> b : N -> V (plus a b) -> V (plus b a).
        [a, b, v] swap a b v --> v.";
    let run = Scratch::with(&[("swap.dk", text)]).run("sizecert prove swap.dk --goal termination");
    run.exits(3);
    run.says("types are not compared modulo the equations");
}
