//! Random rules. A right side is any term of the left side's type, so its calls may shrink an
//! argument, keep it or grow it.

use fastrand::Rng;

use super::signature::is_function;
use crate::plain::{Former, Scope, System, Term, forced_arguments};

/// Mostly one rule for each constructor of one argument, as people write them. If it `is_careful`,
/// it avoids rules that loop at a glance, so the loops that remain are hard to see, and where rules
/// compute types it avoids overlaps.
pub fn define(system: &mut System, head: usize, is_careful: bool, rng: &mut Rng) {
    let (mut ty, mut splits) = (&system.types[head], vec![]);
    for argument in 0..ty.result().0 {
        let [domain, codomain] = ty.parts(Former::Product).expect("it has so many products");
        let cases = builders(system, domain, false).into_iter().map(|case| Some((argument, case)));
        splits.extend(Some(cases.collect::<Vec<_>>()).filter(|cases| !cases.is_empty()));
        ty = codomain;
    }
    let mut cases = rng.choice(splits).filter(|_| rng.u8(..6) > 0).unwrap_or(vec![None]);
    if rng.u8(..8) == 0 {
        cases.push(None);
    }
    let computes_types = system.names.iter().any(|name| name == "F");
    for case in cases {
        for _ in 0..6 {
            let Some([left, right]) = rule(system, head, case, rng) else { continue };
            system.rules.push([left.clone(), right]);
            let overlaps = computes_types && system.may_be_ambiguous();
            if !is_careful || !overlaps && (0..2).all(|_| !system.loops_from(&left, rng)) {
                break;
            }
            system.rules.pop();
        }
    }
}

/// `case` asks for a constructor at an argument.
pub fn rule(
    system: &System,
    head: usize,
    case: Option<(usize, usize)>,
    rng: &mut Rng,
) -> Option<[Term; 2]> {
    let mut patterns = Patterns { scope: Scope::new(system), bound: vec![], made: vec![], rng };
    let (mut left, mut ty) = (Term::Symbol(head), system.types[head].clone());
    let arity = ty.result().0.saturating_sub(usize::from(patterns.rng.u8(..10) == 0));
    for argument in 0..arity {
        let [domain, codomain] = patterns.scope.as_product(&ty)?;
        let pattern = match case {
            Some((split, symbol)) if split == argument => {
                patterns.application(symbol, &domain, 1)?
            }
            _ => patterns.pattern(&domain, 2)?,
        };
        (ty, left) = (codomain.instantiate(&pattern), left.apply(pattern));
    }
    let (mut scope, goal) = scope_of(system, &left)?;
    let depth = rng.u32(2..=3) - u32::from(goal == Term::Type);
    let right = scope.inhabit(&goal, depth, rng)?;
    scope.has_type(&right, &goal).then_some([left, right])
}

/// The right side with one subterm made anew.
pub fn vary(system: &System, left: &Term, right: &Term, rng: &mut Rng) -> Option<Term> {
    let (mut scope, goal) = scope_of(system, left)?;
    let position = rng.usize(..right.size());
    let old = right.subterms()[position];
    // Under a binder the subterm has no type by itself, so the type of some variable is tried.
    let ty = scope.type_of(old).or_else(|| Some(scope.types[*rng.choice(&scope.visible)?].clone()));
    let varied = right.with(position, scope.inhabit(&ty?, rng.u32(..3), rng)?);
    (varied != *right && scope.has_type(&varied, &goal)).then_some(varied)
}

/// What a right side may use, and the type that it must have.
pub fn scope_of<'a>(system: &'a System, left: &Term) -> Option<(Scope<'a>, Term)> {
    let mut typed = system.left(left)?;
    let goal = typed.scope.type_of(&typed.term)?;
    typed.scope.favourite = (goal != Term::Type).then(|| left.head().clone());
    Some((typed.scope, goal))
}

/// The constructors of a type, or else the functions that give it.
fn builders(system: &System, ty: &Term, functions: bool) -> Vec<usize> {
    let builds = |&symbol: &usize| {
        is_function(&system.names[symbol]) == functions
            && matches!(ty.head(), Term::Symbol(_))
            && system.types[symbol].result().1.head() == ty.head()
    };
    (0..system.types.len()).filter(builds).collect()
}

struct Patterns<'a> {
    scope: Scope<'a>,
    /// The variables of the abstractions around the pattern.
    bound: Vec<Term>,
    /// The variables so far, with their types.
    made: Vec<(Term, Term)>,
    rng: &'a mut Rng,
}

impl Patterns<'_> {
    fn pattern(&mut self, ty: &Term, depth: u32) -> Option<Term> {
        let (system, dice) = (self.scope.system, self.rng.u8(..40));
        let ty = system.normalize(ty)?;
        if let (Some([domain, codomain]), 0..14) = (ty.parts(Former::Product), dice) {
            let variable = self.scope.fresh(domain);
            self.bound.push(variable.clone());
            let body = self.pattern(&codomain.instantiate(&variable), depth)?;
            self.bound.pop();
            return Some(Former::Lambda.of(domain.clone(), body.bind(&variable)));
        }
        if let (0..10, 1..) = (dice, depth)
            && let Some(symbol) = self.rng.choice(builders(system, &ty, dice < 2))
        {
            return self.application(symbol, &ty, depth - 1);
        }
        if let (38.., Some((earlier, _))) = (dice, self.made.iter().find(|made| made.1 == ty)) {
            return Some(earlier.clone());
        }
        let (variable, mut arguments) = (self.scope.fresh(&ty), self.bound.clone());
        if self.rng.u8(..4) == 0 {
            self.rng.shuffle(&mut arguments);
            arguments.truncate(self.rng.usize(..=arguments.len()));
        }
        self.made.extend(arguments.is_empty().then(|| (variable.clone(), ty)));
        Some(arguments.into_iter().fold(variable, Term::apply))
    }

    /// What the type forces is a variable of its own, as `_` is in `cons _ $x $l`.
    fn application(&mut self, symbol: usize, goal: &Term, depth: u32) -> Option<Term> {
        let (mut term, mut ty) = (Term::Symbol(symbol), self.scope.system.types[symbol].clone());
        for forced in forced_arguments(&ty, ty.result().0, goal) {
            let [domain, codomain] = self.scope.as_product(&ty)?;
            let pattern = match forced {
                Some(_) => self.scope.fresh(&domain),
                None => self.pattern(&domain, depth)?,
            };
            (ty, term) =
                (codomain.instantiate(&forced.unwrap_or(pattern.clone())), term.apply(pattern));
        }
        Some(term)
    }
}
