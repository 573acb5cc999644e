//! Type synonyms, which need no confluence.

use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, nat};

/// Beside a choice between two numbers, which is not confluent.
fn with_a_choice(text: &str) -> Forge {
    nat(&format!("symbol c : nat; rule c --> 0; rule c --> s 0; {text}"))
}

fn synonyms(text: &str) -> Forge {
    with_a_choice(text).extend(|extensions| extensions.synonyms = true)
}

#[test]
fn a_synonym_is_no_type_level_rule() {
    let text = "symbol T : Type -> nat -> Type; rule T $A $n --> nat -> $A;
        symbol f : T nat c -> nat; rule f $g --> $g 0;";
    assert_eq!(synonyms(text).methods(), [Method::Sizes, Method::Synonyms]);
    with_a_choice(text).rejected(Fault::NotJoined);
}

#[test]
fn a_synonym_has_one_rule_on_distinct_variables() {
    for rules in [
        "T 0 $n --> nat",
        "T $n $n --> nat",
        "T $m $n --> nat; rule T --> \\m : nat, \\n : nat, nat -> nat",
    ] {
        synonyms(&format!("symbol T : nat -> nat -> Type; rule {rules};")).rejected(Fault::Synonym);
    }
}

#[test]
fn a_synonym_is_checked_like_any_defined_type() {
    synonyms("symbol T : Type; rule T --> T -> nat;").rejected(Fault::CallCycle);
    let negative = synonyms("symbol T : Type -> Type; rule T $A --> $A -> nat;");
    negative.ty("T", 9, "+").rejected(Fault::Polarity);
}
