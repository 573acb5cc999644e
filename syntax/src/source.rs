//! What a reader gives: a statement, hints for its proof, and where each part was written.

use std::path::PathBuf;
use std::sync::OnceLock;

use sizecert_certs::{Statement, SymbolId, TermId};

use crate::binder_names::BinderNames;
use crate::usage::Usage;

/// A source format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Cac,
    Xtc,
    Ari,
    Trs,
    Dk,
}

/// A file with everything that it imports. It is scoped, but not type checked.
#[derive(Clone, Debug)]
pub struct Source {
    pub format: Format,
    /// May hold `Term::Hole` as the domain of an abstraction, and as the type of a definition.
    pub statement: Statement,
    pub hints: Hints,
    /// Where each symbol is declared.
    pub symbol_places: Vec<Place>,
    /// Where each rule starts.
    pub rule_places: Vec<Place>,
    /// For each rule, the type that the source declares for each variable, if any.
    /// A rule whose source declares none may have an empty list.
    pub variable_types: Vec<Vec<Option<TermId>>>,
    /// The symbols that the source calls injective. Nothing has checked that they are.
    pub injective: Vec<SymbolId>,
    /// The file itself, then its imports.
    pub files: Vec<File>,
}

/// One file of a source.
#[derive(Clone, Debug)]
pub struct File {
    pub path: PathBuf,
    /// Decoded, with `\n` for every line end.
    pub text: String,
    /// Lines and columns at fixed steps through the text, counted when a message first needs one.
    pub(crate) landmarks: OnceLock<Vec<(u32, u32)>>,
    /// This and the next are about the whole source, and are kept in its first file.
    pub(crate) usage: Usage,
    pub(crate) binder_names: BinderNames,
}

/// A byte offset into the text of one of [`Source::files`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub file: u32,
    pub offset: u32,
}

/// What the user suggests for the proof. None of it is part of what is proved.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub types: Vec<SizedTypeHint>,
    pub measures: Vec<MeasureHint>,
    pub leasts: Vec<LeastHint>,
}

/// A symbol's type with at least one `^`.
#[derive(Clone, Debug)]
pub struct SizedTypeHint {
    pub symbol: SymbolId,
    pub annotations: Vec<Annotation>,
}

/// One `^`.
#[derive(Clone, Debug)]
pub struct Annotation {
    /// Which `Term::Symbol` leaf of the type bears it, counting from 0, from left to right, in the
    /// type as a tree: `(x y : nat) -> ...` has two.
    pub occurrence: u32,
    pub size: SizeExpression,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct MeasureHint {
    pub symbol: SymbolId,
    /// Multisets, compared from left to right. A lone size is a multiset of one.
    pub groups: Vec<Vec<SizeExpression>>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct LeastHint {
    pub symbol: SymbolId,
    pub least: u64,
    pub place: Place,
}

/// A size as written, in postfix order.
pub type SizeExpression = Vec<SizeToken>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SizeToken {
    Number(u64),
    Variable(String),
    Infinity,
    /// Of the two sizes before it, as are `Multiply` and `Max`.
    Add,
    Multiply,
    Max,
}

/// A message about a place in a source. It prints as `path:line:column`, and shows the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub path: PathBuf,
    /// From 1, or 0 where the message is about the whole file.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
    /// The line, or the part of a long one around the column. For a rule or a symbol of XTC, it is
    /// that item in functional notation.
    pub excerpt: String,
    pub message: String,
}

/// Why a file gives no [`Source`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// Unreadable, or not valid in its own format.
    Invalid(Diagnostic),
    /// Valid, but with a feature that a statement cannot express.
    Unsupported(Diagnostic),
}
