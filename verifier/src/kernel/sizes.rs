//! Arithmetic and order on sizes. Ordinals with the natural sum and product are a commutative
//! semiring, so a size has a normal form: a maximum of polynomials, each sorted with no zero term.

use sizecert_certs::{Cell, Monomial, Polynomial, Size};

use super::budget::Budget;
use super::reject::{Fault, Result};

/// Every operation takes normal forms and gives one, but `substitute` takes any expression.
#[derive(Clone, Copy)]
pub struct Sizes<'a>(pub &'a Budget);

impl Sizes<'_> {
    pub fn add(self, a: &Size, b: &Size) -> Result<Size> {
        self.pairwise(a, b, |p, q| {
            self.0.spend(4 * (weight(p) + weight(q)))?;
            collect([&p[..], q].concat())
        })
    }

    pub fn multiply(self, a: &Size, b: &Size) -> Result<Size> {
        self.pairwise(a, b, |p, q| {
            self.0.spend(weight(p).saturating_mul(4 * weight(q)))?;
            let mut products = vec![];
            for (m, n) in p.iter().flat_map(|m| q.iter().map(move |n| (m, n))) {
                let mut variables = [&m.variables[..], &n.variables].concat();
                variables.sort_unstable();
                let coefficient =
                    m.coefficient.checked_mul(n.coefficient).ok_or(Fault::Overflow)?;
                products.push(Monomial { variables, coefficient });
            }
            collect(products)
        })
    }

    pub fn max(self, a: &Size, b: &Size) -> Result<Size> {
        let (Size::Max(a), Size::Max(b)) = (a, b) else { return Ok(Size::Infinity) };
        self.greatest([&a[..], b].concat())
    }

    /// An expression that holds `inf` is `inf`, even a product with 0.
    pub fn substitute<'v>(
        self,
        size: &Size,
        value: impl Fn(Cell) -> Result<&'v Size>,
    ) -> Result<Size> {
        let Size::Max(polynomials) = size else { return Ok(Size::Infinity) };
        let mut greatest = Size::number(0);
        for polynomial in polynomials {
            let mut sum = Size::number(0);
            for monomial in polynomial {
                let mut product = Size::number(monomial.coefficient);
                for &variable in &monomial.variables {
                    product = self.multiply(&product, value(variable)?)?;
                }
                sum = self.add(&sum, &product)?;
            }
            greatest = self.max(&greatest, &sum)?;
        }
        Ok(greatest)
    }

    /// The normal form of a size as the certificate writes it.
    pub fn normalize(self, size: &Size) -> Result<Size> {
        let Size::Max(polynomials) = self.copy(size)? else { return Ok(Size::Infinity) };
        let sorted = |Monomial { mut variables, coefficient }| {
            variables.sort_unstable();
            Monomial { variables, coefficient }
        };
        let normal = polynomials.into_iter().map(|p| collect(p.into_iter().map(sorted).collect()));
        self.greatest(normal.chain([Ok(vec![])]).collect::<Result<_>>()?)
    }

    pub fn copy(self, size: &Size) -> Result<Size> {
        self.0.spend(3)?;
        if let Size::Max(polynomials) = size {
            self.0.spend(4 * polynomials.iter().map(weight).sum::<usize>())?;
        }
        Ok(size.clone())
    }

    /// `a ≤ b`: each polynomial of `a` is, coefficient by coefficient, below one of `b`.
    pub fn at_most(self, a: &Size, b: &Size) -> Result<bool> {
        let (Size::Max(a), Size::Max(b)) = (a, b) else { return Ok(*b == Size::Infinity) };
        for p in a {
            if !self.is_covered(p, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `a < b`: `a + 1 ≤ b`, and `a` is not `inf`.
    pub fn below(self, a: &Size, b: &Size) -> Result<bool> {
        Ok(*a != Size::Infinity && self.at_most(&self.add(a, &Size::number(1))?, b)?)
    }

    /// The multiset order: whether `a` is strictly below `b`, or none if it is not shown to be at
    /// most `b`. Each size of `a` uses up one of `b`, or is strictly below one that is left over.
    pub fn multiset_below(self, mut a: Vec<Size>, mut b: Vec<Size>) -> Result<Option<bool>> {
        self.0.spend(a.len().saturating_mul(a.len() + b.len()))?;
        let mut unequal = vec![];
        for size in a {
            match self
                .find(&b, |other| Ok(self.at_most(&size, other)? && self.at_most(other, &size)?))?
            {
                Some(index) => drop(b.remove(index)),
                None => unequal.push(size),
            }
        }
        a = unequal;
        while let Some(index) =
            self.find(&a, |size| Ok(self.find(&b, |other| self.below(size, other))?.is_none()))?
        {
            let size = a.remove(index);
            let Some(index) = self.find(&b, |other| self.at_most(&size, other))? else {
                return Ok(None);
            };
            b.remove(index);
        }
        Ok(Some(!b.is_empty()))
    }

    fn find<T>(self, items: &[T], test: impl Fn(&T) -> Result<bool>) -> Result<Option<usize>> {
        for (index, item) in items.iter().enumerate() {
            self.0.spend(1)?;
            if test(item)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn is_covered(self, p: &Polynomial, by: &[Polynomial]) -> Result<bool> {
        let cost = weight(p);
        let covers = |q: &Polynomial| {
            self.0.spend(cost)?;
            let find = |m: &Monomial| q.binary_search_by(|n| n.variables.cmp(&m.variables));
            Ok(p.iter().all(|m| find(m).is_ok_and(|index| m.coefficient <= q[index].coefficient)))
        };
        Ok(self.find(by, covers)?.is_some())
    }

    /// The sum and the product are monotone, so they distribute over `max`.
    fn pairwise(
        self,
        a: &Size,
        b: &Size,
        operation: impl Fn(&Polynomial, &Polynomial) -> Result<Polynomial>,
    ) -> Result<Size> {
        let (Size::Max(a), Size::Max(b)) = (a, b) else { return Ok(Size::Infinity) };
        let pairs = a.iter().flat_map(|p| b.iter().map(move |q| (p, q)));
        self.greatest(pairs.map(|(p, q)| operation(p, q)).collect::<Result<_>>()?)
    }

    /// Drops each polynomial that another one covers.
    fn greatest(self, mut open: Vec<Polynomial>) -> Result<Size> {
        let mut kept = vec![];
        while let Some(p) = open.pop() {
            if !self.is_covered(&p, &open)? && !self.is_covered(&p, &kept)? {
                self.0.spend(weight(&p))?;
                kept.push(p);
            }
        }
        kept.sort_unstable();
        Ok(Size::Max(kept))
    }
}

fn weight(polynomial: &Polynomial) -> usize {
    1 + polynomial.iter().map(|monomial| 1 + monomial.variables.len()).sum::<usize>()
}

/// Sorts, and adds like terms.
fn collect(mut monomials: Vec<Monomial>) -> Result<Polynomial> {
    monomials.sort_unstable();
    let mut sum: Polynomial = vec![];
    for monomial in monomials.into_iter().filter(|monomial| monomial.coefficient > 0) {
        match sum.last_mut() {
            Some(last) if last.variables == monomial.variables => {
                last.coefficient =
                    last.coefficient.checked_add(monomial.coefficient).ok_or(Fault::Overflow)?;
            }
            _ => sum.push(monomial),
        }
    }
    Ok(sum)
}
