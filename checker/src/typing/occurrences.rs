//! Which occurrence of a repeated variable gives a use its sizes.

use rustc_hash::{FxHashMap, FxHashSet};
use sizecert_certs::Step;

use super::left::Placed;
use super::rule::TypedRule;
use super::typer::Typer;

impl Typer<'_> {
    /// Picks the occurrence whose sizes each use of a variable takes: one that is the same argument
    /// of the same symbol, or else the deepest, which is the smallest. All have one type.
    pub fn choose_occurrences(&mut self) {
        let site = |placed: &Placed| self.left.sites[placed.site as usize];
        let mut order: Vec<(u32, &Placed)> = (0..).zip(&self.left.occurrences).collect();
        order.sort_by_key(|(_, placed)| (!site(placed).reachable, site(placed).depth));
        let mut types = FxHashMap::default();
        order.retain(|(_, placed)| *types.entry(placed.variable).or_insert(placed.ty) == placed.ty);
        order.sort_by_key(|(_, placed)| {
            (!site(placed).reachable, std::cmp::Reverse(site(placed).depth))
        });
        for (occurrence, placed) in order {
            self.chosen.entry((placed.variable, None)).or_insert(occurrence);
            self.chosen.entry((placed.variable, site(placed).argument)).or_insert(occurrence);
        }
    }
}

/// Moves each use on to the next occurrence of its variable that has the same type. An occurrence
/// that is used as the same argument of the same symbol keeps its uses.
pub(crate) fn take_others(TypedRule { proof, left, .. }: &mut TypedRule) {
    let mut kept = FxHashSet::default();
    for step in &proof.steps {
        let Step::Symbol { symbol, arguments } = step else { continue };
        for (place, argument) in (0..).zip(arguments) {
            if let Step::Variable(used) = proof.steps[argument.step as usize] {
                let site = left.sites[left.occurrences[used as usize].site as usize];
                kept.extend((site.argument == Some((*symbol, place))).then_some(used));
            }
        }
    }
    let mut copies = FxHashMap::<_, Vec<u32>>::default();
    for (id, placed) in (0..).zip(&left.occurrences) {
        copies.entry((placed.variable, placed.ty)).or_default().push(id);
    }
    for step in &mut proof.steps {
        if let Step::Variable(used) = step
            && !kept.contains(used)
        {
            let placed = left.occurrences[*used as usize];
            let copies = &copies[&(placed.variable, placed.ty)];
            *used = copies[copies.partition_point(|copy| copy <= used) % copies.len()];
        }
    }
}
