//! Sizes as text. A symbol's size variables are `a`, `b`, `c`, and a rule's are `δ`, `ε`, `ζ`.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use sizecert_certs::{Cell, Monomial, Polynomial, Size, SizedSymbol};
use sizecert_verifier::workbench::Slot;

use super::notation::Notation;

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

    fn name(&self, cell: Cell, dimension: u32) -> String {
        let (position, length) = (self.position(cell / dimension), self.alphabet.chars().count());
        let mut name: String = self.alphabet.chars().skip(position % length).take(1).collect();
        if position >= length {
            name += &(position / length).to_string();
        }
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
    pub notation: &'a Notation<'a>,
    pub letters: &'a Letters,
    pub dimension: u32,
}

impl SizeWriter<'_> {
    pub fn size(self, size: &Size) -> String {
        let Some((mut polynomials, less)) = size.parts() else { return "inf".into() };
        // The subtraction stops at 0, which a normal form also says by listing the number.
        if less > 0 && Size::Max(polynomials[..1].to_vec()) == Size::number(less) {
            polynomials = &polynomials[1..];
        }
        let greatest = match polynomials {
            [only] => self.polynomial(only),
            all => format!(
                "max({})",
                self.notation.list(all.iter().map(|one| self.polynomial(one)), ", ")
            ),
        };
        if less == 0 { greatest } else { format!("{greatest}-{less}") }
    }

    /// A normal form has its constant first, and people write it last.
    fn polynomial(self, polynomial: &Polynomial) -> String {
        let Some(first) = polynomial.first() else { return "0".into() };
        let (constant, rest) = polynomial.split_at(first.variables.is_empty().into());
        self.notation.list(rest.iter().chain(constant).map(|monomial| self.monomial(monomial)), "+")
    }

    fn monomial(self, Monomial { variables, coefficient }: &Monomial) -> String {
        let number = (*coefficient != 1 || variables.is_empty()).then(|| coefficient.to_string());
        let names = variables.iter().map(|&cell| self.letters.name(cell, self.dimension));
        self.notation.list(number.into_iter().chain(names), "*")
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
