//! Says which rule, which call and which size constraint a failed search stopped at.

use std::collections::BTreeSet;

use sizecert_certs::{Cell, Firing, RuleId, Size, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::Edges;

use super::heights::Counting;
use super::instances::Violation;
use super::{Search, System};
use crate::report::{Cause, Obstacle};
use crate::show;

/// How many rules are explained with their sizes. The others only name a call.
const EXPLAINED: usize = 200;

/// A hint that does not hold.
pub(super) enum Blame {
    Claim { symbol: SymbolId, reject: Reject },
    Rule { rule: RuleId, violation: Violation },
    MeasureGrows { edges: Edges, call_sizes: Vec<Size>, left_sizes: Vec<Size> },
    MeasureEnds { edges: Edges },
}

impl Search<'_> {
    pub(super) fn explain(&mut self, blame: Blame) -> Obstacle {
        self.allow_unlimited_work();
        let (rule, message) = match blame {
            Blame::Claim { symbol, reject } => {
                let message = format!(
                    "the sized type of `{}` does not hold: {}",
                    self.name(symbol),
                    reject.fault
                );
                return Obstacle::in_symbol(self.source, symbol, Cause::Hint, message);
            }
            Blame::Rule { rule, violation: Violation { slot, found, allowed } } => {
                let (head, names) = (self.system().head(rule), self.outline.size_names(rule));
                let place = match self.system().kernel.slots(head)[slot as usize].argument {
                    Some(argument) => format!("what it gives to argument {}", argument + 1),
                    None => "its result".into(),
                };
                let (name, found, allowed) =
                    (self.name(head), size(&found, &names), size(&allowed, &names));
                (
                    rule,
                    format!(
                        "this rule does not keep the sized type of `{name}`: {place} needs {found} ≤ {allowed}"
                    ),
                )
            }
            Blame::MeasureGrows { edges, call_sizes, left_sizes } => {
                let names = self.outline.size_names(edges.call.rule);
                let (call, new, old) = (
                    self.call(&edges),
                    multiset(&call_sizes, &names),
                    multiset(&left_sizes, &names),
                );
                (
                    edges.call.rule,
                    format!(
                        "the given measure does not decrease at the call `{call}`: it needs {new} < {old}"
                    ),
                )
            }
            Blame::MeasureEnds { edges } => {
                let call = self.call(&edges);
                (
                    edges.call.rule,
                    format!(
                        "the given measure does not decrease at the call `{call}`: it stays the same around a cycle of calls"
                    ),
                )
            }
        };
        Obstacle::in_rule(self.source, rule, Cause::Hint, message + self.reservation())
    }

    /// What a message about sizes must add if only the cheap methods were tried.
    fn reservation(&self) -> &'static str {
        match self.has_hope() && !self.lacks_founding() {
            true => "",
            false => " (only simple sizes were tried, since something else is in the way)",
        }
    }

    /// One obstacle for each rule with a call on a cycle that is left. Rules with a call in which no
    /// argument shrinks come first, as the likeliest causes, and clear their head's other rules.
    pub(super) fn blame_cycles(&mut self) -> Vec<Obstacle> {
        let mut calls: Vec<Edges> = self
            .open
            .iter()
            .flat_map(|task| &task.component)
            .filter(|edges| self.system().kernel.rule(edges.call.rule).firing != Firing::Equation)
            .map(|edges| Edges { rules: None, ..*edges })
            .collect();
        calls.sort_by_key(|edges| edges.call);
        let terms = &self.system().kernel.terms;
        let binds = (calls.iter().filter(|edges| self.endless.contains(&edges.call.rule)))
            .any(|edges| terms[edges.used.term].loose > 0);
        let why = if binds { ", since a variable that a type binds may be any term" } else { "" };
        let (mut obstacles, mut guilty) = (vec![], BTreeSet::new());
        for calls in calls.chunk_by(|a, b| a.call.rule == b.call.rule) {
            let detailed = (obstacles.len() < EXPLAINED).then(|| self.worst_call(calls)).flatten();
            let is_known = detailed.is_some();
            let (shrinks, edges, constraint) = detailed.unwrap_or((true, &calls[0], String::new()));
            let (rule, call) = (edges.call.rule, self.call(edges));
            let is_endless = self.endless.contains(&rule);
            let message = if is_endless {
                format!("the call `{call}` is on a cycle that no sizes can break{why}")
            } else {
                let reservation = self.reservation();
                format!(
                    "the call `{call}` is on a cycle, and no measure was found under which it decreases{constraint}{reservation}"
                )
            };
            let obstacle = Obstacle::in_rule(self.source, rule, Cause::Decrease, message);
            let head = self.system().head(rule);
            guilty.extend((!shrinks).then_some(head));
            obstacles.push((
                (!is_endless, shrinks),
                (is_known && shrinks).then_some(head),
                obstacle,
            ));
        }
        obstacles
            .retain(|(_, cleared_by, _)| cleared_by.is_none_or(|head| !guilty.contains(&head)));
        obstacles.sort_by_key(|(rank, ..)| *rank);
        obstacles.into_iter().map(|(.., obstacle)| obstacle).collect()
    }

    /// The call of a rule that looks worst with plain sizes, whether one of its arguments shrinks, and
    /// the constraint that it would need.
    fn worst_call<'e>(&mut self, calls: &'e [Edges]) -> Option<(bool, &'e Edges, String)> {
        self.allow_work(self.slots_of(calls));
        let index =
            self.claimed.first().copied().or_else(|| self.plain_draft(Counting::OwnHeight))?;
        let (system, rule) = (System::of(self.outline), calls[0].call.rule);
        let values = self.drafts[index].values(system, rule).ok()?;
        let arguments = |symbol: SymbolId, base: u32| -> Vec<Size> {
            let slots = (base as usize..).zip(system.kernel.slots(symbol));
            slots
                .filter(|(_, slot)| slot.positive && slot.argument.is_some())
                .map(|(cell, _)| values[cell].clone())
                .collect()
        };
        let (old, new) = (arguments(system.head(rule), 0), |edges: &Edges| {
            arguments(edges.used.instance.symbol, edges.used.instance.base)
        });
        let shrinks = |edges: &&Edges| {
            new(edges)
                .iter()
                .zip(&old)
                .any(|(new, old)| system.kernel.sizes().below(new, old) == Ok(true))
        };
        let worst = calls.iter().min_by_key(shrinks)?;
        let (shrinks, new) = (shrinks(&worst), new(worst));
        // With one argument that shrinks, the constraint would be a true one.
        if old.is_empty() || new.is_empty() || shrinks && new.len() == 1 {
            return Some((shrinks, worst, String::new()));
        }
        let names = self.outline.size_names(rule);
        let tuple = |sizes: &[Size]| {
            if let [one] = sizes { size(one, &names) } else { format!("({})", list(sizes, &names)) }
        };
        Some((
            shrinks,
            worst,
            format!(": the sizes of its arguments would need {} < {}", tuple(&new), tuple(&old)),
        ))
    }

    pub(super) fn name(&self, symbol: SymbolId) -> String {
        show::symbol(self.source, symbol)
    }

    fn call(&self, edges: &Edges) -> String {
        show::term(self.source, &self.system().kernel.terms, Some(edges.call.rule), edges.used.term)
    }
}

/// `names` has the name of each slot that is the size of a variable.
fn size(size: &Size, names: &[(Cell, String)]) -> String {
    let name = |cell: Cell| {
        names
            .iter()
            .find(|(slot, _)| *slot == cell)
            .map_or(format!("a{cell}"), |(_, name)| format!("|{name}|"))
    };
    show::size(size, &name)
}

fn list(sizes: &[Size], names: &[(Cell, String)]) -> String {
    sizes.iter().map(|one| size(one, names)).collect::<Vec<_>>().join(", ")
}

fn multiset(sizes: &[Size], names: &[(Cell, String)]) -> String {
    if let [one] = sizes { size(one, names) } else { format!("{{{}}}", list(sizes, names)) }
}
