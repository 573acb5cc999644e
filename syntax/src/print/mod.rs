//! Prints statements and terms as `.cac`, and with [`Notation`] in the syntax of a source.
//!
//! The input may come from a hostile certificate, so nothing here panics, every result has a limit
//! past which it is cut with `…`, and no name can put a control character or a line break in it.

// Public for the verifier's and the checker's messages.
#[doc(hidden)]
pub mod brief;
mod items;
mod notation;
mod scope;
mod sizes;
mod syntax;
mod term;

use std::collections::HashSet;

use sizecert_certs::{Firing, Rule, RuleId, Statement, Symbol, Term, TermId};

pub use notation::Notation;
pub use scope::Scope;
#[doc(hidden)]
pub use sizes::SizePrinter;
pub use syntax::Syntax;
pub use term::{View, term, term_in};

use crate::cac::{CALCULI, MATCHINGS, word_end};
use crate::characters::{UNDECODED, is_hidden, is_number};
use crate::terms::children;
use items::{Item, conditions, items};
use term::Printer;

const STATEMENT_LIMIT: usize = 64 << 20;
const RULE_LIMIT: usize = 2 << 20;

/// A symbol's name, in quotes if it is no plain word or might be taken for something else.
pub fn name(name: &str) -> String {
    // A quoted name is never a bound variable, so with this no generated binder captures a symbol.
    let like_a_binder = name.strip_prefix("x_").is_some_and(is_number);
    if like_a_binder || matches!(name, "Type" | "λ") { quote(name) } else { word(name) }
}

/// A rule's variable, with its `$`.
pub fn variable(name: &str) -> String {
    format!("${}", word(name))
}

/// The variable of the binder that has `level` binders around it: `x_0`, `x_1`, and so on.
pub fn bound(level: u32) -> String {
    format!("x_{level}")
}

fn word(name: &str) -> String {
    let plain = !matches!(name, "" | "_") && word_end(name, 0) == name.len();
    if plain { name.into() } else { quote(name) }
}

fn quote(name: &str) -> String {
    let mut quoted = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            _ if is_hidden(c) || c == UNDECODED => quoted.extend(c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// A whole `.cac` file, cut after 64 MiB. Reading it gives the same symbols and rules.
pub fn statement(statement: &Statement) -> String {
    let mut text = Text::new(STATEMENT_LIMIT);
    text.setting("calculus", &CALCULI, statement.calculus);
    text.setting("matching", &MATCHINGS, statement.matching);
    text.paragraph(&statement.symbols, |text, Symbol { name: written, ty, arity }| {
        let written = name(written);
        text.push(&format!("symbol {written} : "));
        Printer::by_levels(0, &|id| view(statement, &[], id)).print(*ty, text);
        if *arity > 0 {
            text.push(&format!("; arity {written} : {arity}"));
        }
    });
    text.paragraph(&items(statement), |text, item| match item {
        Item::Equations(keywords, symbol) => text.push(&format!("{keywords} {}", name(symbol))),
        Item::Rule(rule) => {
            text.push(match rule.firing {
                Firing::Always | Firing::Conditional(_) => "rule ",
                // No source has this one, and it must not read back as an ordinary rule.
                Firing::Equation => "equation ",
                _ => "guarded rule ",
            });
            text.rule(statement, rule);
        }
    });
    text.text
}

/// `left --> right` and its conditions, with no keyword and no semicolon, cut after 2 MiB.
pub fn rule(statement: &Statement, rule: RuleId) -> String {
    rule_within(statement, rule, RULE_LIMIT)
}

/// As [`rule`], cut after `limit` bytes.
pub fn rule_within(statement: &Statement, rule: RuleId, limit: usize) -> String {
    let mut text = Text::new(limit);
    match statement.rules.get(rule as usize) {
        Some(rule) => text.rule(statement, rule),
        None => text.push(&format!("<rule {rule}>")),
    }
    text.text
}

/// The node, if it is there and refers only to earlier ones.
fn node(statement: &Statement, id: TermId) -> Option<Term> {
    let term = *statement.terms.get(id as usize)?;
    children(term).is_none_or(|(a, b)| a < id && b < id).then_some(term)
}

fn view(statement: &Statement, variables: &[String], id: TermId) -> View {
    view_with(statement, variables, id, &name, ["Type", "?"])
}

fn view_with(
    statement: &Statement,
    variables: &[String],
    id: TermId,
    name: &dyn Fn(&str) -> String,
    [sort, hole]: [&str; 2],
) -> View {
    View::Atom(match node(statement, id) {
        Some(Term::Bound(index)) => return View::Bound(index),
        Some(Term::Apply(function, argument)) => return View::Apply(function, argument),
        Some(Term::Lambda(domain, body)) => return View::Lambda(domain, body),
        Some(Term::Product(domain, codomain)) => return View::Product(domain, codomain),
        Some(Term::Type) => sort.into(),
        Some(Term::Hole) => hole.into(),
        Some(Term::Symbol(symbol)) => (statement.symbols.get(symbol as usize))
            .map_or_else(|| format!("<symbol {symbol}>"), |symbol| name(&symbol.name)),
        Some(Term::Variable(number)) => (variables.get(number as usize).cloned())
            .unwrap_or_else(|| format!("<variable {number}>")),
        None => format!("<term {id}>"),
    })
}

/// How often each variable occurs in the first `limit` bytes of a rule, if it has a wildcard.
/// Only a pattern can hold one, so an occurrence elsewhere counts twice.
fn occurrences(statement: &Statement, rule: &Rule, limit: usize) -> Vec<usize> {
    let mut occurrences = vec![0usize; rule.variables.len()];
    if rule.variables.iter().any(|variable| variable.name == "_") {
        let mut pending = vec![(rule.left, 1), (rule.right, 2)];
        pending.extend(conditions(statement, rule).into_iter().zip([2, 1].into_iter().cycle()));
        pending.reverse();
        let mut leaves = 0;
        // Each leaf prints as a byte at least, so those past the limit are not shown.
        while let Some((id, weight)) = pending.pop().filter(|_| leaves <= limit) {
            let term = node(statement, id).unwrap_or(Term::Hole);
            match children(term) {
                Some((a, b)) => pending.extend([(b, weight), (a, weight)]),
                None => leaves += 1,
            }
            if let Term::Variable(number) = term
                && let Some(count) = occurrences.get_mut(number as usize)
            {
                *count += weight;
            }
        }
    }
    occurrences
}

/// How a rule's variables are written. Names are only for display, so the text must not depend on
/// them to be true: distinct variables look distinct, and `_` is one that occurs once, in a pattern.
fn variables(statement: &Statement, rule: &Rule, limit: usize) -> Vec<String> {
    let occurrences = occurrences(statement, rule, limit);
    let mut taken = HashSet::new();
    let write = |(number, name): (usize, &String)| {
        if name == "_" && occurrences[number] <= 1 {
            return name.clone();
        }
        let mut name = name.clone();
        while !taken.insert(name.clone()) {
            name = format!("{name}'{number}");
        }
        variable(&name)
    };
    rule.variables.iter().map(|variable| &variable.name).enumerate().map(write).collect()
}

/// Output with a limit.
struct Text {
    text: String,
    limit: usize,
    cut: bool,
}

impl Text {
    fn new(limit: usize) -> Text {
        Text { text: String::new(), limit, cut: false }
    }

    fn room(&self) -> usize {
        self.limit.saturating_sub(self.text.len())
    }

    fn push(&mut self, piece: &str) {
        if self.cut {
            return;
        } else if piece.len() <= self.room() {
            return self.text.push_str(piece);
        }
        let end = (0..=self.room()).rfind(|&end| piece.is_char_boundary(end)).unwrap_or(0);
        self.text.extend([&piece[..end], "…"]);
        self.cut = true;
    }

    fn setting<T: Default + PartialEq>(&mut self, keyword: &str, choices: &[(&str, T)], value: T) {
        if value != T::default() {
            let choice = choices.iter().find(|(_, choice)| *choice == value);
            self.push(&format!("{keyword} {};\n", choice.map_or("?", |(name, _)| name)));
        }
    }

    fn paragraph<T>(&mut self, items: &[T], write: impl Fn(&mut Text, &T)) {
        if !self.text.is_empty() && !items.is_empty() {
            self.push("\n");
        }
        for item in items {
            if self.cut {
                return;
            }
            write(self, item);
            self.push(";\n");
        }
    }

    fn rule(&mut self, statement: &Statement, rule: &Rule) {
        let variables = variables(statement, rule, self.room());
        let view = |id| view(statement, &variables, id);
        Printer::by_levels(0, &view).print(rule.left, self);
        let later = [rule.right].into_iter().chain(conditions(statement, rule));
        for (term, before) in later.zip([" --> ", " | "].into_iter().cycle()) {
            self.push(before);
            Printer::by_levels(0, &view).print(term, self);
        }
    }
}
