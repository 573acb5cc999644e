//! The names of the variables that are bound around a part of a right side.

use sizecert_certs::{RuleId, Statement, Term, TermId};
use sizecert_verifier::workbench::{Node, Terms};

use super::Names;

/// How many nodes of the right side are searched, and how many are compared at each.
const SEARCHED: usize = 1 << 12;
const COMPARED: usize = 64;

/// Outermost first. There are none if the right side has nothing that looks like `part`.
pub(super) fn around(names: &Names, rule: RuleId, terms: &Terms, part: TermId) -> Vec<String> {
    let statement = &*names.statement;
    let right = statement.rules[rule as usize].right;
    let variables = names.variables(&[rule], 0);
    let view = |term| names.notation.view(statement, &variables, term);
    let mut open = vec![right];
    for _ in 0..SEARCHED {
        let Some(written) = open.pop() else { break };
        if looks_like(statement, written, terms, part) {
            let scope = names.notation.scope([rule], []);
            return scope.around(right, written, &view).context().to_vec();
        }
        if let Term::Apply(left, right) | Term::Lambda(left, right) | Term::Product(left, right) =
            statement.terms[written as usize]
        {
            open.extend([right, left]);
        }
    }
    vec![]
}

/// The kernel's term may have sizes, and domains that the source leaves out.
fn looks_like(statement: &Statement, written: TermId, terms: &Terms, term: TermId) -> bool {
    let mut open = vec![(written, term)];
    for _ in 0..COMPARED {
        let Some((written, term)) = open.pop() else { break };
        match (statement.terms[written as usize], terms[term].node) {
            (Term::Apply(a, b), Node::Apply(c, d)) | (Term::Product(a, b), Node::Product(c, d)) => {
                open.extend([(b, d), (a, c)]);
            }
            (Term::Lambda(_, a), Node::Lambda(_, b)) => open.push((a, b)),
            (Term::Symbol(a), Node::Symbol(b) | Node::Sized(b, _))
            | (Term::Bound(a), Node::Bound(b))
            | (Term::Variable(a), Node::Variable(b))
                if a == b => {}
            (Term::Type, Node::Type) => {}
            _ => return false,
        }
    }
    true
}
