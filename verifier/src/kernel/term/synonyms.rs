//! Synonyms. A type whose one rule matches nothing means its right side, whatever its objects are.

use crate::kernel::prelude::*;

impl Theory {
    /// If every defined type is a synonym, the theory counts as having no type-level rule.
    pub fn with_synonyms(mut self) -> Result<Theory> {
        for id in 0..self.rules.len() as u32 {
            let rule = self.rule(id);
            if self.symbol(rule.head).is_type {
                let (_, copies) = self.terms.linearize(rule.left, rule.variables)?;
                let patterns = self.terms.arguments(rule.left)?;
                let matches_all = patterns.iter().all(|&pattern| self.terms.is_variable(pattern));
                let is_alone = self.symbol(rule.head).rules.len() == 1;
                let is_synonym = matches_all && copies.is_empty() && is_alone;
                at(Location::Rule(id), require(is_synonym, Fault::Synonym))?;
            }
        }
        self.declarations.type_level_rules = false;
        Ok(self)
    }
}
