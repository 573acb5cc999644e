//! Arithmetic and order on sizes, against their values.

use sizecert_certs::{Monomial, Size};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Budget, Sizes};

/// A maximum of sums. `2ab` is a monomial, in the variables `a` and `b`. `-1` at the end subtracts.
fn written(text: &str) -> Size {
    if let Some((text, less)) = text.split_once('-') {
        return Size::Minus(written(text).parts().unwrap().0.to_vec(), less.parse().unwrap());
    }
    let monomial = |text: &str| {
        let (digits, letters) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let variables = letters.bytes().map(|letter| u32::from(letter - b'a')).collect();
        Monomial { variables, coefficient: digits.parse().unwrap_or(1) }
    };
    let sum = |text: &str| text.split('+').map(monomial).collect();
    if text == "inf" { Size::Infinity } else { Size::Max(text.split(',').map(sum).collect()) }
}

fn size(text: &str) -> Size {
    Sizes::new(&Budget::new(1 << 20)).normalize(&written(text)).unwrap()
}

fn value(size: &Size, point: [u64; 2]) -> u64 {
    let (sums, less) = size.parts().unwrap();
    let product =
        |m: &Monomial| m.variables.iter().fold(m.coefficient, |p, &v| p * point[v as usize]);
    sums.iter().map(|sum| sum.iter().map(product).sum::<u64>()).max().unwrap().saturating_sub(less)
}

const SAMPLES: [&str; 9] = ["0", "2", "a", "b+1", "a+a+1", "ba+0b", "aa", "a,b+2", "3,2a+b,a"];
const POINTS: [[u64; 2]; 6] = [[0, 0], [1, 0], [0, 1], [1, 1], [9, 2], [2, 9]];

#[test]
fn operations_and_the_order_agree_with_values() {
    let budget = Budget::new(1 << 24);
    let sizes = Sizes::new(&budget);
    for (a, b) in SAMPLES.iter().flat_map(|a| SAMPLES.map(|b| (*a, b))) {
        let (raw, operands) = (written(a), [size(a), size(b)]);
        let [a, b] = &operands;
        let results = [sizes.add(a, b), sizes.multiply(a, b), sizes.max(a, b)].map(Result::unwrap);
        let composed = sizes.substitute(&raw, |cell| Ok(&operands[cell as usize])).unwrap();
        let (at_most, below) = (sizes.at_most(a, b).unwrap(), sizes.below(a, b).unwrap());
        for point in POINTS {
            let (x, y) = (value(&raw, point), value(b, point));
            assert_eq!(results.each_ref().map(|r| value(r, point)), [x + y, x * y, x.max(y)]);
            assert_eq!(value(&composed, point), value(&raw, [x, y]));
            assert!((!at_most || x <= y) && (!below || x < y), "{a:?} {b:?}");
        }
    }
}

#[test]
fn equal_sizes_have_one_normal_form() {
    assert_eq!(size("ba+1+ab+0a"), written("1+2ab"));
    assert_eq!(size("b,a+1,a,b"), written("1+a,b"));
    assert_eq!(size("0"), Size::number(0));
    assert_eq!(Sizes::new(&Budget::new(99)).normalize(&Size::Max(vec![])), Ok(Size::number(0)));
}

#[test]
fn a_substitution_multiplies_out_any_degree() {
    let budget = Budget::new(1 << 20);
    let double = size("2b");
    let substituted = Sizes::new(&budget).substitute(&written("aaaaaa"), |_| Ok(&double));
    assert_eq!(substituted, Ok(size("64bbbbbb")));
}

#[test]
fn the_order_is_coefficient_by_coefficient() {
    let budget = Budget::new(1 << 20);
    let order = |a, b| {
        let (sizes, a, b) = (Sizes::new(&budget), size(a), size(b));
        (sizes.at_most(&a, &b).unwrap(), sizes.below(&a, &b).unwrap())
    };
    assert_eq!(order("a,b", "a+1,b+1"), (true, true));
    assert_eq!(order("a,b", "a+b"), (true, false));
    assert_eq!(order("a+b", "a,b"), (false, false));
    assert_eq!(order("a", "inf"), (true, true));
    assert_eq!(order("inf", "inf"), (true, false));
    assert_eq!(order("inf", "a"), (false, false));
}

#[test]
fn what_holds_inf_is_inf() {
    let budget = Budget::new(1 << 20);
    let (sizes, zero, inf) = (Sizes::new(&budget), size("0"), Size::Infinity);
    for result in [
        sizes.add(&zero, &inf),
        sizes.multiply(&inf, &zero),
        sizes.max(&zero, &inf),
        sizes.substitute(&written("0a"), |_| Ok(&inf)),
    ] {
        assert_eq!(result, Ok(Size::Infinity));
    }
}

#[test]
fn arithmetic_never_wraps() {
    let budget = Budget::new(1 << 20);
    let (sizes, half) = (Sizes::new(&budget), Size::number(1 << 63));
    assert_eq!(sizes.add(&half, &Size::number((1 << 63) - 1)), Ok(Size::number(u64::MAX)));
    assert_eq!(sizes.add(&half, &half), Err(Fault::Overflow.into()));
    assert_eq!(sizes.multiply(&half, &Size::number(2)), Err(Fault::Overflow.into()));
}

#[test]
fn a_product_pays_for_each_pair_of_terms() {
    let sum = size("a+b+c+d+e+f+g+h+i+j+k+l+m+n+o+p+q+r+s+t");
    let square = |units| Sizes::new(&Budget::new(units)).multiply(&sum, &sum).map(drop);
    assert_eq!(square(20_000), Ok(()));
    assert_eq!(square(5_000), Err(Fault::WorkLimit.into()));
}

#[test]
fn the_multiset_order() {
    let budget = Budget::new(1 << 20);
    let multiset = |text: &str| text.split_whitespace().map(size).collect();
    for (a, b, expected) in [
        ("", "", Some(false)),
        ("", "0", Some(true)),
        ("0", "", None),
        ("a b", "b a", Some(false)),
        ("a a b", "b a+1", Some(true)),
        ("a a", "a", None),
        ("a+1 a", "a+1", None),
        ("a", "a+b", Some(false)),
        ("a a", "a+b", None),
        ("a a", "a+b a", Some(false)),
        ("a b", "a+b b+1", Some(true)),
        ("a+b a", "a+b+1", Some(true)),
        ("a a+b", "a+b a", Some(false)),
        ("a+1 b", "a b+9", None),
        ("inf", "a", None),
    ] {
        assert_eq!(
            Sizes::new(&budget).multiset_below(multiset(a), multiset(b)),
            Ok(expected),
            "{a}; {b}"
        );
    }
}

const DIFFERENCES: [&str; 10] =
    ["0", "2", "a", "a+b+1", "a-1", "2a-3", "a+1,b-1", "a+b-2", "a+3-1", "1-2"];

#[test]
fn differences_agree_with_values() {
    let budget = Budget::new(1 << 24);
    let sizes = Sizes::new(&budget);
    for (a, b) in DIFFERENCES.iter().flat_map(|a| DIFFERENCES.map(|b| (*a, b))) {
        let (raw, operands, three) = (written(a), [size(a), size(b)], Size::number(3));
        let [a, b] = &operands;
        let results = [
            sizes.add(a, b),
            sizes.max(a, b),
            sizes.multiply(a, &three),
            sizes.multiply(&three, a),
        ];
        let composed = sizes.substitute(&raw, |cell| Ok(&operands[cell as usize])).unwrap();
        let (at_most, below) = (sizes.at_most(a, b).unwrap(), sizes.below(a, b).unwrap());
        for point in POINTS {
            let (x, y) = (value(&raw, point), value(b, point));
            let found = results.each_ref().map(|result| value(result.as_ref().unwrap(), point));
            assert_eq!(found, [x + y, x.max(y), 3 * x, 3 * x]);
            assert_eq!(value(&composed, point), value(&raw, [x, y]));
            assert!((!at_most || x <= y) && (!below || x < y), "{a:?} {b:?}");
        }
    }
}

#[test]
fn a_difference_cancels_and_stops_at_zero() {
    let budget = Budget::new(1 << 20);
    let sizes = Sizes::new(&budget);
    assert_eq!(["a+3-1", "a+1-1", "a+1-3"].map(size), ["2+a", "a", "2,a-2"].map(written));
    assert_eq!(size("1-2"), Size::number(0));
    assert_eq!(sizes.add(&size("a-1"), &size("1")), Ok(size("1,a")));
    assert_eq!(sizes.at_most(&size("a-1"), &size("a")), Ok(true));
    assert_eq!(sizes.below(&size("a-1"), &size("a")), Ok(false));
    assert_eq!(sizes.at_most(&size("a-1"), &size("a+1,b-2")), Ok(true));
    assert_eq!(sizes.multiply(&size("a-1"), &size("0")), Ok(size("0")));
    for (a, b) in [("a-1", "b"), ("b", "a-1"), ("a-1", "b-1")] {
        assert_eq!(sizes.multiply(&size(a), &size(b)), Err(Fault::ProductOfDifference.into()));
    }
    let huge = size("a-18446744073709551615");
    assert_eq!(sizes.multiply(&huge, &size("2")), Err(Fault::Overflow.into()));
    assert_eq!(sizes.add(&huge, &huge), Err(Fault::Overflow.into()));
}
