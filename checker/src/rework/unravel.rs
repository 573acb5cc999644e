//! Unravels conditions. A stage takes the variables that are used later, and then the test.

use std::collections::{BTreeMap, BTreeSet};

use sizecert_certs::{Firing, RuleId, Statement, TermId, Translation};
use sizecert_verifier::workbench::{ListedRule, Node, Result, Terms};

use super::editor::bind;
use super::{Editor, Problem};
use crate::report::{Cause, Obstacle};

/// What is left of a conditional rule. Its place in the statement holds `left --> test` meanwhile.
struct Pending {
    rule: RuleId,
    left: TermId,
    /// The next one last.
    conditions: Vec<(TermId, TermId)>,
}

pub(crate) fn has_conditions(statement: &Statement) -> bool {
    statement.rules.iter().any(|rule| matches!(rule.firing, Firing::Conditional(_)))
}

/// The rule that ends in the old right side keeps the old rule's number.
pub(crate) fn unravel(problem: &Problem) -> std::result::Result<Problem, Obstacle> {
    in_stages(problem).unwrap_or_else(|reject| Err(Obstacle::unsupported(&problem.source, &reject)))
}

fn in_stages(problem: &Problem) -> Result<std::result::Result<Problem, Obstacle>> {
    let mut editor = Editor::new(problem)?;
    let mut pending = vec![];
    for (rule, listed) in (0..).zip(&editor.old.rules) {
        let mut conditions = editor.theory.terms.conditions(listed.firing)?;
        conditions.reverse();
        pending.extend((!conditions.is_empty()).then_some(Pending {
            rule,
            left: listed.left,
            conditions,
        }));
    }
    let mut stages = BTreeMap::<RuleId, Vec<TermId>>::new();
    while !pending.is_empty() {
        // Rules with one left side and one test share their stage.
        let mut groups = BTreeMap::<_, Vec<Pending>>::new();
        for rest in pending.drain(..) {
            let (test, _) = rest.conditions[rest.conditions.len() - 1];
            set_sides(&mut editor, rest.rule, rest.left, test);
            groups.entry((rest.left, test)).or_default().push(rest);
        }
        editor.refresh()?;
        for ((left, test), group) in groups {
            let first = group[0].rule;
            let Some(stage) = add_stage(&mut editor, &group)? else {
                let message =
                    "a test of this rule has a variable that nothing binds, or has no type";
                return Ok(Err(Obstacle::in_rule(
                    &problem.source,
                    first,
                    Cause::Typing,
                    message.into(),
                )));
            };
            let right = editor.terms().apply(stage, test)?;
            let entering = ListedRule {
                left,
                right,
                firing: Firing::Always,
                ..editor.old.rules[first as usize]
            };
            editor.add_rule_like(first, entering);
            for mut rest in group {
                let Some((_, pattern)) = rest.conditions.pop() else { continue };
                rest.left = editor.terms().apply(stage, pattern)?;
                stages.entry(rest.rule).or_default().push(editor.export(stage));
                let right = editor.old.rules[rest.rule as usize].right;
                set_sides(&mut editor, rest.rule, rest.left, right);
                pending.extend((!rest.conditions.is_empty()).then_some(rest));
            }
        }
    }
    Ok(Ok(editor.finish(Translation::Unravel(stages.into_values().flatten().collect()))))
}

fn set_sides(editor: &mut Editor, rule: RuleId, left: TermId, right: TermId) {
    let old = editor.old.rules[rule as usize];
    editor.set_rule(rule, ListedRule { left, right, firing: Firing::Always, ..old });
}

/// Adds the symbol, and gives it applied to its variables.
fn add_stage(editor: &mut Editor, group: &[Pending]) -> Result<Option<TermId>> {
    let first = group[0].rule;
    let Some(sides) = editor.rewriter().sides(first) else { return Ok(None) };
    let mut later = vec![sides.left_type, sides.right_type];
    for rest in group {
        let [others @ .., (_, pattern)] = &rest.conditions[..] else { continue };
        later.extend([*pattern, editor.old.rules[rest.rule as usize].right]);
        later.extend(others.iter().flat_map(|&(test, pattern)| [test, pattern]));
    }
    let terms = editor.terms();
    let mut needed = variables_in(terms, &later)?;
    let mut ty = terms.make(Node::Product(sides.right_type, sides.left_type))?;
    let mut arguments = vec![];
    for &(variable, domain) in sides.variables.iter().rev() {
        if needed.contains(&variable) {
            needed.extend(variables_in(terms, &[domain])?);
            let variable = terms.variable(variable.into())?;
            let body = bind(terms, ty, variable)?;
            ty = terms.make(Node::Product(domain, body))?;
            arguments.push(variable);
        }
    }
    if terms[ty].has_variable {
        return Ok(None);
    }
    arguments.reverse();
    let head = editor.theory.terms.head(editor.old.rules[first as usize].left).symbol();
    let name = format!(
        "{}_if{}",
        head.map_or("", |head| editor.name(head)),
        editor.tables.statement.symbols.len() - editor.old.symbols.len() + 1
    );
    let (_, symbol) =
        editor.add_symbol(name, ty, editor.problem.source.rule_places[first as usize])?;
    editor.terms().apply_all(symbol, &arguments).map(Some)
}

fn variables_in(terms: &mut Terms, roots: &[TermId]) -> Result<BTreeSet<u32>> {
    let mut found = BTreeSet::new();
    for &root in roots {
        for (leaf, _) in terms.leaves(root, &[])? {
            if let Node::Variable(variable) = leaf {
                found.insert(variable);
            }
        }
    }
    Ok(found)
}
