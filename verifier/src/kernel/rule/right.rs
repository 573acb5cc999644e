//! The setting of a right side: the left side's variables and equations, and slots for sizes.

use crate::kernel::prelude::*;

pub struct Right<'a> {
    /// Its obligations go on to take those of the right side.
    pub left: Left<'a>,
}

impl<'a> Right<'a> {
    pub(super) fn new(mut left: Left<'a>) -> Right<'a> {
        left.obligations.right_start = left.obligations.slots;
        Right { left }
    }
}

impl Setting for Right<'_> {
    fn theory(&mut self) -> &mut Theory {
        self.left.theory
    }

    fn occurrences(&self) -> &[Occurrence] {
        &self.left.occurrences
    }

    fn convert(&mut self, term: TermId, reduction: &Reduction) -> Result<TermId> {
        self.left.convert(term, reduction)
    }

    /// A constant type takes a slot, but in a type-level rule and with universes, where every
    /// written size is `inf`. Any other symbol takes an instance of its sized type.
    fn introduce(&mut self, symbol: SymbolId) -> Result<(Node, TermId)> {
        let info = self.left.theory.symbol(symbol);
        if !info.is_constant_type() {
            return Ok((Node::Symbol(symbol), self.left.instance(symbol)?.1));
        }
        let head = self.left.theory.rule(self.left.rule).head;
        if self.left.theory.symbol(head).is_type || self.left.meaning.levels().is_some() {
            return Ok((Node::Symbol(symbol), info.ty));
        }
        Ok((Node::Sized(symbol, self.left.obligations.allocate(1)?), info.ty))
    }

    /// The step's instance has the latest slots, since applying its arguments takes none.
    fn applied(&mut self, step: StepId, symbol: SymbolId, term: TermId) {
        let Left { theory, meaning, types, obligations, .. } = &mut self.left;
        if theory.symbol(symbol).is_constant_type() {
            return;
        }
        let slots = &types[symbol as usize].slots;
        let instance = Instance { symbol, base: obligations.slots - slots.len() as u32 };
        obligations.uses.push(Use { step, instance, term, capped: theory.terms[term].head });
        // With universes a function's value is total, so no domain that is left open may shrink.
        if meaning.levels().is_some() {
            let listed = Some(theory.terms[term].arguments);
            let open = (instance.base..).zip(slots).filter(|(_, slot)| slot.argument >= listed);
            obligations.inequalities.extend(open.map(|(slot, _)| (None, slot)));
        }
    }

    fn below(&mut self, term: TermId, polarity: Polarity) -> [Polarity; 2] {
        self.left.theory.terms.below(&self.left.meaning.polarities, term, polarity)
    }

    fn size_below(&mut self, lower: Node, upper: Node) {
        let slot = |node| if let Node::Sized(_, slot) = node { Some(slot) } else { None };
        self.left.obligations.inequalities.extend(slot(upper).map(|upper| (slot(lower), upper)));
    }
}
