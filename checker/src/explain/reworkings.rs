//! What each reworking changes: the symbols that it adds or retypes, and the rules that it replaces.

use std::collections::BTreeSet;

use serde::Serialize;
use sizecert_certs::{Certificate, Firing, Reworking, Rewrite, RuleId, SymbolId, Translation};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Budget, ListedRule, Listing, Result, Terms, Theory, translate};

use super::notation::{Notation, rewrite};
use super::signature::Declaration;

#[derive(Serialize)]
pub(super) struct Reworked {
    pub translation: &'static str,
    /// The translation, in words.
    pub text: String,
    pub added_symbols: Vec<Declaration>,
    pub retyped: Vec<Retyped>,
    pub replaced: Vec<Replaced>,
    pub added_rules: Vec<Numbered>,
    /// How many rules stay as they are.
    pub kept: usize,
}

#[derive(Serialize)]
pub(super) struct Retyped {
    pub name: String,
    pub old: String,
    pub new: String,
    /// The steps from the old type to the new one.
    pub by: String,
}

/// A rule of the statement before, and the new rules that simulate it.
#[derive(Serialize)]
pub(super) struct Replaced {
    pub old: Numbered,
    pub new: Vec<Numbered>,
}

#[derive(Serialize)]
pub(super) struct Numbered {
    pub number: RuleId,
    pub text: String,
}

/// For each rule of a reworked statement, the rule of the certificate's own that it comes from.
pub(super) type Origins = Vec<Option<RuleId>>;

/// The name of a translation, and what it does.
pub(super) fn describe(notation: &Notation, translation: &Translation) -> (&'static str, String) {
    match translation {
        Translation::Variants => (
            "variants",
            "Left sides are made linear, with a rule for each choice of a repeated variable's copy"
                .into(),
        ),
        Translation::Unravel(_) => {
            ("unravel", "Conditions are unravelled: a new symbol waits for each test".into())
        }
        Translation::Explicit(symbols) => {
            let symbols = notation.symbols(symbols.iter().copied(), ", ");
            ("explicit", format!("Application is written out, as {symbols}"))
        }
        Translation::Uncurry { application, .. } => {
            let application = notation.symbol(*application);
            ("uncurry", format!("A symbol that {application} applies takes the argument itself"))
        }
        _ => ("identity", "Rules and types are restated".into()),
    }
}

/// `first` is about the certificate's own statement. Gives the origins of the last one's rules too.
pub(super) fn replay(
    first: &Notation,
    certificate: &Certificate,
    budget: Budget,
) -> Result<(Vec<Reworked>, Origins)> {
    let mut origins: Origins = (0..certificate.statement.rules.len() as RuleId).map(Some).collect();
    let mut accounts = vec![];
    if certificate.proof.reworkings().is_empty() {
        return Ok((accounts, origins));
    }
    let mut terms = Terms::new(budget)?;
    let mut old = Listing::load(&mut terms, &certificate.statement)?;
    let mut before = first.about(&certificate.statement, &origins);
    for reworking in certificate.proof.reworkings() {
        let new = Listing::load_reworked(&mut terms, &reworking.statement)?;
        let mut theory = Theory::new(terms, &new)?;
        let heirs = heirs(&mut theory, &old, reworking)?;
        let mut next = vec![None; new.rules.len()];
        for (origin, heirs) in origins.iter().zip(&heirs) {
            for &heir in heirs {
                next[heir as usize] = next[heir as usize].or(*origin);
            }
        }
        let after = first.about(&reworking.statement, &next);
        let change = Change { terms: &theory.terms, old: (&old, &before), new: (&new, &after) };
        accounts.extend(first.has_room().then(|| change.account(reworking, &heirs)));
        (terms, old) = (theory.terms, new);
        (before, origins) = (after, next);
    }
    Ok((accounts, origins))
}

/// For each old rule, the new rules that simulate its translations.
fn heirs(new: &mut Theory, old: &Listing, reworking: &Reworking) -> Result<Vec<BTreeSet<RuleId>>> {
    let mut simulating = reworking.simulations.iter().filter_map(|steps| match steps.first()?.by {
        Rewrite::Rule(rule) => Some(rule),
        Rewrite::Beta | Rewrite::Equation(_) => None,
    });
    let mut alone = old.clone();
    let mut heirs = vec![];
    for &rule in &old.rules {
        alone.rules = vec![rule];
        let count = translations(new, &alone, &reworking.translation)?;
        heirs.push(simulating.by_ref().take(count).collect());
    }
    Ok(heirs)
}

/// How many rules the one rule of a listing is translated to. The translation's own come last.
fn translations(new: &mut Theory, alone: &Listing, translation: &Translation) -> Result<usize> {
    let rule = alone.rules[0];
    let own = match translation {
        Translation::Identity | Translation::Explicit(_) => return Ok(1),
        Translation::Unravel(_) => return Ok(1 + new.terms.conditions(rule.firing)?.len()),
        Translation::Variants if new.terms.linearize(rule.left, rule.variables)?.1.is_empty() => {
            return Ok(1);
        }
        Translation::Variants => 0,
        Translation::Uncurry { successors, .. } => successors.len(),
        _ => return Err(Fault::Unsupported.into()),
    };
    new.terms.budget.spend(alone.symbols.len())?;
    Ok(translate(new, alone, translation)?.len() - own)
}

/// Two statements on one table of terms.
struct Change<'a> {
    terms: &'a Terms,
    old: (&'a Listing, &'a Notation<'a>),
    new: (&'a Listing, &'a Notation<'a>),
}

impl Change<'_> {
    fn account(&self, reworking: &Reworking, heirs: &[BTreeSet<RuleId>]) -> Reworked {
        let ((old, before), (new, after)) = (self.old, self.new);
        let numbered = |of: &Notation, number| Numbered { number, text: of.rule(number) };
        let is_kept = |rule: RuleId, heirs: &BTreeSet<RuleId>| {
            let sides =
                |it: ListedRule| (it.left, it.right, matches!(it.firing, Firing::Conditional(_)));
            let own = sides(old.rules[rule as usize]);
            heirs.iter().all(|&heir| sides(new.rules[heir as usize]) == own)
        };
        let changed: Vec<_> =
            (0..).zip(heirs).filter(|(rule, heirs)| !is_kept(*rule, heirs)).collect();
        let replaced = after.fitting(&changed).map(|&(rule, heirs)| Replaced {
            old: numbered(before, rule),
            new: after.fitting(heirs).map(|&heir| numbered(after, heir)).collect(),
        });
        let inherited: BTreeSet<_> = heirs.iter().flatten().collect();
        let added_rules = (0..new.rules.len() as RuleId).filter(|rule| !inherited.contains(rule));
        let added_symbols = old.symbols.len() as SymbolId..new.symbols.len() as SymbolId;
        let declare =
            |symbol| Declaration::plain(self.terms, after, symbol, new.symbols[symbol as usize].ty);
        let (translation, text) = describe(after, &reworking.translation);
        Reworked {
            translation,
            text,
            added_symbols: after.fitting(added_symbols).map(declare).collect(),
            retyped: self.retyped(reworking),
            replaced: replaced.collect(),
            added_rules: after.fitting(added_rules).map(|rule| numbered(after, rule)).collect(),
            kept: heirs.len() - changed.len(),
        }
    }

    fn retyped(&self, reworking: &Reworking) -> Vec<Retyped> {
        let ((old, before), (new, notation)) = (self.old, self.new);
        let mut retyped = vec![];
        for retyping in notation.fitting(&reworking.retypings) {
            let ty = |of: &Listing, notation: &Notation| {
                let scope = notation.scope_of_type(retyping.symbol);
                notation.term(self.terms, &scope, of.symbols[retyping.symbol as usize].ty)
            };
            retyped.push(Retyped {
                name: notation.symbol(retyping.symbol),
                old: ty(old, before),
                new: ty(new, notation),
                by: notation.list(retyping.reductions.iter().map(|step| rewrite(step.by)), ", "),
            });
        }
        retyped
    }
}
