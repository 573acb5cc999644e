//! The envelope as it comes, and the payload behind a right hash.

#![no_main]

use sizecert_certs::Certificate;
use sizecert_fuzz::{assert_harmless, seal};
use sizecert_syntax::print;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for bytes in [bytes, &seal(bytes)] {
        match Certificate::decode(bytes) {
            Ok(certificate) => {
                assert!(certificate.encode() == bytes, "one certificate has two encodings");
                assert_harmless(&print::rule_within(&certificate.statement, 0, 1000));
            }
            Err(error) => assert_harmless(&error.to_string()),
        }
    }
});
