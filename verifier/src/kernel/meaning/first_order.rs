//! First-order types, at which every strongly normalizing term is computable.

use crate::kernel::prelude::*;

/// For each symbol, whether it is a constant type that is first-order when its parameters are.
#[derive(Clone, Debug, Default)]
pub struct FirstOrder(Vec<bool>);

/// An accessible argument of a constructor: the type that it helps to build, and its own.
pub type Field = (SymbolId, TermId);

impl FirstOrder {
    /// The greatest subset of `set` whose accessible arguments are all built from the set and
    /// from parameters.
    pub fn greatest(theory: &Theory, mut set: Vec<bool>, arguments: &[Field]) -> Result<Self> {
        let mut needed_by = vec![vec![]; set.len()];
        let mut excluded: Vec<_> = (0..set.len()).filter(|&id| !set[id]).collect();
        for &(target, ty) in arguments {
            match made_of(theory, ty, |node| matches!(node, Node::Variable(_)))? {
                Some(needs) => needs.iter().for_each(|&need| needed_by[need].push(target as usize)),
                None => excluded.push(target as usize),
            }
        }
        while let Some(symbol) = excluded.pop() {
            set[symbol] = false;
            excluded.append(&mut needed_by[symbol]);
        }
        Ok(FirstOrder(set))
    }

    pub fn has_symbol(&self, symbol: SymbolId) -> bool {
        self.0.get(symbol as usize) == Some(&true)
    }

    pub fn has_type(&self, theory: &Theory, ty: TermId) -> Result<bool> {
        let needs = made_of(theory, ty, |_| false)?;
        Ok(needs.is_some_and(|needs| needs.iter().all(|&need| self.has_symbol(need as SymbolId))))
    }
}

/// The constant types that a type is made of, if it is made of nothing else but `allowed` leaves.
fn made_of(theory: &Theory, ty: TermId, allowed: fn(Node) -> bool) -> Result<Option<Vec<usize>>> {
    let mut found = vec![];
    let mut open = vec![ty];
    while let Some(ty) = open.pop() {
        theory.terms.budget.spend(6)?;
        match theory.terms.head(ty) {
            Node::Symbol(symbol) if theory.symbol(symbol).is_constant_type() => {
                found.push(symbol as usize);
                let arguments = theory.terms.arguments(ty)?;
                let parameters = arguments.into_iter().zip(&theory.symbol(symbol).takes_type);
                open.extend(parameters.filter(|(_, is_type)| **is_type).map(|(ty, _)| ty));
            }
            _ if allowed(theory.terms[ty].node) => {}
            _ => return Ok(None),
        }
    }
    Ok(Some(found))
}
