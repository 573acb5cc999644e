//! The kernel's arithmetic and orders, against evaluation, Z3, and the definition of the multiset order.

use fastrand::Rng;
use sizecert_certs::{Monomial, Size};
use sizecert_verifier::kernel::Budget;
use sizecert_verifier::kernel::sizes::Sizes;
use z3::{Params, SatResult, Solver};

use crate::{Tally, trials};

/// A size as a person writes it, over three variables.
#[derive(Clone, Debug)]
enum Expression {
    Number(u64),
    Variable(u32),
    Infinity,
    Operation(Operator, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug)]
enum Operator {
    Add,
    Multiply,
    Max,
}

use Expression::{Infinity, Number, Operation, Variable};
use Operator::{Add, Max, Multiply};

const ALL: &[Operator] = &[Add, Multiply, Max];
/// The value of `inf`, which is above all others.
const INFINITE: u128 = u128::MAX;
type Point = [u128; 3];

impl Expression {
    fn finite(operators: &[Operator], depth: u32, rng: &mut Rng) -> Expression {
        if depth == 0 || rng.u8(..4) == 0 {
            return if rng.u8(..3) == 0 { Number(rng.u64(..3)) } else { Variable(rng.u32(..3)) };
        }
        let parts = [(); 2].map(|()| Expression::finite(operators, depth - 1, rng));
        Operation(operators[rng.usize(..operators.len())], Box::new(parts))
    }

    fn any(depth: u32, rng: &mut Rng) -> Expression {
        let finite = Expression::finite(ALL, depth, rng);
        match rng.u8(..20) {
            0 => Operation(ALL[rng.usize(..3)], Box::new([finite, Infinity])),
            _ => finite,
        }
    }

    fn at(&self, point: Point) -> u128 {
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
                }
            }
        }
    }

    /// Its normal form, by the kernel's arithmetic.
    fn size(&self) -> Size {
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
                });
                result.unwrap()
            }
        }
    }

    fn smt(&self) -> String {
        match self {
            Number(number) => number.to_string(),
            Variable(variable) => format!("v{variable}"),
            Infinity => unreachable!("Z3 is asked about finite sizes"),
            Operation(operator, parts) => {
                let name = ["+", "*", "greater"][*operator as usize];
                format!("({name} {} {})", parts[0].smt(), parts[1].smt())
            }
        }
    }
}

fn kernel<T>(operation: impl FnOnce(Sizes) -> T) -> T {
    operation(Sizes(&Budget::new(u64::MAX)))
}

fn value(size: &Size, point: Point) -> u128 {
    let Size::Max(polynomials) = size else { return INFINITE };
    let product = |Monomial { variables, coefficient }: &Monomial| {
        variables.iter().fold(u128::from(*coefficient), |product, &v| product * point[v as usize])
    };
    polynomials.iter().map(|sum| sum.iter().map(product).sum()).max().unwrap_or(0)
}

/// Small numbers meet the corner cases. A large one behaves as ω does in the natural operations.
fn points(rng: &mut Rng) -> [Point; 12] {
    [(); 12].map(|()| [(); 3].map(|()| [0, 0, 1, 1, 2, 3, 7, 1000][rng.usize(..8)]))
}

#[test]
fn arithmetic_agrees_with_evaluation() {
    trials(300, |rng| {
        let outer = Expression::any(2, rng);
        let inner = [(); 3].map(|()| Expression::any(1, rng));
        let (size, values) = (outer.size(), inner.each_ref().map(Expression::size));
        let composed =
            kernel(|sizes| sizes.substitute(&size, |v| Ok(&values[v as usize]))).unwrap();
        for point in points(rng) {
            assert_eq!(value(&size, point), outer.at(point), "{outer:?} at {point:?}");
            let inner_point = inner.each_ref().map(|expression| expression.at(point));
            // A product with 0 has lost its variables, so only those that are left can bring in `inf`.
            let expected = match size.variables().any(|v| inner_point[v as usize] == INFINITE) {
                true => INFINITE,
                false => value(&size, inner_point),
            };
            assert_eq!(value(&composed, point), expected, "{outer:?} of {inner:?} at {point:?}");
        }
    });
}

#[test]
fn a_size_in_any_form_keeps_its_value_and_gets_one_normal_form() {
    fn some<T>(rng: &mut Rng, item: fn(&mut Rng) -> T) -> Vec<T> {
        (0..rng.u8(..4)).map(|_| item(rng)).collect()
    }
    fn monomial(rng: &mut Rng) -> Monomial {
        Monomial { variables: some(rng, |rng| rng.u32(..3)), coefficient: rng.u64(..3) }
    }
    trials(300, |rng| {
        let mut polynomials = some(rng, |rng| some(rng, monomial));
        let written = Size::Max(polynomials.clone());
        let normal = kernel(|sizes| sizes.normalize(&written)).unwrap();
        for point in points(rng) {
            assert_eq!(value(&normal, point), value(&written, point), "{written:?} at {point:?}");
        }
        rng.shuffle(&mut polynomials);
        polynomials.iter_mut().for_each(|sum| rng.shuffle(sum));
        assert_eq!(kernel(|sizes| sizes.normalize(&Size::Max(polynomials))), Ok(normal));
    });
}

#[test]
fn the_order_agrees_with_evaluation() {
    let mut tally = Tally::new("pairs of sizes, evaluated");
    trials(600, |rng| {
        let (a, b) = (Expression::any(2, rng), Expression::any(3, rng));
        let at_most = kernel(|sizes| sizes.at_most(&a.size(), &b.size())).unwrap();
        let below = kernel(|sizes| sizes.below(&a.size(), &b.size())).unwrap();
        for point in points(rng) {
            assert!(!at_most || a.at(point) <= b.at(point), "{a:?} <= {b:?} at {point:?}");
            assert!(!below || a.at(point) < b.at(point), "{a:?} < {b:?} at {point:?}");
        }
        tally.count(
            ["unordered", "at most", "strictly below"][usize::from(at_most) + usize::from(below)],
        );
    });
    assert!(tally.of("at most") > 0 && tally.of("strictly") > 0);
}

/// Comparing coefficients is sound. It is also complete where the upper size is a plain sum.
#[test]
fn the_order_agrees_with_z3() {
    let mut tally = Tally::new("pairs of sizes, given to Z3");
    let naturals = "(declare-const v0 Int) (declare-const v1 Int) (declare-const v2 Int)
        (assert (and (>= v0 0) (>= v1 0) (>= v2 0)))
        (define-fun greater ((a Int) (b Int)) Int (ite (< a b) b a))";
    trials(100, |rng| {
        let (is_linear, is_strict) = (rng.bool(), rng.bool());
        let a = Expression::finite(if is_linear { &[Add, Max] } else { ALL }, 2, rng);
        let b = Expression::finite(if is_linear { &[Add] } else { ALL }, 3, rng);
        let holds = kernel(|sizes| match is_strict {
            true => sizes.below(&a.size(), &b.size()),
            false => sizes.at_most(&a.size(), &b.size()),
        });
        let holds = holds.unwrap();
        if !holds && !is_linear {
            return;
        }
        let claim = format!("({} {} {})", if is_strict { "<" } else { "<=" }, a.smt(), b.smt());
        let (solver, mut limits) = (Solver::new(), Params::new());
        limits.set_u32("rlimit", 100_000);
        solver.set_params(&limits);
        // After a push Z3 skips its preprocessing, which takes longer than these questions do.
        solver.push();
        solver.from_string(format!("{naturals} (assert (not {claim}))"));
        match solver.check() {
            SatResult::Unknown => tally.count("Z3 does not know"),
            answer => {
                assert_eq!(holds, answer == SatResult::Unsat, "{claim}");
                tally.count(if holds { "true for both" } else { "false for both" });
            }
        }
    });
    assert!(tally.of("true") > 0 && tally.of("false") > 0);
}

/// Dershowitz and Manna: `a` is `b` with some members replaced, each by any number of smaller ones.
/// Says whether any was replaced, or none if `a` is not of that form.
fn replaces(a: &[u128], b: &[u128]) -> Option<bool> {
    (0..1u32 << b.len()).find_map(|removed| {
        let (gone, kept): (Vec<usize>, _) = (0..b.len()).partition(|i| removed >> i & 1 == 1);
        let mut new = a.to_vec();
        for index in kept {
            new.remove(new.iter().position(|&member| member == b[index])?);
        }
        new.iter().all(|&member| gone.iter().any(|&index| member < b[index])).then_some(removed > 0)
    })
}

#[test]
fn the_multiset_order_agrees_with_its_definition() {
    let mut tally = Tally::new("pairs of multisets");
    trials(600, |rng| {
        let is_constant = rng.u8(..3) == 0;
        let [a, b] = [(); 2].map(|()| {
            let members = (0..rng.u8(..5)).map(|_| match is_constant {
                true => Number(rng.u64(..4)),
                false => Expression::any(1, rng),
            });
            members.collect::<Vec<_>>()
        });
        let normal = |set: &[Expression]| set.iter().map(Expression::size).collect();
        let found = kernel(|sizes| sizes.multiset_below(normal(&a), normal(&b))).unwrap();
        for point in points(rng) {
            let at = |set: &[Expression]| set.iter().map(|size| size.at(point)).collect::<Vec<_>>();
            let truth = replaces(&at(&a), &at(&b));
            // Unordered, at most, strictly below: the kernel may say less than the truth, never more.
            assert!(found == truth || found < truth && !is_constant, "{a:?}, {b:?} at {point:?}");
        }
        tally.count(found.map_or("unordered", |is| if is { "strictly below" } else { "at most" }));
    });
    assert!(tally.of("at most") > 0 && tally.of("strictly") > 0);
}
