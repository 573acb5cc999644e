//! The checker: it searches for a proof that a rewrite system terminates, or for a loop, and writes
//! a certificate. Nothing here is trusted: [`prove`] has the verifier check each answer.
//!
//! Proving, then verifying as a stranger would, from the bytes and the source alone:
//!
//! ```
//! use std::path::Path;
//! use sizecert::{Answer, Options, prove};
//! use sizecert_syntax::{ReadOptions, read_bytes};
//! use sizecert_verifier::{Verdict, compare, verify};
//!
//! let text = b"
//!     symbol nat : Type;  symbol 0 : nat;  symbol s double : nat -> nat;
//!     rule double 0 --> 0;
//!     rule double (s $x) --> s (s (double $x));";
//! let source = read_bytes(Path::new("double.cac"), text, &ReadOptions::default())?;
//! let Ok(Answer::Yes(proved)) = prove(&source, &Options::default()) else { panic!("no proof") };
//!
//! let verified = verify(&proved.bytes, &[])?;
//! compare(&verified, &source)?;
//! assert_eq!(verified.verdict, Verdict::Yes);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod approaches;
mod assumptions;
pub mod exchange;
pub mod explain;
mod loops;
mod outline;
mod prove;
mod report;
mod rework;
mod roles;
mod search;
mod show;
mod stack;
mod theorems;
mod typing;
mod universes;

pub use prove::{Answer, Certified, Goal, Options, prove};
pub use report::{Cause, Obstacle, Report};
