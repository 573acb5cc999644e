//! Sized types with unknown small coefficients, found by Z3. One query picks the size functions,
//! which results are `inf`, and the measures of a component. Nothing that Z3 says is trusted.

mod algebra;
mod circuit;
mod encode;
mod family;
mod solver;
mod template;
mod values;

use rustc_hash::FxHashSet;
use sizecert_certs::{Call, Layer, Measure, SizedSymbol};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::Edges;

use super::draft::Draft;
use super::plan::Found;
use super::rounds::ROUNDS;
use super::{Stop, System};
use circuit::Literal;
use encode::Encoder;
pub(super) use family::Family;
use family::Shape;
use solver::{Reply, Solver};

/// Each round allows four times the solver's work of the one before, and twice the encoding.
const FIRST_CONFLICTS: u32 = 1_000;
const LITERALS_PER_CONFLICT: usize = 60;
/// How many models of one query are looked at.
const IMPROVEMENTS: usize = 12;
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

pub(super) fn solve(query: Query, family: &Family, round: u32, stop: Stop) -> Outcome {
    let Some(encoder) = Encoder::encode(query, family, FIRST_LITERALS << round) else {
        return Outcome::Unknown;
    };
    // Reading a large query costs more than a short search on it, so it is not cut short as soon.
    let circuit = &encoder.algebra.circuit;
    let conflicts =
        FIRST_CONFLICTS.max((circuit.clauses.len() / LITERALS_PER_CONFLICT) as u32) << (2 * round);
    let solver = Solver::new(circuit);
    if !encoder.strict.is_empty() {
        solver.add(&encoder.strict);
    }
    let (mut best, mut effort) = (None, conflicts);
    // Asking the same solver for more strict calls is cheaper than a new query on what is left.
    for _ in 0..IMPROVEMENTS {
        let model = match solver.check(effort, stop) {
            Reply::Model(model) => model,
            Reply::Unsatisfiable if best.is_none() => return Outcome::Impossible,
            _ => break,
        };
        let Ok(Some(found)) = examine(query, family, &encoder, &model) else {
            if best.is_none() {
                return Outcome::Impossible;
            }
            break;
        };
        let calls = || query.component.iter().zip(&encoder.strict).zip(&found.strict);
        let weak = calls().filter(|(_, strict)| !**strict).map(|((edges, _), _)| edges.clone());
        let left: FxHashSet<Call> = query
            .system
            .kernel
            .split(weak.collect())
            .unwrap_or_default()
            .into_iter()
            .flatten()
            .map(|edges| edges.call)
            .collect();
        let wanted: Vec<Literal> = calls()
            .filter(|((edges, _), _)| left.contains(&edges.call))
            .map(|((_, &literal), _)| literal)
            .collect();
        calls()
            .filter(|(_, strict)| **strict)
            .for_each(|((_, &literal), _)| solver.add(&[literal]));
        (best, effort) = (Some(found), conflicts / 4);
        if wanted.is_empty() {
            break;
        }
        solver.add(&wanted);
    }
    match best.filter(|_| !stop()) {
        Some(mut found) => {
            if found.draft.holds(query.system) {
                Outcome::Found(found)
            } else {
                Outcome::Impossible
            }
        }
        None => Outcome::Unknown,
    }
}

/// Reads a model, and checks it with the least choices of the right sides, as the verifier will.
fn examine(
    query: Query,
    family: &Family,
    encoder: &Encoder,
    model: &[bool],
) -> Result<Option<Found>, Reject> {
    let system = query.system;
    let holds = |literal: Literal| model[literal.unsigned_abs() as usize] == (literal > 0);
    let (mut symbols, mut measures) = (vec![], vec![]);
    for (&symbol, template) in &encoder.templates {
        let (sized, measure) =
            template.decode(system.kernel, &encoder.algebra, (symbol, family.dimension), &holds)?;
        symbols.push(sized);
        measures.extend(measure.map(|size| Measure { symbol, sizes: vec![size] }));
    }
    let mut draft =
        Draft::new(Layer { dimension: family.dimension as u32, symbols }, FxHashSet::default());
    let Ok(strict) = draft.compare(system, query.component, &measures)? else { return Ok(None) };
    let is_progress = strict.is_empty() || strict.contains(&true);
    Ok(is_progress.then_some(Found { draft, measures, strict }))
}
