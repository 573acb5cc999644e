//! Universes, check 2: each rule of a decoder counts as a rule of the code that it decodes.

use crate::kernel::prelude::*;

impl Theory {
    /// Whatever its rules, the result counts as having type-level ones.
    pub fn with_codes(mut self, decoders: &[SymbolId]) -> Result<Theory> {
        let mut universes = BTreeSet::new();
        for &decoder in decoders {
            entry(&self.symbols, decoder)?;
            let own = self.universe_of(decoder).filter(|&universe| universes.insert(universe));
            let universe = at(Location::Symbol(decoder), own.ok_or(Fault::NotAUniverse.into()))?;
            for rule in std::mem::take(&mut self.declarations.symbols[decoder as usize].rules) {
                at(Location::Rule(rule), self.give_to_code(rule, universe))?;
            }
        }
        self.declarations.type_level_rules = true;
        Ok(self)
    }

    /// The constant type `U : Type`, for a symbol of the type `U -> Type`.
    pub fn universe_of(&self, decoder: SymbolId) -> Option<SymbolId> {
        let (domain, codomain) = self.terms.as_product(self.symbol(decoder).ty).ok()?;
        let universe = self.terms[domain].node.symbol()?;
        let info = self.symbol(universe);
        (codomain == TYPE && info.is_constant_type() && info.ty == TYPE).then_some(universe)
    }

    fn give_to_code(&mut self, rule: RuleId, universe: SymbolId) -> Result<()> {
        let [pattern] = self.terms.arguments(self.rule(rule).left)?[..] else {
            Err(Fault::NotACode)?
        };
        let code = self.terms.head_symbol(pattern).ok_or(Fault::NotACode)?;
        let info = self.symbol(code);
        let is_full = self.terms[pattern].arguments as usize == info.takes_type.len();
        let is_code = info.target == Some(universe) && info.rewrites.is_empty();
        require(is_full && is_code, Fault::NotACode)?;
        self.declarations.symbols[code as usize].rules.push(rule);
        let rule = &mut self.declarations.rules[rule as usize];
        (rule.head, rule.pattern) = (code, pattern);
        Ok(())
    }
}
