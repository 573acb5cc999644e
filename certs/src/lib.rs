//! A sizecert certificate as plain data, and its bytes.
//!
//! A [`Certificate`] is a [`Statement`], the rewrite system, with a [`Proof`] that it terminates
//! or loops. Terms and derivations are flat tables in which an entry refers only to earlier ones,
//! so nothing recurses and sharing is free. This crate checks no proof: `sizecert-verifier` does.
//!
//! ```
//! use sizecert_certs::{Certificate, Proof, Statement, Termination};
//!
//! let empty = Certificate {
//!     statement: Statement::default(),
//!     assumptions: vec![],
//!     subtypings: vec![],
//!     signature: vec![],
//!     proof: Proof::Terminates(Termination::default()),
//! };
//! assert_eq!(Certificate::decode(&empty.encode()), Ok(empty));
//! ```

#![forbid(unsafe_code)]

mod encoding;
mod extension;
mod proof;
mod rework;
mod size;
mod statement;

use serde::{Deserialize, Serialize};

pub use encoding::{DecodeError, MAGIC, MAX_CERTIFICATE_BYTES, VERSION, sha256_hex};
pub use {extension::*, proof::*, rework::*, size::*, statement::*};
