//! Each certificate of `tests/cases/faults/forged` is rejected, whatever is assumed.

use sizecert_certs::Certificate;
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Budget, check};

use crate::{assuming_all, cases};

/// Checks `NAME.cert` against the source `NAME`, with nothing assumed and with everything.
#[track_caller]
fn is_rejected(name: &str, why: &str) {
    let scratch = cases("forged");
    let command = format!("sizecert-verify {name}.cert --source {name}");
    scratch.run(&command).answers("REJECTED");
    let assuming = scratch.run(&format!("{command} {}", assuming_all()));
    assuming.answers("REJECTED").says(why);
}

#[test]
fn omitted_domain_call() {
    is_rejected("omitted-domain-call.cac", ":11:1: this rule leaves out a domain");
}

#[test]
fn declared_type() {
    is_rejected("declared-type.xml", "this rule is ill typed at the types that it declares");
}

#[test]
fn two_arities() {
    is_rejected("two-arities.ari", "one arity for each variable");
}

#[test]
fn undeclared_injective() {
    is_rejected("undeclared-injective.dk", "takes k to be injective, and the source does not say");
}

#[test]
fn false_injectivity_polymorphic() {
    is_rejected("false-injectivity-polymorphic.cac", "an equation is split");
}

/// `bench/rejection.py` spends the whole limit on such certificates.
#[test]
fn slow_and_many_cells_pay_for_their_work() {
    for name in ["slow.cert", "many-cells.cert"] {
        let certificate = Certificate::decode(&cases("forged").read(name)).unwrap();
        let reject = check(&certificate, Budget::new(1 << 22)).unwrap_err();
        assert_eq!(reject.fault, Fault::WorkLimit, "{name}");
    }
}

#[test]
fn padding_buys_no_work() {
    assert_eq!(Budget::for_certificate(4_000_000).left(), Budget::for_certificate(146).left());
}
