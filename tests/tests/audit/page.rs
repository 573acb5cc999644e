//! The page. The tests that need Chromium run with `--include-ignored`, and find it in
//! `$CHROMIUM` or on the path.

use std::process::Command;
use std::{env, fs};

use sizecert::explain::html;
use sizecert_verifier::Verified;

use crate::{OVERLAP, assert_holds, case, example, proved, verified};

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
    assert_holds(&plain, &["default-src 'none'"]);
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

fn shown(verified: &Verified) -> String {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    fs::write(&page, html(verified).unwrap() + DRIVER).unwrap();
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
