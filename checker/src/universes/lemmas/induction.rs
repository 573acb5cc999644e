//! Proves one claim: by induction on each variable in turn, rewriting and splitting until the sides meet.

use sizecert_certs::{Case, Side, TermId};
use sizecert_verifier::workbench::{Induction, Sequent, Theory, Trees};

/// The most splits on the way to one case, and the most steps that one try may look at.
const DEPTH: u32 = 3;
const WORK: u32 = 200_000;
/// A true claim can loop as a rule, so a case is rewritten only this often.
const REWRITES: usize = 200;

/// Gives the induction variable and the proof, and adds the claim to those that are `proved`.
pub(super) fn prove(
    theory: &mut Theory,
    trees: &Trees,
    proved: &mut Vec<Sequent>,
    sides: Vec<TermId>,
) -> Option<(u32, Vec<Case>)> {
    let (sorts, _) = trees.sorts(&theory.terms, &sides).ok()?;
    for depth in 1..=DEPTH {
        for &variable in sorts.keys() {
            let claim = Sequent {
                sides: sides.clone(),
                induction: theory.terms.variable(variable.into()).ok()?,
            };
            proved.push(claim.clone());
            let kernel = Induction { trees, claims: proved, sorts: sorts.clone() };
            let mut prover = Prover { theory, kernel, proof: vec![], work: WORK };
            if prover.after(&claim, Case::Split(variable), depth - 1, REWRITES) {
                return Some((variable, prover.proof));
            }
            proved.pop();
        }
    }
    None
}

struct Prover<'a> {
    theory: &'a mut Theory,
    kernel: Induction<'a>,
    proof: Vec<Case>,
    work: u32,
}

impl Prover<'_> {
    /// Takes a step and closes each case that it opens, or changes nothing.
    fn after(&mut self, case: &Sequent, step: Case, splits: u32, rewrites: usize) -> bool {
        let (length, sorts) = (self.proof.len(), self.kernel.sorts.clone());
        let cases = self.kernel.step(self.theory, case, &step);
        self.proof.push(step);
        if cases.is_ok_and(|cases| cases.iter().all(|case| self.close(case, splits, rewrites))) {
            return true;
        }
        self.proof.truncate(length);
        self.kernel.sorts = sorts;
        false
    }

    fn close(&mut self, case: &Sequent, splits: u32, rewrites: usize) -> bool {
        if case.sides[1..].contains(&case.sides[0]) {
            self.proof.push(Case::Close);
            return true;
        }
        if let Some(step) = self.rewriting_step(case) {
            return rewrites > 0 && self.after(case, step, splits, rewrites - 1);
        }
        let variables = self.kernel.trees.sorts(&self.theory.terms, &case.sides[..1]);
        let variables = variables.map(|(sorts, _)| sorts.into_keys().collect());
        let variables =
            variables.unwrap_or_else(|_| self.kernel.sorts.keys().copied().collect::<Vec<_>>());
        splits > 0
            && variables
                .into_iter()
                .any(|it| self.after(case, Case::Split(it), splits - 1, REWRITES))
    }

    /// A step by a defining rule if there is one, then by the hypothesis, then by an earlier claim.
    fn rewriting_step(&mut self, case: &Sequent) -> Option<Case> {
        let mut by_rules = vec![];
        let mut places = vec![];
        for (side, &root) in (0..).zip(&case.sides) {
            for (path, term) in self.subterms(root) {
                let Some(head) = self.theory.terms.head(term).symbol() else { continue };
                let rules = self.theory.symbol(head).rules.iter();
                by_rules.extend(rules.map(|&rule| Case::Rule { side, path: path.clone(), rule }));
                places.push((side, path));
            }
        }
        let by_claims = (0..self.kernel.claims.len() as u32).rev().flat_map(|claim| {
            places.iter().map(move |(side, path)| Case::Claim {
                side: *side,
                path: path.clone(),
                claim,
            })
        });
        for step in by_rules.into_iter().chain(by_claims) {
            self.work = self.work.checked_sub(1)?;
            if self.kernel.step(self.theory, case, &step).is_ok() {
                return Some(step);
            }
        }
        None
    }

    /// Outermost first.
    fn subterms(&self, root: TermId) -> Vec<(Vec<Side>, TermId)> {
        const MOST: usize = 1_000;
        let mut found = vec![(vec![], root)];
        let mut next = 0;
        while let Some((path, term)) = found.get(next).filter(|_| next < MOST).cloned() {
            let arguments = self.theory.terms.arguments(term).unwrap_or_default();
            for (place, &argument) in arguments.iter().enumerate() {
                let lefts = vec![Side::Left; arguments.len() - 1 - place];
                found.push(([&path[..], &lefts, &[Side::Right]].concat(), argument));
            }
            next += 1;
        }
        found
    }
}
