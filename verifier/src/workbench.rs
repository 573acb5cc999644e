//! The kernel's phases one at a time, for a program that writes or explains certificates. With these
//! the checker computes just what the verifier will. No verdict comes from here: [`crate::verify`]
//! starts again from the bytes. This module is released with the checker, and may change with it.
//!
//! | To | Use |
//! |---|---|
//! | Load a statement, match and rewrite | [`Theory`], and its [`Terms`] |
//! | Fill in what a source omits | [`Theory::fill`] |
//! | Learn which rules a reworking must simulate | [`translate`], between two [`Listing`]s |
//! | Check or replay a derivation | [`Derivation`], in a [`Setting`] |
//! | Give types a meaning, and slots | [`Meaning`], then [`SizedTheory::new`] |
//! | Plan the walk of a left side | [`Left`], a [`Goal`] at a time |
//! | Learn what a rule asks of sizes | [`SizedTheory::check_rule`], for its [`Obligations`] |
//! | Evaluate sizes and measures | [`SizedTheory::under`] a layer, and [`Sizes`] |
//! | Split the call graph | [`SizedTheory::call_graph`] |
//! | Take the steps of a loop | [`Evaluation`] |
//! | Try a whole certificate | [`check`] |

pub use crate::kernel::loops::{Evaluation, Exact, check as check_loop};
pub use crate::kernel::prelude::{
    Bindings, Budget, CheckedRule, Comparison, Component, Context, CriticalPair, Derivation, EMPTY,
    Edges, Equality, FirstOrder, Goal, HOLE, Induction, Instance, Judgement, KIND, LayerKind, Left,
    Levels, ListedRule, Listing, Meaning, Node, Obligations, Occurrence, Overlap, Result, Right,
    RuleInfo, Sequent, Setting, Shared, SizedTheory, Sizes, Slot, SlotInfo, SymbolInfo, TYPE,
    Terms, Theory, Trees, Usage, Use, Valuation, components, sized,
};
pub use crate::kernel::{check, rework::translate};
