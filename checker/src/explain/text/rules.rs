//! One rule, as text.

use super::Text;
use crate::explain::call::CallAccount;
use crate::explain::rules::RuleAccount;

/// What sets a line of one layer apart, where there are several.
fn label(layer: Option<usize>, layered: bool) -> String {
    layer.filter(|_| layered).map(|layer| format!("[layer {layer}] ")).unwrap_or_default()
}

pub(super) fn closure(text: &mut Text, rule: &RuleAccount, layered: bool) {
    rule.notes.iter().for_each(|note| text.line(1, format!("note   {note}")));
    if !rule.applied_to.is_empty() {
        text.line(1, format!("both   sides are applied to {}", rule.applied_to.join(", ")));
    }
    for typing in &rule.typings {
        let label = label(typing.layer, layered);
        if !typing.head_type.is_empty() {
            text.line(1, format!("head   {label}{} : {}", rule.head, typing.head_type));
        }
        let parts = [typing.variables.join(", "), typing.phi.clone()];
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        if !parts.is_empty() {
            text.line(1, format!("left   {label}{}", parts.join(", so ")));
        }
        typing.other_sizes.iter().for_each(|size| text.line(1, format!("where  {label}{size}")));
        let (found, needed) = (&typing.right_type, &typing.result_type);
        let bound = if found == needed { String::new() } else { format!(" ≤ {needed}") };
        text.line(1, format!("right  {label}has type {found}{bound}"));
    }
    for used in &rule.equations {
        text.line(1, format!("index  {} (equation {})", used.equation, used.number));
        for term in &used.converts {
            text.line(1, format!("         in the type of {term}"));
        }
    }
    rule.calls.iter().for_each(|one| call(text, rule, one, layered));
}

fn call(text: &mut Text, rule: &RuleAccount, call: &CallAccount, layered: bool) {
    text.line(1, format!("call   {}", call.term));
    for ((typing, ty), psi) in rule.typings.iter().zip(&call.types).zip(&call.psi) {
        let label = label(typing.layer, layered);
        let mut line = |line: String| text.line(1, format!("         {label}{line}"));
        if !psi.is_empty() && call.symbol != rule.head {
            line(format!("{} : {ty}", call.symbol));
        }
        if !psi.is_empty() {
            line(format!("at {psi}"));
        }
        let own = call
            .comparisons
            .iter()
            .filter(|it| layered && it.layer.is_some() && it.layer == typing.layer);
        own.for_each(|comparison| line(comparison.in_words()));
    }
    // A layer that does not list the head measures nothing on the left.
    let is_typed = |layer| rule.typings.iter().any(|typing| typing.layer == layer);
    let others = call.comparisons.iter().filter(|it| it.layer.is_some() && !is_typed(it.layer));
    for comparison in others.filter(|_| layered) {
        let label = label(comparison.layer, layered);
        text.line(1, format!("         {label}{}", comparison.in_words()));
    }
    let reason = if layered { &call.rest } else { &call.reason };
    if !reason.is_empty() {
        text.line(1, format!("         {reason}"));
    }
}
