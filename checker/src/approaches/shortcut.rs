//! A shortcut for a source that is mostly theorems. Typing those is nearly all the work of an
//! approach, and has no bearing on whether it succeeds. So the approach is chosen without them.

use sizecert_certs::{Calculus, Certificate, Statement, Term};
use sizecert_syntax::Source;

use super::prepare::{Prepared, Preparer};
use super::table::{Approach, TABLE};
use crate::rework::{Problem, unravel};
use crate::search::{Search, Stop};
use crate::theorems;
use crate::typing::{Elaboration, Halt};

/// With fewer terms in theorems, typing them twice takes only some milliseconds.
const FEWEST_TERMS: usize = 500;

/// The proof that the whole search would find, if that needs no solver and no assumption.
pub(super) fn prove(source: &Source, preparer: &Preparer, stop: Stop) -> Option<Certificate> {
    let statement = &source.statement;
    let fits = statement.calculus == Calculus::LambdaPi
        && statement.terms.len() >= FEWEST_TERMS
        && !unravel::has_conditions(statement);
    let is_theorem = fits.then(|| theorems::find(source))?;
    let theory = without_theorems(source, &is_theorem);
    let in_theorems = terms_in_use(statement) - terms_in_use(&theory.statement);
    if in_theorems < FEWEST_TERMS.max(statement.terms.len() / 2) {
        return None;
    }
    let typed = Elaboration::new(&theory, preparer.deadline, &mut |_| false).ok()?;
    let approach = choose(&Problem::new(&theory, typed.statement().clone()), preparer, stop)?;

    let mut filled = typed.statement().clone();
    let mut others = std::mem::take(&mut filled.rules).into_iter();
    for (rule, &is_theorem) in statement.rules.iter().zip(&is_theorem) {
        filled.rules.push(if is_theorem { rule.clone() } else { others.next()? });
        if let (true, Term::Symbol(id)) = (is_theorem, statement.terms[rule.left as usize]) {
            filled.symbols[id as usize].ty = statement.symbols[id as usize].ty;
        }
    }
    let base = Problem::new(source, filled);
    let mut prepared = preparer.build(approach, &base).ok()??;
    if converts_more(&base, &prepared, &is_theorem) {
        let typed = Elaboration::new(source, preparer.deadline, &mut |_| true);
        if let Err(Halt::Invalid(_)) = typed {
            return None;
        }
    }
    let search = Search::start(&prepared.problem.source, prepared.outline.as_mut().ok()?, stop);
    let (layers, decreases) = search.ok().filter(Search::has_succeeded)?.finish().ok()?;
    prepared.certificate(layers, decreases).ok()
}

/// Each theorem keeps its number. It loses its rule, and gets the first symbol's type, which is short.
fn without_theorems(source: &Source, dropped: &[bool]) -> Source {
    fn keep<T>(items: &mut Vec<T>, dropped: &[bool]) {
        let mut dropped = dropped.iter();
        items.retain(|_| dropped.next() == Some(&false));
    }
    let mut source = source.clone();
    let Statement { terms, symbols, rules, .. } = &mut source.statement;
    for (rule, &is_dropped) in rules.iter().zip(dropped) {
        if let (true, Term::Symbol(id)) = (is_dropped, terms[rule.left as usize]) {
            symbols[id as usize].ty = symbols[0].ty;
        }
    }
    keep(rules, dropped);
    keep(&mut source.rule_places, dropped);
    keep(&mut source.variable_types, dropped);
    source
}

/// How many terms the types and the rules hold.
fn terms_in_use(statement: &Statement) -> usize {
    let mut used = vec![false; statement.terms.len()];
    let sides = statement.rules.iter().flat_map(|rule| [rule.left, rule.right]);
    let types = statement.symbols.iter().map(|symbol| symbol.ty);
    sides.chain(types).for_each(|root| used[root as usize] = true);
    for (id, &term) in statement.terms.iter().enumerate().rev() {
        if let (true, Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b)) =
            (used[id], term)
        {
            (used[a as usize], used[b as usize]) = (true, true);
        }
    }
    used.into_iter().filter(|&used| used).count()
}

/// The first approach that has hope, if the cheap methods finish it.
fn choose(base: &Problem, preparer: &Preparer, stop: Stop) -> Option<&'static Approach> {
    for approach in TABLE.iter().filter(|it| preparer.options.allows(it.method)) {
        let prepared = preparer.build(approach, base).ok()?;
        let Some(Prepared { problem, outline: Ok(mut outline), .. }) = prepared else { continue };
        let assumes = !problem.assumptions.is_empty() || !outline.assumptions.is_empty();
        let search = Search::start(&problem.source, &mut outline, stop).ok()?;
        if search.has_hope() {
            return (search.has_succeeded() && !assumes).then_some(approach);
        }
    }
    None
}

/// Whether a theorem may have been typed by a conversion that the source does not have. An error in
/// the source would then go unreported.
fn converts_more(base: &Problem, prepared: &Prepared, is_theorem: &[bool]) -> bool {
    let Ok(outline) = &prepared.outline else { return false };
    let mut typed = outline.elaboration.rules.iter().zip(is_theorem);
    !prepared.problem.statement().rules.starts_with(&base.statement().rules)
        || typed.any(|(rule, &is_theorem)| {
            is_theorem && rule.as_ref().is_ok_and(|rule| !rule.inferences.is_empty())
        })
}
