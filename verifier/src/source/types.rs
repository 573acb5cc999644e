//! A statement has a type where the source omits one, and none where the source declares one for a
//! variable. Neither may change the answer.

use sizecert_syntax::{Format, Source};

use super::difference::{Difference, Outcome};
use super::filling::fills;
use super::inference::Inference;
use super::statements::Comparison;
use crate::kernel::prelude::*;

const NOT_GIVEN: &str =
    "leaves out a domain, and its place does not give the certificate's: write it";

/// For a YES: each hole is filled with the very type that its place gives. One that only converts
/// to it may have lost a call.
/// The lists give the certificate's item for each of the source's.
pub(super) fn check_omitted(both: Comparison, symbols: &[u32], rules: &[RuleId]) -> Outcome<()> {
    let Comparison { source, terms, written, proved } = both;
    let mut theory = Theory::new(terms, &proved)?;
    let mut untyped = HashMap::default();
    for ((id, written), &symbol) in (0..).zip(&written.symbols).zip(symbols) {
        let mut inference = Inference::new(&mut theory);
        if written.ty == HOLE {
            untyped.insert(Node::Symbol(symbol), id);
        } else if inference.theory.terms.mentions(written.ty, HOLE)? {
            inference.walk(Side::Right, (written.ty, proved.symbols[symbol as usize].ty), HOLE)?;
        }
        if inference.differs {
            return Err(Difference::in_symbol(source, id, NOT_GIVEN).into());
        }
    }
    for ((id, &written), &other) in (0..).zip(&written.rules).zip(rules) {
        let rule = proved.rules[other as usize];
        let defined = untyped.remove(&theory.terms[rule.left].node);
        if defined.is_none() && !theory.terms.mentions(written.right, HOLE)? {
            continue;
        }
        let mut inference = Inference::new(&mut theory);
        let left = inference.walk_left(written, rule)?;
        let expected = defined.map_or(left, |_| HOLE);
        let right = inference.walk(Side::Right, (written.right, rule.right), expected)?;
        if let Some(symbol) = defined.filter(|_| left != right) {
            let fault = "has a type in the certificate that is not its body's: write it";
            return Err(Difference::in_symbol(source, symbol, fault).into());
        } else if inference.differs {
            return Err(Difference::in_rule(source, id, format!("this rule {NOT_GIVEN}")).into());
        }
    }
    Ok(())
}

/// For a NO: the simply typed formats fire a rule only at the types that its variables and binders
/// declare, and the kernel reads neither. They make no difference if every rule is well typed.
pub(super) fn check_declared(source: &Source, budget: Budget) -> Outcome<()> {
    let simply_typed = matches!(source.format, Format::Xtc | Format::Ari);
    if !simply_typed || source.statement.calculus == Calculus::FirstOrder {
        return Ok(());
    }
    let mut terms = Terms::new(budget)?;
    let listing = Listing::load(&mut terms, &source.statement)?;
    let mut theory = Theory::new(terms, &listing)?;
    for ((id, &rule), declared) in (0..).zip(&listing.rules).zip(&source.variable_types) {
        let mut inference = Inference::new(&mut theory);
        for (variable, ty) in (0..).zip(declared) {
            inference.variables.extend(ty.map(|ty| (variable, (0, listing.ids[ty as usize]))));
        }
        let left = inference.walk_left(rule, rule)?;
        inference.walk(Side::Right, (rule.right, rule.right), left)?;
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
