//! The methods of the search, and the one table that gives their order and their shares of work.
//!
//! To add one, write a file that implements [`Method`], and give it a row in [`TABLE`].

mod claimed;
mod counted;
mod edges;
mod large;
mod numerals;
mod small;
mod subterm;
mod template;

use sizecert_verifier::workbench::Component;

use super::Search;
use super::heights::Counting;
use super::templates::{Family, Floor};
use claimed::Claimed;
use counted::Counted;
use edges::Unification;
use large::WhenLarge;
use numerals::ForNumerals;
use small::WhenSmall;
use subterm::Subterm;

/// A way to take calls out of a component.
pub(super) trait Method: Sync {
    /// On success the step is in the search's plan. A later `round` allows more work.
    fn attempt(&self, search: &mut Search, component: &Component, round: u32) -> Attempt;
}

pub(super) enum Attempt {
    /// The components that are left.
    Split(Vec<Component>),
    /// No amount of work makes this method succeed on this component.
    Impossible,
    /// A later round may tell.
    Unknown,
}

impl From<Option<Vec<Component>>> for Attempt {
    fn from(rest: Option<Vec<Component>>) -> Attempt {
        rest.map_or(Attempt::Impossible, Attempt::Split)
    }
}

/// When a method is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Share {
    /// On every component as it arises. It starts no solver.
    Cheap,
    /// In this round and the later ones, each of which allows four times the work of the last.
    From(u32),
}

/// The solver's methods are in the order of their yield for their cost, on the termination
/// competition's problems. A family's numbers are its greatest coefficient, its greatest constant,
/// and where its arithmetic saturates.
pub(super) const TABLE: &[(Share, &dyn Method)] = &[
    (Share::Cheap, &Claimed),
    (Share::Cheap, &Counted(Counting::OwnHeight)),
    (Share::Cheap, &Unification),
    (Share::Cheap, &Counted(Counting::Height)),
    (Share::Cheap, &Counted(Counting::Nodes)),
    (Share::From(0), &Family::linear([1, 1, 5])),
    (Share::From(0), &WhenLarge(Family::offsets([1, 1, 4]))),
    (Share::From(0), &Family::offsets([2, 2, 8])),
    (Share::From(0), &Family::offsets([2, 2, 8]).minus(1)),
    (Share::From(0), &Family::lean_either([2, 1, 5]).minus(4)),
    (Share::From(0), &Family::either([1, 2, 7]).minus(1)),
    (Share::From(0), &Family::linear([1, 1, 5]).components(2)),
    (Share::From(0), &Family::products([3, 2, 16])),
    (Share::From(0), &Subterm),
    (Share::From(0), &Family::signed([1, 2, 6], Floor::Zero)),
    (Share::From(1), &Family::offsets([1, 1, 5]).components(2)),
    (Share::From(1), &Family::either([2, 2, 9]).minus(4)),
    (Share::From(1), &ForNumerals(Family::signed_with_integers())),
    (Share::From(1), &Family::linear([2, 3, 14])),
    (Share::From(1), &Family::linear([1, 2, 6]).components(2)),
    (Share::From(1), &Family::linear([1, 1, 4]).components(3)),
    (Share::From(1), &Family::signed([1, 1, 5], Floor::Rising)),
    (Share::From(2), &Family::either([2, 3, 12])),
    (Share::From(2), &Family::signed([2, 3, 8], Floor::Zero)),
    (Share::From(2), &Family::signed([1, 1, 5], Floor::Rising).measured_by(2)),
    (Share::From(2), &WhenSmall(Family::products([1, 1, 6]).components(2))),
    (Share::From(2), &Family::squares([3, 3, 32])),
    (Share::From(2), &Family::linear([2, 3, 8]).components(2)),
    (Share::From(2), &Family::offsets([1, 1, 6]).components(3)),
    (Share::From(2), &Family::signed_with_integers()),
    (Share::From(3), &Family::linear([1, 1, 4]).components(4)),
];
