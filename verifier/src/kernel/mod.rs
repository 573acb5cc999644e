//! The kernel: all that a verdict rests on. It uses `sizecert-certs` and nothing else, searches for
//! nothing, and never recurses on its input. `docs/soundness.md` gives the reason for each check.
//!
//! It works in phases, one folder each. A phase takes what the earlier ones established, and gives a
//! value that only it can make and that is read-only from then on.
//!
//! | Folder | Establishes | Gives |
//! |---|---|---|
//! | `term` | The statement is well scoped | `Theory` |
//! | `typing` | Each symbol's type has a sort | `Sorted` |
//! | `meaning` | Each type has a meaning | `Meaning` |
//! | `size` | Where sizes may stand | `SizedTheory` |
//! | `rule` | Each right side is computable, if some sizes are in order | `Obligations` |
//! | `size` | They are, in each layer | `CheckedLayer` |
//! | `calls` | No chain of calls is infinite | YES |
//! | `loops` | Or: a well-typed term loops | NO |

pub mod budget;
pub mod calls;
pub mod graph;
pub mod loops;
pub mod meaning;
pub mod method;
pub mod reject;
pub mod rule;
pub mod size;
pub mod term;
pub mod typing;

use sizecert_certs::{Certificate, Proof, Termination};

use budget::Budget;
use method::{Grounds, Method};
use reject::{Fault, Location, Result, at};
use size::SizedTheory;
use term::Theory;
use typing::Sorted;

// A sum or product of two 32-bit numbers from a certificate must fit, with or without overflow checks.
const _: () = assert!(usize::BITS >= 64, "the verifier needs a 64-bit target");

/// Checks the proof under the assumptions that the certificate lists, and says what it rests on.
pub fn check(certificate: &Certificate, budget: Budget) -> Result<Grounds> {
    let mut theory = Theory::load(&certificate.statement, budget)?;
    match &certificate.proof {
        Proof::Terminates(proof) => terminates(theory, certificate, proof),
        Proof::Loops(proof) => {
            loops::check(&mut theory, certificate, proof)?;
            Ok(Grounds::of([Method::Loop]))
        }
        _ => Err(Fault::Unsupported.into()),
    }
}

fn terminates(theory: Theory, certificate: &Certificate, proof: &Termination) -> Result<Grounds> {
    let mut sorted = Sorted::check(theory, certificate)?;
    let meaning = meaning::check(&mut sorted, proof, &certificate.assumptions)?;
    let mut sized = SizedTheory::new(sorted.into_theory(), meaning)?;
    let (obligations, injective) = sized.check_rules(certificate, proof)?;
    let mut layers = vec![];
    for (id, layer) in (0..).zip(&proof.layers) {
        layers.push(at(Location::Layer(id), sized.under(layer).check(&obligations))?);
    }
    sized.check_calls(&obligations, &layers, &proof.decreases)?;
    Ok(Grounds { injective, ..Grounds::of([Method::Sizes]) })
}
