//! What a rejection shows of the two terms that should have agreed.

use sizecert_certs::Certificate;
use sizecert_verifier::describe::rejection;
use sizecert_verifier::{Fault, verify};

use crate::forge::{load, nat};

fn message(certificate: &Certificate) -> String {
    let bytes = certificate.encode();
    rejection(&verify(&bytes, &[]).unwrap_err(), &bytes)
}

#[test]
fn both_terms_are_shown() {
    let cast = nat("symbol vec : nat -> Type; symbol f : vec 0 -> vec (s 0); rule f $x --> $x;");
    let message = message(&cast.proof());
    assert!(message.contains("] 0\n") && message.ends_with("] (s 0)"), "{message}");
}

/// A short certificate can hold a term with `2^60` leaves.
#[test]
fn a_huge_term_is_cut_to_400_nodes() {
    let mut terms = load(&Default::default()).terms;
    let leaf = terms.variable(0).unwrap();
    let huge = (0..60).fold(leaf, |term, _| terms.apply(term, term).unwrap());
    let shown = format!("{:?}", terms.mismatch(Fault::Subtyping, huge, leaf));
    assert_eq!([shown.matches("Apply").count(), shown.matches("Hole").count()], [200, 201]);
}
