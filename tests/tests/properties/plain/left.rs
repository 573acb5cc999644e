//! The most general well-typed instance of a left side.

use super::{Former, Scope, System, Term};

/// A left side whose variables are being given types and values.
pub struct Left<'a> {
    /// Its visible variables are those that have no value.
    pub scope: Scope<'a>,
    pub term: Term,
}

impl System {
    /// Typing may force values on some variables, as on `$n` in `head $n (cons $m $x $v)`.
    pub fn left(&self, pattern: &Term) -> Option<Left<'_>> {
        let number = |term: &Term| if let Term::Free(number) = *term { number + 1 } else { 0 };
        let count = pattern.subterms().into_iter().map(number).max()?;
        let mut scope = Scope::new(self);
        scope.types = vec![Term::Hole; count];
        let (mut left, mut equations) = (Left { scope, term: pattern.clone() }, vec![]);
        left.term = left.walk(pattern, &Term::Hole, &mut equations)?;
        while let Some([a, b]) = equations.pop() {
            let (a, b) = (self.normalize(&a)?, self.normalize(&b)?);
            let is_open = |term: &Term| left.scope.visible.iter().any(|&v| *term == Term::Free(v));
            let (variable, value) = match (&a, &b) {
                (Term::Pair(_, a), Term::Pair(_, b)) => {
                    equations.extend([0, 1].map(|side| [a[side].clone(), b[side].clone()]));
                    continue;
                }
                _ if is_open(&a) && !(is_open(&b) && number(&b) > number(&a)) => (a, b),
                _ if is_open(&b) => (b, a),
                _ => continue,
            };
            if !value.contains(&variable) && value != Term::Hole {
                left.assign(&variable, &value);
                for side in equations.iter_mut().flatten() {
                    *side = side.replace(&variable, &value);
                }
            }
        }
        Some(left)
    }
}

impl Left<'_> {
    pub fn assign(&mut self, variable: &Term, value: &Term) {
        self.scope.visible.retain(|&other| Term::Free(other) != *variable);
        for term in self.scope.types.iter_mut().chain([&mut self.term]) {
            *term = term.replace(variable, value);
        }
    }

    /// Reads the types of variables off their places, and gives the pattern with the domains that
    /// those places ask for. Nothing rests on this: a start term is type checked afterwards.
    fn walk(
        &mut self,
        pattern: &Term,
        expected: &Term,
        equations: &mut Vec<[Term; 2]>,
    ) -> Option<Term> {
        let scope = &mut self.scope;
        if let Some([_, body]) = pattern.parts(Former::Lambda) {
            let [domain, codomain] = scope.as_product(expected)?;
            let bound = scope.fresh(&domain);
            let body =
                self.walk(&body.instantiate(&bound), &codomain.instantiate(&bound), equations)?;
            return Some(Former::Lambda.of(domain, body.bind(&bound)));
        }
        let mut ty = match *pattern.head() {
            Term::Symbol(symbol) => scope.system.types[symbol].clone(),
            Term::Free(variable) if scope.types[variable] == Term::Hole => {
                let mut ty = expected.clone();
                for argument in pattern.arguments().into_iter().rev() {
                    ty = Former::Product.of(scope.type_of(argument)?, ty.bind(argument));
                }
                scope.types[variable] = ty;
                scope.visible.push(variable);
                return Some(pattern.clone());
            }
            Term::Free(variable) => scope.types[variable].clone(),
            _ => return None,
        };
        let mut term = pattern.head().clone();
        for argument in pattern.arguments() {
            let [domain, codomain] = self.scope.as_product(&ty)?;
            let argument = self.walk(argument, &domain, equations)?;
            (ty, term) = (codomain.instantiate(&argument), term.apply(argument));
        }
        equations.push([ty, expected.clone()]);
        Some(term)
    }
}
