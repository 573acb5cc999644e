//! The list of an archive's sources and certificates. It is a claim, and evidence of nothing.

use std::collections::HashSet;
use std::io::Read;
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
        *self == Entry { source: self.source.clone(), ..truth.clone() }
    }

    /// The `SOURCE` of `SOURCE.HASH.cert`.
    pub fn named_after(certificate: &str) -> Option<&str> {
        Some(certificate.strip_suffix(".cert")?.rsplit_once('.')?.0)
    }

    pub(super) fn why_uncertified(&self) -> String {
        let names: Vec<_> = self.clashes.iter().map(|name| describe::name(name)).collect();
        let clash = if names.is_empty() { "" } else { ", and is listed as clashing with " };
        format!("it has no certificate{clash}{}", names.join(", "))
    }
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
        let mut bytes = vec![];
        input::open(path, MAX_MANIFEST_BYTES)
            .and_then(|mut file| file.read_to_end(&mut bytes))
            .map_err(|error| format!("cannot be read: {error}"))?;
        let damaged = |error: serde_json::Error| {
            let (line, column) = (error.line(), error.column());
            format!("is damaged at {line}:{column}: {}", describe::name(&error.to_string()))
        };
        // An editor may have saved it with a byte-order mark, or as UTF-16.
        let text = sizecert_syntax::decode_text(&bytes);
        let Head { version } = serde_json::from_str(&text).map_err(damaged)?;
        if version != VERSION {
            return Err(format!("has version {version}, not {VERSION}: upgrade sizecert"));
        }
        let manifest: Manifest = serde_json::from_str(&text).map_err(damaged)?;
        let mut sources = HashSet::new();
        for entry in &manifest.sources {
            for path in entry.certificate.iter().chain([&entry.source]) {
                if path.split('/').any(|part| matches!(part, "" | "." | "..")) {
                    let path = describe::name(path);
                    return Err(format!("has {path}, which is no plain path inside the archive"));
                }
            }
            if !sources.insert(&entry.source) {
                return Err(format!("lists {} twice", describe::name(&entry.source)));
            }
        }
        Ok(manifest)
    }
}
