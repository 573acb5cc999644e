//! Telling the formats apart.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::Format;
use crate::characters::{is_name_character, run_end};

const FORMATS: [Format; 5] = [Format::Cac, Format::Xtc, Format::Ari, Format::Trs, Format::Dk];

impl Format {
    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Format::Cac => "cac",
            Format::Xtc => "xtc",
            Format::Ari => "ari",
            Format::Trs => "trs",
            Format::Dk => "dk",
        }
    }

    /// Each format's name is its extension, in either case, and `.xml` is XTC too.
    pub fn from_extension(path: &Path) -> Option<Format> {
        let extension = path.extension()?.to_str()?;
        if extension.eq_ignore_ascii_case("xml") {
            Some(Format::Xtc)
        } else {
            extension.parse().ok()
        }
    }

    /// The first two tokens are enough.
    pub(crate) fn from_content(text: &str) -> Option<Format> {
        fn word(text: &str) -> (&str, &str) {
            let (word, rest) = text.split_at(run_end(text, 0, is_name_character));
            (word, rest.trim_start())
        }
        let text = text.trim_start();
        let starts = |marks: &[&str]| marks.iter().any(|mark| text.starts_with(mark));
        if starts(&["<"]) {
            return Some(Format::Xtc);
        } else if starts(&["//", "/*"]) {
            return Some(Format::Cac);
        } else if starts(&["(;", "#", "{", "["]) {
            return Some(Format::Dk);
        } else if starts(&[";"]) {
            return Some(Format::Ari);
        } else if let Some(rest) = text.strip_prefix('(') {
            let ari = matches!(word(rest.trim_start()).0, "format" | "meta");
            return Some(if ari { Format::Ari } else { Format::Trs });
        }
        match word(text) {
            ("", _) => None,
            (_, rest) if rest.starts_with([':', '(']) => Some(Format::Dk),
            ("def" | "defac" | "defacu" | "thm" | "injective" | "private" | "require", _) => {
                Some(Format::Dk)
            }
            (first, _) => crate::cac::KEYWORDS.contains(&first).then_some(Format::Cac),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A text that is the name of no [`Format`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownFormat;

impl fmt::Display for UnknownFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the formats are {}", FORMATS.map(Format::name).join(", "))
    }
}

impl std::error::Error for UnknownFormat {}

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Format, UnknownFormat> {
        let named = |format: &Format| format.name().eq_ignore_ascii_case(name);
        FORMATS.into_iter().find(named).ok_or(UnknownFormat)
    }
}
