//! Maxima of polynomials. Ordinals with the natural sum and product are a commutative semiring, so
//! these have a normal form: each polynomial sorted with no zero term, and none covered by another.

use std::borrow::Cow;

use crate::kernel::prelude::*;

/// The greatest of these.
type Maximum = [Polynomial];
/// The sum, the product or the maximum of two polynomials or two sizes.
pub type Operation<'a, T> = fn(Sizes<'a>, &T, &T) -> Result<T>;

impl<'a> Sizes<'a> {
    pub(super) fn sum(self, p: &Polynomial, q: &Polynomial) -> Result<Polynomial> {
        self.budget.spend(4 * (weight(p) + weight(q)))?;
        collect([&p[..], q].concat())
    }

    pub(super) fn product(self, p: &Polynomial, q: &Polynomial) -> Result<Polynomial> {
        self.budget.spend(weight(p).saturating_mul(4 * weight(q)))?;
        let mut products = vec![];
        for (m, n) in p.iter().flat_map(|m| q.iter().map(move |n| (m, n))) {
            let mut variables = [&m.variables[..], &n.variables].concat();
            variables.sort_unstable();
            let coefficient = m.coefficient.checked_mul(n.coefficient).ok_or(Fault::Overflow)?;
            products.push(Monomial { variables, coefficient });
        }
        collect(products)
    }

    /// The sum and the product are monotone, so they distribute over `max`.
    pub(super) fn pairwise(
        self,
        a: &Maximum,
        b: &Maximum,
        by: Operation<'a, Polynomial>,
    ) -> Result<Vec<Polynomial>> {
        a.iter().flat_map(|p| b.iter().map(move |q| by(self, p, q))).collect()
    }

    /// Adds a number to each.
    pub(super) fn raise<'p>(self, a: &'p Maximum, by: u64) -> Result<Cow<'p, Maximum>> {
        match by {
            0 => Ok(a.into()),
            _ => self.pairwise(a, &[constant(by)], Sizes::sum).map(Cow::from),
        }
    }

    /// Whether `p` is, coefficient by coefficient, below one of `by`. For a variable that is at
    /// most 0, the greater coefficient gives the smaller size.
    pub(super) fn is_covered(self, p: &Polynomial, by: &[Polynomial]) -> Result<bool> {
        let cost = weight(p);
        let is_signed = self.signs.is_some();
        let covers = |q: &Polynomial| {
            self.budget.spend(if is_signed { cost + weight(q) } else { cost })?;
            let falls = |m: &&Monomial| self.signs.is_some_and(|signs| signs.falls(m));
            let rising = p.iter().filter(|m| !falls(m)).all(|m| is_within(m, q));
            Ok(rising && (!is_signed || q.iter().filter(falls).all(|n| is_within(n, p))))
        };
        Ok(self.find(by, covers)?.is_some())
    }

    /// Drops each polynomial that another one covers.
    pub(super) fn greatest(self, mut open: Vec<Polynomial>) -> Result<Vec<Polynomial>> {
        let mut kept = vec![];
        while let Some(p) = open.pop() {
            if !self.is_covered(&p, &open)? && !self.is_covered(&p, &kept)? {
                self.budget.spend(weight(&p))?;
                kept.push(p);
            }
        }
        Ok(kept)
    }
}

/// Whether a polynomial has a monomial's variables, with at least its coefficient.
fn is_within(m: &Monomial, q: &Polynomial) -> bool {
    let found = q.binary_search_by(|n| n.variables.cmp(&m.variables));
    found.is_ok_and(|index| m.coefficient <= q[index].coefficient)
}

pub(super) fn constant(coefficient: u64) -> Polynomial {
    (coefficient > 0).then_some(Monomial { variables: vec![], coefficient }).into_iter().collect()
}

pub(super) fn weight(polynomial: &Polynomial) -> usize {
    1 + polynomial.iter().map(|monomial| 1 + monomial.variables.len()).sum::<usize>()
}

/// Sorts, and adds like terms.
pub(super) fn collect(mut monomials: Vec<Monomial>) -> Result<Polynomial> {
    monomials.retain(|monomial| monomial.coefficient > 0);
    monomials.sort_unstable();
    let sum = |like: &mut [Monomial]| {
        let total = like.iter().try_fold(0, |total, it| it.coefficient.checked_add(total));
        let variables = std::mem::take(&mut like[0].variables);
        Ok(Monomial { variables, coefficient: total.ok_or(Fault::Overflow)? })
    };
    monomials.chunk_by_mut(|a, b| a.variables == b.variables).map(sum).collect()
}
