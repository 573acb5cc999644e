//! Each certificate of `tests/cases/faults/forged` is rejected, whatever is assumed.

use sizecert_certs::Assumption;

use crate::cases;

/// Checks `NAME.cert` against the source `NAME`, with nothing assumed and with everything.
#[track_caller]
fn is_rejected(name: &str, why: &str) {
    let scratch = cases("forged");
    let everything: Vec<_> = Assumption::ALL.iter().map(|it| it.name()).collect();
    let command = format!("sizecert-verify {name}.cert --source {name}");
    scratch.run(&command).answers("REJECTED");
    let assuming = scratch.run(&format!("{command} --assume {}", everything.join(",")));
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
    is_rejected("false-injectivity-polymorphic.cac", "");
}
