//! Builds the next statement. Its table of terms, its symbols and its rules start with the old ones,
//! so that old numbers keep their meaning.

use rustc_hash::FxHashSet;
use sizecert_certs::{
    Calculus, Firing, Reduction, Rule, RuleId, Statement, Symbol, SymbolId, TermId, Translation,
    Variable,
};
use sizecert_syntax::Place;
use sizecert_verifier::workbench::{ListedRule, Listing, Node, Result, Terms, Theory};

use super::{Problem, Step};
use crate::typing::{Rewriter, Tables, unlimited};

/// The kernel's view of a reworked statement.
pub(crate) fn load(statement: &Statement) -> Result<Theory> {
    let mut terms = Terms::new(unlimited())?;
    let listing = Listing::load_reworked(&mut terms, statement)?;
    Theory::new(terms, &listing)
}

/// The body of a binder that binds a rule's `variable` in `term`.
pub(super) fn bind(terms: &mut Terms, term: TermId, variable: TermId) -> Result<TermId> {
    terms.map(term, |terms, part, depth| {
        (part == variable).then(|| terms.make(Node::Bound(depth))).transpose()
    })
}

pub(crate) struct Editor {
    /// The statement as of the latest [`Editor::refresh`]. Terms keep their ids throughout.
    pub theory: Theory,
    pub tables: Tables,
    /// The old statement, on the same terms.
    pub old: Listing,
    /// All but its statement, which is the old one until the end.
    pub problem: Problem,
    reduced: Vec<(SymbolId, Vec<Reduction>)>,
    names: FxHashSet<String>,
    /// Whether the theory lacks some change.
    is_stale: bool,
}

impl Editor {
    /// Until it is refreshed, its theory has no rules, since the old ones may have no head.
    pub fn new(problem: &Problem) -> Result<Editor> {
        let mut terms = Terms::new(unlimited())?;
        let old = Listing::load_reworked(&mut terms, problem.statement())?;
        let theory = Theory::new(terms, &Listing { rules: vec![], ..old.clone() })?;
        let tables = Tables::new(&problem.source, &theory);
        let names = tables.statement.symbols.iter().map(|symbol| symbol.name.clone()).collect();
        Ok(Editor {
            theory,
            tables,
            old,
            problem: problem.clone(),
            reduced: vec![],
            names,
            is_stale: true,
        })
    }

    /// Brings the theory up to date with the changes so far.
    pub fn refresh(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.is_stale) {
            return Ok(());
        }
        let mut terms = std::mem::replace(&mut self.theory.terms, Terms::new(unlimited())?);
        let listing = Listing::load_reworked(&mut terms, &self.tables.statement)?;
        self.theory = Theory::new(terms, &listing)?;
        Ok(())
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.theory.terms
    }

    pub fn rewriter(&mut self) -> Rewriter<'_> {
        Rewriter { theory: &mut self.theory, tables: &mut self.tables }
    }

    pub fn export(&mut self, term: TermId) -> TermId {
        self.tables.export(&mut self.theory, term)
    }

    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.tables.statement.symbols[symbol as usize].name
    }

    /// Gives the symbol, and its term. Its name gets as many primes as it takes to be new.
    pub fn add_symbol(
        &mut self,
        mut name: String,
        ty: TermId,
        place: Place,
    ) -> Result<(SymbolId, TermId)> {
        while !self.names.insert(name.clone()) {
            name.push('\'');
        }
        let is_first_order = self.old.calculus == Calculus::FirstOrder;
        let arity = if is_first_order { self.terms().telescope(ty)?.0.len() as u32 } else { 0 };
        let ty = self.export(ty);
        let symbol = self.tables.statement.symbols.len() as SymbolId;
        self.tables.statement.symbols.push(Symbol { name, ty, arity });
        self.problem.source.symbol_places.push(place);
        self.is_stale = true;
        Ok((symbol, self.terms().make(Node::Symbol(symbol))?))
    }

    pub fn reduce_type(&mut self, symbol: SymbolId, reduct: TermId, steps: Vec<Reduction>) {
        self.tables.statement.symbols[symbol as usize].ty = self.export(reduct);
        self.reduced.push((symbol, steps));
        self.is_stale = true;
    }

    /// Variables that the rule did not have get a name of their own.
    pub fn set_rule(&mut self, id: RuleId, rule: ListedRule) {
        let (left, right) = (self.export(rule.left), self.export(rule.right));
        let firing = match rule.firing {
            Firing::AtTypes(types) => Firing::AtTypes(self.export(types)),
            Firing::Conditional(list) => Firing::Conditional(self.export(list)),
            firing => firing,
        };
        let written = &mut self.tables.statement.rules[id as usize];
        (written.left, written.right, written.firing) = (left, right, firing);
        written.variables.resize(rule.variables as usize, Variable { name: "_".into() });
        self.is_stale = true;
    }

    /// Adds a rule that has the place, the variables' names and the origin of the rule `like`.
    pub fn add_rule_like(&mut self, like: RuleId, rule: ListedRule) -> RuleId {
        let source = &self.problem.source;
        let place = source.rule_places[like as usize];
        let declared = source.variable_types.get(like as usize).cloned().unwrap_or_default();
        let variables = self.tables.statement.rules[like as usize].variables.clone();
        let id = self.push_rule(variables, place, self.problem.origins[like as usize], rule);
        self.problem.source.variable_types.resize(id as usize, vec![]);
        self.problem.source.variable_types.push(declared);
        id
    }

    /// Adds a rule that stands for none of the source's, at the place of a symbol.
    pub fn add_rule_for(&mut self, symbol: SymbolId, rule: ListedRule) -> RuleId {
        self.push_rule(vec![], self.problem.source.symbol_places[symbol as usize], None, rule)
    }

    fn push_rule(
        &mut self,
        variables: Vec<Variable>,
        place: Place,
        origin: Option<RuleId>,
        rule: ListedRule,
    ) -> RuleId {
        let id = self.tables.statement.rules.len() as RuleId;
        self.tables.statement.rules.push(Rule {
            variables,
            left: 0,
            right: 0,
            firing: Firing::Always,
        });
        self.problem.source.rule_places.push(place);
        self.problem.origins.push(origin);
        self.set_rule(id, rule);
        id
    }

    /// A rule of the theory, as it is listed.
    pub fn rule(&self, rule: RuleId) -> ListedRule {
        let info = self.theory.rule(rule);
        ListedRule {
            left: info.left,
            right: info.right,
            variables: info.variables,
            firing: info.firing,
        }
    }

    pub fn has_changed(&self) -> bool {
        let (old, new) = (self.problem.statement(), &self.tables.statement);
        old.symbols != new.symbols || old.rules != new.rules
    }

    /// A statement that has not changed needs no reworking.
    pub fn finish(mut self, translation: Translation) -> Problem {
        if self.has_changed() {
            let old = std::mem::take(&mut self.problem.source.statement);
            self.reduced.sort_by_key(|(symbol, _)| *symbol);
            self.problem.steps.push(Step { old, translation, reduced: self.reduced });
        }
        self.problem.source.statement = self.tables.statement;
        self.problem
    }
}
