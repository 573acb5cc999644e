//! The families of templates: what form a size has, and how large its numbers may be.

use sizecert_verifier::workbench::LayerKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// `c + c1*x + c2*y`
    Linear,
    /// `max(c, x + c1, y + c2)`, where any term may be missing. With a debt, an offset may be negative.
    Offsets,
    /// `max(c + c1*x + c2*y + c3*z, d2*y + e2, d3*z + e3)`: the solver chooses between sum and maximum.
    /// If `lean`, `d2` and `d3` are at most 1 and the sum subtracts nothing, which takes a third of
    /// the clauses.
    Either { lean: bool },
    /// Linear, plus products of two variables.
    Products { squares: bool },
    /// A rising and a falling component, with this floor under each result that rises.
    Signed(Floor),
}

/// What keeps a signed size from being negative: it is the greater of this and a sum of any sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Floor {
    Zero,
    /// A sum of rising variables. A result may then be the greater of two arguments.
    Rising,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Family {
    pub(super) shape: Shape,
    /// Above 1, the components mention each other: a matrix interpretation.
    pub(super) dimension: usize,
    /// The greatest coefficient or offset of a variable, and the greatest constant.
    pub(super) coefficient: usize,
    pub(super) constant: usize,
    /// Where arithmetic saturates.
    pub(super) cap: usize,
    /// Whether the slots of a symbol that takes a function may share a variable.
    pub(super) sharing: bool,
    /// The most that a size may subtract. Unless it is 0, only arguments that are data have sizes.
    pub(super) debt: usize,
    /// Whether the constants are Z3's integers, of any size. Each successor then counts exactly 1.
    pub(super) integers: bool,
    /// Whether the layer is the one that founds the negative occurrences.
    pub(super) founding: bool,
    /// More keep differences exact, and fewer keep deep terms small.
    pub(super) alternatives_in_a_sum: usize,
    /// How many sums of any sign a signed measure is the greatest of.
    pub(super) sums_in_a_measure: usize,
}

/// The greatest coefficient, the greatest constant, and the cap.
type Bounds = [usize; 3];

impl Family {
    const fn new(shape: Shape, [coefficient, constant, cap]: Bounds) -> Family {
        Family {
            shape,
            dimension: 1,
            coefficient,
            constant,
            cap,
            sharing: matches!(shape, Shape::Offsets | Shape::Either { .. }),
            debt: 0,
            integers: false,
            founding: false,
            alternatives_in_a_sum: 1,
            sums_in_a_measure: 1,
        }
    }

    pub const fn linear(bounds: Bounds) -> Family {
        Family::new(Shape::Linear, bounds)
    }

    pub const fn offsets(bounds: Bounds) -> Family {
        Family::new(Shape::Offsets, bounds)
    }

    pub const fn either(bounds: Bounds) -> Family {
        Family::new(Shape::Either { lean: false }, bounds)
    }

    /// Enough for a stream whose tail counts less than its head: `max(x, y - 1)` among sums.
    pub const fn lean_either(bounds: Bounds) -> Family {
        Family::new(Shape::Either { lean: true }, bounds)
    }

    pub const fn products(bounds: Bounds) -> Family {
        Family::new(Shape::Products { squares: false }, bounds)
    }

    pub const fn squares(bounds: Bounds) -> Family {
        Family::new(Shape::Products { squares: true }, bounds)
    }

    pub const fn components(self, dimension: usize) -> Family {
        Family { dimension, ..self }
    }

    pub const fn minus(self, alternatives_in_a_sum: usize) -> Family {
        Family { debt: 1, alternatives_in_a_sum, sharing: false, ..self }
    }

    pub const fn signed(bounds: Bounds, floor: Floor) -> Family {
        let family = Family::new(Shape::Signed(floor), bounds);
        Family { dimension: 2, debt: family.constant, alternatives_in_a_sum: 16, ..family }
    }

    /// A function that takes either argument from the other, as a test decides, needs a sum for each.
    pub const fn measured_by(self, sums_in_a_measure: usize) -> Family {
        Family { sums_in_a_measure, ..self }
    }

    pub const fn signed_with_integers() -> Family {
        Family { integers: true, ..Family::signed([1, 2, 6], Floor::Zero) }
    }

    pub const fn founding(self) -> Family {
        Family { founding: true, ..self }
    }

    pub(super) fn kind(&self) -> LayerKind {
        match self.shape {
            Shape::Signed(_) => LayerKind::Signed(1),
            _ if self.founding => LayerKind::Founding,
            _ => LayerKind::Plain,
        }
    }

    pub fn subtracts(&self) -> bool {
        self.debt > 0
    }

    pub fn is_signed(&self) -> bool {
        matches!(self.shape, Shape::Signed(_))
    }
}
