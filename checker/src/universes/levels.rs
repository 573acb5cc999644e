//! The least levels: all start at 0, and are raised until every bound holds.

use std::collections::{BTreeMap, BTreeSet};

use sizecert_certs::{RuleId, SymbolId, TermId};
use sizecert_verifier::workbench::{Node, Result, Terms, Theory};

use super::cycle::Cycle;
use super::data::Needs;
use crate::rework::retype::patterns;

pub(super) struct Levels {
    levels: Vec<u32>,
    /// Why each symbol was first raised, and why it was last.
    reasons: BTreeMap<SymbolId, [Reason; 2]>,
}

/// Why a symbol is at least as high as it is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// It is the universe of this decoder.
    Above(SymbolId),
    /// The right side of this rule has the level of the symbol.
    Rule(RuleId, SymbolId),
    /// An argument of this constructor, or an index of the data itself, has the level of the symbol.
    Holds(SymbolId, SymbolId),
    /// It is defined together with this data.
    With(SymbolId),
    /// This rule may decide a type, and matches on it.
    Matched(RuleId),
}

impl Reason {
    /// The symbol that the level comes from.
    pub fn source(self) -> Option<SymbolId> {
        match self {
            Reason::Above(it) | Reason::Rule(_, it) | Reason::Holds(_, it) | Reason::With(it) => {
                Some(it)
            }
            Reason::Matched(_) => None,
        }
    }
}

impl Levels {
    /// `raised` are data types that must be above level 0, each for the sake of a rule.
    pub fn least(
        theory: &mut Theory,
        decoders: &[SymbolId],
        constructors: &BTreeSet<SymbolId>,
        raised: &[(SymbolId, RuleId)],
    ) -> Result<std::result::Result<Levels, Cycle>> {
        let component = Needs::of(theory)?.components(theory, constructors);
        let mut levels = Levels { levels: vec![0; theory.symbols.len()], reasons: BTreeMap::new() };
        raised.iter().for_each(|&(data, rule)| levels.raise(data, 1, Reason::Matched(rule)));
        let built: BTreeSet<_> =
            constructors.iter().filter_map(|&it| theory.symbol(it).target).collect();
        let mut groups = BTreeMap::<usize, Vec<SymbolId>>::new();
        built
            .iter()
            .for_each(|&data| groups.entry(component[data as usize]).or_default().push(data));
        loop {
            let before = levels.levels.clone();
            for &decoder in decoders {
                let Some(universe) = theory.universe_of(decoder) else { continue };
                levels.raise(universe, levels.of_symbol(decoder) + 1, Reason::Above(decoder));
            }
            (0..theory.rules.len() as RuleId)
                .for_each(|rule| levels.bound_by_rule(theory, rule, constructors));
            for &constructor in constructors {
                levels.bound_by_constructor(theory, constructor)?;
            }
            for &data in &built {
                levels.bound_by_indices(theory, data, decoders)?;
            }
            for group in groups.values() {
                let Some(&top) = group.iter().max_by_key(|&&data| levels.of_symbol(data)) else {
                    continue;
                };
                group
                    .iter()
                    .for_each(|&data| levels.raise(data, levels.of_symbol(top), Reason::With(top)));
            }
            // Each step up passes a universe, but for the one from 0.
            let diverges = |&level: &u32| level as usize > 2 * decoders.len() + 2;
            if let Some(symbol) = levels.levels.iter().position(diverges) {
                return Ok(Err(Cycle::from(symbol as SymbolId, &levels.reasons)));
            } else if levels.levels == before {
                return Ok(Ok(levels));
            }
        }
    }

    pub fn of_symbol(&self, symbol: SymbolId) -> u32 {
        self.levels[symbol as usize]
    }

    /// The level of a type, and a symbol in it that has that level. There is none at level 0.
    fn of(&self, terms: &Terms, ty: TermId) -> Option<(u32, SymbolId)> {
        let mut highest: Option<(u32, SymbolId)> = None;
        let mut open = vec![ty];
        while let Some(mut ty) = open.pop() {
            let before = open.len();
            while let Node::Lambda(domain, rest) | Node::Product(domain, rest) = terms.head(ty) {
                open.extend(matches!(terms.head(ty), Node::Product(..)).then_some(domain));
                ty = rest;
            }
            match terms.head(ty).symbol().map(|head| (self.of_symbol(head), head)) {
                Some(found @ (1.., _)) if highest.is_none_or(|it| it.0 < found.0) => {
                    highest = Some(found)
                }
                Some((1.., _)) => {}
                _ => open.truncate(before),
            }
        }
        highest
    }

    /// Whether a type may depend on a symbol.
    pub fn is_large(&self, theory: &Theory, symbol: SymbolId) -> bool {
        let info = theory.symbol(symbol);
        info.is_type || self.of(&theory.terms, info.ty).is_some()
    }

    fn raise(&mut self, symbol: SymbolId, level: u32, reason: Reason) {
        if self.of_symbol(symbol) < level {
            self.levels[symbol as usize] = level;
            self.reasons.entry(symbol).or_insert([reason; 2])[1] = reason;
        }
    }

    fn bound_by_rule(&mut self, theory: &Theory, id: RuleId, constructors: &BTreeSet<SymbolId>) {
        let rule = theory.rule(id);
        let terms = &theory.terms;
        if let Some(written) =
            terms.head(rule.left).symbol().filter(|&it| theory.symbol(it).is_type)
            && let Some((level, source)) = self.of(terms, rule.right)
        {
            self.raise(written, level, Reason::Rule(id, source));
        }
        if terms[rule.pattern].arguments > 0 && self.is_large(theory, rule.head) {
            for pattern in patterns(terms, rule.pattern).into_iter().skip(1) {
                let constructor =
                    terms.head(pattern).symbol().filter(|it| constructors.contains(it));
                if let Some(data) = constructor.and_then(|it| theory.symbol(it).target) {
                    self.raise(data, 1, Reason::Matched(id));
                }
            }
        }
    }

    fn bound_by_constructor(&mut self, theory: &Theory, constructor: SymbolId) -> Result<()> {
        let info = theory.symbol(constructor);
        let Some(data) = info.target.filter(|&data| self.of_symbol(data) > 0) else {
            return Ok(());
        };
        for (domain, position) in
            theory.terms.telescope(info.ty)?.0.into_iter().zip(&info.positions)
        {
            if let (None, Some((level, source))) = (position, self.of(&theory.terms, domain)) {
                self.raise(data, level, Reason::Holds(constructor, source));
            }
        }
        Ok(())
    }

    /// An index that ends in a universe counts as that universe's decoder.
    fn bound_by_indices(
        &mut self,
        theory: &Theory,
        data: SymbolId,
        decoders: &[SymbolId],
    ) -> Result<()> {
        if self.of_symbol(data) == 0 {
            return Ok(());
        }
        let terms = &theory.terms;
        for index in terms.telescope(theory.symbol(data).ty)?.0 {
            let (mut parts, result) = terms.telescope(index)?;
            let universe = terms[result].node.symbol();
            match decoders
                .iter()
                .find(|&&it| universe.is_some() && theory.universe_of(it) == universe)
            {
                Some(&decoder) => {
                    self.raise(data, self.of_symbol(decoder), Reason::Holds(data, decoder))
                }
                None => parts = vec![index],
            }
            for part in parts {
                if let Some((level, source)) = self.of(terms, part) {
                    self.raise(data, level, Reason::Holds(data, source));
                }
            }
        }
        Ok(())
    }
}
