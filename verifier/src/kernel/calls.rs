//! No infinite chain of calls: the call graph is split until no cycle is left.

use std::collections::BTreeMap;

use sizecert_certs::{Call, Decrease, Layer, Measure, RuleId, Size, SymbolId};

use super::graph::components;
use super::layers::sized;
use super::reject::{Fault, Location, Result, at, entry, require};
use super::slots::{Instance, Obligations, Use};
use super::statement::Kernel;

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

impl Kernel {
    pub fn check_calls(
        &mut self,
        obligations: &[Obligations],
        layers: &[Layer],
        steps: &[Decrease],
    ) -> Result<()> {
        let keyed = |component: Component| (component[0].call, component);
        let mut open: BTreeMap<Call, Component> =
            self.call_graph(obligations)?.into_iter().map(keyed).collect();
        for (id, step) in (0..).zip(steps) {
            let rest =
                at(Location::Decrease(id), self.decrease(&mut open, obligations, layers, step))?;
            open.extend(rest.into_iter().map(keyed));
        }
        let Some(call) = open.keys().next() else { return Ok(()) };
        at(Location::Rule(call.rule), at(Location::Step(call.step), Err(Fault::CallCycle.into())))
    }

    fn decrease(
        &mut self,
        open: &mut BTreeMap<Call, Component>,
        obligations: &[Obligations],
        layers: &[Layer],
        step: &Decrease,
    ) -> Result<Vec<Component>> {
        match step {
            Decrease::Unify { component } => {
                self.unify(open.remove(component).ok_or(Fault::NoComponent)?)
            }
            Decrease::Measure { component, layer, measures } => {
                let component = open.remove(component).ok_or(Fault::NoComponent)?;
                let strict =
                    self.measure(&component, obligations, entry(layers, *layer)?, measures)?;
                self.split(
                    component
                        .into_iter()
                        .zip(strict)
                        .filter(|(_, strict)| !strict)
                        .map(|(call, _)| call)
                        .collect(),
                )
            }
            _ => Err(Fault::Unsupported.into()),
        }
    }

    /// The components at the start. Dropping the calls on no cycle is the paper's precedence.
    pub fn call_graph(&self, obligations: &[Obligations]) -> Result<Vec<Component>> {
        let uses = (0..)
            .zip(obligations)
            .flat_map(|(rule, obligations)| obligations.uses.iter().map(move |used| (rule, *used)));
        self.split(
            uses.map(|(rule, used)| Edges {
                call: Call { rule, step: used.step },
                used,
                rules: None,
            })
            .collect(),
        )
    }

    /// The components of the graph on these calls, which are in increasing order. Callees come first.
    pub fn split(&self, calls: Vec<Edges>) -> Result<Vec<Component>> {
        // A call leads to its symbol or to some rules, a symbol to its rules, and a rule to its calls.
        let mut successors = vec![vec![]; calls.len()];
        let (mut rules, mut symbols) =
            (BTreeMap::<RuleId, usize>::new(), BTreeMap::<SymbolId, usize>::new());
        for (node, edges) in calls.iter().enumerate() {
            if node == 0 || calls[node - 1].call.rule != edges.call.rule {
                let rule = successors.len();
                successors.extend([vec![], vec![]]);
                rules.insert(edges.call.rule, rule);
                successors
                    [*symbols.entry(self.rules[edges.call.rule as usize].head).or_insert(rule + 1)]
                .push(rule);
            }
            successors[rules[&edges.call.rule]].push(node);
        }
        for (node, edges) in calls.iter().enumerate() {
            self.terms.budget.spend(16 + edges.rules.as_ref().map_or(0, Vec::len))?;
            successors[node] = match &edges.rules {
                Some(targets) => {
                    targets.iter().filter_map(|rule| rules.get(rule)).copied().collect()
                }
                None => symbols.get(&edges.used.instance.symbol).into_iter().copied().collect(),
            };
        }
        let (component, mut groups) =
            (components(&successors), BTreeMap::<usize, Component>::new());
        for (node, edges) in calls.into_iter().enumerate() {
            if component[node] == component[rules[&edges.call.rule]] {
                groups.entry(component[node]).or_default().push(edges);
            }
        }
        Ok(groups.into_values().collect())
    }

    pub fn unify(&mut self, mut component: Component) -> Result<Vec<Component>> {
        for edges in &mut component {
            let capped = self.cap_arguments(edges.used.term)?;
            edges.rules = Some(self.reachable_rules(edges.used.instance.symbol, capped)?);
        }
        self.split(component)
    }

    /// Checks that no call grows from φ to ψ, and says of each whether it shrinks.
    pub fn measure(
        &self,
        component: &[Edges],
        obligations: &[Obligations],
        layer: &Layer,
        measures: &[Measure],
    ) -> Result<Vec<bool>> {
        require(measures.is_sorted_by(|a, b| a.symbol < b.symbol), Fault::Unsorted)?;
        for Measure { symbol, sizes } in measures {
            let sized = sized(layer, *symbol).ok_or(Fault::Reference)?;
            require(!sizes.contains(&Size::Infinity), Fault::InfiniteSize)?;
            require(sizes.iter().all(|size| matches!(size, Size::Max(_))), Fault::Difference)?;
            sizes
                .iter()
                .try_for_each(|size| self.check_scope(size, sized, layer.dimension as usize))?;
        }
        let mut strict = vec![];
        for calls in component.chunk_by(|a, b| a.call.rule == b.call.rule) {
            let rule = calls[0].call.rule;
            let values = self.evaluate(layer, rule, &obligations[rule as usize])?;
            let measure = |instance| self.measure_at(layer, measures, instance, &values);
            let head = Instance { symbol: self.rules[rule as usize].head, base: 0 };
            for Edges { call, used, .. } in calls {
                let shrinks =
                    self.sizes().multiset_below(measure(used.instance)?, measure(head)?)?;
                let shrinks = shrinks.ok_or(Fault::CallGrows.into());
                strict.push(at(Location::Rule(rule), at(Location::Step(call.step), shrinks))?);
            }
        }
        Ok(strict)
    }

    /// The measure of an instance, from the values of its rule's cells.
    pub fn measure_at(
        &self,
        layer: &Layer,
        measures: &[Measure],
        instance: Instance,
        values: &[Size],
    ) -> Result<Vec<Size>> {
        let index = measures.binary_search_by_key(&instance.symbol, |measure| measure.symbol);
        let sizes = index.map_or(&[][..], |index| &measures[index].sizes);
        let cells = &values[instance.base as usize * layer.dimension as usize..];
        self.terms.budget.spend(8 * sizes.len())?;
        sizes.iter().map(|size| self.sizes().substitute(size, |name| entry(cells, name))).collect()
    }
}
