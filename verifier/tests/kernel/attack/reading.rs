//! What a proof by universes chooses: its decoders, levels and constructors.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use sizecert_certs::*;
use sizecert_verifier::workbench::{Meaning, Result, SymbolInfo, Theory};
use sizecert_verifier::{Fault, Location, Reject};

use crate::forge::{Forge, matched, symbols};

const HIGHEST: u32 = 3;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reading {
    /// For each universe.
    decoders: BTreeMap<SymbolId, SymbolId>,
    /// For each other type-level symbol. A universe is one above its decoder.
    levels: BTreeMap<SymbolId, u32>,
    constructors: BTreeSet<SymbolId>,
}

impl Reading {
    /// One for each set of decoders that head a side of some rule, with the level 0 throughout. A symbol is a constructor if it
    /// builds data and some pattern holds it, or has it in an index.
    pub fn least(kernel: &mut Theory) -> Vec<Reading> {
        let all = 0..kernel.symbols.len() as SymbolId;
        let mut sets = vec![BTreeMap::new()];
        let reached = kernel.rules.iter().flat_map(|rule| [rule.left, rule.right]);
        let reached = BTreeSet::from_iter(reached.filter_map(|it| kernel.terms.head_symbol(it)));
        for decoder in reached {
            let has_codes = |_: &SymbolId| kernel.clone().with_codes(&[decoder]).is_ok();
            let Some(universe) = kernel.universe_of(decoder).filter(has_codes) else { continue };
            for mut set in sets.clone() {
                sets.extend(set.insert(universe, decoder).is_none().then_some(set));
            }
        }
        let mut matched = matched(kernel);
        for symbol in matched.clone() {
            let (_, result) = kernel.terms.telescope(kernel.symbol(symbol).ty).unwrap();
            let indices = symbols(kernel, result).into_iter();
            matched.extend(indices.filter(|&it| kernel.symbol(it).rules.is_empty()));
        }
        let reading = |decoders: BTreeMap<_, _>| {
            let is_type = |it: &SymbolId| kernel.symbol(*it).is_type && !decoders.contains_key(it);
            let levels = all.clone().filter(is_type).map(|it| (it, 0)).collect();
            let is_data = |it| is_type(&it) && decoders.values().all(|&decoder| decoder != it);
            let mut constructors = matched.clone();
            constructors.retain(|&it| {
                kernel.builds_data(it) && kernel.symbol(it).target.is_some_and(is_data)
            });
            Reading { decoders, levels, constructors }
        };
        sets.into_iter().rev().map(reading).collect()
    }

    pub fn decoders(&self) -> impl Iterator<Item = SymbolId> {
        self.decoders.values().copied()
    }

    /// Any levels, and about three in four of the constructors.
    pub fn at_random(&self, seed: u64) -> Reading {
        let hasher = BuildHasherDefault::<DefaultHasher>::new();
        let draw = |symbol: SymbolId, count: u32| hasher.hash_one((seed, symbol)) as u32 % count;
        let (mut other, highest) = (self.clone(), 1 + draw(SymbolId::MAX, HIGHEST));
        other.levels.iter_mut().for_each(|(&ty, level)| *level = draw(ty, highest + 1));
        other.constructors.retain(|&constructor| draw(constructor, 4) > 0);
        other
    }

    /// The least change that a fault of levels asks for.
    pub fn raised_for(&self, kernel: &Theory, reject: &Reject) -> Option<Reading> {
        let symbol = match (&reject.fault, reject.location.first()?) {
            (Fault::Level, &Location::Rule(rule)) => kernel.rule(rule).head,
            (Fault::Level, &Location::Symbol(it)) => kernel.symbol(it).target.unwrap_or(it),
            _ => return None,
        };
        self.raised(symbol)
    }

    /// Each has one type a level higher, or one constructor fewer, that the fault may concern.
    pub fn repairs(&self, kernel: &mut Theory, reject: &Reject) -> Vec<Reading> {
        let mut concerned = match (&reject.fault, reject.location.first()) {
            (Fault::TypesFirst | Fault::DataOrder, Some(&Location::Symbol(symbol))) => {
                // The cycle may pass through any constructor, so all go at once too.
                let none = Reading { constructors: BTreeSet::new(), ..self.clone() };
                let fewer = self.constructors.iter().filter_map(|&it| self.without(it));
                return fewer.chain([none]).chain(self.raised(symbol)).collect();
            }
            (_, Some(&Location::Symbol(symbol))) => return Vec::from_iter(self.without(symbol)),
            (_, Some(&Location::Rule(rule))) => symbols(kernel, kernel.rule(rule).left),
            _ => BTreeSet::new(),
        };
        for symbol in concerned.clone() {
            concerned.extend(symbols(kernel, kernel.symbol(symbol).ty));
        }
        concerned.into_iter().filter_map(|it| self.raised(it).or(self.without(it))).collect()
    }

    fn raised(&self, ty: SymbolId) -> Option<Reading> {
        let mut other = self.clone();
        *other.levels.get_mut(&ty).filter(|level| **level < HIGHEST)? += 1;
        Some(other)
    }

    fn without(&self, constructor: SymbolId) -> Option<Reading> {
        let mut other = self.clone();
        other.constructors.remove(&constructor).then_some(other)
    }

    /// The kernel's checks of codes, levels, order and data.
    pub fn check(&self, kernel: &Theory) -> Result<Meaning> {
        let universes = self.universes(kernel);
        let mut with_codes = kernel.clone().with_codes(&universes.decoders)?;
        Meaning::by_levels(&mut with_codes, &self.roles(kernel), &universes)
    }

    pub fn impose(&self, forge: Forge, kernel: &Theory) -> Forge {
        forge.roles(self.roles(kernel)).extend(|it| it.universes = Some(self.universes(kernel)))
    }

    fn universes(&self, kernel: &Theory) -> Universes {
        let mut universes = Universes::default();
        universes.decoders = self.decoders().collect();
        universes.inferences = vec![vec![]; kernel.rules.len()];
        universes
    }

    fn roles(&self, kernel: &Theory) -> Vec<Role> {
        let role = |(symbol, info): (SymbolId, &SymbolInfo)| {
            let arguments = info.takes_type.len();
            let above = self.decoders.get(&symbol).map(|decoder| self.levels[decoder] + 1);
            match self.levels.get(&symbol).copied().or(above) {
                Some(rank) => Role::Type { rank, polarities: vec![Polarity::Invariant; arguments] },
                None if self.constructors.contains(&symbol) => {
                    Role::Constructor { accessible: vec![true; arguments] }
                }
                None => Role::Function,
            }
        };
        (0..).zip(&kernel.symbols).map(role).collect()
    }
}
