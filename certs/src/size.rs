//! Size expressions, multiplied out.

use crate::*;

/// One component of one slot: `slot * dimension + component`. A size variable is named by a cell.
pub type Cell = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Size {
    Infinity,
    /// The greatest of these, and 0 if there are none.
    Max(Vec<Polynomial>),
    /// Likewise, less a number, and 0 if that is negative. Only where all sizes are finite.
    Minus(Vec<Polynomial>, u64),
}

/// A sum, which is 0 if empty.
pub type Polynomial = Vec<Monomial>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Monomial {
    /// A product, in which a variable may repeat.
    pub variables: Vec<Cell>,
    pub coefficient: u64,
}

impl Size {
    pub fn number(coefficient: u64) -> Size {
        let variables = vec![];
        let monomial = (coefficient > 0).then_some(Monomial { variables, coefficient });
        Size::Max(vec![monomial.into_iter().collect()])
    }

    pub fn variable(cell: Cell) -> Size {
        Size::Max(vec![vec![Monomial { variables: vec![cell], coefficient: 1 }]])
    }

    /// The variable, if this size is written as exactly one.
    pub fn as_variable(&self) -> Option<Cell> {
        let Size::Max(polynomials) = self else { return None };
        let [polynomial] = &polynomials[..] else { return None };
        let [Monomial { variables, coefficient: 1 }] = &polynomial[..] else { return None };
        if let [cell] = variables[..] { Some(cell) } else { None }
    }

    /// The polynomials, and the number that is taken from their maximum. `inf` has none.
    pub fn parts(&self) -> Option<(&[Polynomial], u64)> {
        match self {
            Size::Infinity => None,
            Size::Max(polynomials) => Some((polynomials, 0)),
            Size::Minus(polynomials, less) => Some((polynomials, *less)),
        }
    }

    /// Each occurrence of a variable.
    pub fn variables(&self) -> impl Iterator<Item = Cell> + '_ {
        let (polynomials, _) = self.parts().unwrap_or_default();
        polynomials.iter().flatten().flat_map(|monomial| monomial.variables.iter().copied())
    }
}
