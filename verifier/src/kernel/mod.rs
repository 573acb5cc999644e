//! The kernel: all that a verdict rests on. It uses `sizecert-certs` and nothing else, searches for
//! nothing, and never recurses on its input. `docs/soundness.md` gives the reason for each check.
//!
//! Read it in this order:
//!
//! | Files | Job |
//! |---|---|
//! | `reject`, `budget`, `graph` | errors, the limit on work, strongly connected components |
//! | `terms`, `substitution`, `statement`, `reduction` | terms and rewriting |
//! | `positions`, `roles`, `dependencies` | the meaning of types |
//! | `slots`, `subtyping`, `typing` | derivations, with slots in place of sizes |
//! | `patterns`, `equations`, `closure` | one rule |
//! | `polynomials`, `sizes`, `layers` | values for the slots |
//! | `unification`, `calls` | no infinite chain of calls |
//! | `confluence`, `loops` | type-level rules, and NO |

pub mod budget;
pub mod calls;
mod closure;
pub mod confluence;
mod dependencies;
pub mod equations;
pub mod graph;
pub mod layers;
mod loops;
pub mod patterns;
mod polynomials;
pub mod positions;
pub mod reduction;
pub mod reject;
mod roles;
pub mod sizes;
pub mod slots;
pub mod statement;
pub mod substitution;
pub mod subtyping;
pub mod terms;
pub mod typing;
mod unification;

use sizecert_certs::{Assumption, Certificate, Proof, Termination};

pub use budget::Budget;
use reject::{Fault, Location, Result, at, require};
pub use slots::Obligations;
pub use statement::Kernel;
use typing::{Derivation, Sizing, require_sort};

// A sum or product of two 32-bit numbers from a certificate must fit, with or without overflow checks.
const _: () = assert!(usize::BITS >= 64, "the verifier needs a 64-bit target");

/// Checks the proof under the assumptions that the certificate lists.
pub fn check(certificate: &Certificate, budget: Budget) -> Result<()> {
    let mut kernel = Kernel::new(&certificate.statement, budget)?;
    kernel.exact = matches!(certificate.proof, Proof::Loops(_));
    kernel.check_signature(certificate)?;
    match &certificate.proof {
        Proof::Terminates(proof) => kernel.check_termination(certificate, proof),
        Proof::Loops(proof) => {
            Derivation::new(&mut kernel, &certificate.subtypings, Sizing::Nowhere)
                .check_loop(proof)
                .map(drop)
        }
        _ => Err(Fault::Unsupported.into()),
    }
}

impl Kernel {
    /// Every symbol's type has a sort.
    fn check_signature(&mut self, certificate: &Certificate) -> Result<()> {
        require(certificate.signature.len() == self.symbols.len(), Fault::Count)?;
        for (symbol, steps) in (0..).zip(&certificate.signature) {
            let ty = self.symbol(symbol).ty;
            let conclusion =
                Derivation::new(self, &certificate.subtypings, Sizing::Nowhere).conclude(steps);
            let sorted = conclusion.and_then(|found| {
                require(found.term == ty, Fault::Conclusion).and(require_sort(found))
            });
            at(Location::Symbol(symbol), sorted)?;
        }
        Ok(())
    }

    fn check_termination(&mut self, certificate: &Certificate, proof: &Termination) -> Result<()> {
        self.check_types_first(&certificate.statement)?;
        if self.type_level_rules && !certificate.assumptions.contains(&Assumption::Confluence) {
            self.check_confluence(&proof.joins)?;
        }
        let obligations = self.check_rules(certificate, proof)?;
        for (id, layer) in (0..).zip(&proof.layers) {
            at(Location::Layer(id), self.check_layer(layer, &obligations))?;
        }
        self.check_calls(&obligations, &proof.layers, &proof.decreases)
    }

    /// Checks the roles and every rule, and gives what each rule asks of sizes.
    pub fn check_rules(
        &mut self,
        certificate: &Certificate,
        proof: &Termination,
    ) -> Result<Vec<Obligations>> {
        self.check_roles(&proof.roles)?;
        self.note_exemptions(&proof.layers);
        require(proof.rules.len() == self.rules.len(), Fault::Count)?;
        let trust_injectivity = certificate.assumptions.contains(&Assumption::SubjectReduction)
            && self.may_trust_injectivity();
        let mut obligations = vec![];
        for (rule, rule_proof) in (0..).zip(&proof.rules) {
            let mut derivation = Derivation::new(self, &certificate.subtypings, Sizing::Everywhere);
            derivation.equations.trust_injectivity = trust_injectivity;
            at(Location::Rule(rule), derivation.rule(rule, rule_proof, &proof.accesses))?;
            obligations.push(derivation.obligations);
        }
        Ok(obligations)
    }
}
