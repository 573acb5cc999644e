//! Dedukti.

mod entry;
mod export;
mod jokers;
mod lexer;
mod modules;
mod rule;
mod survey;
mod term;
mod versions;

use std::collections::HashSet;
use std::path::Path;

use sizecert_certs::SymbolId;

pub(crate) use lexer::unquote;

use crate::builder::Builder;
use crate::files::Files;
use crate::{ReadError, cac};
use lexer::Lexer;
use modules::{Module, Modules, Reading, module_name};
use survey::Survey;
use versions::Version;

struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    prefix: &'b str,
    modules: &'b Modules,
    /// The symbols that Dedukti lets have rules.
    definable: &'b mut HashSet<SymbolId>,
    builder: &'b mut Builder,
}

/// Hints come last, so that one may stand above its symbol, and none decides between versions.
pub(crate) fn read(files: &mut Files, builder: &mut Builder) -> Result<(), ReadError> {
    let Reading { builder: built, modules, hints, .. } = versions::read(files)?;
    *builder = built;
    for (name, comments) in hints.into_iter().rev() {
        let Module { file, prefix, .. } = &modules[&name];
        builder.file = *file;
        let is_export = export::read_first_line(files.text(*file), &mut builder.usage);
        builder.usage.lambdapi |= is_export && *file == 0;
        for comment in comments {
            let text = &files.text(*file)[..comment.end];
            cac::read_hints(text, comment.start, prefix, builder)
                .map_err(|fault| files.error(*file, fault))?;
        }
    }
    Ok(())
}

/// The file of each module that a text names in some version.
pub(crate) fn imported_files(path: &Path, text: &str) -> Vec<String> {
    let own_name = module_name(path, text);
    let mut seen = HashSet::new();
    [Version::Current, Version::V2_7]
        .into_iter()
        .flat_map(|version| Survey::of(version, text, &own_name).unwrap_or_default().imports)
        .map(|(module, _)| format!("{module}.dk"))
        .filter(|file| seen.insert(file.clone()))
        .collect()
}
