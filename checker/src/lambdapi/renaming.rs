//! Renames the modules and variables of an export, and marks its sequential symbols.
//!
//! Lambdapi may name a module by the last part of its path, which two modules may share.

use std::collections::HashMap;

use super::lexer::unquote;
use super::lines::{Origin, is_qualifier, origins, words};
use super::outline::Outline;
use super::variables;

/// The module in which Lambdapi keeps string literals, in each version. It has no export.
const GHOST: [&str; 2] = ["_ghost", "ghost"];
/// Ends the line that declares a sequential symbol. The Dedukti reader looks for it.
const SEQUENTIAL: &str = " (; sequential ;)";

/// For each name that the export may give a required module, the name of its file. None if two of
/// them have that name.
pub(super) type Modules<'a> = HashMap<String, Option<&'a str>>;

/// Why an export is not the system of its file.
pub(super) enum Flaw {
    AmbiguousModule(String),
    /// A symbol has a name that the exporter also gives a variable.
    Captured(String),
    /// With the offset of the symbol or rule that holds one.
    StringLiteral(Option<usize>),
}

pub(super) fn rename(export: &str, outline: &Outline, modules: &Modules) -> Result<String, Flaw> {
    let mut renamed = String::new();
    for (line, origin) in export.lines().zip(origins(export, outline)) {
        let words = words(line);
        let rule = if let Origin::Rule(rule) = origin { Some(&outline.rules[rule]) } else { None };
        let variables = variables::names(&words, rule);
        if let Some(symbol) =
            variables.keys().filter(|name| outline.symbols.contains_key(**name)).min()
        {
            return Err(Flaw::Captured(symbol.to_string()));
        }
        for (at, &word) in words.iter().enumerate() {
            let is_module = is_qualifier(&words, at) || (line.starts_with("#REQUIRE ") && at == 3);
            renamed += match (is_module, at > 0 && words[at - 1] == ".") {
                (true, _) => match modules.get(unquote(word)) {
                    Some(name) => name.ok_or_else(|| Flaw::AmbiguousModule(word.into()))?,
                    None if GHOST.contains(&word) => {
                        return Err(Flaw::StringLiteral(origin.offset(outline)));
                    }
                    None => word,
                },
                (false, true) => word,
                (false, false) => variables.get(word).map_or(word, String::as_str),
            };
        }
        if matches!(origin, Origin::Symbol(name) if outline.sequential.contains(name))
            && !line.starts_with('[')
        {
            renamed += SEQUENTIAL;
        }
        renamed.push('\n');
    }
    Ok(renamed)
}
