//! The printer of sizes.

use sizecert_certs::{Cell, Monomial, Polynomial, Size};

/// Writes sizes that are in normal form, with each polynomial's constant last.
#[derive(Clone, Copy)]
pub struct SizePrinter<'a> {
    pub name: &'a dyn Fn(Cell) -> String,
    /// A list that is longer than this many bytes ends in `…`.
    pub limit: usize,
    /// Whether a difference may be negative. Otherwise it stops at 0.
    pub is_signed: bool,
}

impl SizePrinter<'_> {
    pub fn size(self, size: &Size) -> String {
        let Some((mut polynomials, less)) = size.parts() else { return "inf".into() };
        if self.is_signed {
            return self.greatest(polynomials, less);
        } else if less == 0 {
            return self.greatest(polynomials, 0);
        }
        // The subtraction stops at 0, which a normal form also says by listing the number.
        if polynomials.first().is_some_and(|first| split(first) == (&[], less)) {
            polynomials = &polynomials[1..];
        }
        format!("{}-{less}", self.greatest(polynomials, 0))
    }

    fn greatest(self, polynomials: &[Polynomial], less: u64) -> String {
        let text = self.list(polynomials.iter().map(|one| self.polynomial(one, less)), ", ");
        match polynomials.len() {
            0 => "0".into(),
            1 => text,
            _ => format!("max({text})"),
        }
    }

    fn polynomial(self, polynomial: &Polynomial, less: u64) -> String {
        let (monomials, constant) = split(polynomial);
        let constant = i128::from(constant) - i128::from(less);
        let sum = self.list(monomials.iter().map(|monomial| self.monomial(monomial)), "+");
        match constant {
            _ if sum.is_empty() => constant.to_string(),
            0 => sum,
            _ => format!("{sum}{constant:+}"),
        }
    }

    fn monomial(self, Monomial { variables, coefficient }: &Monomial) -> String {
        let number = (*coefficient != 1 || variables.is_empty()).then(|| coefficient.to_string());
        self.list(number.into_iter().chain(variables.iter().map(|&cell| (self.name)(cell))), "*")
    }

    pub(super) fn list(self, parts: impl Iterator<Item = String>, separator: &str) -> String {
        let mut text = String::new();
        for part in parts {
            if text.len() > self.limit {
                text.extend([separator, "…"]);
                break;
            }
            text.extend([if text.is_empty() { "" } else { separator }, &part]);
        }
        text
    }
}

/// The monomials that have variables, and the constant, which a normal form has first.
fn split(polynomial: &[Monomial]) -> (&[Monomial], u64) {
    match polynomial.split_first() {
        Some((first, rest)) if first.variables.is_empty() => (rest, first.coefficient),
        _ => (polynomial, 0),
    }
}
