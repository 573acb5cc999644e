//! The steps that split the call graph, and what each says of each call.

use std::collections::BTreeMap;

use serde::Serialize;
use sizecert_certs::{Call, Decrease, Layer, Measure, RuleId, Size, Termination};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Component, Edges, Instance, Obligations, Result, SizedTheory};

use super::call::{CallAccount, Inequality, Outcome};
use super::notation::{Notation, count};
use super::precedence;
use super::rules::RuleAccount;
use super::sizes::{Letters, SizeWriter};

/// One step, on one component.
#[derive(Serialize)]
pub(super) struct Split {
    /// None for unification.
    pub layer: Option<u32>,
    pub calls: usize,
    pub shrink: usize,
    /// How many of the calls are still on a cycle.
    pub left: usize,
    pub text: String,
}

pub(super) struct Splitter<'a> {
    pub kernel: &'a mut SizedTheory,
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
            let mut rules: Vec<RuleId> = component.iter().map(|edges| edges.call.rule).collect();
            let calls = rules.len();
            rules.dedup();
            let (layer, (shrink, rest)) = match step {
                Decrease::Measure { layer, measures, .. } => {
                    let sizes = &proof.layers[*layer as usize];
                    (Some(*layer), self.measure(id, component, (*layer as usize, sizes), measures)?)
                }
                _ => (None, (0, self.unify(component)?)),
            };
            if self.notation.has_room() {
                let (place, method) =
                    (self.notation.rule_numbers(&rules), self.method(step, proof, shrink)?);
                let left = rest.iter().map(Vec::len).sum();
                let end = match left {
                    0 => "no cycle is left".into(),
                    _ => format!("that leaves {} on a cycle", count(left, "call")),
                };
                let text = format!("{} in {place}. {method}; {end}.", count(calls, "call"));
                self.notation.spend(128);
                splits.push(Split { layer, calls, shrink, left, text });
            }
            open.extend(rest.into_iter().map(keyed));
        }
        Ok(splits)
    }

    fn method(&self, step: &Decrease, proof: &Termination, shrink: usize) -> Result<String> {
        let Decrease::Measure { layer, measures, .. } = step else {
            return Ok("Each leads only to the rules that it unifies with".into());
        };
        let (sizes, mut texts) = (&proof.layers[*layer as usize], vec![]);
        for measure in self.notation.fitting(measures) {
            let text = precedence::measure(self.kernel, self.notation, sizes, measure)?;
            texts.push(format!("{} by {text}", self.notation.symbol(measure.symbol)));
        }
        let measures =
            if texts.is_empty() { "nothing".into() } else { self.notation.list(texts, ", ") };
        let layer =
            if proof.layers.len() > 1 { format!(", in layer {layer}") } else { String::new() };
        let verb = if shrink == 1 { "shrinks" } else { "shrink" };
        Ok(format!("Measure {measures}{layer}. None grows and {shrink} {verb}"))
    }

    fn unify(&mut self, component: Component) -> Result<Vec<Component>> {
        for edges in &component {
            let Some((call, _)) = find(self.accounts, edges.call) else { continue };
            call.outcome = Outcome::Unification;
            if call.reaches.is_some() || !self.notation.has_room() {
                continue;
            }
            // The kernel gives back only the calls that stay on a cycle, so ask about each.
            let capped = self.kernel.cap_arguments(edges.used.term)?;
            let reached = self.kernel.reachable_rules(edges.used.instance.symbol, capped)?;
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
        (id, layer): (usize, &Layer),
        measures: &[Measure],
    ) -> Result<(usize, Vec<Component>)> {
        let (kernel, notation) = (&*self.kernel, self.notation);
        let strict = kernel.under(layer).measure(
            &component,
            self.obligations,
            measures,
            &Default::default(),
        )?;
        let calls: Vec<(Edges, bool)> = component.into_iter().zip(strict).collect();
        for calls in calls.chunk_by(|a, b| a.0.call.rule == b.0.call.rule) {
            let rule = calls[0].0.call.rule;
            let values = kernel.under(layer).evaluate(rule, &self.obligations[rule as usize])?;
            let head = Instance { symbol: kernel.rules[rule as usize].head, base: 0 };
            let phi = kernel.under(layer).measure_at(measures, head, &values)?;
            for &(ref edges, strict) in calls {
                let Some((call, letters)) = find(self.accounts, edges.call) else { continue };
                call.outcome = if strict { Outcome::Shrinks } else { Outcome::NoGrowth };
                if notation.has_room() {
                    let psi =
                        kernel.under(layer).measure_at(measures, edges.used.instance, &values)?;
                    let writer = SizeWriter { notation, letters, dimension: layer.dimension };
                    let relation = match strict {
                        true => "<",
                        false if are_equal(kernel, &psi, &phi)? => "=",
                        false => "≤",
                    };
                    let text =
                        format!("{} {relation} {}", writer.multiset(&psi), writer.multiset(&phi));
                    call.comparisons.push(Inequality { decrease, layer: Some(id), strict, text });
                }
            }
        }
        let total = calls.len();
        let weak: Vec<_> =
            calls.into_iter().filter(|(_, strict)| !strict).map(|(edges, _)| edges).collect();
        Ok((total - weak.len(), kernel.split(weak)?))
    }
}

/// For multisets of which the first is known to be at most the second.
fn are_equal(kernel: &SizedTheory, psi: &[Size], phi: &[Size]) -> Result<bool> {
    Ok(psi.len() == phi.len()
        && kernel.sizes().multiset_below(phi.to_vec(), psi.to_vec())?.is_some())
}

fn find(accounts: &mut [RuleAccount], call: Call) -> Option<(&mut CallAccount, &Letters)> {
    let account = accounts.get_mut(call.rule as usize)?;
    let index = account.calls.binary_search_by_key(&call.step, |call| call.step).ok()?;
    Some((&mut account.calls[index], &account.letters))
}
