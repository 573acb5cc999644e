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
