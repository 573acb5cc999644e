//! Messages about a place in a source.

use std::fmt;
use std::path::Path;

use crate::characters::{UNDECODED, escape_hidden, is_hidden};
use crate::print::Notation;
use crate::{Diagnostic, File, Format, Place, ReadError, Source};

/// How many characters of a line are shown on each side of the column.
const REACH: usize = 100;
/// The bytes between landmarks. With them a message costs the same anywhere in a large file.
const STRIDE: usize = 1024;

impl Source {
    /// A message about `place`. If that lies in none of the files, it is about the whole source.
    pub fn diagnostic(&self, place: Place, message: impl Into<String>) -> Diagnostic {
        match self.files.get(place.file as usize) {
            Some(file) => {
                let mut diagnostic = file.diagnostic(place.offset as usize, message.into());
                if let Some(item) = self.xtc_item(place) {
                    let indent = caret(diagnostic.column, "");
                    diagnostic.excerpt = format!("{:indent$}{item}", "");
                }
                diagnostic
            }
            None => self.about_whole(message),
        }
    }

    /// A message that has no place in the source.
    pub fn about_whole(&self, message: impl Into<String>) -> Diagnostic {
        let path = self.files.first().map_or(Path::new("-"), |file| &file.path);
        Diagnostic::of_file(path, message.into())
    }

    /// The rule or the declaration at `place`, to show where a line of XML would tell nothing.
    fn xtc_item(&self, place: Place) -> Option<String> {
        if self.format != Format::Xtc {
            return None;
        }
        let notation = Notation::of(self);
        let position = |places: &[Place]| places.iter().position(|&p| p == place).map(|p| p as u32);
        let rule = position(&self.rule_places).map(|id| notation.rule(&self.statement, id, REACH));
        rule.or_else(|| {
            Some(notation.declaration(&self.statement, position(&self.symbol_places)?, REACH))
        })
    }
}

/// How many characters of an excerpt stand before the column. A line that is cut there starts with
/// `…`, and any other excerpt starts at the column.
fn caret(column: u32, excerpt: &str) -> usize {
    match (column as usize).saturating_sub(1) {
        before @ ..=REACH => before,
        _ if excerpt.starts_with('…') => REACH + 1,
        _ => 0,
    }
}

fn advance(from: (u32, u32), bytes: &[u8]) -> (u32, u32) {
    bytes.iter().fold(from, |(line, column), byte| match byte {
        b'\n' => (line + 1, 1),
        0x80..=0xBF => (line, column),
        _ => (line, column + 1),
    })
}

impl File {
    fn line_and_column(&self, offset: usize) -> (u32, u32) {
        let bytes = self.text.as_bytes();
        let landmarks = self.landmarks.get_or_init(|| {
            let mut landmarks = vec![(1, 1)];
            for chunk in bytes.chunks(STRIDE) {
                landmarks.push(advance(landmarks[landmarks.len() - 1], chunk));
            }
            landmarks
        });
        let nearest = (offset / STRIDE).min(landmarks.len() - 1);
        advance(landmarks[nearest], &bytes[nearest * STRIDE..offset])
    }

    pub(crate) fn diagnostic(&self, offset: usize, message: String) -> Diagnostic {
        let mut offset = offset.min(self.text.len());
        // An error at the end is shown after the last word, not on an empty line below it.
        if offset == self.text.len() {
            offset = self.text.trim_end().len();
        }
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let (line, column) = self.line_and_column(offset);
        let (before, after) = self.text.split_at(offset);
        let mut excerpt = side(before.chars().rev());
        excerpt.reverse();
        excerpt.extend(side(after.chars()));
        let excerpt = String::from_iter(excerpt);
        Diagnostic { path: self.path.clone(), line, column, excerpt, message }
    }
}

/// The part of a line that is shown on one side of the column, going outwards.
fn side(characters: impl Iterator<Item = char>) -> Vec<char> {
    let mut shown: Vec<char> =
        characters.take_while(|&c| c != '\n').take(REACH + 1).map(harmless).collect();
    if let Some(beyond) = shown.get_mut(REACH) {
        *beyond = '…';
    }
    shown
}

/// One character for one, so that the caret keeps its place.
fn harmless(c: char) -> char {
    match c {
        '\t' => ' ',
        _ if is_hidden(c) => UNDECODED,
        _ => c,
    }
}

impl Diagnostic {
    fn of_file(path: &Path, message: String) -> Diagnostic {
        Diagnostic { path: path.into(), line: 0, column: 0, excerpt: String::new(), message }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&escape_hidden(&self.path.to_string_lossy()))?;
        if self.line > 0 {
            write!(f, ":{}:{}", self.line, self.column)?;
        }
        // Later lines of a message are indented, so that none can pass for a verdict.
        let lines: Vec<String> = self.message.lines().map(escape_hidden).collect();
        write!(f, ": {}", lines.join("\n    "))?;
        if self.line > 0 && !self.excerpt.is_empty() {
            let excerpt: String = self.excerpt.chars().take(2 * REACH + 2).map(harmless).collect();
            let indent = caret(self.column, &excerpt);
            let number = self.line.to_string();
            let margin = number.len();
            write!(f, "\n  {number} | {excerpt}\n  {:margin$} | {:indent$}^", "", "")?;
        }
        Ok(())
    }
}

impl ReadError {
    pub(crate) fn of_file(path: &Path, message: String) -> ReadError {
        ReadError::Invalid(Diagnostic::of_file(path, message))
    }

    /// The message and its place, whichever the kind of error.
    pub fn diagnostic(&self) -> &Diagnostic {
        let (ReadError::Invalid(diagnostic) | ReadError::Unsupported(diagnostic)) = self;
        diagnostic
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic().fmt(f)
    }
}

impl std::error::Error for ReadError {}
