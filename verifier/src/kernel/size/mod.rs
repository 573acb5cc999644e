//! Sizes. A derivation is checked once, with a slot wherever a size may stand. What it then asks of
//! the sizes are its obligations, and each layer gives the slots values that must meet them.

mod arithmetic;
mod founding;
mod layers;
mod obligations;
mod polynomials;
mod signed;
mod slots;
mod values;

pub use {arithmetic::*, layers::*, obligations::*, slots::*, values::*};
