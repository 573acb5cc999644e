//! Random terms of a given type.

use fastrand::Rng;

use super::{Former, Scope, Term};

impl Scope<'_> {
    /// Applications nest at most `depth` deep, but for the arguments that the type forces.
    pub fn inhabit(&mut self, goal: &Term, depth: u32, rng: &mut Rng) -> Option<Term> {
        self.fuel = 60;
        self.term(goal, depth, rng)
    }

    fn term(&mut self, goal: &Term, depth: u32, rng: &mut Rng) -> Option<Term> {
        self.spend()?;
        let goal = self.system.normalize(goal)?;
        if goal == Term::Type && depth > 0 && rng.u8(..3) == 0 {
            let domain = self.term(&goal, depth - 1, rng)?;
            return self.under(Former::Product, &domain, &goal, depth - 1, rng);
        }
        let product = goal.parts(Former::Product);
        if product.is_none() || rng.bool() {
            let heads = self.heads(&goal, depth);
            for _ in 0..3.min(heads.len()) {
                let (head, ty, forced) = &heads[rng.usize(..heads.len())];
                if let Some(term) = self.application(head, ty, forced, &goal, depth, rng) {
                    return Some(term);
                }
            }
        }
        let [domain, codomain] = product?;
        self.under(Former::Lambda, domain, codomain, depth, rng)
    }

    fn under(
        &mut self,
        former: Former,
        domain: &Term,
        goal: &Term,
        depth: u32,
        rng: &mut Rng,
    ) -> Option<Term> {
        let variable = self.fresh(domain);
        self.visible.push(self.types.len() - 1);
        let body = self.term(&goal.instantiate(&variable), depth, rng);
        self.visible.pop();
        Some(former.of(domain.clone(), body?.bind(&variable)))
    }

    /// Heads that may give the goal, with their types and a place for each argument. The likelier
    /// ones are repeated.
    fn heads(&self, goal: &Term, depth: u32) -> Vec<(Term, Term, Vec<Option<Term>>)> {
        let variables = (self.visible.iter())
            .filter_map(|&v| Some((Term::Free(v), self.system.normalize(&self.types[v])?)));
        let symbols = (0..).map(Term::Symbol).zip(self.system.types.iter().cloned());
        let mut heads = vec![];
        for (head, ty) in variables.chain(symbols) {
            let (arity, result) = ty.result();
            let (wanted, target) = goal.result();
            let may_change = |head| matches!(head, &Term::Bound(_)) || self.system.is_defined(head);
            let (count, weight) = match result.head() {
                found if found == target.head() && arity >= wanted => (arity - wanted, 2),
                found if may_change(found) && *target != Term::Type => (arity, 1),
                _ => continue,
            };
            let forced = forced_arguments(&ty, count, goal);
            let weight = match head {
                _ if depth == 0 && forced.contains(&None) => 0,
                Term::Free(_) if depth == 0 || count > 0 => 4 * weight,
                _ if self.favourite.as_ref() == Some(&head) => 3 * weight,
                Term::Free(_) => 2 * weight,
                _ => weight,
            };
            heads.extend(vec![(head, ty, forced); weight]);
        }
        heads
    }

    fn application(
        &mut self,
        head: &Term,
        ty: &Term,
        forced: &[Option<Term>],
        goal: &Term,
        depth: u32,
        rng: &mut Rng,
    ) -> Option<Term> {
        let (mut term, mut ty) = (head.clone(), ty.clone());
        for forced in forced {
            let [domain, codomain] = self.as_product(&ty)?;
            let argument = match forced {
                Some(argument) => argument.clone(),
                None => self.term(&domain, rng.u32(..depth), rng)?,
            };
            (ty, term) = (codomain.instantiate(&argument), term.apply(argument));
        }
        self.convertible(&ty, goal).then_some(term)
    }
}

/// For the first `count` arguments of a head of type `ty`, the values that the goal dictates.
pub fn forced_arguments(ty: &Term, count: usize, goal: &Term) -> Vec<Option<Term>> {
    let result = (0..count).fold(ty, |ty, _| ty.parts(Former::Product).map_or(ty, |p| &p[1]));
    let (mut forced, mut open) = (vec![None; count], vec![(result, goal)]);
    while let Some((result, goal)) = open.pop() {
        match (result, goal) {
            (Term::Bound(index), _) if *index < count => {
                forced[count - 1 - index] = Some(goal.clone())
            }
            (Term::Pair(Former::Apply, a), Term::Pair(Former::Apply, b)) => {
                open.extend(a.iter().zip(b.iter()))
            }
            _ => {}
        }
    }
    forced
}
