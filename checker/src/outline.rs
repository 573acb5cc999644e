//! A termination proof with everything but its sizes, and the obligations that are left for them.

use sizecert_certs::{
    Assumption, Certificate, Decrease, Extended, Extensions, Layer, Proof, RuleId, Termination,
};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{
    Meaning, Node, Obligations, Occurrence, Shared, SizedTheory, Slot,
};
use sizecert_verifier::{Location, Reject};

use crate::prove::Options;
use crate::report::{Cause, Obstacle};
use crate::typing::Elaboration;
use crate::{confluence, roles, show};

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
    proof: Termination,
    assumptions: Vec<Assumption>,
}

impl Outline {
    /// Uses an assumption only where it is `granted` and there is no proof without it.
    pub fn new(
        source: &Source,
        mut elaboration: Elaboration,
        options: &Options,
    ) -> Result<Outline, Obstacle> {
        let granted = &options.assume;
        let rejected =
            |reject: Reject| Obstacle::in_file(source, Cause::Rejected, reject.to_string());
        let roles = choose_roles(source, &mut elaboration).map_err(rejected)?;
        let meaning = Meaning::by_ranks(&mut elaboration.kernel, &roles).map_err(rejected)?;
        let elaboration = elaboration.with_kernel(|theory| SizedTheory::new(theory, meaning));
        let elaboration = elaboration.map_err(rejected)?;
        let proof = Termination {
            roles,
            accesses: elaboration.tables.accesses.entries.clone(),
            ..Termination::default()
        };
        let mut outline = Outline {
            elaboration,
            obligations: vec![],
            obstacles: vec![],
            slots: 0,
            options: options.clone(),
            extensions: Extensions::default(),
            proof,
            assumptions: vec![],
        };
        outline.check_types_first(source);
        for rule in 0..source.statement.rules.len() as RuleId {
            outline.derive_obligations(source, rule);
        }
        if outline.elaboration.kernel.type_level_rules {
            let Elaboration { kernel, tables, .. } = &mut outline.elaboration;
            match confluence::prove(source, &tables.statement, kernel) {
                Ok(joins) => outline.proof.joins = joins,
                Err(_) if granted.contains(&Assumption::Confluence) => {
                    outline.assumptions.push(Assumption::Confluence)
                }
                Err(obstacles) => outline.obstacles.extend(obstacles),
            }
        }
        let kernel = &outline.elaboration.kernel;
        let symbols = (0..kernel.symbols.len() as u32).map(|id| 1 + kernel.slots(id).len() as u64);
        outline.slots =
            symbols.chain(outline.obligations.iter().map(|rule| rule.slots.into())).sum();
        outline.assumptions.sort();
        outline.assumptions.dedup();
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
        let Elaboration { kernel, tables, rules, .. } = &mut self.elaboration;
        let Ok(typed) = &rules[rule as usize] else { return vec![] };
        let (accesses, subtypings) = (&self.proof.accesses, &tables.subtypings.entries);
        let shared = Shared { accesses, subtypings, extensions: &self.extensions };
        let Ok(checked) = kernel.check_rule(rule, &typed.proof, shared) else {
            return vec![];
        };
        let occurrences = checked.derivation.setting.left.occurrences;
        let name = |occurrence: &Occurrence| {
            let result = kernel.terms.telescope(occurrence.ty).ok()?.1;
            let Node::Sized(_, slot) = kernel.terms.head(result) else { return None };
            Some((slot, show::variable(&tables.statement, Some(rule), occurrence.variable)))
        };
        occurrences.iter().filter_map(name).collect()
    }

    fn check_types_first(&mut self, source: &Source) {
        let statement = self.elaboration.statement();
        let Err(reject) = self.elaboration.kernel.check_types_first(&[]) else { return };
        let Some(&Location::Symbol(symbol)) = reject.location.first() else { return };
        let name = show::symbol(statement, symbol);
        let message = format!(
            "the type of `{name}` mentions a symbol whose rules lead back to `{name}`, as in an inductive-recursive universe"
        );
        self.obstacles.push(Obstacle::in_symbol(source, symbol, Cause::TypesFirst, message));
    }

    fn derive_obligations(&mut self, source: &Source, rule: RuleId) {
        let granted = &self.options.assume;
        let Elaboration { kernel, tables, rules, .. } = &mut self.elaboration;
        let derived = rules[rule as usize].as_ref().map_err(Clone::clone).and_then(|typed| {
            let (accesses, subtypings) = (&self.proof.accesses, &tables.subtypings.entries);
            let shared = Shared { accesses, subtypings, extensions: &self.extensions };
            let checked = kernel.check_rule(rule, &typed.proof, shared);
            let checked = checked.map_err(|reject| {
                Obstacle::in_rule(source, rule, Cause::Rejected, reject.to_string())
            })?;
            Ok((typed, checked.derivation.setting.left.obligations))
        });
        match derived {
            Ok((typed, obligations)) => {
                self.proof.rules.push(typed.proof.clone());
                self.obligations.push(obligations);
                if typed.trusts_injectivity && granted.contains(&Assumption::SubjectReduction) {
                    self.assumptions.push(Assumption::SubjectReduction);
                } else if typed.trusts_injectivity {
                    let message = "this rule keeps types only if a defined symbol is injective, which the source says and nothing proves";
                    let obstacle =
                        Obstacle::in_rule(source, rule, Cause::SubjectReduction, message.into());
                    self.obstacles.push(Obstacle {
                        assumption: Some(Assumption::SubjectReduction),
                        ..obstacle
                    });
                }
            }
            Err(obstacle) => {
                self.obstacles.push(obstacle);
                self.obligations.push(unknown_result(kernel, rule));
            }
        }
    }
}

/// Chooses roles, and chooses again if a reduct of some pattern might give a missing variable.
fn choose_roles(
    source: &Source,
    elaboration: &mut Elaboration,
) -> Result<Vec<sizecert_certs::Role>, Reject> {
    let mut chosen = roles::choose(elaboration)?;
    let mut retyped = false;
    for &(rule, _) in &chosen.inaccessible {
        let Some(typed) = elaboration.with_reduced_patterns(source, rule) else { continue };
        let old = &mut elaboration.rules[rule as usize];
        if old.as_ref().is_ok_and(|old| old.proof.arguments != typed.proof.arguments) {
            (*old, retyped) = (Ok(typed), true);
        }
    }
    if retyped {
        chosen = roles::choose(elaboration)?;
    }
    for (rule, reason) in chosen.inaccessible {
        elaboration.rules[rule as usize] =
            Err(Obstacle::in_rule(source, rule, Cause::Accessibility, reason));
    }
    Ok(chosen.roles)
}

/// The obligations of a rule about whose right side nothing is known.
fn unknown_result(kernel: &SizedTheory, rule: RuleId) -> Obligations {
    let slots = kernel.slots(kernel.rules[rule as usize].head);
    let results = (0..).zip(slots).filter(|(_, info)| info.argument.is_none());
    let count = slots.len() as u32;
    Obligations {
        slots: count,
        right_start: count,
        inequalities: results.map(|(slot, _)| (None, slot)).collect(),
        ..Obligations::default()
    }
}
