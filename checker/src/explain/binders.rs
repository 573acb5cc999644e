//! The names of the bound variables in a type that a reworking has reduced.

use sizecert_certs::{Statement, SymbolId, Term, TermId};
use sizecert_syntax::print::Scope;

use crate::show::Names;

/// How many nodes of one type are visited, by each walk.
const MOST_VISITED: usize = 1 << 10;

/// Walks the source's type of a symbol beside the one in `names`, and teaches `scope` to call each
/// binder of the second as it does the one in that place of the first.
pub(super) fn carry_over(scope: &mut Scope, source: &Statement, names: &Names, symbol: SymbolId) {
    let reworked = &*names.statement;
    let types = source.symbols.get(symbol as usize).zip(reworked.symbols.get(symbol as usize));
    let mut pending = Vec::from_iter(types.map(|(old, new)| (old.ty, new.ty)));
    let old_view = |term| names.notation.view(source, &[], term);
    let new_view = |term| names.notation.view(reworked, &[], term);
    let mut learnt = vec![];
    for _ in 0..MOST_VISITED {
        let Some((old, new)) = pending.pop() else { break };
        let binder = match (source.terms[old as usize], reworked.terms[new as usize]) {
            (Term::Product(a, b), Term::Product(c, d))
            | (Term::Lambda(a, b), Term::Lambda(c, d)) => {
                pending.extend([(b, d), (a, c)]);
                Some(old)
            }
            // A decoder has made a product of a code, as of `Prf (all a (x => p))`.
            (_, Term::Product(_, body)) => {
                let code = last_abstraction(source, old).filter(|_| uses_variable(reworked, body));
                pending.push((code.map_or(old, |(_, inside)| inside), body));
                code.map(|(abstraction, _)| abstraction)
            }
            (Term::Apply(a, b), Term::Apply(c, d)) => {
                pending.extend([(b, d), (a, c)]);
                None
            }
            _ => None,
        };
        let name = binder.and_then(|binder| scope.binder_name(binder, &old_view));
        let name = name.filter(|&name| scope.binder_name(new, &new_view) != Some(name));
        learnt.extend(name.map(|name| (new, name.to_owned())));
    }
    learnt.iter().for_each(|(binder, name)| scope.learn(*binder, name, &new_view));
}

/// The abstraction that a chain of last arguments leads to, and its body.
fn last_abstraction(statement: &Statement, mut term: TermId) -> Option<(TermId, TermId)> {
    for _ in 0..MOST_VISITED {
        match statement.terms[term as usize] {
            Term::Apply(_, argument) => term = argument,
            Term::Lambda(_, body) => return Some((term, body)),
            _ => break,
        }
    }
    None
}

/// Whether the body of a binder mentions its variable.
fn uses_variable(statement: &Statement, body: TermId) -> bool {
    let mut pending = vec![(body, 0)];
    for _ in 0..MOST_VISITED {
        let Some((term, depth)) = pending.pop() else { return false };
        match statement.terms[term as usize] {
            Term::Bound(index) if index == depth => break,
            Term::Apply(a, b) => pending.extend([(b, depth), (a, depth)]),
            Term::Lambda(a, b) | Term::Product(a, b) => {
                pending.extend([(b, depth + 1), (a, depth)])
            }
            _ => {}
        }
    }
    true
}
