//! Looks for a loop by rewriting random instances of left sides at random.

use fastrand::Rng;

use super::left::Left;
use super::rewrite::LARGEST;
use super::{System, Term};

const STEPS: usize = 16;

impl System {
    /// A well-typed term that is not strongly normalizing, if one of `tries` start terms shows it.
    pub fn find_loop(&self, tries: usize, rng: &mut Rng) -> Option<Term> {
        let lefts: Vec<Left> = self.rules.iter().filter_map(|[left, _]| self.left(left)).collect();
        lefts.iter().cycle().take(tries).find_map(|left| {
            let mut start = Left { scope: left.scope.clone(), term: left.term.clone() };
            start.instantiate(rng);
            let loops = self.loops_from(&start.term, rng);
            (loops && start.scope.type_of(&start.term).is_some()).then_some(start.term)
        })
    }

    /// Whether a random walk, by steps and down to subterms, meets an instance of an earlier term.
    pub fn loops_from(&self, start: &Term, rng: &mut Rng) -> bool {
        let (mut term, mut earlier) = (start.clone(), vec![]);
        for _ in 0..STEPS {
            let Some((position, reduct)) = rng.choice(self.steps(&term).collect::<Vec<_>>()) else {
                return false;
            };
            let subterms = term.subterms();
            let around = (0..=position).filter(|&top| position < top + subterms[top].size());
            let top = rng.choice(around.collect::<Vec<_>>()).filter(|_| rng.u8(..3) == 0);
            let top = top.unwrap_or(0);
            earlier.push(subterms[top].clone());
            term = subterms[top].with(position - top, reduct);
            if term.size() > LARGEST {
                return false;
            }
            let repeats = |part: &Term| earlier.iter().any(|old| part.is_instance_of(old));
            if term.subterms().into_iter().any(repeats) {
                return true;
            }
        }
        false
    }
}

impl Left<'_> {
    /// Gives some variables a random value, or one that is elsewhere in the term, as in `x x`.
    fn instantiate(&mut self, rng: &mut Rng) {
        while let Some(ty) = self.scope.type_of(&self.term)
            && let Some([domain, _]) = self.scope.as_product(&ty)
            && self.term.size() < LARGEST
            && rng.u8(..8) > 0
        {
            self.term = self.term.clone().apply(self.scope.fresh(&domain));
            self.scope.visible.push(self.scope.types.len() - 1);
        }
        let eagerness = rng.u8(..5);
        for number in self.scope.visible.clone() {
            if rng.u8(..4) >= eagerness {
                continue;
            }
            let (variable, ty) = (Term::Free(number), self.scope.types[number].clone());
            self.scope.visible.retain(|&other| other != number);
            let copy = if rng.u8(..3) == 0 {
                let mut subterms = self.term.subterms();
                rng.shuffle(&mut subterms);
                let fits =
                    |part: &&Term| !part.contains(&variable) && self.scope.has_type(part, &ty);
                subterms.into_iter().find(fits).cloned()
            } else {
                None
            };
            let value = copy.or_else(|| self.scope.inhabit(&ty, rng.u32(..4), rng));
            if let Some(value) = value.filter(|_| self.term.size() < LARGEST) {
                self.assign(&variable, &value);
            }
        }
    }
}
