//! The steps that derive the equations of a left side.

use sizecert_certs::{Equation, Inference};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Derivation, Equality, Left as Walk, Result, Right, Usage};

use super::steps::{Left, Shared, positive};
use super::{Claim, Forest, Names};
use crate::explain::equations::text;

impl Forest {
    pub(super) fn equations(
        &mut self,
        names: Names,
        walked: &Walk,
        derived: &[Equation],
        left: &mut Left,
    ) {
        let list = &walked.equations.list;
        let given = list.len() - derived.len();
        for (id, &(a, b)) in list.iter().enumerate() {
            let earlier = |from: &u32| left.equations[*from as usize];
            let mut note = format!("equation {id}");
            let (rule, premises) = match id.checked_sub(given).map(|id| &derived[id]) {
                None => ("walk", vec![]),
                Some(Equation::Flip(from)) => ("flip", vec![earlier(from)]),
                Some(Equation::Split(from, _)) => ("split", vec![earlier(from)]),
                Some(Equation::Reduce(from, step)) => {
                    note += &format!(", {}", left.by(step));
                    ("reduce", [earlier(from)].into_iter().chain(left.cited(step)).collect())
                }
            };
            let claim = Claim { rule, context: None, note, sides: (a, "=", b) };
            left.equations.push(self.step(names, &walked.theory.terms, claim, premises));
            left.texts.push(text_if_room(names, walked, id));
        }
    }

    /// The typed equations of a rule with universes.
    pub(super) fn inferences<'a>(
        &mut self,
        names: Names,
        derivation: &mut Derivation<'a, Right<'a>>,
        derived: &[Inference],
        left: &mut Left,
    ) -> Result<()> {
        let list = derivation.setting.left.typed_equations.clone();
        let given = list.len() - derived.len();
        for (id, &Equality { left: a, right: b, ty, usage }) in list.iter().enumerate() {
            let mut note = match usage {
                Usage::Irrelevant => format!("equation {id}: ? is any term of a type at level 0"),
                _ if !names.0.has_room() => format!("equation {id}"),
                _ => format!("equation {id}, at {}", names.0.term(derivation.terms(), names.1, ty)),
            };
            let earlier = |from: &u32| left.equations[*from as usize];
            let mut reduced = |from, step| {
                note += &format!(", {}", left.by(step));
                [earlier(from)].into_iter().chain(left.cited(step)).collect()
            };
            let (rule, premises) = match id.checked_sub(given).map(|id| &derived[id]) {
                None => ("walk", vec![]),
                Some(Inference::Flip(from)) => ("flip", vec![earlier(from)]),
                Some(Inference::Split(from, _)) => ("split", vec![earlier(from)]),
                Some(Inference::Contract(from)) => ("contract", vec![earlier(from)]),
                Some(Inference::Reduce(from, step)) => ("reduce", reduced(from, step)),
                Some(Inference::ReduceType(from, step)) => ("reduce type", reduced(from, step)),
                Some(Inference::Irrelevant(_)) => ("irrelevant", vec![]),
                Some(Inference::Variable { equation, occurrence, conversion }) => {
                    let own = derivation.setting.left.occurrences[*occurrence as usize].ty;
                    let own = derivation.terms().erase_sizes(own)?;
                    let goal = (positive(*conversion, own, ty), None);
                    let converts =
                        self.subtyping(names, derivation, goal, left, &mut Shared::default())?;
                    let met = left.occurrences[*occurrence as usize];
                    ("variable", vec![earlier(equation), met, converts])
                }
                Some(_) => return Err(Fault::Unsupported.into()),
            };
            let claim = Claim { rule, context: None, note, sides: (a, "=", b) };
            left.equations.push(self.step(names, derivation.terms(), claim, premises));
            left.texts.push(text_if_room(names, &derivation.setting.left, id));
        }
        Ok(())
    }
}

fn text_if_room((notation, scope): Names, walked: &Walk, id: usize) -> String {
    if notation.has_room() { text(notation, scope, walked, id as u32) } else { "…".into() }
}
