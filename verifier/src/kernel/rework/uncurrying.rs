//! Uncurrying, after Hirokawa, Middeldorp and Zankl: `app (f xs) y` is written `g xs y`, where `g`
//! is the successor of `f`. A rule that a context could apply further is lengthened.

use crate::kernel::prelude::*;

/// The lengthenings of each old rule, then `app (f xs) y --> g xs y` for each `f` with a successor.
pub fn translate(new: &mut Theory, old: &Listing, how: &Translation) -> Result<Vec<ListedRule>> {
    let Translation::Uncurry { application, successors } = how else { Err(Fault::Unsupported)? };
    let sides = old.rules.iter().flat_map(|rule| [rule.left, rule.right]).collect();
    let kept = old.symbols.iter().zip(&new.symbols).all(|(old, new)| old.ty == new.ty);
    let plain = old.rules.iter().all(|rule| rule.firing != Firing::Equation);
    require(kept && plain && new.is_one_sorted(sides)?, Fault::NotOneSorted)?;
    let (terms, new) = new.parts();
    let arity = |symbol| entry(&new.symbols, symbol).map(|info| info.takes_type.len() as u32);
    require(arity(*application)? == 2, Fault::Uncurrying)?;
    let app = terms.make(Node::Symbol(*application))?;
    let mut uncurrier = Uncurrier { app, successors: BTreeMap::new() };
    let mut unfoldings = vec![];
    for &(f, g) in successors {
        let variables = arity(f)? + 1;
        let fits = arity(g)? == variables && !new.symbol(f).is_type;
        require(fits && ![f, g].contains(application), Fault::Uncurrying)?;
        let [f, g] = [terms.make(Node::Symbol(f))?, terms.make(Node::Symbol(g))?];
        require(uncurrier.successors.insert(f, g).is_none(), Fault::Uncurrying)?;
        let xs = (0..variables).map(|x| terms.variable(x.into())).collect::<Result<Vec<_>>>()?;
        let function = terms.apply_all(f, &xs[..xs.len() - 1])?;
        let left = terms.apply_all(app, &[function, xs[xs.len() - 1]])?;
        let right = terms.apply_all(g, &xs)?;
        unfoldings.push(ListedRule { left, right, variables, firing: Firing::Always });
    }
    let rules = each(Location::Rule, &old.rules, |_, &rule| uncurrier.lengthen(terms, rule))?;
    Ok([rules.concat(), unfoldings].concat())
}

struct Uncurrier {
    app: TermId,
    /// From a symbol to its successor, as terms.
    successors: BTreeMap<TermId, TermId>,
}

impl Uncurrier {
    /// The rule, then the rule applied to one more variable for as long as its head has a successor.
    fn lengthen(&self, terms: &mut Terms, mut rule: ListedRule) -> Result<Vec<ListedRule>> {
        terms.budget.next_item();
        let applies_variable = |terms: &Terms, term: TermId| matches!(terms[term].node, Node::Apply(f, x) if f == self.app && terms.is_variable(x));
        require(!terms.any(rule.left, applies_variable)?, Fault::Uncurrying)?;
        let mut rules = vec![];
        loop {
            rule.left = self.normalize(terms, rule.left)?;
            rule.right = self.normalize(terms, rule.right)?;
            rules.push(rule);
            if !self.successors.contains_key(&terms[rule.left].head) {
                return Ok(rules);
            }
            let fresh = terms.variable(rule.variables.into())?;
            rule.left = terms.apply_all(self.app, &[rule.left, fresh])?;
            rule.right = terms.apply_all(self.app, &[rule.right, fresh])?;
            rule.variables += 1;
        }
    }

    fn normalize(&self, terms: &mut Terms, root: TermId) -> Result<TermId> {
        let join = |terms: &mut Terms, _, left: TermId, right| {
            if let Node::Apply(head, function) = terms[left].node
                && head == self.app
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
