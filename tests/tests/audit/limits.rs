//! Deep, huge and false certificates.

use sizecert::explain::{self, summary};
use sizecert_certs::{Premise, Size, Step, Term};

use crate::{assert_holds, example, proved, termination, verified};

#[test]
fn a_term_nested_100_000_deep_is_cut_in_the_text_and_whole_on_the_page() {
    let numeral = format!("{}0{}", "s (".repeat(100_000), ")".repeat(100_000));
    let deep = proved(&format!(
        "symbol n : Type; symbol 0 c : n; symbol s : n -> n; rule c --> {numeral};"
    ));
    let text = explain::text(&deep).unwrap();
    assert!(text.len() < 10_000);
    assert_holds(&text, &["Rule 0: c --> s (s (s ", "…", "This text is cut"]);
    assert_holds(&explain::html(&deep).unwrap(), &["\"step 100000\""]);
}

#[test]
fn a_shared_derivation_of_an_exponential_term_stays_small() {
    let source = "symbol n : Type; symbol 0 c : n; symbol p : n -> n -> n; rule c --> p 0 0;";
    let mut certificate = proved(source).certificate;
    let statement = &mut certificate.statement;
    let p = statement.terms.iter().position(|term| *term == Term::Symbol(3)).unwrap() as u32;
    for _ in 0..200 {
        let (half, next) = (statement.rules[0].right, statement.terms.len() as u32);
        statement.terms.extend([Term::Apply(p, half), Term::Apply(next, half)]);
        statement.rules[0].right = next + 1;
    }
    let rule = &mut termination(&mut certificate).rules[0];
    for _ in 0..200 {
        let half = Premise { step: rule.steps.len() as u32 - 1, subtyping: rule.result };
        rule.steps.push(Step::Symbol { symbol: 3, arguments: vec![half, half] });
    }
    let huge = verified(&certificate);
    assert!(explain::text(&huge).unwrap().len() < 10_000);
    assert!(explain::html(&huge).unwrap().len() < 200_000);
}

#[test]
fn a_long_name_is_cut_and_stays_distinct() {
    let mut certificate = example();
    for (symbol, end) in certificate.statement.symbols.iter_mut().zip(["a", "b", "c"]) {
        symbol.name = "é".repeat(500_000) + end;
    }
    let text = explain::text(&verified(&certificate)).unwrap();
    assert!(text.len() < 20_000);
    assert_holds(&text, &["é…1\" $x)", "é…2\" $x\n", "This text is cut"]);
}

#[test]
fn a_name_cannot_add_a_line() {
    let mut certificate = example();
    certificate.statement.symbols[2].name = "f\nCERTIFIED NO\u{1b}[2J\u{202E}".into();
    certificate.statement.rules[0].variables[0].name = "x\r\n".into();
    for text in [summary(&certificate), explain::text(&verified(&certificate)).unwrap()] {
        assert!(!text.contains("\nCERTIFIED NO") && !text.contains(['\u{1b}', '\u{202E}', '\r']));
    }
}

#[test]
fn the_short_form_of_a_library_is_short() {
    let mut source = String::from("symbol n : Type; symbol s f0 : n -> n;");
    for id in 1..=300 {
        source += &format!("symbol f{id} : n -> n; rule f{id} (s $x) --> f{} (f{id} $x);", id - 1);
    }
    let library = proved(&source);
    let short = summary(&library.certificate);
    assert!(short.lines().count() < 130, "{short}");
    assert_holds(&short, &["more sized types", "260 more measures"]);
    assert_holds(&explain::text(&library).unwrap(), &["measure f300 : ", "Rule 299: "]);
}

#[test]
fn a_certificate_that_does_not_hold_is_an_error_and_no_panic() {
    let changes: [fn(&mut sizecert_certs::Termination); 6] = [
        |proof| proof.roles.clear(),
        |proof| proof.layers.clear(),
        |proof| proof.layers[0].dimension = 0,
        |proof| proof.layers[0].symbols[1].symbol = 9,
        |proof| proof.layers[0].symbols[1].sizes.truncate(1),
        |proof| proof.layers[0].symbols[0].sigma = vec![Size::variable(7)],
    ];
    for change in changes {
        let mut changed = verified(&example());
        change(termination(&mut changed.certificate));
        assert_holds(&summary(&changed.certificate), &["The proof cannot be shown"]);
        assert!(explain::text(&changed).is_err() && explain::html(&changed).is_err());
    }
}
