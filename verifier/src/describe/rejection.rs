//! A rejection in the certificate's own names: where it is, and the two things that should agree.

use sizecert_syntax::print::View;
use sizecert_syntax::print::brief::{self, Legend};

use crate::kernel::prelude::*;

/// Why the certificate in `bytes` is refused, then what its numbers stand for, then what was found.
pub fn rejection(reject: &Reject, bytes: &[u8]) -> String {
    let has_details = !reject.location.is_empty() || reject.mismatch.is_some();
    let Some(Ok(certificate)) = has_details.then(|| Certificate::decode(bytes)) else {
        return reject.to_string();
    };
    let mut legend = Legend::new(&certificate);
    for &location in &reject.location {
        match location {
            Location::Statement(id) => legend.in_statement(id),
            Location::Symbol(id) => legend.in_symbol(id),
            Location::Rule(id) => legend.in_rule(id),
            Location::Step(id) => legend.in_step(id),
            _ => {}
        }
    }
    match reject.mismatch.as_deref() {
        Some(Mismatch::Terms(a, b)) => legend.terms([term(a, &legend), term(b, &legend)]),
        Some(Mismatch::Sizes(found, bound)) => legend.sizes(found, bound),
        None => {}
    }
    [vec![reject.to_string()], legend.lines].concat().join("\n  ")
}

/// A slot is written `nat[3]`.
fn term(nodes: &[Node], legend: &Legend) -> String {
    brief::term(0, &|id| match nodes[id as usize] {
        Node::Type => View::Atom("Type".into()),
        Node::Kind => View::Atom("Kind".into()),
        Node::Hole => View::Atom("?".into()),
        Node::Symbol(id) => View::Atom(legend.symbol(id)),
        Node::Sized(id, slot) => View::Atom(format!("{}[{slot}]", legend.symbol(id))),
        Node::Variable(id) => View::Atom(legend.variable(id)),
        Node::Bound(index) => View::Bound(index),
        Node::Apply(function, argument) => View::Apply(function, argument),
        Node::Lambda(domain, body) => View::Lambda(domain, body),
        Node::Product(domain, codomain) => View::Product(domain, codomain),
    })
}
