//! Checks the user's hints. A sized type is a claim: if it does not hold, there is no YES.

use sizecert_certs::{Layer, Measure, Size, SymbolId};
use sizecert_verifier::workbench::{Component, Edges, LayerKind};

use super::blame::Blame;
use super::draft::Draft;
use super::heights::{self, COUNTINGS};
use super::plan::Move;
use super::results::promise_sources;
use super::templates::{self, Family, Outcome, Query};
use super::{Search, System};

/// The solver's effort on a hint, on the scale of the search's rounds.
const EFFORT: u32 = 3;
/// The families that can stand beside the user's sized types, which are scalar polynomials.
const FAMILIES: [Family; 3] =
    [Family::linear([2, 3, 24]), Family::either([2, 3, 16]), Family::products([3, 3, 32])];

impl Search<'_> {
    /// Adds the drafts in which every claim holds. The symbols with no claim take the sizes of a
    /// counting, or else those that the solver finds.
    pub(super) fn check_claims(&mut self) -> Result<(), Blame> {
        self.allow_work(self.total_slots());
        for claim in &self.hints.claims {
            let (kernel, mut sized) = (self.system().kernel, claim.clone());
            // A size function that is left to the search will be in order.
            let is_constructor = kernel.meaning().accessible(claim.symbol).is_some();
            sized.sigma.resize(is_constructor.into(), Size::number(0));
            kernel
                .under(&Layer { dimension: 1, symbols: vec![] }, LayerKind::Plain)
                .check_sized_type(&sized)
                .map_err(|reject| Blame::Claim { symbol: claim.symbol, reject })?;
        }
        let mut first_failure = None;
        for counting in COUNTINGS {
            self.allow_work(self.total_slots());
            let system = self.system();
            let checked = heights::draft(system.kernel, counting, &self.hints.claims).and_then(
                |mut draft| {
                    let sources = self
                        .hints
                        .claims
                        .iter()
                        .flat_map(|claim| promise_sources(system, claim.symbol));
                    draft.settle(system, sources.collect())?;
                    Ok(self.broken_claim(system, &mut draft).map_or(Ok(draft), Err))
                },
            );
            match checked.unwrap_or_else(|reject| {
                Err(Blame::Claim { symbol: self.hints.claims[0].symbol, reject })
            }) {
                Ok(draft) => self.drafts.push(draft),
                Err(blame) => _ = first_failure.get_or_insert(blame),
            }
        }
        if self.drafts.is_empty() {
            let draft = self.solve_with_hints(&[], &[]);
            self.drafts.extend(draft);
        }
        self.claimed = (0..self.drafts.len()).collect();
        first_failure.filter(|_| self.drafts.is_empty()).map_or(Ok(()), Err)
    }

    fn broken_claim(&self, system: System, draft: &mut Draft) -> Option<Blame> {
        for symbol in self.hints.claims.iter().map(|claim| claim.symbol) {
            for &rule in &system.kernel.symbol(symbol).rules {
                match draft.violation(system, rule) {
                    Ok(None) => {}
                    Ok(Some(violation)) => return Some(Blame::Rule { rule, violation }),
                    Err(reject) => return Some(Blame::Claim { symbol, reject }),
                }
            }
        }
        None
    }

    /// A draft in which the claims hold and, if there are calls, `measures` shrinks one and lets none grow.
    fn solve_with_hints(&mut self, component: &[Edges], measures: &[Measure]) -> Option<Draft> {
        if !self.has_hope() {
            return None;
        }
        self.allow_work(self.total_slots());
        FAMILIES.iter().find_map(|family| {
            let query =
                Query { system: self.system(), component, claims: &self.hints.claims, measures };
            let outcome = templates::solve(query, family, EFFORT, self.stop);
            match self.note_failure(outcome) {
                Outcome::Found(found) => Some(found.draft),
                _ => None,
            }
        })
    }

    /// Uses the given measures on a component. If only some of its symbols have one, they are checked
    /// on the calls among those symbols, and the component is given back for the search.
    pub(super) fn follow_measures(
        &mut self,
        component: Component,
    ) -> Result<Vec<Component>, Blame> {
        let (system, given) = (self.system(), &self.hints.measures);
        let is_hinted = |edges: &&Edges| {
            given.contains_key(&system.head(edges.call.rule))
                && given.contains_key(&edges.used.instance.symbol)
        };
        let hinted: Component = component.iter().filter(is_hinted).cloned().collect();
        let (is_whole, recorded) = (hinted.len() == component.len(), self.plan.len());
        let mut open: Vec<(Component, usize)> =
            self.split(hinted).into_iter().map(|component| (component, 0)).collect();
        while let Some((component, position)) = open.pop() {
            let group = |symbol: SymbolId| {
                Some(Measure { symbol, sizes: self.hints.measures[&symbol].get(position)?.clone() })
            };
            let measures: Vec<Measure> =
                self.system().heads(&component).into_iter().filter_map(group).collect();
            match self.follow_group(&component, measures) {
                Ok(rest) => {
                    open.extend(rest.into_iter().map(|component| (component, position + 1)))
                }
                Err(blame) => open.extend(
                    self.unify(&component)
                        .ok_or(blame)?
                        .into_iter()
                        .map(|component| (component, position)),
                ),
            }
        }
        if is_whole {
            return Ok(vec![]);
        }
        self.plan.truncate(recorded);
        Ok(vec![component])
    }

    /// Takes one multiset of each measure. A layer in which it shrinks more calls is better.
    fn follow_group(
        &mut self,
        component: &Component,
        measures: Vec<Measure>,
    ) -> Result<Vec<Component>, Blame> {
        self.allow_work(self.slots_of(component));
        let (mut best, mut blame) =
            (None::<(usize, Vec<bool>)>, Blame::MeasureEnds { edges: component[0].clone() });
        for attempt in 0..=self.claimed.len() {
            if measures.is_empty()
                || best.as_ref().is_some_and(|(_, strict)| strict.contains(&true))
            {
                break;
            }
            if attempt == self.claimed.len() {
                let is_scalar = measures.iter().all(|measure| measure.sizes.len() == 1);
                let Some(draft) =
                    is_scalar.then(|| self.solve_with_hints(component, &measures)).flatten()
                else {
                    break;
                };
                self.claimed.push(self.drafts.len());
                self.drafts.push(draft);
            }
            let (system, index) = (System::of(self.outline), self.claimed[attempt]);
            let draft = &mut self.drafts[index];
            match draft
                .settle_for_calls(system, component)
                .and_then(|_| draft.compare(system, component, &measures))
            {
                Ok(Ok(strict)) if best.is_none() || strict.contains(&true) => {
                    best = Some((index, strict))
                }
                Ok(Err(call)) if attempt == 0 => {
                    let (call_sizes, left_sizes) =
                        draft.measures_of(system, &component[call], &measures).unwrap_or_default();
                    blame = Blame::MeasureGrows {
                        edges: component[call].clone(),
                        call_sizes,
                        left_sizes,
                    };
                }
                _ => {}
            }
        }
        let (draft, strict) = best.ok_or(blame)?;
        Ok(self.record(component, Move::Measure { draft, measures }, &strict))
    }
}
