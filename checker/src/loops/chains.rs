//! Cycles of calls that no sizes can break, though the rules may well terminate.
//!
//! A variable that a type-level rule binds has the size `inf`, so for sizes it is as good as any
//! term. If calls then lead from a left side to an instance of it, no measure makes them decrease.

use sizecert_certs::{Rewrite, RuleId, TermId};
use sizecert_verifier::workbench::Theory;

use super::flat::{self, Cell};
use super::meter::Meter;
use super::moves::{Forward, Reach};
use super::rules::{Kind, Rule};
use super::search::{Search, Strategy};
use super::system::System;
use super::trace::Trace;
use super::{DEMANDED, QUICK_WORK};

/// A longer left side or call is left out.
const LONGEST: usize = 500;
const STRATEGY: Strategy = Strategy {
    reach: Reach { forward: Forward::Nowhere, ..DEMANDED },
    start_weight: 1,
    move_weight: 2,
    share: 1,
};

/// The rules of such a cycle among these calls, each of which is a term in a rule.
pub(crate) fn endless_chain(theory: &Theory, calls: &[(RuleId, TermId)]) -> Option<Vec<RuleId>> {
    let meter = Meter::new(QUICK_WORK, &|| false);
    let rules = calls.iter().filter_map(|&(rule, call)| as_rule(theory, rule, call)).collect();
    let mut system = System::new(rules, theory, &meter);
    for rule in &mut system.rules {
        let right = rule.left().len();
        rule.calls.retain(|call| call.at == right);
    }
    let mut search = Search::new(&system, STRATEGY, &meter);
    let mut rules_of = |_: &[Cell], trace: Trace| {
        let rule = |by| if let Rewrite::Rule(rule) = by { Some(rule) } else { None };
        trace.steps.iter().map(|(_, step)| rule(step.by)).collect()
    };
    while !search.is_over() && !meter.is_exhausted() {
        if let Some(rules) = search.advance(&mut rules_of) {
            return Some(rules);
        }
    }
    None
}

/// From the left side to the call, with a fresh variable for each bound one.
fn as_rule(theory: &Theory, rule: RuleId, call: TermId) -> Option<Rule> {
    let info = Some(theory.rule(rule)).filter(|info| theory.symbol(info.head).is_type)?;
    let left = flat::flatten(&theory.terms, info.left, LONGEST)?;
    let mut call = flat::flatten(&theory.terms, call, LONGEST)?;
    for cell in &mut call {
        if let Cell::Bound(index) = *cell {
            *cell = Cell::Variable(info.variables + index);
        }
    }
    let is_algebraic = |term: &[Cell]| {
        let is_plain = |at| match flat::spine(&term[at..]) {
            (Cell::Variable(_), arguments) => arguments == 0,
            (head, _) => matches!(head, Cell::Symbol(_)),
        };
        flat::positions(term, 0).all(is_plain)
    };
    (is_algebraic(&left) && is_algebraic(&call))
        .then(|| Rule::new(rule, Kind::Rewrite, &left, &call))
}
