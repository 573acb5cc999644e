//! The limit on work. Sharing lets a short certificate describe huge terms and polynomials, so
//! every loop that its length does not bound pays from here, and so does every allocation.

use std::cell::Cell;

use super::reject::{Fault, Result};

/// All that a certificate of up to `SHORT` bytes may take, and all that one item of any may.
const ITEM: u64 = 1 << 28;
const SHORT: usize = 4 << 20;
/// What each further byte puts in reserve, and the most that the reserve holds.
const PER_BYTE: u64 = 256;
const CAP: u64 = 1 << 33;

/// A unit is about one visit to a node, or three bytes that are kept.
#[derive(Clone, Debug)]
pub struct Budget {
    left: Cell<u64>,
    reserve: Cell<u64>,
}

impl Budget {
    pub fn new(units: u64) -> Budget {
        Budget { left: Cell::new(units), reserve: Cell::new(0) }
    }

    pub fn for_certificate(bytes: usize) -> Budget {
        let reserve = PER_BYTE.saturating_mul(bytes.saturating_sub(SHORT) as u64).min(CAP);
        Budget { left: Cell::new(ITEM), reserve: Cell::new(reserve) }
    }

    pub fn left(&self) -> u64 {
        self.left.get() + self.reserve.get()
    }

    /// Pays for one use of a table. A large one does not stay in the processor's cache.
    pub fn look_up(&self, entries: usize) -> Result<()> {
        self.spend(if entries < 1 << 12 { 2 } else { 16 })
    }

    pub fn spend(&self, units: usize) -> Result<()> {
        self.left.set(self.left.get().checked_sub(units as u64).ok_or(Fault::WorkLimit)?);
        Ok(())
    }

    /// Starts on another term, symbol, rule or decrease. The reserve makes up for what has been
    /// spent and no more, so padding cannot be saved up for one item.
    pub fn next_item(&self) {
        let drawn = ITEM.saturating_sub(self.left.get()).min(self.reserve.get());
        self.left.set(self.left.get() + drawn);
        self.reserve.set(self.reserve.get() - drawn);
    }
}
