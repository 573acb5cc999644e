//! A NO: each step of the loop is one that the source's own tool takes.

use sizecert_syntax::{Format, Source};

use super::{Difference, Outcome, shapes};
use crate::kernel::prelude::*;

/// `symbols` gives the certificate's symbol for each of the source's.
pub(super) fn check(source: &Source, certificate: &Certificate, symbols: &[u32]) -> Outcome<()> {
    let (proof, moves) = certificate.proof.as_loop().ok_or(Reject::from(Fault::Unsupported))?;
    if let Some(strategy) = source.strategy() {
        let message = format!("the loop may not be one under the source's strategy ({strategy})");
        return Err(Difference::in_file(source, message).into());
    }
    let firing = |rule: RuleId| certificate.statement.rules[rule as usize].firing;
    let is_weak =
        |step: &Reduction| matches!(step.by, Rewrite::Rule(it) if firing(it) == Firing::Equation);
    let regroups = proof.reductions.iter().any(is_weak)
        || moves.iter().any(|it| matches!(it, Move::Reduce(step) if is_weak(step)));
    if regroups && source.format == Format::Dk {
        let message = "the loop swaps or regroups a sum, which Dedukti may never do";
        return Err(Difference::in_file(source, message.into()).into());
    }
    // A loop types no rule, so what the certificate fills in is unchecked.
    let shapes = shapes::shapes(&source.statement);
    let mut untyped = HashMap::default();
    for ((id, written), proved) in (0..).zip(&source.statement.symbols).zip(symbols) {
        untyped.extend(shapes[written.ty as usize].omits_type.then_some((proved, id)));
    }
    // The loop rests on the types of its symbols, and on those of the symbols in them.
    let mut derivations: Vec<_> = proof.variables.iter().collect();
    derivations.extend([&proof.start, &proof.instance]);
    let mut seen = HashSet::default();
    while let Some(steps) = derivations.pop() {
        for step in steps {
            let &Step::Symbol { symbol, .. } = step else { continue };
            if let Some(&symbol) = untyped.get(&symbol) {
                let fault = "has no written type, and the loop rests on one";
                return Err(Difference::in_symbol(source, symbol, fault).into());
            }
            let derivation = &certificate.signature[symbol as usize];
            derivations.extend(seen.insert(symbol).then_some(derivation));
        }
    }
    let Some(rule) = domain_that_matters(source) else { return Ok(()) };
    let message = "this rule leaves out a domain, and the loop may rest on one";
    Err(Difference::in_rule(source, rule, message.into()).into())
}

/// A rule whose right side omits a domain, if matching may read one: by comparing the copies of a
/// variable, in a left side or a condition, or by asking which bound variables a value mentions.
#[doc(hidden)]
pub fn domain_that_matters(source: &Source) -> Option<RuleId> {
    let omitting = shapes::omitting_rule(source)?;
    let reading = shapes::find(source, |rule, left, _| {
        let has_conditions = matches!(rule.firing, Firing::Conditional(_));
        has_conditions || shapes::repeats(left, rule) || left.has_variable_under_binder
    });
    reading.and(Some(omitting))
}
