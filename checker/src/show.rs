//! The kernel's terms and sizes, as text for messages.

use sizecert_certs::{Cell, Monomial, Polynomial, RuleId, Size, Statement, SymbolId, TermId};
use sizecert_syntax::print::{self, View};
use sizecert_verifier::workbench::{Node, Terms};

/// A term in a message is cut after this many bytes.
const LIMIT: usize = 400;

pub(crate) fn symbol(statement: &Statement, symbol: SymbolId) -> String {
    print::name(&statement.symbols[symbol as usize].name)
}

/// A variable of `rule`. Wildcards and missing arguments get a number, to tell them apart.
pub(crate) fn variable(statement: &Statement, rule: Option<RuleId>, variable: u32) -> String {
    let listed =
        rule.and_then(|rule| statement.rules[rule as usize].variables.get(variable as usize));
    match listed.map(|listed| listed.name.as_str()) {
        Some("_") => format!("_{variable}"),
        Some(name) => format!("${}", print::name(name)),
        None => format!("$v{variable}"),
    }
}

/// A term without its sizes, with the names of the variables of `rule`.
pub(crate) fn term(
    statement: &Statement,
    terms: &Terms,
    rule: Option<RuleId>,
    root: TermId,
) -> String {
    let view = |term: TermId| match terms[term].node {
        Node::Type => View::Atom("Type".into()),
        Node::Kind => View::Atom("Kind".into()),
        Node::Hole => View::Atom("_".into()),
        Node::Symbol(id) | Node::Sized(id, _) => View::Atom(symbol(statement, id)),
        Node::Variable(id) => View::Atom(variable(statement, rule, id)),
        Node::Bound(index) => View::Bound(index),
        Node::Apply(left, right) => View::Apply(left, right),
        Node::Lambda(left, right) => View::Lambda(left, right),
        Node::Product(left, right) => View::Product(left, right),
    };
    print::term(root, &view, LIMIT)
}

/// A size in normal form, with each polynomial's constant last.
pub(crate) fn size(size: &Size, name: &dyn Fn(Cell) -> String) -> String {
    const MOST_PARTS: usize = 12;
    fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
        let parts = parts.take(MOST_PARTS + 1).enumerate();
        parts
            .map(|(index, part)| if index < MOST_PARTS { part } else { "…".into() })
            .collect::<Vec<_>>()
            .join(separator)
    }
    let monomial = |Monomial { variables, coefficient }: &Monomial| {
        let number = (*coefficient != 1 || variables.is_empty()).then(|| coefficient.to_string());
        join(number.into_iter().chain(variables.iter().map(|&cell| name(cell))), "*")
    };
    let polynomial = |polynomial: &Polynomial| {
        let Some(first) = polynomial.first() else { return "0".into() };
        let (constant, rest) = polynomial.split_at(first.variables.is_empty().into());
        join(rest.iter().chain(constant).map(monomial), "+")
    };
    let Some((polynomials, less)) = size.parts() else { return "inf".into() };
    let greatest = match polynomials {
        [only] => polynomial(only),
        all => format!("max({})", join(all.iter().map(polynomial), ", ")),
    };
    if less == 0 { greatest } else { format!("{greatest}-{less}") }
}
