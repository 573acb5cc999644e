//! Terms at rest, at about one byte a cell.

use std::ops::Range;

use super::flat::{self, Cell};

/// A byte below this is the low digit of a number. Any other is a higher digit, and comes before.
const BASE: u64 = 128;
/// The cells that hold no number take the first codes.
const PLAIN: [Cell; 5] =
    [Cell::Apply(0), Cell::Lambda(0), Cell::Product(0), Cell::Type, Cell::Hole];
const NUMBERED: [fn(u32) -> Cell; 3] = [Cell::Symbol, Cell::Variable, Cell::Bound];

#[derive(Default)]
pub(super) struct Packed(Vec<u8>);

impl Packed {
    pub fn bytes(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, cells: &[Cell]) -> Range<usize> {
        let first = self.0.len();
        let numbered = |kind, number: u32| (PLAIN.len() + kind) as u64 + 3 * u64::from(number);
        for &cell in cells {
            let code = match cell {
                Cell::Apply(_) => 0,
                Cell::Lambda(_) => 1,
                Cell::Product(_) => 2,
                Cell::Type => 3,
                Cell::Hole => 4,
                Cell::Symbol(symbol) => numbered(0, symbol),
                Cell::Variable(variable) => numbered(1, variable),
                Cell::Bound(index) => numbered(2, index),
            };
            for digit in (1..=(code | 1).ilog(BASE)).rev() {
                self.0.push((BASE + code / BASE.pow(digit) % BASE) as u8);
            }
            self.0.push((code % BASE) as u8);
        }
        first..self.0.len()
    }

    pub fn read(&self, bytes: Range<usize>, cells: &mut Vec<Cell>) {
        cells.clear();
        let mut code = 0;
        for byte in self.0[bytes].iter().map(|&byte| u64::from(byte)) {
            code = code * BASE + byte % BASE;
            if byte < BASE {
                cells.push(match code.checked_sub(PLAIN.len() as u64) {
                    None => PLAIN[code as usize],
                    Some(rest) => NUMBERED[(rest % 3) as usize]((rest / 3) as u32),
                });
                code = 0;
            }
        }
        flat::measure(cells);
    }
}
