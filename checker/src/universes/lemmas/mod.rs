//! Finds the lemma rules, and the tree types and functions that they are about.

mod induction;

use std::collections::{BTreeMap, BTreeSet};

use sizecert_certs::{Claim, Extensions, Lemmas, Role, RuleId, SymbolId, Universes};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{Meaning, Result, Sequent, Theory, Trees, components};

use super::Choice;
use super::data::is_data;
use super::levels::Levels;
use crate::report::{Cause, Obstacle};
use crate::rework::Editor;
use crate::rework::restate::repeats;
use crate::rework::retype::{patterns, symbols_in};

/// Also adds the constructors and raises the levels that the lemmas need.
pub(super) fn prove(
    source: &Source,
    editor: &mut Editor,
    choice: &mut Choice,
) -> Result<std::result::Result<Lemmas, Vec<Obstacle>>> {
    let mut rules = lemma_rules(choice)?;
    let mut lemmas = Lemmas::default();
    if rules.is_empty() {
        return Ok(Ok(lemmas));
    }
    let added = editor.old.symbols.len();
    let mut raised = vec![];
    // Raising a level may make another head large, and so another rule a lemma.
    loop {
        lemmas.functions = tree_functions(&mut choice.theory, &rules)?;
        let types = tree_types(choice, &lemmas.functions)?;
        lemmas.defaults = types.iter().filter_map(|&ty| default(choice, ty)).collect();
        choice.constructors.extend(&lemmas.defaults);
        raised.extend(types.iter().map(|&ty| (ty, rules[0])));
        let Choice { theory, decoders, constructors, .. } = choice;
        match Levels::least(theory, decoders, constructors, &raised)? {
            Ok(levels) => choice.levels = levels,
            Err(cycle) => return Ok(Err(vec![cycle.obstacle(source, theory, added)])),
        }
        if std::mem::replace(&mut rules, lemma_rules(choice)?) == rules {
            break;
        }
    }
    lemmas.rules = rules.iter().map(|&rule| (rule, 0)).collect();
    let unproved = |rules: &[RuleId], why: &str| {
        let message = format!(
            "a type may depend on this rule, and it matches on a symbol with rules or repeats a variable, so it must be a lemma, but {why}"
        );
        rules
            .iter()
            .map(|&rule| Obstacle::in_rule(source, rule, Cause::Universes, message.clone()))
            .collect()
    };
    let not_trees = "it is not about first-order functions on finite trees";
    let Some(trees) = declare(choice, &lemmas) else { return Ok(Err(unproved(&rules, not_trees))) };
    let left = prove_claims(editor, &mut choice.theory, &trees, &mut lemmas)?;
    if left.is_empty() {
        return Ok(Ok(lemmas));
    }
    let (stated, others): (Vec<_>, Vec<_>) =
        left.iter().partition(|&&it| trees.claim_of(&mut choice.theory, it).is_ok());
    Ok(Err([unproved(&others, not_trees), unproved(&stated, "no proof by induction was found")]
        .concat()))
}

/// The rules of a large head that match on a defined symbol or repeat a variable.
fn lemma_rules(Choice { theory, levels, .. }: &mut Choice) -> Result<Vec<RuleId>> {
    let mut found = vec![];
    for id in 0..theory.rules.len() as RuleId {
        let rule = theory.rule(id);
        if theory.terms[rule.pattern].arguments > 0 && levels.is_large(theory, rule.head) {
            let is_defined = |&pattern: &u32| {
                let head = theory.terms.head(pattern).symbol();
                head.is_some_and(|head| !theory.symbol(head).rewrites.is_empty())
            };
            let matches_defined = patterns(&theory.terms, rule.pattern)[1..].iter().any(is_defined);
            let repeats = repeats(&mut theory.terms, rule.pattern, rule.variables)?;
            found.extend((matches_defined || repeats).then_some(id));
        }
    }
    Ok(found)
}

/// The defined symbols that the lemmas lead to, each after those that its defining rules call.
fn tree_functions(theory: &mut Theory, lemmas: &[RuleId]) -> Result<Vec<SymbolId>> {
    let mut open: Vec<SymbolId> = lemmas.iter().map(|&rule| theory.rule(rule).head).collect();
    let mut functions = BTreeSet::new();
    let mut calls = vec![vec![]; theory.symbols.len()];
    while let Some(function) = open.pop() {
        if theory.symbol(function).rules.is_empty() || !functions.insert(function) {
            continue;
        }
        for id in theory.symbol(function).rules.clone() {
            let rule = theory.rule(id);
            let called = symbols_in(&mut theory.terms, rule.right)?;
            if !lemmas.contains(&id) {
                calls[function as usize].extend(called.iter().map(|&symbol| symbol as usize));
            }
            open.extend(called);
            open.extend(symbols_in(&mut theory.terms, rule.pattern)?);
        }
    }
    let order = components(&calls);
    let mut functions: Vec<_> = functions.into_iter().collect();
    functions.sort_by_key(|&function| order[function as usize]);
    Ok(functions)
}

/// The data that the functions take and return, and that those hold. Each constant in their rules
/// becomes a constructor.
fn tree_types(choice: &mut Choice, functions: &[SymbolId]) -> Result<BTreeSet<SymbolId>> {
    let Choice { theory, decoders, constructors, .. } = choice;
    for rule in functions.iter().flat_map(|&it| theory.symbol(it).rules.clone()).collect::<Vec<_>>()
    {
        let right = theory.rule(rule).right;
        for symbol in symbols_in(&mut theory.terms, right)? {
            let info = theory.symbol(symbol);
            if info.rules.is_empty() && info.target.is_some_and(|it| is_data(theory, decoders, it))
            {
                constructors.insert(symbol);
            }
        }
    }
    let mut of_type = BTreeMap::<SymbolId, Vec<SymbolId>>::new();
    for &constructor in constructors.iter() {
        theory
            .symbol(constructor)
            .target
            .into_iter()
            .for_each(|it| of_type.entry(it).or_default().push(constructor));
    }
    let mut types = BTreeSet::new();
    let mut open = functions.to_vec();
    while let Some(symbol) = open.pop() {
        let (domains, result) = theory.terms.telescope(theory.symbol(symbol).ty)?;
        for ty in
            domains.into_iter().chain([result]).filter_map(|ty| theory.terms.head(ty).symbol())
        {
            if is_data(theory, decoders, ty) && types.insert(ty) {
                open.extend(of_type.get(&ty).into_iter().flatten());
            }
        }
    }
    Ok(types)
}

/// A constant of the type that takes only codes. One that is a constructor already comes first.
fn default(
    Choice { theory, decoders, constructors, .. }: &Choice,
    ty: SymbolId,
) -> Option<SymbolId> {
    let is_code = |domain| {
        let universe = theory.terms[domain].node.symbol();
        universe.is_some()
            && decoders.iter().any(|&decoder| theory.universe_of(decoder) == universe)
    };
    let fits = |&symbol: &SymbolId| {
        let info = theory.symbol(symbol);
        let takes_codes =
            || theory.terms.telescope(info.ty).is_ok_and(|it| it.0.into_iter().all(is_code));
        info.target == Some(ty) && info.rules.is_empty() && takes_codes()
    };
    constructors.iter().copied().chain(0..theory.symbols.len() as SymbolId).find(fits)
}

/// The kernel's view of the trees. It needs levels, which it gives only while no function is matched.
fn declare(choice: &mut Choice, lemmas: &Lemmas) -> Option<Trees> {
    let mut roles = choice.roles();
    for &function in lemmas.functions.iter().filter(|&it| choice.constructors.contains(it)) {
        roles[function as usize] = Role::Function;
    }
    let mut universes = Universes::default();
    universes.decoders = choice.decoders.clone();
    let mut extensions = Extensions::default();
    extensions.universes = Some(universes);
    let meaning = Meaning::new(&mut choice.theory, &roles, &extensions).ok()?;
    Trees::declare(&choice.theory, meaning.levels()?, lemmas).ok()
}

/// Proves each claim from the earlier ones, for as long as that gives more. Gives the rules that are left.
fn prove_claims(
    editor: &mut Editor,
    theory: &mut Theory,
    trees: &Trees,
    lemmas: &mut Lemmas,
) -> Result<Vec<RuleId>> {
    let mut left: Vec<RuleId> = lemmas.rules.drain(..).map(|(rule, _)| rule).collect();
    let mut proved: Vec<Sequent> = vec![];
    loop {
        let before = left.len();
        for rule in std::mem::take(&mut left) {
            let sides = trees.claim_of(theory, rule).ok();
            let Some((variable, proof)) =
                sides.and_then(|it| induction::prove(theory, trees, &mut proved, it))
            else {
                left.push(rule);
                continue;
            };
            let sides = &proved[proved.len() - 1].sides;
            let mut sides = sides.iter().map(|&side| editor.tables.export(theory, side));
            let mut claim = Claim::default();
            claim.left = sides.next().unwrap_or_default();
            claim.rights = sides.collect();
            (claim.induction, claim.proof) = (variable, proof);
            lemmas.rules.push((rule, lemmas.claims.len() as u32));
            lemmas.claims.push(claim);
        }
        if left.len() == before {
            lemmas.rules.sort_unstable();
            return Ok(left);
        }
    }
}
