//! Terms, with de Bruijn indices for bound variables and numbers for free ones.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Type,
    /// The type of `Type`.
    Kind,
    Hole,
    Symbol(usize),
    Bound(usize),
    Free(usize),
    Pair(Former, Rc<[Term; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Former {
    Apply,
    Lambda,
    Product,
}

impl Former {
    pub fn of(self, left: Term, right: Term) -> Term {
        Term::Pair(self, Rc::new([left, right]))
    }

    /// How many variables it binds in its right part.
    pub fn binds(self) -> usize {
        usize::from(self != Former::Apply)
    }
}

impl Term {
    pub fn apply(self, argument: Term) -> Term {
        Former::Apply.of(self, argument)
    }

    pub fn parts(&self, wanted: Former) -> Option<&[Term; 2]> {
        match self {
            Term::Pair(former, parts) if *former == wanted => Some(parts),
            _ => None,
        }
    }

    pub fn head(&self) -> &Term {
        self.parts(Former::Apply).map_or(self, |[function, _]| function.head())
    }

    pub fn arguments(&self) -> Vec<&Term> {
        let Some([function, argument]) = self.parts(Former::Apply) else { return vec![] };
        let mut arguments = function.arguments();
        arguments.push(argument);
        arguments
    }

    /// How many products it starts with, and what follows them.
    pub fn result(&self) -> (usize, &Term) {
        let Some([_, codomain]) = self.parts(Former::Product) else { return (0, self) };
        let (count, result) = codomain.result();
        (count + 1, result)
    }

    pub fn size(&self) -> usize {
        let Term::Pair(_, parts) = self else { return 1 };
        1 + parts[0].size() + parts[1].size()
    }

    /// In prefix order. A position is an index into this list.
    pub fn subterms(&self) -> Vec<&Term> {
        let (mut found, mut open) = (vec![], vec![self]);
        while let Some(term) = open.pop() {
            found.push(term);
            if let Term::Pair(_, parts) = term {
                open.push(&parts[1]);
                open.push(&parts[0]);
            }
        }
        found
    }

    /// With `new` in place of the subterm at `position`.
    pub fn with(&self, position: usize, new: Term) -> Term {
        let (Term::Pair(former, parts), 1..) = (self, position) else { return new };
        let [left, right] = &**parts;
        match (position - 1).checked_sub(left.size()) {
            None => former.of(left.with(position - 1, new), right.clone()),
            Some(position) => former.of(left.clone(), right.with(position, new)),
        }
    }

    /// Replaces each leaf for which `new`, given the number of binders above it, has a term.
    pub fn map(&self, depth: usize, new: &mut dyn FnMut(&Term, usize) -> Option<Term>) -> Term {
        match self {
            Term::Pair(former, parts) => {
                former.of(parts[0].map(depth, new), parts[1].map(depth + former.binds(), new))
            }
            leaf => new(leaf, depth).unwrap_or_else(|| leaf.clone()),
        }
    }

    pub fn contains(&self, leaf: &Term) -> bool {
        let Term::Pair(_, parts) = self else { return self == leaf };
        parts[0].contains(leaf) || parts[1].contains(leaf)
    }

    pub fn shift(&self, by: usize) -> Term {
        if by == 0 {
            return self.clone();
        }
        self.map(0, &mut |leaf, depth| match *leaf {
            Term::Bound(index) if index >= depth => Some(Term::Bound(index + by)),
            _ => None,
        })
    }

    /// The body of a binder, with `value` for its variable.
    pub fn instantiate(&self, value: &Term) -> Term {
        self.map(0, &mut |leaf, depth| match *leaf {
            Term::Bound(index) if index == depth => Some(value.shift(depth)),
            Term::Bound(index) if index > depth => Some(Term::Bound(index - 1)),
            _ => None,
        })
    }

    pub fn replace(&self, old: &Term, new: &Term) -> Term {
        self.map(0, &mut |leaf, depth| (leaf == old).then(|| new.shift(depth)))
    }

    /// The body of a binder whose variable is the free one `variable`.
    pub fn bind(&self, variable: &Term) -> Term {
        self.replace(variable, &Term::Bound(0))
    }
}
