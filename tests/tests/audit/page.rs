//! The page. The tests that need Chromium run with `--include-ignored`, and find it in
//! `$CHROMIUM` or on the path.

use std::process::Command;
use std::{env, fs};

use sizecert::explain::{Explainer, html};
use sizecert_verifier::Verified;

use crate::frozen::frozen;
use crate::{OVERLAP, QUOTED, assert_holds, case, example, proof_of, proved, read, verified};

const MARKUP: &str = "</script><!--<img src=x onerror=document.title=1>&amp;";

fn with_markup_for_names() -> Verified {
    let mut certificate = example();
    for symbol in &mut certificate.statement.symbols {
        symbol.name += MARKUP;
    }
    certificate.statement.rules[0].variables[0].name = MARKUP.into();
    verified(&certificate)
}

#[test]
fn the_page_loads_nothing_and_no_name_becomes_markup() {
    let (plain, marked) =
        (html(&verified(&example())).unwrap(), html(&with_markup_for_names()).unwrap());
    assert_eq!(marked.matches('<').count(), plain.matches('<').count());
    assert_holds(&plain, &["default-src 'none'", "Copyright (c) 2012-2014 Chris Pettitt"]);
    for outside in ["src=", "href=", "@import", "innerHTML", "https:"] {
        assert!(!plain.contains(outside), "{outside}");
    }
}

/// Opens every fold, and then replaces the page by what it shows.
const DRIVER: &str = r#"<script>
for (let closed; (closed = document.querySelectorAll("details:not([open])")).length > 0; ) {
  for (const details of closed) {
    details.open = true;
    details.dispatchEvent(new Event("toggle"));
  }
}
const counts = ["img", ".component", ".edge.shrinks", ".edge.precedence", "mark"].map(
  (kind) => `${document.querySelectorAll(kind).length} ${kind}`,
);
const marks = [...document.querySelectorAll("mark")].map((mark) => `[${mark.textContent}]`);
const shown = document.querySelector("main").textContent;
document.documentElement.textContent = ["done", ...counts, ...marks, shown].join("; ");
</script>"#;

/// Follows each arrow and counts those that pass behind a symbol that they do not join, in the first
/// picture, after a click on a symbol, and after a search.
const GRAPH_DRIVER: &str = r#"<script>
function survey() {
  const symbols = [...document.querySelectorAll("g.symbol")];
  const arrows = [...document.querySelectorAll(".edge")];
  const passesBehind = (arrow) => (symbol) => {
    const joined = [arrow.dataset.from, arrow.dataset.to].includes(symbol.dataset.number);
    if (joined || symbol.parentNode !== arrow.parentNode) return false;
    const box = symbol.getBBox();
    const isInside = ({ x, y }) =>
      x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
    arrow.points ??= Array.from({ length: 100 }, (_, step) =>
      arrow.getPointAtLength((arrow.getTotalLength() * step) / 99),
    );
    return arrow.points.some(isInside);
  };
  const behind = arrows.filter((arrow) => symbols.some(passesBehind(arrow))).length;
  const focus = document.querySelector(".focus title")?.textContent.split("\n")[0];
  return `${symbols.length} symbols, ${arrows.length} arrows, ${behind} behind, around ${focus}`;
}
const surveys = [survey()];
document.querySelector(".options input[type=checkbox]").click();
surveys.push(survey());
const field = document.querySelector("input[list]");
if (field) {
  field.value = "f500";
  field.dispatchEvent(new Event("input"));
  surveys.push(survey());
  document.querySelector('g.symbol:not(.focus)').dispatchEvent(new Event("click"));
  surveys.push(survey());
}
document.documentElement.textContent = ["done", ...surveys, ""].join("; ");
</script>"#;

fn shown(verified: &Verified) -> String {
    in_browser(html(verified).unwrap() + DRIVER)
}

fn shown_with(explainer: &Explainer, verified: &Verified) -> String {
    in_browser(explainer.html(verified).unwrap() + DRIVER)
}

fn in_browser(text: String) -> String {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    fs::write(&page, text).unwrap();
    let mut chromium = Command::new(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args(["--disable-background-networking", "--disable-component-update", "--dump-dom"]);
    // Chromium does not start as root with its sandbox on.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    let output = chromium.arg(&page).output().expect("Chromium is installed");
    let dom = String::from_utf8(output.stdout).unwrap();
    assert_holds(&dom, &[">done; "]);
    dom.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}

#[test]
#[ignore = "needs Chromium"]
fn the_graph_is_drawn_and_derivations_open_to_every_step() {
    let parts = [
        "; 2 .component; 2 .edge.shrinks; 1 .edge.precedence;",
        "symbols $x at nat^(δ+1)",
        "symb⊢ minus $x $y : nat^δ",
        "sizenat^δ ≤ nat^(δ+1)",
        "varx : nat ⊢ x : nat",
        "ax⊢ Type : Kind",
    ];
    assert_holds(&shown(&proved(&case("paper/division"))), &parts);
    let parts = ["by equation 2: $y = s $n", "by rule 1", "(y : nat) -> vec y -> vec (s y) : Type"];
    assert_holds(&shown(&proved(&case("terminating/vector-append"))), &parts);
    assert_holds(&shown(&proved(OVERLAP)), &["peakf g", "rewrites to the first by rule 3"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_loop_marks_its_redexes_and_its_instance() {
    let found = proved("symbol n : Type; symbol s f : n -> n; rule f $x --> s (f (s $x));");
    assert_holds(&shown(&found), &["2 mark; [f $x]; [f (s $x)]; CERTIFIED NO", "↓ rule 0"]);
}

#[test]
#[ignore = "needs Chromium"]
fn names_stay_text_in_the_browser() {
    assert_holds(
        &shown(&with_markup_for_names()),
        &["; 0 img;", &format!("⊢ \"f{MARKUP}\" $\"{MARKUP}\"")],
    );
}

#[test]
#[ignore = "needs Chromium"]
fn derivations_have_the_syntax_and_the_binders_of_the_source() {
    let source = read("quoted.dk", QUOTED);
    let parts = [
        "Source quoted.dk",
        "⊢ k : N => {|⊕|} n k : ",
        "k : N ⊢ {|⊕|} n k : N",
        "⊢ len : N -> Vec len -> Vec (s len) : Type",
    ];
    assert_holds(&shown_with(&Explainer::of(&source), &proof_of(&source)), &parts);
    let source = read("plus.trs", "(VAR x y) (RULES +(0, y) -> y  +(s(x), y) -> s(+(x, y)))");
    assert_holds(&shown_with(&Explainer::of(&source), &proof_of(&source)), &["⊢ s(+(x, y)) : "]);
}

/// Each function calls a near one and a far one. Some call themselves, and some call each other.
fn library(functions: usize) -> Verified {
    let mut source = String::from("symbol n : Type; symbol s : n -> n; symbol p : n -> n -> n;");
    source.extend((0..functions).map(|id| format!("symbol f{id} : n -> n;")));
    for id in 0..functions {
        let cycle = if id % 10 == 4 { id + 1 } else { id - id % 2 };
        let calls = [id.saturating_sub(1), id / 3, cycle].map(|callee| format!("(f{callee} $x)"));
        source += &format!("rule f{id} (s $x) --> p {} (p {} {});", calls[0], calls[1], calls[2]);
    }
    proved(&source)
}

#[test]
#[ignore = "needs Chromium"]
fn no_arrow_passes_behind_a_symbol_that_it_does_not_join() {
    let surveys = in_browser(html(&library(20)).unwrap() + GRAPH_DRIVER);
    assert_eq!(surveys.matches("; 20 symbols").count(), 2, "{surveys}");
    assert_eq!(surveys.matches(" 0 behind").count(), 2, "{surveys}");
}

#[test]
#[ignore = "needs Chromium"]
fn a_thousand_symbols_are_drawn_around_one_that_can_be_chosen() {
    let surveys = in_browser(html(&library(1000)).unwrap() + GRAPH_DRIVER);
    assert_eq!(surveys.matches(" 0 behind").count(), 4, "{surveys}");
    assert_holds(&surveys, &["around f500; ", "around f501; "]);
    for survey in surveys.split("; ").filter_map(|survey| survey.split_once(" symbols")) {
        assert!((10..=24).contains(&survey.0.parse().unwrap()), "{surveys}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn format_2_is_shown_down_to_its_equations_and_its_cases() {
    let pages: [(&str, &[&str]); 4] = [
        ("logic.dk", &["Reworking 0: ", "Universes", "level 2", "contract", "irrelevant? = "]),
        ("lemmas.dk", &["by the hypothesis, alternative 2: ", "rewrites to succ z by rule 0"]),
        ("sums.cac", &["layer 1at a = ε, b = δ", "an equation is no step"]),
        ("tests.cac", &["↳ test condition 2 of rule 1", "the tests nest for ever"]),
    ];
    for (name, parts) in pages {
        let (source, verified) = frozen(name);
        assert_holds(&shown_with(&Explainer::of(&source), &verified), parts);
    }
}
