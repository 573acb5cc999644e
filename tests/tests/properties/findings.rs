//! Inputs on which the random tests once failed.

use std::time::Duration;

use sizecert::{Answer, Goal};

use crate::answer;

#[test]
fn a_call_with_no_sized_argument_is_compared_with_the_patterns() {
    let text = "symbol nat : Type; symbol 0 g : nat; symbol s f : nat -> nat;
        rule g --> f 0; rule f (s $x) --> g;";
    let found = answer(text, Goal::Termination, Duration::from_secs(3600), &[]);
    assert!(matches!(found, Ok(Answer::Yes(_))), "{found:?}");
}
