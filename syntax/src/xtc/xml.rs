//! The part of XML that XTC needs, read into a flat list in which each element is followed by its
//! descendants. No entity is ever defined, and nothing is loaded.

use std::borrow::Cow;

use crate::characters::{is_space, run_end};
use crate::fault::{Fault, Result, cite};

pub(super) struct Entry<'a> {
    pub tag: &'a str,
    /// All the text directly inside, without the space around it.
    pub text: Cow<'a, str>,
    pub offset: u32,
    /// Where its descendants end in the list.
    pub end: u32,
}

pub(super) struct Attribute<'a> {
    pub element: usize,
    pub name: &'a str,
    pub value: &'a str,
}

#[derive(Default)]
pub(super) struct Document<'a> {
    /// The root comes first.
    pub entries: Vec<Entry<'a>>,
    pub attributes: Vec<Attribute<'a>>,
    /// The first `<` or `&` that starts no markup, and was taken as text.
    pub unescaped: Option<usize>,
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    open: Vec<usize>,
    /// How far the end of a name has been looked for. No text is searched twice.
    searched: usize,
    document: Document<'a>,
}

pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    let mut parser =
        Parser { text, at: 0, open: vec![], searched: 0, document: Document::default() };
    while parser.at < text.len() {
        parser.piece()?;
    }
    if let Some(&index) = parser.open.last() {
        let Entry { tag, offset, .. } = parser.document.entries[index];
        return Err(Fault::invalid(offset as usize, format!("{} is never closed", cite_tag(tag))));
    } else if parser.document.entries.is_empty() {
        return Err(Fault::expected(text.len(), "`<problem>`", ""));
    }
    Ok(parser.document)
}

pub(super) fn cite_tag(tag: &str) -> String {
    cite(&format!("<{tag}>"))
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | ':' | '-' | '.')
}

impl<'a> Parser<'a> {
    fn piece(&mut self) -> Result<()> {
        let (start, rest) = (self.at, &self.text[self.at..]);
        match rest.as_bytes() {
            [b'<', b'/', ..] => self.close(),
            [b'<', b'?', ..] => self.through("<?", "?>").map(drop),
            [b'<', b'!', b'-', b'-', ..] => self.through("<!--", "-->").map(drop),
            _ if rest.starts_with("<![CDATA[") => {
                let text = self.through("<![CDATA[", "]]>")?;
                self.append(start, text.into())
            }
            _ if rest.starts_with("<!DOCTYPE") => self.doctype(),
            [b'<', ..] if rest[1..].starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                self.element()
            }
            [b'<' | b'&', ..] => self.reference(),
            _ => {
                let length =
                    rest.bytes().position(|b| b == b'<' || b == b'&').unwrap_or(rest.len());
                self.at += length;
                self.append(start, rest[..length].into())
            }
        }
    }

    /// Skips from `opening` through `closing`, and gives what lies between.
    fn through(&mut self, opening: &str, closing: &str) -> Result<&'a str> {
        let rest = &self.text[self.at + opening.len()..];
        let unclosed = || Fault::invalid(self.at, format!("this `{opening}` is never closed"));
        let inside = &rest[..rest.find(closing).ok_or_else(unclosed)?];
        self.at += opening.len() + inside.len() + closing.len();
        Ok(inside)
    }

    fn doctype(&mut self) -> Result<()> {
        let start = self.at;
        if self.through("<!DOCTYPE", ">")?.contains('[') {
            let message = "a DOCTYPE with its own declarations, such as entities, is not supported";
            return Err(Fault::unsupported(start, message));
        }
        Ok(())
    }

    fn reference(&mut self) -> Result<()> {
        let start = self.at;
        let end = run_end(self.text, start + 1, |c| in_name(c) || c == '#');
        let name = &self.text[start + 1..end];
        if !self.text[start..].starts_with('&') || !self.text[end..].starts_with(';') {
            self.document.unescaped.get_or_insert(start);
            self.at += 1;
            return self.append(start, self.text[start..=start].into());
        }
        let code = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
        let character = match name {
            "lt" => Some('<'),
            "gt" => Some('>'),
            "amp" => Some('&'),
            "quot" => Some('"'),
            "apos" => Some('\''),
            _ if name.starts_with("#x") => code(&name[2..], 16),
            _ => name.strip_prefix('#').and_then(|digits| code(digits, 10)),
        };
        let unknown =
            || Fault::invalid(start, format!("unknown entity {}", cite(&self.text[start..=end])));
        let character = character.ok_or_else(unknown)?;
        self.at = end + 1;
        self.append(start, character.to_string().into())
    }

    fn append(&mut self, offset: usize, piece: Cow<'a, str>) -> Result<()> {
        let blank = piece.chars().all(is_space);
        match self.open.last().map(|&index| &mut self.document.entries[index].text) {
            Some(text) if !text.is_empty() => text.to_mut().push_str(&piece),
            _ if blank => {}
            Some(text) => *text = piece,
            None => {
                let offset = run_end(self.text, offset, is_space);
                return Err(Fault::invalid(offset, "there is text outside the root element"));
            }
        }
        Ok(())
    }

    fn name(&mut self) -> Result<&'a str> {
        let start = self.at;
        self.at = run_end(self.text, start, in_name);
        if self.at == start { Err(self.expected("a name")) } else { Ok(&self.text[start..self.at]) }
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.at = run_end(self.text, self.at, is_space);
        let found = self.text[self.at..].starts_with(mark);
        self.at += if found { mark.len() } else { 0 };
        found
    }

    fn expected(&self, wanted: &str) -> Fault {
        let found: String = self.text[self.at..].chars().take(1).collect();
        Fault::expected(self.at, wanted, &found)
    }

    fn element(&mut self) -> Result<()> {
        let (offset, element) = (self.at, self.document.entries.len());
        if self.open.is_empty() && element > 0 {
            return Err(Fault::invalid(offset, "a second root element"));
        }
        self.at += 1;
        let (tag, end) = (self.name()?, element as u32 + 1);
        self.document.entries.push(Entry { tag, text: "".into(), offset: offset as u32, end });
        while !self.eat(">") {
            if self.eat("/>") {
                return Ok(());
            }
            let name = self.name().map_err(|_| self.expected("`>` or an attribute"))?;
            let assigned = self.eat("=");
            let Some(quote) = ["\"", "'"].into_iter().find(|quote| assigned && self.eat(quote))
            else {
                return Err(self.expected("`=` and a value in quotes"));
            };
            self.at -= 1;
            let value = self.through(quote, quote)?;
            self.document.attributes.push(Attribute { element, name, value });
        }
        self.open.push(element);
        self.unescaped_name(tag)
    }

    /// Lambdapi does not escape a name, so `<name>a<b</name>` holds `a<b`. These elements have no
    /// children, so a tag inside one can only be such text.
    fn unescaped_name(&mut self, tag: &str) -> Result<()> {
        if !matches!(tag, "name" | "var" | "basic" | "originalfilename") || self.at < self.searched
        {
            return Ok(());
        }
        let (start, rest) = (self.at, &self.text[self.at..]);
        let closes =
            |&at: &usize| rest[at..].strip_prefix("</").is_some_and(|r| r.starts_with(tag));
        let mut marks = rest.match_indices(['<', '\n']).map(|(at, _)| at);
        let Some(end) = marks.find(|at| closes(at) || rest[*at..].starts_with('\n')) else {
            return Err(Fault::invalid(start, format!("{} is never closed", cite_tag(tag))));
        };
        self.searched = start + end;
        let name = &rest[..end];
        let Some(bracket) = name.find('<').filter(|_| closes(&end)) else { return Ok(()) };
        let is_markup = |&(opening, closing): &(&str, &str)| {
            name[bracket..].strip_prefix(opening).is_some_and(|inside| inside.contains(closing))
        };
        if [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")].iter().any(is_markup) {
            return Ok(());
        }
        self.document.unescaped.get_or_insert(start + bracket);
        self.at += end;
        self.append(start, name.into())
    }

    fn close(&mut self) -> Result<()> {
        let start = self.at;
        self.at += 2;
        let tag = self.name()?;
        if !self.eat(">") {
            return Err(self.expected("`>`"));
        }
        let end = self.document.entries.len() as u32;
        let index =
            self.open.pop().ok_or_else(|| Fault::invalid(start, "this tag closes nothing"))?;
        let entry = &mut self.document.entries[index];
        if entry.tag != tag {
            let wanted = cite(&format!("</{}>", entry.tag));
            return Err(Fault::expected(start, &wanted, &self.text[start..self.at]));
        }
        entry.end = end;
        entry.text = match &entry.text {
            Cow::Borrowed(text) => text.trim_matches(is_space).into(),
            Cow::Owned(text) => text.trim_matches(is_space).to_owned().into(),
        };
        Ok(())
    }
}
