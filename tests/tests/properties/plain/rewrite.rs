//! Matching and rewriting.

use super::{Former, System, Term};

/// A term with more nodes is given up.
pub const LARGEST: usize = 200;
/// So is one that has no normal form within this many steps.
const LONGEST: usize = 30;

/// Each variable with its value, and the number of bound variables that its pattern applied it to.
#[derive(Default)]
struct Substitution(Vec<(usize, Term, usize)>);

impl Substitution {
    fn get(&self, variable: &Term) -> Option<(&Term, usize)> {
        let found = self.0.iter().find(|(known, ..)| *variable == Term::Free(*known));
        found.map(|(_, value, arguments)| (value, *arguments))
    }

    /// Extends itself so that `pattern`, under binders with these `domains`, becomes `term`.
    fn matches(
        &mut self,
        pattern: &Term,
        term: &Term,
        domains: &[&Term],
        higher_order: bool,
    ) -> bool {
        if let Term::Free(variable) = *(if higher_order { pattern.head() } else { pattern }) {
            let arguments = pattern.arguments();
            let Some(value) = abstraction(term, &arguments, domains) else { return false };
            if let Some((known, _)) = self.get(pattern.head()) {
                return *known == value;
            }
            self.0.push((variable, value, arguments.len()));
            return true;
        }
        match (pattern, term) {
            (Term::Pair(former, p), Term::Pair(other, t)) if former == other => {
                let inner = || [domains, &[&t[0]][..former.binds()]].concat();
                (*former == Former::Lambda || self.matches(&p[0], &t[0], domains, higher_order))
                    && self.matches(&p[1], &t[1], &inner(), higher_order)
            }
            _ => pattern == term,
        }
    }

    fn apply(&self, term: &Term, depth: usize) -> Term {
        let Term::Pair(former, parts) = term else {
            return self.get(term).map_or_else(|| term.clone(), |(value, _)| value.shift(depth));
        };
        let left = self.apply(&parts[0], depth);
        let right = self.apply(&parts[1], depth + former.binds());
        match (self.get(term.head()), left.parts(Former::Lambda)) {
            (Some((_, count)), Some([_, body])) if term.arguments().len() <= count => {
                body.instantiate(&right)
            }
            _ => former.of(left, right),
        }
    }
}

/// `\arguments, body`, if those are distinct variables of the nearest binders, which have these
/// `domains`, and the body uses no other of them.
fn abstraction(body: &Term, arguments: &[&Term], domains: &[&Term]) -> Option<Term> {
    let depth = domains.len();
    let mut term = rebind(body, arguments, depth)?;
    for (count, argument) in arguments.iter().enumerate().rev() {
        let (&&Term::Bound(index), earlier) = (argument, &arguments[..count]) else { return None };
        if earlier.contains(argument) {
            return None;
        }
        let domain = domains[depth.checked_sub(index + 1)?].shift(index + 1);
        term = Former::Lambda.of(rebind(&domain, earlier, depth)?, term);
    }
    Some(term)
}

/// Moves a term from under `depth` binders to under one for each of `kept`, if it uses only those.
fn rebind(term: &Term, kept: &[&Term], depth: usize) -> Option<Term> {
    if depth == 0 {
        return Some(term.clone());
    }
    let mut fits = true;
    let term = term.map(0, &mut |leaf, inner| {
        let Term::Bound(index) = *leaf else { return None };
        let outer = index.checked_sub(inner)?;
        if outer >= depth {
            return Some(Term::Bound(index - depth + kept.len()));
        }
        let position = kept.iter().position(|&variable| *variable == Term::Bound(outer));
        fits &= position.is_some();
        position.map(|position| Term::Bound(inner + kept.len() - 1 - position))
    });
    fits.then_some(term)
}

impl Term {
    pub fn is_instance_of(&self, general: &Term) -> bool {
        let mut substitution = Substitution::default();
        substitution.matches(general, self, &[], false) && substitution.apply(general, 0) == *self
    }

    pub fn beta(&self) -> Option<Term> {
        let [function, argument] = self.parts(Former::Apply)?;
        Some(function.parts(Former::Lambda)?[1].instantiate(argument))
    }
}

impl System {
    /// Applies a rule at the root.
    pub fn rewrite(&self, [left, right]: &[Term; 2], term: &Term) -> Option<Term> {
        let mut substitution = Substitution::default();
        let matches = substitution.matches(left, term, &[], self.higher_order);
        matches.then(|| substitution.apply(right, 0))
    }

    /// Each step that a term can take: the position of the redex, and what that becomes.
    pub fn steps<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = (usize, Term)> + 'a {
        term.subterms().into_iter().enumerate().flat_map(move |(position, redex)| {
            let rules = if matches!(redex.head(), Term::Symbol(_)) { &self.rules[..] } else { &[] };
            let reducts = rules.iter().filter_map(move |rule| self.rewrite(rule, redex));
            redex.beta().into_iter().chain(reducts).map(move |reduct| (position, reduct))
        })
    }

    pub fn normalize(&self, term: &Term) -> Option<Term> {
        let mut term = term.clone();
        for _ in 0..LONGEST {
            let Some((position, reduct)) = self.steps(&term).next() else { return Some(term) };
            term = Some(term.with(position, reduct)).filter(|term| term.size() <= LARGEST)?;
        }
        None
    }
}
