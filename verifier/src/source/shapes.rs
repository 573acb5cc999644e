//! What can be seen of each term of a source at a glance.

use sizecert_certs::{Rule, RuleId, Statement, Term};
use sizecert_syntax::{Format, Source};

#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    /// A hole outside the domains of abstractions.
    pub omits_type: bool,
    /// A hole anywhere, the domains of abstractions included.
    pub has_hole: bool,
    /// How many occurrences of variables it has.
    variables: usize,
    pub has_variable_under_binder: bool,
}

pub(super) fn shapes(statement: &Statement) -> Vec<Shape> {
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

/// Whether a rule repeats a variable, if this is the shape of its left side and binds them all.
pub(super) fn repeats(left: Shape, rule: &Rule) -> bool {
    left.variables > rule.variables.len()
}

/// The first rule that has a property, given the shapes of its left and right sides.
pub(super) fn find(source: &Source, has: impl Fn(&Rule, Shape, Shape) -> bool) -> Option<RuleId> {
    let shapes = shapes(&source.statement);
    let has = |rule: &Rule| has(rule, shapes[rule.left as usize], shapes[rule.right as usize]);
    source.statement.rules.iter().position(has).map(|rule| rule as RuleId)
}

/// A rule whose right side omits a domain that its reducts have. Dedukti infers none: there an
/// omitted domain stays absent.
pub(super) fn omitting_rule(source: &Source) -> Option<RuleId> {
    (source.format != Format::Dk).then(|| find(source, |_, _, right| right.has_hole))?
}
