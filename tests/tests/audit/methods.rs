//! What is said of each method of format 2.

use serde_json::json;
use sizecert::exchange::export;
use sizecert::explain::{Explainer, summary};
use sizecert_certs::{Extended, Proof};

use crate::assert_holds;
use crate::frozen::{certificates, frozen};

fn text(name: &str) -> String {
    let (source, verified) = frozen(name);
    Explainer::of(&source).text(&verified).unwrap()
}

fn short(name: &str) -> String {
    let (source, verified) = frozen(name);
    Explainer::of(&source).summary(&verified.certificate)
}

#[test]
fn every_form_is_whole_and_offers_no_hints() {
    for file in certificates(2) {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let (source, verified) = frozen(name);
        let page = Explainer::of(&source).html(&verified).unwrap();
        assert!(!page.contains("\"cut\":true"), "{name}");
        let short = short(name);
        assert!(!short.contains("cannot be shown") && !short.contains("pasted"), "{short}");
    }
}

#[test]
fn a_reworking_is_shown_by_what_it_changes() {
    let unravelled = "  old    rule 3: half (s (s $n)) --> s $m | half $n --> $m | even $n --> true
    now  rule 3: half_if2 $m true --> s $m
    now  rule 4: half (s (s $n)) --> half_if1 $n (half $n)
    now  rule 5: half_if1 $n $m --> half_if2 $m (even $n)
  kept   3 rules\n";
    let origin = "half_if1 $n (half $n)\n  note   from rule 3 of the statement\n";
    let conditions = text("conditions.cac");
    assert_holds(&conditions, &["no endless evaluation of conditions", unravelled, origin]);
    assert_eq!(conditions.matches("even 0 --> true").count(), 1);
    assert_holds(&short("conditions.cac"), &["//   half_if2 $m true --> s $m\n"]);
    let variants = "same x x' --> x\n    now  rule 1: [x, x'] same x x' --> x'\n";
    assert_holds(&text("variants.dk"), &[variants]);
    let explicit = ["now  rule 0: keep(F, ap(F, x)) -> keep(F, x)\n  new    rule 1: ap("];
    assert_holds(&text("application.xml"), &explicit);
    let uncurried =
        "old    rule 0: app(app(minus, x), 0) -> x\n    now  rule 0: minus_2(x, 0) -> x\n  old";
    assert_holds(&text("curried.trs"), &[uncurried]);
    assert_holds(&text("synonym.cac"), &["below : count -> nat\n    now  below : nat -> nat   by"]);
}

#[test]
fn universes_come_with_levels_codes_and_typed_equations() {
    let parts = [
        "Every well-typed λΠ term",
        "  Prf decodes the universe Prop to types of level 0\n    codes: all, some\n",
        "  level 2: Set\n",
        "  note   counts as a rule of the code all\n",
        "  index  v = z : El y -> Prop (equation 10)\n           in the type of h\n",
        "  index  any term of a type at level 0 may become x ",
    ];
    assert_holds(&text("logic.dk"), &parts);
    let (source, verified) = frozen("logic.dk");
    let json = Explainer::of(&source).json(&verified).unwrap();
    assert_eq!(json["methods"], json!(["sizes", "universes"]));
    assert_eq!(json["termination"]["universes"][1]["decoder"], "El");
}

#[test]
fn a_lemma_has_every_case_of_its_induction_and_an_overlap_its_join() {
    let claim = "Claim 1, for rule 7: max n z = n or z
  By induction on n.
  case n = zero: max zero z = zero or z
    by rule 4: z = zero or z, which holds
  case n = succ u: max (succ u) z = succ u or z
    case z = zero: max (succ u) zero = succ u or zero
      by rule 5: succ u = succ u or zero, which holds
    case z = succ v: max (succ u) (succ v) = succ u or succ v
      by rule 6: succ (max u v) = succ u or succ v
        by the hypothesis, alternative 1: succ u = succ u or succ v, which holds
        by the hypothesis, alternative 2: succ v = succ u or succ v, which holds\n";
    let join = "    --> succ (plus m (succ u))   by rule 1
      which rewrites to succ (succ (plus m u)) by rule 2
    --> succ (plus (succ m) u)   by rule 2
      which rewrites to succ (succ (plus m u)) by rule 1\n";
    assert_holds(&text("lemmas.dk"), &[claim, join, "note   checked as max n z, with each copy"]);
}

#[test]
fn signed_sizes_are_negative_where_they_are() {
    let parts = [
        "signed: the last is at most 0",
        "-> nat^[a₁+2, a₂-2];",
        "bool^[1, -1];",
        "bool^[max(0, a₂+b₁-1), 0];",
    ];
    assert_holds(&short("signed.cac"), &parts);
}

#[test]
fn the_smaller_methods_name_what_they_are_about() {
    let equation = "Rule 0: plus $x $y = plus $y $x\n  note   an equation";
    assert_holds(&text("sums.cac"), &["modulo the equations", equation, "so it need not shrink"]);
    assert_holds(&text("negative.cac"), &["in argument 1 of lam.", ", founding: "]);
    assert_holds(&text("inert.xml"), &["Inert types: name."]);
    assert_holds(&text("synonym.cac"), &["Synonyms: count.", "every defined type is a synonym"]);
    let opaque = "  note   not computable, and only passed to constants: $f\n  right ";
    assert_holds(&text("opaque.cac"), &[opaque]);
    assert_holds(&text("subterm.cac"), &["\\y : real, $f y ⊲ \\x : real, sin ($f x) (decrease "]);
}

#[test]
fn a_loop_shows_its_tests_and_its_equations() {
    let test = "  |  test f (next $x)\n  |           for condition 2 of rule 1: ";
    assert_holds(&text("tests.cac"), &["evaluates conditions for ever", test, "the tests nest"]);
    assert_holds(&short("swap.cac"), &["    = pair on off\n          by rule 0: pair $x $y = "]);
    assert_holds(&short("free.trs"), &["   -> wrap(pick(x))\n", "the redex as its value"]);
}

#[test]
fn the_export_has_an_entry_of_a_table_on_each_line() {
    for name in ["logic.dk", "lemmas.dk", "tests.cac"] {
        let json = export(&frozen(name).1.certificate);
        assert!(json.lines().all(|line| line.len() < 800), "{name}");
    }
}

#[test]
fn a_certificate_that_does_not_hold_is_an_error_and_no_panic() {
    let changes: [fn(&mut Extended); 5] = [
        |proof| proof.extensions.founding = Some(9),
        |proof| proof.extensions.universes.as_mut().unwrap().decoders.push(99),
        |proof| proof.extensions.universes.as_mut().unwrap().lemmas.rules.push((99, 0)),
        |proof| proof.reworkings[0].statement.terms.truncate(3),
        |proof| proof.reworkings[0].translation = sizecert_certs::Translation::Explicit(vec![99]),
    ];
    for change in changes {
        let (_, mut changed) = frozen("logic.dk");
        let Proof::Extended(proof) = &mut changed.certificate.proof else { panic!("format 1") };
        change(proof);
        assert_holds(&summary(&changed.certificate), &["The proof cannot be shown"]);
        assert!(Explainer::default().text(&changed).is_err());
    }
}
