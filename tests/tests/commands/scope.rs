//! What an answer rests on and leaves out: `--only`, `--category`, `methods:` and `excludes:`.

use serde_json::json;
use sizecert_tests::Scratch;

use crate::systems::*;

/// The confluence competition reads this syntax modulo eta.
const HIGHER_ORDER: &str = "(format higher-order) (sort a) (fun f (-> (-> a a) a)) (fun c a)
    (rule (f (lambda ((x a)) x)) c)";

#[test]
fn the_new_lines_come_last_and_have_fields() {
    let scratch = Scratch::with(&[("lib/eta.ari", HIGHER_ORDER), ("no.cac", LOOPS)]);
    for command in ["sizecert prove lib/eta.ari", "sizecert archive lib"] {
        let run = scratch.run(command);
        assert!(run.exits(0).stdout.ends_with("\nmethods: sizes\nexcludes: eta\n"), "{run:#?}");
        let answer = scratch.run(&format!("{command} --json")).json();
        assert_eq!([&answer["methods"], &answer["excludes"]], [&json!(["sizes"]), &json!(["eta"])]);
    }
    let row = &scratch.run("sizecert batch lib --json").json()["problems"][0];
    assert_eq!([&row["methods"], &row["excludes"]], [&json!(["sizes"]), &json!(["eta"])]);
    scratch.run("sizecert batch lib").says("(excludes: eta)");
    scratch.run("sizecert-verify --archive lib").says("excludes: eta");
    assert!(
        scratch.run("sizecert prove no.cac").answers("NO").stdout.ends_with("\nmethods: loop\n")
    );
    let certain = scratch.run("sizecert prove lib/eta.ari --category Higher_Order_Rewriting");
    assert!(!certain.answers("YES").stdout.contains("excludes"));
}

#[test]
fn a_method_or_a_category_withholds_an_answer_and_costs_no_certificate() {
    for flag in ["--only sizes", "--category TRS_Innermost"] {
        let scratch = Scratch::with(&[("lib/no.ari", NOT_INNERMOST)]);
        let flag = format!("{flag} --timeout 5");
        let commands = ["prove lib/no.ari -o a.cert", "batch lib --certs out", "archive lib"];
        for command in commands {
            scratch.run(&format!("sizecert {command}")).says("NO");
        }
        let before = scratch.files("");
        let [prove, batch, archive] =
            commands.map(|it| scratch.run(&format!("sizecert {it} {flag}")));
        prove.answers("MAYBE");
        batch.exits(0).says("0     0     1     0  total");
        archive.exits(3).says("kept no.ari: NO (");
        assert_eq!(scratch.files(""), before, "{flag}");
    }
}

#[test]
fn an_archive_is_audited_under_the_methods_and_the_category_that_are_asked_for() {
    use sizecert_verifier::Method;
    let scratch = Scratch::with(&[("lib/no.ari", NOT_INNERMOST), ("lib/yes.cac", TERMINATES)]);
    scratch.run("sizecert archive lib --only loop,sizes").exits(0);
    let statuses = |only: Option<&[Method]>, category: Option<&str>| {
        let category = category.map(|name| name.parse().unwrap());
        let root = scratch.path("lib");
        let audit =
            sizecert_verifier::archive::check_with(&root, &Default::default(), &[], only, category);
        Vec::from_iter(audit.unwrap().sources.values().map(|status| status.name()))
    };
    assert_eq!(statuses(Some(&[Method::Sizes, Method::Loop]), None), ["certified"; 2]);
    assert_eq!(statuses(Some(&[Method::Sizes]), None), ["uncertified", "certified"]);
    assert_eq!(statuses(None, Some("TRS_Innermost")), ["stale", "certified"]);
}

#[test]
fn an_unknown_method_or_category_is_refused_with_the_known_ones() {
    let scratch = Scratch::with(&[("a.cac", TERMINATES)]);
    scratch.run("sizecert prove a.cac --only size").refuses("sizes, loop");
    scratch.run("sizecert batch . --category Runtime_Complexity").refuses("TRS_Standard");
}
