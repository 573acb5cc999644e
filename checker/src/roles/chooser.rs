//! Which arguments of the constructors are accessible.
//!
//! An argument that holds a function is made accessible only when a right side needs it, since it
//! constrains the order and stops its type from being first-order. Arguments that hold data are
//! added wherever they do no harm, so that sizes may count them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use sizecert_certs::{Polarity, Role, RuleId, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{FirstOrder, Node, SymbolInfo, Theory};

use super::candidates::Candidate;
use super::order::{Edge, Order};
use super::{Need, candidates, polarity};
use crate::show;
use crate::typing::Tables;
use crate::typing::left::Placed;

type Argument = (SymbolId, u32);

pub(super) struct Chooser<'a> {
    kernel: &'a mut Theory,
    polarities: Vec<Vec<Polarity>>,
    first_order: FirstOrder,
    candidates: BTreeMap<SymbolId, Vec<Candidate>>,
    order: Order,
    /// For each rule, the sites that are known to be accessible.
    open: FxHashMap<RuleId, Vec<bool>>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(
        kernel: &'a mut Theory,
        tables: &Tables,
        negative: bool,
        constructors: &[SymbolId],
        type_rules: &[RuleId],
    ) -> Result<Self, Reject> {
        let polarities = polarity::infer(kernel, constructors, type_rules)?;
        let mut candidates = BTreeMap::new();
        for &constructor in constructors {
            let Some(target) = kernel.symbol(constructor).target else { continue };
            candidates.insert(
                constructor,
                candidates::of_constructor(
                    kernel,
                    &polarities,
                    tables,
                    negative,
                    constructor,
                    target,
                )?,
            );
        }
        let mut fixed = vec![];
        for &rule in type_rules {
            let rule = kernel.rules[rule as usize];
            let symbols = kernel
                .terms
                .leaves(rule.right, &polarities)?
                .into_iter()
                .filter_map(|(leaf, _)| leaf.symbol());
            fixed.extend(
                symbols.filter(|&symbol| kernel.symbol(symbol).is_type).map(|lower| Edge {
                    upper: rule.head,
                    lower,
                    strict: false,
                }),
            );
        }
        let possible =
            candidates.values().flatten().filter(|candidate| candidate.refusal.is_none());
        let possible: Vec<Edge> =
            possible.flat_map(|candidate| &candidate.edges).chain(&fixed).copied().collect();
        let mut order = Order::new(kernel.symbols.len(), &possible);
        order.add(fixed.into_iter());
        let (first_order, open) = Default::default();
        Ok(Chooser { kernel, polarities, first_order, candidates, order, open })
    }

    fn candidate(&self, (symbol, index): Argument) -> &Candidate {
        &self.candidates[&symbol][index as usize]
    }

    /// Opens the way to every variable that is not first-order. That may stop other types from
    /// being first-order, so it goes round again.
    pub(super) fn meet(&mut self, needs: &[Need]) -> Result<(), Reject> {
        loop {
            self.update_first_order(&[])?;
            let mut changed = false;
            for need in needs {
                if !self.is_met(need)? {
                    changed |= need.occurrences.iter().any(|&(_, placed)| {
                        self.closed_arguments(need, placed).is_some_and(|path| self.allow(path))
                    });
                }
            }
            if !changed {
                return Ok(());
            }
        }
    }

    /// Makes the arguments that hold data accessible. If that could cost a variable its first-order
    /// type, it takes only those that cannot.
    pub(super) fn add_data(&mut self, needs: &[Need]) -> Result<(), Reject> {
        let mut data = vec![];
        for (&symbol, candidates) in &self.candidates {
            let is_data = |candidate: &Candidate| {
                candidate.refusal.is_none()
                    && !matches!(self.kernel.terms[candidate.ty].node, Node::Product(..))
            };
            data.extend(
                (0..)
                    .zip(candidates)
                    .filter(|(_, candidate)| is_data(candidate))
                    .map(|(index, _)| (symbol, index)),
            );
        }
        let mut harmless = vec![];
        for &argument in &data {
            let candidate = self.candidate(argument);
            let keeps =
                self.first_order.has_type(self.kernel, candidate.ty)? && candidate.needs.is_empty();
            harmless.extend(
                (keeps || !self.first_order.has_symbol(candidate.target)).then_some(argument),
            );
        }
        harmless.into_iter().for_each(|argument| _ = self.allow(vec![argument]));
        let met = self.count_met(needs)?;
        let with_needs = self.with_needs(data.clone());
        self.update_first_order(&with_needs)?;
        if self.count_met(needs)? == met {
            data.into_iter().for_each(|argument| _ = self.allow(vec![argument]));
        }
        self.update_first_order(&[])
    }

    fn count_met(&mut self, needs: &[Need]) -> Result<usize, Reject> {
        needs.iter().try_fold(0, |count, need| Ok(count + usize::from(self.is_met(need)?)))
    }

    /// Finds the first-order types as if `extra` were accessible too.
    fn update_first_order(&mut self, extra: &[Argument]) -> Result<(), Reject> {
        let accessible =
            self.candidates.values().flatten().filter(|candidate| candidate.accessible);
        let types: Vec<_> = accessible
            .chain(extra.iter().map(|&argument| self.candidate(argument)))
            .map(|candidate| (candidate.target, candidate.ty))
            .collect();
        let constant = self.kernel.symbols.iter().map(SymbolInfo::is_constant_type).collect();
        self.first_order = FirstOrder::greatest(self.kernel, constant, &types)?;
        Ok(())
    }

    fn with_needs(&self, mut open: Vec<Argument>) -> Vec<Argument> {
        let mut all = BTreeSet::new();
        while let Some(argument) = open.pop() {
            if !self.candidate(argument).accessible && all.insert(argument) {
                open.extend(
                    self.candidate(argument).needs.iter().map(|&index| (argument.0, index)),
                );
            }
        }
        all.into_iter().collect()
    }

    /// Makes all these arguments accessible, or none. Says whether any became so.
    fn allow(&mut self, arguments: Vec<Argument>) -> bool {
        let arguments = self.with_needs(arguments);
        let candidates =
            || arguments.iter().map(|(symbol, index)| &self.candidates[symbol][*index as usize]);
        if candidates().any(|candidate| candidate.refusal.is_some())
            || !self.order.add(candidates().flat_map(|candidate| candidate.edges.iter().copied()))
        {
            return false;
        }
        for &(symbol, index) in &arguments {
            self.candidates
                .entry(symbol)
                .and_modify(|candidates| candidates[index as usize].accessible = true);
        }
        !arguments.is_empty()
    }

    /// The arguments on the way to an occurrence that are not yet accessible, innermost first,
    /// or none if the way passes through something that cannot be a constructor.
    fn closed_arguments(&mut self, need: &Need, placed: Placed) -> Option<Vec<Argument>> {
        let sites = &need.left.sites;
        if !sites[placed.site as usize].reachable {
            return None;
        }
        let open = self.open.entry(need.rule).or_insert_with(|| vec![false; sites.len()]);
        let (mut site, mut passed, mut closed) = (placed.site as usize, vec![], vec![]);
        while let (false, Some(parent), Some((symbol, index))) =
            (open[site], sites[site].parent, sites[site].argument)
        {
            if self.candidates[&symbol][index as usize].accessible {
                passed.push(site);
            } else {
                passed.clear();
                closed.push((symbol, index));
            }
            site = parent as usize;
        }
        passed.into_iter().for_each(|site| open[site] = true);
        Some(closed)
    }

    pub(super) fn is_computable(&mut self, need: &Need, placed: Placed) -> Result<bool, Reject> {
        Ok(self.first_order.has_type(self.kernel, placed.ty)?
            || self.closed_arguments(need, placed).is_some_and(|closed| closed.is_empty()))
    }

    /// Keeps these arguments inaccessible, if none of them is accessible yet.
    pub(super) fn keep_closed(&mut self, arguments: &[Argument]) -> bool {
        let is_open = |argument: &Argument| {
            self.candidates.contains_key(&argument.0) && self.candidate(*argument).accessible
        };
        if arguments.iter().any(is_open) {
            return false;
        }
        for &(symbol, index) in arguments {
            let Some(candidates) = self.candidates.get_mut(&symbol) else { continue };
            let why = "it is given a variable that is not computable";
            candidates[index as usize].refusal.get_or_insert(why.into());
        }
        true
    }

    pub(super) fn is_met(&mut self, need: &Need) -> Result<bool, Reject> {
        need.occurrences
            .iter()
            .try_fold(false, |met, &(_, placed)| Ok(met || self.is_computable(need, placed)?))
    }

    pub(super) fn explain(&mut self, tables: &Tables, need: &Need) -> String {
        let placed = need.occurrences[0].1;
        let variable = show::variable(tables.names(), Some(need.rule), placed.variable);
        let ty = show::term(tables.names(), &self.kernel.terms, Some(need.rule), placed.ty);
        let closed = self.closed_arguments(need, placed).unwrap_or_default();
        let refused = self
            .with_needs(closed.clone())
            .into_iter()
            .find(|&argument| self.candidate(argument).refusal.is_some());
        let reason = match refused.or(closed.first().copied()) {
            Some(argument) => {
                let conflict = "no order of types lets it be, together with the other arguments that are needed";
                let why = self.candidate(argument).refusal.as_deref().unwrap_or(conflict);
                format!("argument {} of `{}` cannot be accessible: {why}", argument.1 + 1, show::symbol(tables.names(), argument.0))
            }
            None => "it stands under something that is not a fully applied constructor of a constant type".into(),
        };
        let head = self.kernel.terms.head(placed.ty).symbol();
        let fault = match head.filter(|&head| self.kernel.symbol(head).is_constant_type()) {
            Some(_) => "may hold a function",
            None => "is not data",
        };
        format!("the right side uses `{variable}`, whose type `{ty}` {fault}, and {reason}")
    }

    pub(super) fn roles(&self) -> Vec<Role> {
        let ranks = self.order.ranks();
        let used: BTreeSet<usize> = self
            .kernel
            .symbols
            .iter()
            .zip(&ranks)
            .filter(|(info, _)| info.is_type)
            .map(|(_, &rank)| rank)
            .collect();
        let dense: FxHashMap<usize, u32> = used.into_iter().zip(0..).collect();
        let role = |(symbol, info): (SymbolId, &SymbolInfo)| match self.candidates.get(&symbol) {
            _ if info.is_type => Role::Type {
                rank: dense[&ranks[symbol as usize]],
                polarities: self.polarities[symbol as usize].clone(),
            },
            Some(candidates) => Role::Constructor {
                accessible: candidates.iter().map(|candidate| candidate.accessible).collect(),
            },
            None => Role::Function,
        };
        (0..).zip(&self.kernel.symbols).map(role).collect()
    }
}
