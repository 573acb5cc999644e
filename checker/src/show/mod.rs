//! The kernel's terms and sizes, as text for people.
//!
//! Give a `&Source` where there is one, and the text has its syntax and its names. A `&Statement`
//! alone is written as `.cac`.

mod binders;

use std::borrow::Cow;

use sizecert_certs::{Cell, RuleId, Size, Statement, SymbolId, TermId};
use sizecert_syntax::Source;
use sizecert_syntax::print::{Notation, Syntax, View};
use sizecert_verifier::workbench::{Node, Terms};

pub(crate) use sizecert_syntax::print::SizePrinter;

/// A term or a size in a message is cut after this many bytes.
const LIMIT: usize = 400;

/// A statement, and how to write about it.
pub(crate) struct Names<'a> {
    pub notation: Notation<'a>,
    pub statement: Cow<'a, Statement>,
}

impl<'a> From<&'a Source> for Names<'a> {
    fn from(source: &'a Source) -> Self {
        Names { notation: Notation::of(source), ..Names::from(&source.statement) }
    }
}

impl<'a> From<&'a Statement> for Names<'a> {
    fn from(statement: &'a Statement) -> Self {
        Names { notation: Notation::default(), statement: Cow::Borrowed(statement) }
    }
}

impl Names<'_> {
    pub fn symbol(&self, symbol: SymbolId) -> String {
        self.notation.name(&self.statement.symbols[symbol as usize].name)
    }

    /// Distinct names for the variables of these rules, one after another, and for `more` after them.
    pub fn variables(&self, rules: &[RuleId], more: usize) -> Vec<String> {
        let listed = rules.iter().flat_map(|&rule| &self.statement.rules[rule as usize].variables);
        self.notation.variables(listed.map(|variable| &*variable.name), more)
    }

    /// A node with no size, for the printer.
    pub fn view(&self, variables: &[String], node: Node) -> View {
        let omits_holes = matches!(self.notation.syntax(), Syntax::Dedukti | Syntax::Lambdapi);
        View::Atom(match node {
            Node::Bound(index) => return View::Bound(index),
            Node::Apply(left, right) => return View::Apply(left, right),
            Node::Lambda(left, right) => return View::Lambda(left, right),
            Node::Product(left, right) => return View::Product(left, right),
            Node::Type => self.notation.sort().into(),
            Node::Kind => "Kind".into(),
            Node::Hole => if omits_holes { "_" } else { "?" }.into(),
            Node::Symbol(symbol) | Node::Sized(symbol, _) => self.symbol(symbol),
            Node::Variable(number) => (variables.get(number as usize).cloned())
                .unwrap_or_else(|| self.notation.variable(&format!("x{number}"))),
        })
    }

    /// With names for the arguments that a short rule leaves out.
    fn variables_in_message(&self, rules: &[RuleId]) -> Vec<String> {
        const UNLISTED: usize = 32;
        self.variables(rules, UNLISTED)
    }
}

pub(crate) fn symbol<'a>(names: impl Into<Names<'a>>, symbol: SymbolId) -> String {
    names.into().symbol(symbol)
}

/// A variable of `rule`. A wildcard or a missing argument gets a name that no other has.
pub(crate) fn variable<'a>(
    names: impl Into<Names<'a>>,
    rule: Option<RuleId>,
    variable: u32,
) -> String {
    let names = names.into();
    match names.view(&names.variables_in_message(rule.as_slice()), Node::Variable(variable)) {
        View::Atom(name) => name,
        _ => unreachable!("a variable is an atom"),
    }
}

/// A term without its sizes, with the names that `rules` give to variables and binders. The
/// variables of a second rule follow those of the first, as in a critical pair.
pub(crate) fn term<'a>(
    names: impl Into<Names<'a>>,
    terms: &Terms,
    rules: impl IntoIterator<Item = RuleId>,
    root: TermId,
) -> String {
    let names = names.into();
    let rules = Vec::from_iter(rules);
    let variables = names.variables_in_message(&rules);
    let view = |term: TermId| names.view(&variables, terms[term].node);
    let mut scope = names.notation.scope(rules.iter().copied(), []);
    if let Some(&rule) = rules.first().filter(|_| terms[root].loose > 0) {
        scope = scope.under(binders::around(&names, rule, terms, root));
    }
    scope.term(root, &view, LIMIT)
}

/// A size for a message.
pub(crate) fn size(size: &Size, name: &dyn Fn(Cell) -> String) -> String {
    SizePrinter { name, limit: LIMIT, is_signed: false }.size(size)
}
