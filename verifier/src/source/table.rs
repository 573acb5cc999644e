//! Puts a source's terms in the table of a certificate's, so that equal terms have equal ids.

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Statement, SymbolId, Term, TermId};

use crate::kernel::reject::Result;
use crate::kernel::term::{HOLE, Node, TYPE, Terms};

/// The abstractions whose domain a certificate has filled in.
pub(super) type Filled = HashSet<TermId>;

/// The id of each term of a statement, with its symbols renumbered. Unless `domains`, that of each
/// abstraction becomes a hole.
pub(super) fn load(
    terms: &mut Terms,
    from: &Statement,
    symbols: &[SymbolId],
    domains: bool,
) -> Result<Vec<TermId>> {
    let mut ids = vec![];
    for &term in &from.terms {
        let id = |child: TermId| ids[child as usize];
        ids.push(terms.make(match term {
            Term::Type => Node::Type,
            Term::Hole => Node::Hole,
            Term::Symbol(symbol) => Node::Symbol(symbols[symbol as usize]),
            Term::Bound(index) => Node::Bound(index),
            Term::Variable(variable) => Node::Variable(variable),
            Term::Apply(function, argument) => Node::Apply(id(function), id(argument)),
            Term::Lambda(domain, body) if domains => Node::Lambda(id(domain), id(body)),
            Term::Lambda(_, body) => Node::Lambda(HOLE, id(body)),
            Term::Product(domain, codomain) => Node::Product(id(domain), id(codomain)),
        })?);
    }
    Ok(ids)
}

/// The parts of a rule as the arguments of one term, with its variables numbered in the order in
/// which they first occur. With a list of `types`, each occurrence is applied to its own.
pub(super) fn join(
    terms: &mut Terms,
    parts: [TermId; 3],
    types: Option<&[TermId]>,
) -> Result<TermId> {
    let whole = parts.into_iter().try_fold(TYPE, |whole, part| terms.apply(whole, part))?;
    let mut numbers = HashMap::new();
    terms.map(whole, |terms, term, _| {
        let Node::Variable(old) = terms[term].node else {
            return Ok((!terms[term].has_variable).then_some(term));
        };
        let next = numbers.len() as u32;
        let new = terms.make(Node::Variable(*numbers.entry(old).or_insert(next)))?;
        let ty = types.map(|types| *types.get(old as usize).unwrap_or(&HOLE));
        ty.map_or(Ok(new), |ty| terms.apply(new, ty)).map(Some)
    })
}

/// What is filled in, if `proved` is `written` with holes filled, under one renaming of variables.
pub(super) fn fills(terms: &Terms, written: TermId, proved: TermId) -> Result<Option<Filled>> {
    let (mut forth, mut back) = (HashMap::new(), HashMap::new());
    let (mut seen, mut filled) = (HashSet::new(), Filled::new());
    let mut pending = vec![(written, proved)];
    while let Some((written, proved)) = pending.pop() {
        terms.budget.spend(4)?;
        let same = written == proved && !terms[written].has_variable;
        if same || !seen.insert((written, proved)) {
            continue;
        }
        match (terms[written].node, terms[proved].node) {
            (Node::Hole, _) => {}
            (Node::Variable(x), Node::Variable(y))
                if *forth.entry(x).or_insert(y) == y && *back.entry(y).or_insert(x) == x => {}
            (Node::Lambda(HOLE, a), Node::Lambda(domain, b)) if domain != HOLE => {
                filled.insert(proved);
                pending.push((a, b));
            }
            (Node::Apply(a, b), Node::Apply(c, d))
            | (Node::Lambda(a, b), Node::Lambda(c, d))
            | (Node::Product(a, b), Node::Product(c, d)) => pending.extend([(a, c), (b, d)]),
            _ => return Ok(None),
        }
    }
    Ok(Some(filled))
}
