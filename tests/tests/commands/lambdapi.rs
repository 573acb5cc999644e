//! `.lp` files, through a stand-in that replays what two versions of Lambdapi did on them.

use std::fs;
use std::os::unix::process::ExitStatusExt;

use serde_json::json;
use sizecert_tests::{Run, Scratch, root};

use crate::archive::{each, statuses};
use crate::systems::TERMINATES;

/// Those of `tests/lambdapi/recorded`.
const VERSIONS: [&str; 2] = ["3.0.0", "4ef45277"];

/// `tests/lambdapi/package`, in `lib`.
fn package() -> Scratch {
    let scratch = Scratch::with(&[("calls", "")]);
    let files = scratch.files(root().join("tests/lambdapi/package").to_str().unwrap());
    files.iter().for_each(|(name, content)| scratch.write(&format!("lib/{name}"), content));
    fs::create_dir(scratch.path("tmp")).unwrap();
    scratch
}

fn case(name: &str) -> Vec<u8> {
    fs::read(root().join(format!("tests/lambdapi/cases/{name}.lp"))).unwrap()
}

/// Puts these files of `tests/lambdapi/cases` in the package.
fn add(scratch: &Scratch, names: &[&str]) {
    names.iter().for_each(|name| scratch.write(&format!("lib/{name}.lp"), case(name)));
}

fn run_version(scratch: &Scratch, version: &str, line: &str) -> Run {
    let mut command = scratch.command(line);
    command.env("LAMBDAPI", root().join("tests/lambdapi/lambdapi")).env("VERSION", version);
    command.env("CALLS", scratch.path("calls")).env("TMPDIR", scratch.path("tmp"));
    let run = command.output().unwrap().into();
    assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
    run
}

fn run(scratch: &Scratch, line: &str) -> Run {
    run_version(scratch, VERSIONS[0], line)
}

/// Proves the last of these cases, with each version.
fn prove(names: &[&str], flags: &str) -> [Run; 2] {
    let scratch = package();
    add(&scratch, names);
    let line = format!("sizecert prove lib/{}.lp {flags}", names[names.len() - 1]);
    VERSIONS.map(|version| run_version(&scratch, version, &line))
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
    for version in VERSIONS {
        run_version(&scratch, version, "sizecert prove lib/Data/Nat.lp").answers("YES");
    }
    run(&scratch, "sizecert prove lib/Data/Nat.lp -o lib/Nat.lp").refuses("an input");
}

#[test]
fn an_installed_package_is_found_under_the_library_root() {
    let scratch = package();
    scratch.write("mine/lambdapi.pkg", "package_name = mine\nroot_path = Mine\n");
    scratch.write("mine/New.lp", case("New"));
    run(&scratch, "sizecert prove mine/New.lp").refuses("New.lp:1:14: cannot find `Demo.Nat`");
    scratch.shell("mkdir -p opam/lib/lambdapi/lib_root; mv lib opam/lib/lambdapi/lib_root/Demo");
    let program = root().join("tests/lambdapi/lambdapi");
    let mut command = scratch.command("sizecert prove mine/New.lp");
    command
        .env("LAMBDAPI", program)
        .env("VERSION", VERSIONS[0])
        .env("LAMBDAPI_LIB_ROOT", scratch.path("opam"));
    Run::from(command.output().unwrap()).answers("YES");
}

#[test]
fn an_obstacle_points_into_the_file_with_its_names() {
    for report in prove(&["Up"], "--goal termination --timeout 2") {
        report.answers("MAYBE").says("lib/Up.lp:6:6:").says("6 | with @f $start");
        report.says("`f $start (+ index (twice $pred)) zero`").says("|$unused|");
        let foreign = ["x0", "Demo_", "{|", ".dk"];
        assert!(foreign.iter().all(|it| !report.stdout.contains(it)), "{report:#?}");
    }
}

#[test]
fn a_place_in_the_words_of_a_message_is_in_the_file_too() {
    let scratch = package();
    add(&scratch, &["Overlap"]);
    for command in ["prove", "batch --json"] {
        let run = run(&scratch, &format!("sizecert {command} lib/Overlap.lp --goal termination"));
        assert!(!run.says("by the rule at lib/Overlap.lp:4").stdout.contains(".dk"), "{run:#?}");
    }
}

#[test]
fn only_a_loop_that_lambdapi_may_not_take_is_withheld() {
    for name in ["Ordered", "OrderedTypes", "Sorted", "Opaque"] {
        for run in prove(&[name], "--goal nontermination --timeout 1") {
            run.answers("MAYBE");
        }
    }
    for run in prove(&["OrderedAround"], "") {
        run.answers("NO").says("f (succ $n) ↪ f (succ (succ $n))");
    }
}

#[test]
fn the_verifier_rejects_a_loop_that_ignores_the_order_of_rules() {
    let scratch = package();
    add(&scratch, &["Ordered"]);
    run(&scratch, "sizecert prove lib/Ordered.lp --exports out --only loop --timeout 1");
    scratch.shell("sed 's/(; sequential ;)//' out/Demo_Ordered.dk > out/any.dk").exits(0);
    scratch.run("sizecert prove out/any.dk -o a.cert").answers("NO");
    scratch.run("sizecert-verify a.cert --source out/Demo_Ordered.dk").answers("REJECTED");
}

#[test]
fn what_an_export_drops_is_excluded() {
    for (names, excluded) in [
        (&["Harmless"][..], json!([])),
        (&["Eta", "UsesEta"], json!(["eta"])),
        (&["PrivateRule"], json!(["private-symbols"])),
        (&["PrivateDefinition"], json!(["private-symbols"])),
        (&["Unification"], json!(["elaboration-rules"])),
    ] {
        for run in prove(names, "--json") {
            assert_eq!(run.exits(0).json()["excludes"], excluded, "{names:?}");
        }
    }
}

#[test]
fn what_an_export_misspells_is_mended() {
    for run in prove(&["Definitions"], "--json") {
        assert_eq!(run.exits(0).json()["rules"], 6);
    }
    for run in prove(&["Verbose"], "") {
        run.answers("NO").says("f $n ↪ f $n");
    }
    let [quoted, refused] = prove(&["odd-name", "OddName"], "");
    quoted.answers("YES");
    refused.refuses("\"odd-name\" is not a valid module name");
}

#[test]
fn what_an_export_breaks_is_refused_at_its_place() {
    for (name, said) in [
        ("Commutative", "Commutative.lp:3:1: Lambdapi cannot export"),
        ("Captured", "Captured.lp:3:8: Lambdapi's export also calls a variable `x0`"),
        ("Text", "Text.lp:5:8: Lambdapi's export does not declare its string literals"),
        ("NeedsEta", "NeedsEta.lp:6:8: Lambdapi's export of this is not valid Dedukti"),
    ] {
        for run in prove(&[name], "") {
            run.answers("MAYBE").says("1 unsupported").says(said);
        }
    }
    let [whole_paths, last_parts] = prove(&["Twins"], "");
    whole_paths.answers("YES");
    last_parts.answers("MAYBE").says("two modules named `Nat`");

    let scratch = package();
    scratch.write("lib/Broken.lp", "symbol {|a\nb|} : TYPE;");
    run(&scratch, "sizecert prove lib/Broken.lp").answers("MAYBE").says("1:8: a name that holds");
}

#[test]
fn a_missing_or_failing_lambdapi_is_named() {
    let scratch = package();
    for command in ["prove lib/Nat.lp", "batch lib", "archive lib"] {
        without_lambdapi(&scratch, &format!("sizecert {command}")).refuses("set LAMBDAPI");
    }
    add(&scratch, &["Wrong"]);
    scratch.write("lib/New.lp", "require Demo.Wrong;");
    let failed = run(&scratch, "sizecert prove lib/New.lp");
    failed.refuses("lib/Wrong.lp: `").refuses("failed (exit status: 1)");
    failed.refuses(" [Wrong.lp:3:11-12] Unknown object b.\n");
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
    add(&scratch, &["New"]);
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
    add(&scratch, &["Commutative"]);
    run(&scratch, "sizecert archive lib").exits(3).says("Commutative.lp: MAYBE (unsupported)");
    assert_eq!(each(&scratch, "sizecert archive lib --check", "action")[0], "kept");
    add(&scratch, &["Wrong"]);
    run(&scratch, "sizecert archive lib").refuses("Unknown object");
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
    late.answers("MAYBE").says("time-limit").says("Lambdapi was still running");
    wait_until(|| processes(&scratch).is_empty());
    assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
}
