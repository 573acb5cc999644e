//! The steps that split the call graph, and what each says of each call.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use sizecert_certs::{Call, Decrease, Layer, Measure, RuleId, Termination};
use sizecert_verifier::Fault;
use sizecert_verifier::kernel::calls::{Component, Edges};
use sizecert_verifier::kernel::reject::Result;
use sizecert_verifier::kernel::slots::Instance;
use sizecert_verifier::kernel::{Kernel, Obligations};

use super::notation::Notation;
use super::precedence;
use super::rules::{CallAccount, Inequality, Outcome, RuleAccount};
use super::sizes::{Letters, SizeWriter};

/// One step, on one component.
#[derive(Serialize)]
pub(super) struct Split {
    /// The rules that hold the component's calls, as `1, 2`.
    pub rules: String,
    pub calls: usize,
    /// None for unification.
    pub layer: Option<u32>,
    /// `f by {a, b}; g by a`.
    pub measures: String,
    pub shrink: usize,
    /// How many of the calls are still on a cycle.
    pub left: usize,
}

pub(super) struct Splitter<'a> {
    pub kernel: &'a mut Kernel,
    pub notation: &'a Notation<'a>,
    pub obligations: &'a [Obligations],
    pub accounts: &'a mut [RuleAccount],
}

impl Splitter<'_> {
    /// Replays every step, and writes its findings in the accounts of the calls.
    pub fn replay(&mut self, proof: &Termination) -> Result<Vec<Split>> {
        let keyed = |component: Component| (component[0].call, component);
        let components = self.kernel.call_graph(self.obligations)?;
        let mut open: BTreeMap<Call, Component> = components.into_iter().map(keyed).collect();
        let mut splits = vec![];
        for (id, step) in proof.decreases.iter().enumerate() {
            let (Decrease::Unify { component } | Decrease::Measure { component, .. }) = step else {
                return Err(Fault::Unsupported.into());
            };
            let component = open.remove(component).ok_or(Fault::NoComponent)?;
            let split = self.notation.has_room().then(|| self.describe(&component, step, proof));
            let (shrink, rest) = match step {
                Decrease::Measure { layer, measures, .. } => {
                    self.measure(id, component, &proof.layers[*layer as usize], measures)?
                }
                _ => (0, self.unify(component)?),
            };
            let left = rest.iter().map(Vec::len).sum();
            splits.extend(split.transpose()?.map(|split| Split { shrink, left, ..split }));
            open.extend(rest.into_iter().map(keyed));
        }
        Ok(splits)
    }

    fn describe(&self, component: &[Edges], step: &Decrease, proof: &Termination) -> Result<Split> {
        let rules: BTreeSet<RuleId> = component.iter().map(|edges| edges.call.rule).collect();
        let (mut layer, mut texts) = (None, vec![]);
        if let Decrease::Measure { layer: id, measures, .. } = step {
            layer = Some(*id);
            for measure in self.notation.fitting(measures) {
                let sizes = &proof.layers[*id as usize];
                let text = precedence::measure(self.kernel, self.notation, sizes, measure)?;
                texts.push(format!("{} by {text}", self.notation.symbol(measure.symbol)));
            }
        }
        Ok(Split {
            rules: self.notation.list(rules.iter().map(RuleId::to_string), ", "),
            calls: component.len(),
            layer,
            measures: self.notation.list(texts, "; "),
            shrink: 0,
            left: 0,
        })
    }

    fn unify(&mut self, component: Component) -> Result<Vec<Component>> {
        for edges in &component {
            let Some((call, _)) = find(self.accounts, edges.call) else { continue };
            call.outcome = Outcome::Unification;
            if call.reaches.is_some() || !self.notation.has_room() {
                continue;
            }
            // The kernel gives back only the calls that stay on a cycle, so ask about each.
            let arguments = self.kernel.terms.arguments(edges.used.term)?.into_iter();
            let capped = arguments.map(|term| self.kernel.cap(term)).collect::<Result<Vec<_>>>()?;
            let mut reached = vec![];
            for &rule in &self.kernel.symbol(edges.used.instance.symbol).rules {
                let left = self.kernel.rules[rule as usize].left;
                reached.extend(self.kernel.may_reach(&capped, left)?.then_some(rule));
            }
            self.notation.spend(8 * reached.len());
            call.reaches = Some(reached);
        }
        self.kernel.unify(component)
    }

    /// Gives how many calls shrink, and the components of the rest.
    fn measure(
        &mut self,
        decrease: usize,
        component: Component,
        layer: &Layer,
        measures: &[Measure],
    ) -> Result<(usize, Vec<Component>)> {
        let (kernel, notation) = (&*self.kernel, self.notation);
        let strict = kernel.measure(&component, self.obligations, layer, measures)?;
        let calls: Vec<(Edges, bool)> = component.into_iter().zip(strict).collect();
        for calls in calls.chunk_by(|a, b| a.0.call.rule == b.0.call.rule) {
            let rule = calls[0].0.call.rule;
            let values = kernel.evaluate(layer, rule, &self.obligations[rule as usize])?;
            let head = Instance { symbol: kernel.rules[rule as usize].head, base: 0 };
            let phi = kernel.measure_at(layer, measures, head, &values)?;
            for &(ref edges, strict) in calls {
                let Some((call, letters)) = find(self.accounts, edges.call) else { continue };
                call.outcome = if strict { Outcome::Shrinks } else { Outcome::NoGrowth };
                if notation.has_room() {
                    let psi = kernel.measure_at(layer, measures, edges.used.instance, &values)?;
                    let writer = SizeWriter { notation, letters, dimension: layer.dimension };
                    let relation = if strict {
                        "<"
                    } else if psi == phi {
                        "="
                    } else {
                        "≤"
                    };
                    let text =
                        format!("{} {relation} {}", writer.multiset(&psi), writer.multiset(&phi));
                    call.comparisons.push(Inequality { decrease, strict, text });
                }
            }
        }
        let total = calls.len();
        let weak: Vec<_> =
            calls.into_iter().filter(|(_, strict)| !strict).map(|(edges, _)| edges).collect();
        Ok((total - weak.len(), kernel.split(weak)?))
    }
}

fn find(accounts: &mut [RuleAccount], call: Call) -> Option<(&mut CallAccount, &Letters)> {
    let account = accounts.get_mut(call.rule as usize)?;
    let index = account.calls.binary_search_by_key(&call.step, |call| call.step).ok()?;
    Some((&mut account.calls[index], &account.letters))
}
