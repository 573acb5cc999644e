//! Claims, proved by rewriting and by the splits that a test names.

use sizecert_certs::*;
use sizecert_verifier::workbench::{Induction, Meaning, Sequent, Theory, Trees};

use super::Forge;
use super::derive::Writer;
use super::notation::term;

impl Forge {
    pub fn trees(mut self, defaults: &[&str], functions: &[&str]) -> Forge {
        let defaults = defaults.iter().map(|name| self.id(name)).collect();
        let functions = functions.iter().map(|name| self.id(name)).collect();
        let lemmas = &mut self.universes_mut().lemmas;
        lemmas.defaults = defaults;
        lemmas.functions = functions;
        self
    }

    /// A claim such as `max $0 $1 = $0 | $1`. The induction is on the first variable that is split.
    pub fn claim(mut self, text: &str, splits: &[u32]) -> Forge {
        let (left, rights) = text.split_once('=').unwrap();
        let mut claim = Claim::default();
        claim.left = term(&mut self.statement, left);
        claim.rights = rights.split('|').map(|side| term(&mut self.statement, side)).collect();
        claim.induction = splits.first().copied().unwrap_or(0);
        claim.proof = splits.iter().map(|&variable| Case::Split(variable)).collect();
        self.universes_mut().lemmas.claims.push(claim);
        self
    }

    /// Marks a rule as a lemma, with its claim.
    pub fn lemma(self, rule: RuleId, text: &str, splits: &[u32]) -> Forge {
        let mut forge = self.claim(text, splits);
        let lemmas = &mut forge.universes_mut().lemmas;
        lemmas.rules.push((rule, lemmas.claims.len() as u32 - 1));
        forge
    }

    /// Replaces the splits of each claim by a whole proof.
    pub(super) fn prove_claims(&self, kernel: &mut Theory, lemmas: &mut Lemmas) {
        let Some(trees) = self.declare_trees(kernel, lemmas) else { return };
        let meaning = Meaning::default();
        let mut writer = Writer::new(kernel, &meaning);
        let mut claims = vec![];
        for claim in &mut lemmas.claims {
            let sides = [claim.left].into_iter().chain(claim.rights.clone());
            let sides: Vec<_> = sides.map(|side| writer.rule.theory.ids[side as usize]).collect();
            let Ok((sorts, _)) = trees.sorts(writer.terms(), &sides) else { return };
            let induction = writer.terms().variable(claim.induction.into()).unwrap();
            let case = Sequent { sides, induction };
            claims.push(case.clone());
            let mut induction = Induction { trees: &trees, claims: &claims, sorts };
            claim.proof = writer.prove_case(&mut induction, &case, &claim.proof);
        }
    }

    fn declare_trees(&self, kernel: &mut Theory, lemmas: &Lemmas) -> Option<Trees> {
        let mut extensions = self.extensions.clone();
        extensions.universes.as_mut()?.lemmas = Lemmas::default();
        let mut roles = self.roles.clone();
        lemmas.functions.iter().for_each(|&function| roles[function as usize] = Role::Function);
        let meaning = Meaning::new(kernel, &roles, &extensions).ok()?;
        Trees::declare(kernel, meaning.levels()?, lemmas).ok()
    }
}

impl Writer<'_> {
    /// Closes the case, or rewrites it, or splits it. If none of them helps, closes it all the same.
    fn prove_case(
        &mut self,
        induction: &mut Induction,
        case: &Sequent,
        splits: &[Case],
    ) -> Vec<Case> {
        let mut steps = vec![Case::Close];
        for (side, &term) in (0..).zip(&case.sides) {
            for (path, _) in self.subterms(term) {
                let rules = 0..self.rule.theory.rules.len() as RuleId;
                steps.extend(rules.map(|rule| Case::Rule { side, path: path.clone(), rule }));
                let claims = 0..induction.claims.len() as u32;
                steps.extend(claims.map(|claim| Case::Claim { side, path: path.clone(), claim }));
            }
        }
        steps.extend(splits.first().cloned());
        for step in steps {
            let Ok(cases) = induction.step(self.rule.theory, case, &step) else { continue };
            let splits = &splits[usize::from(matches!(step, Case::Split(_)))..];
            let proofs = cases.iter().flat_map(|case| self.prove_case(induction, case, splits));
            return [step].into_iter().chain(proofs).collect();
        }
        vec![splits.first().cloned().unwrap_or(Case::Close)]
    }
}
