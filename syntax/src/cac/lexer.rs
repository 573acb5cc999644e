//! The tokens of `.cac`.

use std::borrow::Cow;

use crate::characters::{is_name_character, is_space, run_end};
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

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub token: Token<'a>,
    pub start: usize,
    end: usize,
}

/// Where the word at `start` ends. A dot joins two parts of a word, as in `module.name`.
pub(crate) fn word_end(text: &str, start: usize) -> usize {
    let mut end = run_end(text, start, is_name_character);
    let joins = |rest: &str| rest.starts_with(is_name_character);
    while end > start && text[end..].strip_prefix('.').is_some_and(joins) {
        end = run_end(text, end + 1, is_name_character);
    }
    end
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: usize) -> Result<Self> {
        let mut lexer = Lexer { text, token: Token::End, start: offset, end: offset };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn advance(&mut self) -> Result<()> {
        self.skip_comments()?;
        let rest = &self.text[self.start..];
        let mark = |mark: &'static str| (Token::Mark(mark), mark.len());
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('-') if rest.starts_with("-->") => mark("-->"),
            Some('-') if rest.starts_with("->") => mark("->"),
            Some(c @ '↪') => (Token::Mark("-->"), c.len_utf8()),
            Some(c @ '→') => (Token::Mark("->"), c.len_utf8()),
            Some(c @ '∞') => (Token::Mark("inf"), c.len_utf8()),
            Some('"') => self.quoted()?,
            Some(c) if is_name_character(c) => {
                let word = &rest[..word_end(rest, 0)];
                (Token::Word(word), word.len())
            }
            Some(c) => {
                const MARKS: &str = "()$;:,\\^+*{}?";
                let at = MARKS.find(c).ok_or_else(|| Fault::character(self.start, c))?;
                mark(&MARKS[at..=at])
            }
        };
        (self.token, self.end) = (token, self.start + length);
        Ok(())
    }

    fn skip_comments(&mut self) -> Result<()> {
        self.start = self.end;
        loop {
            self.start = run_end(self.text, self.start, is_space);
            let rest = &self.text[self.start..];
            if rest.starts_with("//") {
                // Whatever an editor may show as a new line ends the comment, so no rule hides in it.
                let in_line = |c| !matches!(c, '\n' | '\u{85}' | '\u{2028}' | '\u{2029}');
                self.start = run_end(self.text, self.start, in_line);
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || Fault::invalid(self.start, "this comment is never closed");
                self.start += comment.find("*/").ok_or_else(unclosed)? + 4;
            } else {
                return Ok(());
            }
        }
    }

    fn quoted(&self) -> Result<(Token<'a>, usize)> {
        let rest = &self.text[self.start + 1..];
        let mut escaped = false;
        for (at, byte) in rest.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n') {
            if byte == b'"' && !escaped {
                require_decoded(self.start + 1, &rest[..at])?;
                return Ok((Token::Quoted(&rest[..at]), at + 2));
            }
            escaped = byte == b'\\' && !escaped;
        }
        Err(Fault::invalid(self.start, "this quote is not closed on its line"))
    }

    pub fn at(&self, mark: &str) -> bool {
        matches!(self.token, Token::Mark(found) if found == mark)
    }

    pub fn eat(&mut self, mark: &str) -> Result<bool> {
        let found = self.at(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, mark: &str) -> Result<()> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.start, wanted, &self.text[self.start..self.end])
    }

    /// The lexer one token later.
    pub fn next(&self) -> Result<Self> {
        Lexer::new(self.text, self.end)
    }

    /// Takes a word or a quoted name.
    pub fn name(&mut self) -> Result<Cow<'a, str>> {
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
