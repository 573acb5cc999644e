//! `.lp` files, through a stand-in for Lambdapi that replays exports.

use std::fs;
use std::os::unix::process::ExitStatusExt;

use serde_json::json;
use sizecert_tests::{Run, Scratch, root};

use crate::archive::{each, statuses};
use crate::systems::TERMINATES;

const UNARY: &str = "require open Demo.Nat;\n";
const UNARY_EXPORT: &str = "#REQUIRE Nat.\ndef f : (Nat.{|ℕ|} -> Nat.{|ℕ|}).\n";

/// `tests/lambdapi/package`, in `lib`.
fn package() -> Scratch {
    let scratch = Scratch::with(&[("calls", "")]);
    let files = scratch.files(root().join("tests/lambdapi/package").to_str().unwrap());
    files.iter().for_each(|(name, content)| scratch.write(&format!("lib/{name}"), content));
    fs::create_dir(scratch.path("tmp")).unwrap();
    scratch
}

fn add(scratch: &Scratch, name: &str, text: &str, export: &str) {
    scratch.write(&format!("lib/{name}.lp"), format!("{UNARY}{text}"));
    scratch.write(&format!("lib/{name}.export"), format!("{UNARY_EXPORT}{export}"));
}

fn run(scratch: &Scratch, line: &str) -> Run {
    let mut command = scratch.command(line);
    command.env("LAMBDAPI", root().join("tests/lambdapi/lambdapi"));
    command.env("CALLS", scratch.path("calls")).env("TMPDIR", scratch.path("tmp"));
    let run = command.output().unwrap().into();
    assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
    run
}

fn without_lambdapi(scratch: &Scratch, line: &str) -> Run {
    scratch.command(line).env_remove("LAMBDAPI").env("PATH", "").output().unwrap().into()
}

/// The files that were exported since the last time that this was asked.
fn calls(scratch: &Scratch) -> Vec<String> {
    let text = String::from_utf8(scratch.read("calls")).unwrap();
    scratch.write("calls", "");
    let mut calls: Vec<String> = text.lines().map(String::from).collect();
    calls.sort();
    calls
}

#[test]
fn a_file_is_proved_with_what_it_requires() {
    let scratch = package();
    let proved = run(&scratch, "sizecert prove lib/Data/List.lp -o a.cert --exports out --json");
    assert_eq!(proved.exits(0).json()["rules"], 5);
    assert_eq!(calls(&scratch), ["List.lp", "Nat.lp"]);
    scratch.run("sizecert-verify a.cert --source out/Demo_Data_List.dk").answers("CERTIFIED YES");
    run(&scratch, "sizecert explain a.cert --source lib/Data/List.lp")
        .exits(0)
        .says("$tail) ↪ succ");
    run(&scratch, "sizecert prove lib/Data/Nat.lp").answers("YES");
    run(&scratch, "sizecert prove lib/Data/Nat.lp -o lib/Nat.lp").refuses("an input");
}

#[test]
fn an_installed_package_is_found_under_the_library_root() {
    let scratch = package();
    scratch.write("mine/lambdapi.pkg", "package_name = mine\nroot_path = Mine\n");
    scratch.write("mine/A.lp", format!("{UNARY}symbol f : ℕ → ℕ;"));
    scratch.write("mine/A.export", UNARY_EXPORT);
    run(&scratch, "sizecert prove mine/A.lp").refuses("A.lp:1:14: cannot find `Demo.Nat`");
    scratch.shell("mkdir -p opam/lib/lambdapi/lib_root; mv lib opam/lib/lambdapi/lib_root/Demo");
    let program = root().join("tests/lambdapi/lambdapi");
    let mut command = scratch.command("sizecert prove mine/A.lp");
    command.env("LAMBDAPI", program).env("LAMBDAPI_LIB_ROOT", scratch.path("opam"));
    Run::from(command.output().unwrap()).answers("YES");
}

#[test]
fn an_obstacle_points_into_the_file_with_its_names() {
    let scratch = package();
    let text =
        "symbol f : ℕ → ℕ;\nrule f zero ↪ zero\nwith f (succ $pred) ↪ f ($pred + twice $pred);";
    let export = "[] f Nat.zero --> Nat.zero.
[x0] f (Nat.succ x0) --> (f (Nat.{|+|} x0 (Nat.twice x0))).\n";
    add(&scratch, "Up", text, export);
    let report = run(&scratch, "sizecert prove lib/Up.lp --goal termination --timeout 5");
    report
        .answers("MAYBE")
        .says("lib/Up.lp:4:6:")
        .says("4 | with f (succ $pred)")
        .says("twice $pred))`");
    assert!(
        ["x0", "Demo_", "{|", ".dk"].iter().all(|it| !report.stdout.contains(it)),
        "{report:#?}"
    );
}

#[test]
fn a_loop_that_the_order_of_rules_may_prevent_is_withheld() {
    let scratch = package();
    let rules = "symbol f : ℕ → ℕ; rule f zero ↪ zero with f _ ↪ f zero;";
    let export = "[] f Nat.zero --> Nat.zero.\n[x0] f x0 --> (f Nat.zero).\n";
    add(&scratch, "Any", rules, export);
    add(&scratch, "Ordered", &format!("sequential {rules}"), export);
    run(&scratch, "sizecert prove lib/Any.lp").answers("NO");
    run(&scratch, "sizecert prove lib/Ordered.lp --timeout 5").answers("MAYBE");
}

#[test]
fn what_an_export_drops_is_excluded() {
    let scratch = package();
    for (text, excluded) in [
        ("// flag \"eta_equality\" on; private symbol g ≔ zero;", json!([])),
        ("private opaque symbol g : ℕ ≔ begin refine zero; end;", json!([])),
        ("flag \"eta_equality\" on;", json!(["eta"])),
        ("private symbol g : ℕ; rule g ↪ g;", json!(["private-symbols"])),
        ("private symbol g ≔ zero;", json!(["private-symbols"])),
        ("unif_rule f $x ≡ zero ↪ [ $x ≡ zero ];", json!(["elaboration-rules"])),
    ] {
        add(&scratch, "Base", &format!("symbol f : ℕ → ℕ;\n{text}"), "");
        scratch.write("lib/User.lp", "require Demo.Base;");
        scratch.write("lib/User.export", "#REQUIRE Base.\n#REQUIRE Nat.\n");
        let proved = run(&scratch, "sizecert prove lib/User.lp --json");
        assert_eq!(proved.exits(0).json()["excludes"], excluded, "{text}");
    }
}

#[test]
fn what_an_export_breaks_is_refused_at_its_place() {
    let scratch = package();
    for (text, export, said) in [
        ("commutative symbol g : ℕ → ℕ → ℕ;", "", "A.lp:2:1: Lambdapi cannot export"),
        (
            "symbol x0 : ℕ; symbol f : ℕ → ℕ; rule f (succ _) ↪ f (succ x0);",
            "def x0 : Nat.{|ℕ|}.\n[x0] f (Nat.succ x0) --> (f (Nat.succ x0)).\n",
            "A.lp:2:8: Lambdapi's export also calls a variable `x0`",
        ),
        ("require Demo.Data.Nat;", "", "two modules named `Nat`"),
        ("symbol s ≔ \"text\";", "def s := .\"text\".\n", "A.lp:2:8: Lambdapi's export of this"),
        ("symbol s : ℕ ≔ f;", "def s : Nat.{|ℕ|} := f.\n", "A.lp:2:8: Lambdapi's export of this"),
    ] {
        add(&scratch, "A", text, export);
        run(&scratch, "sizecert prove lib/A.lp").answers("MAYBE").says("1 unsupported").says(said);
    }
}

#[test]
fn a_missing_or_failing_lambdapi_is_named() {
    let scratch = package();
    for command in ["prove lib/Nat.lp", "batch lib", "archive lib"] {
        without_lambdapi(&scratch, &format!("sizecert {command}")).refuses("set LAMBDAPI");
    }
    fs::remove_file(scratch.path("lib/Nat.export")).unwrap();
    let failed = run(&scratch, "sizecert prove lib/Data/List.lp");
    failed
        .refuses("lib/Nat.lp: `")
        .refuses("failed (exit status: 1)")
        .refuses("] Unknown symbol.\n");
    run(&scratch, "sizecert prove lib/Absent.lp").refuses("Absent.lp: cannot read");
}

#[test]
fn with_no_lambdapi_a_folder_is_still_about_its_other_sources() {
    let scratch = package();
    scratch.write("lib/a.cac", TERMINATES);
    for command in ["batch lib", "archive lib", "archive lib --check"] {
        let run = without_lambdapi(&scratch, &format!("sizecert {command}"));
        assert!(run.exits(0).stderr.contains("3 .lp files left out"));
    }
    let verified = scratch.run("sizecert-verify --archive lib");
    verified.answers("CERTIFIED YES").says("1 of 1").says("excludes: lambdapi-sources");
}

#[test]
fn batch_exports_each_file_once_and_keeps_the_exports_with_the_certificates() {
    let scratch = package();
    run(&scratch, "sizecert batch lib --certs out").exits(0).says("3     0     0     0  total");
    assert_eq!(calls(&scratch), ["List.lp", "Nat.lp", "Nat.lp"]);
    let verify = "sizecert-verify out/Nat.lp.cert --source out/sizecert-exports/Demo_Nat.dk";
    scratch.run(verify).answers("CERTIFIED YES");
}

#[test]
fn an_archive_keeps_the_exports_and_is_rechecked_with_no_lambdapi() {
    let scratch = package();
    run(&scratch, "sizecert archive lib").exits(0).says("3 YES");
    assert_eq!(scratch.files("lib").iter().filter(|(name, _)| name.ends_with(".cert")).count(), 1);
    let verified = without_lambdapi(&scratch, "sizecert-verify --archive lib");
    verified.answers("CERTIFIED YES").says("3 of 3").says("excludes: lambdapi-sources");
    without_lambdapi(&scratch, "sizecert archive lib --check").exits(0);
    without_lambdapi(&scratch, "sizecert archive lib").exits(0).says("0 searched");

    calls(&scratch);
    let edited = [&scratch.read("lib/Data/List.lp")[..], b"// An edit."].concat();
    scratch.write("lib/Data/List.lp", edited);
    add(&scratch, "New", "symbol f : ℕ → ℕ;", "");
    assert_eq!(statuses(&scratch)[0], "stale");
    assert_eq!(statuses(&scratch)[3], "new");
    without_lambdapi(&scratch, "sizecert archive lib --check").exits(1).says("new New.lp");
    run(&scratch, "sizecert archive lib").exits(0).says("1 searched");
    assert_eq!(calls(&scratch), ["List.lp", "New.lp"]);

    fs::remove_file(scratch.path("lib/New.lp")).unwrap();
    run(&scratch, "sizecert archive lib").exits(0);
    assert_eq!(scratch.files("lib/sizecert-exports").len(), 3);
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");
}

#[test]
fn an_edited_export_is_stale_and_is_made_again() {
    let scratch = package();
    run(&scratch, "sizecert archive lib").exits(0);
    let before = scratch.files("lib");
    scratch.shell("echo '[x] twice x --> twice x.' >> lib/sizecert-exports/Demo_Nat.dk").exits(0);
    assert_eq!(statuses(&scratch), json!(["stale", "stale", "stale"]));
    run(&scratch, "sizecert archive lib").exits(0).says("0 searched");
    assert_eq!(scratch.files("lib"), before);
}

#[test]
fn a_file_with_no_export_holds_up_no_other() {
    let scratch = package();
    add(&scratch, "Sum", "commutative symbol g : ℕ → ℕ → ℕ;", "");
    run(&scratch, "sizecert archive lib").exits(3).says("Sum.lp: MAYBE (unsupported)");
    assert_eq!(each(&scratch, "sizecert archive lib --check", "action")[3], "kept");
    scratch.write("lib/Wrong.lp", "symbol a : b;");
    run(&scratch, "sizecert archive lib").refuses("Unknown symbol");
    scratch.run("sizecert-verify --archive lib").says("3 of 5");
}

#[test]
#[cfg(target_os = "linux")]
fn a_lambdapi_that_hangs_is_ended_with_all_that_it_started() {
    use crate::stopping::{processes, send, wait_until};
    let scratch = package();
    scratch.shell("printf '#!/bin/sh\\nsleep 600 & touch started; wait' > hangs; chmod +x hangs");
    let start = |flags: &str| {
        let mut command = scratch.command(&format!("sizecert prove lib/Nat.lp {flags}"));
        command.env("LAMBDAPI", "./hangs").env("TMPDIR", scratch.path("tmp")).spawn().unwrap()
    };
    let mut child = start("");
    wait_until(|| scratch.path("started").exists());
    send("INT", child.id());
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    let late = Run::from(start("--timeout 0.2").wait_with_output().unwrap());
    late.answers("MAYBE").says("time-limit");
    wait_until(|| processes(&scratch).is_empty());
    assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
}
