//! Follows the loop of a certificate that the verifier has accepted.

use sizecert_certs::{Loop, Rewrite, Side, Step};

use super::rewrite::LARGEST;
use super::{Former, System, Term};

impl System {
    /// Whether its steps apply and lead to an instance of its first term. None if a term is too large.
    pub fn replays(&self, proof: &Loop) -> Option<bool> {
        let start = subject(&proof.start)?;
        let mut term = start.clone();
        for reduction in &proof.reductions {
            let Some((position, redex)) = descend(&term, &reduction.path) else {
                return Some(false);
            };
            let reduct = match reduction.by {
                Rewrite::Beta => redex.beta(),
                Rewrite::Rule(rule) => self.rewrite(&self.rules[rule as usize], redex),
                Rewrite::Equation(_) => None,
            };
            let Some(reduct) = reduct else { return Some(false) };
            term = Some(term.with(position, reduct)).filter(|term| term.size() <= LARGEST)?;
        }
        let found = descend(&term, &proof.path);
        Some(
            !proof.reductions.is_empty()
                && found.is_some_and(|(_, end)| end.is_instance_of(&start)),
        )
    }
}

fn descend<'a>(term: &'a Term, path: &[Side]) -> Option<(usize, &'a Term)> {
    path.iter().try_fold((0, term), |(position, term), side| match (term, side) {
        (Term::Pair(_, parts), Side::Left) => Some((position + 1, &parts[0])),
        (Term::Pair(_, parts), Side::Right) => Some((position + 1 + parts[0].size(), &parts[1])),
        _ => None,
    })
}

/// The term that a derivation types.
fn subject(steps: &[Step]) -> Option<Term> {
    // For each step, its term and the type of the last variable of its context.
    let mut done: Vec<(Term, Term)> = vec![];
    for step in steps {
        let term = |step: &u32| done[*step as usize].0.clone();
        let domain = |step: &u32| done[*step as usize].1.clone();
        let entry = match step {
            Step::Type => (Term::Type, Term::Hole),
            Step::Binder { ty, .. } => (Term::Bound(0), term(ty)),
            Step::Bound { context, index } => (Term::Bound(*index as usize), domain(context)),
            Step::Variable(variable) => (Term::Free(*variable as usize), Term::Hole),
            Step::Symbol { symbol, arguments } => {
                let arguments = arguments.iter().map(|argument| term(&argument.step));
                (arguments.fold(Term::Symbol(*symbol as usize), Term::apply), Term::Hole)
            }
            Step::Apply { function, argument } => {
                (term(function).apply(term(&argument.step)), Term::Hole)
            }
            Step::Lambda { binder, body } => {
                (Former::Lambda.of(domain(binder), term(body)), Term::Hole)
            }
            Step::Product { binder, body } => {
                (Former::Product.of(domain(binder), term(body)), Term::Hole)
            }
            Step::Reduce { premise, .. } => (term(premise), domain(premise)),
        };
        // A binder may be named by any step of its context, and only some of those are followed here.
        let unknown = matches!(&entry.0, Term::Pair(_, parts) if parts[0] == Term::Hole);
        done.push(Some(entry).filter(|(term, _)| !unknown && term.size() <= LARGEST)?);
    }
    done.pop().map(|(term, _)| term)
}
