//! Type inference for the Calculus of Constructions, with conversion by the rules.

use super::{Former, System, Term};

/// Free variables with their types. A binder is entered by making its variable a free one.
#[derive(Clone)]
pub struct Scope<'a> {
    pub system: &'a System,
    pub types: Vec<Term>,
    /// The variables that a random term may use.
    pub visible: Vec<usize>,
    /// A symbol that random terms use more often than others.
    pub favourite: Option<Term>,
    pub(super) fuel: u32,
}

impl<'a> Scope<'a> {
    pub fn new(system: &'a System) -> Scope<'a> {
        Scope { system, types: vec![], visible: vec![], favourite: None, fuel: 0 }
    }

    pub fn fresh(&mut self, ty: &Term) -> Term {
        self.types.push(ty.clone());
        Term::Free(self.types.len() - 1)
    }

    pub(super) fn spend(&mut self) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    pub fn convertible(&self, a: &Term, b: &Term) -> bool {
        a == b || self.system.normalize(a).is_some_and(|a| Some(a) == self.system.normalize(b))
    }

    /// None if the term is ill typed, or too much work.
    pub fn type_of(&mut self, term: &Term) -> Option<Term> {
        self.fuel = 1000;
        self.infer(term, &mut vec![])
    }

    pub fn has_type(&mut self, term: &Term, ty: &Term) -> bool {
        self.type_of(term).is_some_and(|found| self.convertible(&found, ty))
    }

    /// `waiting` has the variables whose own types are being checked: none may occur in its type.
    fn infer(&mut self, term: &Term, waiting: &mut Vec<usize>) -> Option<Term> {
        self.spend()?;
        match term {
            Term::Type => Some(Term::Kind),
            Term::Kind | Term::Hole | Term::Bound(_) => None,
            Term::Symbol(symbol) => Some(self.system.types[*symbol].clone()),
            Term::Free(variable) if waiting.contains(variable) => None,
            Term::Free(variable) => {
                let ty = self.types.get(*variable)?.clone();
                waiting.push(*variable);
                self.sort(&ty, waiting)?;
                waiting.pop().map(|_| ty)
            }
            Term::Pair(Former::Apply, parts) => {
                let function = self.infer(&parts[0], waiting)?;
                let (argument, [domain, codomain]) =
                    (self.infer(&parts[1], waiting)?, self.as_product(&function)?);
                self.convertible(&argument, &domain).then(|| codomain.instantiate(&parts[1]))
            }
            Term::Pair(former, parts) => {
                self.sort(&parts[0], waiting)?;
                let variable = self.fresh(&parts[0]);
                let body = parts[1].instantiate(&variable);
                if *former == Former::Product {
                    return self.sort(&body, waiting);
                }
                let ty = self.infer(&body, waiting).filter(|ty| *ty != Term::Kind)?;
                Some(Former::Product.of(parts[0].clone(), ty.bind(&variable)))
            }
        }
    }

    fn sort(&mut self, ty: &Term, waiting: &mut Vec<usize>) -> Option<Term> {
        self.infer(ty, waiting).filter(|sort| matches!(sort, Term::Type | Term::Kind))
    }

    pub fn as_product(&self, ty: &Term) -> Option<[Term; 2]> {
        let parts = |ty: &Term| ty.parts(Former::Product).cloned();
        parts(ty).or_else(|| parts(&self.system.normalize(ty)?))
    }
}
