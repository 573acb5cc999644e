//! The verifier of sizecert's certificates. [`verify`] goes from bytes to a verdict, [`compare`]
//! checks that the verdict is about a given source, and [`archive::check`] does both for a folder.
//!
//! ```
//! use std::path::Path;
//! use sizecert_certs::*;
//! use sizecert_syntax::{ReadOptions, read_bytes};
//! use sizecert_verifier::{Fault, Verdict, compare, verify};
//!
//! let read = |text: &[u8]| read_bytes(Path::new("a.cac"), text, &ReadOptions::default());
//! let source = read(b"symbol nat : Type;")?;
//!
//! // `sizecert prove` writes these bytes. With one type and no rule, they are short to make here.
//! let roles = vec![Role::Type { rank: 0, polarities: vec![] }];
//! let bytes = Certificate {
//!     statement: source.statement.clone(),
//!     assumptions: vec![],
//!     subtypings: vec![],
//!     signature: vec![vec![Step::Type]],
//!     proof: Proof::Terminates(Termination { roles, ..Termination::default() }),
//! }
//! .encode();
//!
//! let verified = verify(&bytes, &[])?;
//! assert_eq!(verified.verdict, Verdict::Yes);
//! assert!(compare(&verified, &source).is_ok());
//! assert!(compare(&verified, &read(b"symbol bool : Type;")?).is_err());
//! assert!(matches!(verify(&bytes[1..], &[]).unwrap_err().fault, Fault::Decode(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

pub mod archive;
mod kernel;
mod source;

// Public for the checker, which is released with it. Programs should use what is documented here.
#[doc(hidden)]
pub mod describe;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod workbench;

use sizecert_certs::{Assumption, Certificate, SymbolId, Translation};

use kernel::budget::Budget;

pub use kernel::method::Method;
pub use kernel::reject::{Fault, Location, Reject};
pub use source::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every well-typed term is strongly normalizing.
    Yes,
    /// Some well-typed term is not.
    No,
}

impl Verdict {
    /// `YES` or `NO`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Yes => "YES",
            Verdict::No => "NO",
        }
    }
}

/// A certificate whose proof holds, for the statement in it. That says nothing yet about any source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    pub verdict: Verdict,
    pub certificate: Certificate,
    /// The parts of the verifier that the verdict rests on, in the order of [`Method::ALL`].
    pub methods: Vec<Method>,
    /// The defined symbols that the proof assumes to be injective.
    pub injective: Vec<SymbolId>,
    /// Whether a YES also holds if a repeated variable matches copies that are only convertible.
    pub covers_convertible_copies: bool,
    /// Whether a NO is an endless evaluation of conditions, and not an endless reduction.
    pub evaluates: bool,
}

/// Decodes a certificate and checks every step. It may rest only on the assumptions `granted`.
pub fn verify(bytes: &[u8], granted: &[Assumption]) -> Result<Verified, Reject> {
    let certificate = Certificate::decode(bytes).map_err(Fault::Decode)?;
    if let Some(&missing) = certificate.assumptions.iter().find(|used| !granted.contains(used)) {
        return Err(Fault::Assumes(missing).into());
    }
    let grounds = kernel::check(&certificate, Budget::for_certificate(bytes.len()))?;
    let first = certificate.proof.reworkings().first();
    Ok(Verified {
        verdict: if certificate.proof.termination().is_some() { Verdict::Yes } else { Verdict::No },
        methods: grounds.methods.into_iter().collect(),
        injective: grounds.injective.into_iter().collect(),
        covers_convertible_copies: first.is_some_and(|it| it.translation == Translation::Variants),
        evaluates: grounds.evaluates,
        certificate,
    })
}
