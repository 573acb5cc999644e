//! The steps of a loop: by the statement's own rules, into the tests of conditions and out again.

use crate::kernel::prelude::*;

/// A term, and those that wait for it to pass their tests.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub term: TermId,
    waiting: Vec<Redex>,
    /// Whether anything but an equation has been used.
    pub has_stepped: bool,
    pub used_free_variables: bool,
}

/// A left side that has matched.
#[derive(Clone, Debug)]
struct Redex {
    term: TermId,
    above: Above,
    bindings: Bindings,
    /// The conditions that have yet to hold, the next one last.
    conditions: Vec<(TermId, TermId)>,
    right: TermId,
}

impl Evaluation {
    pub fn new(term: TermId) -> Evaluation {
        Evaluation { term, waiting: vec![], has_stepped: false, used_free_variables: false }
    }

    /// How many tests have been entered and not left.
    pub fn depth(&self) -> usize {
        self.waiting.len()
    }

    pub fn reduce(&mut self, theory: &mut Theory, reduction: &Reduction) -> Result<()> {
        self.term = theory.reduce_surely(self.term, reduction)?;
        self.has_stepped |= match reduction.by {
            Rewrite::Rule(rule) => theory.rule(rule).firing != Firing::Equation,
            _ => true,
        };
        Ok(())
    }

    pub fn take(&mut self, theory: &mut Theory, step: &Move) -> Result<()> {
        match step {
            Move::Reduce(reduction) => match (self.reduce(theory, reduction), reduction.by) {
                (Err(reject), Rewrite::Rule(rule)) if reject.fault == Fault::UnboundVariable => {
                    self.enter(theory, &reduction.path, rule)
                }
                (result, _) => result,
            },
            Move::Enter { path, rule } => {
                let tests = theory.terms.conditions(entry(&theory.rules, *rule)?.firing)?;
                require(!tests.is_empty() && !theory.higher_order, Fault::ConditionalRule)?;
                self.enter(theory, path, *rule)
            }
            Move::Leave => self.leave(theory),
            _ => Err(Fault::Unsupported.into()),
        }
    }

    fn enter(&mut self, theory: &mut Theory, path: &[Side], rule: RuleId) -> Result<()> {
        let rule = theory.rule(rule);
        let (term, above) = theory.terms.descend(self.term, path)?;
        let bindings = theory.matches(rule.left, term, false)?.ok_or(Fault::NotARedex)?;
        let mut conditions = theory.terms.conditions(rule.firing)?;
        conditions.reverse();
        theory.terms.budget.spend(32 * (1 + bindings.len() + conditions.len()))?;
        self.has_stepped = true;
        self.go_on(theory, Redex { term, above, bindings, conditions, right: rule.right })
    }

    /// The pattern is matched as written, and a variable that is bound already must keep its value.
    fn leave(&mut self, theory: &mut Theory) -> Result<()> {
        let mut redex = self.waiting.pop().ok_or(Fault::NotEntered)?;
        let (_, pattern) = redex.conditions.pop().ok_or(Fault::NotEntered)?;
        let found = theory.matches(pattern, self.term, false)?.ok_or(Fault::NotARedex)?;
        for (variable, value) in found {
            require(*redex.bindings.entry(variable).or_insert(value) == value, Fault::NotARedex)?;
        }
        self.go_on(theory, redex)
    }

    /// Goes to the next test, or rewrites if there is none.
    fn go_on(&mut self, theory: &mut Theory, mut redex: Redex) -> Result<()> {
        let test = redex.conditions.last().map(|&(test, _)| test);
        let next = test.unwrap_or(redex.right);
        let bound = redex.bindings.len();
        for (leaf, _) in theory.terms.leaves(next, &[])? {
            let Node::Variable(variable) = leaf else { continue };
            redex.bindings.entry(variable).or_insert((redex.term, 0));
        }
        if redex.bindings.len() > bound && !self.used_free_variables {
            allow_free_variables(theory)?;
            self.used_free_variables = true;
        }
        self.term = theory.substitute(next, &redex.bindings)?;
        match test {
            Some(_) => self.waiting.push(redex),
            None => self.term = theory.terms.ascend(self.term, &redex.above)?,
        }
        Ok(())
    }
}

/// With one sort and no functions, the redex is a value for any variable.
fn allow_free_variables(theory: &Theory) -> Result<()> {
    let mut sides = vec![];
    for rule in &theory.rules {
        sides.extend(theory.terms.conditions(rule.firing)?.into_iter().flat_map(<[_; 2]>::from));
        sides.extend([rule.left, rule.right]);
    }
    require(theory.is_one_sorted(sides)?, Fault::UnboundVariable)
}
