//! The envelope: magic bytes, format version, payload, and the SHA-256 of the payload.

use std::fmt;

use bincode::config::standard;
use serde::Deserializer;
use sha2::{Digest, Sha256};

use crate::*;

pub const MAGIC: &[u8; 8] = b"SIZECERT";
/// The newest format version that this crate reads and writes.
pub const VERSION: u32 = 2;
pub const MAX_CERTIFICATE_BYTES: usize = 1 << 30;

/// Why bytes are not a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    TooLarge,
    NotACertificate,
    Version(u32),
    Damaged,
    Malformed(String),
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "the certificate is past the limit of 1 GiB"),
            Self::NotACertificate => write!(f, "not a certificate: the magic bytes are missing"),
            Self::Version(0) => write!(f, "there is no format version 0"),
            Self::Version(version) => write!(
                f,
                "the certificate has format version {version}, and this program reads up to \
                 version {VERSION}: upgrade sizecert"
            ),
            Self::Damaged => write!(f, "the certificate is damaged or cut short: its hash differs"),
            Self::Malformed(cause) => write!(f, "the certificate's payload is malformed: {cause}"),
        }
    }
}

impl std::error::Error for DecodeError {}

fn payload(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, standard())
        .expect("plain data can always be written to memory")
}

impl Certificate {
    /// The oldest format that can hold it, which is the one that it is written in.
    pub fn version(&self) -> u32 {
        let is_old = |firing| matches!(firing, Firing::Always | Firing::Guarded);
        let old_rules = self.statement.rules.iter().all(|rule| is_old(rule.firing));
        let old_assumptions = !self.assumptions.contains(&Assumption::IdenticalCopies);
        let is_subterm = |step: &Decrease| matches!(step, Decrease::Subterm { .. });
        let old_proof = match &self.proof {
            Proof::Terminates(proof) => !proof.decreases.iter().any(is_subterm),
            Proof::Loops(_) => true,
            Proof::Extended(_) | Proof::Diverges(..) => false,
        };
        if old_rules && old_assumptions && old_proof { 1 } else { 2 }
    }

    pub fn encode(&self) -> Vec<u8> {
        let payload = payload(self);
        [&MAGIC[..], &self.version().to_le_bytes(), &payload, &Sha256::digest(&payload)].concat()
    }

    /// Accepts only what [`Certificate::encode`] writes, so one certificate has one hash.
    pub fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
        if bytes.len() > MAX_CERTIFICATE_BYTES {
            return Err(DecodeError::TooLarge);
        }
        let rest = bytes.strip_prefix(MAGIC).ok_or(DecodeError::NotACertificate)?;
        let (version, rest) = rest.split_first_chunk().ok_or(DecodeError::Damaged)?;
        let version = u32::from_le_bytes(*version);
        if !(1..=VERSION).contains(&version) {
            return Err(DecodeError::Version(version));
        }
        let (body, hash) = rest.split_last_chunk::<32>().ok_or(DecodeError::Damaged)?;
        if Sha256::digest(body)[..] != hash[..] {
            return Err(DecodeError::Damaged);
        }
        let decoded = bincode::serde::borrow_decode_from_slice::<Self, _>(body, standard());
        let cause = "it ends inside a value, or holds one that its place does not allow";
        let (certificate, _) = decoded.or(Err(DecodeError::Malformed(cause.into())))?;
        if payload(&certificate) != body {
            let cause = "it has bytes left over, or a number in a longer form than it needs";
            return Err(DecodeError::Malformed(cause.into()));
        }
        if certificate.version() != version {
            let cause = format!("it belongs to format version {}", certificate.version());
            return Err(DecodeError::Malformed(cause));
        }
        Ok(certificate)
    }
}

impl Statement {
    /// The SHA-256 of the statement's bytes, in hexadecimal.
    pub fn sha256(&self) -> String {
        sha256_hex(&payload(self))
    }
}

pub fn sha256_hex(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Reads a name in place. `String`'s own reader would allocate whatever length the bytes claim.
pub(crate) fn name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Name<'a>(#[serde(borrow)] std::borrow::Cow<'a, str>);
    Name::deserialize(deserializer).map(|name| name.0.into_owned())
}
