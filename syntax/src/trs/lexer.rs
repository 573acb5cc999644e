//! The tokens of `.trs`.

use crate::characters::{is_space, is_visible, run_end};
use crate::fault::{Fault, Result};

pub(super) struct Lexer<'a> {
    text: &'a str,
    /// Empty at the end.
    pub token: &'a str,
    pub start: usize,
}

const ARROWS: [&str; 3] = ["-><-", "->=", "->"];

fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | ',' | '|' | '"')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: usize) -> Result<Self> {
        let start = run_end(text, offset, is_space);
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
        Ok(Lexer { text, token: &rest[..length], start })
    }

    pub fn advance(&mut self) -> Result<()> {
        *self = Lexer::new(self.text, self.start + self.token.len())?;
        Ok(())
    }

    pub fn eat(&mut self, token: &str) -> Result<bool> {
        let found = self.token == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.start, wanted, self.token)
    }

    pub fn name(&mut self) -> Result<&'a str> {
        let name = self.token;
        if name.is_empty() || name.starts_with(is_delimiter) || ARROWS.contains(&name) {
            return Err(self.expected("a name"));
        }
        self.advance()?;
        Ok(name)
    }

    /// Skips free text, from the current token to the `)` that closes the section opened at
    /// `section`. Parentheses inside a string do not count.
    pub fn skip_comment(&mut self, section: usize) -> Result<()> {
        let (mut at, mut depth) = (self.start, 0usize);
        loop {
            at = run_end(self.text, at, |c| !matches!(c, '(' | ')' | '"'));
            match self.text.as_bytes().get(at) {
                None => return Err(Fault::invalid(section, "this section is never closed")),
                Some(b')') if depth == 0 => return Lexer::new(self.text, at).map(|l| *self = l),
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
            let rest = rest.trim_start();
            ["RULES", "VAR", "THEORY", "STRATEGY"].iter().any(|name| rest.starts_with(name))
        };
        if string.split('(').skip(1).any(section) {
            let message = "the string that starts here holds a section: remove the stray quote";
            return Err(Fault::invalid(quote, message));
        }
        Ok(string.len() + 1)
    }
}
