//! The tokens of `.trs`.

use crate::characters::{is_space, is_visible, run_end};
use crate::cursor::{Cursor, Lexicon};
use crate::fault::{Fault, Result};

/// A token is its text, and is empty at the end.
#[derive(Clone, Copy)]
pub(super) struct Trs;

pub(super) type Lexer<'a> = Cursor<'a, Trs>;

/// The sections that may change an answer, beside the condition type.
const WEIGHTY: [&str; 6] = ["RULES", "VAR", "THEORY", "EQUATIONS", "STRATEGY", "STARTTERM"];
const ARROWS: [&str; 3] = ["-><-", "->=", "->"];

fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | ',' | '|' | '"')
}

impl<'a> Lexicon<'a> for Trs {
    type Token = &'a str;

    fn skip(self, text: &str, offset: usize) -> Result<usize> {
        Ok(run_end(text, offset, is_space))
    }

    fn token(self, text: &'a str, start: usize) -> Result<(&'a str, usize)> {
        let rest = &text[start..];
        let ends_name = |&(at, c): &(usize, char)| {
            is_delimiter(c) || !is_visible(c) || rest[at..].starts_with("->")
        };
        let length = match rest.char_indices().find(ends_name) {
            None => rest.len(),
            Some((0, '-')) => {
                ARROWS.iter().find(|&arrow| rest.starts_with(arrow)).map_or(2, |a| a.len())
            }
            Some((0, c)) if is_delimiter(c) => 1,
            Some((0, c)) => return Err(Fault::character(start, c)),
            Some((length, _)) => length,
        };
        Ok((&rest[..length], length))
    }

    fn is_mark(token: &str, mark: &str) -> bool {
        token == mark
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn name(&mut self) -> Result<&'a str> {
        let name = self.token;
        if name.is_empty() || name.starts_with(is_delimiter) || ARROWS.contains(&name) {
            return Err(self.expected("a name"));
        }
        self.advance()?;
        Ok(name)
    }

    /// Skips free text, from the current token to the `)` that closes the section opened at
    /// `section`. Parentheses inside a string do not count.
    pub(super) fn skip_comment(&mut self, section: usize) -> Result<()> {
        let (mut at, mut depth) = (self.start, 0usize);
        loop {
            at = run_end(self.text, at, |c| !matches!(c, '(' | ')' | '"'));
            match self.text.as_bytes().get(at) {
                None => return Err(Fault::invalid(section, "this section is never closed")),
                Some(b')') if depth == 0 => return self.restart(at).map(|l| *self = l),
                Some(b')') => depth -= 1,
                Some(b'(') => depth += 1,
                Some(_) => at += self.string_length(at)?,
            }
            at += 1;
        }
    }

    /// A quote that nothing closes is plain text. Two stray quotes would hide all between them.
    fn string_length(&self, quote: usize) -> Result<usize> {
        let Some((string, _)) = self.text[quote + 1..].split_once('"') else { return Ok(0) };
        let section = |rest: &str| {
            let rest = rest.trim_start_matches(is_space);
            let is_condition_type =
                rest.get(..13).is_some_and(|it| it.eq_ignore_ascii_case("CONDITIONTYPE"));
            is_condition_type || WEIGHTY.iter().any(|name| rest.starts_with(name))
        };
        if string.split('(').skip(1).any(section) {
            let message = "the string that starts here holds a section: remove the stray quote";
            return Err(Fault::invalid(quote, message));
        }
        Ok(string.len() + 1)
    }
}
