//! The methods that a few sentences tell in full: universes, synonyms, inert types and the like.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use sizecert_certs::{Firing, Role, SymbolId};
use sizecert_verifier::workbench::{SizedTheory, Theory};

use super::notation::Notation;
use super::subject::Subject;

#[derive(Serialize)]
pub(super) struct Universe {
    pub name: String,
    pub decoder: String,
    /// The decoder's. The universe is one above.
    pub level: u32,
    /// Those that have a rule.
    pub codes: Vec<String>,
    /// The first three fields, in words.
    pub text: String,
}

/// Lowest first.
pub(super) fn universes(kernel: &Theory, notation: &Notation, subject: &Subject) -> Vec<Universe> {
    let Some(universes) = &subject.extensions.universes else { return vec![] };
    let mut accounts = vec![];
    for &decoder in notation.fitting(&universes.decoders) {
        let (Some(universe), Some(&Role::Type { rank: level, .. })) =
            (kernel.universe_of(decoder), subject.proof.roles.get(decoder as usize))
        else {
            continue;
        };
        let rules = kernel.symbol(decoder).rewrites.iter();
        let codes = BTreeSet::from_iter(rules.map(|&rule| kernel.rule(rule).head));
        let codes = notation.fitting(codes).map(|code| notation.symbol(code)).collect();
        let (name, decoder) = (notation.symbol(universe), notation.symbol(decoder));
        let text = format!("{decoder} decodes the universe {name} to types of level {level}");
        accounts.push(Universe { name, decoder, level, codes, text: notation.keep(text) });
    }
    accounts.sort_by_key(|universe| universe.level);
    accounts
}

/// A sentence for each method that has no part of its own.
pub(super) fn remarks(kernel: &Theory, notation: &Notation, subject: &Subject) -> Vec<String> {
    let extensions = &subject.extensions;
    let symbols = || (0..).zip(&kernel.symbols);
    let mut equations = BTreeMap::<SymbolId, BTreeSet<_>>::new();
    for rule in kernel.rules.iter().filter(|rule| rule.firing == Firing::Equation) {
        equations.entry(rule.head).or_default().insert(rule.left);
    }
    let with_equations =
        |count| equations.iter().filter(move |it| it.1.len() == count).map(|it| *it.0);
    let synonyms =
        symbols().filter(|(_, info)| extensions.synonyms && info.is_type && !info.rules.is_empty());
    let inert = extensions.inert.iter().copied().filter(|&ty| (ty as usize) < kernel.symbols.len());
    let lists = [
        ("Commutative", notation.symbols(with_equations(1), ", "), ""),
        ("Associative and commutative", notation.symbols(with_equations(2), ", "), ""),
        (
            "Synonyms",
            notation.symbols(synonyms.map(|(symbol, _)| symbol), ", "),
            " Each means its right side, so no confluence is needed.",
        ),
        (
            "Inert types",
            notation.symbols(inert, ", "),
            " No rule can tell their terms from variables, so sizes hold under their binders.",
        ),
    ];
    let lists = lists.into_iter().filter(|(_, names, _)| !names.is_empty());
    let mut remarks: Vec<_> =
        lists.map(|(what, names, why)| format!("{what}: {names}.{why}")).collect();
    if extensions.opaque {
        let remark =
            "A variable that is not computable may be an inaccessible argument of a constant.";
        remarks.push(remark.into());
    }
    remarks
}

/// Where types occur negatively in their own constructors.
pub(super) fn negative(kernel: &SizedTheory, notation: &Notation, layer: u32) -> Option<String> {
    let place = |&(symbol, argument): &(SymbolId, u32)| {
        format!("argument {} of {}", argument + 1, notation.symbol(symbol))
    };
    let places = notation.list(kernel.meaning().negative.iter().map(place), ", ");
    let why = format!("Each has a size below its constructor's in layer {layer}.");
    (!places.is_empty()).then(|| format!("Negative occurrences: in {places}. {why}"))
}
