//! Arithmetic and order on sizes. In normal form, `Minus(polynomials, k)` has `k` among its
//! polynomials or covered by one, so its subtraction is exact and can be moved to the other side.

use super::polynomials::{Operation, collect, constant, weight};
use super::signed::Signs;
use crate::kernel::prelude::*;

/// Every operation takes normal forms and gives one, but `substitute` and `normalize` take any size.
#[derive(Clone, Copy)]
pub struct Sizes<'a> {
    pub(super) budget: &'a Budget,
    /// In a signed layer, where nothing is truncated.
    pub(super) signs: Option<Signs>,
}

impl<'a> Sizes<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Sizes { budget, signs: None }
    }

    pub fn add(self, a: &Size, b: &Size) -> Result<Size> {
        let Some(((a, k), (b, l))) = a.parts().zip(b.parts()) else { return Ok(Size::Infinity) };
        self.minus(self.pairwise(a, b, Sizes::sum)?, k.checked_add(l))
    }

    /// A difference can only be multiplied by a number, as `(x - 1) * y` has no normal form.
    pub fn multiply(self, a: &Size, b: &Size) -> Result<Size> {
        let Some(((p, k), (q, l))) = a.parts().zip(b.parts()) else { return Ok(Size::Infinity) };
        let (less, factor) = if k == 0 { (l, a) } else { (k, b) };
        require(less == 0 || factor.variables().next().is_none(), Fault::ProductOfDifference)?;
        let number = factor.parts().and_then(|(all, _)| all.first()).map_or(0, constant_of);
        self.minus(self.pairwise(p, q, Sizes::product)?, less.checked_mul(number))
    }

    pub fn max(self, a: &Size, b: &Size) -> Result<Size> {
        let Some(((a, k), (b, l))) = a.parts().zip(b.parts()) else { return Ok(Size::Infinity) };
        self.minus([self.raise(a, l)?, self.raise(b, k)?].concat(), k.checked_add(l))
    }

    /// The normal form of the greatest of some polynomials, less a number, and unless signed at least 0.
    fn minus(self, mut polynomials: Vec<Polynomial>, less: Option<u64>) -> Result<Size> {
        let less = less.ok_or(Fault::Overflow)?;
        let truncates = less > 0 && self.signs.is_none();
        polynomials.extend((truncates || polynomials.is_empty()).then(|| constant(less)));
        let mut polynomials = self.greatest(polynomials)?;
        let common = polynomials.iter().map(constant_of).fold(less, u64::min);
        for polynomial in polynomials.iter_mut().filter(|_| common > 0) {
            polynomial[0].coefficient -= common;
            polynomial.retain(|monomial| monomial.coefficient > 0);
        }
        polynomials.sort_unstable();
        let rest = less - common;
        Ok(if rest == 0 { Size::Max(polynomials) } else { Size::Minus(polynomials, rest) })
    }

    /// An expression that holds `inf` is `inf`, even a product with 0.
    pub fn substitute<'v>(
        self,
        size: &Size,
        value: impl Fn(Cell) -> Result<&'v Size>,
    ) -> Result<Size> {
        let Some((polynomials, less)) = size.parts() else { return Ok(Size::Infinity) };
        let copy = |name| value(name).and_then(|it| self.pay_for_copy(it).map(|()| it.clone()));
        if let Some(name) = size.as_variable() {
            return copy(name);
        }
        let product = |Monomial { variables, coefficient }: &Monomial| {
            if let (&[name], 1) = (&variables[..], coefficient) {
                return copy(name);
            }
            self.budget.spend(8 + 2 * variables.len())?;
            let number = Size::number(*coefficient);
            variables.iter().try_fold(number, |all, &name| self.multiply(&all, value(name)?))
        };
        let sum = |p: &Polynomial| self.combine(p.iter().map(product), Sizes::add);
        let greatest = self.combine(polynomials.iter().map(sum), Sizes::max)?;
        match greatest.parts() {
            Some((all, k)) if less > 0 => self.minus(all.to_vec(), k.checked_add(less)),
            _ => Ok(greatest),
        }
    }

    /// The sum or the maximum of some sizes, which is 0 if there are none.
    fn combine(
        self,
        mut sizes: impl ExactSizeIterator<Item = Result<Size>>,
        operation: Operation<'a, Size>,
    ) -> Result<Size> {
        self.budget.spend(8 + 48 * sizes.len())?;
        let first = sizes.next().unwrap_or_else(|| Ok(Size::number(0)))?;
        sizes.try_fold(first, |all, size| operation(self, &all, &size?))
    }

    fn pay_for_copy(self, size: &Size) -> Result<()> {
        let (polynomials, _) = size.parts().unwrap_or_default();
        self.budget.spend(16 + 8 * polynomials.iter().map(weight).sum::<usize>())
    }

    pub fn normalize(self, size: &Size) -> Result<Size> {
        self.pay_for_copy(size)?;
        let Some((polynomials, less)) = size.parts() else { return Ok(Size::Infinity) };
        let mut polynomials = polynomials.to_vec();
        polynomials.iter_mut().flatten().for_each(|monomial| monomial.variables.sort_unstable());
        self.minus(polynomials.into_iter().map(collect).collect::<Result<_>>()?, Some(less))
    }

    /// `a ≤ b`: each polynomial of `a` is, coefficient by coefficient, below one of `b`.
    pub fn at_most(self, a: &Size, b: &Size) -> Result<bool> {
        let (Some((a, k)), Some((b, l))) = (a.parts(), b.parts()) else {
            return Ok(*b == Size::Infinity);
        };
        let (a, b) = (self.raise(a, l)?, self.raise(b, k)?);
        Ok(self.find(&a, |p| Ok(!self.is_covered(p, &b)?))?.is_none())
    }

    /// Requires `a ≤ b`. A rejection shows the two.
    pub fn require_at_most(self, a: &Size, b: &Size, fault: Fault) -> Result<()> {
        let both = || Mismatch::Sizes(vec![a.clone()], vec![b.clone()]);
        if self.at_most(a, b)? { Ok(()) } else { Err(fault.showing(both())) }
    }

    /// `a < b`: `a + 1 ≤ b`, and `a` is not `inf`.
    pub fn below(self, a: &Size, b: &Size) -> Result<bool> {
        Ok(*a != Size::Infinity && self.at_most(&self.add(a, &Size::number(1))?, b)?)
    }

    /// The multiset order: whether `a` is strictly below `b`, or none if it is not shown to be at
    /// most `b`. Each size of `a` uses up one of `b`, or is strictly below one that is left over.
    pub fn multiset_below(self, a: Vec<Size>, mut b: Vec<Size>) -> Found<bool> {
        self.budget.spend(a.len().saturating_mul(a.len() + b.len()))?;
        let mut unequal = vec![];
        for size in a {
            let equals = |it: &Size| Ok(self.at_most(&size, it)? && self.at_most(it, &size)?);
            match self.find(&b, equals)? {
                Some(index) => drop(b.remove(index)),
                None => unequal.push(size),
            }
        }
        let greater = |size: &Size, b: &[Size]| self.find(b, |it| self.below(size, it));
        while let Some(index) = self.find(&unequal, |size| Ok(greater(size, &b)?.is_none()))? {
            let size = unequal.remove(index);
            let Some(index) = self.find(&b, |it| self.at_most(&size, it))? else { return Ok(None) };
            b.remove(index);
        }
        Ok(Some(!b.is_empty()))
    }

    pub(super) fn find<T>(self, items: &[T], test: impl Fn(&T) -> Result<bool>) -> Found<usize> {
        for (index, item) in items.iter().enumerate() {
            self.budget.spend(1)?;
            if test(item)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}

fn constant_of(sorted: &Polynomial) -> u64 {
    sorted.first().filter(|first| first.variables.is_empty()).map_or(0, |first| first.coefficient)
}
