//! Short texts for messages. What they show may come from strangers, so each is escaped and cut.

use std::path::Path;

use sizecert_certs::{
    Assumption, Certificate, RuleId, Size, Statement, Step, StepId, SymbolId, TermId,
};

use super::{SizePrinter, View};

const LIMIT: usize = 400;

fn cut(text: &str, show: impl Fn(&str) -> String) -> String {
    match text.char_indices().nth(LIMIT) {
        Some((end, _)) => show(&text[..end]) + "…",
        None => show(text),
    }
}

pub fn name(name: &str) -> String {
    cut(name, super::name)
}

pub fn path(path: &Path) -> String {
    name(&path.to_string_lossy())
}

/// Such as `1 rule` and `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The second line of every certified answer.
pub fn assumptions(assumptions: &[Assumption]) -> String {
    let names = assumption_names(assumptions).join(", ");
    format!("assumptions: {}", if names.is_empty() { "none" } else { &names })
}

/// Each once, in a fixed order.
pub fn assumption_names(assumptions: &[Assumption]) -> Vec<&'static str> {
    Assumption::ALL.iter().filter(|one| assumptions.contains(one)).map(|one| one.name()).collect()
}

/// The two lines that say what was proved, and which source was compared with it.
pub fn subject(statement: &Statement, source: Option<&Path>) -> Vec<String> {
    let compared = match source {
        Some(source) => format!("source: {} is what was proved", path(source)),
        None => "source: no source was compared (--source FILE does that)".into(),
    };
    let symbols = count(statement.symbols.len(), "symbol");
    vec![compared, format!("statement: {symbols}, {}", count(statement.rules.len(), "rule"))]
}

/// A line for each list that is not empty, then one if a NO is inside a condition.
pub fn scope(lists: &[(&str, Vec<&str>)], evaluates: bool) -> Vec<String> {
    const EVALUATES: &str =
        "evaluates: a condition is evaluated for ever, and reductions alone may end";
    let lists = lists.iter().filter(|(_, names)| !names.is_empty());
    let lines = lists.map(|(label, names)| format!("{label}: {}", names.join(", ")));
    lines.chain(evaluates.then(|| EVALUATES.into())).collect()
}

/// Why a source of an archive has no certificate, as its manifest tells it.
pub fn no_certificate(clashes: &[String]) -> String {
    let names: Vec<_> = clashes.iter().map(|clash| name(clash)).collect();
    let clash = if names.is_empty() { "" } else { ", and is listed as clashing with " };
    format!("it has no certificate{clash}{}", names.join(", "))
}

/// What the numbers of a rejection stand for. It is told the parts of a place from the outside in.
pub struct Legend<'a> {
    pub lines: Vec<String>,
    certificate: &'a Certificate,
    statement: &'a Statement,
    rule: Option<RuleId>,
}

impl<'a> Legend<'a> {
    pub fn new(certificate: &'a Certificate) -> Self {
        Legend { lines: vec![], certificate, statement: certificate.last_statement(), rule: None }
    }

    /// 0 is the certificate's own, and each reworking gives the next.
    pub fn in_statement(&mut self, id: u32) {
        let reworking =
            id.checked_sub(1).and_then(|id| self.certificate.proof.reworkings().get(id as usize));
        self.statement = reworking.map_or(&self.certificate.statement, |it| &it.statement);
    }

    pub fn in_symbol(&mut self, id: SymbolId) {
        self.lines.push(format!("symbol {id} is {}", self.symbol(id)));
    }

    pub fn in_rule(&mut self, id: RuleId) {
        self.lines.push(format!("rule {id} is {}", rule(self.statement, id)));
        self.rule = Some(id);
    }

    pub fn in_step(&mut self, id: StepId) {
        let proofs = self.certificate.proof.termination().map_or(&[][..], |proof| &proof.rules);
        let step = self.rule.and_then(|rule| proofs.get(rule as usize)?.steps.get(id as usize));
        if let Some(&Step::Symbol { symbol, .. }) = step {
            self.lines.push(format!("step {id} applies {}", self.symbol(symbol)));
        }
    }

    /// Two terms that should have been the same, or one a subtype of the other.
    pub fn terms(&mut self, [found, expected]: [String; 2]) {
        self.lines.extend([format!("found:    {found}"), format!("expected: {expected}")]);
    }

    pub fn sizes(&mut self, found: &[Size], bound: &[Size]) {
        self.lines.push(format!("found:    {}", sizes(found)));
        self.lines.push(format!("at most:  {}", sizes(bound)));
    }

    /// A reworking keeps the numbers of the symbols, and adds more.
    pub fn symbol(&self, id: SymbolId) -> String {
        let last = self.certificate.last_statement();
        let symbol = self.statement.symbols.get(id as usize).or(last.symbols.get(id as usize));
        symbol.map_or("missing".into(), |symbol| name(&symbol.name))
    }

    /// A variable of the rule. One that has no name is written by its number, as `$#2`.
    pub fn variable(&self, id: u32) -> String {
        let rule = self.rule.and_then(|rule| self.statement.rules.get(rule as usize));
        match rule.and_then(|rule| rule.variables.get(id as usize)) {
            Some(named) if named.name != "_" => cut(&named.name, super::variable),
            _ => format!("$#{id}"),
        }
    }
}

/// The printer names every variable first, and millions of them take seconds.
pub fn rule(statement: &Statement, rule: RuleId) -> String {
    match statement.rules.get(rule as usize).map(|rule| rule.variables.len()) {
        Some(variables @ 65_536..) => format!("one with {variables} variables"),
        _ => super::rule_within(statement, rule, LIMIT),
    }
}

pub fn term(root: TermId, view: &dyn Fn(TermId) -> View) -> String {
    super::term(root, view, LIMIT)
}

/// A multiset of sizes. The variable of the cell 4 is written `c4`.
fn sizes(sizes: &[Size]) -> String {
    let printer = SizePrinter { name: &|cell| format!("c{cell}"), limit: LIMIT, is_signed: true };
    let texts = sizes.iter().map(|size| cut(&printer.size(size), str::to_owned));
    if sizes.is_empty() { "nothing".into() } else { printer.list(texts, ", ") }
}
