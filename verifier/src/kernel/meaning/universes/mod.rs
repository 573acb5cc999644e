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

#[derive(Clone, Debug)]
pub struct Levels {
    /// What each symbol is.
    classes: Vec<Class>,
    /// The decoder of each universe.
    decoders: BTreeMap<SymbolId, SymbolId>,
    trees: Trees,
}

#[derive(Clone, Copy, Debug)]
struct Class {
    /// The level of a type-level symbol.
    level: Option<u32>,
    is_data: bool,
    is_decoder: bool,
    is_constructor: bool,
    /// An object whose type has level 0.
    is_small: bool,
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
        let class = |symbol| Class {
            level: theory.symbol(symbol).is_type.then(|| meaning.rank(symbol)),
            is_data: theory.symbol(symbol).is_constant_type(),
            is_decoder: false,
            is_constructor: meaning.accessible(symbol).is_some(),
            is_small: false,
        };
        let classes = (0..theory.symbols.len() as SymbolId).map(class).collect();
        let mut levels = Levels { classes, decoders: BTreeMap::new(), trees: Trees::default() };
        for &decoder in decoders {
            let universe = theory.universe_of(decoder).ok_or(Fault::NotAUniverse)?;
            let is_next = meaning.rank(decoder).checked_add(1) == Some(meaning.rank(universe));
            at(Location::Symbol(universe), require(is_next, Fault::Level))?;
            levels.decoders.insert(universe, decoder);
            levels.classes[universe as usize].is_data = false;
            levels.classes[decoder as usize].is_data = false;
            levels.classes[decoder as usize].is_decoder = true;
        }
        for (id, info) in (0..).zip(&theory.symbols).filter(|(_, info)| !info.is_type) {
            theory.terms.budget.next_item();
            let level = levels.final_level(&theory.terms, info.ty, &mut vec![]);
            levels.classes[id as usize].is_small = at(Location::Symbol(id), level)? == 0;
        }
        Ok(levels)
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
                    let level = head.symbol().and_then(|head| self.classes[head as usize].level);
                    return Ok(level.ok_or(Fault::Level)?);
                }
            };
        }
    }

    /// A type-level rule does not raise the level of its head as written: for a code, its decoder.
    fn check_right(&self, terms: &Terms, rule: &RuleInfo) -> Result<()> {
        terms.budget.next_item();
        let level = terms.head_symbol(rule.left).and_then(|head| self.classes[head as usize].level);
        level.map_or(Ok(()), |level| require(self.of(terms, rule.right)? <= level, Fault::Level))
    }

    /// Whether all that a symbol takes has level 0, and it has too if it is a type.
    pub fn is_all_at_0(&self, theory: &Theory, symbol: SymbolId) -> Result<bool> {
        for domain in theory.terms.telescope(theory.symbol(symbol).ty)?.0 {
            if self.of(&theory.terms, domain)? > 0 {
                return Ok(false);
            }
        }
        Ok(self.level(symbol) == 0)
    }

    /// The level of a type-level symbol, and 0 for an object.
    pub fn level(&self, symbol: SymbolId) -> u32 {
        self.classes[symbol as usize].level.unwrap_or(0)
    }

    pub fn is_data(&self, symbol: SymbolId) -> bool {
        self.classes[symbol as usize].is_data
    }

    pub fn is_universe(&self, symbol: SymbolId) -> bool {
        self.decoders.contains_key(&symbol)
    }

    pub fn is_decoder(&self, symbol: SymbolId) -> bool {
        self.classes[symbol as usize].is_decoder
    }

    pub fn is_small(&self, symbol: SymbolId) -> bool {
        self.classes[symbol as usize].is_small
    }

    /// Whether it has the role of a constructor, and is no matched function.
    pub fn is_true_constructor(&self, symbol: SymbolId) -> bool {
        self.classes[symbol as usize].is_constructor && !self.trees.is_function(symbol)
    }

    /// Whether a type is headed by data above level 0, whose values are trees.
    pub fn is_large_data(&self, terms: &Terms, ty: TermId) -> bool {
        terms.head_symbol(ty).is_some_and(|head| self.is_data(head) && self.level(head) > 0)
    }

    pub fn trees(&self) -> &Trees {
        &self.trees
    }

    /// No rule is exempt. A default stands for every stuck term, so its size is 0.
    pub fn allows(&self, sized: &SizedSymbol) -> bool {
        let is_zero = |size: &Size| size.parts().is_some_and(|it| it.0.iter().all(Vec::is_empty));
        let is_default = self.trees.defaults.contains(&sized.symbol);
        sized.exempt.is_empty() && (!is_default || sized.sigma.iter().all(is_zero))
    }
}
