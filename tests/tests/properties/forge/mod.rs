//! Ways to forge a certificate.

pub mod fields;
pub mod graft;
pub mod sizes;
