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
mod calls;
mod forest;
mod hints;
mod joins;
mod loops;
mod notation;
mod page;
mod precedence;
mod rules;
mod signature;
mod sizes;
mod summary;
mod text;

use sizecert_certs::Certificate;
use sizecert_verifier::{Reject, Verified};

use account::Account;
use forest::Forest;

/// The short form, in whole lines: the sized types, the measures and the precedence, or the loop.
/// It verifies nothing, and lists no assumption.
pub fn summary(certificate: &Certificate) -> String {
    summary::write(certificate)
        .unwrap_or_else(|reject| format!("// The proof cannot be shown: {reject}\n"))
}

/// The whole proof, as text. The error is for a certificate that was changed after it was verified,
/// or whose replay takes many times the work that the verifier allows.
pub fn text(verified: &Verified) -> Result<String, Reject> {
    Ok(text::write(&Account::new(&verified.certificate, &mut Forest::none())?))
}

/// One page that needs no other file, with the call graph and every step of every derivation.
pub fn html(verified: &Verified) -> Result<String, Reject> {
    let mut forest = Forest::new();
    let account = Account::new(&verified.certificate, &mut forest)?;
    Ok(page::write(&account, &forest))
}

/// What [`text()`] says, as data. `docs/auditing.md` lists the fields.
pub fn json(verified: &Verified) -> Result<serde_json::Value, Reject> {
    let account = Account::new(&verified.certificate, &mut Forest::none())?;
    Ok(serde_json::to_value(account).expect("an account has only strings for keys"))
}
