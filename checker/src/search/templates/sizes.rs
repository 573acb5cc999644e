//! The unknown sizes of a symbol: its size function, its results and its measure. Each is made when
//! a constraint first reads it.

use sizecert_certs::SymbolId;
use sizecert_verifier::workbench::Slot;

use super::algebra::Value;
use super::encode::Encoder;
use super::signed::Signed;
use super::{Family, Shape};

impl Encoder<'_> {
    fn signed(&mut self, symbol: SymbolId) -> Signed<'_> {
        let cells = self.template(symbol).cells(2);
        Signed { algebra: &mut self.algebra, family: self.family, cells }
    }

    fn unknown(&mut self, symbol: SymbolId) -> Vec<Value> {
        if let Shape::Signed(floor) = self.family.shape {
            return self.signed(symbol).result(floor);
        }
        self.template(symbol);
        (0..self.family.dimension)
            .map(|_| self.templates[&symbol].unknown(&mut self.algebra, self.family))
            .collect()
    }

    /// Unless it is signed, a measure does not subtract: adding to all the others does as well.
    pub(super) fn unknown_measure(&mut self, symbol: SymbolId) -> Value {
        if self.family.is_signed() {
            return self.signed(symbol).measure();
        }
        let family = Family { debt: 0, ..*self.family };
        self.templates[&symbol].unknown(&mut self.algebra, &family)
    }

    fn unknown_sigma(&mut self, symbol: SymbolId) -> Vec<Value> {
        let kernel = self.query.system.kernel;
        // With lemmas, a default constructor stands for every stuck term.
        if kernel.meaning().levels().is_some_and(|levels| levels.trees.defaults.contains(&symbol)) {
            return vec![self.algebra.zero(); self.family.dimension];
        }
        let is_successor = match kernel.slots(symbol) {
            [only, result] => only.argument.is_some() && only.direct && only.of == result.of,
            _ => false,
        };
        let is_successor = is_successor && kernel.symbol(symbol).rules.is_empty();
        match self.family.is_signed() {
            true if self.family.integers && is_successor => self.signed(symbol).successor(),
            true => self.signed(symbol).sigma(),
            false => self.unknown(symbol),
        }
    }

    pub(super) fn sigma(&mut self, symbol: SymbolId) -> Vec<Value> {
        let known = self.template(symbol).sigma.clone();
        let sigma = known.unwrap_or_else(|| self.unknown_sigma(symbol));
        self.template(symbol).sigma.insert(sigma).clone()
    }

    pub(super) fn result(&mut self, symbol: SymbolId, slot: Slot) -> Vec<Value> {
        let (info, index) = (
            self.query.system.kernel.symbol(symbol),
            slot as usize - self.template(symbol).holds.len(),
        );
        if let Some(result) = &self.template(symbol).results[index] {
            return result.clone();
        }
        let mut result = match (
            self.query.system.kernel.meaning().accessible(symbol).is_some() && index == 0,
            info.rules.is_empty(),
        ) {
            (true, _) => self.sigma(symbol),
            (false, true) if self.family.is_signed() => {
                Signed { cells: vec![], ..self.signed(symbol) }.sigma()
            }
            (false, true) => vec![self.algebra.zero(); self.family.dimension],
            (false, false) => self.unknown(symbol),
        };
        // A signed result may have just one of its bounds. Of any other with one slot, the choice
        // of rules to keep says it all.
        if !info.rules.is_empty() && self.family.is_signed() {
            result.iter_mut().for_each(|value| value.infinite = self.algebra.circuit.fresh());
        } else if !info.rules.is_empty() && self.template(symbol).results.len() > 1 {
            let infinite = -self.algebra.circuit.fresh();
            result.iter_mut().for_each(|value| value.infinite = infinite);
        }
        self.template(symbol).results[index].insert(result).clone()
    }
}
