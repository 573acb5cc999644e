//! From the rules of a statement to those of the search, which are all plain and unconditional.

use std::collections::BTreeSet;
use std::iter::repeat_n;
use std::ops::RangeFrom;

use sizecert_certs::{Firing, RuleId, Side, SymbolId, TermId};
use sizecert_verifier::workbench::{Node, RuleInfo, Theory};

use super::calls::Call;
use super::flat::{self, Cell};
use super::meter::Meter;

/// A longer side of a rule is left out.
const LONGEST_SIDE: usize = 1 << 21;
/// The most arguments that are added to a rule.
pub(super) const MOST_ADDED: usize = 6;

/// What a step by a rule of the search is in the statement.
///
/// A rule with conditions is unravelled. Each condition gets a stage: a new symbol, whose last
/// argument is the test, and whose others keep the values of the variables that are needed later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Rewrite,
    /// Commutativity or associativity, which does not count as a step.
    Equation,
    /// From the left side to the first stage.
    Enter,
    /// From a stage to the next, or from the last to the right side.
    Leave {
        last: bool,
    },
}

pub(super) struct Rule {
    pub id: RuleId,
    pub kind: Kind,
    /// Where the statement's rule applies in the left side.
    pub redex: Vec<Side>,
    pub head: SymbolId,
    /// The left side, then the right side.
    pub cells: Vec<Cell>,
    /// If matching is higher-order and the left side has a variable applied to bound variables: the
    /// left side without those arguments.
    skeleton: Option<Vec<Cell>>,
    /// The calls of the right side that may lie on a loop.
    pub calls: Vec<Call>,
}

impl Rule {
    /// The sides need no lengths. A symbol must head the left one.
    pub fn new(id: RuleId, kind: Kind, left: &[Cell], right: &[Cell]) -> Rule {
        let mut cells = [left, right].concat();
        flat::measure(&mut cells);
        let (Cell::Symbol(head), _) = flat::spine(&cells) else { unreachable!("it has no head") };
        Rule { id, kind, redex: vec![], head, cells, skeleton: None, calls: vec![] }
    }

    pub fn left(&self) -> &[Cell] {
        flat::subterm(&self.cells, 0)
    }

    pub fn right(&self) -> &[Cell] {
        &self.cells[self.cells[0].length()..]
    }

    /// What a term must agree with to match.
    pub fn skeleton(&self) -> &[Cell] {
        self.skeleton.as_deref().unwrap_or(self.left())
    }

    /// Whether a step also contracts redexes, so that the right side does not tell its shape.
    pub fn is_higher_order(&self) -> bool {
        self.skeleton.is_some()
    }

    pub fn is_from_stage(&self) -> bool {
        matches!(self.kind, Kind::Leave { .. })
    }

    /// Whether a start may be narrowed backward by it. No stage may get into a start.
    pub fn is_reversible(&self) -> bool {
        matches!(self.kind, Kind::Rewrite | Kind::Equation)
    }

    /// Both sides applied to fresh variables. With one of these for each number of arguments, only
    /// whole applications need to be rewritten.
    fn lengthened(&self, added: usize) -> Rule {
        let fresh = (flat::variable_count(&self.cells)..).take(added).map(Cell::Variable);
        let apply = |side: &[Cell]| -> Vec<Cell> {
            repeat_n(Cell::Apply(0), added).chain(side.to_vec()).chain(fresh.clone()).collect()
        };
        let rule = Rule::new(self.id, self.kind, &apply(self.left()), &apply(self.right()));
        Rule { redex: vec![Side::Left; added], ..rule }
    }

    /// `f l $z --> f r $z`, for the steps in a part of a sum.
    fn extended(&self) -> Rule {
        let sum = [Cell::Apply(0), Cell::Apply(0), Cell::Symbol(self.head)];
        let fresh = [Cell::Variable(flat::variable_count(&self.cells))];
        let add = |side: &[Cell]| [&sum, side, &fresh].concat();
        let rule = Rule::new(self.id, self.kind, &add(self.left()), &add(self.right()));
        Rule { redex: [&[Side::Left, Side::Right], &self.redex[..]].concat(), ..rule }
    }
}

/// The rules that a loop may use. Stages are numbered after the statement's symbols.
pub(super) fn of_theory(theory: &Theory, with_equations: bool, meter: &Meter) -> Vec<Rule> {
    let (mut rules, mut stages) = (vec![], theory.symbols.len() as SymbolId..);
    for (id, info) in (0..).zip(&theory.rules).take_while(|_| !meter.is_exhausted()) {
        let made = match info.firing {
            Firing::Always => plain(theory, id, Kind::Rewrite),
            Firing::Equation if with_equations => plain(theory, id, Kind::Equation),
            Firing::Conditional(_) => unravelled(theory, id, &mut stages),
            _ => continue,
        };
        let cells = |made: &Vec<Rule>| made.iter().map(|rule| rule.cells.len()).sum();
        meter.spend(made.as_ref().map_or(LONGEST_SIDE, cells));
        rules.extend(made.into_iter().flatten());
    }
    if with_equations {
        rules.extend(extensions(&rules));
    }
    for rule in rules.iter_mut().filter(|_| theory.higher_order) {
        rule.skeleton = skeleton(&rule.cells);
    }
    rules
}

fn plain(theory: &Theory, id: RuleId, kind: Kind) -> Option<Vec<Rule>> {
    let RuleInfo { head, left, right, .. } = theory.rule(id);
    let left = flatten(theory, left)?;
    let right = fill_unbound(&flatten(theory, right)?, &variables(&left), &left)?;
    let missing = most_arguments(theory, head).saturating_sub(flat::spine(&left).1);
    let rule = Rule::new(id, kind, &left, &right);
    Some((0..=missing.min(MOST_ADDED)).map(|added| rule.lengthened(added)).collect())
}

fn unravelled(theory: &Theory, id: RuleId, stages: &mut RangeFrom<SymbolId>) -> Option<Vec<Rule>> {
    let info = theory.rule(id);
    let mut left = flatten(theory, info.left)?;
    // Each test and its pattern, and then the right side.
    let mut parts = vec![];
    let (mut bound, mut filled) = (variables(&left), BTreeSet::new());
    for (test, pattern) in theory.terms.conditions(info.firing).ok()? {
        let (test, pattern) = (flatten(theory, test)?, flatten(theory, pattern)?);
        filled.extend(variables(&test).difference(&bound));
        bound.extend(variables(&pattern).difference(&filled));
        parts.push(fill_unbound(&test, &bound, &left)?);
        parts.push(fill_unbound(&pattern, &bound, &left)?);
    }
    parts.push(fill_unbound(&flatten(theory, info.right)?, &bound, &left)?);
    let (mut rules, mut kind) = (vec![], Kind::Enter);
    for test in (0..parts.len() - 1).step_by(2) {
        let later = variables(&parts[test + 1..].concat());
        let kept: Vec<u32> = variables(&left).intersection(&later).copied().collect();
        let mut stage = vec![Cell::Apply(0); kept.len() + 1];
        stage.push(Cell::Symbol(stages.next()?));
        stage.extend(kept.into_iter().map(Cell::Variable));
        rules.push(Rule::new(id, kind, &left, &[&stage[..], &parts[test]].concat()));
        left = [&stage[..], &parts[test + 1]].concat();
        kind = Kind::Leave { last: test + 3 == parts.len() };
    }
    rules.push(Rule::new(id, kind, &left, parts.last()?));
    Some(rules)
}

/// Of each rule that rewrites a whole sum of an associative symbol.
fn extensions(rules: &[Rule]) -> Vec<Rule> {
    let associates =
        |rule: &&Rule| rule.kind == Kind::Equation && flat::variable_count(&rule.cells) == 3;
    let associative: BTreeSet<_> = rules.iter().filter(associates).map(|rule| rule.head).collect();
    let rewrites_a_sum = |rule: &&Rule| {
        rule.kind == Kind::Rewrite
            && associative.contains(&rule.head)
            && flat::spine(rule.left()).1 == 2
    };
    rules.iter().filter(rewrites_a_sum).map(Rule::extended).collect()
}

fn flatten(theory: &Theory, term: TermId) -> Option<Vec<Cell>> {
    flat::flatten(&theory.terms, term, LONGEST_SIDE)
}

fn variables(cells: &[Cell]) -> BTreeSet<u32> {
    let variable = |cell: &Cell| if let Cell::Variable(name) = *cell { Some(name) } else { None };
    cells.iter().filter_map(variable).collect()
}

/// A variable that nothing binds takes the redex itself as its value.
fn fill_unbound(term: &[Cell], bound: &BTreeSet<u32>, redex: &[Cell]) -> Option<Vec<Cell>> {
    let mut cells = vec![];
    for &cell in term {
        match cell {
            Cell::Variable(variable) if !bound.contains(&variable) => cells.extend(redex),
            _ => cells.push(cell),
        }
        if cells.len() > LONGEST_SIDE {
            return None;
        }
    }
    Some(cells)
}

fn skeleton(rule: &[Cell]) -> Option<Vec<Cell>> {
    let (mut at, mut cells) = (0, vec![]);
    while at < rule[0].length() {
        let flexible = flat::is_whole(rule, at).then(|| flat::as_flexible(rule, at)).flatten();
        cells.push(flexible.map_or(rule[at], |(variable, _)| Cell::Variable(variable)));
        at += flexible.map_or(1, |_| rule[at].length());
    }
    flat::measure(&mut cells);
    (cells.len() < at).then_some(cells)
}

/// The arguments that the symbol's type shows, and two more if its result may be a function.
fn most_arguments(theory: &Theory, symbol: SymbolId) -> usize {
    let info = theory.symbol(symbol);
    let is_data = match info.target {
        Some(target) => theory.symbol(target).is_constant_type(),
        None => info.is_type || theory.terms[info.ty].node == Node::Hole,
    };
    info.takes_type.len() + if is_data { 0 } else { 2 }
}
