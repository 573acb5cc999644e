//! The search for loops.

use std::time::Instant;

use sizecert_certs::Certificate;
use sizecert_syntax::Source;

use crate::typing::Elaboration;

pub(crate) fn find(
    _source: &Source,
    mut elaboration: Elaboration,
    _deadline: Instant,
) -> Option<Certificate> {
    elaboration.derive(0, &[], &[]).and(None)
}
