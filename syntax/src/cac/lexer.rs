//! The tokens of `.cac`.

use std::borrow::Cow;

use crate::characters::{is_name_character, is_space, run_end};
use crate::cursor::{Cursor, Lexicon};
use crate::fault::{Fault, Result, require_decoded};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// Keywords are words too: only their position makes them keywords.
    Word(&'a str),
    /// What stands between the quotes, escapes and all.
    Quoted(&'a str),
    /// Punctuation, in its ASCII spelling.
    Mark(&'static str),
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Cac;

pub(super) type Lexer<'a> = Cursor<'a, Cac>;

/// Where the word at `start` ends. A dot joins two parts of a word, as in `module.name`.
pub(crate) fn word_end(text: &str, start: usize) -> usize {
    let mut end = run_end(text, start, is_name_character);
    let joins = |rest: &str| rest.starts_with(is_name_character);
    while end > start && text[end..].strip_prefix('.').is_some_and(joins) {
        end = run_end(text, end + 1, is_name_character);
    }
    end
}

impl<'a> Lexicon<'a> for Cac {
    type Token = Token<'a>;

    fn skip(self, text: &str, mut offset: usize) -> Result<usize> {
        loop {
            offset = run_end(text, offset, is_space);
            let rest = &text[offset..];
            if rest.starts_with("//") {
                // Whatever an editor may show as a new line ends the comment, so no rule hides in it.
                let in_line = |c| !matches!(c, '\n' | '\u{85}' | '\u{2028}' | '\u{2029}');
                offset = run_end(text, offset, in_line);
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || Fault::invalid(offset, "this comment is never closed");
                offset += comment.find("*/").ok_or_else(unclosed)? + 4;
            } else {
                return Ok(offset);
            }
        }
    }

    fn token(self, text: &'a str, start: usize) -> Result<(Token<'a>, usize)> {
        let rest = &text[start..];
        let mark = |mark: &'static str| (Token::Mark(mark), mark.len());
        Ok(match rest.chars().next() {
            None => (Token::End, 0),
            Some('-') if rest.starts_with("-->") => mark("-->"),
            Some('-') if rest.starts_with("->") => mark("->"),
            Some(c @ '↪') => (Token::Mark("-->"), c.len_utf8()),
            Some(c @ '→') => (Token::Mark("->"), c.len_utf8()),
            Some(c @ '∞') => (Token::Mark("inf"), c.len_utf8()),
            Some('"') => quoted(text, start)?,
            Some(c) if is_name_character(c) => {
                let word = &rest[..word_end(rest, 0)];
                (Token::Word(word), word.len())
            }
            Some(c) => {
                const MARKS: &str = "()$;:,\\^+*{}?|";
                let at = MARKS.find(c).ok_or_else(|| Fault::character(start, c))?;
                mark(&MARKS[at..=at])
            }
        })
    }

    fn is_mark(token: Token, mark: &str) -> bool {
        matches!(token, Token::Mark(found) if found == mark)
    }
}

fn quoted(text: &str, start: usize) -> Result<(Token<'_>, usize)> {
    let rest = &text[start + 1..];
    let mut escaped = false;
    for (at, byte) in rest.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n') {
        if byte == b'"' && !escaped {
            require_decoded(start + 1, &rest[..at])?;
            return Ok((Token::Quoted(&rest[..at]), at + 2));
        }
        escaped = byte == b'\\' && !escaped;
    }
    Err(Fault::invalid(start, "this quote is not closed on its line"))
}

impl<'a> Lexer<'a> {
    /// Takes a word or a quoted name.
    pub(super) fn name(&mut self) -> Result<Cow<'a, str>> {
        let name = match self.token {
            Token::Word(word) => word.into(),
            Token::Quoted(quoted) => unescape(quoted).ok_or_else(|| {
                let message = r#"the escapes are \", \\ and \u{...}; in a path, write / for \"#;
                Fault::invalid(self.start, message)
            })?,
            _ => return Err(self.expected("a name")),
        };
        self.advance()?;
        Ok(name)
    }
}

fn unescape(mut rest: &str) -> Option<Cow<'_, str>> {
    let mut name = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        name.push_str(before);
        if let Some(after) = escape.strip_prefix(['"', '\\']) {
            name.push_str(&escape[..1]);
            rest = after;
        } else {
            let (digits, after) = escape.strip_prefix("u{")?.split_once('}')?;
            name.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
            rest = after;
        }
    }
    Some(if name.is_empty() { rest.into() } else { (name + rest).into() })
}
