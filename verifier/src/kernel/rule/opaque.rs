//! Opaque variables. The value of any variable that the walk meets is strongly normalizing, and an
//! inaccessible argument of a symbol with no rules needs no more.

use crate::kernel::prelude::*;

impl Left<'_> {
    /// Lets a derivation use every occurrence, if it uses those that are not computable only so.
    pub(super) fn admit_opaque_variables(&mut self, steps: &[Step]) -> Result<()> {
        let is_opaque = |step: StepId| match entry(steps, step) {
            Ok(&Step::Variable(n)) => entry(&self.occurrences, n).is_ok_and(|it| !it.computable),
            _ => false,
        };
        for (id, step) in (0..).zip(steps) {
            let allowed = match *step {
                Step::Symbol { symbol, ref arguments } => {
                    let mut arguments = arguments.iter().enumerate();
                    arguments.all(|(place, it)| !is_opaque(it.step) || self.ignores(symbol, place))
                }
                Step::Apply { function, argument } => {
                    !is_opaque(function) && !is_opaque(argument.step)
                }
                Step::Binder { ty: premise, .. }
                | Step::Lambda { body: premise, .. }
                | Step::Product { body: premise, .. }
                | Step::Reduce { premise, .. } => !is_opaque(premise),
                Step::Variable(_) => id as usize + 1 < steps.len() || !is_opaque(id),
                Step::Type | Step::Bound { .. } => true,
            };
            at(Location::Step(id), require(allowed, Fault::NotComputable))?;
        }
        self.occurrences.iter_mut().for_each(|occurrence| occurrence.computable = true);
        Ok(())
    }

    /// Whether a symbol has no rules, and shows at this place an object that is not accessible.
    fn ignores(&self, symbol: SymbolId, place: usize) -> bool {
        let Some(info) = self.theory.symbols.get(symbol as usize) else { return false };
        info.rules.is_empty()
            && info.takes_type.get(place) == Some(&false)
            && !self.meaning.accessible(symbol).is_some_and(|flags| flags[place])
    }
}
