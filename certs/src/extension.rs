//! Format 2: what a proof of termination or a loop may use beyond the paper's criterion.

use crate::*;

/// A proof of termination for the last statement of a chain, each of which simulates the one before.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Extended {
    pub reworkings: Vec<Reworking>,
    pub extensions: Extensions,
    pub termination: Termination,
}

/// The default is none of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Extensions {
    pub universes: Option<Universes>,
    /// The signed layers, each with how many of its last components fall.
    pub signed: Vec<(u32, u32)>,
    /// The layer that gives a meaning to types with negative occurrences.
    pub founding: Option<u32>,
    /// Base types that no rule can tell from variables.
    pub inert: Vec<SymbolId>,
    /// Whether a variable that is not computable may be an inaccessible argument of a constant.
    pub opaque: bool,
    /// Whether every defined type is a synonym, so that none of their rules counts as type-level.
    pub synonyms: bool,
}

/// Types get their meaning by levels. A role's rank is then a level, and a join is for two rules
/// of a large head: the first side of each of its paths picks the outer or the inner reduct.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Universes {
    /// The domain of each is its universe.
    pub decoders: Vec<SymbolId>,
    /// For each rule, the equations that follow those of its walk.
    pub inferences: Vec<Vec<Inference>>,
    pub lemmas: Lemmas,
}

/// Derives an equation `l = r : A` from an earlier one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Inference {
    /// `r = l : A`.
    Flip(u32),
    /// `l` takes one step.
    Reduce(u32, Reduction),
    /// `A` takes one step.
    ReduceType(u32, Reduction),
    /// `l` is `\x, t x`, and becomes `t`.
    Contract(u32),
    /// The argument at this place of the constructor that both sides apply.
    Split(u32, u32),
    /// `l` is the variable of a computable occurrence, whose type converts to `A`.
    Variable { equation: u32, occurrence: u32, conversion: SubtypingId },
    /// Any subterm that a small symbol or a small variable heads may become this term.
    Irrelevant(TermId),
}

/// Why rules such as associativity keep the value of a type. The default has no such rule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lemmas {
    /// The default constructor of each tree type.
    pub defaults: Vec<SymbolId>,
    /// The tree functions, each defined from earlier ones.
    pub functions: Vec<SymbolId>,
    pub claims: Vec<Claim>,
    /// The lemma rules, each with its claim.
    pub rules: Vec<(RuleId, u32)>,
}

/// On finite trees, `left` equals one of `rights`. The terms have no codes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Claim {
    pub left: TermId,
    pub rights: Vec<TermId>,
    /// The variable that the induction is on.
    pub induction: u32,
    /// Each step works on the first open case, and puts the cases that it opens first.
    pub proof: Vec<Case>,
}

/// A step in the proof of a claim. Side 0 is the left one, and the right ones follow.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Case {
    /// A case for each constructor of this variable's type.
    Split(u32),
    /// Rewrites by a defining rule.
    Rule { side: u32, path: Vec<Side>, rule: RuleId },
    /// Rewrites by an earlier claim, or by this one as the hypothesis: a case for each right side.
    Claim { side: u32, path: Vec<Side>, claim: u32 },
    /// The left side is one of the right sides.
    Close,
}

/// A step of a loop that may evaluate conditions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Move {
    /// In a first-order statement of one sort, a variable that nothing binds becomes the redex.
    Reduce(Reduction),
    /// Matches a conditional rule at `path`, sets the term aside, and goes on with the first test.
    Enter { path: Vec<Side>, rule: RuleId },
    /// Matches the condition's pattern. Goes on with the next test, or rewrites the term set aside.
    Leave,
}
