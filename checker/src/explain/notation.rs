//! Names and terms as text, within a limit on all that is written.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

use sizecert_certs::{Rewrite, RuleId, Statement, SymbolId, TermId};
use sizecert_syntax::Source;
use sizecert_syntax::print::{self, Syntax, View};
use sizecert_verifier::workbench::{Node, Slot, Terms};

use super::renaming::{is_long, renamed};
use super::{Explainer, binders};
use crate::show::Names;

/// The printer walks a whole application before it writes its head.
const MOST_ARGUMENTS: u32 = 256;
/// What a piece of text costs beside its bytes, so that their number is bounded too.
const OVERHEAD: usize = 16;

/// Writes about one statement.
pub(super) struct Notation<'a> {
    names: Names<'a>,
    source: Option<&'a Source>,
    /// For a reworked statement, the rule of the source that each of its rules comes from.
    origins: Option<Rc<[Option<RuleId>]>>,
    /// The most bytes of one term or size.
    pub width: usize,
    meter: Rc<Meter>,
}

struct Meter {
    room: Cell<usize>,
    cut: Cell<bool>,
}

/// The names that the terms of one rule, one type or one loop have.
#[derive(Clone)]
pub(super) struct Scope {
    pub variables: Vec<String>,
    pub binders: print::Scope,
}

/// What follows the constant type at a slot: nothing for `inf`, or `^` and a size.
pub(super) type Annotation<'a> = &'a dyn Fn(Slot) -> String;

impl<'a> Notation<'a> {
    pub fn new(
        explainer: &'a Explainer<'a>,
        statement: &'a Statement,
        width: usize,
        room: usize,
    ) -> Notation<'a> {
        let meter = Rc::new(Meter { room: Cell::new(room), cut: Cell::new(false) });
        let names = Names {
            notation: explainer.notation.clone(),
            statement: renamed(statement, explainer.source),
        };
        Notation { names, source: explainer.source, origins: None, width, meter }
    }

    /// For a statement that a reworking gives. The two share their limits.
    pub fn about(&self, statement: &'a Statement, origins: &[Option<RuleId>]) -> Notation<'a> {
        let notation = self.names.notation.clone();
        let names = Names { notation, statement: renamed(statement, self.source) };
        Notation { names, origins: Some(origins.into()), meter: self.meter.clone(), ..*self }
    }

    /// The rule of the certificate's own statement that a rule comes from.
    pub fn origin(&self, rule: RuleId) -> Option<RuleId> {
        self.origins.as_ref().map_or(Some(rule), |origins| origins[rule as usize])
    }

    /// For sized types and measures. They are `.cac` if `are_hints`, so that they can be pasted back.
    pub fn for_hints(&self, are_hints: bool) -> Notation<'_> {
        let syntax = if are_hints { Syntax::Cac } else { self.syntax() };
        let notation = self.names.notation.clone().with_syntax(syntax);
        let names = Names { notation, statement: Cow::Borrowed(&*self.names.statement) };
        Notation { names, origins: self.origins.clone(), meter: self.meter.clone(), ..*self }
    }

    pub fn syntax(&self) -> Syntax {
        self.names.notation.syntax()
    }

    /// What stands between a term and its reduct.
    pub fn arrow(&self) -> &'static str {
        self.names.notation.arrow()
    }

    pub fn sort(&self) -> &'static str {
        self.names.notation.sort()
    }

    /// Starts a part of the output, which a long part before it must not crowd out.
    pub fn refill(&self, room: usize) {
        self.meter.room.set(room);
    }

    pub fn room(&self) -> usize {
        self.meter.room.get()
    }

    /// Ask before each entry of a list. A no is recorded as a cut.
    pub fn has_room(&self) -> bool {
        if self.room() == 0 {
            self.note_cut();
        }
        self.room() > 0
    }

    /// The entries of a list that there is room for.
    pub fn fitting<T>(&self, entries: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        entries.into_iter().take_while(|_| self.has_room())
    }

    pub fn note_cut(&self) {
        self.meter.cut.set(true);
    }

    pub fn was_cut(&self) -> bool {
        self.meter.cut.get()
    }

    pub fn spend(&self, bytes: usize) {
        self.meter.room.set(self.room().saturating_sub(bytes));
    }

    /// Pays for a piece of text, and cuts it to the width.
    pub fn keep(&self, mut text: String) -> String {
        if text.len() > self.width {
            let end = (0..=self.width).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
            text.replace_range(end.., "…");
            self.note_cut();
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

    pub fn symbol(&self, symbol: SymbolId) -> String {
        let written = &self.names.statement.symbols[symbol as usize].name;
        if is_long(written) {
            self.note_cut();
        }
        self.spend(written.len());
        self.names.symbol(symbol)
    }

    pub fn symbols(&self, symbols: impl IntoIterator<Item = SymbolId>, separator: &str) -> String {
        self.list(symbols.into_iter().map(|symbol| self.symbol(symbol)), separator)
    }

    /// `rule 1`, `rules 1, 2`.
    pub fn rule_numbers(&self, rules: &[RuleId]) -> String {
        let noun = if rules.len() == 1 { "rule" } else { "rules" };
        format!("{noun} {}", self.list(rules.iter().map(RuleId::to_string), ", "))
    }

    /// For the variables of these rules, one after another, and for `fresh` more.
    pub fn scope(&self, rules: &[RuleId], fresh: usize) -> Scope {
        self.scope_with(rules, fresh, [])
    }

    /// Likewise, where the types of these symbols may turn up.
    pub fn scope_with(
        &self,
        rules: &[RuleId],
        fresh: usize,
        symbols: impl IntoIterator<Item = SymbolId>,
    ) -> Scope {
        let variables = self.names.variables(rules, fresh);
        self.spend(variables.iter().map(|name| name.len() + OVERHEAD).sum());
        let origins = rules.iter().filter_map(|&rule| self.origin(rule));
        let symbols = Vec::from_iter(symbols);
        let mut binders = self.names.notation.scope(origins, symbols.iter().copied());
        if let Some(source) = self.source.filter(|_| self.origins.is_some()) {
            for symbol in symbols {
                binders::carry_over(&mut binders, &source.statement, &self.names, symbol);
            }
        }
        Scope { variables, binders }
    }

    /// For two rules, each with `fresh` variables after its own.
    pub fn scope_of_pair(&self, rules: [RuleId; 2], fresh: usize) -> Scope {
        let own = |rule: RuleId| {
            let listed = &self.names.statement.rules[rule as usize].variables;
            listed.iter().map(|variable| &*variable.name).chain(std::iter::repeat_n("_", fresh))
        };
        let variables = self.names.notation.variables(rules.into_iter().flat_map(own), 0);
        self.spend(OVERHEAD * variables.len());
        Scope { variables, ..self.scope(&rules, 0) }
    }

    /// For the type of a symbol.
    pub fn scope_of_type(&self, symbol: SymbolId) -> Scope {
        self.scope_with(&[], 0, [symbol])
    }

    /// For `count` free variables, in terms that these rules rewrite.
    pub fn scope_of_free(&self, count: usize, rules: impl IntoIterator<Item = RuleId>) -> Scope {
        Scope { binders: self.names.notation.scope(rules, []), ..self.scope(&[], count) }
    }

    /// The scope under the binders of `whole` that stand around `part`.
    pub fn around(&self, terms: &Terms, scope: &Scope, whole: TermId, part: TermId) -> Scope {
        let view = |term| self.view(terms, scope, &|_| String::new(), term);
        let binders = scope.binders.clone().around(whole, part, &view);
        self.spend(OVERHEAD * scope.variables.len());
        Scope { variables: scope.variables.clone(), binders }
    }

    /// What the source calls the variable of an abstraction or a product.
    pub fn binder(&self, terms: &Terms, scope: &Scope, binder: TermId) -> Option<String> {
        let view = |term: TermId| self.names.view(&scope.variables, terms[term].node);
        let name = scope.binders.binder_name(binder, &view).filter(|name| !is_long(name))?;
        Some(self.names.notation.name(name))
    }

    fn view(&self, terms: &Terms, scope: &Scope, annotation: Annotation, term: TermId) -> View {
        self.spend(1);
        View::Atom(match terms[term].node {
            Node::Apply(..) if terms[term].arguments > MOST_ARGUMENTS => {
                self.note_cut();
                let head = terms.head(term).symbol().map(|head| self.symbol(head));
                format!("({} … {} arguments)", head.unwrap_or_default(), terms[term].arguments)
            }
            Node::Symbol(symbol) => self.symbol(symbol),
            Node::Sized(symbol, slot) => self.symbol(symbol) + &annotation(slot),
            node => return self.names.view(&scope.variables, node),
        })
    }

    pub fn term(&self, terms: &Terms, scope: &Scope, root: TermId) -> String {
        self.sized_term(terms, scope, &|_| String::new(), root)
    }

    /// A term that stands somewhere in `whole`, perhaps under binders.
    pub fn part(&self, terms: &Terms, scope: &Scope, whole: TermId, part: TermId) -> String {
        match terms[part].loose {
            0 => self.term(terms, scope, part),
            _ => self.term(terms, &self.around(terms, scope, whole, part), part),
        }
    }

    pub fn sized_term(
        &self,
        terms: &Terms,
        scope: &Scope,
        annotation: Annotation,
        root: TermId,
    ) -> String {
        let view = |term| self.view(terms, scope, annotation, term);
        self.keep(scope.binders.term(root, &view, self.width + 4))
    }

    /// With its conditions, and a name for each wildcard.
    pub fn rule(&self, rule: RuleId) -> String {
        let Names { notation, statement } = &self.names;
        let Scope { variables, binders } = self.scope(&[rule], 0);
        let text = notation.rule_in(&binders, statement, rule, &variables, 2 * self.width);
        if text.len() > 2 * self.width {
            self.note_cut();
        }
        self.spend(text.len() + OVERHEAD);
        text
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
