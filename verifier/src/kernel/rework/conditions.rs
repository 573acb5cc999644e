//! Unravelling: `l --> r | t1 --> p1 | t2 --> p2` becomes `l --> H1 t1`, `H1 p1 --> H2 t2` and
//! `H2 p2 --> r`. Under the same substitution these take each conditional step, and reach each test
//! that is evaluated, whatever the stages `H` are.

use crate::kernel::prelude::*;

pub fn translate(new: &mut Theory, old: &Listing, stages: &[TermId]) -> Result<Vec<ListedRule>> {
    require(!old.higher_order, Fault::ConditionalRule)?;
    let mut stages = stages.iter();
    let mut rules = vec![];
    for &rule in &old.rules {
        new.terms.budget.next_item();
        let mut rest = rule;
        for (test, pattern) in new.terms.conditions(rule.firing)? {
            let stage = *entry(&new.ids, *stages.next().ok_or(Fault::Count)?)?;
            let is_whole = new.terms[stage].loose == 0 && !new.terms.mentions(stage, HOLE)?;
            require(is_whole, Fault::RuleScope)?;
            let right = new.terms.apply(stage, test)?;
            rules.push(ListedRule { right, firing: Firing::Always, ..rest });
            rest.left = new.terms.apply(stage, pattern)?;
            rest.firing = Firing::Always;
        }
        rules.push(rest);
    }
    require(stages.next().is_none(), Fault::Count)?;
    Ok(rules)
}
