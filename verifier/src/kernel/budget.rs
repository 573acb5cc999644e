//! The limit on work. Sharing lets a short certificate describe huge terms and polynomials, so
//! every loop that its length does not bound pays from here, and so does every allocation.

use std::cell::Cell;

use super::reject::{Fault, Result};

const BASE: u64 = 1 << 25;
const PER_BYTE: u64 = 128;

/// A unit is about one visit to a node, or eight bytes that are kept.
#[derive(Clone, Debug)]
pub struct Budget(Cell<u64>);

impl Budget {
    pub fn new(units: u64) -> Budget {
        Budget(Cell::new(units))
    }

    pub fn for_certificate(bytes: usize) -> Budget {
        Budget::new(BASE + PER_BYTE * bytes as u64)
    }

    /// For a program that does the same work several times over.
    pub fn times(self, factor: u64) -> Budget {
        Budget::new(self.0.get().saturating_mul(factor))
    }

    pub fn spend(&self, units: usize) -> Result<()> {
        self.0.set(self.0.get().checked_sub(units as u64).ok_or(Fault::WorkLimit)?);
        Ok(())
    }
}
