//! Renames the modules and variables of an export, and changes nothing else.
//!
//! Lambdapi names a module by the last part of its path, which two modules may share. It calls the
//! variables of a rule `x0`, `x1`, …, and bound ones `v` and a number that any edit shifts.

use std::collections::{HashMap, HashSet};

use super::lines::{Origin, is_name, is_qualifier, origins, quote, words};
use super::outline::{Outline, repeated};

/// For each name that the export may give a required module, the name of its file. None if two of
/// them have that name.
pub(super) type Modules<'a> = HashMap<String, Option<&'a str>>;

/// Why an export is not the system of its file.
pub(super) enum Flaw {
    AmbiguousModule(String),
    /// A symbol has a name that the exporter also gives a variable.
    Captured(String),
}

pub(super) fn rename(export: &str, outline: &Outline, modules: &Modules) -> Result<String, Flaw> {
    let mut renamed = String::new();
    for (line, origin) in export.lines().zip(origins(export, outline)) {
        let words = words(line);
        let named = match origin {
            Origin::Rule(rule) => &outline.rules[rule].variables[..],
            _ => &[],
        };
        let variables = variables(&words, named);
        if let Some(symbol) =
            variables.keys().filter(|name| outline.symbols.contains_key(**name)).min()
        {
            return Err(Flaw::Captured(symbol.to_string()));
        }
        for (at, &word) in words.iter().enumerate() {
            let is_module = is_qualifier(&words, at) || (line.starts_with("#REQUIRE ") && at == 3);
            renamed += match (is_module, at > 0 && words[at - 1] == ".") {
                (true, _) => match modules.get(word) {
                    Some(name) => name.ok_or_else(|| Flaw::AmbiguousModule(word.into()))?,
                    None => word,
                },
                (false, true) => word,
                (false, false) => variables.get(word).map_or(word, String::as_str),
            };
        }
        renamed.push('\n');
    }
    Ok(renamed)
}

/// A new name for each variable of a line, which is no other word of it. Those of the rule that occur
/// twice or more take the names in `named`, if there are as many.
fn variables<'a>(words: &[&'a str], named: &[String]) -> HashMap<&'a str, String> {
    let listed = words.iter().position(|word| *word == "]").filter(|_| words[0] == "[");
    let (list, rest) = words.split_at(listed.unwrap_or(0));
    let of_rule: Vec<&str> = list.iter().copied().filter(|word| is_name(word)).collect();
    let bound = rest.windows(4).filter_map(|four| match four {
        ["(", name, " ", ":" | "="] if is_numbered(name) => Some(*name),
        _ => None,
    });
    let mut taken: HashSet<String> = words.iter().map(|word| word.to_string()).collect();
    let mut names = HashMap::new();
    let used = repeated(rest.iter().copied().filter(|word| of_rule.contains(word)));
    if used.len() == named.len() {
        for (variable, name) in used.into_iter().zip(named) {
            names.extend(taken.insert(quote(name)).then(|| (variable, quote(name))));
        }
    }
    let letters = ["x", "y", "z", "u", "v", "w"].into_iter().map(String::from);
    let mut fresh =
        letters.chain((1..).map(|n: u64| format!("y{n}"))).filter(|it| !taken.contains(it));
    for variable in of_rule.into_iter().chain(bound) {
        names.entry(variable).or_insert_with(|| fresh.next().unwrap_or_default());
    }
    names
}

fn is_numbered(name: &str) -> bool {
    name.strip_prefix('v').is_some_and(|number| number.parse::<u64>().is_ok())
}
