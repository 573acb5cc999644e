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

pub use arithmetic::Sizes;
pub use layers::{CheckedLayer, LayerKind};
pub use obligations::{Instance, Obligations, Use};
pub use slots::{SizedTheory, SizedType, SlotInfo};
pub use values::{Valuation, sized};
