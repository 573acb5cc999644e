//! A position in a text of tokens. The lexers of `.cac`, Dedukti and `.trs` say only what a token is.

use crate::fault::{Fault, Result};

/// The tokens of a format.
pub(crate) trait Lexicon<'a>: Copy {
    type Token: Copy;

    /// Where the spaces and comments that start at `offset` end.
    fn skip(self, text: &str, offset: usize) -> Result<usize>;

    /// The token at `start`, and its length, which is 0 only at the end of the text.
    fn token(self, text: &'a str, start: usize) -> Result<(Self::Token, usize)>;

    fn is_mark(token: Self::Token, mark: &str) -> bool;
}

#[derive(Clone)]
pub(crate) struct Cursor<'a, L: Lexicon<'a>> {
    pub lexicon: L,
    pub text: &'a str,
    pub token: L::Token,
    pub start: usize,
    pub end: usize,
}

impl<'a, L: Lexicon<'a>> Cursor<'a, L> {
    /// At the first token from `offset` on.
    pub fn new(lexicon: L, text: &'a str, offset: usize) -> Result<Self> {
        let start = lexicon.skip(text, offset)?;
        let (token, length) = lexicon.token(text, start)?;
        Ok(Cursor { lexicon, text, token, start, end: start + length })
    }

    /// A cursor at another offset of the same text.
    pub fn restart(&self, offset: usize) -> Result<Self> {
        Cursor::new(self.lexicon, self.text, offset)
    }

    /// The cursor one token later.
    pub fn next(&self) -> Result<Self> {
        self.restart(self.end)
    }

    #[inline(never)]
    pub fn advance(&mut self) -> Result<()> {
        *self = self.next()?;
        Ok(())
    }

    /// The token as it is written.
    pub fn written(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    pub fn at_end(&self) -> bool {
        self.start == self.end
    }

    pub fn at(&self, mark: &str) -> bool {
        L::is_mark(self.token, mark)
    }

    /// Inlined, so that the mark is compared as a constant.
    #[inline(always)]
    pub fn eat(&mut self, mark: &str) -> Result<bool> {
        let found = self.at(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    #[inline(always)]
    pub fn expect(&mut self, mark: &str) -> Result<()> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.start, wanted, self.written())
    }
}
