//! From a candidate, which knows nothing of types, to a certificate that the verifier accepts for the source.

use sizecert_certs::{Certificate, Loop, Move, Proof, Side};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::Budget;
use sizecert_verifier::{compare, domain_that_matters, verify};

use super::context::{self, Start};
use super::flat::{self, Cell};
use super::meter::Meter;
use super::replay::Replay;
use super::trace::Trace;
use crate::typing::Elaboration;

/// The search's work that a candidate costs: a base, and so much for each cell and step.
const BASE_WORK: usize = 4_000;
const WORK_PER_CELL: usize = 200;
/// The kernel's budget for one task on a candidate, for each unit of that work.
const BUDGET_PER_WORK: usize = 50;

pub(super) struct Certifier<'a> {
    source: &'a Source,
    original: &'a Elaboration,
    /// Most searches have no candidate, so the copy waits for the first.
    copy: Option<Elaboration>,
    /// The cells of the longest rule.
    longest: usize,
    meter: &'a Meter<'a>,
}

impl<'a> Certifier<'a> {
    /// There is none if what the source omits rules out every certificate.
    pub fn new(
        source: &'a Source,
        original: &'a Elaboration,
        longest: usize,
        meter: &'a Meter,
    ) -> Option<Self> {
        let certifier = Certifier { source, original, copy: None, longest, meter };
        domain_that_matters(source).is_none().then_some(certifier)
    }

    pub fn certify(&mut self, start: &[Cell], trace: Trace) -> Option<Certificate> {
        if self.meter.is_exhausted() {
            return None;
        }
        let elaboration = self.copy.get_or_insert_with(|| self.original.clone());
        let steps = trace.steps.iter().map(|(_, step)| 1 + step.path.len()).sum::<usize>();
        let work = BASE_WORK + WORK_PER_CELL * (start.len() + steps);
        let allowance = BUDGET_PER_WORK * (work + self.longest * trace.steps.len());
        self.meter.spend(work);

        elaboration.kernel.terms.budget = Budget::new(allowance as u64);
        let Some((start, found)) = replay(elaboration, start, trace) else {
            // Rules that loop inside a type use up the budget, and the search pays for that.
            if elaboration.kernel.terms.budget.spend(allowance / 2).is_err() {
                self.meter.spend(allowance);
            }
            return None;
        };
        elaboration.kernel.terms.budget = Budget::new(allowance as u64);
        let shortened = found.shortened(&mut elaboration.kernel, start.term);
        let shortened = Some(shortened).filter(|shortened| *shortened != found);

        let certificate = shortened.into_iter().chain([found]).find_map(|replay| {
            let proof = derive(elaboration, &start, replay)?;
            self.meter.spend(WORK_PER_CELL * elaboration.statement().terms.len());
            let certificate = elaboration.certificate(proof);
            let verified = verify(&certificate.encode(), &[]).ok()?;
            compare(&verified, self.source).is_ok().then_some(certificate)
        });
        self.meter.spend(4 * work);
        certificate
    }
}

fn replay(elaboration: &mut Elaboration, start: &[Cell], trace: Trace) -> Option<(Start, Replay)> {
    let term = flat::unflatten(&mut elaboration.kernel.terms, start)?;
    let start = context::infer(elaboration, term, flat::variable_count(start))?;
    let kernel = &mut elaboration.kernel;
    let (moves, path) = trace.into_moves()?;
    let replay = Replay::new(kernel, start.term, moves, path)?;
    Some((start, replay))
}

fn derive(elaboration: &mut Elaboration, start: &Start, replay: Replay) -> Option<Proof> {
    let (first, _) = elaboration.derive(start.term, &start.variables, &[])?;
    let mut variables = vec![];
    for (count, &ty) in start.variables.iter().enumerate() {
        let earlier = if elaboration.kernel.terms[ty].has_variable { count } else { 0 };
        variables.push(elaboration.derive(ty, &start.variables[..earlier], &[])?.0);
    }
    let terms = &elaboration.kernel.terms;
    let (instance, above) = terms.descend(replay.last, &replay.path).ok()?;
    let binders: Vec<_> = (above.into_iter())
        .filter(|&(term, side)| side == Side::Right && terms[term].node.binds() > 0)
        .filter_map(|(term, _)| Some(terms[term].node.children()?.0))
        .collect();
    let (instance, _) = elaboration.derive(instance, &start.variables, &binders)?;
    let proof = Loop { variables, start: first, reductions: vec![], path: replay.path, instance };
    if replay.needs_moves {
        return Some(Proof::Diverges(proof, replay.moves));
    }
    let reduction = |step| if let Move::Reduce(reduction) = step { Some(reduction) } else { None };
    let reductions = replay.moves.into_iter().map(reduction).collect::<Option<_>>()?;
    Some(Proof::Loops(Loop { reductions, ..proof }))
}
