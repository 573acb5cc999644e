//! What a source leaves out, a certificate fills in. A loop types no rule, so that choice is
//! unchecked, and the loop may not rest on it.

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Certificate, Loop, Rule, RuleId, Statement, Step, SymbolId, Term};
use sizecert_syntax::{Format, Source};

use super::Difference;

#[derive(Clone, Copy, Default)]
struct Shape {
    omits_type: bool,
    /// A hole anywhere, the domains of abstractions included.
    has_hole: bool,
    /// How many occurrences of variables it has.
    variables: usize,
    has_variable_under_binder: bool,
}

fn shapes(statement: &Statement) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = vec![];
    for &term in &statement.terms {
        shapes.push(match term {
            Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => {
                let (a, b) = (shapes[a as usize], shapes[b as usize]);
                Shape {
                    omits_type: b.omits_type || a.omits_type && !matches!(term, Term::Lambda(..)),
                    has_hole: a.has_hole || b.has_hole,
                    variables: a.variables.saturating_add(b.variables),
                    has_variable_under_binder: a.has_variable_under_binder
                        || b.has_variable_under_binder
                        || b.variables > 0 && !matches!(term, Term::Apply(..)),
                }
            }
            Term::Hole => Shape { omits_type: true, has_hole: true, ..Shape::default() },
            Term::Variable(_) => Shape { variables: 1, ..Shape::default() },
            Term::Type | Term::Symbol(_) | Term::Bound(_) => Shape::default(),
        });
    }
    shapes
}

/// `symbols` gives the certificate's symbol for each of the source's.
pub(super) fn check(
    source: &Source,
    certificate: &Certificate,
    proof: &Loop,
    symbols: &[SymbolId],
) -> Result<(), Difference> {
    let shapes = shapes(&source.statement);
    let mut untyped = HashMap::new();
    for ((id, written), proved) in (0..).zip(&source.statement.symbols).zip(symbols) {
        untyped.extend(shapes[written.ty as usize].omits_type.then_some((proved, id)));
    }
    // The loop rests on the types of its symbols, and on those of the symbols in them.
    let mut derivations: Vec<_> = proof.variables.iter().collect();
    derivations.extend([&proof.start, &proof.instance]);
    let mut seen = HashSet::new();
    while let Some(steps) = derivations.pop() {
        for step in steps {
            let &Step::Symbol { symbol, .. } = step else { continue };
            if let Some(&symbol) = untyped.get(&symbol) {
                let fault = "has no written type, and the loop rests on one";
                return Err(Difference::in_symbol(source, symbol, fault));
            }
            derivations
                .extend(seen.insert(symbol).then(|| &certificate.signature[symbol as usize]));
        }
    }
    let Some(rule) = domain_that_matters(source) else { return Ok(()) };
    let message = "this rule leaves out a domain, and the loop may rest on one";
    Err(Difference::in_rule(source, rule, message.into()))
}

/// A rule whose right side omits a domain that its reducts have. Dedukti infers none: there an
/// omitted domain stays absent.
pub(super) fn omitting_rule(source: &Source) -> Option<RuleId> {
    if source.format == Format::Dk {
        return None;
    }
    let shapes = shapes(&source.statement);
    let omits = |rule: &Rule| shapes[rule.right as usize].has_hole;
    source.statement.rules.iter().position(omits).map(|rule| rule as RuleId)
}

/// A rule whose right side omits a domain, if some left side may read one: by comparing the copies
/// of a variable, or by asking which bound variables a value mentions.
pub fn domain_that_matters(source: &Source) -> Option<RuleId> {
    let omitting = omitting_rule(source)?;
    let shapes = shapes(&source.statement);
    let reads_domains = |rule: &Rule| {
        let left = shapes[rule.left as usize];
        left.variables > rule.variables.len() || left.has_variable_under_binder
    };
    source.statement.rules.iter().any(reads_domains).then_some(omitting)
}
