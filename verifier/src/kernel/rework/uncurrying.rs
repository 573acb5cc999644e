//! Uncurrying, after Hirokawa, Middeldorp and Zankl: `app (f xs) y` is written `g xs y`, where `g`
//! is the successor of `f`. A rule that a context could apply further is lengthened.

use std::collections::BTreeMap;

use sizecert_certs::{Firing, SymbolId, TermId};

use crate::kernel::reject::{Fault, Result, entry, require};
use crate::kernel::term::{ListedRule, Listing, Node, Terms, Theory, Visit, Walk, is_one_sorted};

struct Uncurrier {
    application: TermId,
    /// From a symbol to its successor, as terms.
    successors: BTreeMap<TermId, TermId>,
}

pub(super) fn translate(
    new: &mut Theory,
    old: &Listing,
    application: SymbolId,
    successors: &[(SymbolId, SymbolId)],
) -> Result<Vec<ListedRule>> {
    let types: Vec<_> = new.symbols.iter().map(|symbol| symbol.ty).collect();
    let sides = old.rules.iter().flat_map(|rule| [rule.left, rule.right]).collect();
    require(is_one_sorted(&new.terms, old.calculus, &types, sides)?, Fault::NotOneSorted)?;
    let kept = old.symbols.iter().zip(&types).all(|(old, &ty)| old.ty == ty);
    let plain = old.rules.iter().all(|rule| rule.firing != Firing::Equation);
    require(kept && plain, Fault::NotOneSorted)?;
    let (terms, theory) = new.parts();
    let arity = |symbol| entry(&theory.symbols, symbol).map(|info| info.takes_type.len() as u32);
    require(arity(application)? == 2, Fault::Uncurrying)?;
    let mut uncurrier = Uncurrier {
        application: terms.make(Node::Symbol(application))?,
        successors: BTreeMap::new(),
    };
    let mut unfoldings = vec![];
    for &(symbol, successor) in successors {
        let fits = arity(successor)? == arity(symbol)? + 1 && !theory.symbol(symbol).is_type;
        require(fits && symbol != application && successor != application, Fault::Uncurrying)?;
        let heads = [terms.make(Node::Symbol(symbol))?, terms.make(Node::Symbol(successor))?];
        require(uncurrier.successors.insert(heads[0], heads[1]).is_none(), Fault::Uncurrying)?;
        unfoldings.push(uncurrier.unfolding(terms, heads, arity(symbol)?)?);
    }
    let mut rules = vec![];
    for &rule in &old.rules {
        terms.budget.next_item();
        uncurrier.lengthen(terms, rule, &mut rules)?;
    }
    Ok([rules, unfoldings].concat())
}

impl Uncurrier {
    /// `app (f xs) y --> g xs y`
    fn unfolding(&self, terms: &mut Terms, [f, g]: [TermId; 2], arity: u32) -> Result<ListedRule> {
        let xs = (0..=arity).map(|x| terms.variable(x.into())).collect::<Result<Vec<_>>>()?;
        let function = terms.apply_all(f, &xs[..arity as usize])?;
        let left = terms.apply_all(self.application, &[function, xs[arity as usize]])?;
        let right = terms.apply_all(g, &xs)?;
        Ok(ListedRule { left, right, variables: arity + 1, firing: Firing::Always })
    }

    /// The rule, then the rule applied to one more variable for as long as its head has a successor.
    fn lengthen(
        &self,
        terms: &mut Terms,
        mut rule: ListedRule,
        rules: &mut Vec<ListedRule>,
    ) -> Result<()> {
        let applies_variable = |terms: &Terms, term: TermId, _| match terms[term].node {
            Node::Apply(head, x) => {
                head == self.application && matches!(terms[x].node, Node::Variable(_))
            }
            _ => false,
        };
        require(!terms.any(rule.left, applies_variable)?, Fault::Uncurrying)?;
        loop {
            rule.left = self.normalize(terms, rule.left)?;
            rule.right = self.normalize(terms, rule.right)?;
            rules.push(rule);
            if !self.successors.contains_key(&terms[rule.left].head) {
                return Ok(());
            }
            let fresh = terms.variable(rule.variables.into())?;
            rule.left = terms.apply_all(self.application, &[rule.left, fresh])?;
            rule.right = terms.apply_all(self.application, &[rule.right, fresh])?;
            rule.variables += 1;
        }
    }

    fn normalize(&self, terms: &mut Terms, root: TermId) -> Result<TermId> {
        let join = |terms: &mut Terms, _, left: TermId, right| {
            if let Node::Apply(head, function) = terms[left].node
                && head == self.application
                && let Some(&successor) = self.successors.get(&terms[function].head)
            {
                let arguments = [terms.arguments(function)?, vec![right]].concat();
                return terms.apply_all(successor, &arguments);
            }
            terms.apply(left, right)
        };
        terms.fold(Walk::Shared, (root, ()), |_, _, ()| Ok(Visit::Enter((), ())), join)
    }
}
