//! Sized types that need no solver: each constructor adds one to its arguments' sizes.

use rustc_hash::FxHashSet;
use sizecert_certs::{Cell, Layer, Size, SizedSymbol, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::SizedTheory;

use super::draft::Draft;

/// What the size of a constructor term counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Counting {
    /// The paper's: the height in its own type, so a list has its length. A type that is not
    /// recursive, such as a pair of lists, has the size of its largest part.
    OwnHeight,
    /// The height through all types. This is the subterm order.
    Height,
    Nodes,
}

pub(super) const COUNTINGS: [Counting; 3] =
    [Counting::OwnHeight, Counting::Height, Counting::Nodes];

/// A scalar layer on every symbol, in which each positive size of an argument is a variable of its
/// own. The result of a defined symbol is `inf` until it is settled. `claims` take precedence.
pub(super) fn draft(
    kernel: &SizedTheory,
    counting: Counting,
    claims: &[SizedSymbol],
) -> Result<Draft, Reject> {
    let recursive: FxHashSet<u32> = (0..kernel.symbols.len() as SymbolId)
        .filter(|&symbol| !counted(kernel, symbol, true).is_empty())
        .filter_map(|symbol| Some(kernel.meaning().rank(kernel.symbol(symbol).target?)))
        .collect();
    let (mut symbols, mut unsettled) = (vec![], FxHashSet::default());
    for (symbol, info) in (0..).zip(&kernel.symbols) {
        let claim = claims
            .binary_search_by_key(&symbol, |claim| claim.symbol)
            .ok()
            .map(|index| claims[index].clone());
        let is_claimed = claim.is_some();
        let mut sized = claim.unwrap_or_else(|| open_type(kernel, symbol));
        if let (Some(_), Some(target), true) =
            (kernel.meaning().accessible(symbol), info.target, sized.sigma.is_empty())
        {
            let is_recursive = recursive.contains(&kernel.meaning().rank(target));
            let cells = counted(kernel, symbol, counting == Counting::OwnHeight && is_recursive);
            let parts: Vec<&Size> = cells
                .iter()
                .map(|&cell| &sized.sizes[cell])
                .filter(|size| **size != Size::Infinity)
                .collect();
            let sizes = kernel.sizes();
            let step = !parts.is_empty() && (is_recursive || counting != Counting::OwnHeight);
            let combine = |all: Size, part: &&Size| {
                if counting == Counting::Nodes {
                    sizes.add(&all, part)
                } else {
                    sizes.max(&all, part)
                }
            };
            let sigma = sizes.add(
                &parts.iter().try_fold(Size::number(0), combine)?,
                &Size::number(step.into()),
            )?;
            if !is_claimed && info.rules.is_empty() {
                sized.sizes[kernel.argument_cells(symbol, 1)] = sigma.clone();
            }
            sized.sigma.push(sigma);
        }
        if !is_claimed && !info.rules.is_empty() {
            unsettled.insert(symbol);
        }
        symbols.push(sized);
    }
    Ok(Draft::new(Layer { dimension: 1, symbols }, unsettled))
}

/// The slots in a constructor's accessible arguments: all, or those of its own type and its equals.
fn counted(kernel: &SizedTheory, symbol: SymbolId, own_only: bool) -> Vec<usize> {
    let info = kernel.symbol(symbol);
    let (Some(accessible), Some(target)) = (kernel.meaning().accessible(symbol), info.target)
    else {
        return vec![];
    };
    let slots = kernel.slots(symbol).iter().enumerate().filter(|(_, slot)| {
        slot.positive && slot.argument.is_some_and(|index| accessible[index as usize])
    });
    slots
        .filter(|(_, slot)| {
            !own_only || kernel.meaning().rank(slot.of) == kernel.meaning().rank(target)
        })
        .map(|(cell, _)| cell)
        .collect()
}

/// A symbol with no rule that is no constructor never becomes a constructor term, so its size is 0.
fn open_type(kernel: &SizedTheory, symbol: SymbolId) -> SizedSymbol {
    let info = kernel.symbol(symbol);
    let sizes = (0 as Cell..).zip(kernel.slots(symbol)).map(|(cell, slot)| match slot.argument {
        Some(_) if slot.positive => Size::variable(cell),
        None if info.rules.is_empty() => Size::number(0),
        _ => Size::Infinity,
    });
    SizedSymbol {
        symbol,
        sizes: sizes.collect(),
        sigma: vec![],
        rules: vec![vec![]; info.rules.len()],
        exempt: vec![],
    }
}
