//! Sizes over a symbol's variables with unknown coefficients, in the families that are not signed.

use sizecert_certs::Cell;

use super::algebra::{Algebra, DEBT, Form, Value};
use super::circuit::{FALSE, Number};
use super::family::{Family, Shape};
use super::template::Template;

impl Template {
    /// One component of a size.
    pub fn unknown(&self, algebra: &mut Algebra, family: &Family) -> Value {
        let cells = self.cells(family.dimension);
        let mut products: Vec<Vec<Cell>> = cells.iter().map(|&cell| vec![cell]).collect();
        if let Shape::Products { squares } = family.shape {
            let pairs = cells.iter().flat_map(|&a| cells.iter().map(move |&b| vec![a, b]));
            products
                .extend(pairs.filter(|pair| pair[0] < pair[1] || squares && pair[0] == pair[1]));
        }
        let (sum, alone) = match family.shape {
            Shape::Either { lean: true } => {
                (Family { debt: 0, ..*family }, Family { coefficient: 1, ..*family })
            }
            _ => (*family, *family),
        };
        let mut forms = vec![self.form(algebra, &sum, &products)];
        let is_either = matches!(family.shape, Shape::Either { .. });
        if is_either && self.commutes {
            for product in &products[..products.len() / 2] {
                let form = self.form(algebra, &alone, std::slice::from_ref(product));
                let mirror = |(key, &number): (&Vec<Cell>, _)| (self.mirror(family, key), number);
                forms.extend([form.iter().map(mirror).collect(), form]);
            }
        } else if is_either {
            forms.extend(products.chunks(1).skip(1).map(|cell| self.form(algebra, &alone, cell)));
        }
        Value { forms, infinite: FALSE }
    }

    fn form(&self, algebra: &mut Algebra, family: &Family, products: &[Vec<Cell>]) -> Form {
        let has_debt = family.subtracts() && !products.is_empty() && !algebra.offsets;
        let debt = has_debt.then(|| DEBT.to_vec());
        let mut form = Form::new();
        for key in products.iter().cloned().chain([vec![]]).chain(debt) {
            let tied = self.commutes.then(|| form.get(&self.mirror(family, &key))).flatten();
            let number = tied.copied().unwrap_or_else(|| self.coefficient(algebra, family, &key));
            form.insert(key, number);
        }
        form
    }

    fn coefficient(&self, algebra: &mut Algebra, family: &Family, key: &[Cell]) -> Number {
        let (below, most) = match key.len() {
            0 => (0, family.constant),
            1 if key == DEBT => (0, family.debt),
            1 => (family.debt, family.coefficient),
            // An associative product that distributes over `x + y + 2` is `2xy + 2x + 2y + 1`.
            _ if self.commutes && key[0] != key[1] => (0, 2),
            _ => (0, 1),
        };
        match algebra.offsets {
            true => algebra.circuit.unknown_from(algebra.unit - below, algebra.unit + most),
            false => algebra.circuit.unknown(most),
        }
    }

    /// The same product, with the two arguments of a commutative symbol exchanged.
    fn mirror(&self, family: &Family, key: &[Cell]) -> Vec<Cell> {
        let cells = (self.holds.len() * family.dimension) as Cell;
        let other = |&cell: &Cell| if [cell] == DEBT { cell } else { (cell + cells / 2) % cells };
        let mut mirrored: Vec<Cell> = key.iter().map(other).collect();
        mirrored.sort_unstable();
        mirrored
    }
}
