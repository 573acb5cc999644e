//! NO: a well-typed term that rewrites to a term that holds a well-typed instance of it.

use sizecert_certs::{Calculus, Loop, Step, TermId};

use super::equations::Equations;
use super::reject::{Fault, Location, Result, at, require};
use super::terms::{EMPTY, KIND};
use super::typing::{Derivation, Judgement, Occurrence, require_sort};

impl Derivation<'_> {
    /// Gives the terms of the loop, from the first to the last.
    pub fn check_loop(&mut self, proof: &Loop) -> Result<Vec<TermId>> {
        for (variable, steps) in (0..).zip(&proof.variables) {
            let ty = self.in_calculus(steps)?;
            require(ty.context == EMPTY, Fault::Context)?;
            require_sort(ty)?;
            require(
                ty.ty != KIND || self.kernel.calculus == Calculus::Constructions,
                Fault::OutsideCalculus,
            )?;
            self.occurrences.push(Occurrence { variable, ty: ty.term, computable: true });
        }
        let start = self.in_calculus(&proof.start)?;
        require(start.context == EMPTY, Fault::Context)?;
        require(!proof.reductions.is_empty(), Fault::EmptyLoop)?;
        let mut terms = vec![start.term];
        for (id, reduction) in (0..).zip(&proof.reductions) {
            let reduct = self.kernel.reduce(terms[id as usize], reduction, &Equations::default());
            terms.push(at(Location::Reduction(id), reduct)?);
        }
        let instance = self.in_calculus(&proof.instance)?.term;
        let (found, _) = self.kernel.terms.descend(terms[terms.len() - 1], &proof.path)?;
        require(found == instance, Fault::Conclusion)?;
        // Matching ignores domains, so the instance is built again and compared whole.
        let bindings =
            self.kernel.matches(start.term, instance, false)?.ok_or(Fault::NotAnInstance)?;
        require(self.kernel.substitute(start.term, &bindings)? == instance, Fault::NotAnInstance)?;
        Ok(terms)
    }

    /// Checks a derivation that uses only what the source's own calculus has.
    fn in_calculus(&mut self, steps: &[Step]) -> Result<Judgement> {
        let last = self.run(steps)?;
        for (id, step) in (0..).zip(steps) {
            let allowed = match (step, self.kernel.calculus) {
                (Step::Symbol { symbol, arguments }, _) => {
                    arguments.len() >= self.kernel.symbol(*symbol).fewest_arguments as usize
                }
                (_, Calculus::Constructions) => true,
                (Step::Binder { ty, .. }, Calculus::LambdaPi) => {
                    self.judgements[*ty as usize].ty != KIND
                }
                (Step::Variable(_), _) | (_, Calculus::LambdaPi) => true,
                _ => false,
            };
            at(Location::Step(id), require(allowed, Fault::OutsideCalculus))?;
        }
        Ok(last)
    }
}
