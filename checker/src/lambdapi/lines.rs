//! The lines of an export. Lambdapi writes one entry on each.

use super::lexer::unquote;
use super::outline::Outline;

const KEYWORDS: [&str; 7] = ["def", "defac", "defacu", "injective", "private", "thm", "Type"];

fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_!?'".contains(c)
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with("{|") || word.starts_with(is_name_character)
}

/// A name as Dedukti must have it.
pub(super) fn quote(name: &str) -> String {
    let is_plain = name.chars().all(is_name_character) && !name.starts_with('\'');
    if is_plain && !KEYWORDS.contains(&name) { name.into() } else { format!("{{|{name}|}}") }
}

/// Names, and each other character by itself. Together they are the line.
pub(super) fn words(mut line: &str) -> Vec<&str> {
    let mut words = vec![];
    while let Some(first) = line.chars().next() {
        let length = match first {
            '{' if line.starts_with("{|") => line.find("|}").map_or(line.len(), |at| at + 2),
            _ if is_name_character(first) => {
                line.find(|c| !is_name_character(c)).unwrap_or(line.len())
            }
            _ => first.len_utf8(),
        };
        let (word, rest) = line.split_at(length);
        words.push(word);
        line = rest;
    }
    words
}

/// Whether the word at `at` is the module of a qualified name.
pub(super) fn is_qualifier(words: &[&str], at: usize) -> bool {
    matches!(words[at..], [module, ".", name, ..] if is_name(module) && is_name(name))
}

/// The position of the symbol that a declaration or a left side is about, from the word at `start`.
pub(super) fn subject(words: &[&str], start: usize) -> Option<usize> {
    (start..words.len()).find(|&at| is_name(words[at]) && !KEYWORDS.contains(&words[at]))
}

/// What a line of an export was made from.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// Its declaration, its definition, or a rule that Lambdapi wrote for it.
    Symbol(&'a str),
    /// An index into [`Outline::rules`].
    Rule(usize),
    Unknown,
}

impl Origin<'_> {
    /// Where it stands in the `.lp` file.
    pub fn offset(self, outline: &Outline) -> Option<usize> {
        match self {
            Origin::Symbol(name) => outline.symbols.get(name).copied(),
            Origin::Rule(rule) => Some(outline.rules[rule].offset),
            Origin::Unknown => None,
        }
    }
}

/// Lambdapi writes the rules in the order of the file. If their number is not that of the outline,
/// each is put down to its head.
pub(super) fn origins<'a>(export: &'a str, outline: &Outline) -> Vec<Origin<'a>> {
    let mut origins = vec![];
    let mut written_rules = vec![];
    for line in export.lines() {
        let words = words(line);
        let after_variables = words.iter().position(|word| *word == "]");
        let start = after_variables.filter(|_| line.starts_with('[')).unwrap_or(0);
        let subject = subject(&words, start).filter(|&at| !is_qualifier(&words, at));
        let subject =
            subject.map(|at| unquote(words[at])).filter(|_| !line.starts_with(['#', '(']));
        // The definition of an injective or protected symbol is a rule with no space after `[]`.
        let is_definition = line.starts_with("[]") && !line.starts_with("[] ");
        let is_principle = subject.is_some_and(|head| outline.principles.contains(head));
        if line.starts_with('[') && !is_definition && !is_principle {
            written_rules.push(origins.len());
        }
        origins.push(subject.map_or(Origin::Unknown, Origin::Symbol));
    }
    if written_rules.len() == outline.rules.len() {
        written_rules
            .into_iter()
            .zip(0..)
            .for_each(|(line, rule)| origins[line] = Origin::Rule(rule));
    }
    origins
}
