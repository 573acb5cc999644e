//! Statements that simulate the source's, and the proof that they do.

mod editor;
pub(crate) mod explicit;
pub(crate) mod restate;
pub(crate) mod retype;
mod simulation;
pub(crate) mod uncurry;
pub(crate) mod unravel;

use sizecert_certs::{
    Assumption, Certificate, Extended, Extensions, Proof, Reduction, Retyping, Reworking, Role,
    RuleId, Statement, SymbolId, Translation,
};
use sizecert_syntax::Source;

pub(crate) use editor::{Editor, load};

use crate::report::Obstacle;
use crate::typing::Elaboration;

/// A statement to prove in place of the source's, and the way to it.
#[derive(Clone)]
pub(crate) struct Problem {
    /// The last statement. What it adds has the place of the symbol or the rule that it comes from.
    pub source: Source,
    /// For each rule, the source's rule that it comes from.
    pub origins: Vec<Option<RuleId>>,
    pub extensions: Extensions,
    /// With universes, the roles are chosen before the rules are typed.
    pub roles: Option<Vec<Role>>,
    pub guess: Guess,
    /// Taken on trust, whatever the rest of the proof is.
    pub assumptions: Vec<Assumption>,
    /// What it would take on trust, had the user granted it.
    pub ungranted: Vec<Obstacle>,
    /// What stands in the way of typing its rules.
    pub obstacles: Vec<Obstacle>,
    /// What to add to the report, should there be no proof.
    pub remarks: Vec<Obstacle>,
    /// Each earlier statement, with how the next one comes of it.
    steps: Vec<Step>,
}

/// How to make the choices that come before sizes, and that no search for sizes can take back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guess {
    Likeliest,
    /// A repeated variable takes its size from another of its occurrences.
    OtherOccurrences,
    /// Data that is only passed on to constants is opaque, even if it could be accessible.
    OpaqueData,
}

#[derive(Clone)]
struct Step {
    old: Statement,
    translation: Translation,
    /// The symbols whose types are reduced, with the steps. Only the last reworking has any.
    reduced: Vec<(SymbolId, Vec<Reduction>)>,
}

impl Problem {
    /// The source itself, as `statement` fills it in.
    pub fn new(source: &Source, statement: Statement) -> Problem {
        Problem {
            origins: (0..).take(statement.rules.len()).map(Some).collect(),
            source: Source { statement, ..source.clone() },
            extensions: Extensions::default(),
            roles: None,
            guess: Guess::Likeliest,
            assumptions: vec![],
            ungranted: vec![],
            obstacles: vec![],
            remarks: vec![],
            steps: vec![],
        }
    }

    pub fn statement(&self) -> &Statement {
        &self.source.statement
    }

    /// Allows opaque variables, or negative occurrences, or both.
    pub fn relax(&mut self, opaque: bool, negative: bool) {
        self.extensions.opaque = opaque;
        // The search for sizes puts in the founding layer's number.
        self.extensions.founding = negative.then_some(0);
    }

    pub fn is_reworked(&self) -> bool {
        !self.steps.is_empty()
    }

    /// For each symbol whose type is reduced, the derivation that its old type has a sort.
    pub fn retypings(&self, elaboration: &mut Elaboration) -> Option<Vec<Retyping>> {
        let Some(last) = self.steps.last() else { return Some(vec![]) };
        let retyping = |(symbol, reductions): &(SymbolId, Vec<Reduction>)| {
            // Each statement's table of terms starts with that of the one before.
            let old = elaboration.kernel.ids[last.old.symbols[*symbol as usize].ty as usize];
            let mut retyping = Retyping::default();
            retyping.symbol = *symbol;
            retyping.sorted = elaboration.rewriter().sort(old)?;
            retyping.reductions = reductions.clone();
            Some(retyping)
        };
        last.reduced.iter().map(retyping).collect()
    }

    /// Turns a certificate for the last statement into one for the first. There is none if some
    /// rule is not simulated.
    pub fn certificate(
        &self,
        mut last: Certificate,
        retypings: Vec<Retyping>,
    ) -> Option<Certificate> {
        last.assumptions.extend(&self.assumptions);
        let Some(first) = self.steps.first() else { return Some(last) };
        let mut extended = match last.proof {
            Proof::Extended(extended) => extended,
            proof => {
                let mut extended = Box::<Extended>::default();
                extended.termination = proof.termination()?.clone();
                extended
            }
        };
        let later = self.steps[1..].iter().map(|step| step.old.clone()).chain([last.statement]);
        for (step, statement) in self.steps.iter().zip(later) {
            let mut reworking = Reworking::default();
            reworking.simulations = simulation::of_all(&step.old, &step.translation, &statement)?;
            reworking.translation = step.translation.clone();
            reworking.statement = statement;
            extended.reworkings.push(reworking);
        }
        extended.reworkings.last_mut()?.retypings = retypings;
        Some(Certificate { statement: first.old.clone(), proof: Proof::Extended(extended), ..last })
    }

    /// The statement before the last reworking, with the domains that its right sides still omit
    /// taken from `filled`, which is the last one. There is none if it omits no domain.
    pub fn filled_from(&self, filled: &Statement) -> Option<Statement> {
        simulation::fill(&self.steps.last()?.old, filled)
    }
}
