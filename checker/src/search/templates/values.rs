//! The sizes of a rule's slots in terms of the unknown coefficients, each computed when it is first read.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sizecert_certs::{Cell, RuleId};
use sizecert_verifier::workbench::{Instance, Slot};

use super::algebra::Value;
use super::circuit::{Bound, TRUE};
use super::encode::Encoder;
use super::template::Template;
use super::{Family, Shape};
use crate::search::flow::{Flow, Owner};
use crate::search::solvers::Literal;
use crate::stack::deeper;

pub(super) type Vector = Rc<[Value]>;

/// Something in a rule that has a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Place {
    Slot(Slot),
    /// A size variable of the instance with this base.
    Variable(Slot, usize),
}

enum State {
    /// Being computed. If it is met again, it feeds itself, and gets unknown coefficients.
    Open(Option<Vector>),
    Known(Vector),
}

pub(super) struct RuleValues {
    pub flow: Flow,
    /// For each slot of the left side, the fresh slots and the patterns that bound it from below.
    bounds: Vec<Vec<Result<Slot, Instance>>>,
    values: FxHashMap<Place, State>,
}

impl Encoder<'_> {
    pub(super) fn rule(&mut self, rule: RuleId) -> &mut RuleValues {
        let system = self.query.system;
        self.rules.entry(rule).or_insert_with(|| {
            let obligations = &system.obligations[rule as usize];
            let mut bounds = vec![vec![]; obligations.right_start as usize];
            obligations
                .fresh
                .iter()
                .for_each(|&(fresh, slot)| bounds[slot as usize].push(Ok(fresh)));
            obligations
                .patterns
                .iter()
                .for_each(|&(instance, slot)| bounds[slot as usize].push(Err(instance)));
            RuleValues {
                flow: Flow::new(system.kernel, system.head(rule), obligations),
                bounds,
                values: FxHashMap::default(),
            }
        })
    }

    /// Sizes over a symbol's variables, at one of its instances.
    pub(super) fn apply(
        &mut self,
        rule: RuleId,
        instance: Instance,
        bound: Bound,
        sizes: &[Value],
    ) -> Vector {
        let (dimension, template) = (self.family.dimension, self.template(instance.symbol));
        let (variables, inputs) = (template.variables, template.inputs.clone());
        let mut arguments = vec![self.algebra.zero(); variables * dimension];
        let is_read = |input: &usize| {
            sizes
                .iter()
                .flat_map(|size| &size.forms)
                .flat_map(|form| form.keys())
                .flatten()
                .any(|&cell| cell as usize / dimension == *input)
        };
        for input in inputs.into_iter().filter(is_read) {
            arguments[input * dimension..][..dimension]
                .clone_from_slice(&self.variable(rule, instance, input));
        }
        sizes.iter().map(|size| self.algebra.apply(bound, size, &arguments)).collect()
    }

    /// φ in the left side, from below, and ψ in the right side, from above.
    pub(super) fn variable(&mut self, rule: RuleId, instance: Instance, variable: usize) -> Vector {
        self.memoized(rule, Place::Variable(instance.base, variable), |this| {
            let holds = (instance.base..).zip(&this.template(instance.symbol).holds);
            let slots: Vec<(Slot, Literal)> = holds
                .filter_map(|(slot, options)| {
                    Some((slot, options.iter().find(|option| option.1 == variable)?.0))
                })
                .collect();
            let is_left = instance.base < this.query.system.obligations[rule as usize].right_start;
            let mut parts = vec![];
            for (slot, guard) in slots {
                if is_left {
                    for bound in this.rule(rule).bounds[slot as usize].clone() {
                        let value = match bound {
                            Ok(fresh) => this.slot(rule, Some(fresh)),
                            Err(pattern) => {
                                let sigma = this.sigma(pattern.symbol);
                                this.apply(rule, pattern, Bound::Lower, &sigma)
                            }
                        };
                        parts.push((guard, value));
                    }
                } else {
                    parts.extend(this.lower_bounds(rule, slot, guard));
                }
            }
            // 0 is no bound from below on a falling size.
            if is_left && parts.is_empty() && this.algebra.signed {
                return this.own_variables(instance.base + variable as Slot);
            }
            this.max(if is_left { Bound::Lower } else { Bound::Upper }, &parts)
        })
    }

    fn own_variables(&self, slot: Slot) -> Vector {
        let cells = (slot as usize * self.family.dimension..).take(self.family.dimension);
        cells.map(|cell| self.algebra.variable(cell as Cell)).collect()
    }

    fn lower_bounds(&mut self, rule: RuleId, slot: Slot, guard: Literal) -> Vec<(Literal, Vector)> {
        self.rule(rule).flow.lowers[slot as usize]
            .clone()
            .into_iter()
            .map(|lower| (guard, self.slot(rule, lower)))
            .collect()
    }

    /// The size of a slot that is read, from above.
    pub(super) fn slot(&mut self, rule: RuleId, slot: Option<Slot>) -> Vector {
        let dimension = self.family.dimension;
        let Some(slot) = slot else { return vec![self.algebra.infinity(); dimension].into() };
        self.memoized(rule, Place::Slot(slot), |this| {
            match this.rule(rule).flow.owners[slot as usize] {
                Owner::Fresh => this.own_variables(slot),
                Owner::Annotation => {
                    let parts = this.lower_bounds(rule, slot, TRUE);
                    this.max(Bound::Upper, &parts)
                }
                Owner::Right(instance, index) => match this
                    .template(instance.symbol)
                    .holds
                    .get((slot - instance.base) as usize)
                    .cloned()
                {
                    Some(options) => {
                        let mut value = |variable| this.variable(rule, instance, variable);
                        let parts = match options[..] {
                            [] => return this.slot(rule, None),
                            [(literal, only)] => {
                                vec![(TRUE, value(only)), (-literal, this.slot(rule, None))]
                            }
                            _ => options.iter().map(|&(held, it)| (held, value(it))).collect(),
                        };
                        this.max(Bound::Upper, &parts)
                    }
                    None => {
                        let used = this.query.system.obligations[rule as usize].uses[index];
                        this.use_result(rule, used, slot - instance.base)
                    }
                },
                Owner::Left => this.slot(rule, None),
            }
        })
    }

    fn max(&mut self, bound: Bound, parts: &[(Literal, Vector)]) -> Vector {
        let component = |component| {
            self.algebra.max(
                bound,
                &parts.iter().map(|(guard, part)| (*guard, &part[component])).collect::<Vec<_>>(),
            )
        };
        (0..self.family.dimension).map(component).collect()
    }

    fn memoized(
        &mut self,
        rule: RuleId,
        place: Place,
        compute: impl FnOnce(&mut Self) -> Vector,
    ) -> Vector {
        if self.algebra.is_exhausted() {
            return self.slot(rule, None);
        }
        match self.rule(rule).values.get(&place) {
            Some(State::Known(value) | State::Open(Some(value))) => return value.clone(),
            Some(State::Open(None)) => {
                let value = self.unknown_in_rule(rule);
                self.rule(rule).values.insert(place, State::Open(Some(value.clone())));
                return value;
            }
            None => self.rule(rule).values.insert(place, State::Open(None)),
        };
        let mut value = deeper(|| compute(self));
        if let Some(State::Open(Some(assumed))) = self.rule(rule).values.remove(&place) {
            value.iter().zip(assumed.iter()).for_each(|(found, assumed)| {
                self.algebra.require_below(-assumed.infinite, found, false, assumed)
            });
            value = assumed;
        }
        self.rule(rule).values.insert(place, State::Known(value.clone()));
        value
    }

    /// Any size over the variables of a rule, or `inf`.
    fn unknown_in_rule(&mut self, rule: RuleId) -> Vector {
        if self.algebra.signed {
            return self.slot(rule, None);
        }
        let fresh = &self.query.system.obligations[rule as usize].fresh;
        let inputs = fresh.iter().map(|&(slot, _)| slot as usize).collect();
        let template = Template { inputs, ..Template::default() };
        let family = Family {
            shape: if self.algebra.offsets { Shape::Offsets } else { Shape::Linear },
            debt: 0,
            ..*self.family
        };
        let infinite = self.algebra.circuit.fresh();
        let component = |_| Value { infinite, ..template.unknown(&mut self.algebra, &family) };
        (0..family.dimension).map(component).collect()
    }
}
