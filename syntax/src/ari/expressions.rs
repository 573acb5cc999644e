//! S-expressions, as a flat list in which each node is followed by its descendants.

use crate::characters::{is_space, is_visible, run_end};
use crate::fault::{Fault, Result, cite, require_decoded};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    List,
    Word,
    /// `|name|`, which is never a keyword.
    Quoted,
    String,
}

struct Entry {
    kind: Kind,
    start: u32,
    /// Of the text for an atom, and of the descendants in the list for a list.
    end: u32,
}

pub(super) struct Expressions<'a> {
    text: &'a str,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
pub(super) struct Expression<'a> {
    all: &'a Expressions<'a>,
    index: usize,
}

impl<'a> Expressions<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let mut entries = vec![Entry { kind: Kind::List, start: 0, end: 0 }];
        let (mut open, mut end): (Vec<usize>, usize) = (vec![], 0);
        loop {
            let start = run_end(text, end, is_space);
            let Some(first) = text[start..].chars().next() else { break };
            let kind;
            (kind, end) = match first {
                ';' => {
                    end = run_end(text, start, |c| c != '\n');
                    continue;
                }
                ')' => {
                    let list = open
                        .pop()
                        .ok_or_else(|| Fault::invalid(start, "this `)` closes nothing"))?;
                    (entries[list].end, end) = (entries.len() as u32, start + 1);
                    continue;
                }
                '(' => {
                    open.push(entries.len());
                    (Kind::List, start + 1)
                }
                '|' => (Kind::Quoted, closing(text, start, first)?),
                '"' => (Kind::String, closing(text, start, first)?),
                _ if is_visible(first) => {
                    let in_word = |c| is_visible(c) && !matches!(c, '(' | ')' | ';' | '|' | '"');
                    (Kind::Word, run_end(text, start, in_word))
                }
                _ => return Err(Fault::character(start, first)),
            };
            entries.push(Entry { kind, start: start as u32, end: end as u32 });
        }
        entries[0].end = entries.len() as u32;
        let all = Expressions { text, entries };
        // An item that is not closed takes in all later ones, so the outermost list is the first such.
        let Some(&index) = open.first() else { return Ok(all) };
        let head =
            (index + 1 < all.entries.len()).then_some(Expression { all: &all, index: index + 1 });
        let item = head.and_then(Expression::word).map_or("list".into(), cite);
        let message = format!("this {item} is never closed: a `)` is missing");
        Err(Fault::invalid(all.entries[index].start as usize, message))
    }

    pub fn items(&self) -> impl Iterator<Item = Expression<'_>> {
        Expression { all: self, index: 0 }.children()
    }
}

/// Just past the quote that closes the one at `start`.
fn closing(text: &str, start: usize, quote: char) -> Result<usize> {
    let end = run_end(text, start + 1, |c| c != quote && (c != '\n' || quote == '"'));
    if !text[end..].starts_with(quote) {
        return Err(Fault::invalid(start, format!("this `{quote}` is not closed")));
    } else if quote == '|' {
        require_decoded(start, &text[start..end])?;
    }
    Ok(end + 1)
}

impl<'a> Expression<'a> {
    fn entry(self) -> &'a Entry {
        &self.all.entries[self.index]
    }

    pub fn offset(self) -> usize {
        self.entry().start as usize
    }

    pub fn is_list(self) -> bool {
        self.entry().kind == Kind::List
    }

    fn text(self) -> &'a str {
        if self.is_list() { "(" } else { &self.all.text[self.offset()..self.entry().end as usize] }
    }

    pub fn word(self) -> Option<&'a str> {
        (self.entry().kind == Kind::Word).then(|| self.text())
    }

    pub fn name(self) -> Result<&'a str> {
        match self.entry().kind {
            Kind::Word if !self.text().starts_with(':') => Ok(self.text()),
            Kind::Quoted => Ok(self.text().trim_matches('|')),
            _ => Err(self.expected("a name")),
        }
    }

    pub fn expected(self, wanted: &str) -> Fault {
        Fault::expected(self.offset(), wanted, self.text())
    }

    fn after(self) -> usize {
        if self.is_list() { self.entry().end as usize } else { self.index + 1 }
    }

    /// An atom has none.
    pub fn children(self) -> impl Iterator<Item = Expression<'a>> {
        let at = move |index| (index < self.after()).then_some(Expression { all: self.all, index });
        std::iter::successors(at(self.index + 1), move |child| at(child.after()))
    }

    /// The children, if there are as many as in `form`.
    pub fn parts<const N: usize>(self, form: &str) -> Result<[Expression<'a>; N]> {
        let parts: Vec<_> = self.children().take(N + 1).collect();
        parts.try_into().map_err(|_| Fault::invalid(self.offset(), format!("expected `{form}`")))
    }
}
