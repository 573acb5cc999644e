//! Lemmas, check C: proofs by induction on finite trees.

use super::tree_terms::Sorts;
use crate::kernel::prelude::*;

/// The left side equals one of the others.
#[derive(Clone, Debug)]
pub struct Sequent {
    pub sides: Vec<TermId>,
    /// The induction variable of a claim. In a case, what that has been split into.
    pub induction: TermId,
}

/// The proof of the last of `claims`, as far as it has got.
pub struct Induction<'a> {
    pub trees: &'a Trees,
    pub claims: &'a [Sequent],
    /// Of every variable so far. A new one comes after the last.
    pub sorts: Sorts,
}

impl Trees {
    pub(super) fn check_claims(&self, theory: &mut Theory, proof: &Lemmas) -> Result<()> {
        let mut claims = vec![];
        for (id, claim) in (0..).zip(&proof.claims) {
            let sides = [claim.left].into_iter().chain(claim.rights.iter().copied());
            let sides = sides.map(|side| entry(&theory.ids, side).copied());
            let sides = sides.collect::<Result<Vec<_>>>()?;
            let induction = theory.terms.variable(claim.induction.into())?;
            claims.push(Sequent { sides, induction });
            at(Location::Claim(id), self.check_claim(theory, &claims, &claim.proof))?;
        }
        for &(rule, claim) in &proof.rules {
            let head = entry(&theory.rules, rule)?.head;
            let here = Location::Rule(rule);
            at(here, require(self.is_function(head), Fault::NotATree))?;
            let sides = at(here, self.claim_of(theory, rule))?;
            at(here, require(entry(&claims, claim)?.sides == sides, Fault::NotProved))?;
        }
        Ok(())
    }

    fn check_claim(&self, theory: &mut Theory, claims: &[Sequent], proof: &[Case]) -> Result<()> {
        let mut open = vec![claims[claims.len() - 1].clone()];
        let (sorts, _) = self.sorts(&theory.terms, &open[0].sides)?;
        let mut induction = Induction { trees: self, claims, sorts };
        for (id, step) in (0..).zip(proof) {
            let case = open.pop().ok_or(Fault::NotProved)?;
            let cases = at(Location::Step(id), induction.step(theory, &case, step))?;
            open.extend(cases.into_iter().rev());
        }
        require(open.is_empty(), Fault::NotProved)
    }

    /// What a lemma rule claims. One that returns its repeated variable claims one of the copies.
    pub fn claim_of(&self, theory: &mut Theory, rule: RuleId) -> Result<Vec<TermId>> {
        let [_, right] = self.sides(theory, rule)?;
        let (left, copies) = theory.linear_left(rule)?;
        let left = self.without_codes(&mut theory.terms, left)?;
        Ok([vec![left], if copies.is_empty() { vec![right] } else { copies }].concat())
    }
}

impl Induction<'_> {
    /// Checks one step, and gives the cases that it opens.
    pub fn step(&mut self, theory: &mut Theory, case: &Sequent, by: &Case) -> Result<Vec<Sequent>> {
        // The fact to rewrite by, and its induction variable if it is the hypothesis.
        let (side, path, fact, induction) = match *by {
            Case::Split(variable) => return self.split(&mut theory.terms, case, variable),
            Case::Close => {
                theory.terms.budget.spend(case.sides.len())?;
                require(case.sides[1..].contains(&case.sides[0]), Fault::NotProved)?;
                return Ok(vec![]);
            }
            Case::Rule { side, ref path, rule } => {
                let is_function = self.trees.is_function(entry(&theory.rules, rule)?.head);
                require(is_function && !self.trees.is_lemma(rule), Fault::NotProved)?;
                (side, path, &self.trees.sides(theory, rule)?[..], None)
            }
            Case::Claim { side, ref path, claim } => {
                let used = entry(self.claims, claim)?;
                let is_hypothesis = claim as usize + 1 == self.claims.len();
                (side, path, &used.sides[..], is_hypothesis.then_some(used.induction))
            }
            _ => return Err(Fault::Unsupported.into()),
        };
        let (redex, above) = theory.terms.descend(*entry(&case.sides, side)?, path)?;
        let bindings = theory.matches(fact[0], redex, false)?.ok_or(Fault::NotProved)?;
        if let Some(variable) = induction {
            let value = theory.substitute(variable, &bindings)?;
            let is_subterm = theory.terms.mentions(case.induction, value)?;
            require(is_subterm && value != case.induction, Fault::NotProved)?;
        }
        let mut cases = vec![];
        for &right in &fact[1..] {
            theory.terms.budget.spend(16 + 2 * case.sides.len())?;
            let reduct = theory.substitute(right, &bindings)?;
            let mut case = case.clone();
            case.sides[side as usize] = theory.terms.ascend(reduct, &above)?;
            cases.push(case);
        }
        Ok(cases)
    }

    /// A case for each constructor of the variable's type in the whole statement.
    fn split(&mut self, terms: &mut Terms, case: &Sequent, variable: u32) -> Result<Vec<Sequent>> {
        let sort = self.sorts.get(&variable).and_then(|sort| self.trees.constructors.get(sort));
        let variable = terms.variable(variable.into())?;
        let mut cases = vec![];
        for &constructor in sort.ok_or(Fault::NotProved)? {
            terms.budget.spend(32)?;
            let mut tree = terms.make(Node::Symbol(constructor))?;
            for &shape in &self.trees.profiles[&constructor].shapes {
                let last = self.sorts.last_key_value().map_or(0, |(&last, _)| last);
                let fresh = terms.variable(u64::from(last) + 1)?;
                self.sorts.insert(last + 1, shape);
                tree = terms.apply(tree, fresh)?;
            }
            let induction = terms.replace(case.induction, variable, tree)?;
            let sides = case.sides.iter().map(|&side| terms.replace(side, variable, tree));
            cases.push(Sequent { sides: sides.collect::<Result<_>>()?, induction });
        }
        Ok(cases)
    }
}
