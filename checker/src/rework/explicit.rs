//! Explicit application, for the arrow types at which a left side applies a variable, and the inert
//! types that it leaves.

use std::collections::BTreeSet;

use sizecert_certs::{Firing, Matching, SymbolId, Term, TermId, Translation};
use sizecert_syntax::Format;
use sizecert_verifier::workbench::{Context, EMPTY, ListedRule, Node, Result, TYPE, translate};

use super::{Editor, Problem};

/// The same problem, whose rules say at which types they fire. Only XTC declares those.
pub(crate) fn at_declared_types(problem: &Problem) -> Option<Problem> {
    let source = &problem.source;
    let declares = source.format == Format::Xtc && !source.matches_convertible_copies();
    if !declares || problem.is_reworked() || source.statement.matching != Matching::Plain {
        return None;
    }
    let mut problem = problem.clone();
    let statement = &mut problem.source.statement;
    for (id, rule) in statement.rules.iter_mut().enumerate() {
        let declared = source.variable_types.get(id).map_or(&[][..], Vec::as_slice);
        if rule.firing != Firing::Always || declared.len() != rule.variables.len() {
            return None;
        }
        statement.terms.push(Term::Type);
        for &ty in declared {
            statement.terms.push(Term::Apply(statement.terms.len() as TermId - 1, ty?));
        }
        rule.firing = Firing::AtTypes(statement.terms.len() as TermId - 1);
    }
    Some(problem)
}

/// There is none if the left sides apply no variable and bind no inert type.
pub(crate) fn make_explicit(problem: &Problem, with_inert: bool) -> Result<Option<Problem>> {
    let mut editor = Editor::new(problem)?;
    let (arrows, binders) = applied_and_bound(&mut editor)?;
    let mut symbols = vec![];
    let mut own_types = vec![];
    for arrow in arrows {
        let terms = editor.terms();
        let ty = terms.make(Node::Product(arrow, arrow))?;
        let (domain, _) = terms.as_product(arrow)?;
        own_types.push(terms.apply_all(TYPE, &[arrow, domain])?);
        let place = editor.problem.source.rule_places[0];
        symbols.push(editor.add_symbol("ap".into(), ty, place)?.0);
    }
    let translation = Translation::Explicit(symbols.clone());
    if !symbols.is_empty() {
        let rules = std::mem::take(&mut editor.tables.statement.rules);
        editor.refresh()?;
        editor.tables.statement.rules = rules;
        let mut translated = translate(&mut editor.theory, &editor.old, &translation)?;
        let own = translated.split_off(editor.old.rules.len());
        (0..).zip(translated).for_each(|(id, rule)| editor.set_rule(id, rule));
        for ((&symbol, rule), types) in symbols.iter().zip(own).zip(own_types) {
            editor.add_rule_for(symbol, ListedRule { firing: Firing::AtTypes(types), ..rule });
        }
    }
    editor.refresh()?;
    let built: BTreeSet<_> = editor.theory.symbols.iter().filter_map(|info| info.target).collect();
    let inert: Vec<_> = binders.difference(&built).copied().filter(|_| with_inert).collect();
    if symbols.is_empty() && inert.is_empty() {
        return Ok(None);
    }
    let mut problem = editor.finish(translation);
    problem.extensions.inert = inert;
    Ok(Some(problem))
}

/// The arrow types at which a left side applies something that no symbol heads, and the base types
/// that it binds.
fn applied_and_bound(editor: &mut Editor) -> Result<(BTreeSet<TermId>, BTreeSet<SymbolId>)> {
    let (mut arrows, mut binders) = (BTreeSet::new(), BTreeSet::new());
    let terms = &mut editor.theory.terms;
    for rule in &editor.old.rules {
        let Firing::AtTypes(list) = rule.firing else { continue };
        let declared = terms.arguments(list)?;
        let mut open: Vec<(TermId, Context)> = vec![(rule.left, EMPTY)];
        while let Some((pattern, context)) = open.pop() {
            let arguments = terms.arguments(pattern)?;
            let mut ty = match terms.head(pattern) {
                Node::Variable(variable) => Some(declared[variable as usize]),
                Node::Bound(index) => Some(terms.lookup(context, index)?),
                Node::Lambda(domain, body) => {
                    binders.extend(terms[domain].node.symbol());
                    open.push((body, terms.apply(context, domain)?));
                    None
                }
                _ => None,
            };
            for argument in arguments {
                arrows.extend(ty);
                ty = ty.map(|arrow| terms.as_product(arrow)).transpose()?.map(|(_, rest)| rest);
                open.push((argument, context));
            }
        }
    }
    Ok((arrows, binders))
}
