//! A rejection in the certificate's own names: where it is, and the two things that should agree.

use sizecert_certs::{
    Certificate, Monomial, Polynomial, Size, Statement, Step, SymbolId, Variable,
};
use sizecert_syntax::print::{self, View};

use super::{EXCERPT_BYTES, cut, name, rule};
use crate::kernel::reject::Mismatch;
use crate::kernel::term::Node;
use crate::{Location, Reject};

/// Why the certificate in `bytes` is refused, then what its numbers stand for, then what was found.
pub fn rejection(reject: &Reject, bytes: &[u8]) -> String {
    let mut lines = vec![reject.to_string()];
    let has_details = !reject.location.is_empty() || reject.mismatch.is_some();
    if let Some(Ok(certificate)) = has_details.then(|| Certificate::decode(bytes)) {
        lines.extend(details(reject, &certificate));
    }
    lines.join("\n  ")
}

fn details(reject: &Reject, certificate: &Certificate) -> Vec<String> {
    let statement = certificate.last_statement();
    let (mut lines, mut variables, mut steps) = (vec![], &[][..], &[][..]);
    for &location in &reject.location {
        match location {
            Location::Symbol(id) => lines.push(format!("symbol {id} is {}", symbol(statement, id))),
            Location::Rule(id) => {
                lines.push(format!("rule {id} is {}", rule(statement, id)));
                let proof =
                    certificate.proof.termination().and_then(|it| it.rules.get(id as usize));
                steps = proof.map_or(&[], |proof| &proof.steps);
                variables = statement.rules.get(id as usize).map_or(&[], |rule| &rule.variables);
            }
            Location::Step(id) => {
                if let Some(&Step::Symbol { symbol: used, .. }) = steps.get(id as usize) {
                    lines.push(format!("step {id} applies {}", symbol(statement, used)));
                }
            }
            _ => {}
        }
    }
    match reject.mismatch.as_deref() {
        Some(Mismatch::Terms(found, expected)) => {
            lines.push(format!("found:    {}", term(found, statement, variables)));
            lines.push(format!("expected: {}", term(expected, statement, variables)));
        }
        Some(Mismatch::Sizes(found, bound)) => {
            lines.push(format!("found:    {}", list(found, size, ", ")));
            lines.push(format!("at most:  {}", list(bound, size, ", ")));
        }
        None => {}
    }
    lines
}

fn symbol(statement: &Statement, id: SymbolId) -> String {
    statement.symbols.get(id as usize).map_or("missing".into(), |symbol| name(&symbol.name))
}

/// A slot is written `nat[3]`, and a variable that the rule does not name `$#2`.
fn term(nodes: &[Node], statement: &Statement, variables: &[Variable]) -> String {
    let view = |id: u32| match nodes[id as usize] {
        Node::Type => View::Atom("Type".into()),
        Node::Kind => View::Atom("Kind".into()),
        Node::Hole => View::Atom("?".into()),
        Node::Symbol(id) => View::Atom(symbol(statement, id)),
        Node::Sized(id, slot) => View::Atom(format!("{}[{slot}]", symbol(statement, id))),
        Node::Variable(id) => match variables.get(id as usize).filter(|it| it.name != "_") {
            Some(variable) => View::Atom(cut(&variable.name, print::variable)),
            None => View::Atom(format!("$#{id}")),
        },
        Node::Bound(index) => View::Bound(index),
        Node::Apply(function, argument) => View::Apply(function, argument),
        Node::Lambda(domain, body) => View::Lambda(domain, body),
        Node::Product(domain, codomain) => View::Product(domain, codomain),
    };
    print::term(0, &view, EXCERPT_BYTES)
}

/// The variable of the cell 4 is written `c4`.
fn size(size: &Size) -> String {
    let Some((polynomials, less)) = size.parts() else { return "inf".into() };
    let monomial = |Monomial { variables, coefficient }: &Monomial| match coefficient {
        _ if variables.is_empty() => coefficient.to_string(),
        1 => list(variables, |cell| format!("c{cell}"), "*"),
        _ => format!("{coefficient}*{}", list(variables, |cell| format!("c{cell}"), "*")),
    };
    let sum =
        |sum: &Polynomial| if sum.is_empty() { "0".into() } else { list(sum, monomial, " + ") };
    let text = match polynomials {
        [only] => sum(only),
        _ => format!("max({})", list(polynomials, sum, ", ")),
    };
    if less == 0 { text } else { format!("{text} - {less}") }
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String, separator: &str) -> String {
    let shown: Vec<_> = items.iter().take(EXCERPT_BYTES).map(show).collect();
    if shown.is_empty() { "nothing".into() } else { cut(&shown.join(separator), str::to_owned) }
}
