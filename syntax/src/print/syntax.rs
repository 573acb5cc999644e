//! How each syntax writes names, and how it lays out one node of a term.

use sizecert_certs::TermId;

use crate::Source;
use crate::characters::{escape_hidden, is_visible};
use crate::dk::unquote;
use crate::{Format, print};

/// A way to write terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    #[default]
    Cac,
    Dedukti,
    Lambdapi,
    Ari,
    /// `f(a, b)`, as in `.trs`. It stands in for XTC too.
    Functional,
}

/// Where a term stands in its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Whole,
    /// A domain that no parenthesis or comma ends.
    Domain,
    Codomain,
    Function,
    Argument,
}

/// A part of the text of a node.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Text(&'static str),
    Term(TermId, Position),
    /// The name of the binder with this number, counted in the order of printing.
    Name(u32),
    /// From here to the matching `Leave`, that binder is in scope.
    Enter(u32),
    Leave,
}

/// An abstraction or a product that is being laid out.
#[derive(Clone, Copy)]
pub(super) struct Binder {
    pub number: u32,
    pub domain: TermId,
    pub body: TermId,
}

use Piece::{Enter, Leave, Name, Term, Text};

impl Syntax {
    pub(super) fn of(source: &Source) -> Syntax {
        match source.format {
            _ if source.is_from_lambdapi() => Syntax::Lambdapi,
            Format::Cac => Syntax::Cac,
            Format::Dk => Syntax::Dedukti,
            Format::Ari => Syntax::Ari,
            Format::Xtc | Format::Trs => Syntax::Functional,
        }
    }

    pub(super) fn name(self, name: &str) -> String {
        let is_plain = |marks: &str| {
            !name.is_empty() && name.chars().all(|c| is_visible(c) && !marks.contains(c))
        };
        match self {
            Syntax::Cac if matches!(name, "Type" | "λ") => print::name(name),
            Syntax::Cac => print::word(name),
            Syntax::Dedukti => escape_hidden(name),
            Syntax::Lambdapi => escape_hidden(&lambdapi_name(name)),
            Syntax::Ari if is_plain("();|\"") && !name.starts_with(':') => name.into(),
            Syntax::Ari => format!("|{}|", escape_hidden(name)),
            Syntax::Functional if is_plain("(),|\"") => name.into(),
            Syntax::Functional => print::quote(name),
        }
    }

    pub(super) fn variable(self, name: &str) -> String {
        match self {
            Syntax::Cac | Syntax::Lambdapi => format!("${}", self.name(name)),
            _ => self.name(name),
        }
    }

    pub(super) fn sort(self) -> &'static str {
        if self == Syntax::Lambdapi { "TYPE" } else { "Type" }
    }

    /// Dedukti and Lambdapi write nothing for a domain that is a hole.
    pub(super) fn omits_holes(self) -> bool {
        matches!(self, Syntax::Dedukti | Syntax::Lambdapi)
    }

    pub(super) fn encloses_application(self, position: Position) -> bool {
        match self {
            Syntax::Ari => position != Position::Function,
            Syntax::Functional => false,
            _ => position == Position::Argument,
        }
    }

    pub(super) fn encloses_binder(self, is_arrow: bool, position: Position) -> bool {
        match (self, position) {
            (Syntax::Ari, _) => !(is_arrow && position == Position::Codomain),
            (_, Position::Whole | Position::Codomain) => false,
            (Syntax::Functional, Position::Argument) => false,
            _ => true,
        }
    }

    /// `is_first` tells whether the function is itself no application.
    pub(super) fn application(
        self,
        [function, argument]: [TermId; 2],
        is_first: impl FnOnce() -> bool,
        position: Position,
    ) -> [Piece; 4] {
        let (before, after) = match self {
            Syntax::Functional => (
                if is_first() { "(" } else { ", " },
                if position == Position::Function { "" } else { ")" },
            ),
            _ => (" ", ""),
        };
        [
            Term(function, Position::Function),
            Text(before),
            Term(argument, Position::Argument),
            Text(after),
        ]
    }

    pub(super) fn abstraction(self, binder: Binder, has_domain: bool) -> Vec<Piece> {
        match self {
            Syntax::Cac => binder.named(["\\", " : ", ", "], Position::Whole),
            Syntax::Dedukti if has_domain => binder.named(["", " : ", " => "], Position::Domain),
            Syntax::Dedukti => binder.without_domain("", " => "),
            Syntax::Lambdapi if has_domain => binder.named(["λ ", " : ", ", "], Position::Whole),
            Syntax::Lambdapi => binder.without_domain("λ ", ", "),
            Syntax::Ari => binder.named(["lambda ((", " ", ")) "], Position::Whole),
            Syntax::Functional => binder.named(["\\", " : ", ". "], Position::Domain),
        }
    }

    pub(super) fn product(self, binder: Binder) -> Vec<Piece> {
        match self {
            Syntax::Dedukti => binder.named(["", " : ", " -> "], Position::Domain),
            Syntax::Lambdapi => binder.named(["Π ", " : ", ", "], Position::Whole),
            _ => binder.named(["(", " : ", ") -> "], Position::Whole),
        }
    }

    pub(super) fn arrow(self, binder: Binder, position: Position) -> Vec<Piece> {
        let (before, between) = match self {
            Syntax::Ari if position == Position::Codomain => ("", " "),
            Syntax::Ari => ("-> ", " "),
            Syntax::Lambdapi => ("", " → "),
            _ => ("", " -> "),
        };
        let Binder { number, domain, body } = binder;
        let domain = Term(domain, Position::Domain);
        vec![
            Text(before),
            domain,
            Text(between),
            Enter(number),
            Term(body, Position::Codomain),
            Leave,
        ]
    }
}

impl Binder {
    fn named(self, [before, colon, after]: [&'static str; 3], position: Position) -> Vec<Piece> {
        let mut pieces = self.without_domain(before, after);
        pieces.splice(2..2, [Text(colon), Term(self.domain, position)]);
        pieces
    }

    fn without_domain(self, before: &'static str, after: &'static str) -> Vec<Piece> {
        let body = Term(self.body, Position::Whole);
        vec![Text(before), Name(self.number), Text(after), Enter(self.number), body, Leave]
    }
}

/// A name from an export, without its module.
pub(super) fn own_name(name: &str) -> &str {
    let dot = match name.ends_with("|}") {
        true => name.rfind(".{|"),
        false => name.rfind('.'),
    };
    &name[dot.map_or(0, |dot| dot + 1)..]
}

/// The exporter to Dedukti quotes each name that Dedukti would not take as it is.
fn lambdapi_name(name: &str) -> String {
    let own = own_name(name);
    let module = &name[..name.len() - own.len()];
    let is_plain = |bare: &str| {
        !bare.is_empty() && (bare == "/" || !bare.contains(|c| " ,;(){}[]:.`\"@$|?/".contains(c)))
    };
    let own = if is_plain(unquote(own)) { unquote(own) } else { own };
    [module, own].concat()
}
