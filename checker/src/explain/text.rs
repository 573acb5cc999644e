//! The proof in full, as text.

use super::account::{Account, Argument};
use super::call::CallAccount;
use super::hints::layer_title;
use super::rules::RuleAccount;
use super::signature::{Constructor, TypeSymbol};

#[derive(Default)]
struct Text(String);

impl Text {
    fn line(&mut self, depth: usize, line: impl AsRef<str>) {
        self.0.extend([&"      "[..2 * depth], line.as_ref(), "\n"]);
    }

    fn heading(&mut self, heading: impl AsRef<str>) {
        self.0.push('\n');
        self.line(0, heading);
    }
}

pub(super) fn write(account: &Account) -> String {
    let mut text = Text::default();
    text.line(0, format!("CERTIFIED {}", account.verdict));
    match account.assumptions.is_empty() {
        true => text.line(0, "assumptions: none"),
        false => text.line(0, format!("assumptions: {}", account.assumptions.join(", "))),
    }
    text.line(0, &account.claim);
    text.line(0, format!("Statement: SHA-256 {}", account.statement_sha256));
    match &account.source {
        Some(path) => text.line(0, format!("Source: {path}")),
        None => text.line(0, "No source was compared with it."),
    }
    text.heading("Symbols");
    account.symbols.iter().for_each(|symbol| text.line(1, symbol.line()));
    if let Some(argument) = &account.termination {
        types(&mut text, &argument.types);
        sized_types(&mut text, argument);
        precedence(&mut text, argument);
        for (id, rule) in account.rules.iter().enumerate() {
            text.heading(format!("Rule {id}: {rule}"));
            match argument.rules.get(id) {
                Some(rule) => closure(&mut text, rule, argument.layers.len() > 1),
                None => text.line(1, "…"),
            }
        }
        confluence(&mut text, argument, account.arrow);
    }
    if let Some(trace) = &account.trace {
        text.heading("Rules");
        for (id, rule) in account.rules.iter().enumerate() {
            text.line(1, format!("Rule {id}: {rule}"));
        }
        text.line(0, "");
        trace.lines().into_iter().for_each(|line| text.line(0, line));
    }
    if account.cut {
        text.heading("This text is cut: long terms end in `…`, and long lists stop early.");
        text.line(0, "All of the proof was checked, and `sizecert export` prints all of it.");
    }
    text.0
}

fn types(text: &mut Text, types: &[TypeSymbol]) {
    text.heading("Order of types, least first, and constructors with their accessible arguments");
    let ranks = types.chunk_by(|a, b| a.rank == b.rank);
    let equals =
        |rank: &[TypeSymbol]| rank.iter().map(|ty| &ty.name[..]).collect::<Vec<_>>().join(" = ");
    if types.len() > 1 {
        text.line(1, ranks.map(equals).collect::<Vec<_>>().join(" < "));
    }
    let constructor = |Constructor { name, arity, accessible }: &Constructor| {
        let places: Vec<_> = accessible.iter().map(usize::to_string).collect();
        if *arity == 0 { name.clone() } else { format!("{name} {{{}}}", places.join(", ")) }
    };
    for ty in types {
        let signed = ty.polarities.contains(['+', '-']);
        let polarities =
            if signed { format!(" (polarities {})", ty.polarities) } else { "".into() };
        let constructors = match &ty.constructors[..] {
            _ if ty.defined => "defined by rules".into(),
            [] => "no constructor".into(),
            all => all.iter().map(constructor).collect::<Vec<_>>().join(" | "),
        };
        text.line(1, format!("{}{polarities}: {constructors}", ty.name));
    }
}

fn sized_types(text: &mut Text, argument: &Argument) {
    text.heading("Sized types and measures");
    if argument.measures.is_empty() && argument.layers.iter().all(|layer| layer.symbols.is_empty())
    {
        return text.line(1, "None is needed: every size is inf.");
    }
    text.line(1, format!("// {}", argument.sizes_note));
    for (id, layer) in argument.layers.iter().enumerate() {
        if argument.layers.len() > 1 {
            text.line(1, format!("// {}", layer_title(id, layer.dimension)));
        }
        layer.symbols.iter().for_each(|symbol| text.line(1, symbol.line()));
    }
    argument.measures.iter().for_each(|measure| text.line(1, measure));
}

fn precedence(text: &mut Text, argument: &Argument) {
    text.heading("Precedence and statuses");
    if argument.precedence.is_empty() {
        text.line(1, "No symbol has a rule.");
    }
    for rank in &argument.precedence {
        text.line(1, &rank.text);
        for status in &rank.statuses {
            text.line(2, format!("status of {}: {}", status.symbol, status.status));
        }
    }
    if !argument.decreases.is_empty() {
        text.heading("Cycles of calls");
    }
    for (id, split) in argument.decreases.iter().enumerate() {
        text.line(1, format!("Decrease {id}: {}", split.text));
    }
}

/// What sets a line of one layer apart, where there are several.
fn label(layer: Option<usize>, layered: bool) -> String {
    layer.filter(|_| layered).map(|layer| format!("[layer {layer}] ")).unwrap_or_default()
}

fn closure(text: &mut Text, rule: &RuleAccount, layered: bool) {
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

fn confluence(text: &mut Text, argument: &Argument, arrow: &str) {
    text.heading("Confluence");
    text.line(1, argument.confluence_note);
    for pair in &argument.critical_pairs {
        text.line(1, &pair.peak);
        text.line(
            2,
            format!("{arrow} {}   by rule {}, at the root", pair.outer_reduct, pair.outer),
        );
        text.line(2, format!("{arrow} {}   by rule {}", pair.inner_reduct, pair.inner));
        text.line(3, format!("which rewrites to the first by {}", pair.by));
    }
}
