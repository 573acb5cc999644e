//! What work costs: the prices that `docs/format.md` lists, and that a charge grows with its work.

use sizecert_certs::*;
use sizecert_verifier::workbench::{
    Budget, Evaluation, HOLE, Induction, LayerKind, Meaning, Node, Result, Sequent, SizedTheory,
    Sizes, TYPE, Theory, Trees, check,
};

use crate::forge::{load, nat, read, term};

const PLENTY: u64 = 1 << 20;

fn cost<T>(theory: &mut Theory, work: impl FnOnce(&mut Theory) -> T) -> u64 {
    let before = theory.terms.budget.left();
    work(theory);
    before - theory.terms.budget.left()
}

fn empty() -> Theory {
    load(&Statement::default())
}

/// The charge is paid, and is most of the cost.
#[track_caller]
fn is_about(cost: u64, charge: u64) {
    assert!((charge..2 * charge).contains(&cost), "{cost} units for a charge of {charge}");
}

#[test]
fn a_large_table_costs_more_to_use() {
    let look_up = |entries| cost(&mut empty(), |it| it.terms.budget.look_up(entries).unwrap());
    assert_eq!([0, 4095, 4096, 1 << 20].map(look_up), [2, 2, 16, 16]);
}

#[test]
fn a_term_costs_more_if_it_is_new_and_most_if_it_is_hashed() {
    let mut theory = empty();
    let nodes = [Node::Apply(TYPE, HOLE), Node::Apply(TYPE, HOLE), Node::Product(TYPE, HOLE)];
    assert_eq!(nodes.map(|node| cost(&mut theory, |it| it.terms.make(node).unwrap())), [24, 4, 48]);
}

#[test]
fn each_step_of_a_path_is_paid_for() {
    let mut theory = empty();
    let spine = theory.terms.apply_all(TYPE, &[TYPE; 10]).unwrap();
    assert_eq!(cost(&mut theory, |it| it.terms.descend(spine, &[Side::Left; 10]).unwrap()), 90);
}

#[test]
fn a_verdict_says_how_much_work_is_left() {
    let yes = nat("symbol a : nat; rule a --> 0;").proof();
    for certificate in [yes, nat("symbol a : nat; rule a --> a;").looping(0, "a")] {
        let left = |units| check(&certificate, Budget::new(units)).map(|it| it.work_left);
        let needed = PLENTY - left(PLENTY).unwrap();
        assert_eq!(left(needed), Ok(0));
        assert!(left(needed - 1).is_err());
    }
}

#[test]
fn a_rule_that_is_entered_pays_for_each_condition() {
    let conditions = "| a --> a".repeat(100);
    let text = format!("symbol t a f : Type; rule f $x $y --> a {conditions};");
    let mut theory = load(&read(&text).statement);
    let mut evaluation = Evaluation::new(theory.rule(0).left);
    let enter = Move::Enter { path: vec![], rule: 0 };
    is_about(cost(&mut theory, |it| evaluation.take(it, &enter).unwrap()), 32 * 100);
}

#[test]
fn a_case_that_is_opened_pays_for_each_side() {
    let sequent = |sides| Sequent { sides: vec![TYPE; sides], induction: TYPE };
    let (trees, claims) = (Trees::default(), [sequent(2), sequent(1000)]);
    let mut induction = Induction { trees: &trees, claims: &claims, sorts: Default::default() };
    let step = Case::Claim { side: 0, path: vec![], claim: 0 };
    is_about(cost(&mut empty(), |it| induction.step(it, &claims[1], &step).unwrap()), 2 * 1000);
}

#[test]
fn an_overlap_pays_for_each_bound_variable_at_each_subterm() {
    let mut statement = Statement::default();
    let indices: String = (0..30).map(|index| format!(" #{index}")).collect();
    let sides = [format!("$0{indices}"), "Type ".repeat(31)].map(|it| term(&mut statement, &it));
    let mut theory = load(&statement);
    let [flexible, rigid] = sides.map(|side| theory.ids[side as usize]);
    let superpose = |it: &mut Theory| it.terms.superpose(flexible, rigid).unwrap();
    is_about(cost(&mut theory, superpose), 30 * (30 * 30 / 2));
}

fn sum_of_100_variables() -> Size {
    let monomial = |cell| Monomial { variables: vec![cell], coefficient: 1 };
    Size::Max(vec![(0..100).map(monomial).collect()])
}

fn arithmetic<T>(kind: LayerKind, work: impl FnOnce(Sizes) -> Result<T>) -> u64 {
    let theory = SizedTheory::new(empty(), Meaning::default()).unwrap();
    let before = theory.terms.budget.left();
    work(theory.under(&Layer { dimension: 1, symbols: vec![] }, kind).sizes).unwrap();
    before - theory.terms.budget.left()
}

#[test]
fn a_sum_pays_for_each_monomial_and_variable() {
    let sum = sum_of_100_variables();
    is_about(arithmetic(LayerKind::Plain, |it| it.add(&sum, &sum)), 4 * 400);
}

#[test]
fn a_maximum_pays_even_for_empty_polynomials() {
    let zeros = Size::Max(vec![vec![]; 100]);
    is_about(arithmetic(LayerKind::Plain, |it| it.normalize(&zeros)), 8 * 100);
    is_about(arithmetic(LayerKind::Plain, |it| it.substitute(&zeros, |_| Ok(&zeros))), 48 * 100);
}

#[test]
fn a_substitution_pays_for_each_monomial() {
    let zeros = Size::Max(vec![vec![Monomial { variables: vec![], coefficient: 0 }; 100]]);
    is_about(arithmetic(LayerKind::Plain, |it| it.substitute(&zeros, |_| Ok(&zeros))), 48 * 100);
}

#[test]
fn only_a_signed_comparison_pays_for_the_upper_size() {
    let (lower, upper) = (Size::variable(0), sum_of_100_variables());
    is_about(arithmetic(LayerKind::Signed(1), |it| it.at_most(&lower, &upper)), 200);
    is_about(arithmetic(LayerKind::Plain, |it| it.at_most(&lower, &upper)), 3);
}

#[test]
fn two_multisets_pay_for_each_pair() {
    let zeros = || vec![Size::number(0); 100];
    is_about(arithmetic(LayerKind::Plain, |it| it.multiset_below(zeros(), zeros())), 100 * 200);
}
