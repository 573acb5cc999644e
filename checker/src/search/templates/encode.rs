//! The constraints of one query. Only what the calls' arguments depend on is encoded: a symbol gets
//! a result size when one is read, and its rules must keep that size only if it is chosen finite.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use sizecert_certs::{RuleId, SymbolId};
use sizecert_verifier::workbench::{Instance, Slot, Use};

use super::algebra::{Algebra, Value};
use super::circuit::{Bound, FALSE, TRUE};
use super::template::Template;
use super::values::{RuleValues, Vector};
use super::{Family, Query};
use crate::search::flow::is_promise;
use crate::search::solvers::Literal;

pub(super) struct Encoder<'a> {
    pub query: Query<'a>,
    pub family: &'a Family,
    pub algebra: Algebra,
    pub templates: BTreeMap<SymbolId, Template>,
    /// For each call, a literal that makes it shrink.
    pub strict: Vec<Literal>,
    pub rules: FxHashMap<RuleId, RuleValues>,
    /// Rules, each with a slot of its head's type that it has yet to be held to.
    promises: Vec<(RuleId, Slot)>,
    promised: FxHashSet<(RuleId, Slot)>,
}

impl<'a> Encoder<'a> {
    /// None if it takes more than `most` literals.
    pub fn encode(query: Query<'a>, family: &'a Family, most: usize) -> Option<Encoder<'a>> {
        let algebra = Algebra::new(family);
        let (templates, strict, rules, promises, promised) = Default::default();
        let mut encoder =
            Encoder { query, family, algebra, templates, strict, rules, promises, promised };
        let fits = |encoder: &Encoder| {
            (!encoder.algebra.is_exhausted()
                && encoder.algebra.circuit.size().max(encoder.algebra.work) <= most)
                .then_some(())
        };
        for claim in query.claims {
            let template = Template::claimed(query.system.kernel, &mut encoder.algebra, claim);
            encoder.add_template(claim.symbol, template);
        }
        for measure in query.measures {
            let known = encoder.algebra.known(&measure.sizes[0]);
            encoder.template(measure.symbol).measure = Some(known);
        }
        for edges in query.component {
            let rule = edges.call.rule;
            let old = encoder.measure(rule, query.system.head_instance(rule), Bound::Lower);
            let new = encoder.measure(rule, edges.used.instance, Bound::Upper);
            // A solver tries false first, so this way round it tries to make each call shrink.
            let strict = -encoder.algebra.circuit.fresh();
            encoder.algebra.require_below(TRUE, &new, false, &old);
            encoder.algebra.require_below(strict, &new, true, &old);
            encoder.strict.push(strict);
            fits(&encoder)?;
        }
        if family.founding {
            for symbol in 0..query.system.kernel.symbols.len() as SymbolId {
                encoder.order_stages(symbol);
            }
            for rule in 0..query.system.obligations.len() as RuleId {
                encoder.keep_stages(rule);
                fits(&encoder)?;
            }
        }
        while let Some((rule, slot)) = encoder.promises.pop() {
            if encoder.promised.insert((rule, slot)) {
                encoder.keep(rule, query.system.head_instance(rule), slot);
                fits(&encoder)?;
            }
        }
        Some(encoder)
    }

    /// The right side of a rule keeps below a slot of its head's type, if that is finite, or of the
    /// type of one of its patterns.
    pub(super) fn keep(&mut self, rule: RuleId, owner: Instance, slot: Slot) {
        let dimension = self.family.dimension;
        let lowers = self.rule(rule).flow.lowers[(owner.base + slot) as usize].clone();
        let mut uppers: Vec<(Vec<Literal>, Vector)> = vec![];
        match self.template(owner.symbol).holds.get(slot as usize).cloned() {
            _ if lowers.is_empty() => {}
            Some(options) => uppers.extend(options.into_iter().map(|(literal, variable)| {
                (vec![literal; dimension], self.variable(rule, owner, variable))
            })),
            None => {
                let result = self.result(owner.symbol, slot);
                let kept = self.template(owner.symbol).kept[&rule];
                let guard = |value: &Value| vec![vec![-value.infinite, kept]];
                let guards = self.gates(result.iter().map(guard).collect());
                uppers.push((guards, self.apply(rule, owner, Bound::Lower, &result)));
            }
        }
        uppers.retain(|(guards, _)| guards.iter().any(|&guard| guard != FALSE));
        for (guards, upper) in uppers {
            for &lower in &lowers {
                let lower = self.slot(rule, lower);
                for (component, &guard) in guards.iter().enumerate() {
                    self.algebra.require_below(guard, &lower[component], false, &upper[component]);
                }
            }
        }
    }

    /// For each component, a literal that its conjunctions imply. Equal neighbours share one.
    fn gates(&mut self, components: Vec<Vec<Vec<Literal>>>) -> Vec<Literal> {
        let gate = |run: &[Vec<Vec<Literal>>]| {
            vec![self.algebra.circuit.implied_by(run[0].clone()); run.len()]
        };
        components.chunk_by(|a, b| a == b).flat_map(gate).collect()
    }

    fn add_template(&mut self, symbol: SymbolId, template: Template) {
        let kernel = self.query.system.kernel;
        let exists = template
            .holds
            .iter()
            .map(|options| !options.is_empty())
            .chain(template.results.iter().map(Option::is_some));
        let promises =
            (0..).zip(exists).filter(|&(slot, exists)| exists && is_promise(kernel, symbol, slot));
        let rules = &kernel.symbol(symbol).rules;
        self.promises
            .extend(promises.flat_map(|(slot, _)| rules.iter().map(move |&rule| (rule, slot))));
        self.templates.insert(symbol, template);
    }

    pub(super) fn template(&mut self, symbol: SymbolId) -> &mut Template {
        if !self.templates.contains_key(&symbol) {
            let template =
                Template::new(self.query.system.kernel, &mut self.algebra, self.family, symbol);
            self.add_template(symbol, template);
        }
        self.templates.get_mut(&symbol).expect("it has just been added")
    }

    /// The size at a slot of a use's result. The rules that the use may reach must keep it.
    pub(super) fn use_result(&mut self, rule: RuleId, used: Use, slot: Slot) -> Vector {
        let (kernel, symbol) = (self.query.system.kernel, used.instance.symbol);
        let mut result = self.result(symbol, slot);
        let template = self.templates.get_mut(&symbol).expect("it has a result");
        if template.results.len() > 1 || !template.escapes.contains_key(&used.capped) {
            let reached = kernel
                .reachable_rules(symbol, used.capped)
                .unwrap_or_else(|_| kernel.symbol(symbol).rules.clone());
            self.algebra.work += kernel.symbol(symbol).rules.len();
            let dropped = reached
                .iter()
                .map(|&rule| {
                    vec![
                        -*template.kept.entry(rule).or_insert_with(|| self.algebra.circuit.fresh()),
                    ]
                })
                .collect();
            let escapes = template.escapes.entry(used.capped);
            escapes.or_insert_with(|| self.algebra.circuit.implied_by(dropped));
            self.promises.extend(reached.into_iter().map(|rule| (rule, slot)));
        }
        let escapes = template.escapes[&used.capped];
        let causes = |value: &Value| vec![vec![value.infinite], vec![escapes]];
        let infinite = self.gates(result.iter().map(causes).collect());
        result.iter_mut().zip(infinite).for_each(|(value, infinite)| value.infinite = infinite);
        self.apply(rule, used.instance, Bound::Upper, &result)
    }

    fn measure(&mut self, rule: RuleId, instance: Instance, bound: Bound) -> Value {
        let measure = self
            .template(instance.symbol)
            .measure
            .clone()
            .unwrap_or_else(|| self.unknown_measure(instance.symbol));
        self.template(instance.symbol).measure = Some(measure.clone());
        self.apply(rule, instance, bound, &[measure])[0].clone()
    }
}
