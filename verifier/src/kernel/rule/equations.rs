//! Index equations: pairs of terms that are convertible in every well-typed instance of a left side.

use std::mem::discriminant;

use crate::kernel::prelude::*;

#[derive(Clone, Debug, Default)]
pub struct Equations {
    /// With no sizes.
    pub list: Vec<(TermId, TermId)>,
    /// The variables that are the head's type arguments.
    pub type_variables: BTreeSet<u32>,
    /// The defined symbols that must be injective for the list to hold.
    pub injective: BTreeSet<SymbolId>,
    /// With universes, each forced pattern and its index.
    pub forced: Vec<(TermId, TermId)>,
    /// The type of each variable at its latest occurrence, which the next one's must equal.
    last_types: BTreeMap<u32, TermId>,
}

impl Left<'_> {
    /// Universes have typed equations in place of these.
    pub(super) fn equate(&mut self, left: TermId, right: TermId) -> Result<()> {
        let terms = &mut self.theory.terms;
        let equation = (terms.erase_sizes(left)?, terms.erase_sizes(right)?);
        self.equations.list.extend(self.meaning.levels().is_none().then_some(equation));
        Ok(())
    }

    /// The copies of a variable have one type, unless they may be functions whose domains
    /// higher-order matching has dropped. The equation is then a trivial one.
    pub(super) fn equate_copies(&mut self, variable: u32, ty: TermId) -> Result<()> {
        let Some(earlier) = self.equations.last_types.insert(variable, ty) else { return Ok(()) };
        let theory = &*self.theory;
        let heads = [earlier, ty].map(|ty| theory.terms.head_symbol(ty));
        let is_data = heads.iter().flatten().any(|&head| theory.symbol(head).is_constant_type());
        let holds = is_data || !(theory.type_level_rules && theory.higher_order);
        self.equate(if holds { earlier } else { ty }, ty)
    }

    pub fn derive_equation(&mut self, step: &Equation) -> Result<()> {
        let (Equation::Flip(from) | Equation::Split(from, _) | Equation::Reduce(from, _)) = step;
        let &(left, right) = entry(&self.equations.list, *from)?;
        let derived = match step {
            Equation::Flip(_) => (right, left),
            Equation::Reduce(_, reduction) => (self.convert(left, reduction)?, right),
            Equation::Split(_, side) => {
                self.require_rigid(left, right)?;
                let child = |term| self.theory.terms.descend(term, &[*side]);
                (child(left)?.0, child(right)?.0)
            }
        };
        self.equations.list.push(derived);
        Ok(())
    }

    /// Two convertible terms must have convertible children. With no type-level rule, no meaning
    /// depends on an object, so a wrong equation between objects does no harm.
    fn require_rigid(&mut self, left: TermId, right: TermId) -> Result<()> {
        let theory = &*self.theory;
        let (l, r) = (theory.terms[left], theory.terms[right]);
        if l.node.binds() > 0 && discriminant(&l.node) == discriminant(&r.node) {
            return Ok(());
        }
        require((l.head, l.arguments) == (r.head, r.arguments), Fault::NotInjective)?;
        let symbol = theory.terms.head_symbol(left).ok_or(Fault::NotInjective)?;
        if theory.type_level_rules && !theory.symbol(symbol).rules.is_empty() {
            self.equations.injective.insert(symbol);
        }
        Ok(())
    }

    /// One step of conversion, which may be by an equation.
    pub(super) fn convert(&mut self, term: TermId, reduction: &Reduction) -> Result<TermId> {
        if let Some(levels) = self.meaning.levels() {
            return self.typed_step(levels, term, reduction);
        }
        let by_equation = |theory: &mut Theory, id, term| self.equations.apply(theory, id, term);
        self.theory.reduce_with(term, reduction, by_equation)
    }
}

impl Equations {
    /// Whether a term can only be an object or stand inside one, where sizes mean nothing.
    /// A type variable that is not the head's is not computable, so it stands nowhere else.
    pub fn may_replace(&self, theory: &Theory, term: TermId) -> bool {
        match theory.terms.head(term) {
            Node::Symbol(symbol) => !theory.symbol(symbol).is_type,
            Node::Variable(variable) => !self.type_variables.contains(&variable),
            _ => false,
        }
    }

    fn apply(&self, theory: &mut Theory, id: u32, term: TermId) -> Found<TermId> {
        let &(left, right) = entry(&self.list, id)?;
        let closed = theory.terms[left].loose == 0 && theory.terms[right].loose == 0;
        require(closed && self.may_replace(theory, left), Fault::EquationOnType)?;
        Ok((theory.terms.erase(term)? == theory.terms.erase(left)?).then_some(right))
    }
}

impl Theory {
    /// A split that is wrongly assumed must not be able to change a size. So no type-level rule may
    /// pass on a sized type: no defined type takes a type, or unfolds to something that does.
    pub fn may_assume_injectivity(&mut self) -> Result<bool> {
        let (terms, theory) = self.parts();
        for rule in theory.rules.iter().filter(|rule| theory.symbol(rule.head).is_type) {
            let head = theory.symbol(rule.head);
            terms.budget.spend(head.takes_type.len())?;
            if head.takes_type.contains(&true) || terms.mentions(rule.right, TYPE)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
