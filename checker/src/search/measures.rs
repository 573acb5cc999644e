//! Measures that need no solver: one size variable for each symbol, or the multiset, the maximum
//! or the sum of those that never grow. Repeating the first gives a lexicographic status.

use std::collections::BTreeMap;

use sizecert_certs::{Cell, Measure, Size, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{Edges, sized};

use super::System;
use super::draft::Draft;

/// How many strict comparisons are tried as the start of a projection.
const SEEDS: usize = 32;

/// How the size variables of a call's symbol compare with those of its left side.
struct Change {
    caller: usize,
    callee: usize,
    /// `(i, j, strict)`: the callee's variable `j` is at most the caller's variable `i`.
    bounds: Vec<(Cell, Cell, bool)>,
}

struct Changes {
    symbols: Vec<SymbolId>,
    changes: Vec<Change>,
    /// For each symbol, the changes that it takes part in.
    touching: Vec<Vec<usize>>,
}

/// For each symbol, the variables still in the running.
type Domains = Vec<Vec<Cell>>;

/// Measures, and for each call whether it shrinks.
type Found = (Vec<Measure>, Vec<bool>);

/// Measures under which no call grows, and at least one shrinks.
pub(super) fn find(
    system: System,
    draft: &mut Draft,
    component: &[Edges],
) -> Result<Option<Found>, Reject> {
    let (changes, domains) = Changes::new(system, draft, component)?;
    let sizes = system.kernel.sizes();
    let variables =
        |domain: &Vec<Cell>| domain.iter().map(|&cell| Size::variable(cell)).collect::<Vec<_>>();
    let mut candidates: Vec<Vec<Vec<Size>>> = vec![];
    if let Some(projection) = changes.projection(domains.clone()) {
        candidates.push(projection.iter().map(variables).collect());
    } else {
        let bounded: Vec<_> = changes.bounded(domains.clone()).iter().map(variables).collect();
        let all: Vec<_> = domains.iter().map(variables).collect();
        let fold = |sets: &[Vec<Size>], combine: &dyn Fn(&Size, &Size) -> Result<Size, Reject>| {
            sets.iter()
                .map(|set| Ok(vec![set.iter().try_fold(Size::number(0), |a, b| combine(&a, b))?]))
                .collect::<Result<Vec<_>, Reject>>()
        };
        let (greatest, sum) =
            (fold(&bounded, &|a, b| sizes.max(a, b))?, fold(&all, &|a, b| sizes.add(a, b))?);
        candidates.extend([bounded, greatest, sum]);
    }
    for candidate in candidates {
        let measures: Vec<_> = changes
            .symbols
            .iter()
            .zip(candidate)
            .map(|(&symbol, sizes)| Measure { symbol, sizes })
            .collect();
        if let Ok(strict) = draft.compare(system, component, &measures)?
            && strict.contains(&true)
        {
            return Ok(Some((measures, strict)));
        }
    }
    Ok(None)
}

impl Changes {
    fn new(
        system: System,
        draft: &mut Draft,
        component: &[Edges],
    ) -> Result<(Changes, Domains), Reject> {
        let (symbols, dimension) = (system.heads(component), draft.layer.dimension as usize);
        let index: BTreeMap<SymbolId, usize> = symbols.iter().copied().zip(0..).collect();
        let named = |&symbol: &SymbolId| {
            let cells = sized(&draft.layer, symbol).map_or(&[][..], |sized| {
                &sized.sizes[..system.kernel.argument_cells(symbol, dimension)]
            });
            (0..)
                .zip(cells)
                .filter(|(cell, size)| size.as_variable() == Some(*cell))
                .map(|(cell, _)| cell)
                .collect()
        };
        let domains: Domains = symbols.iter().map(named).collect();
        let (mut changes, mut touching, sizes) =
            (vec![], vec![vec![]; symbols.len()], system.kernel.sizes());
        for edges in component {
            let (caller, callee) =
                (index[&system.head(edges.call.rule)], index[&edges.used.instance.symbol]);
            let values = draft.values(system, edges.call.rule)?;
            let mut bounds = vec![];
            for (&i, &j) in
                domains[caller].iter().flat_map(|i| domains[callee].iter().map(move |j| (i, j)))
            {
                let (new, old) = (
                    &values[edges.used.instance.base as usize * dimension + j as usize],
                    &values[i as usize],
                );
                if sizes.at_most(new, old)? {
                    bounds.push((i, j, sizes.below(new, old)?));
                }
            }
            touching[caller].push(changes.len());
            touching[callee].push(changes.len());
            changes.push(Change { caller, callee, bounds });
        }
        Ok((Changes { symbols, changes, touching }, domains))
    }

    /// One variable for each symbol. It starts from a strict comparison and does not backtrack further.
    fn projection(&self, mut domains: Domains) -> Option<Domains> {
        self.narrow(&mut domains, (0..self.changes.len()).collect(), true)?;
        let seeds = self
            .changes
            .iter()
            .flat_map(|change| change.bounds.iter().map(move |&bound| (change, bound)));
        let fits = |&(change, (i, j, strict)): &(&Change, (Cell, Cell, bool))| {
            strict
                && (change.caller != change.callee || i == j)
                && domains[change.caller].contains(&i)
                && domains[change.callee].contains(&j)
        };
        seeds.filter(fits).take(SEEDS).find_map(|(change, (i, j, _))| {
            let mut domains = domains.clone();
            (domains[change.caller], domains[change.callee]) = (vec![i], vec![j]);
            self.narrow(
                &mut domains,
                [&self.touching[change.caller][..], &self.touching[change.callee]].concat(),
                true,
            )?;
            for symbol in 0..domains.len() {
                if domains[symbol].len() > 1 {
                    domains[symbol].truncate(1);
                    self.narrow(&mut domains, self.touching[symbol].clone(), true)?;
                }
            }
            Some(domains)
        })
    }

    /// The greatest sets of variables in which each one is, in every call, at most some other.
    fn bounded(&self, mut domains: Domains) -> Domains {
        self.narrow(&mut domains, (0..self.changes.len()).collect(), false);
        domains
    }

    /// Removes the variables that some call rules out. For a projection, a caller's variable must
    /// also bound one of the callee's, and it fails when a symbol has none left.
    fn narrow(&self, domains: &mut Domains, mut open: Vec<usize>, projecting: bool) -> Option<()> {
        while let Some(index) = open.pop() {
            let Change { caller, callee, ref bounds } = self.changes[index];
            let live = |&&(i, j, _): &&(Cell, Cell, bool)| {
                domains[caller].contains(&i)
                    && domains[callee].contains(&j)
                    && (!projecting || caller != callee || i == j)
            };
            let (callers, callees): (Vec<Cell>, Vec<Cell>) =
                bounds.iter().filter(live).map(|&(i, j, _)| (i, j)).unzip();
            for (symbol, supported) in
                [(callee, callees), (caller, callers)].into_iter().take(1 + usize::from(projecting))
            {
                let before = domains[symbol].len();
                domains[symbol].retain(|cell| supported.contains(cell));
                if projecting && domains[symbol].is_empty() {
                    return None;
                }
                if domains[symbol].len() < before {
                    open.extend(&self.touching[symbol]);
                }
            }
        }
        Some(())
    }
}
