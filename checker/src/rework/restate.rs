//! Other rules for the same steps: linear ones, shorter ones, and the extensions of AC rules.

use rustc_hash::FxHashMap;
use sizecert_certs::{Firing, Matching, RuleId, Statement, TermId, Translation};
use sizecert_verifier::workbench::{
    Budget, HOLE, ListedRule, Listing, Node, Result, Terms, translate,
};

use super::editor::{Editor, bind};
use super::simulation::reduce_by;
use crate::typing::unlimited;

/// A rule has exponentially many variants, so listing them gets this much work.
const VARIANTS_WORK: u64 = 1 << 24;

/// Whether a pattern with so many variables holds one of them twice.
pub(crate) fn repeats(terms: &mut Terms, pattern: TermId, variables: u32) -> Result<bool> {
    Ok(!terms.linearize(pattern, variables)?.1.is_empty())
}

/// The rules that repeat a variable on the left.
pub(crate) fn non_linear_rules(editor: &mut Editor) -> Result<Vec<RuleId>> {
    let mut found = vec![];
    for (id, rule) in (0..).zip(&editor.old.rules) {
        found.extend(repeats(&mut editor.theory.terms, rule.left, rule.variables)?.then_some(id));
    }
    Ok(found)
}

/// Puts the first variant of each of `rules` in its place. With `all`, the others are added.
pub(crate) fn linearize(editor: &mut Editor, rules: &[RuleId], all: bool) -> Result<()> {
    for &id in rules {
        let alone = Listing {
            rules: vec![editor.old.rules[id as usize]],
            ids: vec![],
            symbols: vec![],
            ..editor.old
        };
        editor.terms().budget = Budget::new(VARIANTS_WORK);
        let variants = translate(&mut editor.theory, &alone, &Translation::Variants);
        editor.terms().budget = unlimited();
        let variants = variants?;
        editor.set_rule(id, variants[0]);
        name_copies(editor, id)?;
        for &variant in variants[1..].iter().filter(|_| all) {
            editor.add_rule_like(id, variant);
        }
    }
    editor.refresh()
}

/// The later copies of `x` are called `x'`, `x''` and so on.
fn name_copies(editor: &mut Editor, id: RuleId) -> Result<()> {
    let old = editor.old.rules[id as usize];
    for (variable, copies) in editor.terms().linearize(old.left, old.variables)?.1 {
        let variables = &mut editor.tables.statement.rules[id as usize].variables;
        for (primes, &copy) in copies.iter().enumerate().skip(1) {
            if let Node::Variable(copy) = editor.theory.terms[copy].node {
                variables[copy as usize].name =
                    variables[variable as usize].name.clone() + &"'".repeat(primes.min(8));
            }
        }
    }
    Ok(())
}

/// Writes each pattern `\x, $f x` as `$f`, where the new rule still simulates the old one.
pub(crate) fn contract_patterns(editor: &mut Editor) -> Result<()> {
    if editor.tables.statement.matching != Matching::HigherOrder {
        return Ok(());
    }
    let mut changed = vec![];
    for id in 0..editor.theory.rules.len() as RuleId {
        let rule = editor.rule(id);
        let left = editor.terms().map(rule.left, |terms, pattern, _| {
            let (mut body, mut length) = (pattern, 0);
            while let Node::Lambda(_, inner) = terms[body].node {
                (body, length) = (inner, length + 1);
            }
            let flexible = if length > 0 { terms.as_flexible(body)? } else { None };
            let is_expanded =
                flexible.is_some_and(|(_, indices)| indices.into_iter().eq((0..length).rev()));
            Ok(is_expanded.then(|| terms[body].head))
        })?;
        if left != rule.left {
            editor.set_rule(id, ListedRule { left, ..rule });
            changed.push((id, rule));
        }
    }
    editor.refresh()?;
    for (id, old) in changed {
        let left = editor.terms().erase(old.left)?;
        let is_open = editor.terms().mentions(old.right, HOLE)?;
        if !is_open
            && reduce_by(&mut editor.theory, id, left).is_none_or(|(right, _)| right != old.right)
        {
            editor.set_rule(id, old);
        }
    }
    editor.refresh()
}

/// Moves the variables past the arguments that a head `shows` to the right, as abstractions.
pub(crate) fn abstract_surplus(editor: &mut Editor, shows: &FxHashMap<u32, usize>) -> Result<()> {
    for id in 0..editor.theory.rules.len() as RuleId {
        let head = editor.theory.rule(id).head;
        let shown =
            shows.get(&head).copied().unwrap_or(editor.theory.symbol(head).takes_type.len());
        let mut rule = editor.rule(id);
        let terms = editor.terms();
        while terms[rule.left].arguments as usize > shown
            && let Node::Apply(function, last) = terms[rule.left].node
            && matches!(terms[last].node, Node::Variable(_))
            && !terms.mentions(function, last)?
        {
            let body = bind(terms, rule.right, last)?;
            (rule.left, rule.right) = (function, terms.make(Node::Lambda(HOLE, body))?);
        }
        if rule.left != editor.theory.rule(id).left {
            editor.set_rule(id, rule);
        }
    }
    editor.refresh()
}

/// Adds the extension of each rule of an AC symbol.
pub(crate) fn extend(editor: &mut Editor) -> Result<()> {
    let mut known: Vec<(TermId, TermId)> = vec![];
    for symbol in editor.theory.check_equations()? {
        for id in editor.theory.symbol(symbol).rules.clone() {
            let rule = editor.rule(id);
            if rule.firing != Firing::Equation
                && let Some((left, right)) = editor.theory.extension(id)?
                && !known.contains(&(left, right))
            {
                let added = 3 - editor.theory.terms[rule.left].arguments;
                editor.add_rule_like(
                    id,
                    ListedRule { left, right, variables: rule.variables + added, ..rule },
                );
                known.push((left, right));
            }
        }
    }
    editor.refresh()
}

pub(crate) fn has_equations(statement: &Statement) -> bool {
    statement.rules.iter().any(|rule| rule.firing == Firing::Equation)
}
