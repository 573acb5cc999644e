//! Dedukti. Each file is a module, and is read after the modules that it names.

mod entry;
mod lexer;
mod rule;
mod term;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use sizecert_certs::{Calculus, Matching, SymbolId};

use crate::builder::Builder;
use crate::fault::{self, Fault, cite};
use crate::files::Files;
use crate::{Place, ReadError};
use lexer::{Lexer, Token, is_plain_module, unquote};

struct Module {
    file: u32,
    /// Starts the names of its symbols in the statement.
    prefix: String,
    finished: bool,
}

type Modules = HashMap<String, Module>;

struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    prefix: &'b str,
    modules: &'b Modules,
    /// The symbols that Dedukti lets have rules.
    definable: &'b mut HashSet<SymbolId>,
    builder: &'b mut Builder,
}

/// A module that waits for its imports.
struct Waiting {
    name: String,
    file: u32,
    /// Each module that it names, with the offset. The next one is last.
    imports: Vec<(String, usize)>,
}

pub(crate) fn read(files: &mut Files, builder: &mut Builder) -> Result<(), ReadError> {
    builder.statement.calculus = Calculus::LambdaPi;
    builder.statement.matching = Matching::HigherOrder;
    let name = root_name(files.path(0), files.text(0));
    let root = Module { file: 0, prefix: String::new(), finished: false };
    let (mut modules, mut definable) = (Modules::from([(name.clone(), root)]), HashSet::new());
    let mut chain = vec![Waiting::new(files, name, 0)?];
    let mut roots = files.roots().into_iter().skip(1);
    loop {
        let Some(mut waiting) = chain.pop() else {
            let Some(file) = roots.next() else { return Ok(()) };
            let name = root_name(files.path(file), files.text(file));
            enter(files, &mut modules, &mut chain, name, file, Place { file, offset: 0 })?;
            continue;
        };
        if let Some((name, offset)) = waiting.imports.pop() {
            chain.push(waiting);
            import(files, &mut modules, &mut chain, name, offset)?;
            continue;
        }
        let Waiting { name, file, .. } = waiting;
        builder.file = file;
        let (text, prefix) = (files.text(file), &modules[&name].prefix);
        let entries = |lexer| {
            Parser { lexer, prefix, modules: &modules, definable: &mut definable, builder }
                .entries(text)
        };
        Lexer::new(text, 0).and_then(entries).map_err(|fault| files.error(file, fault))?;
        modules.entry(name).and_modify(|module| module.finished = true);
    }
}

/// The file of each module that a text names. None if it is not made of tokens.
pub(crate) fn imported_files(path: &Path, text: &str) -> Vec<String> {
    let modules = imports(text, &root_name(path, text)).unwrap_or_default();
    modules.into_iter().rev().map(|(module, _)| format!("{module}.dk")).collect()
}

/// A module is named after its file. Standard input has none, so there `#NAME` counts.
fn root_name(path: &Path, text: &str) -> String {
    if path == Path::new("-")
        && let Ok(lexer) = Lexer::new(text, 0)
        && let (Token::Command("#NAME"), Ok(Token::Name(name))) = (lexer.token, lexer.peek())
    {
        return unquote(name).into();
    }
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// Puts the module that the last of `chain` names after it, unless it is read already.
fn import(
    files: &mut Files,
    modules: &mut Modules,
    chain: &mut Vec<Waiting>,
    name: String,
    offset: usize,
) -> Result<(), ReadError> {
    let importer = chain[chain.len() - 1].file;
    let invalid =
        |files: &Files, message| Err(files.error(importer, Fault::invalid(offset, message)));
    if name.contains(['/', '\\']) {
        return invalid(
            files,
            format!("the module {} is a path: give its folder with -I", cite(&name)),
        );
    }
    let file_name = format!("{name}.dk");
    let known = modules.get(&name).map(|module| module.file);
    let file = files.import(importer, &file_name)?.or(known);
    let file = file.ok_or_else(|| files.missing(importer, offset, &file_name))?;
    enter(files, modules, chain, name, file, Place { file: importer, offset: offset as u32 })
}

/// Puts the module `name`, which is in `file` and is asked for at `place`, at the end of `chain`,
/// unless it is read already.
fn enter(
    files: &Files,
    modules: &mut Modules,
    chain: &mut Vec<Waiting>,
    name: String,
    file: u32,
    place: Place,
) -> Result<(), ReadError> {
    match modules.get(&name) {
        Some(known) if file != known.file => {
            let [first, second] =
                [known.file, file].map(|f| cite(&files.path(f).to_string_lossy()));
            let message = format!("the module {} is both {first} and {second}", cite(&name));
            Err(files.error(place.file, Fault::invalid(place.offset as usize, message)))
        }
        Some(known) if known.finished => Ok(()),
        Some(known) => {
            let chain: Vec<u32> = chain.iter().map(|waiting| waiting.file).collect();
            Err(files.cycle(&chain, known.file, place.offset as usize))
        }
        None => {
            let prefix =
                if is_plain_module(&name) { format!("{name}.") } else { format!("{{|{name}|}}.") };
            modules.insert(name.clone(), Module { file, prefix, finished: false });
            chain.push(Waiting::new(files, name, file)?);
            Ok(())
        }
    }
}

impl Waiting {
    fn new(files: &Files, name: String, file: u32) -> Result<Waiting, ReadError> {
        let imports = imports(files.text(file), &name).map_err(|fault| files.error(file, fault))?;
        Ok(Waiting { name, file, imports })
    }
}

/// The other modules that a file requires or mentions, in reverse order. Dedukti loads one that a
/// command mentions too, and its rules with it.
fn imports(text: &str, own: &str) -> fault::Result<Vec<(String, usize)>> {
    let (mut lexer, mut previous) = (Lexer::new(text, 0)?, Token::Mark("."));
    let (mut seen, mut imports) = (HashSet::from([own]), vec![]);
    while lexer.token != Token::End {
        let (token, offset) = (lexer.token, lexer.start);
        lexer.advance()?;
        let starts_entry = matches!(previous, Token::Mark(".") | Token::Pragma);
        let named = match (token, lexer.token) {
            (Token::Command("#REQUIRE"), Token::Name(name)) => Some((unquote(name), lexer.start)),
            (Token::Name("require"), Token::Name(name)) if starts_entry => {
                Some((unquote(name), lexer.start))
            }
            // `{module.name} [` is only the name of a rule.
            (Token::Qualified(..), Token::Mark("}")) if lexer.peek()? == Token::Mark("[") => None,
            (Token::Qualified(module, _), _) => Some((module, offset)),
            _ => None,
        };
        imports.extend(named.filter(|&(module, _)| seen.insert(module)));
        previous = token;
    }
    Ok(imports.into_iter().rev().map(|(module, offset)| (module.into(), offset)).collect())
}
