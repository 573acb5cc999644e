//! Random size expressions, with their values, their normal forms and their text for Z3.

use fastrand::Rng;
use sizecert_certs::{Monomial, Size};
use sizecert_verifier::workbench::{Budget, Sizes};

/// A size as a person writes it, over three variables.
#[derive(Clone, Debug)]
pub enum Expression {
    Number(u64),
    Variable(u32),
    Infinity,
    Operation(Operator, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Multiply,
    Max,
    /// Of a number, and down to 0.
    Minus,
}

use Expression::{Infinity, Number, Operation, Variable};
use Operator::{Add, Max, Minus, Multiply};

pub const ALL: &[Operator] = &[Add, Multiply, Max, Minus];
/// The value of `inf`, which is above all others.
pub const INFINITE: u128 = u128::MAX;
pub type Point = [u128; 3];

impl Expression {
    pub fn finite(operators: &[Operator], depth: u32, rng: &mut Rng) -> Expression {
        if depth == 0 || rng.u8(..4) == 0 {
            return if rng.u8(..3) == 0 { Number(rng.u64(..3)) } else { Variable(rng.u32(..3)) };
        }
        let mut parts = [(); 2].map(|()| Expression::finite(operators, depth - 1, rng));
        let operator = operators[rng.usize(..operators.len())];
        match operator {
            Minus => parts[1] = Number(rng.u64(1..4)),
            // The kernel multiplies a difference by numbers alone.
            Multiply if parts[0].subtracts() => parts[1] = Number(rng.u64(..4)),
            Multiply if parts[1].subtracts() => parts[0] = Number(rng.u64(..4)),
            _ => {}
        }
        Operation(operator, Box::new(parts))
    }

    fn subtracts(&self) -> bool {
        let Operation(operator, parts) = self else { return false };
        matches!(operator, Minus) || parts.iter().any(Expression::subtracts)
    }

    pub fn any(depth: u32, rng: &mut Rng) -> Expression {
        let finite = Expression::finite(ALL, depth, rng);
        match rng.u8(..20) {
            0 => Operation(ALL[rng.usize(..3)], Box::new([finite, Infinity])),
            _ => finite,
        }
    }

    pub fn at(&self, point: Point) -> u128 {
        match self {
            Number(number) => u128::from(*number),
            Variable(variable) => point[*variable as usize],
            Infinity => INFINITE,
            Operation(operator, parts) => {
                match (operator, parts[0].at(point), parts[1].at(point)) {
                    (_, INFINITE, _) | (_, _, INFINITE) => INFINITE,
                    (Add, a, b) => a + b,
                    (Multiply, a, b) => a * b,
                    (Max, a, b) => a.max(b),
                    (Minus, a, b) => a.saturating_sub(b),
                }
            }
        }
    }

    /// Its normal form, by the kernel's arithmetic.
    pub fn size(&self) -> Size {
        match self {
            Number(number) => Size::number(*number),
            Variable(variable) => Size::variable(*variable),
            Infinity => Size::Infinity,
            Operation(operator, parts) => {
                let (a, b) = (&parts[0].size(), &parts[1].size());
                let result = kernel(|sizes| match operator {
                    Add => sizes.add(a, b),
                    Multiply => sizes.multiply(a, b),
                    Max => sizes.max(a, b),
                    Minus => {
                        let whole = vec![Monomial { variables: vec![0], coefficient: 1 }];
                        sizes.substitute(
                            &Size::Minus(vec![whole], parts[1].at([0; 3]) as u64),
                            |_| Ok(a),
                        )
                    }
                });
                result.unwrap()
            }
        }
    }

    pub fn smt(&self) -> String {
        match self {
            Number(number) => number.to_string(),
            Variable(variable) => format!("v{variable}"),
            Infinity => unreachable!("Z3 is asked about finite sizes"),
            Operation(operator, parts) => {
                let name = ["+", "*", "greater", "less"][*operator as usize];
                format!("({name} {} {})", parts[0].smt(), parts[1].smt())
            }
        }
    }
}

pub fn kernel<T>(operation: impl FnOnce(Sizes) -> T) -> T {
    operation(Sizes::new(&Budget::new(u64::MAX)))
}
