//! The steps that split the call graph, and what each says of each call.

use std::collections::BTreeMap;

use serde::Serialize;
use sizecert_certs::{Call, Decrease, Firing, Measure, RuleId, Size, SymbolId, TermId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{
    Component, Edges, Instance, Obligations, Result, SizedTheory, Valuation,
};

use super::call::{CallAccount, Inequality, Outcome};
use super::notation::{Notation, count};
use super::precedence::Gauge;
use super::rules::RuleAccount;
use super::sizes::{Letters, SizeWriter};
use super::subject::Subject;

/// One step, on one component.
#[derive(Serialize)]
pub(super) struct Split {
    /// None for unification and for subterms.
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
    pub subject: &'a Subject<'a>,
    pub obligations: &'a [Obligations],
    pub accounts: &'a mut [RuleAccount],
}

impl Splitter<'_> {
    /// Replays every step, and writes its findings in the accounts of the calls.
    pub fn replay(&mut self) -> Result<Vec<Split>> {
        let keyed = |component: Component| (component[0].call, component);
        let components = self.kernel.call_graph(self.obligations)?;
        let mut open: BTreeMap<Call, Component> = components.into_iter().map(keyed).collect();
        let mut splits = vec![];
        for (id, step) in self.subject.proof.decreases.iter().enumerate() {
            let (least, gauges) = Gauge::of_step(step)?;
            let component = open.remove(&least).ok_or(Fault::NoComponent)?;
            let mut rules: Vec<RuleId> = component.iter().map(|edges| edges.call.rule).collect();
            let calls = rules.len();
            rules.dedup();
            let (layer, (shrink, rest)) = match step {
                Decrease::Measure { layer, measures, .. } => {
                    (Some(*layer), self.measure(id, component, *layer as usize, measures)?)
                }
                Decrease::Subterm { arguments, .. } => {
                    (None, self.subterms(id, component, arguments)?)
                }
                _ => (None, (0, self.unify(component)?)),
            };
            if self.notation.has_room() {
                let (place, method) =
                    (self.notation.rule_numbers(&rules), self.method(step, &gauges, shrink)?);
                let left = rest.iter().map(Vec::len).sum();
                let is_equation =
                    |&rule: &RuleId| self.kernel.rule(rule).firing == Firing::Equation;
                let end = match left {
                    0 if rules.iter().any(is_equation) => {
                        "no cycle is left but of equations alone".into()
                    }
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

    fn method(
        &self,
        step: &Decrease,
        gauges: &[(SymbolId, Gauge)],
        shrink: usize,
    ) -> Result<String> {
        let layer = match step {
            Decrease::Unify { .. } => {
                return Ok("Each leads only to the rules that it unifies with".into());
            }
            Decrease::Measure { layer, .. } if self.subject.kinds.len() > 1 => {
                format!(", in layer {layer}")
            }
            _ => String::new(),
        };
        let mut texts = vec![];
        for &(symbol, gauge) in self.notation.fitting(gauges) {
            // A step on subterms may list a symbol that does not exist, to no effect.
            if (symbol as usize) < self.kernel.symbols.len() {
                let text = gauge.text(self.kernel, self.notation, self.subject)?;
                texts.push(format!("{} by {text}", self.notation.symbol(symbol)));
            }
        }
        let measures =
            if texts.is_empty() { "nothing".into() } else { self.notation.list(texts, ", ") };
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
        layer: usize,
        measures: &[Measure],
    ) -> Result<(usize, Vec<Component>)> {
        let (kernel, notation) = (&*self.kernel, self.notation);
        let under = self.subject.under(kernel, layer)?;
        let strict = under.measure(&component, self.obligations, measures, &Default::default())?;
        let calls: Vec<(Edges, bool)> = component.into_iter().zip(strict).collect();
        for calls in calls.chunk_by(|a, b| a.0.call.rule == b.0.call.rule) {
            let rule = calls[0].0.call.rule;
            let values = under.evaluate(rule, &self.obligations[rule as usize])?;
            let head = Instance { symbol: kernel.rules[rule as usize].head, base: 0 };
            let phi = under.measure_at(measures, head, &values)?;
            for &(ref edges, strict) in calls {
                let Some((call, letters)) = find(self.accounts, edges.call) else { continue };
                call.outcome = if strict { Outcome::Shrinks } else { Outcome::NoGrowth };
                if notation.has_room() {
                    let psi = under.measure_at(measures, edges.used.instance, &values)?;
                    let writer = SizeWriter::new(notation, letters, under);
                    let relation = match strict {
                        true => "<",
                        false if are_equal(under, &psi, &phi)? => "=",
                        false => "≤",
                    };
                    let text =
                        format!("{} {relation} {}", writer.multiset(&psi), writer.multiset(&phi));
                    call.comparisons.push(Inequality {
                        decrease,
                        layer: Some(layer),
                        strict,
                        text,
                    });
                }
            }
        }
        let total = calls.len();
        let weak: Vec<_> =
            calls.into_iter().filter(|(_, strict)| !strict).map(|(edges, _)| edges).collect();
        Ok((total - weak.len(), kernel.split(weak)?))
    }

    /// Likewise, for a step that compares one argument of each call as a term.
    fn subterms(
        &mut self,
        decrease: usize,
        component: Component,
        arguments: &[(SymbolId, u32)],
    ) -> Result<(usize, Vec<Component>)> {
        let stricts = self.kernel.subterms(&component, arguments)?;
        for (edges, &strict) in component.iter().zip(&stricts) {
            let Some(rule) = self.accounts.get(edges.call.rule as usize) else { continue };
            let (left, _) = self.kernel.saturate(edges.call.rule)?;
            let show = |application: TermId| -> Result<String> {
                let terms = &self.kernel.terms;
                let head = terms.head(application).symbol();
                let found = arguments.binary_search_by_key(&head, |&(symbol, _)| Some(symbol));
                let (_, place) = arguments[found.or(Err(Fault::NotASubterm))?];
                let argument = terms.arguments(application)?[place as usize];
                Ok(self.notation.term(terms, &rule.scope, argument))
            };
            let relation = if strict { "⊲" } else { "=" };
            let text = match self.notation.has_room() {
                true => Some(format!("{} {relation} {}", show(edges.used.term)?, show(left)?)),
                false => None,
            };
            let Some((call, _)) = find(self.accounts, edges.call) else { continue };
            call.outcome = if strict { Outcome::Shrinks } else { Outcome::NoGrowth };
            call.comparisons.extend(text.map(|text| Inequality {
                decrease,
                layer: None,
                strict,
                text,
            }));
        }
        let shrink = stricts.iter().filter(|strict| **strict).count();
        Ok((shrink, self.kernel.split_without(component, &stricts)?))
    }
}

/// For multisets of which the first is known to be at most the second.
fn are_equal(under: Valuation, psi: &[Size], phi: &[Size]) -> Result<bool> {
    Ok(psi.len() == phi.len() && under.sizes.multiset_below(phi.to_vec(), psi.to_vec())?.is_some())
}

fn find(accounts: &mut [RuleAccount], call: Call) -> Option<(&mut CallAccount, &Letters)> {
    let account = accounts.get_mut(call.rule as usize)?;
    let index = account.calls.binary_search_by_key(&call.step, |call| call.step).ok()?;
    Some((&mut account.calls[index], &account.letters))
}
