//! The `.cac` language. An import stands for the imported file's text, the first time it is met.

mod item;
mod lexer;
mod restrictions;
mod rule;
mod size;
mod term;

use std::collections::HashSet;

use sizecert_certs::{Calculus, Matching, SymbolId};

pub(crate) use item::read_hints;
pub(crate) use lexer::word_end;

use crate::ReadError;
use crate::builder::Builder;
use crate::fault::{self, Fault};
use crate::files::Files;
use item::Import;
use lexer::{Cac, Lexer, Token};

/// The words that start an item.
pub(crate) const KEYWORDS: [&str; 11] = [
    "symbol",
    "rule",
    "measure",
    "least",
    "import",
    "arity",
    "guarded",
    "calculus",
    "matching",
    "associative",
    "commutative",
];

pub(crate) const CALCULI: [(&str, Calculus); 3] = [
    ("constructions", Calculus::Constructions),
    ("lambda_pi", Calculus::LambdaPi),
    ("first_order", Calculus::FirstOrder),
];

pub(crate) const MATCHINGS: [(&str, Matching); 2] =
    [("plain", Matching::Plain), ("higher_order", Matching::HigherOrder)];

struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    /// Starts the names of the Dedukti module whose hints are read. Empty otherwise.
    prefix: &'b str,
    builder: &'b mut Builder,
}

impl Parser<'_, '_> {
    fn find(&self, name: &str) -> Option<SymbolId> {
        self.builder.find_in(self.prefix, name).or_else(|| self.builder.find(name))
    }

    fn symbol(&mut self) -> fault::Result<SymbolId> {
        let (offset, name) = (self.lexer.start, self.lexer.name()?);
        self.find(&name).ok_or_else(|| Fault::unknown_symbol(offset, &name))
    }
}

pub(crate) fn read(files: &mut Files, builder: &mut Builder) -> Result<(), ReadError> {
    let mut finished = HashSet::new();
    for root in files.roots() {
        if !finished.contains(&root) {
            read_root(files, builder, root, &mut finished)?;
        }
    }
    restrictions::check(builder).map_err(|(place, message)| {
        files.error(place.file, Fault::invalid(place.offset as usize, message))
    })
}

/// What follows each `import`, as far as the text is made of tokens.
pub(crate) fn imported_files(text: &str) -> Vec<String> {
    let mut names = vec![];
    let mut starts_item = true;
    let mut lexer = Lexer::new(Cac, text, 0);
    while let Ok(current) = &lexer
        && current.token != Token::End
    {
        if starts_item && current.token == Token::Word("import") {
            names.extend(current.next().and_then(|mut next| next.name()).map(String::from));
        }
        starts_item = current.at(";");
        lexer = current.next();
    }
    names
}

/// Reads `root`, and those of its imports that are not `finished`.
fn read_root(
    files: &mut Files,
    builder: &mut Builder,
    root: u32,
    finished: &mut HashSet<u32>,
) -> Result<(), ReadError> {
    // The chain of files that are being read, each with the offset at which it goes on.
    let mut chain = vec![(root, 0)];
    let mut started = HashSet::from([root]);
    while let Some((file, offset)) = chain.last_mut() {
        let file = *file;
        builder.file = file;
        let next = resume(files.text(file), offset, builder).map_err(|f| files.error(file, f))?;
        let Some(Import { path, offset }) = next else {
            finished.insert(file);
            chain.pop();
            continue;
        };
        let imported =
            files.import(file, &path)?.ok_or_else(|| files.missing(file, offset, &path))?;
        if finished.contains(&imported) {
            continue;
        } else if started.insert(imported) {
            chain.push((imported, 0));
        } else {
            let chain: Vec<u32> = chain.iter().map(|&(file, _)| file).collect();
            return Err(files.cycle(&chain, imported, offset));
        }
    }
    Ok(())
}

/// Reads from `offset` to the end or to the next import, and moves `offset` there.
fn resume(text: &str, offset: &mut usize, builder: &mut Builder) -> fault::Result<Option<Import>> {
    let mut parser = Parser { lexer: Lexer::new(Cac, text, *offset)?, prefix: "", builder };
    if *offset == 0 {
        let (start, settings) = (parser.lexer.start, parser.settings()?);
        let statement = &mut parser.builder.statement;
        if parser.builder.file == 0 {
            (statement.calculus, statement.matching) = settings;
        } else if settings != (statement.calculus, statement.matching) {
            let message =
                "this file's calculus or matching is not that of the file that imports it";
            return Err(Fault::invalid(start, message));
        }
    }
    let import = parser.items()?;
    *offset = parser.lexer.start;
    Ok(import)
}
