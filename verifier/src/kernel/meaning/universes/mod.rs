//! Universes: each type has a level, and a code decodes to a type below its own universe. No type
//! depends on an object at level 0. Anything else has a value, so conversion need not be confluent.
//!
//! | Check | Where |
//! |---|---|
//! | 1. The statement | `rework`, and λΠ in `Sorted::check` |
//! | 2. Universes | `term/codes.rs` |
//! | 3. Order, 5. Data | `data.rs` |
//! | 4. Levels | here |
//! | 6. Patterns, 9. Sizes and calls | `rule/universes.rs` |
//! | 7. Equations | `rule/typed_equations.rs` |
//! | 8. Overlaps | `overlaps.rs` |

mod data;
mod overlaps;

pub use overlaps::Overlap;

use crate::kernel::prelude::*;

#[derive(Clone, Debug, Default)]
pub struct Levels {
    /// The level of each type-level symbol.
    levels: HashMap<SymbolId, u32>,
    /// The decoder of each universe.
    universes: HashMap<SymbolId, SymbolId>,
    decoders: HashSet<SymbolId>,
    data: HashSet<SymbolId>,
    constructors: HashSet<SymbolId>,
    /// The objects whose type has level 0.
    small: HashSet<SymbolId>,
    pub trees: Trees,
}

impl Meaning {
    /// The theory has its codes already.
    pub fn by_levels(theory: &mut Theory, roles: &[Role], proof: &Universes) -> Result<Self> {
        let meaning = Meaning::of_roles(theory, roles)?;
        let mut levels = Levels::new(theory, &meaning, &proof.decoders)?;
        each(Location::Rule, &theory.rules, |_, rule| levels.check_right(&theory.terms, rule))?;
        levels.trees = Trees::check(theory, &levels, &proof.lemmas)?;
        let accessible_types = levels.check_data(theory, &meaning)?;
        let is_flat = |symbol, _| Ok(levels.is_data(symbol) && levels.is_all_at_0(theory, symbol)?);
        let flat = each(Location::Symbol, &theory.symbols, is_flat)?;
        let first_order = FirstOrder::greatest(theory, flat, &accessible_types)?;
        Ok(Meaning { first_order, levels: Some(levels), ..meaning })
    }
}

impl Levels {
    fn new(theory: &Theory, meaning: &Meaning, decoders: &[SymbolId]) -> Result<Levels> {
        let mut new = Levels { decoders: decoders.iter().copied().collect(), ..Levels::default() };
        for &decoder in decoders {
            let universe = theory.universe_of(decoder).ok_or(Fault::NotAUniverse)?;
            let is_next = meaning.rank(decoder).checked_add(1) == Some(meaning.rank(universe));
            at(Location::Symbol(universe), require(is_next, Fault::Level))?;
            new.universes.insert(universe, decoder);
        }
        for (id, info) in (0..).zip(&theory.symbols).filter(|(_, info)| info.is_type) {
            new.levels.insert(id, meaning.rank(id));
            let is_data = info.is_constant_type() && !new.is_universe(id) && !new.is_decoder(id);
            new.data.extend(is_data.then_some(id));
        }
        for (id, info) in (0..).zip(&theory.symbols).filter(|(_, info)| !info.is_type) {
            theory.terms.budget.next_item();
            let level = new.final_level(&theory.terms, info.ty, &mut vec![]);
            new.small.extend((at(Location::Symbol(id), level)? == 0).then_some(id));
            new.constructors.extend(meaning.accessible(id).map(|_| id));
        }
        Ok(new)
    }

    /// The level of a type. A product has level 0 if its codomain has, and otherwise the larger.
    pub fn of(&self, terms: &Terms, ty: TermId) -> Result<u32> {
        let mut level = 0;
        let mut open = vec![ty];
        while let Some(ty) = open.pop() {
            let before = open.len();
            match self.final_level(terms, ty, &mut open)? {
                0 => open.truncate(before),
                found => level = level.max(found),
            }
        }
        Ok(level)
    }

    /// The level of the symbol that a type ends in. The domains on the way are added to a list.
    fn final_level(&self, terms: &Terms, mut ty: TermId, domains: &mut Vec<TermId>) -> Result<u32> {
        loop {
            terms.budget.spend(4)?;
            ty = match terms.head(ty) {
                Node::Lambda(_, body) => body,
                Node::Product(domain, codomain) => {
                    domains.push(domain);
                    codomain
                }
                head => {
                    let level = head.symbol().and_then(|head| self.levels.get(&head).copied());
                    return Ok(level.ok_or(Fault::Level)?);
                }
            };
        }
    }

    /// A type-level rule does not raise the level of its head as written: for a code, its decoder.
    fn check_right(&self, terms: &Terms, rule: &RuleInfo) -> Result<()> {
        terms.budget.next_item();
        let level = terms.head_symbol(rule.left).and_then(|head| self.levels.get(&head));
        level.map_or(Ok(()), |&level| require(self.of(terms, rule.right)? <= level, Fault::Level))
    }

    /// Whether all that a symbol takes has level 0, and it has too if it is a type.
    pub fn is_all_at_0(&self, theory: &Theory, symbol: SymbolId) -> Result<bool> {
        let (domains, _) = theory.terms.telescope(theory.symbol(symbol).ty)?;
        let levels = domains.iter().map(|&domain| self.of(&theory.terms, domain));
        Ok(self.level(symbol) == 0 && levels.collect::<Result<Vec<_>>>()?.iter().all(|&it| it == 0))
    }

    /// The level of a type-level symbol, and 0 for an object.
    pub fn level(&self, symbol: SymbolId) -> u32 {
        self.levels.get(&symbol).copied().unwrap_or(0)
    }

    pub fn is_data(&self, symbol: SymbolId) -> bool {
        self.data.contains(&symbol)
    }

    pub fn is_universe(&self, symbol: SymbolId) -> bool {
        self.universes.contains_key(&symbol)
    }

    pub fn is_decoder(&self, symbol: SymbolId) -> bool {
        self.decoders.contains(&symbol)
    }

    pub fn is_small(&self, symbol: SymbolId) -> bool {
        self.small.contains(&symbol)
    }

    /// Whether it has the role of a constructor, and is no matched function.
    pub fn is_true_constructor(&self, symbol: SymbolId) -> bool {
        self.constructors.contains(&symbol) && !self.trees.is_function(symbol)
    }

    /// Whether a type is headed by data above level 0, whose values are trees.
    pub fn is_large_data(&self, terms: &Terms, ty: TermId) -> bool {
        terms.head_symbol(ty).is_some_and(|head| self.is_data(head) && self.level(head) > 0)
    }

    /// No rule is exempt. A default stands for every stuck term, so its size is 0.
    pub fn allows(&self, sized: &SizedSymbol) -> bool {
        let is_zero = |size: &Size| size.parts().is_some_and(|it| it.0.iter().all(Vec::is_empty));
        let is_default = self.trees.defaults.contains(&sized.symbol);
        sized.exempt.is_empty() && (!is_default || sized.sigma.iter().all(is_zero))
    }
}
