//! The families of templates: what form a size has, and how large its numbers may be.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// `c + c1*x + c2*y`
    Linear,
    /// `max(c, x + c1, y + c2)`, where any term may be missing.
    Offsets,
    /// `max(c + c1*x + c2*y + c3*z, d2*y + e2, d3*z + e3)`: the solver chooses between sum and maximum.
    Either,
    /// Linear, plus products of two variables.
    Products { squares: bool },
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
    /// Whether a size may subtract 1. Only arguments that are data have sizes then.
    pub(super) minus: bool,
    /// More keep differences exact, and fewer keep deep terms small.
    pub(super) alternatives_in_a_sum: usize,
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
            sharing: matches!(shape, Shape::Offsets | Shape::Either),
            minus: false,
            alternatives_in_a_sum: 1,
        }
    }

    pub const fn linear(bounds: Bounds) -> Family {
        Family::new(Shape::Linear, bounds)
    }

    pub const fn offsets(bounds: Bounds) -> Family {
        Family::new(Shape::Offsets, bounds)
    }

    pub const fn either(bounds: Bounds) -> Family {
        Family::new(Shape::Either, bounds)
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
        Family { minus: true, alternatives_in_a_sum, sharing: false, ..self }
    }
}
