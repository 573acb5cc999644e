//! Chooses the roles: polarities, constructors, accessible arguments and the order of types.

mod candidates;
mod chooser;
mod opaque;
mod order;
mod polarity;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use sizecert_certs::{Role, RuleId, Step, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::Node;

use crate::rework::{Guess, Problem};
use crate::typing::left::{Left, Placed};
use crate::typing::{Elaboration, TypedRule};
use chooser::Chooser;

pub(crate) struct Roles {
    pub roles: Vec<Role>,
    /// The rules that use a variable that is not computable, each with the reason.
    pub inaccessible: Vec<(RuleId, String)>,
}

/// A variable that a right side uses, with the occurrences that could serve, outermost first.
struct Need<'a> {
    left: &'a Left,
    rule: RuleId,
    occurrences: Vec<(u32, Placed)>,
}

/// Also points each use of a variable at an occurrence that is computable. Of the `extensions`,
/// opaque variables and a founding layer allow more.
pub(crate) fn choose(
    elaboration: &mut Elaboration,
    Problem { extensions, guess, .. }: &Problem,
) -> Result<Roles, Reject> {
    let Elaboration { kernel, tables, rules, .. } = elaboration;
    let typed =
        || (0..).zip(rules.iter()).filter_map(|(rule, typed)| Some((rule, typed.as_ref().ok()?)));
    let type_rules: Vec<RuleId> = typed()
        .map(|(rule, _)| rule)
        .filter(|&rule| kernel.symbol(kernel.rules[rule as usize].head).is_type)
        .collect();
    let constructors: Vec<SymbolId> = tables.matched.iter().copied().collect();
    let mut needs: Vec<Need> = typed().flat_map(|(rule, typed)| needs(rule, typed)).collect();

    let passed: Vec<_> = (needs.iter().filter(|_| extensions.opaque))
        .map(|need| opaque::places(kernel, rules[need.rule as usize].as_ref().ok()?, need))
        .collect();

    let is_data =
        |need: &Need| !matches!(kernel.terms[need.occurrences[0].1.ty].node, Node::Product(..));
    let closed_first =
        needs.iter().zip(&passed).filter(|(need, _)| *guess == Guess::OpaqueData && is_data(need));
    let closed_first: Vec<_> =
        closed_first.flat_map(|(_, places)| places.clone()).flatten().collect();
    let mut chooser =
        Chooser::new(kernel, tables, extensions.founding.is_some(), &constructors, &type_rules)?;
    chooser.keep_closed(&closed_first);
    chooser.meet(&needs)?;
    if extensions.opaque {
        let mut kept = vec![];
        for (need, places) in needs.into_iter().zip(passed) {
            if chooser.is_met(&need)? || !places.is_some_and(|places| chooser.keep_closed(&places))
            {
                kept.push(need);
            }
        }
        needs = kept;
    }
    chooser.add_data(&needs)?;

    let (mut inaccessible, mut replacements) =
        (Vec::<(RuleId, String)>::new(), FxHashMap::default());
    for need in &needs {
        let mut computable = vec![];
        for &(id, placed) in &need.occurrences {
            computable.extend(chooser.is_computable(need, placed)?.then_some(id));
        }
        let Some(&fallback) = computable.first() else {
            if inaccessible.last().is_none_or(|(rule, _)| *rule != need.rule) {
                inaccessible.push((need.rule, chooser.explain(tables, need)));
            }
            continue;
        };
        let others = need.occurrences.iter().filter(|(id, _)| !computable.contains(id));
        replacements.extend(others.map(|&(id, _)| ((need.rule, id), fallback)));
    }
    let roles = chooser.roles();
    for (rule, typed) in (0..).zip(rules.iter_mut()) {
        for step in typed.iter_mut().flat_map(|typed| &mut typed.proof.steps) {
            if let Step::Variable(occurrence) = step {
                *occurrence =
                    replacements.get(&(rule, *occurrence)).copied().unwrap_or(*occurrence);
            }
        }
    }
    Ok(Roles { roles, inaccessible })
}

fn needs(rule: RuleId, typed: &TypedRule) -> impl Iterator<Item = Need<'_>> {
    let left = &typed.left;
    let used = typed.proof.steps.iter().filter_map(|step| match step {
        Step::Variable(occurrence) => Some(left.occurrences[*occurrence as usize]),
        _ => None,
    });
    let mut groups: BTreeMap<_, Vec<(u32, Placed)>> =
        used.map(|placed| ((placed.variable, placed.ty), vec![])).collect();
    for (id, &placed) in (0..).zip(&left.occurrences) {
        groups.entry((placed.variable, placed.ty)).and_modify(|group| group.push((id, placed)));
    }
    groups.into_values().map(move |mut occurrences| {
        occurrences.sort_by_key(|(_, placed)| left.sites[placed.site as usize].depth);
        Need { left, rule, occurrences }
    })
}
