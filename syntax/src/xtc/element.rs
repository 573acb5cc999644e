//! Walking a document, and refusing whatever the schema does not put there.

use super::xml::{Document, Entry, cite_tag};
use crate::characters::UNDECODED;
use crate::fault::{Fault, Result, cite};

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    entries: &'a [Entry<'a>],
    index: usize,
}

/// The elements that say nothing about the rewrite relation. What they hold is not looked at.
const REMARKS: [&str; 3] = ["metainformation", "comment", "status"];

/// Refuses every element and attribute that might change what is asked.
pub(super) fn screen(document: &Document) -> Result<()> {
    let root = Element::root(document);
    if root.tag() != "problem" {
        return Err(root.expected("`<problem>`"));
    }
    let (mut index, mut attributes) = (0, document.attributes.iter().peekable());
    while index < document.entries.len() {
        let element = Element { entries: &document.entries, index };
        if REMARKS.contains(&element.tag()) {
            index = element.after();
            continue;
        }
        let refuse = |what| Fault::unsupported(element.offset(), format!("{what} not supported"));
        if let Some(feature) = feature(element) {
            return Err(refuse(feature));
        }
        while let Some(attribute) = attributes.next_if(|attribute| attribute.element <= index) {
            match (attribute.name, attribute.value) {
                _ if attribute.element < index => {}
                ("type", "termination") => {}
                ("type", other) => {
                    return Err(refuse(format!("the problem type {} is", cite(other))));
                }
                (name, _) if name.starts_with("xml") || name.starts_with("xsi:") => {}
                (name, _) => return Err(refuse(format!("the attribute {} is", cite(name)))),
            }
        }
        index += 1;
    }
    Ok(())
}

/// The feature that an element stands for, if a statement cannot express it.
fn feature(element: Element) -> Option<String> {
    let text = &*element.entry().text;
    let empty = text.is_empty() && element.children().next().is_none();
    Some(match element.tag() {
        "relrules" if empty => return None,
        "relrules" => "relative rules are".into(),
        "constructor-based" | "automaton" => "a restriction on start terms is".into(),
        "problem"
        | "trs"
        | "strategy"
        | "startterm"
        | "full"
        | "rules"
        | "rule"
        | "conditions"
        | "condition"
        | "conditiontype"
        | "theory"
        | "replacementmap"
        | "entry"
        | "lhs"
        | "rhs"
        | "funapp"
        | "name"
        | "arg"
        | "var"
        | "lambda"
        | "application"
        | "signature"
        | "funcsym"
        | "arity"
        | "higherOrderSignature"
        | "variableTypeInfo"
        | "varDeclaration"
        | "functionSymbolTypeInfo"
        | "funcDeclaration"
        | "typeDeclaration"
        | "type"
        | "basic"
        | "arrow" => return None,
        unknown => format!("the element {} is", cite_tag(unknown)),
    })
}

impl<'a> Element<'a> {
    pub fn root(document: &'a Document) -> Self {
        Element { entries: &document.entries, index: 0 }
    }

    fn entry(self) -> &'a Entry<'a> {
        &self.entries[self.index]
    }

    fn after(self) -> usize {
        self.entry().end as usize
    }

    pub fn tag(self) -> &'a str {
        self.entry().tag
    }

    pub fn offset(self) -> usize {
        self.entry().offset as usize
    }

    pub fn expected(self, wanted: &str) -> Fault {
        Fault::expected(self.offset(), wanted, &format!("<{}>", self.tag()))
    }

    fn children(self) -> impl Iterator<Item = Element<'a>> {
        let at = move |index| (index < self.after()).then_some(Element { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.after()))
    }

    /// Every element with this tag, at any depth inside.
    pub fn descendants(self, tag: &str) -> impl Iterator<Item = Element<'a>> {
        let all = (self.index + 1..self.after()).map(move |index| Element { index, ..self });
        all.filter(move |element| element.tag() == tag)
    }

    /// The text of an element that has this tag and no children.
    pub fn text(self, tag: &str) -> Result<&'a str> {
        if self.tag() != tag {
            return Err(self.expected(&cite_tag(tag)));
        } else if let Some(child) = self.children().next() {
            return Err(child.expected("text"));
        } else if self.entry().text.contains(UNDECODED) {
            return Err(Fault::character(self.offset(), UNDECODED));
        }
        Ok(&self.entry().text)
    }

    /// The children of an element that has this tag and no text. After [`screen`], relative rules
    /// are empty, and they are left out with the remarks.
    pub fn list(self, tag: &str) -> Result<Vec<Element<'a>>> {
        if self.tag() != tag {
            return Err(self.expected(&cite_tag(tag)));
        } else if !self.entry().text.is_empty() {
            let message =
                format!("{} holds the stray text {}", cite_tag(tag), cite(&self.entry().text));
            return Err(Fault::invalid(self.offset(), message));
        }
        let counts = |child: &Element| match tag {
            "problem" | "trs" => !REMARKS.contains(&child.tag()),
            "rules" => child.tag() != "relrules",
            _ => true,
        };
        Ok(self.children().filter(counts).collect())
    }

    /// As [`Element::list`], where there must be `N`.
    pub fn parts<const N: usize>(self, tag: &str) -> Result<[Element<'a>; N]> {
        self.list(tag)?.try_into().map_err(|found: Vec<_>| {
            let (tag, plural, found) = (cite_tag(tag), if N == 1 { "" } else { "s" }, found.len());
            Fault::invalid(self.offset(), format!("{tag} holds {N} element{plural}, not {found}"))
        })
    }

    /// As [`Element::list`], where each of `fields` stands at most once, in any order.
    pub fn fields<const N: usize>(
        self,
        tag: &str,
        fields: [&str; N],
    ) -> Result<[Option<Element<'a>>; N]> {
        let mut found = [None; N];
        for child in self.list(tag)? {
            let slot = fields.iter().position(|&field| field == child.tag());
            if slot.is_none_or(|slot| found[slot].replace(child).is_some()) {
                let cause = if slot.is_some() { "stands twice" } else { "does not belong" };
                let message = format!("{} {cause} in {}", cite_tag(child.tag()), cite_tag(tag));
                return Err(Fault::invalid(child.offset(), message));
            }
        }
        Ok(found)
    }

    pub fn lacks(self, child: &str) -> Fault {
        Fault::invalid(self.offset(), format!("{} lacks {}", cite_tag(self.tag()), cite_tag(child)))
    }
}
