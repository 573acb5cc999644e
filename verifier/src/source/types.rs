//! A statement has a type where the source omits one, and none where the source declares one for a
//! variable. Neither may change the answer.

use sizecert_syntax::{Format, Source};

use super::difference::{Difference, Outcome};
use super::filling::{Filling, fills};
use super::inference::Inference;
use super::statements::Pairing;
use crate::kernel::prelude::*;

const NOT_GIVEN: &str =
    "leaves out a domain, and its place does not give the certificate's: write it";

/// For a YES: each hole is filled with the very type that its place gives. One that only converts
/// to it may have lost a call.
/// Says whether some place gives no type for want of an index equation or a choice of rule.
pub(super) fn check_omitted(source: &Source, mut theory: Theory, pairs: Pairing) -> Outcome<bool> {
    let [symbols, rules] = pairs;
    let (mut untyped, mut is_open) = (HashMap::default(), false);
    for ((id, written), (symbol, filled)) in (0..).zip(&source.statement.symbols).zip(symbols) {
        if source.statement.terms[written.ty as usize] == Term::Hole {
            untyped.insert(Node::Symbol(symbol), id);
        } else if !filled.abstractions.is_empty() {
            let mut inference = Inference::new(&mut theory, &filled);
            inference.walk(Side::Right, inference.theory.symbol(symbol).ty, HOLE)?;
            is_open |= require_given(inference, || Difference::in_symbol(source, id, NOT_GIVEN))?;
        }
    }
    for (id, (other, filled)) in (0..).zip(rules) {
        let rule = theory.rule(other);
        let defined = untyped.remove(&theory.terms[rule.left].node);
        if filled.abstractions.is_empty() && defined.is_none() {
            continue;
        }
        let mut inference = Inference::new(&mut theory, &filled);
        let left = inference.walk_left(rule)?;
        let right = inference.walk(Side::Right, rule.right, defined.map_or(left, |_| HOLE))?;
        if let Some(symbol) = defined.filter(|_| left != right) {
            let fault = "has a type in the certificate that is not its body's: write it";
            return Err(Difference::in_symbol(source, symbol, fault).into());
        }
        let differs = || Difference::in_rule(source, id, format!("this rule {NOT_GIVEN}"));
        is_open |= require_given(inference, differs)?;
    }
    Ok(is_open)
}

fn require_given(mut inference: Inference, differs: impl Fn() -> Difference) -> Outcome<bool> {
    for place in std::mem::take(&mut inference.places) {
        if let Node::Lambda(domain, _) = inference.theory.terms[place.term].node
            && inference.filled.abstractions.contains(&place.term)
            && let (given, _) = inference.product(place.ty)?
            && given != domain
            && (given != HOLE || !inference.is_stuck)
        {
            return Err(differs().into());
        }
    }
    Ok(inference.is_stuck)
}

/// For a NO: the simply typed formats fire a rule only at the types that its variables and binders
/// declare, and the kernel reads neither. They make no difference if every rule is well typed.
pub(super) fn check_declared(source: &Source, budget: Budget) -> Outcome<()> {
    let simply_typed = matches!(source.format, Format::Xtc | Format::Ari);
    if !simply_typed || source.statement.calculus == Calculus::FirstOrder {
        return Ok(());
    }
    let (mut theory, filled) = (Theory::load(&source.statement, budget)?, Filling::default());
    let ids = theory.ids.clone();
    for ((id, rule), declared) in (0..).zip(theory.rules.clone()).zip(&source.variable_types) {
        let mut inference = Inference::new(&mut theory, &filled);
        for (variable, ty) in (0..).zip(declared) {
            inference.variables.extend(ty.map(|ty| (variable, (0, ids[ty as usize]))));
        }
        let left = inference.walk_left(rule)?;
        inference.walk(Side::Right, rule.right, left)?;
        for place in std::mem::take(&mut inference.places).iter().filter(|it| it.ty != HOLE) {
            let found = inference.type_of(place.term, place.context)?;
            if fills(&inference.theory.terms, vec![(found, place.ty)])?.is_none() {
                let message = "this rule is ill typed at the types that it declares";
                return Err(Difference::in_rule(source, id, message.into()).into());
            }
        }
    }
    Ok(())
}
