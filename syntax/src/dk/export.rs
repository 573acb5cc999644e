//! The first line of a file that `sizecert` had Lambdapi export. Its words say what Lambdapi does
//! that the Dedukti text does not show.

use crate::Extension;
use crate::usage::{Restraint, Usage};

/// Notes what the line says, and tells whether the text has one. Other words are for `sizecert`.
pub(super) fn read_first_line(text: &str, usage: &mut Usage) -> bool {
    let line = text.lines().next().unwrap_or_default();
    let Some(words) = line.strip_prefix("(; Exported by Lambdapi:") else { return false };
    for word in words.split([' ', ';']) {
        match word {
            "sequential" => _ = usage.restraints.insert(Restraint::Order),
            "canonical-forms" => _ = usage.restraints.insert(Restraint::CanonicalForms),
            "opaque" => _ = usage.restraints.insert(Restraint::Opaque),
            "eta" => usage.extend(Extension::Eta),
            "private-symbols" => usage.extend(Extension::PrivateSymbols),
            "elaboration-rules" => usage.extend(Extension::ElaborationRules),
            _ => {}
        }
    }
    true
}
