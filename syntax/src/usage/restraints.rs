//! The rules that Lambdapi may not fire where they match. Its exports do not say so.

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Firing, Statement, SymbolId, Term, TermId};

use crate::{Extension, Format, Source};

/// Ends the line of a Dedukti export that declares a sequential symbol.
const SEQUENTIAL: &str = "(; sequential ;)";
/// The rules of a sequential symbol with more are not compared with one another.
const MOST_COMPARED: usize = 256;

/// A way in which Lambdapi takes fewer steps than its export allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Restraint {
    /// A rule of a `sequential` symbol fires only where no earlier one matches.
    Order,
    /// The arguments of a `commutative` symbol are sorted before anything is matched.
    CanonicalForms,
    /// After the command `opaque`, a definition is not unfolded.
    Opaque,
}

impl Restraint {
    pub const ALL: [Restraint; 3] = [Self::Order, Self::CanonicalForms, Self::Opaque];

    /// For each rule, whether this may keep it from firing.
    fn affects(self, source: &Source) -> Vec<bool> {
        let Statement { rules, terms, .. } = &source.statement;
        let lefts = rules.iter().map(|rule| rule.left as usize);
        match self {
            Restraint::Order => shadowed(source),
            Restraint::CanonicalForms => {
                let sorted = holding(terms, &commutative(source));
                lefts.map(|left| sorted[left]).collect()
            }
            Restraint::Opaque => lefts.map(|left| matches!(terms[left], Term::Symbol(_))).collect(),
        }
    }
}

impl Source {
    /// What a NO about the statement leaves out.
    pub fn doubts(&self) -> Vec<Extension> {
        let may_matter = |restraint: &Restraint| restraint.affects(self).contains(&true);
        let is_hidden =
            self.format == Format::Xtc && self.usage().restraints.iter().any(may_matter);
        Vec::from_iter(is_hidden.then_some(Extension::UnexportedModifiers))
    }

    /// Keeps a NO from resting on a rule that Lambdapi may not fire. A YES holds all the same.
    /// XTC does not tell which rules those are, so there a NO has its [doubts](Source::doubts).
    pub(crate) fn restrain(mut self) -> Source {
        if self.format != Format::Dk {
            return self;
        }
        for restraint in self.usage().restraints {
            let affected = restraint.affects(&self);
            let rules = self.statement.rules.iter_mut().zip(affected);
            for (rule, _) in rules.filter(|(rule, is)| *is && rule.firing == Firing::Always) {
                rule.firing = Firing::Guarded;
            }
        }
        self
    }
}

/// The symbol at the head of a term, and its arguments.
fn spine(terms: &[Term], mut term: TermId) -> Option<(SymbolId, Vec<TermId>)> {
    let mut arguments = vec![];
    while let Term::Apply(function, argument) = terms[term as usize] {
        arguments.push(argument);
        term = function;
    }
    arguments.reverse();
    if let Term::Symbol(head) = terms[term as usize] { Some((head, arguments)) } else { None }
}

/// XTC does not say which symbols are sequential, so there each may be.
fn is_sequential(source: &Source, symbol: SymbolId) -> bool {
    let place = source.symbol_places[symbol as usize];
    let text = source.files[place.file as usize].text.get(place.offset as usize..);
    source.format == Format::Xtc
        || text.and_then(|text| text.lines().next()).is_none_or(|line| line.ends_with(SEQUENTIAL))
}

/// For each rule, whether an earlier one of a sequential symbol may match the same term. Between
/// files the order depends on how they are loaded.
fn shadowed(source: &Source) -> Vec<bool> {
    let Statement { rules, terms, .. } = &source.statement;
    let mut by_head = HashMap::<SymbolId, Vec<_>>::new();
    for (id, rule) in rules.iter().enumerate() {
        if let Some((head, arguments)) = spine(terms, rule.left) {
            by_head.entry(head).or_default().push((id, arguments));
        }
    }
    let is_rigid = |symbol| !by_head.contains_key(&symbol);
    let file = |rule: usize| source.rule_places[rule].file;
    let mut shadowed = vec![false; rules.len()];
    for (_, own) in by_head.iter().filter(|(head, _)| is_sequential(source, **head)) {
        for (id, arguments) in own {
            let mut rivals =
                own.iter().filter(|(other, _)| other < id || file(*other) != file(*id));
            shadowed[*id] = own.len() > MOST_COMPARED
                || rivals.any(|(_, others)| !clash(terms, arguments, others, &is_rigid));
        }
    }
    shadowed
}

/// Whether two lists of patterns have different rigid symbols at one place, with only such above it.
fn clash(terms: &[Term], a: &[TermId], b: &[TermId], is_rigid: &dyn Fn(SymbolId) -> bool) -> bool {
    let mut pending: Vec<_> = a.iter().copied().zip(b.iter().copied()).collect();
    while let Some((a, b)) = pending.pop() {
        let rigid = |term| spine(terms, term).filter(|(head, _)| is_rigid(*head));
        match (rigid(a), rigid(b)) {
            (Some((f, _)), Some((g, _))) if f != g => return true,
            (Some((_, a)), Some((_, b))) => pending.extend(a.into_iter().zip(b)),
            _ => {}
        }
    }
    false
}

/// XTC does not say which symbols are commutative, so there each that starts with two arguments of
/// one type may be.
fn commutative(source: &Source) -> HashSet<SymbolId> {
    let Statement { symbols, rules, terms, .. } = &source.statement;
    if source.format != Format::Xtc {
        let equations = rules.iter().filter(|rule| rule.firing == Firing::Equation);
        return equations.filter_map(|rule| Some(spine(terms, rule.left)?.0)).collect();
    }
    let could_swap = |ty: TermId| {
        matches!(terms[ty as usize], Term::Product(first, rest)
            if matches!(terms[rest as usize], Term::Product(second, _) if first == second))
    };
    (0..).zip(symbols).filter(|(_, symbol)| could_swap(symbol.ty)).map(|(id, _)| id).collect()
}

/// For each term, whether one of these symbols is in it.
fn holding(terms: &[Term], symbols: &HashSet<SymbolId>) -> Vec<bool> {
    let mut holds: Vec<bool> = vec![];
    for &term in terms {
        holds.push(match term {
            Term::Symbol(symbol) => symbols.contains(&symbol),
            Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => {
                holds[a as usize] || holds[b as usize]
            }
            _ => false,
        });
    }
    holds
}
