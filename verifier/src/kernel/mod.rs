//! The kernel: all that a verdict rests on. It uses `sizecert-certs` and nothing else, searches for
//! nothing, and never recurses on its input. `docs/soundness.md` gives the reason for each check.
//!
//! It works in phases, one folder each. A phase takes what the earlier ones established, and gives a
//! value that only it can make and that is read-only from then on.
//!
//! | Folder | Establishes | Gives |
//! |---|---|---|
//! | `term` | The statement is well scoped | `Theory` |
//! | `rework` | Another statement simulates it, if the proof asks | `Listing` |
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
pub mod hashing;
pub mod loops;
pub mod meaning;
pub mod method;
pub mod reject;
pub mod rework;
pub mod rule;
pub mod size;
pub mod term;
pub mod typing;

use sizecert_certs::{Certificate, Extensions, Proof, Termination};

use budget::Budget;
use method::Grounds;
use reject::{Fault, Location, Result, at, require};
use size::{LayerKind, SizedTheory};
use term::{Terms, Theory};
use typing::Sorted;

// A sum or product of two 32-bit numbers from a certificate must fit, with or without overflow checks.
const _: () = assert!(usize::BITS >= 64, "the verifier needs a 64-bit target");

/// Checks the proof under the assumptions that the certificate lists, and says what it rests on.
pub fn check(certificate: &Certificate, budget: Budget) -> Result<Grounds> {
    match &certificate.proof {
        Proof::Terminates(proof) => terminates(certificate, proof, &Extensions::default(), budget),
        Proof::Extended(it) => terminates(certificate, &it.termination, &it.extensions, budget),
        Proof::Loops(_) | Proof::Diverges(..) => {
            let mut theory = Theory::load(&certificate.statement, budget)?;
            let evaluation = loops::check(&mut theory, certificate)?.evaluation;
            Ok(Grounds::of_loop(&theory, &evaluation))
        }
        _ => Err(Fault::Unsupported.into()),
    }
}

fn terminates(
    certificate: &Certificate,
    proof: &Termination,
    extensions: &Extensions,
    budget: Budget,
) -> Result<Grounds> {
    let methods = method::of_termination(certificate, proof, extensions)?;
    let reworked = rework::check(certificate, Terms::new(budget)?)?;
    let mut theory = Theory::new(reworked.terms, &reworked.listing)?;
    if let Some(universes) = &extensions.universes {
        require(!reworked.binds_type, Fault::Polymorphic)?;
        theory = theory.with_codes(&universes.decoders)?;
    } else if extensions.synonyms {
        theory = theory.with_synonyms()?;
    }
    let mut sorted = Sorted::check(theory, certificate)?;
    let meaning = meaning::check(&mut sorted, certificate, proof, extensions)?;
    let mut sized = SizedTheory::new(sorted.into_theory(), meaning)?;
    let rules = sized.check_rules(certificate, proof, extensions)?;
    let mut layers = vec![];
    for (id, kind) in (0..).zip(LayerKind::of_each(&proof.layers, extensions)?) {
        let layer = sized.under_as(&proof.layers[id as usize], kind).check(&rules.obligations);
        layers.push(at(Location::Layer(id), layer)?);
    }
    sized.check_calls(&rules.obligations, &layers, &proof.decreases)?;
    let work_left = sized.terms.budget.left();
    Ok(Grounds { methods, injective: rules.injective, evaluates: false, work_left })
}
