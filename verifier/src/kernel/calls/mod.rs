//! No infinite chain of calls: the call graph is split until no cycle is left.

mod measures;
mod reach;
mod subterm;

use crate::kernel::prelude::*;

/// Calls that all lie on cycles through one another, in increasing order.
pub type Component = Vec<Edges>;

/// A call, and where it can lead.
#[derive(Clone, Debug)]
pub struct Edges {
    pub call: Call,
    pub used: Use,
    /// The rules that it can reach, or none for every rule of its symbol.
    pub rules: Option<Vec<RuleId>>,
}

impl SizedTheory {
    pub(super) fn check_calls(
        &mut self,
        obligations: &[Obligations],
        layers: &[CheckedLayer],
        steps: &[Decrease],
    ) -> Result<()> {
        let keyed = |component: Component| (component[0].call, component);
        let mut open = BTreeMap::from_iter(self.call_graph(obligations)?.into_iter().map(keyed));
        each(Location::Decrease, steps, |_, step| {
            self.terms.budget.next_item();
            let mut take = |least| open.remove(least).ok_or(Fault::NoComponent);
            let rest = match step {
                Decrease::Unify { component } => self.unify(take(component)?)?,
                Decrease::Measure { component, layer, measures } => {
                    let calls = take(component)?;
                    let CheckedLayer { layer, kind, values, .. } = entry(layers, *layer)?;
                    let valuation = self.under(layer, *kind);
                    let strict = valuation.measure(&calls, obligations, measures, values)?;
                    self.split_without(calls, &strict)?
                }
                Decrease::Subterm { component, arguments } => {
                    let calls = take(component)?;
                    let strict = self.subterms(&calls, arguments)?;
                    self.split_without(calls, &strict)?
                }
                _ => return Err(Fault::Unsupported.into()),
            };
            open.extend(rest.into_iter().map(keyed));
            Ok(())
        })?;
        open.keys().next().map_or(Ok(()), |&call| at_call(call, Err(Fault::CallCycle.into())))
    }

    /// The components at the start. Dropping the calls on no cycle is the paper's precedence.
    pub fn call_graph(&self, obligations: &[Obligations]) -> Result<Vec<Component>> {
        let mut calls = vec![];
        for (rule, obligations) in (0..).zip(obligations) {
            for &used in &obligations.uses {
                calls.push(Edges { call: Call { rule, step: used.step }, used, rules: None });
            }
        }
        self.split(calls)
    }

    /// What is left of a component when its `strict` calls are dropped.
    pub fn split_without(&self, calls: Component, strict: &[bool]) -> Result<Vec<Component>> {
        let kept = calls.into_iter().zip(strict).filter(|(_, strict)| !**strict);
        self.split(kept.map(|(edges, _)| edges).collect())
    }

    /// The components of the graph on these calls, which are in increasing order. Callees come first.
    pub fn split(&self, calls: Vec<Edges>) -> Result<Vec<Component>> {
        // A call leads to its symbol or to some rules, a symbol to its rules, and a rule to its calls.
        let mut successors = vec![vec![]; calls.len()];
        let mut rules = HashMap::<RuleId, usize>::default();
        let mut symbols = HashMap::<SymbolId, usize>::default();
        for (node, edges) in calls.iter().enumerate() {
            let rule = *rules.entry(edges.call.rule).or_insert_with(|| {
                let rule = successors.len();
                successors.extend([vec![], vec![]]);
                let symbol = *symbols.entry(self.rule(edges.call.rule).head).or_insert(rule + 1);
                successors[symbol].push(rule);
                rule
            });
            successors[rule].push(node);
        }
        for (node, edges) in calls.iter().enumerate() {
            self.terms.budget.spend(32 + 4 * edges.rules.as_ref().map_or(0, Vec::len))?;
            successors[node] = match &edges.rules {
                Some(targets) => targets.iter().filter_map(|id| rules.get(id)).copied().collect(),
                None => symbols.get(&edges.used.instance.symbol).into_iter().copied().collect(),
            };
        }
        let component = components(&successors);
        let mut groups = BTreeMap::<usize, Component>::new();
        for (node, edges) in calls.into_iter().enumerate() {
            if component[node] == component[rules[&edges.call.rule]] {
                groups.entry(component[node]).or_default().push(edges);
            }
        }
        // An equation is no step, so a cycle of the calls of equations alone is harmless.
        let is_step = |edges: &Edges| self.rule(edges.call.rule).firing != Firing::Equation;
        Ok(groups.into_values().filter(|calls| calls.iter().any(is_step)).collect())
    }

    /// Keeps only the edges from a call to the rules that it might reach.
    pub fn unify(&mut self, mut component: Component) -> Result<Vec<Component>> {
        for edges in &mut component {
            let capped = self.cap_arguments(edges.used.term)?;
            edges.rules = Some(self.reachable_rules(edges.used.instance.symbol, capped)?);
        }
        self.split(component)
    }
}

fn at_call<T>(call: Call, result: Result<T>) -> Result<T> {
    at(Location::Rule(call.rule), at(Location::Step(call.step), result))
}
