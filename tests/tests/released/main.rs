//! A program that was written against the first release. It must compile and pass for ever, so
//! nothing in it may change: `docs/compatibility.md` has the promise.
//!
//! A struct whose fields are all public is written out and taken apart with no `..`, and an
//! exhaustive enum is matched with no `_`. So a new field or variant is an error here.

mod certs;
mod checker;
mod syntax;
mod verifier;

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::path::Path;

use sizecert_syntax::{ReadOptions, Source, read_bytes};

const TERMINATES: &str =
    "symbol nat : Type; symbol s : nat^a -> nat^(a+1); symbol f : nat^a -> nat;
measure f : a; least nat : 0; rule f (s $x) --> f $x;";
const LOOPS: &str = "symbol t : Type; symbol a : t; rule a --> a;";

fn read(text: &str) -> Source {
    read_bytes(Path::new("a.cac"), text.as_bytes(), &ReadOptions::default()).unwrap()
}

// Each of these compiles only while its type has the traits that it was released with.
fn is_plain<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_eq<T: Clone + Debug + Send + Sync + Unpin + Eq>() {}
fn is_copy<T: Copy>() {}
fn is_hash<T: Hash>() {}
fn is_ord<T: Ord>() {}
fn is_default<T: Default>() {}
fn is_error<T: Error + Send + Sync + 'static>() {}
fn is_serde<T: serde::Serialize + serde::de::DeserializeOwned>() {}

macro_rules! each {
    ($check:ident: $($ty:ty),+) => { $(crate::$check::<$ty>();)+ };
}
use each;
