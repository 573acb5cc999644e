//! Where the sizes in a rule come from.

use sizecert_certs::SymbolId;
use sizecert_verifier::workbench::{Instance, Obligations, SizedTheory, Slot};

#[derive(Clone, Copy, Debug)]
pub(super) enum Owner {
    /// The head, or a constructor pattern.
    Left,
    /// A variable of the rule.
    Fresh,
    /// A symbol of the right side, with its index among the rule's uses.
    Right(Instance, usize),
    /// A type that is written in the right side.
    Annotation,
}

pub(super) fn owners(
    kernel: &SizedTheory,
    head: SymbolId,
    obligations: &Obligations,
) -> Vec<Owner> {
    let mut owners = vec![Owner::Annotation; obligations.slots as usize];
    let mut own = |instance: Instance, owner| {
        owners[instance.base as usize..][..kernel.slots(instance.symbol).len()].fill(owner);
    };
    let patterns = obligations.patterns.iter().map(|&(instance, _)| instance);
    for instance in patterns.chain([Instance { symbol: head, base: 0 }]) {
        own(instance, Owner::Left);
    }
    for (index, used) in obligations.uses.iter().enumerate() {
        own(used.instance, Owner::Right(used.instance, index));
    }
    for &(fresh, _) in &obligations.fresh {
        owners[fresh as usize] = Owner::Fresh;
    }
    owners
}

/// The slots of an instance's arguments.
pub(super) fn argument_slots(kernel: &SizedTheory, instance: Instance) -> std::ops::Range<Slot> {
    instance.base..instance.base + kernel.argument_cells(instance.symbol, 1) as Slot
}

/// Whether a use of the symbol reads this slot of its type, so that its rules must keep below it:
/// the slot is in the result, or at a negative position of an argument.
pub(super) fn is_promise(kernel: &SizedTheory, symbol: SymbolId, slot: Slot) -> bool {
    let info = kernel.slots(symbol)[slot as usize];
    info.argument.is_none() || !info.positive
}

pub(super) struct Flow {
    pub owners: Vec<Owner>,
    /// For each slot, those that must be below it. None stands for `inf`.
    pub lowers: Vec<Vec<Option<Slot>>>,
}

impl Flow {
    pub fn new(kernel: &SizedTheory, head: SymbolId, obligations: &Obligations) -> Flow {
        let mut lowers = vec![vec![]; obligations.slots as usize];
        for &(lower, upper) in &obligations.inequalities {
            lowers[upper as usize].push(lower);
        }
        Flow { owners: owners(kernel, head, obligations), lowers }
    }

    /// The symbols whose sized types decide what flows into `roots`. It looks no further than a slot
    /// of a symbol's type for which `may_be_finite` is false.
    pub fn sources(
        &self,
        kernel: &SizedTheory,
        mut roots: Vec<Slot>,
        may_be_finite: impl Fn(SymbolId, Slot) -> bool,
    ) -> Vec<SymbolId> {
        let (mut seen, mut symbols) = (vec![false; self.owners.len()], vec![]);
        while let Some(slot) = roots.pop() {
            if std::mem::replace(&mut seen[slot as usize], true) {
                continue;
            }
            for &lower in self.lowers[slot as usize].iter().flatten() {
                match self.owners[lower as usize] {
                    Owner::Right(instance, _)
                        if may_be_finite(instance.symbol, lower - instance.base) =>
                    {
                        symbols.push(instance.symbol);
                        roots.extend(argument_slots(kernel, instance));
                    }
                    Owner::Annotation => roots.push(lower),
                    _ => {}
                }
            }
        }
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }
}
