//! Names, terms and rules in the syntax of a source, with the names that it uses.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use sizecert_certs::{Firing, Rule, RuleId, Statement, SymbolId, Term, TermId};

use super::syntax::own_name;
use super::term::Printer;
use super::{Scope, Syntax, Text, View, conditions, occurrences, view_with};
use crate::Source;
use crate::binder_names::Owner;

/// A rule of a large proof has more binders than any message shows.
const MOST_BINDERS: usize = 1 << 12;

/// How to write for the author of a source. The default is `.cac`, with names of its own choice.
///
/// ```
/// use std::path::Path;
/// use sizecert_syntax::{ReadOptions, print::Notation, read_bytes};
///
/// let text = b"A : Type. def + : (A -> A) -> A. [F] + (n => F n) --> + (m => + (_ => F m)).";
/// let source = read_bytes(Path::new("a.dk"), text, &ReadOptions::default())?;
/// let printed = Notation::of(&source).rule(&source.statement, 0, 100);
/// assert_eq!(printed, "[F] + (n => F n) --> + (m => + (_ => F m))");
/// # Ok::<(), sizecert_syntax::ReadError>(())
/// ```
#[derive(Clone, Default)]
pub struct Notation<'a> {
    syntax: Syntax,
    source: Option<&'a Source>,
    /// How many symbols have each name, which for Lambdapi is without its module.
    symbols: OnceCell<HashMap<String, usize>>,
}

impl<'a> Notation<'a> {
    pub fn of(source: &'a Source) -> Self {
        Notation { syntax: Syntax::of(source), source: Some(source), symbols: OnceCell::new() }
    }

    /// For a source that was exported from another language.
    pub fn with_syntax(self, syntax: Syntax) -> Self {
        Notation { syntax, symbols: OnceCell::new(), ..self }
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// A symbol's name. In Lambdapi it has its module only if another symbol would look the same.
    pub fn name(&self, name: &str) -> String {
        let is_enough = self.syntax == Syntax::Lambdapi && self.symbols_named(own_name(name)) <= 1;
        self.syntax.name(if is_enough { own_name(name) } else { name })
    }

    /// A rule's variable.
    pub fn variable(&self, name: &str) -> String {
        self.syntax.variable(name)
    }

    /// The sort of types.
    pub fn sort(&self) -> &'static str {
        self.syntax.sort()
    }

    /// Distinct names for these variables, and for `more` after them. A wildcard, and a variable
    /// whose name is taken, gets one that is no other variable's or symbol's.
    pub fn variables<'n>(
        &self,
        names: impl IntoIterator<Item = &'n str>,
        more: usize,
    ) -> Vec<String> {
        let names: Vec<&str> = names.into_iter().chain(std::iter::repeat_n("_", more)).collect();
        let written: HashSet<&str> = names.iter().copied().collect();
        let letters = ["x", "y", "z", "u", "v", "w"].into_iter().map(String::from);
        let mut fresh = (letters.chain((1..).map(|number: u64| format!("x{number}"))))
            .filter(|name| !written.contains(&**name) && self.symbols_named(name) == 0);
        let mut taken = HashSet::new();
        let write = |name| match name != "_" && taken.insert(name) {
            true => self.variable(name),
            false => self.variable(&fresh.next().unwrap_or_default()),
        };
        names.into_iter().map(write).collect()
    }

    /// [`Notation::variables`] for the variables of one rule.
    pub fn variables_of(&self, rule: &Rule, more: usize) -> Vec<String> {
        self.variables(rule.variables.iter().map(|variable| &*variable.name), more)
    }

    fn symbols_named(&self, name: &str) -> usize {
        let counts = self.symbols.get_or_init(|| {
            let mut counts = HashMap::new();
            for symbol in self.source.iter().flat_map(|source| &source.statement.symbols) {
                let name = match self.syntax {
                    Syntax::Lambdapi => own_name(&symbol.name),
                    _ => &symbol.name,
                };
                *counts.entry(name.to_string()).or_default() += 1;
            }
            counts
        });
        counts.get(name).copied().unwrap_or(0)
    }

    /// A printer for terms that come from these rules, and from the types of these symbols.
    pub fn scope(
        &self,
        rules: impl IntoIterator<Item = RuleId>,
        symbols: impl IntoIterator<Item = SymbolId>,
    ) -> Scope {
        let mut scope = Scope::new(self.syntax);
        let Some(Source { statement, .. }) = self.source else { return scope };
        for id in rules {
            let Some(rule) = statement.rules.get(id as usize) else { continue };
            self.learn(&mut scope, Owner::Rule(id), &self.variables_of(rule, 0));
            // Dedukti reads the body of a definition with its symbol.
            if let Some(&Term::Symbol(defined)) = statement.terms.get(rule.left as usize) {
                self.learn(&mut scope, Owner::Symbol(defined), &[]);
            }
        }
        for symbol in symbols {
            self.learn(&mut scope, Owner::Symbol(symbol), &[]);
        }
        scope
    }

    fn learn(&self, scope: &mut Scope, owner: Owner, variables: &[String]) {
        let Some(Source { statement, files, .. }) = self.source else { return };
        let binders = files.first().map_or(&[][..], |file| file.binder_names.of(owner));
        for (binder, name) in binders.iter().take(MOST_BINDERS) {
            scope.learn(*binder, name, &|id| self.view(statement, variables, id));
        }
    }

    /// A node of a statement, where a rule's variables have these names.
    pub fn view(&self, statement: &Statement, variables: &[String], id: TermId) -> View {
        let hole = if self.syntax.omits_holes() { "_" } else { "?" };
        view_with(statement, variables, id, &|name| self.name(name), [self.sort(), hole])
    }

    /// `name : type`, cut with `…` after `limit` bytes.
    pub fn declaration(&self, statement: &Statement, symbol: SymbolId, limit: usize) -> String {
        let mut text = Text::new(limit);
        if let Some(declared) = statement.symbols.get(symbol as usize) {
            text.push(&format!("{} : ", self.name(&declared.name)));
            let view = |id| self.view(statement, &[], id);
            Printer::in_scope(&self.scope([], [symbol]), &view).print(declared.ty, &mut text);
        }
        text.text
    }

    /// A rule as its author wrote it, cut with `…` after `limit` bytes.
    pub fn rule(&self, statement: &Statement, rule: RuleId, limit: usize) -> String {
        let Some(listed) = statement.rules.get(rule as usize) else {
            return format!("<rule {rule}>");
        };
        let mut variables = self.variables_of(listed, 0);
        let counts = occurrences(statement, listed, limit);
        for ((name, variable), count) in variables.iter_mut().zip(&listed.variables).zip(counts) {
            if variable.name == "_" && count <= 1 {
                *name = "_".into();
            }
        }
        self.rule_in(&self.scope([rule], []), statement, rule, &variables, limit)
    }

    /// As [`Notation::rule`], with the names of this scope and these variables.
    pub fn rule_in(
        &self,
        scope: &Scope,
        statement: &Statement,
        id: RuleId,
        variables: &[String],
        limit: usize,
    ) -> String {
        let Some(rule) = statement.rules.get(id as usize) else { return format!("<rule {id}>") };
        let view = |id| self.view(statement, variables, id);
        let marks = RuleMarks::of(self.syntax);
        let mut text = Text::new(limit);
        if self.syntax == Syntax::Dedukti && rule.firing != Firing::Equation {
            let named = variables.iter().take(rule.variables.len()).filter(|name| *name != "_");
            text.push(&format!("[{}] ", named.map(String::as_str).collect::<Vec<_>>().join(", ")));
        }
        let mut write = |before: &str, term: TermId| {
            text.push(before);
            Printer::in_scope(scope, &view).print(term, &mut text);
        };
        let is_equation = rule.firing == Firing::Equation;
        let [open, arrow] = if is_equation { marks.equation } else { marks.rule };
        write(open, rule.left);
        write(arrow, rule.right);
        let conditions = conditions(statement, rule);
        for (position, &term) in conditions.iter().enumerate() {
            let before = if position == 0 { marks.first_test } else { marks.later_test };
            write(if position % 2 == 0 { before } else { marks.pattern }, term);
        }
        if self.syntax == Syntax::Ari {
            text.push(if conditions.is_empty() { ")" } else { "))" });
        }
        text.text
    }

    /// What stands between the sides of a rule, or of a step.
    pub fn arrow(&self) -> &'static str {
        match self.syntax {
            Syntax::Cac | Syntax::Dedukti => "-->",
            Syntax::Lambdapi => "↪",
            Syntax::Ari | Syntax::Functional => "->",
        }
    }
}

/// What stands before each term of a rule.
struct RuleMarks {
    rule: [&'static str; 2],
    equation: [&'static str; 2],
    first_test: &'static str,
    later_test: &'static str,
    pattern: &'static str,
}

impl RuleMarks {
    fn of(syntax: Syntax) -> RuleMarks {
        let with_arrow = |arrow| RuleMarks {
            rule: ["", arrow],
            equation: ["", " = "],
            first_test: " | ",
            later_test: " | ",
            pattern: arrow,
        };
        match syntax {
            Syntax::Cac | Syntax::Dedukti => with_arrow(" --> "),
            Syntax::Lambdapi => with_arrow(" ↪ "),
            Syntax::Functional => RuleMarks { later_test: ", ", ..with_arrow(" -> ") },
            Syntax::Ari => RuleMarks {
                rule: ["(rule ", " "],
                equation: ["(= ", " "],
                first_test: " (= ",
                later_test: ") (= ",
                pattern: " ",
            },
        }
    }
}
