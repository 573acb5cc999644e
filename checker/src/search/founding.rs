//! The layer that gives a meaning to types with negative occurrences. It measures no call.

use sizecert_certs::{Size, SizedSymbol, SymbolId};
use sizecert_verifier::workbench::{SizedTheory, sized};

use super::Search;
use super::draft::Draft;
use super::templates::{self, Family, Outcome, Query};
use crate::report::{Cause, Obstacle};

/// The solver's effort, on the scale of the search's rounds.
const EFFORT: u32 = 2;
const FAMILIES: [Family; 2] =
    [Family::offsets([2, 2, 8]).founding(), Family::either([2, 2, 10]).founding()];

impl Search<'_> {
    pub(super) fn lacks_founding(&self) -> bool {
        self.founding.is_none() && self.outline.extensions.founding.is_some()
    }

    pub(super) fn find_founding(&mut self) {
        let draft = FAMILIES.iter().find_map(|family| {
            self.allow_work(self.total_slots());
            let query = Query { system: self.system(), component: &[], claims: &[], measures: &[] };
            let outcome = templates::solve(query, family, EFFORT, self.stop);
            match self.note_failure(outcome) {
                Outcome::Found(found) => Some(found.draft),
                Outcome::Impossible | Outcome::Unknown => None,
            }
        });
        if let Some(mut draft) = draft {
            complete(self.system().kernel, &mut draft);
            self.founding = Some(self.drafts.len());
            self.drafts.push(draft);
        }
    }

    /// One obstacle for each negative occurrence, if the search for their layer has failed.
    pub(super) fn blame_negative(&self) -> Vec<Obstacle> {
        let blame = |&(symbol, argument): &(SymbolId, u32)| {
            let message = format!(
                "the type that `{}` builds is negative in its argument {}, and no sizes were found under which that function is only given smaller data",
                self.name(symbol),
                argument + 1
            );
            Obstacle::in_symbol(self.source, symbol, Cause::Accessibility, message)
        };
        let has_failed = self.lacks_founding() && self.has_hope() && !self.was_stopped;
        self.system().kernel.meaning().negative.iter().filter(|_| has_failed).map(blame).collect()
    }
}

/// The layer must list every symbol. Those that no constraint has touched get no sizes.
fn complete(kernel: &SizedTheory, draft: &mut Draft) {
    let unsized_type = |symbol: SymbolId| SizedSymbol {
        symbol,
        sizes: vec![Size::Infinity; kernel.slots(symbol).len()],
        sigma: Vec::from_iter(kernel.meaning().accessible(symbol).map(|_| Size::number(0))),
        rules: vec![vec![]; kernel.symbol(symbol).rules.len()],
        exempt: vec![],
    };
    let of = |symbol| sized(&draft.layer, symbol).cloned().unwrap_or_else(|| unsized_type(symbol));
    draft.layer.symbols = (0..kernel.symbols.len() as SymbolId).map(of).collect();
    draft.forget_values();
}
