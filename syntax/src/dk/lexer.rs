//! The tokens of Dedukti.

use std::ops::Range;

use crate::characters::{is_name_character, is_space, run_end};
use crate::fault::{Fault, Result, cite, require_decoded};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A quoted name keeps its `{|` and `|}`: to Dedukti, `{|a|}` is not `a`.
    Name(&'a str),
    /// The module, without quotes, and the name.
    Qualified(&'a str, &'a str),
    /// Punctuation or a keyword.
    Mark(&'static str),
    /// Such as `#EVAL`.
    Command(&'a str),
    /// A whole `#PRAGMA`, with its dot.
    Pragma,
    String,
    End,
}

const KEYWORDS: [&str; 7] = ["Type", "def", "defac", "defacu", "injective", "thm", "private"];
const MARKS: [&str; 14] =
    ["(", ")", ".", ",", "-->", "->", "=>", ":=", ":", "[", "]", "{", "}", "=="];
const COMMANDS: [&str; 10] = [
    "#REQUIRE",
    "#NAME",
    "#EVAL",
    "#INFER",
    "#CHECK",
    "#CHECKNOT",
    "#ASSERT",
    "#ASSERTNOT",
    "#PRINT",
    "#GDT",
];

pub(super) struct Lexer<'a> {
    text: &'a str,
    pub token: Token<'a>,
    pub start: usize,
    end: usize,
    /// What follows `sizecert:` in each comment passed so far that starts with it.
    pub hints: Vec<Range<usize>>,
}

pub(super) fn is_plain_module(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| is_name_character(c) && c != '\'')
}

pub(super) fn unquote(name: &str) -> &str {
    name.strip_prefix("{|").and_then(|name| name.strip_suffix("|}")).unwrap_or(name)
}

fn in_name(c: char) -> bool {
    is_name_character(c) || c == '!' || c == '?'
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: usize) -> Result<Self> {
        let mut lexer =
            Lexer { text, token: Token::End, start: offset, end: offset, hints: vec![] };
        lexer.advance()?;
        Ok(lexer)
    }

    /// A lexer for the same text that starts at `offset`.
    pub fn restart(&self, offset: usize) -> Result<Self> {
        Lexer::new(self.text, offset)
    }

    /// The token after this one.
    pub fn peek(&self) -> Result<Token<'a>> {
        Ok(self.restart(self.end)?.token)
    }

    pub fn advance(&mut self) -> Result<()> {
        self.start = run_end(self.text, self.end, is_space);
        while self.text[self.start..].starts_with("(;") {
            self.start = run_end(self.text, self.comment()?, is_space);
        }
        let rest = &self.text[self.start..];
        let (token, length) = match (self.name(self.start)?, rest.chars().next()) {
            (Some(name), _) => self.qualify(name)?,
            (_, None) => (Token::End, 0),
            (_, Some('#')) => self.command(rest)?,
            (_, Some('"')) => (Token::String, self.string(rest)?),
            (_, Some(c)) => {
                let mark = MARKS.iter().find(|&mark| rest.starts_with(mark));
                let mark = mark.ok_or_else(|| Fault::character(self.start, c))?;
                (Token::Mark(mark), mark.len())
            }
        };
        (self.token, self.end) = (token, self.start + length);
        Ok(())
    }

    /// Where the comment at the start of the token ends. Comments nest.
    fn comment(&mut self) -> Result<usize> {
        let (mut at, mut depth) = (self.start + 2, 1usize);
        while depth > 0 {
            match self.text.as_bytes()[at..] {
                [] => return Err(Fault::invalid(self.start, "this comment is never closed")),
                [b';', b')', ..] => (at, depth) = (at + 2, depth - 1),
                [b'(', b';', ..] => (at, depth) = (at + 2, depth + 1),
                _ => at += 1,
            }
        }
        if let Some(hints) =
            self.text[self.start + 2..at - 2].trim_start().strip_prefix("sizecert:")
        {
            self.hints.push(at - 2 - hints.len()..at - 2);
        }
        Ok(at)
    }

    fn name(&self, start: usize) -> Result<Option<&'a str>> {
        let rest = &self.text[start..];
        if !rest.starts_with("{|") {
            let plain = rest.starts_with(|c| in_name(c) && c != '\'');
            return Ok(plain.then(|| &rest[..run_end(rest, 0, in_name)]));
        }
        let name = rest[2..].find("|}").map(|length| &rest[..length + 4]);
        let unclosed = || Fault::invalid(start, "this `{|` is not closed on its line");
        let name = name.filter(|name| !name.contains('\n')).ok_or_else(unclosed)?;
        require_decoded(start, name)?;
        Ok(Some(name))
    }

    /// The longest match wins, so `a.b` is one name even where `a.` could end an entry.
    fn qualify(&self, first: &'a str) -> Result<(Token<'a>, usize)> {
        let dot = self.start + first.len();
        if self.text[dot..].starts_with('.')
            && (first.starts_with("{|") || is_plain_module(first))
            && let Some(name) = self.name(dot + 1)?
        {
            return Ok((Token::Qualified(unquote(first), name), first.len() + 1 + name.len()));
        }
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == first);
        Ok((keyword.map_or(Token::Name(first), Token::Mark), first.len()))
    }

    fn command(&self, rest: &'a str) -> Result<(Token<'a>, usize)> {
        let command = &rest[..run_end(rest, 1, |c| c.is_ascii_alphabetic())];
        if COMMANDS.contains(&command) {
            return Ok((Token::Command(command), command.len()));
        } else if command != "#PRAGMA" {
            return Err(Fault::invalid(self.start, format!("unknown command {}", cite(command))));
        }
        let ends = |&at: &usize| rest[at + 1..].chars().next().is_none_or(is_space);
        let dot = rest.match_indices('.').map(|(at, _)| at).find(ends);
        let dot = dot.ok_or_else(|| Fault::invalid(self.start, "this pragma has no final dot"))?;
        Ok((Token::Pragma, dot + 1))
    }

    fn string(&self, rest: &str) -> Result<usize> {
        let mut escaped = false;
        for (at, byte) in rest.bytes().enumerate().skip(1) {
            if byte == b'"' && !escaped {
                return Ok(at + 1);
            }
            escaped = byte == b'\\' && !escaped;
        }
        Err(Fault::invalid(self.start, "this string is never closed"))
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

    pub fn take_name(&mut self) -> Result<&'a str> {
        let Token::Name(name) = self.token else { return Err(self.expected("a name")) };
        self.advance()?;
        Ok(name)
    }
}
