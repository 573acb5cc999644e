//! What is proved: typed symbols and rewrite rules, with no sizes.

use crate::*;

/// An index into [`Statement::terms`].
pub type TermId = u32;
/// An index into [`Statement::symbols`].
pub type SymbolId = u32;
/// An index into [`Statement::rules`].
pub type RuleId = u32;

/// A rewrite system of the Calculus of Algebraic Constructions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Statement {
    pub calculus: Calculus,
    pub matching: Matching,
    /// Each term refers only to earlier ones.
    pub terms: Vec<Term>,
    /// Each type mentions only earlier symbols. Names are distinct.
    pub symbols: Vec<Symbol>,
    pub rules: Vec<Rule>,
}

/// Which terms the source has. Termination is proved for all of `Constructions`, which holds the
/// others; a loop must lie in the source's own calculus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Calculus {
    /// No abstraction and no applied variable.
    FirstOrder,
    /// No variable ranges over types: simple types, and Dedukti's λΠ.
    LambdaPi,
    #[default]
    Constructions,
}

/// How a left side matches. Neither way is modulo eta, and both ignore a pattern's domains.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Matching {
    /// `$f x` matches an application.
    #[default]
    Plain,
    /// A variable applied to distinct bound variables matches any body.
    HigherOrder,
}

/// One node of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Term {
    /// The paper's star.
    Type,
    Symbol(SymbolId),
    /// A de Bruijn index: 0 is the nearest binder.
    Bound(u32),
    /// An index into [`Rule::variables`].
    Variable(u32),
    /// The function, then the argument.
    Apply(TermId, TermId),
    /// The domain, then the body.
    Lambda(TermId, TermId),
    /// The domain, then the codomain, which stands under a binder even if it does not use it.
    Product(TermId, TermId),
    /// What a source leaves out: the domain of an abstraction, or the type of a definition.
    /// No typing rule derives it.
    Hole,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Symbol {
    #[serde(deserialize_with = "encoding::name")]
    pub name: String,
    pub ty: TermId,
    /// The fewest arguments that the source lets it have: 0 unless the format declares arities.
    pub arity: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub variables: Vec<Variable>,
    pub left: TermId,
    pub right: TermId,
    pub firing: Firing,
}

/// A rule's variable. Its type is read off the left side, and its name is only for display.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variable {
    /// `_` for a wildcard.
    #[serde(deserialize_with = "encoding::name")]
    pub name: String,
}

/// When a rule whose left side matches applies in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Firing {
    #[default]
    Always,
    /// Only when a further test holds, as with Dedukti's brackets. Termination is proved as if it
    /// always did, and a loop may not use the rule.
    Guarded,
    /// Format 2: only when each test `ti` reduces to an instance of its pattern `pi`, from left to
    /// right. The term is the list `Type t1 p1 ... tn pn`.
    Conditional(TermId),
    /// Format 2: the rule is commutativity, `f $x $y --> f $y $x`, or associativity,
    /// `f (f $x $y) $z --> f $x (f $y $z)`. It applies both ways, and does not count as a step.
    Equation,
    /// Format 2: only when the variables have the simple types that the source declares for them.
    /// The term is the list `Type T0 ... Tn`.
    AtTypes(TermId),
}
