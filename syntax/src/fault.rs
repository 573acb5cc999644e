//! A reader's error, before it is tied to a file.

use crate::characters::{UNDECODED, escape_hidden, is_hidden};

pub(crate) type Result<T> = std::result::Result<T, Fault>;

#[derive(Debug)]
pub(crate) struct Fault {
    pub offset: usize,
    pub message: String,
    /// The text may be valid in its own format.
    pub unsupported: bool,
}

impl Fault {
    pub fn invalid(offset: usize, message: impl Into<String>) -> Fault {
        Fault { offset, message: message.into(), unsupported: false }
    }

    pub fn unsupported(offset: usize, message: impl Into<String>) -> Fault {
        Fault { offset, message: message.into(), unsupported: true }
    }

    /// `found` is the text of the token at `offset`, and is empty at the end.
    pub fn expected(offset: usize, wanted: &str, found: &str) -> Fault {
        let found = if found.is_empty() { "the end of the text".into() } else { cite(found) };
        Fault::invalid(offset, format!("expected {wanted}, found {found}"))
    }

    pub fn character(offset: usize, c: char) -> Fault {
        let code = u32::from(c);
        let message = if c == UNDECODED {
            "these bytes are not UTF-8, so their meaning is unknown: save the file as UTF-8".into()
        } else if is_hidden(c) {
            format!("unexpected invisible or control character U+{code:04X}")
        } else {
            format!("unexpected character `{c}` (U+{code:04X})")
        };
        Fault::invalid(offset, message)
    }

    pub fn unknown_symbol(offset: usize, name: &str) -> Fault {
        Fault::invalid(offset, format!("unknown symbol {}", cite(name)))
    }

    pub fn condition_type(offset: usize, name: &str) -> Fault {
        let name = cite(name);
        let message =
            format!("conditional rules of the type {name} are not supported, only oriented ones");
        Fault::unsupported(offset, message)
    }

    pub fn theory(offset: usize, name: &str) -> Fault {
        let name = cite(name);
        let message =
            format!("rewriting modulo the theory {name} is not supported, only `C` and `AC`");
        Fault::unsupported(offset, message)
    }

    pub fn arity(offset: usize, name: &str, arity: u32, given: usize) -> Fault {
        let (name, plural) = (cite(name), if arity == 1 { "" } else { "s" });
        Fault::invalid(
            offset,
            format!("{name} takes {arity} argument{plural}, and has {given} here"),
        )
    }
}

/// Refuses a quoted name with undecoded bytes: two such names could not be told apart.
pub(crate) fn require_decoded(offset: usize, name: &str) -> Result<()> {
    name.find(UNDECODED).map_or(Ok(()), |at| Err(Fault::character(offset + at, UNDECODED)))
}

/// A piece of the source, made short and safe for a message.
pub(crate) fn cite(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((cut, _)) => format!("`{}…`", escape_hidden(&text[..cut])),
        None => format!("`{}`", escape_hidden(text)),
    }
}
