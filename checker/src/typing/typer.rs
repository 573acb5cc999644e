//! The state of typing one symbol's type, one rule, or one term of a loop.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use sizecert_certs::{Equation, Inference, RuleId, Step, StepId, SubtypingId, SymbolId, TermId};
use sizecert_verifier::workbench::{Left as Walk, Meaning, Node, Terms, Theory};
use sizecert_verifier::{Fault, Reject};

use super::infer::Typed;
use super::left::Left;
use super::tables::{Table, Tables};
use crate::report::Cause;
use crate::show;

/// The most rewriting steps that typing one item may take. The rules may loop.
pub(super) const REDUCTIONS: u32 = 1_000_000;

/// Without universes, rules are typed first, since what their right sides need decides the roles.
static NO_ROLES: LazyLock<Meaning> = LazyLock::new(Meaning::default);

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// The source is wrong.
    IllTyped(String),
    /// The source is wrong if its rules are confluent. Otherwise other steps might have joined two types.
    Unjoined(String),
    /// The source may well be right.
    Undecided(Cause, String),
}

pub(crate) type Typing<T> = Result<T, Failure>;

impl From<Reject> for Failure {
    fn from(reject: Reject) -> Failure {
        match reject.fault {
            Fault::WorkLimit => Failure::reduction_bound(),
            Fault::TooManyArguments => Failure::Undecided(Cause::Unsupported, reject.to_string()),
            _ => Failure::Undecided(Cause::Typing, reject.to_string()),
        }
    }
}

impl Failure {
    pub(super) fn reduction_bound() -> Failure {
        let message =
            "type checking is past its bound on reduction; the rules may loop inside a type";
        Failure::Undecided(Cause::Typing, message.into())
    }
}

/// Works on terms with no sizes. The verifier puts slots into the same derivation.
pub(super) struct Typer<'a> {
    /// The kernel, with the variables and equations of the left side as the verifier will see them.
    pub mirror: Walk<'a>,
    pub meaning: &'a Meaning,
    pub tables: &'a mut Tables,
    pub rule: Option<RuleId>,
    /// Whether it types a term of a loop, and so may use only the rules that always fire.
    pub in_loop: bool,
    /// Rules that it may not use.
    pub avoided: Vec<RuleId>,
    pub reductions_left: u32,
    /// Whether a rule has been used, and so perhaps chosen over another.
    pub has_rewritten: bool,

    pub left: Left,
    /// The occurrence that a variable uses as a given argument of a given symbol, or elsewhere.
    pub chosen: FxHashMap<(u32, Option<(SymbolId, u32)>), u32>,
    /// Why typing might fail though the rule is right.
    pub doubt: Option<String>,
    /// With universes, the first occurrence that was used though it is not computable.
    pub inaccessible: Option<u32>,

    pub equation_steps: Vec<Equation>,
    /// With universes, these take the place of `equation_steps`.
    pub inferences: Vec<Inference>,
    /// Each equation that is used as a rule and its right side, by its left side with domains erased.
    pub oriented: FxHashMap<TermId, (u32, TermId)>,
    pub oriented_heads: FxHashSet<TermId>,
    pub used_equation: bool,

    pub stuck: FxHashSet<TermId>,
    pub normal: FxHashSet<TermId>,
    pub converted: FxHashMap<(TermId, TermId), Option<SubtypingId>>,

    pub steps: Table<Step>,
    /// The context: the step and the type of each binder, nearest last.
    pub binders: Vec<(StepId, TermId)>,
    pub inferred: FxHashMap<(Option<StepId>, TermId), Typed>,
}

impl<'a> Typer<'a> {
    pub fn new(kernel: &'a mut Theory, tables: &'a mut Tables, rule: Option<RuleId>) -> Self {
        Typer::with_meaning(kernel, &NO_ROLES, tables, rule)
    }

    pub fn with_meaning(
        kernel: &'a mut Theory,
        meaning: &'a Meaning,
        tables: &'a mut Tables,
        rule: Option<RuleId>,
    ) -> Self {
        Typer {
            mirror: Walk::new(kernel, meaning, &[], rule.unwrap_or_default()),
            meaning,
            avoided: vec![],
            inferences: vec![],
            tables,
            rule,
            in_loop: false,
            reductions_left: REDUCTIONS,
            has_rewritten: false,
            left: Left::default(),
            chosen: FxHashMap::default(),
            doubt: None,
            inaccessible: None,
            equation_steps: vec![],
            oriented: FxHashMap::default(),
            oriented_heads: FxHashSet::default(),
            used_equation: false,
            stuck: FxHashSet::default(),
            normal: FxHashSet::default(),
            converted: FxHashMap::default(),
            steps: Table::default(),
            binders: vec![],
            inferred: FxHashMap::default(),
        }
    }

    pub fn for_loop(kernel: &'a mut Theory, tables: &'a mut Tables) -> Self {
        Typer { in_loop: true, ..Typer::new(kernel, tables, None) }
    }

    pub fn kernel(&self) -> &Theory {
        self.mirror.theory
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.mirror.theory.terms
    }

    pub fn node(&self, term: TermId) -> Node {
        self.kernel().terms[term].node
    }

    pub fn is_variable(&self, term: TermId) -> bool {
        matches!(self.node(term), Node::Variable(_))
    }

    pub fn has_universes(&self) -> bool {
        self.meaning.levels().is_some()
    }

    pub fn head(&self, term: TermId) -> Node {
        self.kernel().terms.head(term)
    }

    pub fn argument_count(&self, term: TermId) -> u32 {
        self.kernel().terms[term].arguments
    }

    pub fn show(&self, term: TermId) -> String {
        show::term(self.tables.names(), &self.kernel().terms, self.rule, term)
    }

    /// A type error, unless something that the left side implies may have been missed.
    pub fn ill_typed(&self, message: String) -> Failure {
        match &self.doubt {
            Some(doubt) => Failure::Undecided(Cause::Typing, format!("{message}; {doubt}")),
            None => self.mismatch(message),
        }
    }

    /// Two types were found to differ.
    pub fn mismatch(&self, message: String) -> Failure {
        if self.has_rewritten { Failure::Unjoined(message) } else { Failure::IllTyped(message) }
    }
}
