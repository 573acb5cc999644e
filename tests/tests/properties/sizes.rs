//! The kernel's arithmetic and orders, against evaluation, Z3, and the definition of the multiset order.

use fastrand::Rng;
use sizecert_certs::{Monomial, Size};
use sizecert_verifier::Fault;
use z3::{Params, SatResult, Solver};

use crate::random::expression::Operator::{Add, Max, Minus};
use crate::random::expression::{ALL, Expression, INFINITE, Point, kernel};
use crate::{Tally, trials};

fn value(size: &Size, point: Point) -> u128 {
    let Some((polynomials, less)) = size.parts() else { return INFINITE };
    let product = |Monomial { variables, coefficient }: &Monomial| {
        variables.iter().fold(u128::from(*coefficient), |product, &v| product * point[v as usize])
    };
    let greatest = polynomials.iter().map(|sum| sum.iter().map(product).sum::<u128>()).max();
    greatest.unwrap_or(0).saturating_sub(less.into())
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
        let composed = match kernel(|sizes| sizes.substitute(&size, |v| Ok(&values[v as usize]))) {
            Err(reject) if reject.fault == Fault::ProductOfDifference => return,
            result => result.unwrap(),
        };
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
        let less = rng.u64(..4);
        let written = Size::Minus(polynomials.clone(), less);
        let normal = kernel(|sizes| sizes.normalize(&written)).unwrap();
        for point in points(rng) {
            assert_eq!(value(&normal, point), value(&written, point), "{written:?} at {point:?}");
        }
        rng.shuffle(&mut polynomials);
        polynomials.iter_mut().for_each(|sum| rng.shuffle(sum));
        assert_eq!(kernel(|sizes| sizes.normalize(&Size::Minus(polynomials, less))), Ok(normal));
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
        (define-fun greater ((a Int) (b Int)) Int (ite (< a b) b a))
        (define-fun less ((a Int) (b Int)) Int (greater (- a b) 0))";
    trials(100, |rng| {
        let (is_linear, is_strict) = (rng.bool(), rng.bool());
        let a = Expression::finite(if is_linear { &[Add, Max, Minus] } else { ALL }, 2, rng);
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
                true => Expression::Number(rng.u64(..4)),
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
