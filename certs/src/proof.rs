//! The proof. `docs/format.md` gives the meaning of every step.

use crate::*;

/// An index into the [`Step`]s of the same derivation.
pub type StepId = u32;
/// An index into [`Certificate::subtypings`].
pub type SubtypingId = u32;
/// An index into [`Termination::accesses`].
pub type AccessId = u32;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub statement: Statement,
    /// What the proof takes on trust.
    pub assumptions: Vec<Assumption>,
    /// Shared by all derivations. Each refers only to earlier ones.
    pub subtypings: Vec<Subtyping>,
    /// For each symbol of the last statement, a derivation whose last step gives its type a sort.
    pub signature: Vec<Vec<Step>>,
    pub proof: Proof,
}

impl Certificate {
    /// The statement that the derivations are about: the last reworked one, or the only one.
    pub fn last_statement(&self) -> &Statement {
        self.proof.reworkings().last().map_or(&self.statement, |last| &last.statement)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Assumption {
    Confluence,
    SubjectReduction,
    /// Format 2.
    IdenticalCopies,
}

impl Assumption {
    pub const ALL: &[Assumption] =
        &[Assumption::Confluence, Assumption::SubjectReduction, Assumption::IdenticalCopies];

    /// Its name after `--assume`.
    pub fn name(self) -> &'static str {
        match self {
            Assumption::Confluence => "confluence",
            Assumption::SubjectReduction => "subject-reduction",
            Assumption::IdenticalCopies => "identical-copies",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Proof {
    Terminates(Termination),
    Loops(Loop),
    /// Format 2.
    Extended(Box<Extended>),
    /// Format 2: a loop that goes on with these moves after its reductions.
    Diverges(Loop, Vec<Move>),
}

impl Proof {
    /// Its core, if it is a proof of termination.
    pub fn termination(&self) -> Option<&Termination> {
        match self {
            Proof::Terminates(termination) => Some(termination),
            Proof::Extended(extended) => Some(&extended.termination),
            Proof::Loops(_) | Proof::Diverges(..) => None,
        }
    }

    /// The loop and its moves, if it is one.
    pub fn as_loop(&self) -> Option<(&Loop, &[Move])> {
        match self {
            Proof::Loops(proof) => Some((proof, &[])),
            Proof::Diverges(proof, moves) => Some((proof, moves)),
            Proof::Terminates(_) | Proof::Extended(_) => None,
        }
    }

    pub fn reworkings(&self) -> &[Reworking] {
        if let Proof::Extended(extended) = self { &extended.reworkings } else { &[] }
    }
}

/// A child of an application, an abstraction or a product, in the order of [`Term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Side {
    Left,
    Right,
}

/// One step of rewriting, at the end of a path from the root.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reduction {
    pub path: Vec<Side>,
    pub by: Rewrite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Rewrite {
    Beta,
    Rule(RuleId),
    /// An index equation of the rule at hand, from left to right. In types only.
    Equation(u32),
}

/// A proof that one type is below another. The step that cites it supplies the two types.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Subtyping {
    /// (refl): the two are one term, sizes included.
    Same,
    /// (size): `C^a ≤ C^b` if `a ≤ b`.
    Size,
    /// The functions, then the arguments by the parameter's polarity.
    Apply(SubtypingId, SubtypingId),
    /// The bodies.
    Lambda(SubtypingId),
    /// (prod): the domains the other way round, then the codomains.
    Product(SubtypingId, SubtypingId),
    /// (conv): reduce one of the two, and go on.
    Reduce(Side, Reduction, SubtypingId),
}

/// A typing step, with a proof that its type is below the one that is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Premise {
    pub step: StepId,
    pub subtyping: SubtypingId,
}

/// A typing step. The verifier computes its judgement from its premises, which are earlier steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Step {
    /// (ax): `Type` is a kind.
    Type,
    /// (var): adds a variable of type `ty` to the context of the step `outer`, or to the empty one.
    Binder { outer: Option<StepId>, ty: StepId },
    /// (weak): the bound variable `index` of the context of the step `context`.
    Bound { context: StepId, index: u32 },
    /// The n-th occurrence of a variable that the walk of the left side met, or a loop's n-th variable.
    Variable(u32),
    /// (symb): a symbol with its first arguments.
    Symbol { symbol: SymbolId, arguments: Vec<Premise> },
    /// (app)
    Apply { function: StepId, argument: Premise },
    /// (abs): binds the last variable of the context of the step `binder`.
    Lambda { binder: StepId, body: StepId },
    /// (prod): likewise.
    Product { binder: StepId, body: StepId },
    /// (conv): the type of `premise` takes one step.
    Reduce { premise: StepId, reduction: Reduction },
}

/// A proof that every well-typed term is strongly normalizing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Termination {
    /// One for each symbol.
    pub roles: Vec<Role>,
    /// Shared by all rules. Each refers only to earlier ones.
    pub accesses: Vec<Access>,
    /// One for each rule.
    pub rules: Vec<RuleProof>,
    /// One for each critical pair that is not trivial, where confluence has to be proved.
    pub joins: Vec<Join>,
    pub layers: Vec<Layer>,
    pub decreases: Vec<Decrease>,
}

/// The part that a symbol plays in the meaning of types.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Role {
    /// An object that is no constructor.
    Function,
    /// An object, with a flag for each argument.
    Constructor { accessible: Vec<bool> },
    /// A type-level symbol: its place in the order of types, and a polarity for each parameter.
    Type { rank: u32, polarities: Vec<Polarity> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Polarity {
    Positive,
    Negative,
    Invariant,
}

/// A step of the walk of a left side, at a pattern and its expected type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Access {
    /// Learn nothing here.
    Skip,
    /// A variable: alone, eta-expanded, or applied to distinct bound variables.
    Variable,
    /// A symbol, and a step for each of its arguments.
    Symbol(Vec<AccessId>),
    /// An abstraction, and a step for its body.
    Lambda(AccessId),
    /// Any application, whose argument has the type `domain`. Nothing in it is accessible.
    Apply { domain: TermId, function: AccessId, argument: AccessId },
    /// The expected type takes one step.
    ReduceType(Reduction, AccessId),
    /// The pattern takes one step.
    ReducePattern(Reduction, AccessId),
}

/// Derives an equation from an earlier one. The walk of the left side gives the first ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Equation {
    Flip(u32),
    /// The same child of both sides, which have the same rigid shape.
    Split(u32, Side),
    /// The left side takes one step.
    Reduce(u32, Reduction),
}

/// Why a rule, applied to fresh variables up to its symbol's arity, keeps terms computable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RuleProof {
    /// One for each argument of the head.
    pub arguments: Vec<AccessId>,
    pub equations: Vec<Equation>,
    /// The last one types the right side.
    pub steps: Vec<Step>,
    /// The type of the right side is below the head's result type.
    pub result: SubtypingId,
}

/// Closes the critical pair of the rule `inner` at `path` in the left side of the rule `outer`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Join {
    pub outer: RuleId,
    pub inner: RuleId,
    pub path: Vec<Side>,
    /// One parallel step from the inner reduct to the outer one, its paths in increasing order.
    pub steps: Vec<Reduction>,
}

/// Sizes for some symbols, as vectors. All that it omits is `inf`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    pub dimension: u32,
    /// In increasing order of symbol.
    pub symbols: Vec<SizedSymbol>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SizedSymbol {
    pub symbol: SymbolId,
    /// One for each cell of the symbol's type. In an argument, `inf` or a variable, which is named
    /// by a cell that holds it. In the result, any size over those variables.
    pub sizes: Vec<Size>,
    /// A constructor's size function Σ, one size a component. Empty for other symbols.
    pub sigma: Vec<Size>,
    /// For each rule of the symbol, in order, the sizes that its right side chooses: the instances
    /// ψ, each at the cell that names the variable, and the sizes in its types.
    pub rules: Vec<Vec<(Cell, Size)>>,
    /// Rules that need not keep the result's sizes, in increasing order. A use of the symbol that
    /// might reach one of them has `inf` there.
    pub exempt: Vec<RuleId>,
}

/// A (symb) step on a defined symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Call {
    pub rule: RuleId,
    pub step: StepId,
}

/// Splits the open component of the call graph whose least call is `component`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Decrease {
    /// Keeps only the edges from a call to the rules that its arguments unify with.
    Unify { component: Call },
    /// No call grows, and those that shrink are dropped. Measures are in increasing order of symbol.
    Measure { component: Call, layer: u32, measures: Vec<Measure> },
    /// Format 2. Each call's chosen argument is a subterm of its left side's, and the calls with a
    /// proper one are dropped. The choices are in increasing order of symbol.
    Subterm { component: Call, arguments: Vec<(SymbolId, u32)> },
}

/// A multiset of sizes over a symbol's size variables. A symbol with no measure has the empty one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Measure {
    pub symbol: SymbolId,
    pub sizes: Vec<Size>,
}

/// A well-typed term, and steps from it to a term that holds a well-typed instance of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Loop {
    /// For each free variable, a derivation whose last step gives its type a sort.
    pub variables: Vec<Vec<Step>>,
    /// The last step types the first term.
    pub start: Vec<Step>,
    pub reductions: Vec<Reduction>,
    /// Where the instance stands in the last term.
    pub path: Vec<Side>,
    /// The last step types the instance.
    pub instance: Vec<Step>,
}
