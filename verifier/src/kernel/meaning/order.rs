//! Types come first: a symbol's type must be computable before the symbol's rules are looked at.

use crate::kernel::prelude::*;

impl Theory {
    /// A symbol needs its type, both sides of its rules and any `more` types of symbols; a term needs its parts.
    /// No cycle may pass from a symbol to its type. Gives the component of each symbol.
    pub fn check_types_first(&self, more: &[(SymbolId, TermId)]) -> Result<Vec<usize>> {
        // Children come before their parents, so no later term matters.
        let sides = self.rules.iter().flat_map(|rule| [rule.left, rule.right]);
        let last = sides.chain(self.symbols.iter().map(|symbol| symbol.ty)).fold(0, u32::max);
        let node = |symbol: u32| last as usize + 1 + symbol as usize;
        let mut successors = vec![];
        for term in 0..=last {
            let term = self.terms[term].node;
            let parts = term.children().into_iter().flat_map(|(l, r)| [l as usize, r as usize]);
            successors.push(parts.chain(term.symbol().map(node)).collect());
        }
        successors.extend(self.symbols.iter().map(|symbol| vec![symbol.ty as usize]));
        for rule in &self.rules {
            successors[node(rule.head)].extend([rule.pattern as usize, rule.right as usize]);
        }
        for &(symbol, term) in more {
            successors[node(symbol)].push(term as usize);
        }
        let component = components(&successors);
        each(Location::Symbol, &self.symbols, |id, symbol| {
            let own = component[node(id)];
            require(own != component[symbol.ty as usize], Fault::TypesFirst).map(|()| own)
        })
    }
}
