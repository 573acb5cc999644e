//! Derivations. The typing rules are written once, and a `Setting` supplies what differs between
//! the signature, a loop and the right side of a rule.

mod steps;
mod subtyping;

pub use {steps::*, subtyping::*};

use crate::kernel::prelude::*;

/// An occurrence of a variable in a left side, or a free variable of a loop.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub variable: u32,
    pub ty: TermId,
    pub computable: bool,
}

/// Where a derivation stands. The defaults are for closed terms with no sizes.
pub trait Setting {
    fn theory(&mut self) -> &mut Theory;

    /// The variables that it may use.
    fn occurrences(&self) -> &[Occurrence] {
        &[]
    }

    /// One step of conversion.
    fn convert(&mut self, term: TermId, reduction: &Reduction) -> Result<TermId> {
        self.theory().reduce(term, reduction)
    }

    /// A symbol as a (symb) step writes it, and the type that it has there.
    fn introduce(&mut self, symbol: SymbolId) -> Result<(Node, TermId)> {
        Ok((Node::Symbol(symbol), self.theory().symbol(symbol).ty))
    }

    /// That step has ended in `term`.
    fn applied(&mut self, _step: StepId, _symbol: SymbolId, _term: TermId) {}

    /// The polarities of a term's children.
    fn below(&mut self, term: TermId, polarity: Polarity) -> [Polarity; 2] {
        self.theory().terms.below(&[], term, polarity)
    }

    /// Subtyping needs the size of one constant type to be at most that of another.
    fn size_below(&mut self, _lower: Node, _upper: Node) {}
}

impl Setting for &mut Theory {
    fn theory(&mut self) -> &mut Theory {
        self
    }
}

/// A theory in which every symbol's type has a sort.
pub struct Sorted(Theory);

impl Sorted {
    /// With `lambda_pi`, no derivation may leave that calculus.
    pub fn check(mut theory: Theory, certificate: &Certificate, lambda_pi: bool) -> Result<Sorted> {
        let mut derivation = Derivation::new(&mut theory, &certificate.subtypings);
        derivation.signature(&certificate.signature)?;
        require(!(lambda_pi && derivation.binds_type), Fault::Polymorphic)?;
        Ok(Sorted(theory))
    }

    pub fn into_theory(self) -> Theory {
        self.0
    }
}

impl<S: Setting> Derivation<'_, S> {
    pub fn signature(&mut self, derivations: &[Vec<Step>]) -> Result<()> {
        require(derivations.len() == self.setting.theory().symbols.len(), Fault::Count)?;
        for (symbol, steps) in (0..).zip(derivations) {
            let ty = self.setting.theory().symbol(symbol).ty;
            self.terms().budget.next_item();
            at(Location::Symbol(symbol), self.has_sort(steps, ty))?;
        }
        Ok(())
    }

    pub fn has_sort(&mut self, steps: &[Step], ty: TermId) -> Result<()> {
        let conclusion = self.conclude(steps)?;
        self.terms().same(conclusion.term, ty, Fault::Conclusion)?;
        require_sort(conclusion)
    }
}
