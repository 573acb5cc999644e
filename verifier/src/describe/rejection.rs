//! A rejection in the certificate's own names: where it is, and the two things that should agree.

use sizecert_certs::{Certificate, RuleId, Statement, Step};
use sizecert_syntax::print::{View, brief};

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
    let (mut lines, mut statement, mut rule) = (vec![], certificate.last_statement(), None);
    let proofs = certificate.proof.termination().map_or(&[][..], |proof| &proof.rules);
    for &location in &reject.location {
        match location {
            Location::Statement(0) => statement = &certificate.statement,
            Location::Statement(id) => {
                let reworking = certificate.proof.reworkings().get(id as usize - 1);
                statement = reworking.map_or(statement, |reworking| &reworking.statement);
            }
            Location::Symbol(id) => {
                lines.push(format!("symbol {id} is {}", brief::symbol(statement, id)))
            }
            Location::Rule(id) => {
                lines.push(format!("rule {id} is {}", brief::rule(statement, id)));
                rule = Some(id);
            }
            Location::Step(id) => {
                let step = rule.and_then(|rule| proofs.get(rule as usize)?.steps.get(id as usize));
                if let Some(&Step::Symbol { symbol, .. }) = step {
                    lines.push(format!("step {id} applies {}", brief::symbol(statement, symbol)));
                }
            }
            _ => {}
        }
    }
    // A reworking keeps the symbols' numbers, so the last statement names them all.
    let term = |nodes| term(nodes, certificate.last_statement(), statement, rule);
    match reject.mismatch.as_deref() {
        Some(Mismatch::Terms(found, expected)) => {
            lines.push(format!("found:    {}", term(found)));
            lines.push(format!("expected: {}", term(expected)));
        }
        Some(Mismatch::Sizes(found, bound)) => {
            lines.push(format!("found:    {}", brief::sizes(found)));
            lines.push(format!("at most:  {}", brief::sizes(bound)));
        }
        None => {}
    }
    lines
}

/// A slot is written `nat[3]`.
fn term(nodes: &[Node], last: &Statement, statement: &Statement, rule: Option<RuleId>) -> String {
    brief::term(0, &|id| match nodes[id as usize] {
        Node::Type => View::Atom("Type".into()),
        Node::Kind => View::Atom("Kind".into()),
        Node::Hole => View::Atom("?".into()),
        Node::Symbol(id) => View::Atom(brief::symbol(last, id)),
        Node::Sized(id, slot) => View::Atom(format!("{}[{slot}]", brief::symbol(last, id))),
        Node::Variable(id) => View::Atom(brief::variable(statement, rule, id)),
        Node::Bound(index) => View::Bound(index),
        Node::Apply(function, argument) => View::Apply(function, argument),
        Node::Lambda(domain, body) => View::Lambda(domain, body),
        Node::Product(domain, codomain) => View::Product(domain, codomain),
    })
}
