//! The paper's meaning of types: an order of types, polarities, and positive constructors.

use crate::kernel::prelude::*;

impl Meaning {
    /// With a founding layer, a type may also be negative in its own rank.
    pub(super) fn of_ranks(theory: &mut Theory, roles: &[Role], founded: bool) -> Result<Meaning> {
        let meaning = Meaning::of_roles(theory, roles)?;
        let mut accessible_types = vec![];
        let mut negative = BTreeSet::new();
        for (symbol, target, flags) in meaning.constructors(theory) {
            theory.terms.budget.next_item();
            let arguments = (0..).zip(theory.argument_types(symbol)?).zip(flags);
            for ((index, ty), _) in arguments.filter(|(_, accessible)| **accessible) {
                let here = Location::Symbol(symbol);
                if at(here, meaning.check_argument(theory, symbol, ty))? {
                    at(here, require(founded, Fault::NotPositive))?;
                    negative.insert((symbol, index));
                }
                accessible_types.push((target, ty));
            }
        }
        let constant = theory.symbols.iter().map(SymbolInfo::is_constant_type).collect();
        let first_order = FirstOrder::greatest(theory, constant, &accessible_types)?;
        let meaning = Meaning { first_order, negative, ..meaning };
        // A founding layer must bound each occurrence of such a rank, and no slot stands in a kind.
        for (symbol, _, flags) in meaning.founded(theory) {
            for (ty, &accessible) in theory.argument_types(symbol)?.into_iter().zip(flags) {
                let has_kind = accessible && theory.terms.mentions(ty, TYPE)?;
                at(Location::Symbol(symbol), require(!has_kind, Fault::NotFounded))?;
            }
        }
        Ok(meaning)
    }

    /// The constructors of the ranks that have a negative occurrence.
    pub fn founded(&self, theory: &Theory) -> Vec<(SymbolId, SymbolId, &[bool])> {
        let targets = self.negative.iter().filter_map(|&(symbol, _)| theory.symbol(symbol).target);
        let ranks = BTreeSet::from_iter(targets.map(|target| self.rank(target)));
        let mut constructors = self.constructors(theory);
        constructors.retain(|&(_, target, _)| ranks.contains(&self.rank(target)));
        constructors
    }

    /// Each constructor, the type that it builds, and which of its arguments are accessible.
    pub fn constructors(&self, theory: &Theory) -> Vec<(SymbolId, SymbolId, &[bool])> {
        let constructor = |id| Some((id, theory.symbol(id).target?, self.accessible(id)?));
        (0..theory.symbols.len() as SymbolId).filter_map(constructor).collect()
    }

    /// Each role fits its symbol's type.
    pub(super) fn of_roles(theory: &Theory, roles: &[Role]) -> Result<Meaning> {
        require(roles.len() == theory.symbols.len(), Fault::Count)?;
        let polarities = each(Location::Symbol, roles, |id, role| check_role(theory, id, role))?;
        Ok(Meaning { roles: roles.to_vec(), polarities, ..Meaning::default() })
    }

    /// Checks the type of an accessible argument, and says whether its own rank is negative in it.
    fn check_argument(&self, theory: &mut Theory, symbol: SymbolId, ty: TermId) -> Result<bool> {
        require(!theory.terms[ty].is_kind, Fault::AccessibleType)?;
        let leaves = theory.terms.leaves(ty, &self.polarities)?;
        let info = theory.symbol(symbol);
        let (target, accessible) = info.target.zip(self.accessible(symbol)).ok_or(Fault::Role)?;
        let rank = self.rank(target);
        let mut is_negative = false;
        for (leaf, polarity) in leaves {
            match leaf {
                Node::Symbol(other) if theory.symbol(other).is_type && self.rank(other) >= rank => {
                    let together = self.rank(other) == rank;
                    require(together && theory.symbol(other).is_constant_type(), Fault::TypeOrder)?;
                    require(polarity != Polarity::Invariant, Fault::NotPositive)?;
                    is_negative |= polarity == Polarity::Negative;
                }
                Node::Variable(argument) if info.takes_type[argument as usize] => {
                    let position = info.parameter(argument as usize).ok_or(Fault::NotAParameter)?;
                    let declared = self.polarities[target as usize].get(position as usize);
                    require(respects(declared, polarity), Fault::Polarity)?;
                }
                Node::Variable(argument) if theory.type_level_rules => {
                    require(accessible[argument as usize], Fault::InaccessibleIndex)?;
                }
                _ => {}
            }
        }
        Ok(is_negative)
    }

    /// A type-level rule mentions no type above its head, and respects the head's polarities.
    /// Its type variables are direct arguments, since no other type variable is ever computable.
    pub fn check_type_rule(&self, theory: &mut Theory, rule: RuleId) -> Result<()> {
        let head = theory.rule(rule).head;
        let (left, right) = theory.saturate(rule)?;
        let patterns = theory.terms.arguments(left)?;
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

/// Gives the polarities of the symbol's parameters.
fn check_role(theory: &Theory, symbol: SymbolId, role: &Role) -> Result<Vec<Polarity>> {
    let SymbolInfo { is_type, takes_type, .. } = theory.symbol(symbol);
    let shown = takes_type.len();
    let fits = match role {
        Role::Function => !is_type,
        Role::Constructor { accessible } => theory.builds_data(symbol) && accessible.len() == shown,
        Role::Type { polarities, .. } => *is_type && polarities.len() == shown,
    };
    require(fits, Fault::Role)?;
    let Role::Type { polarities, .. } = role else { return Ok(vec![]) };
    let mut objects = polarities.iter().zip(takes_type).filter(|(_, is_type)| !**is_type);
    require(objects.all(|(&it, _)| it == Polarity::Invariant), Fault::ObjectPolarity)?;
    Ok(polarities.clone())
}

/// An invariant parameter may occur anywhere.
fn respects(declared: Option<&Polarity>, found: Polarity) -> bool {
    declared.is_some_and(|&declared| declared == Polarity::Invariant || declared == found)
}
