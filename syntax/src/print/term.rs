//! Prints a term of any table.

use sizecert_certs::TermId;

use super::scope::Naming;
use super::syntax::{Binder, Piece, Position};
use super::{Scope, Syntax, Text, bound};

/// One node, as the printer sees it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum View {
    /// Printed as it is. Render names with [`name`](super::name) and [`variable`](super::variable).
    Atom(String),
    /// A de Bruijn index.
    Bound(u32),
    Apply(TermId, TermId),
    Lambda(TermId, TermId),
    Product(TermId, TermId),
}

/// Prints the term at `root`, cut with `…` after `limit` bytes.
///
/// Binders are named as by [`bound`]. A loose variable prints as `#i`, where `i` is its index as
/// seen from the root, so it looks the same in all terms of one context.
pub fn term(root: TermId, view: &dyn Fn(TermId) -> View, limit: usize) -> String {
    term_in(0, root, view, limit)
}

/// As [`term`], in a context of `depth` variables. They print as `bound(0)`, the outermost, to
/// `bound(depth - 1)`.
pub fn term_in(depth: u32, root: TermId, view: &dyn Fn(TermId) -> View, limit: usize) -> String {
    let mut text = Text::new(limit);
    Printer::by_levels(depth, view).print(root, &mut text);
    text.text
}

/// No table of a certificate is deep enough to need more. A cyclic one would need all of memory.
const MAX_PIECES_PENDING: usize = 1 << 25;

/// Prints one term.
pub(super) struct Printer<'a> {
    syntax: Syntax,
    view: &'a dyn Fn(TermId) -> View,
    /// How many variables are bound outside the term, if they are named by their levels.
    depth: u32,
    /// Without it, a binder is named by its level.
    naming: Option<Naming<'a>>,
    /// For each binder in the order of printing, whether its variable occurs.
    used: Vec<bool>,
    /// In that order too, for those met so far. An arrow has an empty name.
    names: Vec<String>,
    /// The numbers of the binders around the point that is being printed.
    around: Vec<u32>,
    /// What is left to print. The next is last.
    pending: Vec<Piece>,
}

impl<'a> Printer<'a> {
    pub fn by_levels(depth: u32, view: &'a dyn Fn(TermId) -> View) -> Self {
        Printer {
            syntax: Syntax::Cac,
            view,
            depth,
            naming: None,
            used: vec![],
            names: vec![],
            around: vec![],
            pending: vec![],
        }
    }

    pub fn in_scope(scope: &'a Scope, view: &'a dyn Fn(TermId) -> View) -> Self {
        let naming = Some(Naming::new(scope));
        Printer { syntax: scope.syntax, naming, ..Printer::by_levels(0, view) }
    }

    /// A first pass finds which variables occur, and which names are taken. It writes every product
    /// as an arrow, which is shorter, so it sees all that the second shows.
    pub fn print(mut self, root: TermId, text: &mut Text) {
        if text.cut {
            return;
        }
        let start = text.text.len();
        self.pass(root, text);
        if self.used.contains(&true) || (self.naming.is_some() && !self.used.is_empty()) {
            text.text.truncate(start);
            text.cut = false;
            self.pass(root, text);
        }
    }

    fn pass(&mut self, root: TermId, text: &mut Text) {
        self.names.clear();
        self.around.clear();
        self.naming.iter_mut().for_each(Naming::restart);
        self.pending = vec![Piece::Term(root, Position::Whole)];
        while let Some(piece) = self.pending.pop().filter(|_| !text.cut) {
            match piece {
                Piece::Text(mark) => text.push(mark),
                Piece::Name(binder) => text.push(&self.names[binder as usize]),
                Piece::Enter(binder) => self.enter(binder),
                Piece::Leave => self.leave(),
                Piece::Term(..) if self.pending.len() > MAX_PIECES_PENDING => {
                    text.limit = 0;
                    text.push("…");
                }
                Piece::Term(id, position) => self.node(id, position, text),
            }
        }
    }

    fn node(&mut self, id: TermId, position: Position, text: &mut Text) {
        let (syntax, view) = (self.syntax, self.view);
        match view(id) {
            View::Atom(atom) => {
                self.naming.iter_mut().for_each(|naming| naming.avoid(&atom));
                text.push(&atom);
            }
            View::Bound(index) => text.push(&self.variable(index)),
            View::Apply(function, argument) => {
                let is_first = || !matches!(view(function), View::Apply(..));
                let pieces = syntax.application([function, argument], is_first, position);
                self.lay_out(&pieces, syntax.encloses_application(position));
            }
            View::Lambda(domain, body) => {
                let binder = self.binder(id, [domain, body], true);
                let omitted = syntax.omits_holes() && view(domain) == View::Atom("_".into());
                let pieces = syntax.abstraction(binder, !omitted);
                self.lay_out(&pieces, syntax.encloses_binder(false, position));
            }
            View::Product(domain, codomain) => {
                let is_dependent = self.used.get(self.names.len()) == Some(&true);
                let binder = self.binder(id, [domain, codomain], is_dependent);
                let pieces = match is_dependent {
                    true => syntax.product(binder),
                    false => syntax.arrow(binder, position),
                };
                self.lay_out(&pieces, syntax.encloses_binder(!is_dependent, position));
            }
        }
    }

    fn lay_out(&mut self, pieces: &[Piece], enclosed: bool) {
        let shows = |piece: &&Piece| !matches!(piece, Piece::Text(""));
        self.pending.extend(enclosed.then_some(Piece::Text(")")));
        self.pending.extend(pieces.iter().rev().filter(shows));
        self.pending.extend(enclosed.then_some(Piece::Text("(")));
    }

    /// Gives the binder at `id` its number and its name.
    fn binder(&mut self, id: TermId, [domain, body]: [TermId; 2], is_named: bool) -> Binder {
        let number = self.names.len();
        self.used.resize(self.used.len().max(number + 1), false);
        let level = self.around.len();
        self.names.push(match &mut self.naming {
            _ if !is_named => String::new(),
            Some(naming) => naming.choose(id, self.view, self.used[number], level),
            None => bound(self.depth.saturating_add(level as u32)),
        });
        Binder { number: number as u32, domain, body }
    }

    fn enter(&mut self, binder: u32) {
        self.around.push(binder);
        if let Some(naming) = &mut self.naming {
            naming.bound.insert(self.names[binder as usize].clone());
        }
    }

    fn leave(&mut self) {
        if let (Some(binder), Some(naming)) = (self.around.pop(), &mut self.naming) {
            naming.bound.remove(&self.names[binder as usize]);
        }
    }

    fn variable(&mut self, index: u32) -> String {
        if let Some(&binder) = self.around.iter().rev().nth(index as usize) {
            self.used[binder as usize] = true;
            return self.names[binder as usize].clone();
        }
        let outside = index - self.around.len() as u32;
        match &mut self.naming {
            Some(naming) => naming.loose(outside as usize),
            None if outside < self.depth => bound(self.depth - 1 - outside),
            None => format!("#{}", outside - self.depth),
        }
    }
}
