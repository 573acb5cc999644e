//! Measures that need no solver: one size variable for each symbol, or the multiset, the maximum
//! or the sum of those that never grow. Repeating the first gives a lexicographic status.

use sizecert_certs::{Cell, Measure, Size, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{Edges, sized};

use super::System;
use super::changes::{Changes, Domains};
use super::draft::Draft;

/// Measures, and for each call whether it shrinks.
type Found = (Vec<Measure>, Vec<bool>);

/// Measures under which no call grows, and at least one shrinks.
pub(super) fn find(
    system: System,
    draft: &mut Draft,
    component: &[Edges],
) -> Result<Option<Found>, Reject> {
    let (changes, domains) = compare_variables(system, draft, component)?;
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

/// How the size variables of each call compare with those of its left side, and what they all are.
fn compare_variables(
    system: System,
    draft: &mut Draft,
    component: &[Edges],
) -> Result<(Changes, Domains), Reject> {
    let mut changes = Changes::new(system.heads(component));
    let (dimension, sizes) = (draft.layer.dimension as usize, system.kernel.sizes());
    let named = |&symbol: &SymbolId| {
        let cells = sized(&draft.layer, symbol).map_or(&[][..], |sized| {
            &sized.sizes[..system.kernel.argument_cells(symbol, dimension)]
        });
        let named = (0..).zip(cells).filter(|(cell, size)| size.as_variable() == Some(*cell));
        named.map(|(cell, _)| cell).collect()
    };
    let domains: Domains = changes.symbols.iter().map(named).collect();
    for edges in component {
        let (caller, callee) = (system.head(edges.call.rule), edges.used.instance);
        let values = draft.values(system, edges.call.rule)?;
        let mut bounds = vec![];
        for &i in &domains[changes.index(caller)] {
            for &j in &domains[changes.index(callee.symbol)] {
                let new = &values[callee.base as usize * dimension + j as usize];
                let old = &values[i as usize];
                if sizes.at_most(new, old)? {
                    bounds.push((i, j, sizes.below(new, old)?));
                }
            }
        }
        changes.add(caller, callee.symbol, bounds);
    }
    Ok((changes, domains))
}
