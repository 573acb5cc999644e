//! No slip on the command line costs a certificate that holds.

use sizecert_tests::Scratch;

use crate::systems::*;

/// `lib/a.cac` needs both of these.
const FLAGS: &str = "-I include --assume confluence";
const SLIPS: [&str; 5] = [
    "--assume confluence",
    "-I include",
    "-I include --assume subject-reduction",
    "-I include --goal nontermination",
    "-I include --timeout 0.000001",
];

fn scratch() -> Scratch {
    Scratch::with(&[("include/same.cac", NEEDS_CONFLUENCE), ("lib/a.cac", "import \"same.cac\";")])
}

#[test]
fn prove_and_batch_keep_it() {
    let scratch = scratch();
    for command in ["prove lib/a.cac -o lib/a.cac.cert", "batch lib --certs lib"] {
        scratch.run(&format!("sizecert {command} {FLAGS}")).exits(0).says("YES");
        let before = scratch.files("lib");
        for slip in SLIPS {
            scratch.run(&format!("sizecert {command} {slip}"));
            assert_eq!(scratch.files("lib"), before, "{command} {slip}");
        }
    }
}

#[test]
fn archive_keeps_it_with_its_entry_and_does_not_succeed() {
    for importer in [None, Some("lib/b.cac")] {
        let scratch = scratch();
        importer.iter().for_each(|name| scratch.write(name, "import \"a.cac\";"));
        scratch.run(&format!("sizecert archive lib {FLAGS}")).exits(0);
        let before = scratch.files("lib");
        for slip in SLIPS {
            let run = scratch.run(&format!("sizecert archive lib {slip}"));
            if slip.contains("include") {
                run.exits(3).says("its certificate needs --assume confluence");
            } else {
                run.refuses("-I");
            }
            assert_eq!(scratch.files("lib"), before, "{slip}");
        }
        for slip in SLIPS {
            std::fs::remove_file(scratch.path("lib/sizecert-manifest.json")).unwrap();
            scratch.run(&format!("sizecert archive lib {slip}"));
            scratch.run(&format!("sizecert archive lib {FLAGS}")).exits(0).says("0 searched");
        }
    }
}

#[test]
fn a_forgotten_include_folder_changes_no_file_of_a_library() {
    let scratch = Scratch::with(&[
        ("include/far.dk", "T : Type."),
        ("lib/base.dk", "N : Type."),
        ("lib/side.dk", "z : base.N."),
        ("lib/user.dk", "f : base.N -> far.T."),
    ]);
    scratch.run("sizecert archive lib -I include").exits(0);
    let before = scratch.files("lib");
    scratch.run("sizecert archive lib").refuses("-I");
    assert_eq!(scratch.files("lib"), before);
}

#[test]
fn a_new_source_that_runs_out_of_time_costs_the_others_nothing() {
    let scratch = Scratch::with(&[("lib/a.cac", TERMINATES), ("lib/b.cac", "import \"a.cac\";")]);
    scratch.run("sizecert archive lib").exits(0);
    scratch.write("lib/c.cac", format!("import \"a.cac\"; {NEEDS_CONFLUENCE}"));
    scratch.run("sizecert archive lib --timeout 0.000001").exits(3).says("2 YES");
}

#[test]
fn a_typing_slip_or_a_wrong_format_keeps_it() {
    let scratch = Scratch::with(&[("a.cac", TERMINATES), ("b.ari", UNSUPPORTED)]);
    scratch.run("sizecert prove a.cac -o a.cert").answers("YES");
    scratch.run("sizecert prove a.cac -o a.cert --format dk").exits(2);
    scratch.run("sizecert prove b.ari -o a.cert --format ari").answers("MAYBE");
    scratch.write("a.cac", format!("{TERMINATES} rule"));
    scratch.run("sizecert prove a.cac -o a.cert").exits(2);
    scratch.run("sizecert-verify a.cert").answers("CERTIFIED YES");
}

#[test]
fn one_of_a_later_release_is_kept() {
    let scratch = Scratch::with(&[("a.cac", NEEDS_CONFLUENCE)]);
    scratch.write("a.cert", [&sizecert_certs::MAGIC[..], &99u32.to_le_bytes(), &[0; 40]].concat());
    scratch.run("sizecert prove a.cac -o a.cert").answers("MAYBE");
    scratch.run("sizecert-verify a.cert").says("upgrade");
}
