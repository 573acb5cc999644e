//! Derivations. The typing rules are written once, and a `Setting` supplies what differs between
//! the signature, a loop and the right side of a rule.

mod steps;
mod subtyping;

use sizecert_certs::{Certificate, Polarity, Reduction, Step, StepId, SymbolId, TermId};

pub use steps::{Derivation, Judgement, require_sort};
pub use subtyping::Comparison;

use super::reject::{Fault, Location, Result, at, require};
use super::term::{Node, Theory, below};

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
    fn below(&mut self, term: TermId, polarity: Polarity) -> (Polarity, Polarity) {
        below(&self.theory().terms, &[], term, polarity)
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
pub struct Sorted {
    theory: Theory,
    binds_type: bool,
}

impl Sorted {
    pub fn check(mut theory: Theory, certificate: &Certificate) -> Result<Sorted> {
        let mut derivation = Derivation::new(&mut theory, &certificate.subtypings);
        derivation.signature(&certificate.signature)?;
        Ok(Sorted { binds_type: derivation.binds_type, theory })
    }

    pub fn is_lambda_pi(&self) -> bool {
        !self.binds_type
    }

    pub fn theory(&mut self) -> &mut Theory {
        &mut self.theory
    }

    pub fn into_theory(self) -> Theory {
        self.theory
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
