//! Proofs in the syntax and with the names of their source.

use sizecert::explain::Explainer;
use sizecert_syntax::print::Syntax;
use sizecert_verifier::compare;

use crate::frozen::frozen;
use crate::{QUOTED, assert_holds, case, proof_of, read};

fn text(name: &str, text: &str) -> String {
    let source = read(name, text);
    Explainer::of(&source).text(&proof_of(&source)).unwrap()
}

#[test]
fn a_dedukti_file_keeps_its_names_and_its_binders() {
    let source = read("quoted.dk", QUOTED);
    let (explainer, verified) = (Explainer::of(&source), proof_of(&source));
    let (text, short) =
        (explainer.text(&verified).unwrap(), explainer.summary(&verified.certificate));
    let parts = [
        "Source: quoted.dk\n",
        "  symbol cons : len : N -> Vec len -> Vec (s len);\n",
        "[n, x] {|⊕|} (s n) x --> all (k : N => {|⊕|} n k)\n",
        "  call   {|⊕|} n k\n",
    ];
    assert_holds(&text, &parts);
    assert_holds(&short, &["symbol {|⊕|} : N^a -> ", "measure {|⊕|} : a;"]);
    for foreign in ["\"", "$", "#", "_0", "_1", "pasted back"] {
        assert!(!text.contains(foreign) && !short.contains(foreign), "{foreign} in {text}");
    }
    let json = explainer.json(&verified).unwrap();
    assert_eq!([&json["source"], &json["syntax"]], ["quoted.dk", "dedukti"]);
    let exported = explainer.with_syntax(Syntax::Lambdapi).text(&verified).unwrap();
    assert_holds(&exported, &["⊕ (s $n) $x ↪ all (λ k : N, ⊕ $n k)\n", "Π len : N, Vec len → "]);
}

#[test]
fn first_order_terms_are_functional_and_their_hints_stay_cac() {
    let text = text("plus.trs", "(VAR x y) (RULES +(0, y) -> y  +(s(x), y) -> s(+(x, y)))");
    let parts = ["Rule 1: +(s(x), y) -> s(+(x, y))\n", "  call   +(x, y)\n", "measure \"+\" : "];
    assert_holds(&text, &parts);
}

#[test]
fn a_loop_is_in_the_syntax_of_its_source() {
    let ari = "(format TRS) (fun f 1) (fun s 1) (rule (f n) (s (f (s n))))";
    let parts = ["      (f x)\n   -> (s (f (s x)))\n", "first term with x := (s x), so"];
    assert_holds(&text("loop.ari", ari), &parts);
}

#[test]
fn variables_have_the_names_that_the_source_gives_them_now() {
    let declared = "symbol n : Type; symbol s f g : n -> n;";
    let verified =
        proof_of(&read("a.cac", &format!("{declared} rule f (s $x) --> $x; rule g $y --> $y;")));
    for (rules, shown) in [
        ("rule f (s $k) --> $k; rule g $m --> $m;", ["f (s $k) --> $k", "g $m --> $m"]),
        ("rule g $m --> $m; rule f (s $k) --> $k;", ["f (s $x) --> $x", "g $y --> $y"]),
    ] {
        let source = read("a.cac", &format!("{declared} {rules}"));
        compare(&verified, &source).unwrap();
        assert_holds(&Explainer::of(&source).text(&verified).unwrap(), &shown);
    }
}

#[test]
fn a_symbol_that_is_retyped_keeps_the_names_of_its_binders() {
    let (source, verified) = frozen("logic.dk");
    let now =
        "now  witness : a : Set -> p : (El a -> Prop) -> x : El a -> Prf (p x) -> Prf_some a (y : ";
    assert_holds(&Explainer::of(&source).text(&verified).unwrap(), &[now]);

    let decoded = "Set : Type. def El : Set -> Type. N : Type. z : N. s : N -> N.
        nat : Set. [] El nat --> N. V : N -> Type. vec : N -> Set. [n] El (vec n) --> V n.
        pi : (N -> Set) -> Set. [b] El (pi b) --> n : N -> El (b n).
        nil : V z. cons : n : N -> V n -> V (s n).
        def fill : El (pi (length => vec length)).
        [] fill z --> nil. [n] fill (s n) --> cons n (fill n).";
    assert_holds(&text("fill.dk", decoded), &["now  fill : length : N -> "]);
}

#[test]
fn what_the_answer_excludes_is_shown() {
    let source = read("a.dk", "(; Exported by Lambdapi: eta ;)\nA : Type.");
    let (explainer, verified) = (Explainer::of(&source), proof_of(&source));
    assert_holds(&explainer.text(&verified).unwrap(), &["\nexcludes: eta\n"]);
    assert_eq!(explainer.json(&verified).unwrap()["excludes"][0], "eta");
}

#[test]
fn an_index_equation_stands_with_the_term_whose_type_it_converts() {
    let text = text("append.cac", &case("terminating/vector-append"));
    assert_holds(&text, &["  index  $x = 0 (equation 2)\n           in the type of $w\n"]);
}

#[test]
fn each_size_variable_is_introduced() {
    let source = "symbol n : Type; symbol s : n^a -> n^(a+1); symbol f : n^a -> n^b -> n;
        rule f (s $x) --> f $x; measure f : a;";
    let parts = ["  both   sides are applied to $y\n", "  head   f : n^a -> n^b -> n\n"];
    assert_holds(&text("f.cac", source), &parts);
    let unbounded = " so a = ε, b = δ\n  where  ε is the size of argument 1 of plus\n";
    assert_holds(&text("append.cac", &case("terminating/vector-append")), &[unbounded]);
}
