//! Short texts for messages. What they show may come from strangers, so each is escaped and cut.

use std::path::Path;

use sizecert_certs::{Monomial, Polynomial, RuleId, Size, Statement, SymbolId, TermId};

use super::View;

const LIMIT: usize = 400;

fn cut(text: &str, show: impl Fn(&str) -> String) -> String {
    match text.char_indices().nth(LIMIT) {
        Some((end, _)) => show(&text[..end]) + "…",
        None => show(text),
    }
}

pub fn name(name: &str) -> String {
    cut(name, super::name)
}

pub fn path(path: &Path) -> String {
    name(&path.to_string_lossy())
}

/// Such as `1 rule` and `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn symbol(statement: &Statement, symbol: SymbolId) -> String {
    statement.symbols.get(symbol as usize).map_or("missing".into(), |symbol| name(&symbol.name))
}

/// A variable of a rule. One that has no name is written by its number, as `$#2`.
pub fn variable(statement: &Statement, rule: Option<RuleId>, variable: u32) -> String {
    let rule = rule.and_then(|rule| statement.rules.get(rule as usize));
    match rule.and_then(|rule| rule.variables.get(variable as usize)) {
        Some(named) if named.name != "_" => cut(&named.name, super::variable),
        _ => format!("$#{variable}"),
    }
}

/// The printer names every variable first, and millions of them take seconds.
pub fn rule(statement: &Statement, rule: RuleId) -> String {
    match statement.rules.get(rule as usize).map(|rule| rule.variables.len()) {
        Some(variables @ 65_536..) => format!("one with {variables} variables"),
        _ => super::rule_within(statement, rule, LIMIT),
    }
}

pub fn term(root: TermId, view: &dyn Fn(TermId) -> View) -> String {
    super::term(root, view, LIMIT)
}

/// A multiset of sizes. The variable of the cell 4 is written `c4`.
pub fn sizes(sizes: &[Size]) -> String {
    if sizes.is_empty() { "nothing".into() } else { list(sizes, size, ", ") }
}

fn size(size: &Size) -> String {
    let Some((polynomials, less)) = size.parts() else { return "inf".into() };
    let greatest = match polynomials {
        [] => "0".into(),
        [only] => polynomial(only),
        _ => format!("max({})", list(polynomials, polynomial, ", ")),
    };
    if less == 0 { greatest } else { format!("{greatest} - {less}") }
}

fn polynomial(polynomial: &Polynomial) -> String {
    if polynomial.is_empty() { "0".into() } else { list(polynomial, monomial, " + ") }
}

fn monomial(Monomial { variables, coefficient }: &Monomial) -> String {
    let product = list(variables, |cell| format!("c{cell}"), "*");
    match coefficient {
        _ if variables.is_empty() => coefficient.to_string(),
        1 => product,
        _ => format!("{coefficient}*{product}"),
    }
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String, separator: &str) -> String {
    let shown: Vec<_> = items.iter().take(LIMIT).map(show).collect();
    cut(&shown.join(separator), str::to_owned)
}
