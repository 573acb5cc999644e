//! Finds universes, levels and lemmas for a statement, with no hint. `docs/approaches.md` lists the choices.

mod added;
mod cycle;
mod data;
mod decoders;
pub(crate) mod joins;
mod lemmas;
mod levels;

use std::collections::BTreeSet;

use sizecert_certs::{Polarity, Role, RuleId, SymbolId, Translation, Universes};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{Node, Result, Theory};

use crate::report::{Cause, Obstacle};
use crate::rework::{Editor, Problem, restate, retype};
use levels::Levels;

/// How many sets of decoders are tried, when the first has no levels.
const MOST_TRIES: usize = 8;

/// What becomes of a rule that repeats a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Copies {
    /// It gives way to all its variants.
    Convertible,
    /// It gives way to its first variant, unless it can be a lemma.
    Identical,
}

/// The choices that come before the rules are typed.
struct Choice {
    /// With its codes.
    theory: Theory,
    decoders: Vec<SymbolId>,
    constructors: BTreeSet<SymbolId>,
    levels: Levels,
}

/// Whether some binder ranges over types, which universes do not allow.
pub(crate) fn is_polymorphic(theory: &Theory) -> bool {
    let terms = &theory.terms;
    theory.ids.iter().any(|&term| match terms[term].node {
        Node::Lambda(domain, _) | Node::Product(domain, _) => terms[domain].is_kind,
        _ => false,
    })
}

/// The problem with universes. If it has no roles, its obstacles say why none could be found.
pub(crate) fn plan(problem: &Problem, copies: Copies, with_lemmas: bool) -> Result<Problem> {
    let mut editor = Editor::new(problem)?;
    let mut repeating = restate::non_linear_rules(&mut editor)?;
    if copies == Copies::Identical && with_lemmas {
        repeating.retain(|&rule| !returns_a_variable(&editor, rule));
    }
    restate::linearize(&mut editor, &repeating, copies == Copies::Convertible)?;
    restate::contract_patterns(&mut editor)?;
    added::add_types(&mut editor)?;
    retype::retype(&mut editor)?;
    let mut source = editor.problem.source.clone();
    source.statement = editor.tables.statement.clone();
    match choose(&source, &editor.theory, problem.statement().symbols.len())? {
        Ok(mut choice) => {
            let mut universes = Universes::default();
            if with_lemmas {
                match lemmas::prove(&source, &mut editor, &mut choice)? {
                    Ok(lemmas) => universes.lemmas = lemmas,
                    Err(obstacles) => editor.problem.obstacles.extend(obstacles),
                }
            }
            editor.problem.roles = editor.problem.obstacles.is_empty().then(|| choice.roles());
            universes.decoders = choice.decoders;
            editor.problem.extensions.universes = Some(universes);
        }
        Err(obstacle) => editor.problem.obstacles.push(obstacle),
    }
    editor.problem.remarks = decoders::matches_on_codes(&source, &editor.theory);
    let is_linear = copies == Copies::Convertible && !repeating.is_empty();
    Ok(editor.finish(if is_linear { Translation::Variants } else { Translation::Identity }))
}

fn returns_a_variable(editor: &Editor, rule: RuleId) -> bool {
    matches!(editor.theory.terms[editor.old.rules[rule as usize].right].node, Node::Variable(_))
}

/// Takes every decoder. Where that leaves no levels, it reads a universe on the cycle as data.
fn choose(
    source: &Source,
    theory: &Theory,
    added: usize,
) -> Result<std::result::Result<Choice, Obstacle>> {
    let mut open = vec![decoders::find(theory)];
    let mut first_cycle = None;
    for tries in 0..MOST_TRIES {
        let Some(decoders) = open.get(tries).cloned() else { break };
        let mut theory = theory.clone().with_codes(&decoders)?;
        let constructors = data::constructors(&mut theory, &decoders)?;
        let cycle = match Levels::least(&mut theory, &decoders, &constructors, &[])? {
            Ok(levels) => return Ok(Ok(Choice { theory, decoders, constructors, levels })),
            Err(cycle) => cycle,
        };
        for decoder in cycle.symbols().filter(|symbol| decoders.contains(symbol)) {
            let others: Vec<_> =
                decoders.iter().copied().filter(|&other| other != decoder).collect();
            if decoders::codes_are_positive(&mut theory, decoder)? && !open.contains(&others) {
                open.push(others);
            }
        }
        first_cycle.get_or_insert_with(|| cycle.obstacle(source, &theory, added));
    }
    let unexplained = || Obstacle::in_file(source, Cause::Universes, "no levels were found".into());
    Ok(Err(first_cycle.unwrap_or_else(unexplained)))
}

impl Choice {
    fn roles(&self) -> Vec<Role> {
        let role = |symbol: SymbolId| {
            let info = self.theory.symbol(symbol);
            let arguments = info.takes_type.len();
            if info.is_type {
                Role::Type {
                    rank: self.levels.of_symbol(symbol),
                    polarities: vec![Polarity::Invariant; arguments],
                }
            } else if self.constructors.contains(&symbol) {
                Role::Constructor { accessible: vec![true; arguments] }
            } else {
                Role::Function
            }
        };
        (0..self.theory.symbols.len() as SymbolId).map(role).collect()
    }
}
