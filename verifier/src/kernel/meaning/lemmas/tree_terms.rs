//! Lemmas, check B: the rules of tree functions are between well-sorted tree terms, and the defining
//! ones are structurally recursive.

use super::Profile;
use crate::kernel::prelude::*;

/// The sort of each variable.
pub type Sorts = BTreeMap<u32, SymbolId>;

impl Trees {
    pub(super) fn profile_of(&self, terms: &Terms, term: TermId) -> Result<&Profile> {
        let symbol = terms.head_symbol(term);
        Ok(symbol.and_then(|symbol| self.profiles.get(&symbol)).ok_or(Fault::NotATree)?)
    }

    /// Trees do not hold their codes, which must be variables here.
    pub fn without_codes(&self, terms: &mut Terms, root: TermId) -> Result<TermId> {
        let join = |terms: &mut Terms, term: TermId, left, right: TermId| {
            if terms[term].arguments as usize > self.profile_of(terms, term)?.codes {
                return terms.rejoin(term, left, right);
            }
            require(terms.is_variable(right), Fault::NotATree)?;
            Ok(left)
        };
        terms.fold(Walk::Shared, (root, ()), |_, _, ()| Ok(Visit::Enter((), ())), join)
    }

    /// Checks that terms with no codes have the sort of the first, which a symbol heads. Gives the
    /// sorts of their variables, and all their subterms.
    pub fn sorts(&self, terms: &Terms, sides: &[TermId]) -> Result<(Sorts, Vec<TermId>)> {
        let sort = self.profile_of(terms, sides[0])?.result;
        let mut open: Vec<_> = sides.iter().map(|&side| (side, sort)).collect();
        let mut sorts = Sorts::new();
        let mut subterms = vec![];
        while let Some((term, sort)) = open.pop() {
            terms.budget.spend(16)?;
            subterms.push(term);
            if let Node::Variable(variable) = terms[term].node {
                require(*sorts.entry(variable).or_insert(sort) == sort, Fault::NotATree)?;
                continue;
            }
            let Profile { shapes, result, .. } = self.profile_of(terms, term)?;
            let arguments = terms.arguments(term)?;
            require(*result == sort && arguments.len() == shapes.len(), Fault::NotATree)?;
            open.extend(arguments.into_iter().zip(shapes.iter().copied()));
        }
        Ok((sorts, subterms))
    }

    /// Both sides of a rule of a tree function, with no codes.
    pub fn sides(&self, theory: &mut Theory, rule: RuleId) -> Result<[TermId; 2]> {
        let (left, right) = theory.saturate(rule)?;
        let terms = &mut theory.terms;
        let sides = [self.without_codes(terms, left)?, self.without_codes(terms, right)?];
        self.sorts(terms, &sides)?;
        Ok(sides)
    }

    /// It calls earlier functions, or its head on subterms of its patterns, one of them proper.
    pub(super) fn check_defining_rule(&self, theory: &mut Theory, rule: RuleId) -> Result<()> {
        let [left, right] = self.sides(theory, rule)?;
        let own = self.functions[&theory.rule(rule).head];
        let terms = &mut theory.terms;
        let patterns = terms.arguments(left)?;
        for call in if terms.is_variable(right) { vec![] } else { self.sorts(terms, &[right])?.1 } {
            let place = terms.head_symbol(call).and_then(|head| self.functions.get(&head));
            require(place <= Some(&own), Fault::NotStructural)?;
            if place == Some(&own) {
                require(call != left, Fault::NotStructural)?;
                for (argument, &pattern) in terms.arguments(call)?.into_iter().zip(&patterns) {
                    require(terms.mentions(pattern, argument)?, Fault::NotStructural)?;
                }
            }
        }
        Ok(())
    }
}
