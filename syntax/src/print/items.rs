//! Finds the conditions and the declared equations of a statement, which may be malformed.

use sizecert_certs::{Firing, Rule, Statement, Term, TermId};

use super::node;

/// What `.cac` writes for one rule, or for two.
pub(super) enum Item<'a> {
    Rule(&'a Rule),
    /// The keywords, and the symbol's name.
    Equations(&'static str, &'a str),
}

pub(super) fn items(statement: &Statement) -> Vec<Item<'_>> {
    let mut items = vec![];
    let mut rules = statement.rules.iter().peekable();
    while let Some(rule) = rules.next() {
        let Some(name) = equation_of(statement, rule, ["f01", "f10"]) else {
            items.push(Item::Rule(rule));
            continue;
        };
        let regroups =
            |next: &&Rule| equation_of(statement, next, ["ff012", "f0f12"]) == Some(name);
        let is_associative = rules.next_if(regroups).is_some();
        let keywords = if is_associative { "associative commutative" } else { "commutative" };
        items.push(Item::Equations(keywords, name));
    }
    items
}

/// The name of `f`, if the rule is the equation with these sides. They are in prefix order, where
/// `f` has two arguments and a digit is a variable.
fn equation_of<'a>(statement: &'a Statement, rule: &Rule, sides: [&str; 2]) -> Option<&'a str> {
    if rule.firing != Firing::Equation {
        return None;
    }
    let binary = |id| {
        let Term::Apply(function, second) = node(statement, id)? else { return None };
        let Term::Apply(head, first) = node(statement, function)? else { return None };
        let Term::Symbol(symbol) = node(statement, head)? else { return None };
        Some((symbol, [second, first]))
    };
    let (symbol, _) = binary(rule.left)?;
    let mut pending = vec![rule.right, rule.left];
    for expected in sides.concat().chars() {
        let id = pending.pop()?;
        match expected.to_digit(10) {
            Some(number) if node(statement, id)? == Term::Variable(number) => {}
            Some(_) => return None,
            None => pending.extend(binary(id).filter(|&(head, _)| head == symbol)?.1),
        }
    }
    Some(&statement.symbols.get(symbol as usize)?.name)
}

/// A rule's tests and patterns, in turn. A list that does not start with `Type` is given with its head.
pub(super) fn conditions(statement: &Statement, rule: &Rule) -> Vec<TermId> {
    let Firing::Conditional(mut list) = rule.firing else { return vec![] };
    let mut terms = vec![];
    while let Some(Term::Apply(rest, last)) = node(statement, list) {
        terms.push(last);
        list = rest;
    }
    if node(statement, list) != Some(Term::Type) {
        terms.push(list);
    }
    terms.reverse();
    terms
}
