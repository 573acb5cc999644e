//! Takes the steps of a loop in the kernel's terms, the evaluation of conditions included.

use sizecert_certs::{Firing, Move, Reduction, Rewrite, RuleId, Side, TermId};
use sizecert_verifier::workbench::{Bindings, Theory};

/// A term, and the conditional steps that wait for it.
pub(super) struct Evaluation {
    pub term: TermId,
    waiting: Vec<Waiting>,
    /// Whether a step was more than an equation.
    pub has_progressed: bool,
    /// Whether a step was one that only a [`Move`] can take.
    pub needs_moves: bool,
}

struct Waiting {
    redex: TermId,
    /// The way down to the redex.
    above: Vec<(TermId, Side)>,
    bindings: Bindings,
    variables: u32,
    /// The patterns and tests that are still to come, and the right side. The next one is last.
    rest: Vec<TermId>,
}

impl Evaluation {
    pub fn new(term: TermId) -> Evaluation {
        Evaluation { term, waiting: vec![], has_progressed: false, needs_moves: false }
    }

    /// None if the step does not apply, or the kernel's budget is spent.
    pub fn take(&mut self, theory: &mut Theory, step: &Move) -> Option<()> {
        match step {
            Move::Reduce(reduction @ Reduction { by: Rewrite::Beta, .. }) => {
                self.term = theory.reduce(self.term, reduction).ok()?;
                self.has_progressed = true;
                Some(())
            }
            Move::Reduce(Reduction { path, by: Rewrite::Rule(rule) })
            | Move::Enter { path, rule } => self.enter(theory, path, *rule),
            Move::Leave => self.leave(theory),
            _ => None,
        }
    }

    /// A rule with no condition goes straight on to its right side.
    fn enter(&mut self, theory: &mut Theory, path: &[Side], rule: RuleId) -> Option<()> {
        let info = theory.rule(rule);
        let (redex, above) = theory.terms.descend(self.term, path).ok()?;
        let bindings = theory.matches(info.left, redex, theory.higher_order).ok()??;
        let mut rest = vec![info.right];
        if let Firing::Conditional(list) = info.firing {
            rest.extend(theory.terms.arguments(list).ok()?.into_iter().rev());
        }
        self.has_progressed |= info.firing != Firing::Equation;
        self.needs_moves |= rest.len() > 1 || bindings.len() < info.variables as usize;
        self.go_on(theory, Waiting { redex, above, bindings, variables: info.variables, rest })
    }

    fn leave(&mut self, theory: &mut Theory) -> Option<()> {
        let mut waiting = self.waiting.pop()?;
        let found = theory.matches(waiting.rest.pop()?, self.term, false).ok()??;
        for (variable, value) in found {
            if *waiting.bindings.entry(variable).or_insert(value) != value {
                return None;
            }
        }
        self.go_on(theory, waiting)
    }

    /// With the next test, or else with the right side in the place of the redex.
    fn go_on(&mut self, theory: &mut Theory, mut waiting: Waiting) -> Option<()> {
        let mut values = waiting.bindings.clone();
        for variable in 0..waiting.variables {
            values.entry(variable).or_insert((waiting.redex, 0));
        }
        self.term = theory.substitute(waiting.rest.pop()?, &values).ok()?;
        if waiting.rest.is_empty() {
            self.term = theory.terms.ascend(self.term, &waiting.above).ok()?;
        } else {
            self.waiting.push(waiting);
        }
        Some(())
    }
}
