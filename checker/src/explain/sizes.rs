//! Sizes as text. A symbol's size variables are `a`, `b`, `c`, and a rule's are `δ`, `ε`, `ζ`.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use sizecert_certs::{Cell, Size, SizedSymbol};
use sizecert_verifier::workbench::{LayerKind, Slot, Valuation};

use super::notation::Notation;
use crate::show::SizePrinter;

/// Gives each slot the next letter when it is first asked for.
pub(super) struct Letters {
    alphabet: &'static str,
    given: RefCell<FxHashMap<Slot, usize>>,
}

impl Letters {
    pub fn of_rule() -> Letters {
        Letters { alphabet: "δεζηθικμνξπρστ", given: RefCell::default() }
    }

    /// From left to right in the symbol's type.
    pub fn of_symbol(sized: &SizedSymbol, dimension: u32) -> Letters {
        let letters = Letters { alphabet: "abcdefghijklmnopqrstuvwxyz", given: RefCell::default() };
        for cell in sized.sizes.iter().filter_map(Size::as_variable) {
            letters.position(cell / dimension);
        }
        letters
    }

    fn position(&self, slot: Slot) -> usize {
        let mut given = self.given.borrow_mut();
        let next = given.len();
        *given.entry(slot).or_insert(next)
    }

    fn letter(&self, slot: Slot) -> String {
        let (position, length) = (self.position(slot), self.alphabet.chars().count());
        let mut letter: String = self.alphabet.chars().skip(position % length).take(1).collect();
        if position >= length {
            letter += &(position / length).to_string();
        }
        letter
    }

    fn name(&self, cell: Cell, dimension: u32) -> String {
        let mut name = self.letter(cell / dimension);
        if dimension > 1 {
            let subscript = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
            name.extend((cell % dimension + 1).to_string().bytes().filter_map(subscript));
        }
        name
    }
}

/// Writes the sizes of one symbol or one rule, in one layer. They must be in normal form.
#[derive(Clone, Copy)]
pub(super) struct SizeWriter<'a> {
    notation: &'a Notation<'a>,
    letters: &'a Letters,
    dimension: u32,
    is_signed: bool,
}

impl<'a> SizeWriter<'a> {
    pub fn new(notation: &'a Notation, letters: &'a Letters, under: Valuation) -> Self {
        let is_signed = matches!(under.kind, LayerKind::Signed(_));
        SizeWriter { notation, letters, dimension: under.layer.dimension, is_signed }
    }

    pub fn size(self, size: &Size) -> String {
        let name = |cell| self.letters.name(cell, self.dimension);
        let printer =
            SizePrinter { name: &name, limit: self.notation.width, is_signed: self.is_signed };
        self.notation.keep(printer.size(size))
    }

    /// The letter of a slot that has been written, and of which some cell stands for itself.
    pub fn unknown(self, cells: &[Size], slot: Slot) -> Option<String> {
        let mut own = slot * self.dimension..(slot + 1) * self.dimension;
        let is_written = self.letters.given.borrow().contains_key(&slot);
        (is_written && own.any(|cell| cells[cell as usize].as_variable() == Some(cell)))
            .then(|| self.letters.letter(slot))
    }

    /// The components of one slot.
    pub fn vector(self, components: &[Size]) -> String {
        let text = self.notation.list(components.iter().map(|size| self.size(size)), ", ");
        if self.dimension == 1 { text } else { format!("[{text}]") }
    }

    /// What follows a constant type whose slot has these `cells`.
    pub fn annotation(self, cells: &[Size], slot: Slot) -> String {
        let dimension = self.dimension as usize;
        let components = &cells[slot as usize * dimension..][..dimension];
        self.notation.spend(dimension);
        match components {
            _ if components.iter().all(|size| *size == Size::Infinity) => String::new(),
            [size @ Size::Max(polynomials)] if polynomials.len() == 1 => {
                let text = self.size(size);
                if text.contains(['+', '*']) { format!("^({text})") } else { format!("^{text}") }
            }
            [size @ Size::Minus(..)] => format!("^({})", self.size(size)),
            _ => format!("^{}", self.vector(components)),
        }
    }

    /// A measure, as a hint writes it: a multiset of one size has no braces.
    pub fn multiset(self, sizes: &[Size]) -> String {
        let text = self.notation.list(sizes.iter().map(|size| self.size(size)), ", ");
        if sizes.len() == 1 { text } else { format!("{{{text}}}") }
    }

    /// `a = δ+1, b = ε`: the symbol's size variables, in the instance whose cells start `values`.
    pub fn instance(self, sized: &SizedSymbol, values: &[Size]) -> String {
        let letters = Letters::of_symbol(sized, self.dimension);
        let cells = (0..).zip(&sized.sizes).zip(values);
        let named = cells.filter(|((cell, size), _)| size.as_variable() == Some(*cell));
        let equations = named.map(|((cell, _), value)| {
            format!("{} = {}", letters.name(cell, self.dimension), self.size(value))
        });
        self.notation.list(equations, ", ")
    }
}
