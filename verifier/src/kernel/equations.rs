//! Index equations: pairs of terms that are convertible in every well-typed instance of a left side.

use std::collections::{BTreeMap, BTreeSet};

use sizecert_certs::{Equation, TermId};

use super::reject::{Fault, Result, entry, require};
use super::statement::Kernel;
use super::terms::Node;

#[derive(Clone, Debug, Default)]
pub struct Equations {
    /// With no sizes.
    pub list: Vec<(TermId, TermId)>,
    /// The variables that are the head's type arguments.
    pub type_variables: BTreeSet<u32>,
    /// The type of each variable at its latest occurrence, which the next one's must equal.
    pub last_types: BTreeMap<u32, TermId>,
    /// Whether defined symbols are assumed injective.
    pub trust_injectivity: bool,
}

impl Kernel {
    pub fn add_equation(
        &mut self,
        equations: &mut Equations,
        left: TermId,
        right: TermId,
    ) -> Result<()> {
        equations.list.push((self.terms.erase_sizes(left)?, self.terms.erase_sizes(right)?));
        Ok(())
    }

    pub fn derive_equation(&mut self, equations: &mut Equations, step: &Equation) -> Result<()> {
        let (Equation::Flip(from) | Equation::Split(from, _) | Equation::Reduce(from, _)) = step;
        let &(left, right) = entry(&equations.list, *from)?;
        let derived = match step {
            Equation::Flip(_) => (right, left),
            Equation::Reduce(_, reduction) => (self.reduce(left, reduction, equations)?, right),
            Equation::Split(_, side) => {
                require(self.is_rigid(left, right, equations), Fault::NotInjective)?;
                let path = [*side];
                (self.terms.descend(left, &path)?.0, self.terms.descend(right, &path)?.0)
            }
        };
        equations.list.push(derived);
        Ok(())
    }

    /// Subject reduction does not make every symbol injective. A false equation is harmless only
    /// while no type-level rule can pass on a sized type.
    pub fn may_trust_injectivity(&self) -> bool {
        let mut defined_types =
            self.symbols.iter().filter(|info| info.is_type && !info.rules.is_empty());
        defined_types.all(|info| !info.takes_type.contains(&true))
    }

    /// Whether two convertible terms have convertible children. With no type-level rule, no meaning
    /// depends on an object, so a wrong equation between objects does no harm.
    fn is_rigid(&self, left: TermId, right: TermId, equations: &Equations) -> bool {
        let (l, r) = (self.terms[left], self.terms[right]);
        let trusted = equations.trust_injectivity || !self.type_level_rules;
        let injective = |symbol| trusted || self.symbol(symbol).rules.is_empty();
        match (l.node, r.node) {
            (Node::Product(..), Node::Product(..)) | (Node::Lambda(..), Node::Lambda(..)) => true,
            _ => {
                (l.head, l.arguments) == (r.head, r.arguments)
                    && self.terms.head(left).symbol().is_some_and(injective)
            }
        }
    }

    /// Whether a term can only be an object or stand inside one, where sizes mean nothing.
    /// A type variable that is not the head's is not computable, so it stands nowhere else.
    pub fn is_replaceable(&self, term: TermId, equations: &Equations) -> bool {
        match self.terms.head(term) {
            Node::Symbol(symbol) => !self.symbol(symbol).is_type,
            Node::Variable(variable) => !equations.type_variables.contains(&variable),
            _ => false,
        }
    }

    pub(super) fn use_equation(
        &mut self,
        equations: &Equations,
        id: u32,
        term: TermId,
    ) -> Result<Option<TermId>> {
        let &(left, right) = entry(&equations.list, id)?;
        let closed = self.terms[left].loose == 0 && self.terms[right].loose == 0;
        require(closed && self.is_replaceable(left, equations), Fault::EquationOnType)?;
        Ok((self.terms.erase(term)? == self.terms.erase(left)?).then_some(right))
    }
}
