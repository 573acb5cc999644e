//! The proof in full, as text.

mod methods;
mod rules;

use super::account::Account;
use super::argument::{Argument, Sizes};
use super::signature::{Constructor, TypeSymbol};

#[derive(Default)]
struct Text(String);

impl Text {
    fn line(&mut self, depth: usize, line: impl AsRef<str>) {
        self.0.extend([&"  ".repeat(depth), line.as_ref(), "\n"]);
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
    text.line(0, format!("methods: {}", account.methods.join(", ")));
    if !account.excludes.is_empty() {
        text.line(0, format!("excludes: {}", account.excludes.join(", ")));
    }
    text.heading("Symbols");
    account.statement.symbols.iter().for_each(|symbol| text.line(1, symbol.line()));
    if let Some(argument) = &account.termination {
        methods::reworkings(&mut text, &argument.reworkings);
        methods::universes(&mut text, argument);
        types(&mut text, &argument.types, argument.has_levels);
        methods::lemmas(&mut text, argument);
        sized_types(&mut text, &argument.sizes);
        precedence(&mut text, argument);
        let statement = argument.reworked.as_ref().unwrap_or(&account.statement);
        for (id, rule) in statement.rules.iter().enumerate() {
            text.heading(format!("Rule {id}: {rule}"));
            match argument.rules.get(id) {
                Some(rule) => rules::closure(&mut text, rule, argument.sizes.layers.len() > 1),
                None => text.line(1, "…"),
            }
        }
        confluence(&mut text, argument, account.arrow);
    }
    if let Some(trace) = &account.trace {
        text.heading("Rules");
        for (id, rule) in account.statement.rules.iter().enumerate() {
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

fn types(text: &mut Text, types: &[TypeSymbol], has_levels: bool) {
    let order = if has_levels { "Levels of types" } else { "Order of types, least first" };
    text.heading(format!("{order}, and constructors with their accessible arguments"));
    let ranks = types.chunk_by(|a, b| a.rank == b.rank);
    let names = |rank: &[TypeSymbol], between| {
        rank.iter().map(|ty| &ty.name[..]).collect::<Vec<_>>().join(between)
    };
    if has_levels {
        ranks.for_each(|rank| {
            text.line(1, format!("level {}: {}", rank[0].rank, names(rank, ", ")))
        });
    } else if types.len() > 1 {
        text.line(1, ranks.map(|rank| names(rank, " = ")).collect::<Vec<_>>().join(" < "));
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
            _ if matches!(ty.role, "universe" | "decoder") => format!("a {}", ty.role),
            _ if ty.defined => "defined by rules".into(),
            [] => "no constructor".into(),
            all => all.iter().map(constructor).collect::<Vec<_>>().join(" | "),
        };
        text.line(1, format!("{}{polarities}: {constructors}", ty.name));
    }
}

fn sized_types(text: &mut Text, sizes: &Sizes) {
    text.heading("Sized types and measures");
    if sizes.measures.is_empty() && sizes.layers.iter().all(|layer| layer.symbols.is_empty()) {
        return text.line(1, "None is needed: every size is inf.");
    }
    text.line(1, format!("// {}", sizes.sizes_note));
    for layer in &sizes.layers {
        layer.title.iter().for_each(|title| text.line(1, format!("// {title}")));
        layer.symbols.iter().for_each(|symbol| text.line(1, symbol.line()));
    }
    sizes.measures.iter().for_each(|measure| text.line(1, measure));
}

fn precedence(text: &mut Text, argument: &Argument) {
    text.heading("Precedence and statuses");
    if argument.sizes.precedence.is_empty() {
        text.line(1, "No symbol has a rule.");
    }
    for rank in &argument.sizes.precedence {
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

fn confluence(text: &mut Text, argument: &Argument, arrow: &str) {
    text.heading("Confluence");
    text.line(1, argument.confluence_note);
    for pair in &argument.critical_pairs {
        text.line(1, &pair.peak);
        let root = if pair.joined.is_some() { "" } else { ", at the root" };
        text.line(2, format!("{arrow} {}   by rule {}{root}", pair.outer_reduct, pair.outer));
        if let Some(joined) = pair.joined.as_ref().filter(|_| !pair.outer_by.is_empty()) {
            text.line(3, format!("which rewrites to {joined} by {}", pair.outer_by));
        }
        text.line(2, format!("{arrow} {}   by rule {}", pair.inner_reduct, pair.inner));
        if !pair.by.is_empty() {
            let end = pair.joined.as_deref().unwrap_or("the first");
            text.line(3, format!("which rewrites to {end} by {}", pair.by));
        }
    }
}
