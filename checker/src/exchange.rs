//! A certificate as JSON, and back. `docs/format.md` specifies the form.
//!
//! ```
//! use sizecert::exchange::{export, import};
//! use sizecert_certs::{Certificate, Proof, Statement, Termination};
//!
//! let empty = Certificate {
//!     statement: Statement::default(),
//!     assumptions: vec![],
//!     subtypings: vec![],
//!     signature: vec![],
//!     proof: Proof::Terminates(Termination::default()),
//! };
//! assert_eq!(import(&export(&empty))?.encode(), empty.encode());
//! # Ok::<(), sizecert::exchange::ImportError>(())
//! ```

use std::fmt;
use std::io::{self, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::ser::{Formatter, Serializer};
use sizecert_certs::{Certificate, DecodeError, VERSION};

const FORMAT: &str = "sizecert-certificate";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a certificate as a JSON object")]
struct Document<C> {
    format: String,
    version: u32,
    certificate: C,
}

/// What every version has, so that a later one is named as such and not by its first new field.
#[derive(Deserialize)]
#[serde(expecting = "a certificate as a JSON object")]
struct Header {
    format: String,
    version: u32,
}

/// Why a text is not the JSON form of a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportError {
    /// From 1, or 0 where the message is about the whole text.
    pub line: usize,
    /// From 1, in bytes.
    pub column: usize,
    /// The value at fault, such as `certificate.statement.terms[3]`, or empty for the whole text.
    pub path: String,
    pub message: String,
}

impl fmt::Display for ImportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line > 0 {
            write!(f, "line {}, column {}: ", self.line, self.column)?;
        }
        if !self.path.is_empty() {
            write!(f, "{}: ", self.path)?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ImportError {}

/// The JSON form, with one entry of a table on each line.
pub fn export(certificate: &Certificate) -> String {
    let mut bytes = vec![];
    Document { format: FORMAT.into(), version: certificate.version(), certificate }
        .serialize(&mut Serializer::with_formatter(&mut bytes, Layout::default()))
        .expect("plain data can always be written to memory");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Reads the JSON form. It checks the shape only: the verifier checks the proof.
pub fn import(json: &str) -> Result<Certificate, ImportError> {
    let json = json.strip_prefix('\u{FEFF}').unwrap_or(json);
    let Header { format, version } = read(json)?;
    let refuse =
        |path: &str, message| ImportError { line: 0, column: 0, path: path.into(), message };
    if format != FORMAT {
        return Err(refuse(
            "format",
            format!("expected \"{FORMAT}\", found \"{}\"", tame(&format)),
        ));
    }
    if !(1..=VERSION).contains(&version) {
        return Err(refuse("version", DecodeError::Version(version).to_string()));
    }
    let Document::<Certificate> { certificate, .. } = read(json)?;
    if certificate.version() > version {
        let message = format!("the certificate needs version {}", certificate.version());
        return Err(refuse("version", message));
    }
    Ok(certificate)
}

fn read<T: DeserializeOwned>(json: &str) -> Result<T, ImportError> {
    let placed = |path: String, error: serde_json::Error| {
        let (line, column, message) = (error.line(), error.column(), error.to_string());
        let message = message.trim_end_matches(&format!(" at line {line} column {column}"));
        let path = tame(path.trim_end_matches(['.', '?']));
        ImportError { line, column: column.max(1), path, message: tame(message) }
    };
    let mut deserializer = serde_json::Deserializer::from_str(json);
    let value = serde_path_to_error::deserialize(&mut deserializer)
        .map_err(|error| placed(error.path().to_string(), error.into_inner()))?;
    deserializer.end().map_err(|error| placed(String::new(), error))?;
    Ok(value)
}

/// Messages quote the input, which may be long or hold what a terminal would obey.
fn tame(text: &str) -> String {
    let mut characters = text.chars();
    let mut tamed = String::new();
    for c in characters.by_ref().take(400) {
        if c == ' ' || c.is_ascii_graphic() {
            tamed.push(c)
        } else {
            tamed.extend(c.escape_debug())
        }
    }
    tamed.extend(characters.next().map(|_| '…'));
    tamed
}

/// The lists and objects that put each member on a line, as do all that hold them.
const TABLES: &[&str] = &[
    "/certificate/statement/terms/",
    "/certificate/statement/symbols/",
    "/certificate/statement/rules/",
    "/certificate/subtypings/",
    "/certificate/signature/*/",
    "/certificate/proof/Terminates/roles/",
    "/certificate/proof/Terminates/accesses/",
    "/certificate/proof/Terminates/rules/*/equations/",
    "/certificate/proof/Terminates/rules/*/steps/",
    "/certificate/proof/Terminates/joins/",
    "/certificate/proof/Terminates/layers/*/symbols/",
    "/certificate/proof/Terminates/decreases/",
    "/certificate/proof/Loops/variables/*/",
    "/certificate/proof/Loops/start/",
    "/certificate/proof/Loops/reductions/",
    "/certificate/proof/Loops/instance/",
    "/certificate/proof/Extended/reworkings/*/retypings/*/sorted/",
    "/certificate/proof/Extended/reworkings/*/simulations/",
    "/certificate/proof/Extended/extensions/universes/inferences/*/",
    "/certificate/proof/Extended/extensions/universes/lemmas/claims/*/proof/",
];

/// Where format 2 holds a part of format 1, which is laid out as it is there.
const PARTS: &[(&str, &str)] = &[
    ("/certificate/proof/Extended/reworkings/*/statement/", "/certificate/statement/"),
    ("/certificate/proof/Extended/termination/", "/certificate/proof/Terminates/"),
    ("/certificate/proof/Diverges/*/", "/certificate/proof/Loops/"),
];

fn is_table(path: &str) -> bool {
    let as_in_format_1 =
        |(part, own): &(&str, &str)| Some([own, path.strip_prefix(part)?].concat());
    let path = PARTS.iter().find_map(as_in_format_1).unwrap_or_else(|| path.into());
    let parts = PARTS.iter().map(|(part, _)| part);
    TABLES.iter().chain(parts).any(|table| table.starts_with(&path))
}

#[derive(Default)]
struct Layout {
    /// The keys that lead to the value being written, with `*` for a place in a list.
    path: String,
    /// For each open table, the length of its path, and whether it has a member yet.
    tables: Vec<(usize, bool)>,
    /// How many lists and objects are open within the line.
    inline: usize,
    in_key: bool,
}

impl Layout {
    fn open(&mut self, out: &mut (impl Write + ?Sized), mark: &[u8]) -> io::Result<()> {
        if self.inline == 0 {
            self.path.push('/');
        }
        if self.inline == 0 && is_table(&self.path) {
            self.tables.push((self.path.len(), false));
        } else {
            self.inline += 1;
        }
        out.write_all(mark)
    }

    fn member(
        &mut self,
        out: &mut (impl Write + ?Sized),
        first: bool,
        key: &str,
    ) -> io::Result<()> {
        let Some((length, filled)) = self.tables.last_mut().filter(|_| self.inline == 0) else {
            return out.write_all(if first { b"" } else { b", " });
        };
        self.path.replace_range(*length.., key);
        *filled = true;
        out.write_all(if first { b"" } else { b"," })?;
        self.new_line(out)
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), mark: &[u8]) -> io::Result<()> {
        if self.inline > 0 {
            self.inline -= 1;
        } else if let Some((_, true)) = self.tables.pop() {
            self.new_line(out)?;
        }
        out.write_all(mark)
    }

    fn new_line(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        write!(out, "\n{:1$}", "", 2 * self.tables.len())
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.member(out, first, "*")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.in_key = self.inline == 0;
        self.member(out, first, "")
    }

    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if self.in_key {
            self.path.push_str(text);
        }
        out.write_all(text.as_bytes())
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.in_key = false;
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
