//! The first line of a file that `sizecert` had Lambdapi export. Its words say what Lambdapi does
//! that the Dedukti text does not show.

use crate::Extension;
use crate::usage::Usage;

/// Notes what the line says, and tells whether the text has one. Other words are for `sizecert`.
pub(super) fn read_first_line(text: &str, usage: &mut Usage) -> bool {
    let line = text.lines().next().unwrap_or_default();
    let Some(words) = line.strip_prefix("(; Exported by Lambdapi:") else { return false };
    for word in words.split([' ', ';']) {
        match word {
            "sequential" => usage.strategy = Some("Lambdapi's order of rules"),
            "canonical-forms" => usage.strategy = Some("Lambdapi's canonical forms"),
            "opaque" => usage.strategy = Some("Lambdapi's opaque symbols"),
            "eta" => usage.extend(Extension::Eta),
            "private-symbols" => usage.extend(Extension::PrivateSymbols),
            "elaboration-rules" => usage.extend(Extension::ElaborationRules),
            _ => {}
        }
    }
    true
}
