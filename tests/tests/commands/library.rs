//! Archives whose sources import one another, and so share one proof.

use serde_json::{Value, json};
use sizecert_tests::{Scratch, root};

use crate::archive::{MANIFEST, each, manifest, statuses};
use crate::systems::*;

const BASE: &str = "T : Type. a : T. s : T -> T. def f : T -> T. def g : T -> T. def h : T -> T.";

/// A copy of a folder of the checkout, in `lib`.
fn copy_of(folder: &str) -> Scratch {
    let scratch = Scratch::with(&[]);
    let files = scratch.files(root().join(folder).to_str().unwrap());
    files.iter().for_each(|(name, content)| scratch.write(&format!("lib/{name}"), content));
    scratch
}

fn listed(scratch: &Scratch, key: &str) -> Value {
    manifest(scratch)["sources"].as_array().unwrap().iter().map(|it| it[key].clone()).collect()
}

fn certificates(scratch: &Scratch) -> usize {
    scratch.files("lib").iter().filter(|(name, _)| name.ends_with(".cert")).count()
}

fn chain(length: usize) -> Scratch {
    let scratch = Scratch::with(&[("lib/m0.dk", "N : Type. z : N. s : N -> N. def f : N -> N.")]);
    for n in 1..length {
        let text = format!("def f : m0.N -> m0.N. [x] f (m0.s x) --> m{}.f (f x).", n - 1);
        scratch.write(&format!("lib/m{n}.dk"), text);
    }
    scratch
}

/// An archive as one makes it that proves each source by itself.
fn prove_apart(scratch: &Scratch, names: &[&str]) {
    let entry = |name: &&str| {
        let proved = scratch.run(&format!("sizecert prove lib/{name} -o cert --json")).json();
        let hash = proved["certificate_sha256"].as_str().unwrap();
        let certificate = format!("{name}.{}.cert", &hash[..16]);
        scratch.write(&format!("lib/{certificate}"), scratch.read("cert"));
        json!({
            "source": name, "verdict": proved["verdict"], "assumptions": [],
            "statement_sha256": proved["statement_sha256"],
            "certificate": certificate, "certificate_sha256": hash,
        })
    };
    let sources: Vec<_> = names.iter().map(entry).collect();
    scratch.write(MANIFEST, json!({"version": 1, "sources": sources}).to_string());
}

#[test]
fn connected_sources_have_one_certificate() {
    let scratch = chain(8);
    scratch.write("lib/side.dk", "def two : m0.N := m3.f (m0.s m0.z).");
    scratch.write("lib/unconnected.cac", TERMINATES);
    scratch.run("sizecert archive lib").exits(0).says("10 YES");
    assert_eq!(certificates(&scratch), 2);
    let verified = scratch.run("sizecert-verify --archive lib");
    assert!(!verified.answers("CERTIFIED YES").says("10 of 10").stdout.contains("excludes"));
    scratch.run("sizecert archive lib").exits(0).says("0 searched");
}

#[test]
fn modules_that_loop_together_are_named_and_the_rest_is_certified() {
    let scratch = copy_of("tests/cases/faults/loop-together");
    scratch.write("lib/innocent.dk", "def c : base.T := base.a.");
    scratch.write("lib/user.dk", "#REQUIRE right.");
    let run = scratch.run("sizecert archive lib");
    run.exits(3).says("right.dk: MAYBE (it terminates alone, but loops together with left.dk)");
    assert_eq!(listed(&scratch, "verdict"), json!(["YES", "YES", "YES", "MAYBE", "MAYBE"]));
    assert_eq!(listed(&scratch, "clashes"), json!([null, null, null, ["left.dk"], ["left.dk"]]));
    let verified = scratch.run("sizecert-verify --archive lib");
    verified.answers("REJECTED").says("clashing with left.dk").says("3 of 5");

    scratch.run("sizecert archive lib").exits(3).says("0 searched").says("clashes with left.dk");
    scratch.run("sizecert archive lib --check").exits(3);
    scratch.write("lib/left.dk", "[x] base.f x --> x.");
    scratch.run("sizecert archive lib").exits(0);
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");
    assert_eq!(certificates(&scratch), 1);
}

#[test]
fn a_clash_of_three_names_those_three_alone() {
    let scratch = Scratch::with(&[
        ("lib/a.dk", "[x] base.f x --> base.g x."),
        ("lib/b.dk", "def b : base.T := base.a."),
        ("lib/base.dk", BASE),
        ("lib/c.dk", "[x] base.g x --> base.h x."),
        ("lib/d.dk", "def d : base.T := base.a."),
        ("lib/e.dk", "[x] base.h x --> base.f x."),
    ]);
    assert_eq!(each(&scratch, "sizecert archive lib", "clashes")[5], json!(["c.dk", "a.dk"]));
    scratch.run("sizecert-verify --archive lib").says("5 of 6");
}

#[test]
fn a_newcomer_that_clashes_does_not_push_out_what_was_certified() {
    let scratch =
        Scratch::with(&[("lib/base.dk", BASE), ("lib/z.dk", "[x] base.f x --> base.g x.")]);
    scratch.run("sizecert archive lib").exits(0);
    scratch.write("lib/a.dk", "[x] base.g x --> base.f x.");
    let actions = each(&scratch, "sizecert archive lib", "action");
    assert_eq!(actions, json!(["searched", "kept", "kept"]));
}

#[test]
fn a_clash_through_an_import_from_outside_is_found() {
    let scratch = copy_of("tests/cases/faults/loop-together");
    scratch.shell("mkdir include && mv lib/base.dk include").exits(0);
    scratch.run("sizecert archive lib -I include").exits(3).says("together with left.dk");
}

#[test]
fn a_source_that_fails_alone_holds_up_only_its_importers() {
    let scratch = chain(5);
    scratch.write("lib/loops.dk", "def l : m0.N. [] l --> m1.f l.");
    scratch.write("lib/loops_too.dk", "#REQUIRE loops.");
    scratch.write("lib/typo.dk", "def t : m0.N := m0.s.");
    scratch.run("sizecert archive lib").refuses("typo.dk:1:");
    assert_eq!(listed(&scratch, "verdict"), json!(["NO", "NO", "YES", "YES", "YES", "YES", "YES"]));
    scratch.shell("rm lib/typo.dk && sizecert archive lib").exits(0).says("0 searched");
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED NO").says("7 of 7");
}

#[test]
fn the_importers_of_a_maybe_are_maybe_and_stay_so_with_no_search() {
    let scratch = Scratch::with(&[
        ("lib/a.cac", NAT),
        ("lib/b.cac", &format!("import \"a.cac\"; {NEEDS_CONFLUENCE}")),
        ("lib/c.cac", "import \"b.cac\";"),
        ("lib/d.cac", "import \"c.cac\";"),
    ]);
    let command = "sizecert archive lib --goal termination";
    scratch.run(command).exits(3).says("c.cac: MAYBE (it imports b.cac)");
    assert_eq!(listed(&scratch, "verdict"), json!(["YES", "MAYBE", "MAYBE", "MAYBE"]));
    scratch.run(command).exits(3).says("0 searched");
}

#[test]
fn an_edit_is_searched_with_its_importers_and_no_other() {
    let scratch = chain(4);
    scratch.run("sizecert archive lib").exits(0);
    scratch.write("lib/m2.dk", "def f : m0.N -> m0.N. [x] f x --> m1.f x.");
    let actions = each(&scratch, "sizecert archive lib", "action");
    assert_eq!(actions, json!(["listed", "listed", "searched", "searched"]));
    assert_eq!(certificates(&scratch), 1);
}

#[test]
fn an_edit_that_leaves_the_system_as_it_was_costs_no_search() {
    let write = |list| {
        format!("def k (n : m0.N) := n. def g : m0.N -> m0.N -> m0.N. [{list}] g x y --> x.")
    };
    let scratch = chain(2);
    scratch.write("lib/top.dk", write("x, y"));
    scratch.run("sizecert archive lib").exits(0);
    scratch.write("lib/top.dk", write("y, x"));
    scratch.run("sizecert archive lib --check").exits(0);
    scratch.write("lib/top.dk", write("x, y").replace("--> x", "--> y"));
    scratch.run("sizecert archive lib").exits(0).says("searched top.dk");
}

#[test]
fn an_earlier_certificate_that_does_not_hold_is_ignored() {
    let hard = "(VAR x y) (RULES f(x, s(y)) -> f(g(x), y)  f(s(x), 0) -> f(x, x)  g(x) -> x
        h(h(x)) -> k(h(x))  k(k(x)) -> h(x))";
    let scratch = Scratch::with(&[("a.trs", hard)]);
    scratch.run("sizecert prove a.trs -o a.cert").answers("YES");
    let mut damaged = sizecert_certs::Certificate::decode(&scratch.read("a.cert")).unwrap();
    damaged.statement.symbols.truncate(1);
    scratch.write("a.cert", damaged.encode());
    scratch.run("sizecert prove a.trs --earlier a.cert").answers("YES");
}

#[test]
fn an_edit_that_is_undone_finds_its_certificate_again() {
    let scratch = chain(3);
    scratch.run("sizecert archive lib").exits(0);
    let (before, text) = (scratch.files("lib"), scratch.read("lib/m1.dk"));
    for slip in ["def f : m0.N -> m0.N. [x] f x --> f x.", "def f : m0.N -> m0.M."] {
        scratch.write("lib/m1.dk", slip);
        scratch.run("sizecert archive lib --goal termination --timeout 5");
        scratch.write("lib/m1.dk", &text);
        scratch.run("sizecert archive lib").exits(0).says("0 searched");
        assert_eq!(scratch.files("lib"), before, "{slip}");
    }
}

#[test]
fn sources_that_nothing_can_import_together_are_proved_apart_and_that_is_said() {
    let user = "import \"nat.cac\"; symbol one : nat; rule one --> s 0;";
    let cac = [("lib/nat.cac", NAT), ("lib/a.cac", user), ("lib/b.cac", user)];
    let module = "def one : nat.T := nat.a.";
    let dk = [("lib/nat.dk", BASE), ("lib/a/one.dk", module), ("lib/b/one.dk", module)];
    for files in [cac, dk] {
        let scratch = Scratch::with(&files);
        scratch.run("sizecert archive lib -I lib").exits(0).says("excludes: separate-proofs");
        scratch.run("sizecert-verify --archive lib -I lib").answers("CERTIFIED YES");
        assert_eq!(certificates(&scratch), 2);
    }
}

#[test]
fn a_forgotten_import_is_an_error_though_another_source_declares_the_name() {
    let scratch = Scratch::with(&[
        ("lib/nat.cac", NAT),
        ("lib/one.cac", "import \"nat.cac\"; symbol one : nat;"),
        ("lib/a.cac", "import \"nat.cac\";"),
        ("lib/two.cac", "import \"nat.cac\"; symbol two : nat; rule two --> s one;"),
        ("lib/z.cac", "import \"one.cac\";"),
    ]);
    scratch.run("sizecert archive lib").refuses("two.cac:1:");
}

#[test]
fn separate_proofs_still_verify_with_a_line_that_says_so() {
    let scratch = copy_of("tests/cases/faults/loop-together");
    prove_apart(&scratch, &["base.dk", "left.dk", "right.dk"]);
    let audit = sizecert_verifier::archive::check(&scratch.path("lib"), &Default::default(), &[]);
    assert!(audit.unwrap().excludes.contains("separate-proofs"));
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");
    scratch.run("sizecert archive lib --check").exits(0).says("excludes: separate-proofs");
    let before = scratch.files("lib");
    scratch.run("sizecert archive lib").exits(3).says("loops together with");
    let kept = |name: &str| scratch.files("lib").iter().any(|(it, _)| it.starts_with(name));
    assert!(kept("left.dk.") && kept("right.dk."), "{before:?}");
}

#[test]
fn a_released_archive_is_brought_to_one_proof_with_no_search() {
    let scratch = copy_of("certs/frozen/v1/archive");
    scratch.run("sizecert archive lib --check").exits(0);
    let run = scratch.run("sizecert archive lib");
    assert!(!run.exits(0).says("0 searched").stdout.contains("separate-proofs"));
    assert_eq!(certificates(&scratch), 3);
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED NO").says("6 of 6");
}

/// Gives the source at `to` the entry of the one at `from`.
fn borrow_entry(scratch: &Scratch, from: usize, to: usize) {
    let mut manifest = manifest(scratch);
    let name = manifest["sources"][to]["source"].clone();
    manifest["sources"][to] = manifest["sources"][from].clone();
    manifest["sources"][to]["source"] = name;
    scratch.write(MANIFEST, manifest.to_string());
}

#[test]
fn a_source_cannot_join_a_proof_that_is_not_about_it() {
    let scratch = copy_of("tests/cases/faults/loop-together");
    scratch.run("sizecert archive lib").exits(3);
    borrow_entry(&scratch, 1, 2);
    assert_eq!(statuses(&scratch), json!(["stale", "stale", "stale"]));
}

#[test]
fn a_source_cannot_join_the_loop_of_its_importer() {
    let scratch =
        Scratch::with(&[("lib/base.dk", BASE), ("lib/l.dk", "[x] base.f x --> base.f x.")]);
    scratch.run("sizecert archive lib").exits(0).says("1 YES, 1 NO");
    borrow_entry(&scratch, 1, 0);
    scratch.run("sizecert-verify --archive lib").answers("REJECTED").says("shares a loop");
}
