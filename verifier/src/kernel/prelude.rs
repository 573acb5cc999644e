//! The words that the whole kernel shares: a certificate's types, and what each phase exports.

pub use std::collections::{BTreeMap, BTreeSet};

pub use foldhash::{HashMap, HashSet};
pub use sizecert_certs::*;

pub use super::budget::Budget;
pub use super::graph::components;

pub use super::{calls::*, meaning::*, method::*, reject::*, rule::*, size::*, term::*, typing::*};
