//! The list of an archive's sources and certificates. It is a claim, and evidence of nothing.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{Verified, describe, input};

/// The manifest's name, at the top of the archive.
pub const MANIFEST: &str = "sizecert-manifest.json";
const VERSION: u32 = 1;
const MAX_MANIFEST_BYTES: usize = 256 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    version: u32,
    pub sources: Vec<Entry>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub source: String,
    pub verdict: String,
    pub assumptions: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statement_sha256: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate_sha256: Option<String>,
    /// With no certificate: what was searched in vain, so that the checker need not search again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attempt_sha256: Option<String>,
    /// With no certificate: the sources together with which no proof was found.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub clashes: Vec<String>,
    /// For a `.lp` file: the Dedukti file that is read in its place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub export: Option<String>,
    /// For a `.lp` file: its text when it was exported.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_sha256: Option<String>,
}

impl Entry {
    /// What is true of the certificate in `bytes`, stored at `certificate`. It names no source.
    pub fn certified(certificate: &str, bytes: &[u8], verified: &Verified) -> Entry {
        let assumptions = describe::assumption_names(&verified.certificate.assumptions);
        Entry {
            verdict: verified.verdict.name().into(),
            assumptions: assumptions.into_iter().map(String::from).collect(),
            statement_sha256: Some(verified.certificate.statement.sha256()),
            certificate: Some(certificate.into()),
            certificate_sha256: Some(sizecert_certs::sha256_hex(bytes)),
            ..Entry::default()
        }
    }

    /// Whether it says the same of a certificate as `truth` does.
    pub(super) fn agrees_with(&self, truth: &Entry) -> bool {
        let Entry { source, export, source_sha256, .. } = self.clone();
        *self == Entry { source, export, source_sha256, ..truth.clone() }
    }

    /// Of the text, so that line ends do not count.
    pub fn source_sha256(path: &Path) -> Option<String> {
        Some(sizecert_certs::sha256_hex(text(path).ok()?.as_bytes()))
    }

    /// The `SOURCE` of `SOURCE.HASH.cert`.
    pub fn named_after(certificate: &str) -> Option<&str> {
        Some(certificate.strip_suffix(".cert")?.rsplit_once('.')?.0)
    }
}

/// An editor may have saved the file with a byte-order mark, or as UTF-16.
fn text(path: &Path) -> io::Result<String> {
    let mut bytes = vec![];
    input::open(path, MAX_MANIFEST_BYTES)?.read_to_end(&mut bytes)?;
    Ok(sizecert_syntax::decode_text(&bytes))
}

impl Manifest {
    pub fn new(sources: Vec<Entry>) -> Manifest {
        Manifest { version: VERSION, sources }
    }

    pub(super) fn read(path: &Path) -> Result<Manifest, String> {
        #[derive(Deserialize)]
        struct Head {
            version: u32,
        }
        let text = text(path).map_err(|error| format!("cannot be read: {error}"))?;
        let damaged = |error: serde_json::Error| {
            let (line, column) = (error.line(), error.column());
            format!("is damaged at {line}:{column}: {}", describe::name(&error.to_string()))
        };
        let Head { version } = serde_json::from_str(&text).map_err(damaged)?;
        if version != VERSION {
            return Err(format!("has version {version}, not {VERSION}: upgrade sizecert"));
        }
        let manifest: Manifest = serde_json::from_str(&text).map_err(damaged)?;
        let mut sources = HashSet::new();
        if let Some(entry) =
            manifest.sources.iter().find(|it| !sources.insert(Path::new(&it.source)))
        {
            return Err(format!("lists {} twice", describe::name(&entry.source)));
        }
        Ok(manifest)
    }
}
