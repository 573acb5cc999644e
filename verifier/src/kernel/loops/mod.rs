//! NO: a well-typed term that rewrites to a term that holds a well-typed instance of it.

mod moves;

pub use moves::Evaluation;

use crate::kernel::prelude::*;

/// The setting of a loop: its free variables, and only the steps that the source surely takes.
pub struct Exact<'a> {
    pub theory: &'a mut Theory,
    pub variables: Vec<Occurrence>,
}

/// A loop that holds.
pub struct CheckedLoop<'a> {
    pub start: TermId,
    pub evaluation: Evaluation,
    pub derivation: Derivation<'a, Exact<'a>>,
}

impl Setting for Exact<'_> {
    fn theory(&mut self) -> &mut Theory {
        self.theory
    }

    fn occurrences(&self) -> &[Occurrence] {
        &self.variables
    }

    fn convert(&mut self, term: TermId, reduction: &Reduction) -> Result<TermId> {
        self.theory.reduce_surely(term, reduction)
    }
}

impl Theory {
    fn reduce_surely(&mut self, term: TermId, reduction: &Reduction) -> Result<TermId> {
        if let Rewrite::Rule(rule) = reduction.by {
            let firing = entry(&self.rules, rule)?.firing;
            require(!matches!(firing, Firing::Guarded | Firing::AtTypes(_)), Fault::GuardedRule)?;
        }
        self.reduce(term, reduction)
    }
}

pub fn check<'a>(theory: &'a mut Theory, certificate: &'a Certificate) -> Result<CheckedLoop<'a>> {
    let (proof, moves) = certificate.proof.as_loop().ok_or(Fault::Unsupported)?;
    theory.check_equations()?;
    let setting = Exact { theory, variables: vec![] };
    let mut derivation = Derivation::new(setting, &certificate.subtypings);
    derivation.signature(&certificate.signature)?;
    for steps in &proof.variables {
        derivation.declare_variable(steps)?;
    }
    let start = derivation.in_calculus(&proof.start)?;
    require(start.context == EMPTY, Fault::Context)?;
    let mut evaluation = Evaluation::new(start.term);
    for (id, reduction) in (0..).zip(&proof.reductions) {
        at(Location::Reduction(id), evaluation.reduce(derivation.setting.theory, reduction))?;
    }
    for (id, step) in (proof.reductions.len() as u32..).zip(moves) {
        at(Location::Reduction(id), evaluation.take(derivation.setting.theory, step))?;
    }
    require(evaluation.has_stepped, Fault::EmptyLoop)?;
    let instance = derivation.in_calculus(&proof.instance)?.term;
    let theory = derivation.setting.theory();
    let (found, _) = theory.terms.descend(evaluation.term, &proof.path)?;
    theory.terms.same(instance, found, Fault::Conclusion)?;
    // Matching ignores domains, so the instance is built again and compared whole.
    let Some(bindings) = theory.matches(start.term, instance, false)? else {
        return Err(theory.terms.mismatch(Fault::NotAnInstance, instance, start.term));
    };
    let rebuilt = theory.substitute(start.term, &bindings)?;
    theory.terms.same(instance, rebuilt, Fault::NotAnInstance)?;
    Ok(CheckedLoop { start: start.term, evaluation, derivation })
}

impl Derivation<'_, Exact<'_>> {
    fn declare_variable(&mut self, steps: &[Step]) -> Result<()> {
        let ty = self.in_calculus(steps)?;
        require(ty.context == EMPTY, Fault::Context)?;
        require_sort(ty)?;
        let polymorphic = self.setting.theory.calculus == Calculus::Constructions;
        require(ty.ty != KIND || polymorphic, Fault::OutsideCalculus)?;
        let variable = self.setting.variables.len() as u32;
        self.setting.variables.push(Occurrence { variable, ty: ty.term, computable: true });
        Ok(())
    }

    /// Checks a derivation that uses only what the source's own calculus has.
    fn in_calculus(&mut self, steps: &[Step]) -> Result<Judgement> {
        let last = self.run(steps)?;
        let Declarations { symbols, calculus, .. } = &**self.setting.theory;
        for (id, step) in (0..).zip(steps) {
            let fewest = |symbol: SymbolId| symbols[symbol as usize].fewest_arguments as usize;
            let is_kind = |ty: StepId| self.judgements[ty as usize].ty == KIND;
            let allowed = match *step {
                Step::Symbol { symbol, ref arguments } => arguments.len() >= fewest(symbol),
                Step::Variable(_) => true,
                Step::Binder { ty, .. } if is_kind(ty) => *calculus == Calculus::Constructions,
                _ => matches!(calculus, Calculus::LambdaPi | Calculus::Constructions),
            };
            at(Location::Step(id), require(allowed, Fault::OutsideCalculus))?;
        }
        Ok(last)
    }
}
