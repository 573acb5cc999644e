//! Why a certificate is refused: the condition that fails, and where.

use std::fmt;

use crate::kernel::prelude::*;

pub type Result<T> = std::result::Result<T, Reject>;
/// For a search that may find nothing, and may also be cut short by a rejection.
pub type Found<T> = Result<Option<T>>;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reject {
    pub fault: Fault,
    /// From the outside in.
    pub location: Vec<Location>,
    pub(crate) mismatch: Option<Box<Mismatch>>,
}

/// The two things that should have agreed: what was found, then what was expected or allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// Each is a table whose first node is its root.
    Terms(Vec<Node>, Vec<Node>),
    /// Two sizes, or two multisets. Their variables are cells.
    Sizes(Vec<Size>, Vec<Size>),
}

impl Fault {
    pub(crate) fn showing(self, mismatch: Mismatch) -> Reject {
        Reject { mismatch: Some(Box::new(mismatch)), ..self.into() }
    }
}

/// A part of a certificate. All count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    Symbol(SymbolId),
    Rule(RuleId),
    Step(StepId),
    Equation(u32),
    Layer(u32),
    Decrease(u32),
    Reduction(u32),
    /// What follows is in this statement and not the last: 0 is the certificate's own, and each
    /// reworking gives the next.
    Statement(u32),
    /// One of the rules that a reworking has to simulate.
    Simulation(u32),
    Claim(u32),
}

/// Declares each condition once, beside its message.
macro_rules! faults {
    ($($name:ident: $message:literal,)*) => {
        /// A condition that fails. `docs/soundness.md` gives the reason for each.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Fault {
            Decode(DecodeError),
            /// The proof rests on an assumption that the caller does not grant.
            Assumes(Assumption),
            $(#[doc = $message] $name,)*
        }

        impl fmt::Display for Fault {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    Fault::Decode(error) => error.fmt(f),
                    Fault::Assumes(assumption) => {
                        write!(f, "the proof needs --assume {}", assumption.name())
                    }
                    $(Fault::$name => f.write_str($message),)*
                }
            }
        }
    };
}

faults! {
    WorkLimit: "checking is past the limit on work",
    Overflow: "a number is past the limit of its type",
    Reference: "an index is out of range, or does not refer to an earlier entry",
    Count: "a list does not have one entry for each thing that it must cover",
    Unsorted: "a list is not in increasing order",
    Unsupported: "the certificate uses a feature that this verifier does not know",
    DuplicateName: "two symbols have one name",
    SymbolScope: "a symbol's type is not closed, or mentions a symbol that is not earlier",
    RuleScope: "a rule holds a loose index, an unlisted variable, or a hole outside a domain",
    LeftHead: "the left side is not headed by a symbol",
    TooManyArguments: "a symbol on the left has more arguments than its type shows",
    Path: "a path leaves the term, or enters the domain of an abstraction",
    NotARedex: "a reduction does not apply at its position",
    UnboundVariable: "the right side has a variable that the left side does not bind",
    Context: "premises stand in different contexts, or the conclusion in a context that is not empty",
    NotASort: "a term that must be a type or a kind is neither",
    KindBody: "the body of an abstraction is a kind",
    NotAProduct: "a type that must be a product is not one",
    NotComputable: "the right side uses a variable that is not accessible in the left side",
    Subtyping: "a subtyping step does not fit its two types",
    Conclusion: "the derivation types some other term",
    Role: "a symbol's role does not fit its type",
    ObjectPolarity: "a parameter that is an object has a polarity",
    AccessibleType: "an accessible argument is a type",
    TypeOrder: "a type-level symbol occurs where the order of types forbids it",
    NotPositive: "a type occurs in an accessible argument of its own rank, and not positively",
    NotAParameter: "a type variable of an accessible argument is not a parameter of the result",
    Polarity: "a parameter occurs against its polarity",
    InaccessibleIndex: "the type of an accessible argument depends on an inaccessible one",
    TypesFirst: "a symbol's type depends, through types and rules, on the symbol",
    Unsafe: "the head's type arguments are not distinct variables, or overlapping type-level rules compare one",
    Access: "a step of the walk of the left side does not fit its pattern and type",
    UntypedAccess: "with type-level rules, a pattern may be neither reduced nor given a chosen type",
    NotInjective: "an equation is split at a head that is not rigid",
    EquationOnType: "an equation is used on a type, or mentions a bound variable",
    Dimension: "a layer has no component",
    ArgumentSize: "a size in an argument is neither a variable nor inf",
    SizeScope: "a size mentions a variable that is not one of its symbol's",
    NegativeSize: "an accessible argument has a size at a negative position",
    InfiniteSize: "a size function or a measure holds inf",
    Difference: "a size is subtracted from in a measure, or in a layer whose sizes may be transfinite",
    ProductOfDifference: "a difference is multiplied by a size that is not a number",
    BelowSigma: "a constructor's result size is below its size function",
    ChosenSize: "the certificate chooses a size that is not the right side's to choose",
    SizeOrder: "a size is not below the one that subtyping needs",
    NoComponent: "no open component of the call graph starts at this call",
    CallGrows: "the measure of a call is not below or equal to that of its left side",
    CallCycle: "a cycle of calls is left",
    NotLeftLinear: "confluence: a variable occurs twice in a left side",
    NotAPattern: "confluence: a left side holds a beta-redex or an applied variable",
    NotJoined: "confluence: a critical pair is not closed",
    NotParallel: "confluence: the steps that close a critical pair are not parallel",
    EmptyLoop: "the loop has no step",
    GuardedRule: "the loop uses a rule that does not always apply",
    OutsideCalculus: "a term of the loop is not a term of the source's calculus",
    ConditionalRule: "a conditional rule is used or left without its conditions, or has none that can be read",
    NotEntered: "a loop leaves a test that it has not entered",
    Combination: "the proof combines methods, or a method and type-level rules, that are not argued together",
    Restated: "a reworked statement changes the calculus, the matching, or a type with no reason",
    NotSimulated: "a rule is not simulated by one step of a new rule and then beta steps",
    Synonym: "a defined type is no synonym: it has several rules, or its rule matches on something",
    NotSimplyTyped: "the statement is not simply typed, with plain matching and its arities obeyed",
    NotOneSorted: "the statement is not first-order with one sort",
    Uncurrying: "a left side applies a variable, or a successor does not take one more argument",
    NotAnEquation: "an equation is not the commutativity or the associativity of a symbol of a fitting type",
    NotExtended: "a rule of an associative symbol has no extension",
    Sign: "a signed layer has a size of the wrong sign, a product, or an empty maximum",
    NotFounded: "the founding layer does not bound a negative occurrence, or does not cover every symbol",
    NotInert: "an inert type is built by a symbol, or a left side applies something other than a symbol",
    NotASubterm: "the argument of a call is not a subterm of its left side's",
    Polymorphic: "universes: a binder ranges over types",
    NotAUniverse: "universes: a decoder is not of a type `U -> Type` for a constant type of its own",
    NotACode: "universes: a rule of a decoder is not on a fully applied code that heads no rule",
    DataOrder: "universes: a data type needs, and is needed by, something other than data of its level",
    Level: "universes: a type is above the level that its place allows",
    NotData: "universes: a constructor does not build data, is not strictly positive, or has rules above level 0",
    NotLinear: "universes: a variable occurs twice in a left side",
    LargePattern: "universes: a pattern that may decide a type is neither a variable nor a constructor above level 0",
    Inference: "universes: an equation is derived or used in a way that its type does not allow",
    UniverseSize: "universes: a layer subtracts, exempts a rule, or gives a default a size",
    NotATree: "lemmas: a type, a function or a term is not made of finite trees",
    NotStructural: "lemmas: a defining rule calls a later function, or its own head on no smaller arguments",
    NotProved: "lemmas: a step does not fit its case, a case is left open, or a lemma rule is not its claim",
    NotAnInstance: "the loop does not end in an instance of its first term",
}

impl From<Fault> for Reject {
    fn from(fault: Fault) -> Reject {
        Reject { fault, location: vec![], mismatch: None }
    }
}

impl fmt::Display for Reject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for location in &self.location {
            let place = format!("{location:?}").to_lowercase();
            write!(f, "{}: ", place.replace('(', " ").replace(')', ""))?;
        }
        self.fault.fmt(f)
    }
}

impl std::error::Error for Reject {}

pub(crate) fn require(condition: bool, fault: Fault) -> Result<()> {
    if condition { Ok(()) } else { Err(fault.into()) }
}

/// The entry of a table that the certificate names.
pub(crate) fn entry<T>(table: &[T], index: u32) -> Result<&T> {
    Ok(table.get(index as usize).ok_or(Fault::Reference)?)
}

/// Says where a check was made, should it fail.
pub(crate) fn at<T>(location: Location, result: Result<T>) -> Result<T> {
    result.map_err(|mut reject| {
        reject.location.insert(0, location);
        reject
    })
}

/// Checks each of some numbered items, and says at which one a check fails.
pub(crate) fn each<T, R>(
    location: fn(u32) -> Location,
    items: impl IntoIterator<Item = T>,
    mut check: impl FnMut(u32, T) -> Result<R>,
) -> Result<Vec<R>> {
    (0..).zip(items).map(|(id, item)| at(location(id), check(id, item))).collect()
}
