//! Readers: from text to a statement and hints.

#![forbid(unsafe_code)]

mod source;

pub use source::*;
