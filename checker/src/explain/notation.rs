//! Names and terms as text, within a limit on all that is written.

use std::cell::Cell;
use std::collections::HashSet;

use sizecert_certs::{Rewrite, RuleId, Statement, SymbolId, TermId};
use sizecert_syntax::print::{self, View};
use sizecert_verifier::workbench::{Node, Slot, Terms, Theory};

const NAME_CHARACTERS: usize = 200;
/// The printer walks a whole application before it writes its head.
const MOST_ARGUMENTS: u32 = 256;
/// What a piece of text costs beside its bytes, so that their number is bounded too.
const OVERHEAD: usize = 16;

pub(super) struct Notation<'a> {
    pub statement: &'a Statement,
    /// The most bytes of one term or size.
    pub width: usize,
    room: Cell<usize>,
    cut: Cell<bool>,
}

/// What a term needs to be printed.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub variables: &'a [String],
    /// How many bound variables the context has.
    pub depth: u32,
    /// What follows the constant type at a slot: nothing for `inf`, or `^` and a size.
    pub annotation: &'a dyn Fn(Slot) -> String,
}

impl<'a> Scope<'a> {
    pub fn new(variables: &'a [String]) -> Scope<'a> {
        Scope { variables, depth: 0, annotation: &|_| String::new() }
    }
}

impl<'a> Notation<'a> {
    pub fn new(statement: &'a Statement, width: usize, room: usize) -> Notation<'a> {
        Notation { statement, width, room: Cell::new(room), cut: Cell::new(false) }
    }

    /// Starts a part of the output, which a long part before it must not crowd out.
    pub fn refill(&self, room: usize) {
        self.room.set(room);
    }

    pub fn room(&self) -> usize {
        self.room.get()
    }

    /// Ask before each entry of a list. A no is recorded as a cut.
    pub fn has_room(&self) -> bool {
        self.cut.set(self.cut.get() || self.room.get() == 0);
        self.room.get() > 0
    }

    /// The entries of a list that there is room for.
    pub fn fitting<I: IntoIterator>(&self, items: I) -> impl Iterator<Item = I::Item> {
        items.into_iter().take_while(|_| self.has_room())
    }

    pub fn was_cut(&self) -> bool {
        self.cut.get()
    }

    pub fn spend(&self, bytes: usize) {
        self.room.set(self.room.get().saturating_sub(bytes));
    }

    /// Pays for a piece of text, and cuts it to the width.
    pub fn keep(&self, mut text: String) -> String {
        if text.len() > self.width {
            let end = (0..=self.width).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
            text.replace_range(end.., "…");
            self.cut.set(true);
        }
        self.spend(text.len() + OVERHEAD);
        text
    }

    /// Joins pieces, and asks for no more of them than fit the width.
    pub fn list(&self, pieces: impl IntoIterator<Item = String>, separator: &str) -> String {
        let mut text = String::new();
        for (position, piece) in pieces.into_iter().enumerate() {
            text.extend([if position > 0 { separator } else { "" }, &piece]);
            if text.len() > self.width {
                break;
            }
        }
        self.keep(text)
    }

    /// A long name is cut, and then its number tells it from others.
    fn name(&self, name: &str, number: usize, print: fn(&str) -> String) -> String {
        let text = match name.char_indices().nth(NAME_CHARACTERS) {
            None => print(name),
            Some((end, _)) => {
                self.cut.set(true);
                format!("{}…{number}", print(&name[..end]))
            }
        };
        self.spend(text.len());
        text
    }

    pub fn symbol(&self, symbol: SymbolId) -> String {
        self.name(&self.statement.symbols[symbol as usize].name, symbol as usize, print::name)
    }

    pub fn symbols(&self, symbols: impl IntoIterator<Item = SymbolId>, separator: &str) -> String {
        self.list(symbols.into_iter().map(|symbol| self.symbol(symbol)), separator)
    }

    /// `rule 1`, `rules 1, 2`.
    pub fn rule_numbers(&self, rules: &[RuleId]) -> String {
        let noun = if rules.len() == 1 { "rule" } else { "rules" };
        format!("{noun} {}", self.list(rules.iter().map(RuleId::to_string), ", "))
    }

    /// Distinct names for the variables of these rules, one after another, and for `fresh` more.
    pub fn variables(&self, rules: &[RuleId], fresh: usize) -> Vec<String> {
        let listed = rules.iter().flat_map(|&rule| &self.statement.rules[rule as usize].variables);
        let names = listed.map(|variable| variable.name.as_str());
        let mut taken = HashSet::new();
        let write = |(number, name): (usize, &str)| {
            let mut name = match name {
                "_" => format!("$_{number}"),
                "" => format!("$v{number}"),
                _ => self.name(name, number, print::variable),
            };
            while !taken.insert(name.clone()) {
                name = format!("{name}'{number}");
            }
            self.spend(OVERHEAD);
            name
        };
        names.chain(std::iter::repeat_n("", fresh)).enumerate().map(write).collect()
    }

    pub fn term(&self, terms: &Terms, scope: Scope, root: TermId) -> String {
        let view = |term: TermId| {
            self.spend(1);
            View::Atom(match terms[term].node {
                Node::Apply(..) if terms[term].arguments > MOST_ARGUMENTS => {
                    self.cut.set(true);
                    let head = terms.head(term).symbol().map(|head| self.symbol(head));
                    format!("({} … {} arguments)", head.unwrap_or_default(), terms[term].arguments)
                }
                Node::Apply(left, right) => return View::Apply(left, right),
                Node::Lambda(left, right) => return View::Lambda(left, right),
                Node::Product(left, right) => return View::Product(left, right),
                Node::Bound(index) => return View::Bound(index),
                Node::Type => "Type".into(),
                Node::Kind => "Kind".into(),
                Node::Hole => "?".into(),
                Node::Symbol(symbol) => self.symbol(symbol),
                Node::Sized(symbol, slot) => self.symbol(symbol) + &(scope.annotation)(slot),
                Node::Variable(number) => (scope.variables.get(number as usize).cloned())
                    .unwrap_or_else(|| format!("$v{number}")),
            })
        };
        self.keep(print::term_in(scope.depth, root, &view, self.width + 4))
    }

    /// `left --> right`, with the names that [`Notation::variables`] gave.
    pub fn rule(&self, kernel: &Theory, rule: RuleId, variables: &[String]) -> String {
        let info = kernel.rules[rule as usize];
        let side = |side| self.term(&kernel.terms, Scope::new(variables), side);
        format!("{} --> {}", side(info.left), side(info.right))
    }
}

pub(super) fn rewrite(by: Rewrite) -> String {
    match by {
        Rewrite::Beta => "beta".into(),
        Rewrite::Rule(rule) => format!("rule {rule}"),
        Rewrite::Equation(equation) => format!("equation {equation}"),
    }
}

/// `1 rule`, `2 rules`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
