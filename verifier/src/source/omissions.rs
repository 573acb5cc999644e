//! What a source leaves out, a certificate fills in. A proof of termination types every rule, which
//! checks that choice. A loop types no rule, so it may not rest on it.

use sizecert_certs::{Certificate, Proof, Rule, RuleId, Statement, Step, SymbolId, Term};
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

/// `symbols` gives the source's symbol for each of the certificate's.
pub(super) fn check(
    source: &Source,
    certificate: &Certificate,
    symbols: &[SymbolId],
) -> Result<(), Difference> {
    let Proof::Loops(proof) = &certificate.proof else { return Ok(()) };
    let shapes = shapes(&source.statement);
    let derivations = certificate.signature.iter().chain(&proof.variables);
    for step in derivations.chain([&proof.start, &proof.instance]).flatten() {
        let Step::Symbol { symbol, .. } = step else { continue };
        let symbol = symbols[*symbol as usize];
        if shapes[source.statement.symbols[symbol as usize].ty as usize].omits_type {
            let fault = "has no written type, and the loop rests on one";
            return Err(Difference::in_symbol(source, symbol, fault));
        }
    }
    domain_that_matters(source).map_or(Ok(()), |rule| Err(Difference::omitted_domain(source, rule)))
}

/// A rule whose right side omits a domain, if some left side may read one: by comparing the copies
/// of a variable, or by asking which bound variables a value mentions. Dedukti does not infer an
/// omitted domain, and compares none, so there no choice gives a match that the source has not.
pub fn domain_that_matters(source: &Source) -> Option<RuleId> {
    if source.format == Format::Dk {
        return None;
    }
    let (shapes, rules) = (shapes(&source.statement), &source.statement.rules);
    let reads_domains = |rule: &Rule| {
        let left = shapes[rule.left as usize];
        left.variables > rule.variables.len() || left.has_variable_under_binder
    };
    let omitting = rules.iter().position(|rule| shapes[rule.right as usize].has_hole)?;
    rules.iter().any(reads_domains).then_some(omitting as RuleId)
}
