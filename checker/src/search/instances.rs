//! The least sizes that a right side can choose, once the sized types are known.

use sizecert_certs::{Cell, Layer, RuleId, Size};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{LayerKind, Obligations, Slot, Valuation, sized};

use super::flow::{Owner, owners};

/// A size that has grown in this many rounds feeds itself, and becomes `inf`.
const PATIENCE: u8 = 5;

/// The value of every cell of a rule.
pub(super) fn solve(
    valuation: Valuation,
    rule: RuleId,
    obligations: &Obligations,
) -> Result<Vec<Size>, Reject> {
    let Valuation { theory: kernel, layer, sizes, .. } = valuation;
    let (head, dimension) = (kernel.rule(rule).head, layer.dimension as usize);
    let falling = if let LayerKind::Signed(count) = valuation.kind { count as usize } else { 0 };
    let owners = owners(kernel, head, obligations);
    let mut values = valuation.evaluate_left(head, obligations)?;
    values[obligations.right_start as usize * dimension..].fill(Size::number(0));
    let mut stale = vec![true; obligations.uses.len()];
    // For each cell: the last round in which it grew, and in how many it has.
    let mut growth = vec![(0, 0); values.len()];
    for round in 1u32.. {
        let mut changed = false;
        for &(lower, upper) in &obligations.inequalities {
            for component in 0..dimension {
                let Some(target) = chosen_cell(layer, &owners, upper, component) else { continue };
                if let Some(Owner::Right(_, index)) = lower.map(|lower| owners[lower as usize])
                    && std::mem::take(&mut stale[index])
                {
                    valuation.fill_use(&obligations.uses[index], &mut values)?;
                }
                let bound = lower.map_or(&Size::Infinity, |lower| {
                    &values[lower as usize * dimension + component]
                });
                let (last, rounds) = &mut growth[target];
                // A falling size has no least value to start from.
                let is_unset = *rounds == 0 && component + falling >= dimension;
                if !is_unset && sizes.at_most(bound, &values[target])? {
                    continue;
                }
                *rounds += u8::from(std::mem::replace(last, round) != round);
                values[target] = if *rounds > PATIENCE {
                    Size::Infinity
                } else if is_unset {
                    bound.clone()
                } else {
                    sizes.max(bound, &values[target])?
                };
                if let Owner::Right(_, index) = owners[upper as usize] {
                    stale[index] = true;
                }
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    for (used, _) in obligations.uses.iter().zip(stale).filter(|(_, stale)| *stale) {
        valuation.fill_use(used, &mut values)?;
    }
    Ok(values)
}

/// The cell whose choice sets a component of a slot, if the right side has such a choice.
fn chosen_cell(layer: &Layer, owners: &[Owner], slot: Slot, component: usize) -> Option<usize> {
    let dimension = layer.dimension as usize;
    let cell = slot as usize * dimension + component;
    match owners[slot as usize] {
        Owner::Annotation => Some(cell),
        Owner::Right(instance, _) => {
            let base = instance.base as usize * dimension;
            Some(base + sized(layer, instance.symbol)?.sizes[cell - base].as_variable()? as usize)
        }
        Owner::Left | Owner::Fresh => None,
    }
}

/// What the certificate has to list of the values.
pub(super) fn choices(
    valuation: Valuation,
    rule: RuleId,
    obligations: &Obligations,
    values: Vec<Size>,
) -> Vec<(Cell, Size)> {
    let Valuation { theory: kernel, layer, .. } = valuation;
    let owners = owners(kernel, kernel.rule(rule).head, obligations);
    let dimension = layer.dimension as usize;
    let listed = |(cell, size): &(usize, Size)| {
        *size != Size::Infinity
            && chosen_cell(layer, &owners, (cell / dimension) as Slot, cell % dimension)
                == Some(*cell)
    };
    values.into_iter().enumerate().filter(listed).map(|(cell, size)| (cell as Cell, size)).collect()
}

/// An inequality that does not hold.
pub(super) struct Violation {
    pub slot: Slot,
    pub found: Size,
    pub allowed: Size,
}

/// The first inequality that the values break. Only one into the left side can be broken.
pub(super) fn violation(
    valuation: Valuation,
    rule: RuleId,
    obligations: &Obligations,
    values: &[Size],
) -> Result<Option<Violation>, Reject> {
    let (dimension, waived) = (valuation.layer.dimension as usize, valuation.waived_slots(rule));
    let binds =
        |(_, upper): &&(_, Slot)| *upper < obligations.right_start && !waived.contains(upper);
    for &(lower, slot) in obligations.inequalities.iter().filter(binds) {
        for component in 0..dimension {
            let value = |slot: Slot| &values[slot as usize * dimension + component];
            let (found, allowed) = (lower.map_or(&Size::Infinity, value), value(slot));
            if !valuation.sizes.at_most(found, allowed)? {
                return Ok(Some(Violation {
                    slot,
                    found: found.clone(),
                    allowed: allowed.clone(),
                }));
            }
        }
    }
    Ok(None)
}
