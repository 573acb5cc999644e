//! `sizecert explain`, `export` and `import`.

use sizecert_tests::Scratch;

use crate::systems::*;

fn scratch() -> Scratch {
    let scratch = Scratch::with(&[("yes.cac", TERMINATES), ("no.cac", LOOPS)]);
    scratch.run("sizecert prove yes.cac -o yes.cert").answers("YES");
    scratch.run("sizecert prove no.cac -o no.cert").answers("NO");
    scratch
}

#[test]
fn explain_compares_a_source_and_writes_in_its_syntax() {
    let scratch = Scratch::with(&[
        ("lib/nat.dk", "N : Type. z : N. s : N -> N."),
        ("a.dk", "def p : nat.N -> nat.N. [n] p (nat.s n) --> p n."),
        ("other.cac", TERMINATES),
        ("theory.ari", UNSUPPORTED),
    ]);
    scratch.run("sizecert prove a.dk -I lib -o a.cert").answers("YES");
    let explain = |flags: &str| scratch.run(&format!("sizecert explain a.cert --source {flags}"));
    explain("a.dk -I lib").exits(0).says("p (nat.s n) --> p n");
    assert_eq!(explain("a.dk -I lib --json").exits(0).json()["source"], "a.dk");
    explain("a.dk").refuses("-I");
    explain("a.dk -I lib --html lib/nat.dk").refuses("an input");
    for other in ["other.cac --html page.html", "theory.ari"] {
        explain(other).answers("REJECTED").says("differs");
    }
    assert!(!scratch.path("page.html").exists());
}

#[test]
fn explain_writes_text_json_and_a_page() {
    let scratch = scratch();
    scratch.run("sizecert explain yes.cert").exits(0).says("pred (s $x) --> $x");
    assert!(scratch.run("sizecert explain no.cert --json").exits(0).json().is_object());
    scratch.run("sizecert explain yes.cert --html page.html").answers("CERTIFIED YES");
    assert!(String::from_utf8(scratch.read("page.html")).unwrap().contains("<html"));
    scratch.run("sizecert explain yes.cert --html yes.cert").refuses("an input");
}

#[test]
fn explain_verifies_first() {
    let scratch = scratch();
    let mut json = scratch.run("sizecert export yes.cert").json();
    json["certificate"]["statement"]["rules"].as_array_mut().unwrap().pop();
    let imported =
        scratch.run_with_input("sizecert import - -o forged.cert", json.to_string().as_bytes());
    imported.exits(0);
    scratch.run("sizecert explain forged.cert --html page.html").answers("REJECTED");
    assert!(!scratch.path("page.html").exists());
    assert_eq!(
        scratch.run("sizecert explain yes.cac --json").exits(1).json()["result"],
        "REJECTED"
    );
}

#[test]
fn export_and_import_give_back_the_same_bytes() {
    let scratch = scratch();
    for name in ["yes.cert", "no.cert"] {
        let json = scratch.run(&format!("sizecert export {name}")).exits(0).stdout.clone();
        let utf16 = format!("\u{feff}{json}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [json.into_bytes(), utf16] {
            scratch.write("a.json", saved);
            let imported = scratch.run("sizecert import a.json -o again.cert --json").json();
            assert_eq!(scratch.read("again.cert"), scratch.read(name));
            assert_eq!(imported["certificate_bytes"], scratch.read(name).len());
        }
    }
}

#[test]
fn bad_input_names_its_place_and_writes_nothing() {
    let scratch = scratch();
    scratch.write("a.json", "{\n  \"format\": oops }");
    scratch.run("sizecert import a.json -o a.cert").refuses("a.json:2:");
    assert!(!scratch.path("a.cert").exists());
    scratch.run("sizecert export yes.cac").refuses("not a certificate");
}
