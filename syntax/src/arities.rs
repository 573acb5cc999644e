//! Under higher-order matching, a variable's arity is the number of arguments that the left side
//! gives it. A rule that gives it another number there, or fewer on the right, has a meaning only
//! modulo eta.

use sizecert_certs::{Matching, Term, TermId};

use crate::Extension;
use crate::builder::Builder;
use crate::draft::Draft;
use crate::terms::{Terms, children};

impl Builder {
    /// No loop is surely one of a source that has such a rule.
    pub fn note_arities(&mut self, rule: &Draft) {
        if self.statement.matching == Matching::HigherOrder && differ(&self.terms, rule) {
            self.usage.extend(Extension::Eta);
            self.usage.strategy = Some("one arity for each variable");
        }
    }
}

/// Whether some variable of the rule is used at two arities.
fn differ(terms: &Terms, rule: &Draft) -> bool {
    let mut arities = vec![None; rule.variables.list.len()];
    let on_left = occurrences(terms, rule.left)
        .any(|(variable, given)| *arities[variable].get_or_insert(given) != given);
    on_left
        || occurrences(terms, rule.right).any(|(variable, given)| Some(given) < arities[variable])
}

/// Each variable in a term, with its number of arguments. The term must be no larger as a tree than
/// its text.
fn occurrences(terms: &Terms, root: TermId) -> impl Iterator<Item = (usize, u32)> {
    let mut pending = vec![(root, 0)];
    std::iter::from_fn(move || {
        loop {
            let (id, given) = pending.pop()?;
            match terms.get(id) {
                Term::Variable(number) => return Some((number as usize, given)),
                Term::Apply(function, argument) => {
                    pending.extend([(argument, 0), (function, given + 1)]);
                }
                other => {
                    pending.extend(children(other).into_iter().flat_map(|(a, b)| [(b, 0), (a, 0)]))
                }
            }
        }
    })
}
