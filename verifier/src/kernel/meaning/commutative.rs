//! Commutative and AC symbols. Their equations are checked like any rules, and the call graph lets
//! them cycle. What is left is that each step on a part of a sum is also a step on the whole.

use crate::kernel::prelude::*;

impl Theory {
    /// Each equation has one of the two forms. Gives the associative symbols, which all commute.
    pub fn check_equations(&mut self) -> Result<BTreeSet<SymbolId>> {
        let mut commutative = BTreeSet::new();
        let mut associative = BTreeSet::new();
        for rule in 0..self.rules.len() as RuleId {
            if self.rule(rule).firing == Firing::Equation {
                let associates = at(Location::Rule(rule), self.is_associativity(rule))?;
                let symbols = if associates { &mut associative } else { &mut commutative };
                symbols.insert(self.rule(rule).head);
            }
        }
        require(associative.is_subset(&commutative), Fault::NotAnEquation)?;
        Ok(associative)
    }

    /// The other form is commutativity. The head has a type `A -> A -> B`, where `B` is data.
    fn is_associativity(&mut self, rule: RuleId) -> Result<bool> {
        let rule = self.rule(rule);
        let is_data = self.builds_data(rule.head);
        let (domains, result) = self.terms.telescope(self.symbol(rule.head).ty)?;
        let terms = &mut self.terms;
        let fits = domains.len() == 2 && domains[0] == domains[1] && terms[result].loose == 0;
        require(is_data && fits && !terms[domains[0]].is_kind, Fault::NotAnEquation)?;
        let head = terms[rule.left].head;
        let [x, y, z] = [terms.variable(0)?, terms.variable(1)?, terms.variable(2)?];
        let mut sum = |a, b| terms.apply_all(head, &[a, b]);
        let (xy, yx, yz) = (sum(x, y)?, sum(y, x)?, sum(y, z)?);
        let sides = (rule.left, rule.right);
        let associates = sides == (sum(xy, z)?, sum(x, yz)?) && domains[0] == result;
        require(associates || sides == (xy, yx), Fault::NotAnEquation)?;
        Ok(associates)
    }

    /// Each rule of an AC symbol has its extension among the rules, or needs none.
    pub(super) fn check_extended(&mut self) -> Result<()> {
        let associative = self.check_equations()?;
        let has_equations = self.rules.iter().any(|rule| rule.firing == Firing::Equation);
        require(!(has_equations && self.type_level_rules), Fault::Combination)?;
        let is_step = |&rule: &RuleId| self.rule(rule).firing != Firing::Equation;
        let rules = associative.iter().flat_map(|&symbol| &self.symbol(symbol).rules);
        let rules = Vec::from_iter(rules.copied().filter(is_step));
        let sides = rules.iter().map(|&rule| (self.rule(rule).left, self.rule(rule).right));
        let sides = BTreeSet::from_iter(sides);
        for rule in rules {
            let extension = at(Location::Rule(rule), self.extension(rule))?;
            let found = extension.is_none_or(|extension| sides.contains(&extension));
            at(Location::Rule(rule), require(found, Fault::NotExtended))?;
        }
        Ok(())
    }

    /// `f l $z --> f r $z`, for the rule `l --> r` with both its arguments. A rule that has this
    /// form already needs none, since `$z` can take the rest of the sum.
    pub fn extension(&mut self, rule: RuleId) -> Result<Option<(TermId, TermId)>> {
        let (left, right) = self.saturate(rule)?;
        let written = self.rule(rule);
        let terms = &mut self.terms;
        let head = terms[left].head;
        if let (Node::Apply(l, z), Node::Apply(r, same)) = (terms[left].node, terms[right].node)
            && (z, terms[r].head, terms[r].arguments) == (same, head, 1)
            && terms.is_variable(z)
            && !terms.mentions(l, z)?
            && !terms.mentions(r, z)?
        {
            return Ok(None);
        }
        let added = terms[left].arguments - terms[written.left].arguments;
        let z = terms.variable(u64::from(written.variables) + u64::from(added))?;
        Ok(Some((terms.apply_all(head, &[left, z])?, terms.apply_all(head, &[right, z])?)))
    }
}
