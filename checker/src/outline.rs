//! A termination proof with everything but its sizes, and the obligations that are left for them.

use std::collections::BTreeSet;

use sizecert_certs::{
    Assumption, Certificate, Decrease, Extended, Extensions, Layer, Proof, Role, RuleId, SymbolId,
    TermId, Termination,
};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{
    Left, Meaning, Node, Obligations, Occurrence, Shared, SizedTheory, Slot,
};
use sizecert_verifier::{Fault, Location, Reject};

use crate::assumptions::{confluence, injectivity};
use crate::prove::Options;
use crate::report::{Cause, Obstacle};
use crate::rework::Problem;
use crate::typing::{Elaboration, Rewriter};
use crate::universes::joins;
use crate::{roles, show, theorems};

pub(crate) struct Outline {
    pub elaboration: Elaboration<SizedTheory>,
    /// One for each rule. A rule that has an obstacle makes no call, and its result has size `inf`.
    pub obligations: Vec<Obligations>,
    /// If there are any, no certificate can come of this, and the search only serves the report.
    pub obstacles: Vec<Obstacle>,
    /// The slots of all rules and symbols together, as a measure of the work that sizes take.
    pub slots: u64,
    pub options: Options,
    /// The search for sizes adds its signed layers and its founding layer.
    pub extensions: Extensions,
    /// Those that are granted, and without which there is no such proof.
    pub assumptions: Vec<Assumption>,
    proof: Termination,
}

/// What the check of one rule gives.
#[derive(Default)]
struct Derived {
    obligations: Obligations,
    injective: BTreeSet<SymbolId>,
    forced: Vec<(TermId, TermId)>,
}

impl Outline {
    pub fn new(
        problem: &Problem,
        mut elaboration: Elaboration,
        options: &Options,
    ) -> Result<Outline, Obstacle> {
        let source = &problem.source;
        let refused = |reject: Reject| meaningless(source, &reject);
        let mut extensions = problem.extensions.clone();
        let roles = match &problem.roles {
            Some(roles) => roles.clone(),
            None => choose_roles(problem, &mut elaboration).map_err(refused)?,
        };
        if let Some(universes) = &mut extensions.universes {
            let rules = elaboration.rules.iter();
            universes.inferences =
                rules.map(|it| it.as_ref().map_or(vec![], |it| it.inferences.clone())).collect();
        }
        let meaning =
            Meaning::new(&mut elaboration.kernel, &roles, &extensions).map_err(refused)?;
        if meaning.negative.is_empty() {
            extensions.founding = None;
        }
        let accesses = elaboration.tables.accesses.entries.clone();
        let elaboration = elaboration.with_kernel(|theory| SizedTheory::new(theory, meaning));
        let mut outline = Outline {
            elaboration: elaboration.map_err(refused)?,
            obligations: vec![],
            obstacles: problem.ungranted.clone(),
            slots: 0,
            options: options.clone(),
            extensions,
            assumptions: vec![],
            proof: Termination { roles, accesses, ..Termination::default() },
        };
        outline.check(problem);
        let kernel = &outline.elaboration.kernel;
        let symbols = (0..kernel.symbols.len() as u32).map(|id| 1 + kernel.slots(id).len() as u64);
        outline.slots =
            symbols.chain(outline.obligations.iter().map(|rule| rule.slots.into())).sum();
        Ok(outline)
    }

    pub fn certificate(&mut self, layers: Vec<Layer>, decreases: Vec<Decrease>) -> Certificate {
        let proof = Termination { layers, decreases, ..std::mem::take(&mut self.proof) };
        let proof = if self.extensions == Extensions::default() {
            Proof::Terminates(proof)
        } else {
            let mut extended = Extended::default();
            (extended.termination, extended.extensions) = (proof, self.extensions.clone());
            Proof::Extended(Box::new(extended))
        };
        Certificate { assumptions: self.assumptions.clone(), ..self.elaboration.certificate(proof) }
    }

    /// For messages: the variable that each fresh slot of a rule is the size of.
    pub fn size_names(&mut self, rule: RuleId) -> Vec<(Slot, String)> {
        let Some(Ok(occurrences)) = self.check_rule(rule, |left| left.occurrences) else {
            return vec![];
        };
        let Elaboration { kernel, tables, .. } = &self.elaboration;
        let name = |occurrence: &Occurrence| {
            let result = kernel.terms.telescope(occurrence.ty).ok()?.1;
            let Node::Sized(_, slot) = kernel.terms.head(result) else { return None };
            Some((slot, show::variable(tables.names(), Some(rule), occurrence.variable)))
        };
        occurrences.iter().filter_map(name).collect()
    }

    /// There is none for a rule that has no derivation.
    fn check_rule<T>(
        &mut self,
        rule: RuleId,
        keep: impl FnOnce(Left) -> T,
    ) -> Option<Result<T, Reject>> {
        let Elaboration { kernel, tables, rules, .. } = &mut self.elaboration;
        let typed = rules[rule as usize].as_ref().ok()?;
        let (accesses, subtypings) = (&self.proof.accesses, &tables.subtypings.entries);
        let shared = Shared { accesses, subtypings, extensions: &self.extensions };
        let checked = kernel.check_rule(rule, &typed.proof, shared);
        Some(checked.map(|checked| keep(checked.derivation.setting.left)))
    }

    fn rewriter(&mut self) -> Rewriter<'_> {
        Rewriter { theory: &mut self.elaboration.kernel, tables: &mut self.elaboration.tables }
    }

    /// Makes every check that needs no size.
    fn check(&mut self, problem: &Problem) {
        let source = &problem.source;
        let levels = self.elaboration.kernel.meaning().levels().cloned();
        if let (None, Err(reject)) = (&levels, self.elaboration.kernel.check_types_first(&[])) {
            self.obstacles.push(meaningless(source, &reject));
        }
        let mut forced = vec![];
        for (rule, is_theorem) in (0..).zip(theorems::find(source)) {
            // Only a founding layer asks anything of a theorem's sizes.
            let is_spared = is_theorem && self.extensions.founding.is_none();
            let derived = self.derive(source, rule, is_spared).unwrap_or_else(|obstacle| {
                self.obstacles.push(obstacle);
                unknown_result(&self.elaboration.kernel, rule)
            });
            for symbol in derived.injective {
                let obstacle = self.needs_injective(source, rule, symbol);
                self.assume_or_report(problem, vec![obstacle]);
            }
            self.obligations.push(derived.obligations);
            forced.push(derived.forced);
        }
        let joins = match &levels {
            Some(levels) => joins::find(source, self.rewriter(), levels, &forced),
            None if self.elaboration.kernel.type_level_rules => {
                confluence::prove(source, self.rewriter())
            }
            None => Ok(vec![]),
        };
        match joins {
            Ok(joins) => self.proof.joins = joins,
            Err(obstacles) => self.assume_or_report(problem, obstacles),
        }
        self.assumptions.sort();
        self.assumptions.dedup();
    }

    /// An assumption is about the source's own rules, so it removes no obstacle of a reworking.
    fn assume_or_report(&mut self, problem: &Problem, obstacles: Vec<Obstacle>) {
        for mut obstacle in obstacles {
            obstacle.assumption.take_if(|_| problem.is_reworked());
            match obstacle.assumption.filter(|it| self.options.assume.contains(it)) {
                Some(granted) => self.assumptions.push(granted),
                None => self.obstacles.push(obstacle),
            }
        }
    }

    fn derive(
        &mut self,
        source: &Source,
        rule: RuleId,
        is_spared: bool,
    ) -> Result<Derived, Obstacle> {
        let proof =
            self.elaboration.rules[rule as usize].as_ref().map_err(Clone::clone)?.proof.clone();
        self.proof.rules.push(proof);
        if is_spared {
            return Ok(unknown_result(&self.elaboration.kernel, rule));
        }
        let derived = self.check_rule(rule, |left| Derived {
            obligations: left.obligations,
            injective: left.equations.injective,
            forced: left.equations.forced,
        });
        derived.unwrap_or_else(|| Ok(Derived::default())).map_err(|reject| {
            let cause = match reject.fault {
                Fault::Unsafe => Cause::Safeness,
                Fault::NotComputable => Cause::Accessibility,
                Fault::NotLinear | Fault::LargePattern | Fault::Polymorphic => Cause::Universes,
                _ => return Obstacle::in_rule(source, rule, Cause::Rejected, reject.to_string()),
            };
            Obstacle::in_rule(source, rule, cause, reject.fault.to_string())
        })
    }

    fn needs_injective(&mut self, source: &Source, rule: RuleId, symbol: SymbolId) -> Obstacle {
        let need = format!(
            "this rule keeps types only if `{}` is injective",
            show::symbol(source, symbol)
        );
        let Some((applications, names)) = injectivity::counterexample(&mut self.rewriter(), symbol)
        else {
            let message = format!("{need}, which the source says and nothing proves");
            let obstacle = Obstacle::in_rule(source, rule, Cause::SubjectReduction, message);
            return Obstacle { assumption: Some(Assumption::SubjectReduction), ..obstacle };
        };
        let terms = &self.elaboration.kernel.terms;
        let [one, other] = applications.map(|term| show::term(source, terms, Some(names), term));
        let message = format!(
            "{need}, which is false and cannot be assumed: `{one}` and `{other}` have one normal form"
        );
        Obstacle::in_rule(source, rule, Cause::SubjectReduction, message)
    }
}

/// Why the kernel gives the types no meaning.
pub(crate) fn meaningless(source: &Source, reject: &Reject) -> Obstacle {
    let cause = match reject.fault {
        Fault::TypesFirst => Cause::TypesFirst,
        Fault::DataOrder
        | Fault::Level
        | Fault::NotData
        | Fault::NotATree
        | Fault::NotStructural => Cause::Universes,
        Fault::NotFounded | Fault::NotInert | Fault::NotSimplyTyped | Fault::WorkLimit => {
            Cause::Unsupported
        }
        _ => return Obstacle::in_file(source, Cause::Rejected, reject.to_string()),
    };
    match reject.location.first() {
        Some(&Location::Rule(rule)) => {
            Obstacle::in_rule(source, rule, cause, reject.fault.to_string())
        }
        Some(&Location::Symbol(symbol)) => {
            let name = show::symbol(source, symbol);
            let message = match cause {
                Cause::TypesFirst => format!(
                    "the type of `{name}` mentions a symbol whose rules lead back to `{name}`, as in an inductive-recursive universe"
                ),
                _ => format!("`{name}`: {}", reject.fault),
            };
            Obstacle::in_symbol(source, symbol, cause, message)
        }
        _ => Obstacle::in_file(source, cause, reject.fault.to_string()),
    }
}

/// Chooses roles, and chooses again if a reduct of some pattern might give a missing variable.
fn choose_roles(problem: &Problem, elaboration: &mut Elaboration) -> Result<Vec<Role>, Reject> {
    let source = &problem.source;
    let mut chosen = roles::choose(elaboration, problem)?;
    let mut retyped = false;
    for &(rule, _) in &chosen.inaccessible {
        let Some(typed) = elaboration.with_reduced_patterns(source, rule) else { continue };
        let old = &mut elaboration.rules[rule as usize];
        if old.as_ref().is_ok_and(|old| old.proof.arguments != typed.proof.arguments) {
            (*old, retyped) = (Ok(typed), true);
        }
    }
    if retyped {
        chosen = roles::choose(elaboration, problem)?;
    }
    for (rule, reason) in chosen.inaccessible {
        elaboration.rules[rule as usize] =
            Err(Obstacle::in_rule(source, rule, Cause::Accessibility, reason));
    }
    Ok(chosen.roles)
}

/// The obligations of a rule about whose right side nothing is known.
fn unknown_result(kernel: &SizedTheory, rule: RuleId) -> Derived {
    let slots = kernel.slots(kernel.rule(rule).head);
    let results = (0..).zip(slots).filter(|(_, info)| info.argument.is_none());
    let count = slots.len() as u32;
    let obligations = Obligations {
        slots: count,
        right_start: count,
        inequalities: results.map(|(slot, _)| (None, slot)).collect(),
        ..Obligations::default()
    };
    Derived { obligations, ..Derived::default() }
}
