//! Measures: multisets of sizes that no call of a component makes greater.

use std::borrow::Cow;

use super::at_call;
use crate::kernel::prelude::*;

impl Valuation<'_, '_> {
    /// Checks that no call grows from φ to ψ, and says of each whether it shrinks.
    /// A rule whose values are not `known` is evaluated.
    pub fn measure(
        self,
        component: &[Edges],
        obligations: &[Obligations],
        measures: &[Measure],
        known: &BTreeMap<RuleId, Vec<Size>>,
    ) -> Result<Vec<bool>> {
        require(measures.is_sorted_by(|a, b| a.symbol < b.symbol), Fault::Unsorted)?;
        measures.iter().try_for_each(|measure| self.check_measure(measure))?;
        let grows = |call, head| Fault::CallGrows.showing(Mismatch::Sizes(call, head));
        let mut strict = vec![];
        for calls in component.chunk_by(|a, b| a.call.rule == b.call.rule) {
            let rule = calls[0].call.rule;
            let values = match known.get(&rule) {
                Some(values) => Cow::from(values),
                None => Cow::from(self.evaluate(rule, &obligations[rule as usize])?),
            };
            let head = Instance { symbol: self.theory.rule(rule).head, base: 0 };
            let measure = |instance| self.measure_at(measures, instance, &values);
            let shrinks = |call| match self.sizes.multiset_below(measure(call)?, measure(head)?)? {
                Some(shrinks) => Ok(shrinks),
                None => Err(grows(measure(call)?, measure(head)?)),
            };
            for Edges { call, used, .. } in calls {
                strict.push(at_call(*call, shrinks(used.instance))?);
            }
        }
        Ok(strict)
    }

    fn check_measure(self, Measure { symbol, sizes }: &Measure) -> Result<()> {
        let sized = sized(self.layer, *symbol).ok_or(Fault::Reference)?;
        require(!sizes.contains(&Size::Infinity), Fault::InfiniteSize)?;
        for size in sizes {
            match self.kind {
                LayerKind::Signed(_) => self.check_natural(size)?,
                _ => require(matches!(size, Size::Max(_)), Fault::Difference)?,
            }
        }
        sizes.iter().try_for_each(|size| self.check_scope(size, sized))
    }

    /// The measure of an instance, from the values of its rule's cells.
    pub fn measure_at(self, all: &[Measure], of: Instance, values: &[Size]) -> Result<Vec<Size>> {
        let index = all.binary_search_by_key(&of.symbol, |measure| measure.symbol);
        let sizes = index.map_or(&[][..], |index| &all[index].sizes);
        let cells = &values[self.cells_of(of)];
        self.theory.terms.budget.spend(8 + 8 * sizes.len())?;
        sizes.iter().map(|size| self.sizes.substitute(size, |name| entry(cells, name))).collect()
    }
}
