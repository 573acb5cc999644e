//! `docs/dedukti.md`, and its files in `examples/dedukti`.

use sizecert_tests::{Scratch, root};

const PAGE: &str = include_str!("../../../docs/dedukti.md");

fn examples() -> Scratch {
    let scratch = Scratch::with(&[]);
    let files = scratch.files(root().join("examples/dedukti").to_str().unwrap());
    files.iter().for_each(|(name, content)| scratch.write(name, content));
    scratch
}

#[test]
fn the_library_is_certified_with_no_assumption() {
    let scratch = examples();
    for module in ["nat", "universe", "vector"] {
        scratch.run(&format!("sizecert prove library/{module}.dk -o {module}.cert")).answers("YES");
        let verify = format!("sizecert-verify {module}.cert --source library/{module}.dk");
        let verified = scratch.run(&verify);
        assert_eq!(verified.answers("CERTIFIED YES").line(1), "assumptions: none");
    }
    scratch.run("sizecert explain vector.cert").says("which rewrites to the first by rule 9");
}

#[test]
fn the_report_names_the_causes_places_and_functions_of_the_page() {
    let (_, block) = PAGE.split_once("```report").unwrap();
    let mut shown = block.split_once("```").unwrap().0.trim().lines();
    let run = examples().run(shown.next().unwrap().trim_start_matches("$ "));
    run.answers("MAYBE").says("(2 decrease)");
    // What follows a place is the wording of its message.
    let outline = |line: &str| line.split(": ").next().unwrap().to_owned();
    let printed: Vec<_> = run.stdout.lines().map(outline).collect();
    assert_eq!(printed, shown.map(outline).collect::<Vec<_>>());
}

#[test]
fn encodings_have_the_answer_that_the_page_gives() {
    let codes = "U : Type. o : U. arr : U -> U -> U. def El : U -> Type.
        [a, b] El (arr a b) --> El a -> El b.";
    let product = "pi : a : U -> (El a -> U) -> U. [a, b] El (pi a b) --> x : El a -> El (b x).";
    for (answer, rules) in [
        ("YES", product),
        (
            "YES",
            "all : a : U -> (El a -> El o) -> El o. def Proof : El o -> Type.
             [a, p] Proof (all a p) --> x : El a -> Proof (p x).",
        ),
        ("YES", "S : El o -> El o. def f : El o -> El o. [n] f (S n) --> f n."),
        ("MAYBE", &format!("{product} u : U. [] El u --> U.")),
        (
            "MAYBE",
            "Tm : U -> Type. lam : a : U -> b : U -> (Tm a -> Tm b) -> Tm (arr a b).
             def app : a : U -> b : U -> Tm (arr a b) -> Tm a -> Tm b.
             [f, x] app _ _ (lam _ _ f) x --> f x.",
        ),
        ("MAYBE", "defacu max [U, o]."),
        ("MAYBE", "N : Type. defac plus [N]."),
    ] {
        let scratch = Scratch::with(&[("a.dk", &format!("{codes}\n{rules}"))]);
        println!("{rules}");
        scratch.run("sizecert prove a.dk --goal termination").answers(answer);
    }
}

#[test]
fn a_repeated_variable_is_covered_or_needs_an_assumption() {
    let symbols = "N : Type. s : N -> N. def f : N -> N -> N.";
    let scratch = Scratch::with(&[
        ("covered.dk", &format!("{symbols} [x] f x x --> x.")),
        ("lib/same.dk", &format!("{symbols} [x] f (s x) x --> f x x.")),
    ]);
    scratch.run("sizecert prove covered.dk").answers("YES").says("methods: sizes, variants");
    let report = scratch.run("sizecert prove lib/same.dk --goal termination");
    report.answers("MAYBE").says("(1 copies)").says("--assume identical-copies");
    let archived = scratch.run("sizecert archive lib --assume identical-copies");
    archived.exits(0).says("YES, assumptions: identical-copies");
    scratch.run("sizecert-verify --archive lib").answers("REJECTED");
    scratch.run("sizecert-verify --archive lib --assume identical-copies").answers("CERTIFIED YES");
}
