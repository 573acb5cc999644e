//! Type checks a source, fills in what it omits, and writes the derivations of a certificate.
//! No size is chosen here: the verifier's kernel turns these derivations into obligations on sizes.

mod convert;
mod indices;
mod infer;
pub(crate) mod left;
pub(crate) mod occurrences;
mod reduce;
mod rewriter;
mod rule;
mod tables;
mod typed_indices;
mod typer;

use std::convert::Infallible;
use std::time::Instant;

use sizecert_certs::{Certificate, Firing, Proof, RuleId, Statement, Step, SymbolId, Term, TermId};
use sizecert_syntax::{Diagnostic, Place, Source};
use sizecert_verifier::workbench::{
    Budget, HOLE, KIND, Meaning, Node, Occurrence, SizedTheory, SymbolInfo, Theory,
};

use crate::report::{Cause, Obstacle};
use crate::rework::restate::has_equations;
use infer::Around;
pub(crate) use rewriter::Rewriter;
use rule::Attempt;
pub(crate) use rule::TypedRule;
pub(crate) use tables::{Tables, export_into};
use typer::{Failure, Typer, Typing};

/// The work that typing one item may take: a base, so much for each node of the item, and so much
/// for each term of the source, since a short rule may have to convert the long types of its symbols.
const BASE_WORK: u64 = 8 << 20;
const WORK_PER_NODE: u64 = 2_000;
const WORK_PER_TERM: u64 = 400;

/// Why there is no [`Elaboration`].
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    /// The source is invalid.
    Invalid(Diagnostic),
    Obstacle(Obstacle),
}

/// A source whose signature is well typed.
#[derive(Clone, Debug)]
pub(crate) struct Elaboration<Phase = Theory> {
    /// Holds the statement with its holes filled.
    pub kernel: Phase,
    pub tables: Tables,
    pub signature: Vec<Vec<Step>>,
    pub rules: Vec<Result<TypedRule, Obstacle>>,
    /// For each term of the source, its number of nodes as a tree.
    nodes: Vec<u64>,
    /// With universes the rules are typed under it. Otherwise it is the default.
    meaning: Meaning,
}

/// Tells whether the rules are confluent, should a type error depend on that.
pub(crate) type Confluent<'a> = &'a mut dyn FnMut(&mut Theory) -> bool;

pub(crate) fn unlimited() -> Budget {
    Budget::new(u64::MAX)
}

pub(crate) fn out_of_time(source: &Source) -> Obstacle {
    Obstacle::in_file(source, Cause::TimeLimit, "the time limit was reached".into())
}

impl<Phase> Elaboration<Phase> {
    pub fn statement(&self) -> &Statement {
        &self.tables.statement
    }

    pub fn certificate(&self, proof: Proof) -> Certificate {
        Certificate {
            statement: self.statement().clone(),
            assumptions: vec![],
            subtypings: self.tables.subtypings.entries.clone(),
            signature: self.signature.clone(),
            proof,
        }
    }

    /// The same derivations, with the kernel in another phase.
    pub fn with_kernel<Next, Error>(
        self,
        change: impl FnOnce(Phase) -> Result<Next, Error>,
    ) -> Result<Elaboration<Next>, Error> {
        let Elaboration { kernel, tables, signature, rules, nodes, meaning } = self;
        Ok(Elaboration { kernel: change(kernel)?, tables, signature, rules, nodes, meaning })
    }
}

impl Elaboration<SizedTheory> {
    /// A copy with no roles and no slots.
    pub fn unsized_copy(&self) -> Elaboration {
        let copy = self.clone().with_kernel(|sized| Ok::<_, Infallible>(sized.into_theory()));
        copy.unwrap_or_else(|never| match never {})
    }
}

impl Elaboration {
    pub fn rewriter(&mut self) -> Rewriter<'_> {
        Rewriter { theory: &mut self.kernel, tables: &mut self.tables }
    }

    pub fn new(
        source: &Source,
        deadline: Instant,
        confluent: Confluent,
    ) -> Result<Elaboration, Halt> {
        let mut kernel = Theory::load(&source.statement, unlimited())
            .map_err(|reject| Halt::Obstacle(Obstacle::unsupported(source, &reject)))?;
        classify_definitions(&mut kernel);
        Elaboration::of(source, (kernel, Meaning::default()), deadline, confluent)
    }

    /// Takes each rule as soon as the symbols in it are typed, so that later items meet it filled in.
    pub fn of(
        source: &Source,
        (kernel, meaning): (Theory, Meaning),
        deadline: Instant,
        confluent: Confluent,
    ) -> Result<Elaboration, Halt> {
        let statement = &source.statement;
        let (tables, (nodes, newest)) = (Tables::new(source, &kernel), measure(statement));
        let mut this =
            Elaboration { kernel, tables, signature: vec![], rules: vec![], nodes, meaning };
        let mut ready = vec![vec![]; statement.symbols.len()];
        for (id, rule) in (0..).zip(&statement.rules) {
            ready[newest[rule.left as usize].max(newest[rule.right as usize]) as usize].push(id);
        }
        let in_time = || {
            if Instant::now() < deadline {
                Ok(())
            } else {
                Err(Halt::Obstacle(out_of_time(source)))
            }
        };
        let mut rules = vec![];
        for (symbol, ready) in (0..).zip(ready) {
            in_time()?;
            let steps = this.type_symbol(source, symbol);
            let place = source.symbol_places[symbol as usize];
            let steps = steps.map_err(|failure| this.halt(source, place, failure, confluent))?;
            this.signature.push(steps);
            for rule in ready {
                in_time()?;
                let (typed, place) =
                    (this.type_rule(source, rule, false), source.rule_places[rule as usize]);
                rules.push(
                    match typed.map_err(|failure| this.halt(source, place, failure, confluent)) {
                        Ok(typed) => (rule, Ok(typed)),
                        Err(Halt::Obstacle(obstacle)) => {
                            (rule, Err(Obstacle { rule: Some(rule), ..obstacle }))
                        }
                        Err(invalid) => return Err(invalid),
                    },
                );
            }
        }
        rules.sort_by_key(|(rule, _)| *rule);
        this.rules = rules.into_iter().map(|(_, typed)| typed).collect();
        this.kernel.terms.budget = unlimited();
        Ok(this)
    }

    /// Types a rule again, from the normal forms of its patterns.
    pub fn with_reduced_patterns(&mut self, source: &Source, rule: RuleId) -> Option<TypedRule> {
        let typed = self.type_rule(source, rule, true).ok();
        self.kernel.terms.budget = unlimited();
        typed
    }

    /// A derivation for one of a loop's terms, with its type. The variable `i` has the type
    /// `variables[i]`, and the term stands under `binders`, outermost first.
    pub fn derive(
        &mut self,
        term: TermId,
        variables: &[TermId],
        binders: &[TermId],
    ) -> Option<(Vec<Step>, TermId)> {
        self.kernel.terms.budget = Budget::new(16 * BASE_WORK);
        let mut typer = Typer::for_loop(&mut self.kernel, &mut self.tables);
        for (variable, &ty) in (0..).zip(variables) {
            typer.mirror.occurrences.push(Occurrence { variable, ty, computable: true });
            typer.chosen.insert((variable, None), variable);
        }
        let typed = binders
            .iter()
            .try_for_each(|&ty| typer.bind(ty).map(drop))
            .and_then(|()| typer.infer(term, Around::default()));
        let derived = typed
            .ok()
            .filter(|typed| typed.term == term)
            .map(|typed| (typer.finish(typed.step), typed.ty));
        self.kernel.terms.budget = unlimited();
        derived
    }

    /// The weak head normal form of one of a loop's types, within the kernel's budget.
    pub fn whnf(&mut self, term: TermId) -> Option<TermId> {
        Typer::for_loop(&mut self.kernel, &mut self.tables).whnf(term, &mut Default::default()).ok()
    }

    fn allow_work(&mut self, terms: &[TermId]) {
        let nodes: u64 = terms.iter().map(|&term| self.nodes[term as usize]).sum();
        self.kernel.terms.budget = Budget::new(
            BASE_WORK + WORK_PER_NODE * nodes + WORK_PER_TERM * self.nodes.len() as u64,
        );
    }

    fn type_symbol(&mut self, source: &Source, symbol: SymbolId) -> Typing<Vec<Step>> {
        self.allow_work(&[source.statement.symbols[symbol as usize].ty]);
        let mut ty = self.kernel.symbol(symbol).ty;
        if let (HOLE, Some(&rule)) = (ty, self.kernel.symbol(symbol).rules.first()) {
            self.allow_work(&[source.statement.rules[rule as usize].right]);
            let body = self.kernel.rules[rule as usize].right;
            ty = Typer::new(&mut self.kernel, &mut self.tables, None)
                .infer(body, Around::default())?
                .ty;
            if ty == KIND {
                return Err(Failure::IllTyped("a kind cannot be the body of a definition".into()));
            }
        }
        let mut typer = Typer::new(&mut self.kernel, &mut self.tables, None);
        let typed = typer.infer_type(ty)?;
        let steps = typer.finish(typed.step);
        if typed.term != self.kernel.symbol(symbol).ty {
            fill_type(&mut self.kernel, symbol, typed.term)?;
            self.tables.statement.symbols[symbol as usize].ty =
                self.tables.export(&mut self.kernel, typed.term);
        }
        Ok(steps)
    }

    /// Relies on the source's `injective` only if the rule cannot be typed without.
    fn type_rule(
        &mut self,
        source: &Source,
        rule: RuleId,
        reduce_patterns: bool,
    ) -> Typing<TypedRule> {
        let written = &source.statement.rules[rule as usize];
        if let Firing::Conditional(_) = written.firing {
            let message = "a conditional rule is typed once it is unravelled";
            return Err(Failure::Undecided(Cause::Unsupported, message.into()));
        }
        let may_trust = !source.injective.is_empty() && self.meaning.levels().is_none();
        let mut attempt = |trust_injectivity| {
            self.allow_work(&[written.left, written.right]);
            let typer =
                Typer::with_meaning(&mut self.kernel, &self.meaning, &mut self.tables, Some(rule));
            typer.type_rule(source, rule, Attempt { trust_injectivity, reduce_patterns })
        };
        let (typed, right) = match attempt(false) {
            Err(Failure::Undecided(Cause::Typing, _)) if may_trust => attempt(true),
            first => first,
        }?;
        if right != self.kernel.rules[rule as usize].right {
            self.kernel.fill().rules[rule as usize].right = right;
            self.tables.statement.rules[rule as usize].right =
                self.tables.export(&mut self.kernel, right);
        }
        Ok(typed)
    }

    fn halt(
        &mut self,
        source: &Source,
        place: Place,
        failure: Failure,
        confluent: Confluent,
    ) -> Halt {
        let has_equations = has_equations(&source.statement)
            && self.kernel.symbols.iter().any(|it| it.is_type && !it.takes_type.is_empty());
        let (cause, message) = match failure {
            Failure::Undecided(cause, message) => (cause, message),
            Failure::IllTyped(message) | Failure::Unjoined(message) if has_equations => {
                (Cause::Typing, format!("{message}; types are not compared modulo the equations"))
            }
            Failure::Unjoined(message) if !confluent(&mut self.kernel) => (
                Cause::Typing,
                format!(
                    "{message}; the rules were not shown confluent, so other steps might join the two"
                ),
            ),
            Failure::IllTyped(message) | Failure::Unjoined(message) => {
                return Halt::Invalid(source.diagnostic(place, message));
            }
        };
        Halt::Obstacle(Obstacle::new(cause, source.diagnostic(place, message)))
    }
}

/// Whether a rule is type-level decides how all others are walked, so that must be known at the
/// start. For a definition with no type, the head of its body tells.
fn classify_definitions(kernel: &mut Theory) {
    for symbol in 0..kernel.symbols.len() {
        let (HOLE, Some(&rule)) = (kernel.symbols[symbol].ty, kernel.symbols[symbol].rules.first())
        else {
            continue;
        };
        let mut head = kernel.terms.head(kernel.rules[rule as usize].right);
        while let Node::Lambda(_, body) = head {
            head = kernel.terms.head(body);
        }
        let is_type = matches!(head, Node::Product(..))
            || head.symbol().is_some_and(|head| kernel.symbol(head).is_type);
        if is_type {
            kernel.fill().symbols[symbol].is_type = true;
            kernel.fill().type_level_rules = true;
        }
    }
}

/// For each term: its number of nodes as a tree, up to a bound, and the newest symbol in it.
fn measure(statement: &Statement) -> (Vec<u64>, Vec<SymbolId>) {
    const MOST_NODES: u64 = 1 << 28;
    let (mut nodes, mut newest) = (Vec::<u64>::new(), Vec::<SymbolId>::new());
    for term in &statement.terms {
        let (count, symbol) = match *term {
            Term::Apply(l, r) | Term::Lambda(l, r) | Term::Product(l, r) => {
                let (l, r) = (l as usize, r as usize);
                (MOST_NODES.min(1 + nodes[l] + nodes[r]), newest[l].max(newest[r]))
            }
            Term::Symbol(symbol) => (1, symbol),
            _ => (1, 0),
        };
        nodes.push(count);
        newest.push(symbol);
    }
    (nodes, newest)
}

/// Gives a symbol the type that was inferred for it. It keeps its rules.
fn fill_type(kernel: &mut Theory, symbol: SymbolId, ty: TermId) -> Typing<()> {
    let SymbolInfo { fewest_arguments, rules, rewrites, .. } = kernel.symbol(symbol).clone();
    let filled = SymbolInfo::new(&kernel.terms, ty, fewest_arguments)?;
    kernel.fill().symbols[symbol as usize] = SymbolInfo { rules, rewrites, ..filled };
    Ok(())
}
