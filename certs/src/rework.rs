//! Format 2: from a statement to another that simulates it, so that the other's termination is enough.

use crate::*;

/// A new statement, and why it simulates the one before it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Reworking {
    /// Gives the rules that have to be simulated. Its terms are the new statement's.
    pub translation: Translation,
    /// Its first symbols are the old ones, in order.
    pub statement: Statement,
    /// For each symbol whose type changes, in increasing order.
    pub retypings: Vec<Retyping>,
    /// For each translated rule, the steps from its left side to its right side: one by a new rule
    /// at the root or a prefix, then beta steps.
    pub simulations: Vec<Vec<Reduction>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Translation {
    /// Each rule as it is.
    #[default]
    Identity,
    /// The linear variants of each rule, which cover matching on convertible copies.
    Variants,
    /// For each condition of each rule, in order, the stage that waits for its test.
    Unravel(Vec<TermId>),
    /// These symbols, each of a type `(A -> B) -> A -> B`, stand for application at `A -> B`.
    Explicit(Vec<SymbolId>),
    /// For each pair `(f, g)`, `application (f xs) y` is written `g xs y`.
    Uncurry { application: SymbolId, successors: Vec<(SymbolId, SymbolId)> },
}

/// A symbol's new type is a reduct of its old one, in the new statement.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Retyping {
    pub symbol: SymbolId,
    /// Gives the old type a sort.
    pub sorted: Vec<Step>,
    pub reductions: Vec<Reduction>,
}
