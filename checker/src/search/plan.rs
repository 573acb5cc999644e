//! The steps that the search has taken, and their final form in the certificate.

use std::collections::{BTreeMap, BTreeSet};

use sizecert_certs::{Call, Decrease, Layer, Measure, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{Component, Edges, LayerKind};

use super::draft::Draft;
use super::{Search, System};

/// In slots.
const SMALL_SYSTEM: u64 = 2_000;
const DRAFTS_TRIED_ALONE: usize = 3;

pub(super) enum Move {
    Unify,
    Measure { draft: usize, measures: Vec<Measure> },
    Subterm(Vec<(SymbolId, u32)>),
}

/// A step, with the calls of the component that it was found for.
pub(super) type Planned = (Vec<Edges>, Move);

/// New sizes, and measures over them under which no call of a component grows.
pub(super) struct Found {
    pub draft: Draft,
    pub measures: Vec<Measure>,
    /// For each call, whether it shrinks.
    pub strict: Vec<bool>,
}

impl Search<'_> {
    /// Notes the step that new sizes allow, and gives the components that are left.
    pub(super) fn adopt(&mut self, component: &[Edges], found: Found) -> Vec<Component> {
        let step = Move::Measure { draft: self.drafts.len(), measures: found.measures };
        self.drafts.push(found.draft);
        self.record(component, step, &found.strict)
    }

    /// Notes a step, and gives the components that are left without the `strict` calls.
    pub(super) fn record(
        &mut self,
        component: &[Edges],
        step: Move,
        strict: &[bool],
    ) -> Vec<Component> {
        self.plan
            .push((component.iter().map(|edges| Edges { rules: None, ..*edges }).collect(), step));
        self.allow_unlimited_work();
        let rest = self.system().kernel.split_without(component.to_vec(), strict);
        rest.expect("the work is unlimited")
    }

    /// The layers and the steps. A draft may have become more exact since a step used it, and then
    /// drops more calls, so each step is taken again on whatever is left of its component.
    pub(crate) fn finish(mut self) -> Result<(Vec<Layer>, Vec<Decrease>), Reject> {
        self.consolidate();
        self.allow_unlimited_work();
        let (layers, numbers) = self.layers()?;
        self.declare_kinds(&numbers);
        let (kernel, obligations) =
            (&mut self.outline.elaboration.kernel, &self.outline.obligations);
        let keyed = |component: Component| (component[0].call, component);
        let mut open: BTreeMap<Call, Component> =
            kernel.call_graph(obligations)?.into_iter().map(keyed).collect();
        let mut decreases = vec![];
        for (calls, step) in &self.plan {
            let parts: Vec<Component> =
                calls.iter().filter_map(|edges| open.remove(&edges.call)).collect();
            for part in parts {
                let component = part[0].call;
                let rest = match step {
                    Move::Unify => {
                        decreases.push(Decrease::Unify { component });
                        kernel.unify(part)?
                    }
                    Move::Subterm(arguments) => {
                        let strict = kernel.subterms(&part, arguments)?;
                        let arguments = arguments.clone();
                        decreases.push(Decrease::Subterm { component, arguments });
                        kernel.split_without(part, &strict)?
                    }
                    Move::Measure { draft, measures } => {
                        let layer = numbers[draft];
                        let kind = self.drafts[*draft].kind;
                        let valuation = kernel.under(&layers[layer as usize], kind);
                        let strict =
                            valuation.measure(&part, obligations, measures, &Default::default())?;
                        decreases.push(Decrease::Measure {
                            component,
                            layer,
                            measures: measures.clone(),
                        });
                        kernel.split_without(part, &strict)?
                    }
                };
                open.extend(rest.into_iter().map(keyed));
            }
        }
        Ok((layers, decreases))
    }

    /// `numbers` has the layer of each draft that is used.
    fn declare_kinds(&mut self, numbers: &BTreeMap<usize, u32>) {
        let extensions = &mut self.outline.extensions;
        extensions.signed.clear();
        for (&draft, &layer) in numbers {
            match self.drafts[draft].kind {
                LayerKind::Plain => {}
                LayerKind::Signed(falling) => extensions.signed.push((layer, falling)),
                LayerKind::Founding => extensions.founding = Some(layer),
            }
        }
    }

    /// A proof in one layer is easier to read, and can be given back as hints. In a small system, this
    /// tries whether one of the drafts that were used is enough alone.
    fn consolidate(&mut self) {
        let draft = |(_, step): &Planned| {
            if let Move::Measure { draft, .. } = step { Some(*draft) } else { None }
        };
        let used: BTreeSet<usize> = self.plan.iter().filter_map(draft).collect();
        if used.len() < 2 || !self.claimed.is_empty() || self.total_slots() > SMALL_SYSTEM {
            return;
        }
        let found = std::mem::take(&mut self.plan);
        // The simple measures are sizes of arguments, which in a signed layer may be negative.
        let plain = used.into_iter().filter(|&draft| self.drafts[draft].kind == LayerKind::Plain);
        for draft in plain.rev().take(DRAFTS_TRIED_ALONE).collect::<Vec<_>>() {
            if self.prove_with(draft).is_some() {
                return;
            }
            self.plan.clear();
        }
        self.plan = found;
    }

    fn prove_with(&mut self, draft: usize) -> Option<()> {
        let mut open = self.call_graph();
        while let Some(component) = open.pop() {
            let rest = self.simple_measure(&component, draft);
            open.extend(rest.or_else(|| self.unify(&component))?);
        }
        Some(())
    }

    /// The drafts that are used, as layers, and the number of each. The user's claims are in the first.
    fn layers(&self) -> Result<(Vec<Layer>, BTreeMap<usize, u32>), Reject> {
        let mut calls = BTreeMap::<usize, Vec<&Edges>>::new();
        for (component, step) in &self.plan {
            if let Move::Measure { draft, .. } = step {
                calls.entry(*draft).or_default().extend(component);
            }
        }
        let claims: Vec<SymbolId> = self.hints.claims.iter().map(|claim| claim.symbol).collect();
        let claimed =
            self.claimed.iter().find(|draft| calls.contains_key(draft)).or(self.claimed.first());
        for &draft in claimed.into_iter().chain(&self.founding) {
            calls.entry(draft).or_default();
        }
        let all: Vec<SymbolId> = (0..self.system().kernel.symbols.len() as SymbolId).collect();
        let finish = |(&draft, calls): (&usize, &Vec<&Edges>)| {
            let listed = match Some(draft) {
                draft if draft == self.founding => &all[..],
                draft if draft == claimed.copied() => &claims,
                _ => &[],
            };
            self.drafts[draft].finish(System::of(self.outline), calls, listed)
        };
        Ok((
            calls.iter().map(finish).collect::<Result<_, _>>()?,
            calls.into_keys().zip(0..).collect(),
        ))
    }
}
