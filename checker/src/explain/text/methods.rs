//! Reworkings, universes and lemmas, as text.

use super::Text;
use crate::explain::argument::Argument;
use crate::explain::lemmas::ClaimAccount;
use crate::explain::notation::count;
use crate::explain::reworkings::{Numbered, Reworked};

/// Cases that are nested deeper are indented no further.
const MOST_INDENTED: usize = 16;

pub(super) fn reworkings(text: &mut Text, reworkings: &[Reworked]) {
    let rule = |Numbered { number, text }: &Numbered| format!("rule {number}: {text}");
    for (id, reworking) in reworkings.iter().enumerate() {
        text.heading(format!("Reworking {id}: {}", reworking.text));
        for symbol in &reworking.added_symbols {
            text.line(1, format!("new    {}", symbol.line()));
        }
        for retyped in &reworking.retyped {
            text.line(1, format!("type   {} : {}", retyped.name, retyped.old));
            text.line(1, format!("  now  {} : {}   by {}", retyped.name, retyped.new, retyped.by));
        }
        for replaced in &reworking.replaced {
            text.line(1, format!("old    {}", rule(&replaced.old)));
            replaced.new.iter().for_each(|new| text.line(1, format!("  now  {}", rule(new))));
        }
        reworking.added_rules.iter().for_each(|new| text.line(1, format!("new    {}", rule(new))));
        text.line(1, format!("kept   {}", count(reworking.kept, "rule")));
    }
    if !reworkings.is_empty() {
        text.heading(
            "The new rules take a step for each step of the old ones. The rest is about them.",
        );
    }
}

pub(super) fn universes(text: &mut Text, argument: &Argument) {
    if !argument.universes.is_empty() {
        text.heading("Universes");
    }
    for universe in &argument.universes {
        text.line(1, &universe.text);
        if !universe.codes.is_empty() {
            text.line(2, format!("codes: {}", universe.codes.join(", ")));
        }
    }
    if !argument.remarks.is_empty() {
        text.heading("Beyond the paper's criterion");
    }
    argument.remarks.iter().for_each(|remark| text.line(1, remark));
}

pub(super) fn lemmas(text: &mut Text, argument: &Argument) {
    let Some(lemmas) = &argument.lemmas else { return };
    text.heading("Lemmas");
    for tree in &lemmas.trees {
        text.line(
            1,
            format!("{} is read as finite trees, and a stuck term as {}", tree.name, tree.default),
        );
    }
    text.line(
        1,
        format!("Defined on trees, each from earlier ones: {}", lemmas.functions.join(", ")),
    );
    if !lemmas.matched.is_empty() {
        text.line(1, format!("Matched like constructors: {}", lemmas.matched.join(", ")));
    }
    lemmas.claims.iter().enumerate().for_each(|(id, one)| claim(text, id, one));
}

fn claim(text: &mut Text, id: usize, claim: &ClaimAccount) {
    let rules: String = claim.rules.iter().map(|rule| format!(", for rule {rule}")).collect();
    text.heading(format!("Claim {id}{rules}: {}", claim.text));
    text.line(1, format!("By induction on {}.", claim.induction));
    for line in &claim.proof {
        let end = if line.closed { ", which holds" } else { "" };
        text.line(1 + MOST_INDENTED.min(line.depth), format!("{}: {}{end}", line.step, line.goal));
    }
}
