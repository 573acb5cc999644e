//! Reduces the types of symbols, just enough to show their arguments and the data that they take.
//! The types of theorems are left alone.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use sizecert_certs::{Reduction, Side, SymbolId, TermId};
use sizecert_verifier::workbench::{Node, Result, Terms, Theory};

use super::Editor;
use super::restate::abstract_surplus;
use crate::stack::deeper;

/// Past this many products, a type is taken to be the statement of a theorem.
const LONGEST: usize = 64;

/// Each symbol that heads a subterm of a left side, with the most arguments that it has there.
pub(crate) fn matched_symbols(theory: &Theory, roots_too: bool) -> BTreeMap<SymbolId, usize> {
    let mut found = BTreeMap::new();
    for rule in &theory.rules {
        for pattern in patterns(&theory.terms, rule.left).into_iter().skip((!roots_too).into()) {
            if let Some(symbol) = theory.terms.head(pattern).symbol() {
                let most: &mut usize = found.entry(symbol).or_default();
                *most = (*most).max(theory.terms[pattern].arguments as usize);
            }
        }
    }
    found
}

/// A left side, then its arguments and bodies, and theirs.
pub(crate) fn patterns(terms: &Terms, left: TermId) -> Vec<TermId> {
    let mut found = vec![left];
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&pattern) = found.get(next) {
        let mut parts = terms.arguments(pattern).unwrap_or_default();
        if let Node::Lambda(_, body) = terms.head(pattern) {
            parts.push(body);
        }
        found.extend(parts.into_iter().filter(|&part| seen.insert(part)));
        next += 1;
    }
    found
}

/// The symbols in a term.
pub(crate) fn symbols_in(terms: &mut Terms, term: TermId) -> Result<Vec<SymbolId>> {
    Ok(terms.leaves(term, &[])?.into_iter().filter_map(|(leaf, _)| leaf.symbol()).collect())
}

/// Reduces the type of each symbol that takes part in matching or in recursion.
pub(crate) fn retype(editor: &mut Editor) -> Result<()> {
    let wanted = wanted(editor)?;
    let mut shows = FxHashMap::default();
    for (&symbol, &arguments) in &wanted {
        let (ty, _) = expose(editor, symbol, arguments);
        shows.insert(symbol, editor.theory.terms.telescope(ty)?.0.len());
    }
    // The steps must be by the final rules, so the types are reduced again.
    abstract_surplus(editor, &shows)?;
    for (symbol, arguments) in wanted {
        let (ty, steps) = expose(editor, symbol, arguments);
        if !steps.is_empty() {
            editor.reduce_type(symbol, ty, steps);
        }
    }
    editor.refresh()
}

/// The symbols to retype, each with the arguments that it must show. A symbol with a hint keeps its
/// type, since the hint is written on that.
fn wanted(editor: &mut Editor) -> Result<BTreeMap<SymbolId, usize>> {
    let in_left_sides = matched_symbols(&editor.theory, true);
    let mut wanted = matched_symbols(&editor.theory, false);
    let mut open: Vec<SymbolId> = wanted.keys().copied().collect();
    for id in 0..editor.theory.rules.len() as u32 {
        let rule = editor.theory.rule(id);
        let is_definition = editor.theory.terms[rule.left].arguments == 0
            && symbols_in(editor.terms(), rule.right)?.into_iter().all(|symbol| symbol < rule.head);
        open.extend((!is_definition).then_some(rule.head));
    }
    let mut seen = FxHashSet::default();
    while let Some(symbol) = open.pop() {
        if seen.insert(symbol) {
            wanted.insert(symbol, in_left_sides.get(&symbol).copied().unwrap_or(0));
            for rule in editor.theory.symbol(symbol).rules.clone() {
                let right = editor.theory.rule(rule).right;
                open.extend(symbols_in(editor.terms(), right)?);
            }
        }
    }
    for hint in &editor.problem.source.hints.types {
        wanted.remove(&hint.symbol);
    }
    Ok(wanted)
}

/// A reduct of a symbol's type that shows so many `arguments`, and each constant type that it or an
/// argument ends in.
pub(crate) fn expose(
    editor: &mut Editor,
    symbol: SymbolId,
    arguments: usize,
) -> (TermId, Vec<Reduction>) {
    let ty = editor.theory.symbol(symbol).ty;
    let mut exposer = Exposer { editor, path: vec![], steps: vec![] };
    match exposer.spine(ty, arguments, true) {
        Some((reduct, _)) => (reduct, exposer.steps),
        None => (ty, vec![]),
    }
}

struct Exposer<'a> {
    editor: &'a mut Editor,
    path: Vec<Side>,
    steps: Vec<Reduction>,
}

impl Exposer<'_> {
    /// The reduct, and whether it ends in a constant type. If it does not, only the steps that
    /// show the `arguments` are kept. The domains are reduced too if it is the `outermost` spine.
    fn spine(&mut self, ty: TermId, arguments: usize, outermost: bool) -> Option<(TermId, bool)> {
        let before = self.steps.len();
        let is_shown = matches!(self.editor.theory.terms[ty].node, Node::Product(..));
        if self.path.len() > LONGEST && !is_shown && arguments == 0 {
            return Some((ty, false));
        }
        let (mut reduct, steps) = self.editor.rewriter().whnf(ty, &self.path)?;
        self.steps.extend(steps);
        let theory = &self.editor.theory;
        let head = theory.terms.head(reduct).symbol();
        let mut is_constant = head.is_some_and(|head| theory.symbol(head).is_constant_type());
        let is_product = matches!(theory.terms[reduct].node, Node::Product(..));
        if let Node::Product(mut domain, codomain) = theory.terms[reduct].node {
            if outermost {
                (domain, _) = self.inside(Side::Left, |this| this.spine(domain, 0, false))?;
            }
            let rest = arguments.saturating_sub(1);
            let codomain =
                self.inside(Side::Right, |this| this.spine(codomain, rest, outermost))?;
            is_constant = codomain.1;
            reduct = self.editor.terms().make(Node::Product(domain, codomain.0)).ok()?;
        }
        if is_constant || is_shown || is_product && arguments > 0 {
            return Some((reduct, is_constant));
        }
        self.steps.truncate(before);
        Some((ty, false))
    }

    fn inside<T>(&mut self, side: Side, work: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(side);
        let result = deeper(|| work(self));
        self.path.pop();
        result
    }
}
