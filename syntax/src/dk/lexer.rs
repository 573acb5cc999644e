//! The tokens of Dedukti, in each of its versions.

use super::versions::Version;
use crate::characters::{is_name_character, is_space, run_end};
use crate::cursor::{Cursor, Lexicon};
use crate::fault::{Fault, Result, require_decoded};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A quoted name keeps its `{|` and `|}`: to Dedukti, `{|a|}` is not `a`.
    Name(&'a str),
    /// The module, without quotes, and the name.
    Qualified(&'a str, &'a str),
    /// Punctuation or a keyword.
    Mark(&'static str),
    /// Such as `#EVAL`.
    Command(&'static str),
    /// Any other `#`, with all that follows it through a final dot. Dedukti ignores it.
    Pragma,
    String,
    End,
}

pub(super) type Lexer<'a> = Cursor<'a, Version>;

/// What would otherwise be a name.
const KEYWORDS: [&str; 11] =
    ["Type", "def", "defac", "defacu", "injective", "thm", "private", "-->", "->", "=>", "=="];
const MARKS: [&str; 14] =
    ["(", ")", ".", ",", "-->", "->", "=>", ":=", ":", "[", "]", "{", "}", "=="];
/// Each stands before those that it starts with. Nothing needs to follow one: `#REQUIREm` imports.
const COMMANDS: [&str; 10] = [
    "#REQUIRE",
    "#NAME",
    "#EVAL",
    "#INFER",
    "#CHECKNOT",
    "#CHECK",
    "#ASSERTNOT",
    "#ASSERT",
    "#PRINT",
    "#GDT",
];

pub(super) fn is_plain_module(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| is_name_character(c) && c != '\'')
}

pub(crate) fn unquote(name: &str) -> &str {
    name.strip_prefix("{|").and_then(|name| name.strip_suffix("|}")).unwrap_or(name)
}

impl<'a> Lexicon<'a> for Version {
    type Token = Token<'a>;

    fn skip(self, text: &str, offset: usize) -> Result<usize> {
        let mut start = run_end(text, offset, is_space);
        while text[start..].starts_with("(;") {
            start = run_end(text, self.comment_end(text, start)?, is_space);
        }
        Ok(start)
    }

    fn token(self, text: &'a str, start: usize) -> Result<(Token<'a>, usize)> {
        if let Some(name) = self.name(text, start)? {
            return self.qualify(text, start, name);
        }
        let rest = &text[start..];
        match rest.chars().next() {
            None => Ok((Token::End, 0)),
            Some('#') => command(rest, start),
            Some('"') => string(rest, start),
            Some(c) => {
                let mark = MARKS.iter().find(|&mark| rest.starts_with(mark));
                let mark = mark.ok_or_else(|| Fault::character(start, c))?;
                Ok((Token::Mark(mark), mark.len()))
            }
        }
    }

    fn is_mark(token: Token, mark: &str) -> bool {
        matches!(token, Token::Mark(found) if found == mark)
    }
}

impl Version {
    /// Where the comment that opens at `start` ends.
    pub(super) fn comment_end(self, text: &str, start: usize) -> Result<usize> {
        let mut at = start + 2;
        let mut depth = 1usize;
        while depth > 0 {
            match text.as_bytes()[at..] {
                [] => return Err(Fault::invalid(start, "this comment is never closed")),
                [b';', b')', ..] => (at, depth) = (at + 2, depth - 1),
                [b'(', b';', ..] if self != Version::V2_6 => (at, depth) = (at + 2, depth + 1),
                _ => at += 1,
            }
        }
        Ok(at)
    }

    fn in_name(self, c: char) -> bool {
        match c {
            '!' | '?' => true,
            '+' | '*' | '~' | '&' | '^' | '@' | '=' | '$' | '%' | '/' | '<' | '|' | '-' | '\\'
            | '>' => self == Version::Current,
            _ => is_name_character(c),
        }
    }

    fn name(self, text: &str, start: usize) -> Result<Option<&str>> {
        let rest = &text[start..];
        if rest.starts_with("{|") {
            let unclosed = || Fault::invalid(start, "this `{|` is not closed on its line");
            let name = &rest[..self.quoted_length(rest).ok_or_else(unclosed)?];
            require_decoded(start, name)?;
            return Ok(Some(name));
        } else if rest.starts_with('\'') && self != Version::Current {
            return Ok(None);
        }
        let name = &rest[..run_end(rest, 0, |c| self.in_name(c))];
        Ok((!name.is_empty()).then_some(name))
    }

    fn quoted_length(self, rest: &str) -> Option<usize> {
        let mut at = "{|".len();
        loop {
            match rest.as_bytes()[at..] {
                [] | [b'\n', ..] => return None,
                [b'|', b'}', ..] => return Some(at + 2),
                [b'\\', _, ..] if self != Version::Current => at += 2,
                _ => at += 1,
            }
        }
    }

    /// The longest match wins, so `a.b` is one name even where `a.` could end an entry.
    fn qualify<'a>(
        self,
        text: &'a str,
        start: usize,
        first: &'a str,
    ) -> Result<(Token<'a>, usize)> {
        let dot = start + first.len();
        if text[dot..].starts_with('.')
            && (first.starts_with("{|") || is_plain_module(first))
            && !self.joins_command(&text[..start])
            && let Some(name) = self.name(text, dot + 1)?
        {
            return Ok((Token::Qualified(unquote(first), name), first.len() + 1 + name.len()));
        }
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == first);
        Ok((keyword.map_or(Token::Name(first), Token::Mark), first.len()))
    }

    /// Up to 2.7, `#REQUIRE m` is one token, so a dot after it ends the entry.
    fn joins_command(self, before: &str) -> bool {
        let ends_with = |command| before.trim_end_matches([' ', '\t']).ends_with(command);
        self != Version::Current && (ends_with("#REQUIRE") || ends_with("#NAME"))
    }
}

fn command(rest: &str, start: usize) -> Result<(Token<'_>, usize)> {
    if let Some(command) = COMMANDS.into_iter().find(|&command| rest.starts_with(command)) {
        return Ok((Token::Command(command), command.len()));
    }
    // Only Dedukti's own spaces end a pragma. With any other, we would read what it ignores.
    let ends = |&at: &usize| matches!(rest.as_bytes()[at + 1..], [] | [b' ' | b'\t' | b'\n', ..]);
    let dot = rest.match_indices('.').map(|(at, _)| at).find(ends);
    let dot = dot.ok_or_else(|| Fault::invalid(start, "this directive has no final dot"))?;
    Ok((Token::Pragma, dot + 1))
}

fn string(rest: &str, start: usize) -> Result<(Token<'_>, usize)> {
    let mut escaped = false;
    for (at, byte) in rest.bytes().enumerate().skip(1) {
        if byte == b'"' && !escaped {
            return Ok((Token::String, at + 1));
        }
        escaped = byte == b'\\' && !escaped;
    }
    Err(Fault::invalid(start, "this string is never closed"))
}

impl<'a> Lexer<'a> {
    pub(super) fn take_name(&mut self) -> Result<&'a str> {
        let Token::Name(name) = self.token else { return Err(self.expected("a name")) };
        self.advance()?;
        Ok(name)
    }
}
