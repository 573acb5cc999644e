//! A certificate for people to read: in short, in full, as a page, or as JSON.
//!
//! Each form replays the certificate on the verifier's kernel, so every size and judgement that it
//! shows is one that was checked. Each has a limit on its length, and says when it cuts.
//!
//! ```
//! use std::path::Path;
//! use sizecert::{Answer, Options, explain, prove};
//!
//! let text = b"symbol bit : Type; symbol flip : bit -> bit; rule flip $b --> $b;";
//! let source = sizecert_syntax::read_bytes(Path::new("flip.cac"), text, &Default::default())?;
//! let Ok(Answer::Yes(proved)) = prove(&source, &Options::default()) else { unreachable!() };
//! let verified = sizecert_verifier::verify(&proved.bytes, &[])?;
//! assert!(explain::text(&verified)?.contains("Rule 0: flip $b --> $b"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod account;
mod argument;
mod binders;
mod call;
mod claim;
mod decreases;
mod equations;
mod forest;
mod hints;
mod joins;
mod lemmas;
mod loops;
mod methods;
mod notation;
mod notes;
mod page;
mod precedence;
mod renaming;
mod reworkings;
mod rules;
mod signature;
mod sizes;
mod subject;
mod summary;
mod text;

use sizecert_certs::Certificate;
use sizecert_syntax::Source;
use sizecert_syntax::print::{Notation, Syntax};
use sizecert_verifier::{Reject, Verified};

use account::Account;
use forest::Forest;

/// Explains certificates in the syntax and with the names of a source. The default has no source,
/// and writes `.cac`.
///
/// ```
/// use std::path::Path;
/// use sizecert::{Answer, Options, explain::Explainer, prove};
///
/// let text = b"Bit : Type. def {|+|} : Bit -> Bit. [b] {|+|} b --> b.";
/// let source = sizecert_syntax::read_bytes(Path::new("bit.dk"), text, &Default::default())?;
/// let Ok(Answer::Yes(proved)) = prove(&source, &Options::default()) else { unreachable!() };
/// let verified = sizecert_verifier::verify(&proved.bytes, &[])?;
/// sizecert_verifier::compare(&verified, &source)?;
/// assert!(Explainer::of(&source).text(&verified)?.contains("Rule 0: [b] {|+|} b --> b"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Explainer<'a> {
    notation: Notation<'a>,
    source: Option<&'a Source>,
}

impl<'a> Explainer<'a> {
    /// The full forms will name the source, so first [`compare`](sizecert_verifier::compare) it with
    /// the certificate. Nothing here does.
    pub fn of(source: &'a Source) -> Self {
        Explainer { notation: Notation::of(source), source: Some(source) }
    }

    /// For a source that was exported from another language.
    pub fn with_syntax(self, syntax: Syntax) -> Self {
        Explainer { notation: self.notation.with_syntax(syntax), ..self }
    }

    /// The short form, in whole lines: the sized types, the measures and the precedence, or the loop.
    /// It verifies nothing, and lists no assumption.
    pub fn summary(&self, certificate: &Certificate) -> String {
        summary::write(self, certificate)
            .unwrap_or_else(|reject| format!("// The proof cannot be shown: {reject}\n"))
    }

    /// The whole proof, as text. The error is for a certificate that was changed after it was
    /// verified, or whose replay takes many times the work that the verifier allows.
    pub fn text(&self, verified: &Verified) -> Result<String, Reject> {
        Ok(text::write(&Account::new(self, verified, &mut Forest::none())?))
    }

    /// One page that needs no other file, with the call graph and every step of every derivation.
    pub fn html(&self, verified: &Verified) -> Result<String, Reject> {
        let mut forest = Forest::new();
        let account = Account::new(self, verified, &mut forest)?;
        Ok(page::write(&account, &forest))
    }

    /// What [`Explainer::text`] says, as data. `docs/auditing.md` lists the fields.
    pub fn json(&self, verified: &Verified) -> Result<serde_json::Value, Reject> {
        let account = Account::new(self, verified, &mut Forest::none())?;
        Ok(serde_json::to_value(account).expect("an account has only strings for keys"))
    }
}

/// [`Explainer::summary`], with no source.
pub fn summary(certificate: &Certificate) -> String {
    Explainer::default().summary(certificate)
}

/// [`Explainer::text`], with no source.
pub fn text(verified: &Verified) -> Result<String, Reject> {
    Explainer::default().text(verified)
}

/// [`Explainer::html`], with no source.
pub fn html(verified: &Verified) -> Result<String, Reject> {
    Explainer::default().html(verified)
}

/// [`Explainer::json`], with no source.
pub fn json(verified: &Verified) -> Result<serde_json::Value, Reject> {
    Explainer::default().json(verified)
}
