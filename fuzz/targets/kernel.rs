//! The kernel, behind a right hash. The plain rewriter checks what it accepts.

#![no_main]

#[path = "../../tests/tests/properties/forge/fields.rs"]
mod fields;
#[allow(dead_code, unused_imports, reason = "the property tests use more of it")]
#[path = "../../tests/tests/properties/plain/mod.rs"]
mod plain;

use std::collections::BTreeSet;
use std::sync::Mutex;

use fastrand::Rng;
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use sizecert_certs::{Assumption, Certificate, Proof};
use sizecert_fuzz::{assert_harmless, seal};
use sizecert_verifier::{describe, verify};

use fields::Fields;
use plain::System;

/// The hashes of the statements in which the rewriter has looked for a loop.
static SEARCHED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

fuzz_target!(|bytes: &[u8]| {
    let bytes = seal(bytes);
    let certificate = match verify(&bytes, Assumption::ALL) {
        Ok(verified) => verified.certificate,
        Err(reject) => return assert_harmless(&describe::rejection(&reject, &bytes)),
    };
    let Some(system) = System::new(&certificate.statement) else { return };
    if let Proof::Loops(proof) = &certificate.proof {
        assert_ne!(system.replays(proof), Some(false), "a false loop is accepted");
    } else if certificate.proof.termination().is_some()
        && certificate.assumptions.is_empty()
        && SEARCHED.lock().unwrap().insert(certificate.statement.sha256())
        && let Some(start) = system.find_loop(20, &mut Rng::with_seed(0))
    {
        panic!("termination is accepted, but {} loops in\n{system}", system.show(&start));
    }
});

// A changed byte is cheap, and is mostly a changed number. Lists and variants need the structure.
fuzz_mutator!(|data: &mut [u8], size: usize, room: usize, seed: u32| {
    let mut rng = Rng::with_seed(seed.into());
    if rng.u8(..8) == 0
        && let Ok(certificate) = Certificate::decode(&seal(&data[..size]))
        && let Some((changed, _)) = Fields::new(&certificate).change("/", &mut rng)
        && let bytes = changed.encode()
        && bytes.len() <= room
    {
        data[..bytes.len()].copy_from_slice(&bytes);
        return bytes.len();
    }
    if size > 0 && rng.bool() {
        let byte = &mut data[rng.usize(..size)];
        *byte = [byte.wrapping_add(1), byte.saturating_sub(1), rng.u8(..8)][rng.usize(..3)];
        return size.min(room);
    }
    fuzzer_mutate(data, size, room)
});
