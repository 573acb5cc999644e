//! The order of types, polarities and constructors: what gives each type a meaning.

use sizecert_certs::{Polarity, Role, SymbolId, TermId};

use super::reject::{Fault, Location, Result, at, require};
use super::statement::Kernel;
use super::terms::Node;

impl Kernel {
    pub fn check_roles(&mut self, roles: &[Role]) -> Result<()> {
        require(roles.len() == self.symbols.len(), Fault::Count)?;
        for (symbol, role) in (0..).zip(roles) {
            at(Location::Symbol(symbol), self.assign_role(symbol, role))?;
        }
        let mut accessible_types = vec![];
        for symbol in 0..roles.len() as SymbolId {
            at(Location::Symbol(symbol), self.check_constructor(symbol, &mut accessible_types))?;
            at(Location::Symbol(symbol), self.place_slots(symbol))?;
        }
        self.find_first_order_types(&accessible_types)
    }

    fn assign_role(&mut self, symbol: SymbolId, role: &Role) -> Result<()> {
        let target = self.symbol(symbol).target;
        let constructs = target.is_some_and(|target| self.symbol(target).is_constant_type());
        let info = &mut self.symbols[symbol as usize];
        match role {
            Role::Function => require(!info.is_type, Fault::Role),
            Role::Constructor { accessible } => {
                info.accessible = Some(accessible.clone());
                require(constructs && accessible.len() == info.takes_type.len(), Fault::Role)
            }
            Role::Type { rank, polarities } => {
                require(info.is_type && polarities.len() == info.takes_type.len(), Fault::Role)?;
                (info.rank, info.polarities) = (*rank, polarities.clone());
                let mut parameters = polarities.iter().zip(&info.takes_type);
                require(
                    parameters.all(|(&p, &is_type)| is_type || p == Polarity::Invariant),
                    Fault::ObjectPolarity,
                )
            }
        }
    }

    /// The types of a symbol's arguments, with the variable `i` for the argument `i`.
    pub fn argument_types(&mut self, symbol: SymbolId) -> Result<Vec<TermId>> {
        let (mut ty, mut domains) = (self.symbol(symbol).ty, vec![]);
        while let Node::Product(domain, codomain) = self.terms[ty].node {
            let variable = self.terms.make(Node::Variable(domains.len() as u32))?;
            domains.push(domain);
            ty = self.terms.instantiate(codomain, variable)?;
        }
        Ok(domains)
    }

    /// Checks each accessible argument, and lists its type beside the type that is constructed.
    fn check_constructor(
        &mut self,
        symbol: SymbolId,
        types: &mut Vec<(SymbolId, TermId)>,
    ) -> Result<()> {
        let info = self.symbol(symbol);
        let (Some(accessible), Some(target)) = (info.accessible.clone(), info.target) else {
            return Ok(());
        };
        for (ty, _) in
            self.argument_types(symbol)?.into_iter().zip(&accessible).filter(|(_, flag)| **flag)
        {
            require(!self.terms[ty].is_kind, Fault::AccessibleType)?;
            types.push((target, ty));
            for (leaf, polarity) in self.leaves(ty)? {
                let (info, target) = (self.symbol(symbol), self.symbol(target));
                match leaf {
                    Node::Symbol(other)
                        if self.symbol(other).is_type && self.symbol(other).rank >= target.rank =>
                    {
                        let other = self.symbol(other);
                        require(
                            other.rank == target.rank && other.is_constant_type(),
                            Fault::TypeOrder,
                        )?;
                        require(polarity == Polarity::Positive, Fault::NotPositive)?;
                    }
                    Node::Variable(argument) if info.takes_type[argument as usize] => {
                        let position =
                            info.parameters[argument as usize].ok_or(Fault::NotAParameter)?;
                        require(
                            respects(target.polarities.get(position as usize), polarity),
                            Fault::Polarity,
                        )?;
                    }
                    Node::Variable(argument) if self.type_level_rules => {
                        require(accessible[argument as usize], Fault::InaccessibleIndex)?;
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// A type-level rule mentions no type above its head, and respects the head's polarities.
    /// Its type variables are direct arguments, since no other type variable is ever computable.
    pub(super) fn check_type_rule(
        &mut self,
        head: SymbolId,
        left: TermId,
        right: TermId,
    ) -> Result<()> {
        let patterns = self.terms.arguments(left)?;
        for (leaf, polarity) in self.leaves(right)? {
            let head = self.symbol(head);
            if let Node::Symbol(other) = leaf {
                require(
                    !self.symbol(other).is_type || self.symbol(other).rank <= head.rank,
                    Fault::TypeOrder,
                )?;
            }
            self.terms.budget.spend(patterns.len())?;
            for (&pattern, declared) in patterns.iter().zip(&head.polarities) {
                require(
                    self.terms[pattern].node != leaf || respects(Some(declared), polarity),
                    Fault::Polarity,
                )?;
            }
        }
        Ok(())
    }

    /// The greatest set of constant types whose accessible arguments are all built from the set
    /// and from parameters.
    pub fn find_first_order_types(
        &mut self,
        accessible_types: &[(SymbolId, TermId)],
    ) -> Result<()> {
        let (mut needed_by, mut excluded) = (vec![vec![]; self.symbols.len()], vec![]);
        for &(target, ty) in accessible_types {
            match self.data_types(ty, true)? {
                Some(needs) => {
                    needs.into_iter().for_each(|need| needed_by[need as usize].push(target))
                }
                None => excluded.push(target),
            }
        }
        for info in &mut self.symbols {
            info.first_order = info.is_constant_type();
        }
        while let Some(symbol) = excluded.pop() {
            self.symbols[symbol as usize].first_order = false;
            excluded.append(&mut needed_by[symbol as usize]);
        }
        Ok(())
    }

    /// Every strongly normalizing term is computable at a first-order type.
    pub fn is_first_order(&self, ty: TermId) -> Result<bool> {
        let needs = self.data_types(ty, false)?;
        Ok(needs.is_some_and(|needs| needs.iter().all(|&need| self.symbol(need).first_order)))
    }

    /// The constant types that a type is made of, if it is made of nothing else.
    fn data_types(&self, ty: TermId, allow_variables: bool) -> Result<Option<Vec<SymbolId>>> {
        let (mut found, mut open) = (vec![], vec![ty]);
        while let Some(ty) = open.pop() {
            self.terms.budget.spend(2)?;
            match self.terms.head(ty) {
                Node::Symbol(symbol) if self.symbol(symbol).is_constant_type() => {
                    found.push(symbol);
                    let parameters =
                        self.terms.arguments(ty)?.into_iter().zip(&self.symbol(symbol).takes_type);
                    open.extend(parameters.filter(|(_, is_type)| **is_type).map(|(ty, _)| ty));
                }
                Node::Variable(_) if allow_variables && self.terms[ty].arguments == 0 => {}
                _ => return Ok(None),
            }
        }
        Ok(Some(found))
    }
}

/// An invariant parameter may occur anywhere.
fn respects(declared: Option<&Polarity>, found: Polarity) -> bool {
    declared.is_some_and(|&declared| declared == Polarity::Invariant || declared == found)
}
