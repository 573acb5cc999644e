//! Sized types with unknown small coefficients, found by a solver. One query picks the size functions,
//! which results are `inf`, and the measures of a component.

mod algebra;
mod circuit;
mod decode;
mod encode;
mod family;
mod founding;
mod integers;
mod order;
mod signed;
mod sizes;
mod template;
mod unsigned;
mod values;

use rustc_hash::FxHashSet;
use sizecert_certs::{Call, Layer, Measure, SizedSymbol};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::Edges;

use super::draft::Draft;
use super::plan::Found;
use super::rounds::ROUNDS;
use super::solvers::{self, Failure, Literal, Model, Reply};
use super::{Stop, System};
use encode::Encoder;
use family::Shape;
pub(super) use family::{Family, Floor};

/// Each round allows four times the solver's work of the one before, and twice the encoding.
const FIRST_CONFLICTS: u32 = 1_000;
const LITERALS_PER_CONFLICT: usize = 60;
/// How many further models of one query are looked at.
const IMPROVEMENTS: usize = 11;
const FIRST_LITERALS: usize = 600_000;
const MOST_LITERALS: usize = FIRST_LITERALS << (ROUNDS - 1);

#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub system: System<'a>,
    /// None may grow, and one must shrink, if there are any.
    pub component: &'a [Edges],
    /// Sized types and scalar measures that are given.
    pub claims: &'a [SizedSymbol],
    pub measures: &'a [Measure],
}

pub(super) enum Outcome {
    Found(Found),
    Impossible,
    /// A later round may tell.
    Unknown,
}

pub(super) fn solve(
    query: Query,
    family: &Family,
    round: u32,
    stop: Stop,
) -> Result<Outcome, Failure> {
    let Some(encoder) = Encoder::encode(query, family, FIRST_LITERALS << round) else {
        return Ok(Outcome::Unknown);
    };
    // Reading a large query costs more than a short search on it, so it is not cut short as soon.
    let circuit = &encoder.algebra.circuit;
    let conflicts = FIRST_CONFLICTS.max((circuit.size() / LITERALS_PER_CONFLICT) as u32);
    let conflicts = conflicts << (2 * round);
    let mut solver = solvers::start(circuit.formula(), stop)?;
    if !encoder.strict.is_empty() {
        solver.add(&encoder.strict);
    }
    let model = match solver.check(conflicts)? {
        Reply::Model(model) => model,
        Reply::Unsatisfiable => return Ok(Outcome::Impossible),
        Reply::Unknown => return Ok(Outcome::Unknown),
    };
    let Ok(Some(mut best)) = examine(&encoder, &model) else { return Ok(Outcome::Impossible) };
    // Asking the same solver for more strict calls is cheaper than a new query on what is left.
    for _ in 0..IMPROVEMENTS {
        let wanted = on_cycles(&encoder, &best.strict);
        if wanted.is_empty() {
            break;
        }
        let kept = encoder.strict.iter().zip(&best.strict).filter(|(_, strict)| **strict);
        kept.for_each(|(&literal, _)| solver.add(&[literal]));
        solver.add(&wanted);
        let Reply::Model(model) = solver.check(conflicts / 4)? else { break };
        let Ok(Some(better)) = examine(&encoder, &model) else { break };
        best = better;
    }
    if stop() {
        return Ok(Outcome::Unknown);
    }
    Ok(if best.draft.holds(query.system) { Outcome::Found(best) } else { Outcome::Impossible })
}

/// For each call that is still on a cycle without the `strict` ones, the literal that shrinks it.
fn on_cycles(encoder: &Encoder, strict: &[bool]) -> Vec<Literal> {
    let Query { system, component, .. } = encoder.query;
    let components = system.kernel.split_without(component.to_vec(), strict).unwrap_or_default();
    let left: FxHashSet<Call> = components.iter().flatten().map(|edges| edges.call).collect();
    let calls = component.iter().zip(&encoder.strict);
    calls.filter(|(edges, _)| left.contains(&edges.call)).map(|(_, &literal)| literal).collect()
}

/// Reads a model, and checks it with the least choices of the right sides, as the verifier will.
fn examine(encoder: &Encoder, model: &Model) -> Result<Option<Found>, Reject> {
    let (query, family) = (encoder.query, encoder.family);
    let system = query.system;
    let empty = Layer { dimension: family.dimension as u32, symbols: vec![] };
    let valuation = system.kernel.under(&empty, family.kind());
    let (mut symbols, mut measures) = (vec![], vec![]);
    for (&symbol, template) in &encoder.templates {
        let (sized, measure) = template.decode(valuation, &encoder.algebra, symbol, model)?;
        symbols.push(sized);
        measures.extend(measure.map(|size| Measure { symbol, sizes: vec![size] }));
    }
    let mut draft = Draft::settled(Layer { symbols, ..empty }, family.kind());
    let Ok(strict) = draft.compare(system, query.component, &measures)? else { return Ok(None) };
    let is_progress = strict.is_empty() || strict.contains(&true);
    Ok(is_progress.then_some(Found { draft, measures, strict }))
}
