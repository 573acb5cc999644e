//! Lemma rules. Some data is read as finite trees, and some functions as defined on those by
//! structural recursion. Any other rule of such a function must be proved of them by induction.

mod claims;
mod tree_terms;

pub use claims::{Induction, Sequent};

use crate::kernel::prelude::*;

#[derive(Clone, Debug, Default)]
pub struct Trees {
    /// The constructors of each tree type, in order.
    constructors: BTreeMap<SymbolId, Vec<SymbolId>>,
    pub defaults: BTreeSet<SymbolId>,
    /// The place of each tree function in their order.
    functions: BTreeMap<SymbolId, usize>,
    /// For each of those constructors and functions.
    profiles: BTreeMap<SymbolId, Profile>,
    lemma_rules: BTreeSet<RuleId>,
}

/// A symbol that takes codes, then shapes. A sort is a tree type or a decoder.
#[derive(Clone, Debug)]
struct Profile {
    codes: usize,
    shapes: Vec<SymbolId>,
    result: SymbolId,
}

impl Trees {
    pub(super) fn check(theory: &mut Theory, levels: &Levels, proof: &Lemmas) -> Result<Trees> {
        let trees = Trees::declare(theory, levels, proof)?;
        let rules = proof.functions.iter().flat_map(|&function| &theory.symbol(function).rules);
        for rule in Vec::from_iter(rules.copied().filter(|&rule| !trees.is_lemma(rule))) {
            at(Location::Rule(rule), trees.check_defining_rule(theory, rule))?;
        }
        trees.check_claims(theory, proof)?;
        Ok(trees)
    }

    /// Checks A and B on the types of the constructors and functions, and D on the matched ones.
    pub fn declare(theory: &Theory, levels: &Levels, proof: &Lemmas) -> Result<Trees> {
        let mut trees = Trees {
            defaults: proof.defaults.iter().copied().collect(),
            functions: proof.functions.iter().copied().zip(0..).collect(),
            lemma_rules: proof.rules.iter().map(|&(rule, _)| rule).collect(),
            ..Trees::default()
        };
        require(trees.functions.len() == proof.functions.len(), Fault::NotATree)?;
        for &default in &proof.defaults {
            let ty = entry(&theory.symbols, default)?.target.ok_or(Fault::NotATree)?;
            let is_large_data = levels.is_data(ty) && levels.level(ty) > 0;
            let is_constructor = levels.is_true_constructor(default) && !trees.is_function(default);
            let is_first = trees.constructors.insert(ty, vec![]).is_none();
            let fits = is_large_data && is_constructor && is_first;
            at(Location::Symbol(default), require(fits, Fault::NotATree))?;
        }
        proof.functions.iter().try_for_each(|&it| entry(&theory.symbols, it).map(drop))?;
        for (symbol, info) in (0..).zip(&theory.symbols) {
            // The levels know no tree function yet, so a matched one is among their constructors.
            let has_role = levels.is_true_constructor(symbol);
            let tree_type = info.target.filter(|target| trees.constructors.contains_key(target));
            if trees.is_function(symbol) || has_role && tree_type.is_some() {
                let profile = at(Location::Symbol(symbol), trees.profile(theory, levels, symbol))?;
                if !trees.is_function(symbol) {
                    trees.constructors.entry(profile.result).or_default().push(symbol);
                }
                trees.profiles.insert(symbol, profile);
            }
        }
        Ok(trees)
    }

    /// A constructor returns its type at its codes, each once. A matched function's are forced too.
    fn profile(&self, theory: &Theory, levels: &Levels, symbol: SymbolId) -> Result<Profile> {
        let info = theory.symbol(symbol);
        let terms = &theory.terms;
        let (domains, result) = terms.telescope(info.ty)?;
        let is_universe = |ty| terms.head_symbol(ty).is_some_and(|it| levels.is_universe(it));
        let codes = domains.iter().take_while(|&&ty| is_universe(ty)).count();
        let mut shapes = vec![];
        for (binders, &ty) in domains.iter().chain([&result]).enumerate().skip(codes) {
            let first = (binders - codes) as u32;
            let is_code = |index: TermId| matches!(terms[index].node, Node::Bound(i) if i >= first);
            let sort = terms.head_symbol(ty).ok_or(Fault::NotATree)?;
            let is_sort = self.constructors.contains_key(&sort) || levels.is_decoder(sort);
            require(is_sort && terms.arguments(ty)?.into_iter().all(is_code), Fault::NotATree)?;
            shapes.push(sort);
        }
        let sort = shapes.pop().filter(|sort| self.constructors.contains_key(sort));
        let forced = info.positions[..codes].iter().all(Option::is_some);
        let once = self.is_function(symbol) || terms[result].arguments as usize == codes;
        require(!levels.is_true_constructor(symbol) || forced && once, Fault::NotATree)?;
        require(shapes.is_empty() || !self.defaults.contains(&symbol), Fault::NotATree)?;
        Ok(Profile { codes, shapes, result: sort.ok_or(Fault::NotATree)? })
    }

    pub fn is_function(&self, symbol: SymbolId) -> bool {
        self.functions.contains_key(&symbol)
    }

    pub fn is_lemma(&self, rule: RuleId) -> bool {
        self.lemma_rules.contains(&rule)
    }
}
