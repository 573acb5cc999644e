//! Random well-typed systems, and their neighbours.

pub mod expression;
mod rules;
mod signature;

use fastrand::Rng;

use crate::plain::{System, Term};
use crate::read;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Simple,
    Polymorphic,
    Dependent,
    /// Dependent, with rules that compute types.
    TypeLevel,
    /// A logic whose types and propositions are codes.
    Universes,
}

pub const FAMILIES: [Family; 5] =
    [Family::Simple, Family::Polymorphic, Family::Dependent, Family::TypeLevel, Family::Universes];

pub fn system(family: Family, rng: &mut Rng) -> System {
    loop {
        let statement = read(&signature::text(family, rng)).statement;
        let mut system = System::new(&statement).expect("the types are small");
        system.higher_order = rng.u8(..3) == 0;
        let is_careful = rng.u8(..4) > 0;
        for symbol in 0..system.names.len() {
            if signature::is_function(&system.names[symbol]) {
                rules::define(&mut system, symbol, is_careful, rng);
            }
        }
        if system.rules.len() > 1 && is_well_typed(&system) {
            return system;
        }
    }
}

/// The system with one rule changed or added, and the number of that rule.
pub fn neighbour(system: &System, rng: &mut Rng) -> Option<(System, usize)> {
    let (mut changed, mut number) = (system.clone(), rng.choice(0..system.rules.len())?);
    let [left, right] = &system.rules[number];
    if let (Term::Symbol(head), 0) = (left.head(), rng.u8(..5)) {
        number = system.rules.len();
        changed.rules.push(rules::rule(system, *head, None, rng)?);
    } else {
        changed.rules[number][1] = rules::vary(system, left, right, rng)?;
    }
    is_well_typed(&changed).then_some((changed, number))
}

/// A later rule can change what the types in an earlier one reduce to.
fn is_well_typed(system: &System) -> bool {
    system.rules.iter().all(|[left, right]| {
        rules::scope_of(system, left).is_some_and(|(mut scope, ty)| scope.has_type(right, &ty))
    })
}
