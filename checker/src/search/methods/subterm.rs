//! One argument of each symbol, which each call takes from that of its left side. This sees what no
//! size does: a subterm that stands under a binder of the pattern.

use sizecert_certs::SymbolId;
use sizecert_verifier as verifier;
use sizecert_verifier::workbench::{Component, Edges, SizedTheory};

use super::{Attempt, Method};
use crate::search::Search;
use crate::search::changes::{Bound, Changes};
use crate::search::plan::Move;

pub(super) struct Subterm;

impl Method for Subterm {
    fn attempt(&self, search: &mut Search, component: &Component, _: u32) -> Attempt {
        if !search.may_use(verifier::Method::Subterm) {
            return Attempt::Impossible;
        }
        search.allow_work(search.slots_of(component));
        let symbols = search.system().heads(component);
        let kernel = &mut search.outline.elaboration.kernel;
        let Some(arguments) = choose(kernel, component, symbols) else {
            return Attempt::Impossible;
        };
        match kernel.subterms(component, &arguments) {
            Ok(strict) => {
                Attempt::Split(search.record(component, Move::Subterm(arguments), &strict))
            }
            Err(_) => Attempt::Impossible,
        }
    }
}

fn choose(
    kernel: &mut SizedTheory,
    component: &Component,
    symbols: Vec<SymbolId>,
) -> Option<Vec<(SymbolId, u32)>> {
    let domains = symbols.iter().map(|&symbol| places(kernel, symbol).collect()).collect();
    let mut changes = Changes::new(symbols);
    for edges in component {
        let caller = kernel.rule(edges.call.rule).head;
        changes.add(caller, edges.used.instance.symbol, bounds(kernel, edges)?);
    }
    let chosen = changes.projection(domains)?.into_iter().map(|places| places.first().copied());
    changes.symbols.iter().zip(chosen).map(|(&symbol, place)| Some((symbol, place?))).collect()
}

fn places(kernel: &SizedTheory, symbol: SymbolId) -> std::ops::Range<u32> {
    0..kernel.symbol(symbol).takes_type.len() as u32
}

/// Which arguments of the call are subterms of which of the left side's. None past the budget.
fn bounds(kernel: &mut SizedTheory, edges: &Edges) -> Option<Vec<Bound>> {
    let (caller, callee) = (kernel.rule(edges.call.rule).head, edges.used.instance.symbol);
    let mut bounds = vec![];
    for old in places(kernel, caller) {
        for new in places(kernel, callee).filter(|&new| caller != callee || new == old) {
            kernel.terms.budget.spend(1).ok()?;
            let mut arguments = vec![(caller, old), (callee, new)];
            arguments.sort_unstable();
            arguments.dedup();
            if let Ok(strict) = kernel.subterms(std::slice::from_ref(edges), &arguments) {
                bounds.push((old, new, strict[0]));
            }
        }
    }
    Some(bounds)
}
