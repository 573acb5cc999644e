//! Chains of statements, and the steps by which each simulates the one before it.

use sizecert_certs::*;
use sizecert_verifier::workbench::{ListedRule, Listing, Meaning, Node, Theory, translate};

use super::derive::{TOP, Writer};
use super::notation::{export, symbol, term};
use super::{Forge, default_roles, load, push, read_as};

impl Forge {
    /// Goes on with the statement of `text`, whose symbols may come in any order.
    pub fn reworked(self, translation: Translation, text: &str) -> Forge {
        let mut statement = read_as(self.extension, text).statement;
        statement.calculus = self.statement.calculus;
        statement.matching = self.statement.matching;
        self.put_old_symbols_first(&mut statement);
        let earlier = [self.earlier, vec![(self.statement, translation)]].concat();
        let roles = default_roles(&statement);
        Forge { text: text.into(), statement, earlier, roles, ..self }
    }

    /// Goes on with the translated rules themselves, after some new `declarations`.
    pub fn translated(
        self,
        declarations: &str,
        translation: impl FnOnce(&mut Statement) -> Translation,
    ) -> Forge {
        let text = format!("{} {declarations}", self.text);
        let mut forge = self.reworked(Translation::Identity, &text);
        let (old, chosen) = forge.earlier.last_mut().unwrap();
        let new = &mut forge.statement;
        *chosen = translation(new);
        new.rules.clear();
        let mut kernel = load(new);
        for rule in translated_rules(&mut kernel, old, chosen) {
            add_rule(new, &kernel, rule);
        }
        forge.roles = default_roles(&forge.statement);
        forge
    }

    pub fn variants(self) -> Forge {
        self.translated("", |_| Translation::Variants)
    }

    pub fn unravelled(self, declarations: &str, stages: &[&str]) -> Forge {
        self.translated(declarations, |statement| {
            Translation::Unravel(stages.iter().map(|stage| term(statement, stage)).collect())
        })
    }

    pub fn explicit(self, declarations: &str, names: &[&str]) -> Forge {
        self.translated(declarations, |statement| {
            Translation::Explicit(names.iter().map(|name| symbol(statement, name)).collect())
        })
    }

    /// The symbol of application is `app`.
    pub fn uncurried(self, declarations: &str, successors: &[(&str, &str)]) -> Forge {
        self.translated(declarations, |statement| {
            let pair = |&(f, g): &(&str, &str)| (symbol(statement, f), symbol(statement, g));
            let successors = successors.iter().map(pair).collect();
            Translation::Uncurry { application: symbol(statement, "app"), successors }
        })
    }

    /// Adds the extension of each rule of an associative symbol.
    pub fn extended(self) -> Forge {
        let mut forge = match self.earlier.is_empty() {
            true => {
                Forge { earlier: vec![(self.statement.clone(), Translation::Identity)], ..self }
            }
            false => self,
        };
        let mut kernel = load(&forge.statement);
        let associative = kernel.check_equations().unwrap();
        for (id, rule) in (0..).zip(kernel.rules.clone()) {
            if associative.contains(&rule.head)
                && rule.firing != Firing::Equation
                && let Some((left, right)) = kernel.extension(id).unwrap()
            {
                let variables = rule.variables + 3;
                let extension = ListedRule { left, right, variables, firing: Firing::Always };
                add_rule(&mut forge.statement, &kernel, extension);
            }
        }
        forge
    }

    /// For each rule, the types at which it fires, as in `(o -> o) o`.
    pub fn at_types(self, lists: &[&str]) -> Forge {
        self.restate(|statement| {
            for (rule, types) in lists.iter().enumerate() {
                let list = term(statement, &format!("Type {types}"));
                statement.rules[rule].firing = Firing::AtTypes(list);
            }
        })
    }

    fn put_old_symbols_first(&self, new: &mut Statement) {
        let written = new.clone();
        let old = &self.statement.symbols;
        let place = |name: &str| old.iter().position(|symbol| symbol.name == name);
        new.symbols.sort_by_key(|symbol| place(&symbol.name).unwrap_or(usize::MAX));
        for (index, &term) in written.terms.iter().enumerate() {
            if let Term::Symbol(id) = term {
                new.terms[index] = Term::Symbol(symbol(new, &written.symbols[id as usize].name));
            }
        }
    }

    pub(super) fn reworkings(&self, subtypings: &mut Vec<Subtyping>) -> Vec<Reworking> {
        let later = self.earlier.iter().skip(1).map(|(statement, _)| statement);
        let steps = self.earlier.iter().zip(later.chain([&self.statement]));
        let by_heads = self.extensions.universes.is_some();
        steps.map(|((old, how), new)| rework(old, how, new, by_heads, subtypings)).collect()
    }
}

pub fn translated_rules(
    kernel: &mut Theory,
    old: &Statement,
    translation: &Translation,
) -> Vec<ListedRule> {
    let old = Listing::load_reworked(&mut kernel.terms, old).unwrap();
    translate(kernel, &old, translation).unwrap_or_default()
}

pub fn add_rule(statement: &mut Statement, kernel: &Theory, rule: ListedRule) {
    let variable = |id| Variable { name: format!("x{id}") };
    let rule = Rule {
        variables: (0..rule.variables).map(variable).collect(),
        left: export(statement, &kernel.terms, rule.left),
        right: export(statement, &kernel.terms, rule.right),
        firing: if rule.firing == Firing::Equation { rule.firing } else { Firing::Always },
    };
    push(&mut statement.rules, rule);
}

fn rework(
    old: &Statement,
    translation: &Translation,
    new: &Statement,
    by_heads: bool,
    subtypings: &mut Vec<Subtyping>,
) -> Reworking {
    let mut kernel = load(new);
    let rules = translated_rules(&mut kernel, old, translation);
    let listing = Listing::load_reworked(&mut kernel.terms, old).unwrap();
    let meaning = Meaning::default();
    let mut writer = Writer::new(&mut kernel, &meaning);
    writer.by_heads = by_heads;
    writer.subtypings = std::mem::take(subtypings);
    let mut reworking = Reworking::default();
    for (symbol, old) in (0..).zip(listing.symbols.iter().take(new.symbols.len())) {
        reworking.retypings.extend(writer.retyping(symbol, old.ty));
    }
    reworking.simulations = rules.into_iter().map(|rule| writer.simulation(rule)).collect();
    reworking.translation = translation.clone();
    reworking.statement = new.clone();
    *subtypings = writer.subtypings;
    reworking
}

impl Writer<'_> {
    fn retyping(&mut self, symbol: SymbolId, old: TermId) -> Option<Retyping> {
        let new = self.rule.theory.symbol(symbol).ty;
        if new == old {
            return None;
        }
        let mut retyping = Retyping::default();
        retyping.symbol = symbol;
        retyping.sorted = self.derivation(TOP, old).0;
        let shown = Some(self.show(old)).filter(|it| it.last().is_some_and(|step| step.1 == new));
        let reached = || Some(self.explore(old, 64).into_iter().find(|(ty, _)| *ty == new)?.1);
        retyping.reductions = shown.or_else(reached).into_iter().flatten().map(|it| it.0).collect();
        Some(retyping)
    }

    /// The same rule, or the shortest steps of any kind, or else the first step that applies.
    fn simulation(&mut self, old: ListedRule) -> Vec<Reduction> {
        let step = |rule| vec![Reduction { path: vec![], by: Rewrite::Rule(rule) }];
        let left = self.terms().erase(old.left).unwrap();
        for (id, new) in (0..).zip(self.rule.theory.rules.clone()) {
            if new.right == old.right && self.terms().erase(new.left).unwrap() == left {
                return step(id);
            }
        }
        let right = self.terms().erase(old.right).unwrap();
        let reducts = self.explore(left, 32).split_off(1);
        let reached = reducts.iter().find(|it| self.terms().erase(it.0).unwrap() == right);
        let trace = reached.or(reducts.first()).map(|it| it.1.iter().map(|it| it.0.clone()));
        trace.map_or(step(0), Iterator::collect)
    }

    pub fn is_variable(&self, term: TermId) -> bool {
        matches!(self.node(term), Node::Variable(_))
    }
}
