//! The kernel: all that a verdict rests on. It uses `sizecert-certs` and nothing else, searches for
//! nothing, and never recurses on its input. `docs/soundness.md` gives the reason for each check.
//!
//! It works in phases, one folder each. A phase takes what the earlier ones established, and gives a
//! value that only it can make and that is read-only from then on.
//!
//! | Folder | Establishes | Gives |
//! |---|---|---|
//! | `term` | The statement is well scoped | `Theory` |
//! | `rework` | Another statement simulates it, if the proof asks | `Theory` |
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
pub mod prelude;
pub mod reject;
pub mod rework;
pub mod rule;
pub mod size;
pub mod term;
pub mod typing;

use crate::kernel::prelude::*;

// A sum or product of two 32-bit numbers from a certificate must fit, with or without overflow checks.
const _: () = assert!(usize::BITS >= 64, "the verifier needs a 64-bit target");

/// Checks the proof under the assumptions that the certificate lists, and says what it rests on.
pub fn check(certificate: &Certificate, budget: Budget) -> Result<Grounds> {
    match &certificate.proof {
        Proof::Terminates(_) => terminates(certificate, &Extensions::default(), budget),
        Proof::Extended(extended) => terminates(certificate, &extended.extensions, budget),
        Proof::Loops(_) | Proof::Diverges(..) => {
            let mut theory = Theory::load(&certificate.statement, budget)?;
            let evaluation = loops::check(&mut theory, certificate)?.evaluation;
            Ok(Grounds::of_loop(&theory, &evaluation))
        }
        _ => Err(Fault::Unsupported.into()),
    }
}

fn terminates(certificate: &Certificate, more: &Extensions, budget: Budget) -> Result<Grounds> {
    let proof = certificate.proof.termination().ok_or(Fault::Unsupported)?;
    let methods = methods_of(certificate, more)?;
    let lambda_pi = more.universes.is_some();
    let mut theory = rework::check(certificate, budget, lambda_pi)?;
    if let Some(universes) = &more.universes {
        theory = theory.with_codes(&universes.decoders)?;
    } else if more.synonyms {
        theory = theory.with_synonyms()?;
    }
    let sorted = Sorted::check(theory, certificate, lambda_pi)?;
    let mut sized = sorted.give_meaning(certificate, more)?;
    let rules = sized.check_rules(certificate, proof, more)?;
    let layers = proof.layers.iter().zip(LayerKind::of_each(&proof.layers, more)?);
    let check = |_, (layer, kind)| sized.under(layer, kind).check(&rules.obligations);
    let layers = each(Location::Layer, layers, check)?;
    sized.check_calls(&rules.obligations, &layers, &proof.decreases)?;
    let work_left = sized.terms.budget.left();
    Ok(Grounds { methods, injective: rules.injective, evaluates: false, work_left })
}
