//! Certificates for NO.

use sizecert_certs::*;
use sizecert_verifier::workbench::{Evaluation, Node, Occurrence};

use super::derive::{TOP, Writer};
use super::{Forge, load, read};

impl Forge {
    /// The shortest loop from `term`, whose first `variables` abstractions declare its free variables.
    pub fn looping(&self, variables: u32, term: &str) -> Certificate {
        self.claim_loop(variables, term, |writer, start| {
            for limit in [1, 32] {
                for (reached, trace) in writer.explore(start, limit) {
                    for (last, end) in writer.reducts(reached) {
                        for (path, subterm) in writer.subterms(end) {
                            if writer.rule.theory.matches(start, subterm, false).unwrap().is_some()
                            {
                                let steps = trace.into_iter().map(|(step, _)| step);
                                return (steps.chain([last]).collect(), path, end);
                            }
                        }
                    }
                }
            }
            panic!("no loop was found")
        })
    }

    /// Claims that the first step from `term` gives an instance of it.
    pub fn false_loop(&self, variables: u32, term: &str) -> Certificate {
        self.claim_loop(variables, term, |writer, start| {
            let (step, end) = writer.reducts(start).remove(0);
            (vec![step], vec![], end)
        })
    }

    /// Takes the moves from `term`, and claims that the last term holds an instance of it.
    pub fn diverging(&self, variables: u32, term: &str, moves: &[Move]) -> Certificate {
        let mut certificate = self.claim_loop(variables, term, |writer, start| {
            let kernel = &mut *writer.rule.theory;
            let mut evaluation = Evaluation::new(start);
            let taken = moves.iter().try_for_each(|step| evaluation.take(kernel, step));
            let end = taken.map_or(start, |()| evaluation.term);
            let mut subterms = writer.subterms(end).into_iter();
            let kernel = &mut *writer.rule.theory;
            let found = subterms.find(|it| kernel.matches(start, it.1, false).unwrap().is_some());
            (vec![], found.map_or(vec![], |(path, _)| path), end)
        });
        let (proof, _) = certificate.proof.as_loop().unwrap();
        certificate.proof = Proof::Diverges(proof.clone(), moves.to_vec());
        certificate
    }

    /// The statement of the text, with one more term in its table.
    fn with_term(&self, term: &str) -> (Statement, TermId) {
        if self.extension != "cac" {
            let mut statement = self.statement.clone();
            let term = super::term(&mut statement, term);
            return (statement, term);
        }
        let first = &self.statement.symbols[0].name;
        let mut statement = read(&format!("{} rule {first} --> {term};", self.text)).statement;
        let rule = statement.rules.pop().unwrap();
        (statement, rule.right)
    }

    /// `search` gives the steps, the path to the instance, and the last term.
    fn claim_loop(
        &self,
        count: u32,
        term: &str,
        search: impl Fn(&mut Writer, TermId) -> (Vec<Reduction>, Vec<Side>, TermId),
    ) -> Certificate {
        let (mut statement, start) = self.with_term(term);
        statement.calculus = self.statement.calculus;
        statement.matching = self.statement.matching;
        let mut kernel = load(&statement);
        let mut start = kernel.ids[start as usize];
        let meaning = Default::default();
        let mut writer = Writer::new(&mut kernel, &meaning);
        let (signature, mut variables) = (writer.signature(), vec![]);
        for variable in 0..count {
            let (ty, body) = writer.node(start).children().unwrap();
            variables.push(writer.derivation(TOP, ty).0);
            writer.rule.occurrences.push(Occurrence { variable, ty, computable: true });
            let variable = writer.terms().make(Node::Variable(variable)).unwrap();
            start = writer.terms().instantiate(body, variable).unwrap();
        }
        let (reductions, path, end) = search(&mut writer, start);
        let start = writer.derivation(TOP, start).0;
        let (instance, above) = writer.terms().descend(end, &path).unwrap();
        let mut scope = TOP;
        for (parent, side) in above {
            if let (Node::Lambda(domain, _) | Node::Product(domain, _), Side::Right) =
                (writer.node(parent), side)
            {
                scope = writer.bind(scope, domain);
            }
        }
        let instance = writer.derivation(scope, instance).0;
        let proof = Proof::Loops(Loop { variables, start, reductions, path, instance });
        let subtypings = writer.subtypings;
        Certificate { statement, assumptions: vec![], subtypings, signature, proof }
    }
}
