//! What the short form, the text and the JSON form say.

use serde_json::json;
use sizecert::explain::{self, summary};
use sizecert_certs::{Assumption, Decrease, Monomial, Size};

use crate::{OVERLAP, assert_holds, case, example, proved, samples, termination, verified};

fn text(source: &str) -> String {
    explain::text(&proved(source)).unwrap()
}

#[test]
fn division_reads_as_in_the_paper() {
    assert_holds(
        &text(&case("paper/division")),
        &[
            "CERTIFIED YES\nassumptions: none\nEvery well-typed term is strongly normalizing",
            "  nat: 0 | s {1}\n",
            "  symbol minus : nat^a -> nat^b -> nat^a;\n",
            "  measure div : a;\n",
            "  div > minus\n    status of div: lex(a)\n",
            "Rule 4: div (s $x) $y --> s (div (minus $x $y) $y)\n",
            "  left   $x : nat^δ, $y : nat^ε, so a = δ+1, b = ε\n",
            "minus < div in the precedence\n",
            "  call   div (minus $x $y) $y\n",
            " δ < δ+1 (decrease 1)\n",
        ],
    );
}

#[test]
fn a_status_has_multisets_and_a_call_each_of_its_comparisons() {
    let parts = [
        "measure f : {a, b}, c;",
        "status of f: lex(mul(a, b), c)",
        "{ε, δ} < {δ+1, ε} (decrease 0)\n",
        "{ε, δ} = {δ, ε} (decrease 0); ζ < ζ+1 (decrease 1)\n",
    ];
    assert_holds(&text(&case("terminating/multiset-status")), &parts);
}

#[test]
fn a_call_that_unification_removes_says_where_it_leads() {
    let source = "symbol b : Type; symbol u v : b; symbol f : b -> b; rule f u --> f v;";
    let mut certificate = proved(source).certificate;
    let proof = termination(&mut certificate);
    let (Decrease::Unify { component } | Decrease::Measure { component, .. }) = proof.decreases[0]
    else {
        unreachable!()
    };
    (proof.layers, proof.decreases) = (vec![], vec![Decrease::Unify { component }]);
    let text = explain::text(&verified(&certificate)).unwrap();
    assert_holds(&text, &["unifies with no rule; so no cycle", "every size is inf"]);
    assert_holds(&summary(&certificate), &["Unification shows which rules a call can reach in: f"]);
}

/// The system with no hint, and then with the lines of the short form in place of its own.
fn pasted(verified: &sizecert_verifier::Verified) -> String {
    let short = summary(&verified.certificate);
    assert_holds(&short, &["can be pasted back"]);
    let declared =
        |line: &str| Some(line.strip_prefix("symbol ")?.split_once(" : ")?.0.to_string());
    let plain = sizecert_syntax::print::statement(&verified.certificate.statement);
    let sized =
        |line| short.lines().find(|own| declared(own).is_some() && declared(own) == declared(line));
    let lines = plain.lines().map(|line| sized(line).unwrap_or(line));
    let rest = short.lines().filter(|line| declared(line).is_none());
    Vec::from_iter(lines.chain(rest)).join("\n")
}

#[test]
fn sized_types_and_measures_can_be_pasted_back() {
    let paper = "division expansion ordinals paulson quicksort reverse transitivity";
    let others = "ackermann continuations induction multiset-status polymorphic-quicksort \
                  rose-tree universe variadic-sum vector-append";
    for (folder, names) in [("paper", paper), ("terminating", others)] {
        for name in names.split(' ') {
            let first = proved(&case(&format!("{folder}/{name}")));
            let again = summary(&proved(&pasted(&first)).certificate);
            let short = summary(&first.certificate);
            let hints = short.lines().filter(|line| !line.starts_with("//"));
            assert_holds(
                &again,
                &Vec::from_iter(hints.map(|line| line.split(';').next().unwrap())),
            );
        }
    }
}

#[test]
fn so_can_those_that_the_search_found() {
    for name in ["division", "ordinals", "quicksort", "reverse"] {
        let hinted = proved(&case(&format!("paper/{name}")));
        let found = proved(&sizecert_syntax::print::statement(&hinted.certificate.statement));
        let source = pasted(&found);
        assert_holds(&source, &["+1)", "\nmeasure "]);
        assert_eq!(proved(&source).verdict, sizecert_verifier::Verdict::Yes);
    }
}

#[test]
fn layers_are_named_and_are_not_offered_as_hints() {
    let mut certificate = example();
    let proof = termination(&mut certificate);
    proof.layers.push(proof.layers[0].clone());
    let short = summary(&certificate);
    assert_holds(&short, &["2 layers, which hints cannot say", "// Layer 1\n", "by a in layer 0"]);
    assert!(!short.contains("\nmeasure "));
    let text = explain::text(&verified(&certificate)).unwrap();
    assert_holds(&text, &["left   [layer 1] $x : nat^δ, so a = δ+1", "[layer 1] at a = δ"]);
    assert_holds(&text, &["[layer 0] at a = δ\n           [layer 0] δ < δ+1 (decrease 0)\n"]);
}

#[test]
fn vectors_are_written_in_brackets() {
    let mut certificate = example();
    let proof = termination(&mut certificate);
    let sum = |cells: &[&[u32]]| {
        let monomial = |cells: &&[u32]| Monomial { variables: cells.to_vec(), coefficient: 1 };
        Size::Max(vec![cells.iter().map(monomial).collect()])
    };
    let (a, sigma) = ([0, 1].map(Size::variable), [sum(&[&[0], &[1], &[]]), sum(&[&[0]])]);
    let layer = &mut proof.layers[0];
    layer.dimension = 2;
    (layer.symbols[0].sizes, layer.symbols[0].sigma) =
        ([a.clone(), sigma.clone()].concat(), sigma.into());
    layer.symbols[1].sizes = [a, [Size::Infinity, Size::Infinity]].concat();
    layer.symbols[1].rules = vec![vec![(10, Size::variable(8)), (11, Size::variable(9))]];
    let parts = [
        "Sizes are vectors here",
        "symbol s : nat^[a₁, a₂] -> nat^[a₁+a₂+1, a₁];",
        "$x : nat^[δ₁, δ₂], so a₁ = δ₁+δ₂+1, a₂ = δ₁",
        "δ₁ < δ₁+δ₂+1",
    ];
    assert_holds(&explain::text(&verified(&certificate)).unwrap(), &parts);
}

#[test]
fn a_size_function_below_the_result_is_shown() {
    let mut certificate = example();
    termination(&mut certificate).layers[0].symbols[0].sizes[1] = Size::Infinity;
    assert_holds(&summary(&certificate), &["symbol s : nat^a -> nat;  // size function a+1\n"]);
}

#[test]
fn critical_pairs_come_with_their_joins() {
    let pair = "  f g\n    --> v   by rule 2, at the root\n    --> f u   by rule 1\n      \
                which rewrites to the first by rule 3\n";
    assert_holds(&text(OVERLAP), &["T: defined by rules", pair]);
}

#[test]
fn assumptions_are_on_the_second_line() {
    let mut certificate = proved(OVERLAP).certificate;
    certificate.assumptions = vec![Assumption::Confluence];
    let text = explain::text(&verified(&certificate)).unwrap();
    assert_eq!(text.lines().nth(1), Some("assumptions: confluence"));
    assert_holds(&text, &["Confluence\n  Assumed."]);
}

#[test]
fn a_loop_is_shown_step_by_step() {
    let found = proved("symbol n : Type; symbol s f : n -> n; rule f $x --> s (f (s $x));");
    let expected = "A loop, with $x : n:\n      f $x\n  --> s (f (s $x))\n          \
                    by rule 0: f $x --> s (f (s $x))\nThe last term holds f (s $x), which is the \
                    first term with $x := s $x, so the steps repeat for ever.\n";
    assert_eq!(summary(&found.certificate), expected);
    assert_holds(&explain::text(&found).unwrap(), &["CERTIFIED NO\n", expected]);
}

#[test]
fn distinct_variables_never_look_alike() {
    let source = "symbol n : Type; symbol f : n -> n -> n -> n; rule f $x $y --> \\z : n, $y;";
    let mut certificate = proved(source).certificate;
    certificate.statement.rules[0].variables[1].name = "x".into();
    let text = explain::text(&verified(&certificate)).unwrap();
    assert_holds(&text, &["f $x $y --> \\x : n, $y", "$z : n"]);
}

#[test]
fn the_json_form_has_the_same_facts() {
    let json = explain::json(&verified(&example())).unwrap();
    assert_eq!([&json["verdict"], &json["cut"]], [&json!("YES"), &json!(false)]);
    assert_eq!(json["statement_sha256"], example().statement.sha256());
    let call = json!({
        "step": 1, "symbol": "f", "term": "f $x", "types": ["nat^a -> nat"],
        "psi": ["a = δ"], "reaches": null,
        "comparisons": [{"decrease": 0, "layer": 0, "strict": true, "text": "δ < δ+1"}],
        "outcome": "shrinks", "reason": "δ < δ+1 (decrease 0)", "rest": "",
    });
    assert_eq!(json["termination"]["rules"][0]["calls"], json!([call]));
}

#[test]
fn ordinary_proofs_are_never_cut_and_always_give_the_same_bytes() {
    for sample in samples() {
        let page = explain::html(&sample).unwrap();
        assert!(!page.contains("\"cut\":true"));
        assert_eq!(page, explain::html(&sample).unwrap());
    }
}
