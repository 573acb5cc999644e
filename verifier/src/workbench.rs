//! The kernel's phases one at a time, for a program that writes or explains certificates. With these
//! the checker computes just what the verifier will. No verdict comes from here: [`crate::verify`]
//! starts again from the bytes. This module is released with the checker, and may change with it.
//!
//! | To | Use |
//! |---|---|
//! | Load a statement, match and rewrite | [`Theory`], and its [`Terms`] |
//! | Fill in what a source omits | [`Theory::fill_type`], [`Theory::fill_right`] |
//! | Learn which rules a reworking must simulate | [`translate`], between two [`Listing`]s |
//! | Check or replay a derivation | [`Derivation`], in a [`Setting`] |
//! | Give types a meaning, and slots | [`Meaning`], then [`SizedTheory::new`] |
//! | Plan the walk of a left side | [`Left`], a [`Goal`] at a time |
//! | Learn what a rule asks of sizes | [`SizedTheory::check_rule`], for its [`Obligations`] |
//! | Evaluate sizes and measures | [`SizedTheory::under`] a layer, and [`Sizes`] |
//! | Split the call graph | [`SizedTheory::call_graph`] |
//! | Take the steps of a loop | [`Evaluation`] |
//! | Try a whole certificate | [`check`] |

pub use crate::kernel::budget::Budget;
pub use crate::kernel::calls::{Component, Edges};
pub use crate::kernel::check;
pub use crate::kernel::graph::components;
pub use crate::kernel::loops::{Evaluation, Exact, check as check_loop};
pub use crate::kernel::meaning::{
    CriticalPair, FirstOrder, Induction, Levels, Meaning, Overlap, Sequent, Trees,
};
pub use crate::kernel::reject::Result;
pub use crate::kernel::rework::translate;
pub use crate::kernel::rule::{CheckedRule, Equality, Goal, Left, Right, Shared, Usage};
pub use crate::kernel::size::{
    Instance, LayerKind, Obligations, SizedTheory, Sizes, SlotInfo, Use, Valuation, sized,
};
pub use crate::kernel::term::{
    Bindings, Context, EMPTY, HOLE, KIND, ListedRule, Listing, Node, RuleInfo, Slot, SymbolInfo,
    TYPE, Terms, Theory,
};
pub use crate::kernel::typing::{Comparison, Derivation, Judgement, Occurrence, Setting};
