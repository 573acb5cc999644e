#![no_main]

use sizecert_syntax::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sizecert_fuzz::read(Format::Xtc, bytes));
