//! Linear variants. Dedukti fires a rule on copies that are only convertible, and may keep any of
//! them. Each such step is a step by one of the variants.

use crate::kernel::prelude::*;

/// For each rule, one variant for each way to choose a copy of every variable on its right.
pub fn translate(terms: &mut Terms, old: &Listing) -> Result<Vec<ListedRule>> {
    let mut variants = vec![];
    for rule in &old.rules {
        terms.budget.next_item();
        let (left, copies) = terms.linearize(rule.left, rule.variables)?;
        let mut variables = rule.variables;
        let mut rights = vec![rule.right];
        for copies in copies.values() {
            variables += copies.len() as u32 - 1;
            if terms.mentions(rule.right, copies[0])? {
                for right in std::mem::take(&mut rights) {
                    for &copy in copies {
                        rights.push(terms.replace(right, copies[0], copy)?);
                    }
                }
            }
        }
        let linear = ListedRule { left, variables, ..*rule };
        variants.extend(rights.into_iter().map(|right| ListedRule { right, ..linear }));
    }
    Ok(variants)
}
