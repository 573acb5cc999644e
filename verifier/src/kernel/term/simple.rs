//! Statements that are simply typed, or first-order with one sort. Some methods need no more than
//! these, and would be wrong with more.

use crate::kernel::prelude::*;

impl Theory {
    /// Whether the calculus is first-order, each symbol but one sort takes and returns that sort,
    /// and each of `sides` holds only unapplied variables and fully applied symbols.
    pub fn is_one_sorted(&self, mut sides: Vec<TermId>) -> Result<bool> {
        let terms = &self.terms;
        let sort = self.symbols.iter().position(|symbol| symbol.ty == TYPE);
        let is_sort =
            |&ty: &TermId| sort.is_some_and(|it| terms[ty].node == Node::Symbol(it as u32));
        let mut fits = self.calculus == Calculus::FirstOrder;
        for (id, symbol) in self.symbols.iter().enumerate() {
            let (domains, result) = terms.telescope(symbol.ty)?;
            fits &= Some(id) == sort || domains.iter().chain([&result]).all(is_sort);
        }
        let mut seen = HashSet::default();
        while let Some(term) = sides.pop() {
            let object = terms.head_symbol(term).map(|it| self.symbol(it)).filter(|it| !it.is_type);
            let arity = object.map(|info| info.takes_type.len() as u32);
            fits &= terms.is_variable(term) || arity == Some(terms[term].arguments);
            if seen.insert(term) {
                sides.extend(terms.arguments(term)?);
            }
        }
        Ok(fits)
    }
}

/// Checks rules against a signature of simple types.
pub struct SimpleTyper<'a> {
    symbols: &'a [SymbolInfo],
    /// For some arrow types, the symbol that writes an application past a declared arity.
    pub applications: BTreeMap<TermId, TermId>,
}

/// Where a subterm stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Domain,
    Function(Context),
    Whole(Context),
}

impl<'a> SimpleTyper<'a> {
    /// The theory gives the calculus and the matching, which no reworking changes.
    pub fn new(theory: &mut Theory, symbols: &'a [SymbolInfo]) -> Result<Self> {
        let is_plain = theory.calculus == Calculus::LambdaPi && !theory.higher_order;
        require(is_plain, Fault::NotSimplyTyped)?;
        let typer = SimpleTyper { symbols, applications: BTreeMap::new() };
        for (id, symbol) in (0..).zip(symbols).filter(|(_, symbol)| symbol.ty != TYPE) {
            at(Location::Symbol(id), typer.check_type(&mut theory.terms, symbol.ty))?;
        }
        Ok(typer)
    }

    fn check_type(&self, terms: &mut Terms, ty: TermId) -> Result<TermId> {
        let is_other = |terms: &Terms, part: TermId| match terms[part].node {
            Node::Symbol(base) => self.symbols[base as usize].ty != TYPE,
            node => !matches!(node, Node::Product(..)),
        };
        require(!terms.any(ty, is_other)?, Fault::NotSimplyTyped).map(|()| ty)
    }

    /// The two sides have one type and obey the arities. Gives them with applications written.
    /// A redex on the left would match one at another type, since domains are not matched.
    pub fn rule(&self, terms: &mut Terms, rule: ListedRule) -> Result<ListedRule> {
        let Firing::AtTypes(list) = rule.firing else { Err(Fault::NotSimplyTyped)? };
        let variables = terms.arguments(list)?;
        variables.iter().try_for_each(|&ty| self.check_type(terms, ty).map(drop))?;
        let is_redex = |terms: &Terms, term: TermId| {
            terms[term].arguments > 0 && matches!(terms.head(term), Node::Lambda(..))
        };
        require(!terms.any(rule.left, is_redex)?, Fault::NotSimplyTyped)?;
        let (left, left_type) = self.term(terms, rule.left, &variables)?;
        let (right, right_type) = self.term(terms, rule.right, &variables)?;
        terms.same(right_type, left_type, Fault::NotSimplyTyped)?;
        Ok(ListedRule { left, right, ..rule })
    }

    /// The new term, and its type. On the way, the two are held as one application.
    fn term(&self, terms: &mut Terms, root: TermId, types: &[TermId]) -> Result<(TermId, TermId)> {
        let visit = |terms: &mut Terms, term: TermId, place: Place| {
            let (Place::Function(context) | Place::Whole(context)) = place else {
                return self.check_type(terms, term).map(Visit::Done);
            };
            let whole = Place::Whole(context);
            let is_full = terms[term].arguments >= self.arity(terms, term);
            require(is_full || place != whole, Fault::NotSimplyTyped)?;
            let ty = match terms[term].node {
                Node::Apply(..) => return Ok(Visit::Enter(Place::Function(context), whole)),
                Node::Lambda(domain, _) => {
                    let inner = terms.apply(context, domain)?;
                    return Ok(Visit::Enter(Place::Domain, Place::Whole(inner)));
                }
                Node::Symbol(symbol) => self.symbols[symbol as usize].ty,
                Node::Variable(variable) => *entry(types, variable)?,
                Node::Bound(index) => terms.lookup(context, index)?,
                _ => TYPE,
            };
            require(ty != TYPE, Fault::NotSimplyTyped)?;
            terms.apply(term, ty).map(Visit::Done)
        };
        let join = |terms: &mut Terms, term, left, right| self.join(terms, term, left, right);
        let typed = terms.fold(Walk::Shared, (root, Place::Whole(EMPTY)), visit, join)?;
        halves(terms, typed)
    }

    fn join(&self, terms: &mut Terms, term: TermId, left: TermId, right: TermId) -> Result<TermId> {
        let (right, right_type) = halves(terms, right)?;
        if let Node::Lambda(..) = terms[term].node {
            let lambda = terms.make(Node::Lambda(left, right))?;
            let product = terms.make(Node::Product(left, right_type))?;
            return terms.apply(lambda, product);
        }
        let (left, left_type) = halves(terms, left)?;
        let (domain, codomain) = terms.as_product(left_type)?;
        terms.same(right_type, domain, Fault::NotSimplyTyped)?;
        let is_declared = terms[term].arguments <= self.arity(terms, term);
        let applied = match self.applications.get(&left_type) {
            Some(&symbol) if !is_declared => terms.apply_all(symbol, &[left, right])?,
            _ => terms.apply(left, right)?,
        };
        terms.apply(applied, codomain)
    }

    fn arity(&self, terms: &Terms, term: TermId) -> u32 {
        terms.head_symbol(term).map_or(0, |symbol| self.symbols[symbol as usize].fewest_arguments)
    }
}

fn halves(terms: &Terms, pair: TermId) -> Result<(TermId, TermId)> {
    Ok(terms[pair].node.children().ok_or(Fault::NotSimplyTyped)?)
}
