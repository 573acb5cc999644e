//! Uncurries a first-order system in which one binary symbol is application.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use sizecert_certs::{Calculus, SymbolId, TermId, Translation};
use sizecert_verifier::workbench::{Node, Result, Theory, translate};

use super::{Editor, Problem};

/// No symbol gets more arguments than this.
const MOST_ARGUMENTS: usize = 16;

/// There is none if no symbol looks like application, or the kernel does not allow it.
pub(crate) fn uncurry(problem: &Problem) -> Result<Option<Problem>> {
    if problem.statement().calculus != Calculus::FirstOrder {
        return Ok(None);
    }
    let mut editor = Editor::new(problem)?;
    editor.refresh()?;
    let theory = &editor.theory;
    let binary = (0..).zip(&theory.symbols).filter(|(_, info)| info.takes_type.len() == 2);
    let most_rules = binary.max_by_key(|(_, info)| info.rules.len());
    let Some((application, _)) =
        most_rules.filter(|(_, it)| 2 * it.rules.len() >= theory.rules.len())
    else {
        return Ok(None);
    };
    let mut successors = vec![];
    for (symbol, arguments) in applicative_arities(theory, application)? {
        let mut ty = editor.theory.symbol(symbol).ty;
        let sort = editor.theory.terms.telescope(ty)?.1;
        let mut last = symbol;
        for count in 1..=arguments {
            ty = editor.terms().make(Node::Product(sort, ty))?;
            let name = format!("{}_{count}", editor.name(symbol));
            let place = editor.problem.source.symbol_places[symbol as usize];
            let (next, _) = editor.add_symbol(name, ty, place)?;
            successors.push((std::mem::replace(&mut last, next), next));
        }
    }
    editor.refresh()?;
    let translation = Translation::Uncurry { application, successors: successors.clone() };
    let Ok(all) = translate(&mut editor.theory, &editor.old, &translation) else { return Ok(None) };
    let (rules, unfoldings) = all.split_at(all.len() - successors.len());
    // A rule is followed by its lengthenings, each of which has one variable more.
    let mut rules = rules.iter().copied();
    for id in 0..editor.old.rules.len() as u32 {
        let Some(rule) = rules.next() else { break };
        editor.set_rule(id, rule);
        let mut head = editor.theory.terms.head(rule.left).symbol();
        while let Some(&(_, next)) = successors.iter().find(|(symbol, _)| Some(*symbol) == head) {
            rules.next().map(|longer| editor.add_rule_like(id, longer));
            head = Some(next);
        }
    }
    for (&(symbol, _), &rule) in successors.iter().zip(unfoldings) {
        editor.add_rule_for(symbol, rule);
    }
    Ok((!successors.is_empty()).then(|| editor.finish(translation)))
}

/// For each other symbol, the most arguments that `application` gives it anywhere.
fn applicative_arities(
    theory: &Theory,
    application: SymbolId,
) -> Result<BTreeMap<SymbolId, usize>> {
    let terms = &theory.terms;
    let mut arities = BTreeMap::new();
    let mut open: Vec<TermId> =
        theory.rules.iter().flat_map(|rule| [rule.left, rule.right]).collect();
    let mut seen = FxHashSet::default();
    while let Some(term) = open.pop() {
        open.extend(terms.arguments(term)?.into_iter().filter(|&argument| seen.insert(argument)));
        let (mut function, mut count) = (term, 0);
        while terms.head(function) == Node::Symbol(application) && count < MOST_ARGUMENTS {
            let Some(&inner) = terms.arguments(function)?.first() else { break };
            (function, count) = (inner, count + 1);
        }
        if let Some(symbol) = terms.head(function).symbol().filter(|&head| head != application) {
            let most: &mut usize = arities.entry(symbol).or_default();
            *most = (*most).max(count);
        }
    }
    Ok(arities)
}
