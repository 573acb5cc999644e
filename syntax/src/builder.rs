//! Collects what a reader finds into a [`Source`].

use foldhash::{HashMap, HashSet};
use sizecert_certs::{Firing, Matching, Rule, RuleId, Statement, Symbol, SymbolId, Term, TermId};

use crate::binder_names::{BinderNames, Owner};
use crate::draft::{Draft, Theory};
use crate::fault::{Fault, Result, cite};
use crate::terms::Terms;
use crate::usage::Usage;
use crate::{File, Format, Hints, Place, Source};

#[derive(Default)]
pub(crate) struct Builder {
    /// The file that is being read.
    pub file: u32,
    /// Whether several files are read as one system.
    pub several_roots: bool,
    pub terms: Terms,
    /// Its table stays empty until the end.
    pub statement: Statement,
    pub hints: Hints,
    pub usage: Usage,
    pub injective: Vec<SymbolId>,
    pub symbol_places: Vec<Place>,
    pub rule_places: Vec<Place>,
    /// The work spent on copies for names that share a type.
    pub copied: usize,
    variable_types: Vec<Vec<Option<TermId>>>,
    binder_names: BinderNames,
    ids: HashMap<String, SymbolId>,
    attributes: HashSet<(SymbolId, &'static str)>,
}

impl Builder {
    pub fn place(&self, offset: usize) -> Place {
        Place { file: self.file, offset: offset as u32 }
    }

    pub fn find(&self, name: &str) -> Option<SymbolId> {
        self.ids.get(name).copied()
    }

    /// Finds a symbol of the module whose names start with `prefix`.
    pub fn find_in(&self, prefix: &str, name: &str) -> Option<SymbolId> {
        if prefix.is_empty() { self.find(name) } else { self.find(&[prefix, name].concat()) }
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.statement.symbols[id as usize]
    }

    pub fn declare(
        &mut self,
        offset: usize,
        name: &str,
        ty: TermId,
        arity: u32,
    ) -> Result<SymbolId> {
        let id = self.statement.symbols.len() as SymbolId;
        if let Some(first) = self.ids.insert(name.into(), id) {
            let elsewhere = self.symbol_places[first as usize].file != self.file;
            let first = if elsewhere { ", first in another file" } else { "" };
            return Err(Fault::invalid(offset, format!("{} is declared twice{first}", cite(name))));
        }
        self.statement.symbols.push(Symbol { name: name.into(), ty, arity });
        self.symbol_places.push(self.place(offset));
        self.binder_names.assign(Owner::Symbol(id));
        Ok(id)
    }

    /// Adds an abstraction or a product, whose variable may have a name.
    pub fn binder(&mut self, binder: Term, name: Option<&str>) -> TermId {
        let id = self.terms.add(binder);
        if let Some(name) = name {
            self.binder_names.add(id, name);
        }
        id
    }

    /// Refuses a second hint, arity or theory for one symbol.
    pub fn once(&mut self, offset: usize, symbol: SymbolId, attribute: &'static str) -> Result<()> {
        if self.attributes.insert((symbol, attribute)) {
            return Ok(());
        }
        let name = cite(&self.symbol(symbol).name);
        Err(Fault::invalid(offset, format!("the {attribute} of {name} is given twice")))
    }

    /// The error is for the formats that allow any left side. The others test the head first.
    pub fn rule(&mut self, draft: Draft) -> Result<()> {
        let Draft { offset, variables, types, left, right, firing } = draft;
        // With declared types, explicit application can give an applied variable a head.
        let is_typed = self.statement.matching == Matching::Plain && !types.is_empty();
        let may_get_head = is_typed && matches!(self.terms.get(left), Term::Apply(..));
        let head = self.terms.head(left);
        if !matches!((head, may_get_head), (Term::Symbol(_), _) | (Term::Variable(_), true)) {
            let message = "a left side that is not headed by a function symbol is not supported";
            return Err(Fault::unsupported(offset, message));
        }
        self.binder_names.assign(Owner::Rule(self.statement.rules.len() as RuleId));
        self.statement.rules.push(Rule { variables: variables.list, left, right, firing });
        self.variable_types.push(types);
        self.rule_places.push(self.place(offset));
        Ok(())
    }

    pub fn equations(&mut self, offset: usize, symbol: SymbolId, theory: Theory) -> Result<()> {
        self.once(offset, symbol, "theory")?;
        let commutativity = Draft::commutativity(offset, symbol, &mut self.terms);
        self.rule(commutativity)?;
        if theory == Theory::AssociativeCommutative {
            let associativity = Draft::associativity(offset, symbol, &mut self.terms);
            self.rule(associativity)?;
        }
        Ok(())
    }

    pub fn has_same_system(&self, other: &Builder) -> bool {
        self.statement == other.statement
            && self.terms.nodes() == other.terms.nodes()
            && self.variable_types == other.variable_types
            && self.injective == other.injective
    }

    pub fn finish(mut self, format: Format, mut files: Vec<File>) -> Source {
        let Statement { symbols, rules, terms, .. } = &mut self.statement;
        let roots = (symbols.iter_mut().map(|symbol| &mut symbol.ty))
            .chain(rules.iter_mut().flat_map(terms_of))
            .chain(self.variable_types.iter_mut().flatten().flatten());
        let (table, new_ids) = self.terms.renumber(roots);
        *terms = table;
        self.binder_names.renumber(&new_ids);
        files[0].usage = self.usage;
        files[0].binder_names = self.binder_names;
        Source {
            format,
            statement: self.statement,
            hints: self.hints,
            symbol_places: self.symbol_places,
            rule_places: self.rule_places,
            variable_types: self.variable_types,
            injective: self.injective,
            files,
        }
        .restrain()
    }
}

fn terms_of(rule: &mut Rule) -> impl Iterator<Item = &mut TermId> {
    let conditions = match &mut rule.firing {
        Firing::Conditional(conditions) => Some(conditions),
        _ => None,
    };
    [&mut rule.left, &mut rule.right].into_iter().chain(conditions)
}
