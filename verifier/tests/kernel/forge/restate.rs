//! The reworking that a real theory needs before it can have universes.

use std::collections::BTreeSet;

use sizecert_certs::*;
use sizecert_verifier::workbench::{ListedRule, Meaning, Node, TYPE, Theory};

use super::convert::Trace;
use super::derive::Writer;
use super::notation::export;
use super::rework::{add_rule, translated_rules};
use super::{Forge, default_roles, load, push};

impl Forge {
    /// Goes on with the linear variants. Each code that a pattern needs gets a type to decode to,
    /// and the symbols of the patterns get types that show all that they take and build.
    pub fn restated(self) -> Forge {
        let mut statement = Statement { rules: vec![], ..self.statement.clone() };
        let mut kernel = load(&statement);
        for rule in translated_rules(&mut kernel, &self.statement, &Translation::Variants) {
            add_rule(&mut statement, &kernel, rule);
        }
        while add_type(&mut statement) {}
        let (mut kernel, meaning) = (load(&statement), Meaning::default());
        let heads = kernel.rules.iter().filter(|rule| kernel.terms[rule.left].arguments > 0);
        let heads = BTreeSet::from_iter(heads.map(|rule| rule.head));
        for &symbol in heads.union(&matched(&mut kernel)) {
            let shown = Writer::new(&mut kernel, &meaning).shown(symbol);
            statement.symbols[symbol as usize].ty = export(&mut statement, &kernel.terms, shown);
        }
        let earlier = [self.earlier, vec![(self.statement, Translation::Variants)]].concat();
        Forge { roles: default_roles(&statement), statement, earlier, ..self }
    }
}

pub fn symbols(kernel: &mut Theory, term: TermId) -> BTreeSet<SymbolId> {
    let leaves = kernel.terms.leaves(term, &[]).unwrap();
    leaves.into_iter().filter_map(|(leaf, _)| leaf.symbol()).collect()
}

/// The symbols that stand below the head of some left side.
pub fn matched(kernel: &mut Theory) -> BTreeSet<SymbolId> {
    let mut found = BTreeSet::new();
    for rule in kernel.rules.clone() {
        let left = kernel.terms.erase(rule.left).unwrap();
        for pattern in kernel.terms.arguments(left).unwrap() {
            found.extend(symbols(kernel, pattern));
        }
    }
    found
}

/// Adds `El (c $x …) --> C $x …`, if a matched symbol ends in such a type and no rule decodes `c`.
/// Where some rule decodes other terms of `c`, the new one is for just that closed term.
fn add_type(statement: &mut Statement) -> bool {
    let (mut kernel, meaning) = (load(statement), Meaning::default());
    let symbols = matched(&mut kernel);
    let mut writer = Writer::new(&mut kernel, &meaning);
    let Some((decoder, code)) = symbols.into_iter().find_map(|it| writer.stuck_result(it)) else {
        return false;
    };
    let head = writer.terms().head_symbol(code).unwrap();
    let shown = writer.shown(head);
    let terms = &mut kernel.terms;
    let (mut kind, mut variables) = (TYPE, vec![]);
    let domains = terms.telescope(shown).unwrap().0;
    for &domain in domains[terms[code].arguments as usize..].iter().rev() {
        kind = terms.make(Node::Product(domain, kind)).unwrap();
        variables.push(terms.variable(variables.len() as u64).unwrap());
    }
    let like = statement.symbols[head as usize].clone();
    let name = format!("{} {}", like.name, statement.symbols.len());
    let ty = export(statement, terms, kind);
    let data = push(&mut statement.symbols, Symbol { name, ty, ..like });
    let data = terms.make(Node::Symbol(data)).unwrap();
    let [pattern, right] = [code, data].map(|it| terms.apply_all(it, &variables).unwrap());
    let left = terms.apply(decoder, pattern).unwrap();
    let variables = variables.len() as u32;
    add_rule(statement, &kernel, ListedRule { left, right, variables, firing: Firing::Always });
    true
}

impl Writer<'_> {
    /// Steps that bring a type to its weak head form, and so each side of a product.
    pub fn show(&mut self, root: TermId) -> Trace {
        let (mut trace, mut open) = (Trace::new(), vec![(vec![], root)]);
        while let Some((path, mut ty)) = open.pop().filter(|_| trace.len() < 256) {
            for (step, reduct) in self.head_normalize(ty) {
                let whole = trace.last().map_or(root, |step| step.1);
                let step = Reduction { path: [&path[..], &step.path].concat(), ..step };
                trace.push((step.clone(), self.rule.theory.reduce(whole, &step).unwrap()));
                ty = reduct;
            }
            if let Node::Product(domain, codomain) = self.node(ty) {
                open.push(([&path[..], &[Side::Left]].concat(), domain));
                open.push(([&path[..], &[Side::Right]].concat(), codomain));
            }
        }
        trace
    }

    fn shown(&mut self, symbol: SymbolId) -> TermId {
        let ty = self.rule.theory.symbol(symbol).ty;
        self.show(ty).last().map_or(ty, |step| step.1)
    }

    /// The decoder that a symbol ends in, if it has rules, and the part of its argument to decode.
    fn stuck_result(&mut self, symbol: SymbolId) -> Option<(TermId, TermId)> {
        let ty = self.shown(symbol);
        let kernel = &*self.rule.theory;
        let result = kernel.terms.telescope(ty).unwrap().1;
        let Node::Apply(decoder, argument) = self.node(result) else { return None };
        let rules = &kernel.symbol(self.node(decoder).symbol()?).rules;
        let code = kernel.terms.head_symbol(argument)?;
        let decodes = |&rule: &RuleId| {
            let patterns = kernel.terms.arguments(kernel.rule(rule).left).unwrap();
            patterns.first().is_none_or(|&it| kernel.terms.head_symbol(it) == Some(code))
        };
        let part = if rules.iter().any(decodes) { argument } else { kernel.terms[argument].head };
        let is_stuck = !rules.is_empty() && kernel.symbol(code).rules.is_empty();
        (is_stuck && kernel.terms[part].loose == 0).then_some((decoder, part))
    }
}
