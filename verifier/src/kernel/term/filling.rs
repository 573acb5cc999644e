//! For the checker, which fills in what a source omits as it goes. No check calls anything here.

use crate::kernel::prelude::*;

impl Theory {
    pub fn fill_type(&mut self, symbol: SymbolId, ty: TermId) -> Result<()> {
        let info = &mut self.declarations.symbols[symbol as usize];
        let filled = SymbolInfo::new(&self.terms, ty, info.fewest_arguments)?;
        *info = SymbolInfo { rules: info.rules.clone(), rewrites: info.rewrites.clone(), ..filled };
        Ok(())
    }

    /// Says of a definition whose type is still omitted that it is type-level.
    pub fn expect_type_level(&mut self, symbol: SymbolId) {
        self.declarations.symbols[symbol as usize].is_type = true;
        self.declarations.type_level_rules = true;
    }

    pub fn fill_right(&mut self, rule: RuleId, right: TermId) {
        self.declarations.rules[rule as usize].right = right;
    }

    /// Makes a term the next one of the statement's table.
    pub fn list_term(&mut self, term: TermId) {
        self.declarations.ids.push(term);
    }
}
