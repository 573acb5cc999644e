//! The checker: it searches for a proof that a rewrite system terminates, or for a loop, and writes
//! a certificate. Nothing here is trusted: [`prove`] has the verifier check each answer.

mod confluence;
pub mod exchange;
pub mod explain;
mod loops;
mod outline;
mod prove;
mod report;
mod roles;
mod search;
mod show;
mod stack;
mod typing;

pub use prove::{Answer, Certified, Goal, Options, prove};
pub use report::{Cause, Obstacle, Report};
