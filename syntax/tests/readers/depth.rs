//! Terms nested 100,000 deep are read and printed on the small stack of a test thread.

use crate::xtc::{O, arrow, funapp, problem, var};
use crate::{read, try_read};

const DEPTH: usize = 100_000;

fn nest(open: &str, core: &str, close: &str) -> String {
    [&open.repeat(DEPTH), core, &close.repeat(DEPTH)].concat()
}

/// The text has `nests` deep terms that share no node.
#[track_caller]
fn assert_deep(path: &str, text: &str, nests: usize) {
    let terms = try_read(path, text).unwrap_or_else(|error| panic!("{error}")).statement.terms;
    assert_eq!(terms.len() / DEPTH, nests);
}

#[test]
fn cac_and_the_printer() {
    let (ty, numeral) = (nest("(x : ", "A", ") -> x"), nest("s (", "$x", ")"));
    let binders = nest("\\y : A, ", "y", "");
    let text = format!("symbol A : Type; symbol s : {ty}; rule {numeral} --> {binders};");
    assert_eq!(read("a.cac", text).statement.terms.len() / DEPTH, 3);
}

#[test]
fn cac_sizes_and_shared_domains() {
    let (size, domain) = (nest("max(1, (", "a", "))"), nest("s (", "x", ")"));
    let text = format!("symbol s : Type; symbol f : (x : s^{size}) -> (y z : {domain}) -> s;");
    assert_deep("a.cac", &text, 2);
}

#[test]
fn dk() {
    let (ty, pattern) = (nest("(x : A -> ", "A", ")"), nest("f (", "x", ")"));
    let lets = nest("(y : A := x) => ", "y", "");
    assert_deep("a.dk", &format!("A : Type. def f : {ty}. [x] {pattern} --> {lets}."), 4);
}

#[test]
fn ari() {
    let (ty, numeral) = (nest("(-> ", "o", " o)"), nest("(f ", "x", ")"));
    let binders = nest("(lambda ((y o)) ", "x", ")");
    let text = format!("(format higher-order) (sort o) (fun f {ty}) (rule {numeral} {binders})");
    assert_deep("a.ari", &text, 3);
    assert_deep("a.ari", &format!("(format TRS) (fun f 1) (rule {numeral} x)"), 1);
}

#[test]
fn trs() {
    let text =
        format!("(VAR x) (RULES {} -> x) (COMMENT {})", nest("f(", "x", ")"), nest("(", "", ")"));
    assert_deep("a.trs", &text, 1);
}

#[test]
fn xtc() {
    let around = |text: String, core: &str| {
        let (open, close) = text.split_once('@').unwrap();
        nest(open, core, close)
    };
    let (numeral, ty) = (around(funapp("f", &["@"]), &var("x")), around(arrow("@", O), O));
    assert_deep("a.xml", &problem(&numeral, &var("x"), &[], &[("f", &[&ty, O].concat())]), 2);

    let (x, unary) = (var("1_0"), arrow(O, O));
    let nested = around(format!("<application>{x}@</application>"), &x);
    let lambdapi = problem(&funapp("f", &[&x]), &nested, &[("$1_0", &unary)], &[("f", &unary)]);
    assert_deep("a.xml", &lambdapi, 1);
}
