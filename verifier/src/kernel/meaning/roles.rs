//! The paper's meaning of types: an order of types, polarities, and positive constructors.

use sizecert_certs::{Polarity, Role, SymbolId, TermId};

use super::{FirstOrder, Meaning};
use crate::kernel::reject::{Fault, Location, Result, at, require};
use crate::kernel::term::{Node, SymbolInfo, Theory};

impl Meaning {
    pub fn by_ranks(theory: &mut Theory, roles: &[Role]) -> Result<Meaning> {
        let meaning = Meaning::of_roles(theory, roles)?;
        let mut accessible_types = vec![];
        for symbol in 0..roles.len() as SymbolId {
            let types = at(Location::Symbol(symbol), meaning.check_constructor(theory, symbol))?;
            accessible_types.extend(types);
        }
        let constant = theory.symbols.iter().map(SymbolInfo::is_constant_type).collect();
        let first_order = FirstOrder::greatest(theory, constant, &accessible_types)?;
        Ok(Meaning { first_order, ..meaning })
    }

    /// Each role fits its symbol's type.
    fn of_roles(theory: &Theory, roles: &[Role]) -> Result<Meaning> {
        require(roles.len() == theory.symbols.len(), Fault::Count)?;
        let mut meaning = Meaning::default();
        for (symbol, role) in (0..).zip(roles) {
            at(Location::Symbol(symbol), check_role(theory, theory.symbol(symbol), role))?;
            let (rank, polarities, accessible) = match role.clone() {
                Role::Function => (0, vec![], None),
                Role::Constructor { accessible } => (0, vec![], Some(accessible)),
                Role::Type { rank, polarities } => (rank, polarities, None),
            };
            meaning.ranks.push(rank);
            meaning.polarities.push(polarities);
            meaning.accessible.push(accessible);
        }
        Ok(meaning)
    }

    /// Checks each accessible argument, and lists its type beside the type that is constructed.
    fn check_constructor(
        &self,
        theory: &mut Theory,
        symbol: SymbolId,
    ) -> Result<Vec<(SymbolId, TermId)>> {
        let (Some(accessible), Some(target)) =
            (self.accessible(symbol), theory.symbol(symbol).target)
        else {
            return Ok(vec![]);
        };
        let arguments = theory.argument_types(symbol)?.into_iter().zip(accessible);
        let mut types = vec![];
        for (ty, _) in arguments.filter(|(_, accessible)| **accessible) {
            require(!theory.terms[ty].is_kind, Fault::AccessibleType)?;
            types.push((target, ty));
            for (leaf, polarity) in theory.terms.leaves(ty, &self.polarities)? {
                let info = theory.symbol(symbol);
                match leaf {
                    Node::Symbol(other) if theory.symbol(other).is_type => {
                        self.check_occurrence(theory, other, polarity, target)?;
                    }
                    Node::Variable(argument) if info.takes_type[argument as usize] => {
                        let position = info.parameter(argument as usize);
                        let position = position.ok_or(Fault::NotAParameter)?;
                        let declared = self.polarities[target as usize].get(position as usize);
                        require(respects(declared, polarity), Fault::Polarity)?;
                    }
                    Node::Variable(argument) if theory.type_level_rules => {
                        require(accessible[argument as usize], Fault::InaccessibleIndex)?;
                    }
                    _ => {}
                }
            }
        }
        Ok(types)
    }

    /// A type in an accessible argument is below the target, or is positive and defined with it.
    fn check_occurrence(
        &self,
        theory: &Theory,
        other: SymbolId,
        polarity: Polarity,
        target: SymbolId,
    ) -> Result<()> {
        if self.rank(other) < self.rank(target) {
            return Ok(());
        }
        let together = self.rank(other) == self.rank(target);
        require(together && theory.symbol(other).is_constant_type(), Fault::TypeOrder)?;
        require(polarity == Polarity::Positive, Fault::NotPositive)
    }

    /// A type-level rule mentions no type above its head, and respects the head's polarities.
    /// Its type variables are direct arguments, since no other type variable is ever computable.
    pub(in crate::kernel) fn check_type_rule(
        &self,
        theory: &mut Theory,
        head: SymbolId,
        patterns: &[TermId],
        right: TermId,
    ) -> Result<()> {
        for (leaf, polarity) in theory.terms.leaves(right, &self.polarities)? {
            if let Node::Symbol(other) = leaf {
                let is_above = theory.symbol(other).is_type && self.rank(other) > self.rank(head);
                require(!is_above, Fault::TypeOrder)?;
            }
            theory.terms.budget.spend(patterns.len())?;
            for (&pattern, declared) in patterns.iter().zip(&self.polarities[head as usize]) {
                let is_parameter = theory.terms[pattern].node == leaf;
                require(!is_parameter || respects(Some(declared), polarity), Fault::Polarity)?;
            }
        }
        Ok(())
    }
}

fn check_role(theory: &Theory, info: &SymbolInfo, role: &Role) -> Result<()> {
    match role {
        Role::Function => require(!info.is_type, Fault::Role),
        Role::Constructor { accessible } => {
            let builds = info.target.is_some_and(|target| theory.symbol(target).is_constant_type());
            require(builds && accessible.len() == info.takes_type.len(), Fault::Role)
        }
        Role::Type { polarities, .. } => {
            require(info.is_type && polarities.len() == info.takes_type.len(), Fault::Role)?;
            let mut parameters = polarities.iter().zip(&info.takes_type);
            let fits = parameters.all(|(&p, &is_type)| is_type || p == Polarity::Invariant);
            require(fits, Fault::ObjectPolarity)
        }
    }
}

/// An invariant parameter may occur anywhere.
fn respects(declared: Option<&Polarity>, found: Polarity) -> bool {
    declared.is_some_and(|&declared| declared == Polarity::Invariant || declared == found)
}
