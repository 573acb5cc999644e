//! With universes: solves the typed equations of a left side, and turns them into rules for conversion.

use std::collections::VecDeque;

use sizecert_certs::{Inference, Reduction, Rewrite, Side, Subtyping, SubtypingId, TermId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Equality, Node};

use super::reduce::Trace;
use super::typer::{Typer, Typing};

impl Typer<'_> {
    pub fn solve_typed_equations(&mut self) -> Typing<()> {
        let mut open: VecDeque<u32> = (0..self.mirror.typed_equations.len() as u32).collect();
        let mut postponed = vec![];
        while let Some(id) = open.pop_front() {
            let Some(id) = self.simplified(id)? else { continue };
            if self.replace_variable(id)? {
                open.extend(postponed.drain(..));
            } else if let Some(parts) = self.parts(id)? {
                open.extend(parts);
            } else {
                postponed.push(id);
            }
        }
        for id in postponed {
            let Some(id) = self.simplified(id)? else { continue };
            let Equality { left, right, .. } = self.equality(id);
            if !self.replace_stuck_side(id)? {
                let (left, right) = (self.show(left), self.show(right));
                let doubt = format!(
                    "the left side implies `{left}` = `{right}`, which universes cannot use"
                );
                self.doubt.get_or_insert(doubt);
            }
        }
        Ok(())
    }

    /// If one of two terms is never read, the proof that it may be taken for the other.
    pub fn irrelevance(&mut self, left: TermId, right: TermId) -> Typing<Option<SubtypingId>> {
        let Some(levels) = self.meaning.levels().filter(|_| self.rule.is_some()) else {
            return Ok(None);
        };
        for (side, small, other) in [(Side::Left, left, right), (Side::Right, right, left)] {
            if self.mirror.is_small(levels, small)? {
                let written = self.tables.export(self.mirror.theory, other);
                let by = Rewrite::Equation(self.deduce(Inference::Irrelevant(written))?);
                let same = self.shape(other);
                let step = Subtyping::Reduce(side, Reduction { path: vec![], by }, same);
                return Ok(Some(self.tables.subtypings.share(step)));
            }
        }
        Ok(None)
    }

    fn equality(&self, id: u32) -> Equality {
        self.mirror.typed_equations[id as usize]
    }

    fn deduce(&mut self, inference: Inference) -> Typing<u32> {
        self.mirror.infer(&inference, &self.tables.subtypings.entries)?;
        self.inferences.push(inference);
        Ok(self.mirror.typed_equations.len() as u32 - 1)
    }

    /// Makes the inference if the kernel allows it.
    fn try_to_deduce(&mut self, inference: Inference) -> Typing<Option<u32>> {
        match self.mirror.infer(&inference, &self.tables.subtypings.entries) {
            Ok(()) => self.inferences.push(inference),
            Err(reject) if reject.fault == Fault::WorkLimit => return Err(reject.into()),
            Err(_) => return Ok(None),
        }
        Ok(Some(self.mirror.typed_equations.len() as u32 - 1))
    }

    /// Reduces and contracts both sides, and reduces the type. There is nothing to solve if the
    /// sides then are the same, or one of them is never read.
    fn simplified(&mut self, mut id: u32) -> Typing<Option<u32>> {
        if self.is_trivial(id)? {
            return Ok(None);
        }
        for _ in 0..2 {
            loop {
                let mut trace = Trace::default();
                self.whnf(self.equality(id).left, &mut trace)?;
                for step in trace.steps {
                    id = self.deduce(Inference::Reduce(id, step))?;
                }
                let Some(contracted) = self.try_to_deduce(Inference::Contract(id))? else { break };
                id = contracted;
            }
            id = self.deduce(Inference::Flip(id))?;
        }
        let mut trace = Trace::default();
        self.whnf(self.equality(id).ty, &mut trace)?;
        for step in trace.steps {
            id = self.deduce(Inference::ReduceType(id, step))?;
        }
        Ok((!self.is_trivial(id)?).then_some(id))
    }

    fn is_trivial(&mut self, id: u32) -> Typing<bool> {
        let Equality { left, right, .. } = self.equality(id);
        let Some(levels) = self.meaning.levels() else { return Ok(true) };
        Ok(self.terms().erase(left)? == self.terms().erase(right)?
            || self.mirror.is_small(levels, left)?
            || self.mirror.is_small(levels, right)?)
    }

    /// The equations between the arguments, if both sides apply one constructor.
    fn parts(&mut self, id: u32) -> Typing<Option<Vec<u32>>> {
        let mut parts = vec![];
        for place in 0..self.argument_count(self.equality(id).left) {
            let Some(part) = self.try_to_deduce(Inference::Split(id, place))? else {
                return Ok(None);
            };
            parts.push(part);
        }
        Ok((!parts.is_empty()).then_some(parts))
    }

    /// Replaces a side that is a variable. The later one goes, so that the head's variables stay.
    fn replace_variable(&mut self, id: u32) -> Typing<bool> {
        let Equality { left, right, ty, .. } = self.equality(id);
        let place = |term| {
            let Node::Variable(variable) = self.node(term) else { return None };
            self.mirror.occurrences.iter().position(|it| it.variable == variable)
        };
        let mut sides = [(place(left), left, right), (place(right), right, left)];
        sides.sort_by_key(|(place, ..)| std::cmp::Reverse(*place));
        for (place, from, to) in sides {
            let Some(place) = place else { continue };
            if self.occurs(from, to)? {
                continue;
            }
            let mut equation = if from == left { id } else { self.deduce(Inference::Flip(id))? };
            if !self.is_usable(equation) {
                let own_type = self.mirror.occurrences[place].ty;
                let Some(conversion) = self.convert(own_type, ty)? else { continue };
                let proof = Inference::Variable { equation, occurrence: place as u32, conversion };
                let Some(usable) = self.try_to_deduce(proof)? else { continue };
                equation = usable;
            }
            self.use_as_rule(equation, from, to)?;
            return Ok(true);
        }
        Ok(false)
    }

    /// Replaces a side that an instance might still reduce.
    fn replace_stuck_side(&mut self, mut id: u32) -> Typing<bool> {
        for _ in 0..2 {
            id = self.deduce(Inference::Flip(id))?;
            let mut trace = Trace::default();
            self.normalize(self.equality(id).left, &mut trace)?;
            for step in trace.steps {
                id = self.deduce(Inference::Reduce(id, step))?;
            }
            let Equality { left, right, .. } = self.equality(id);
            if !self.is_rigid(left) && self.is_usable(id) && !self.occurs(left, right)? {
                self.use_as_rule(id, left, right)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_usable(&self, id: u32) -> bool {
        self.meaning.levels().is_some_and(|levels| self.mirror.may_use(levels, self.equality(id)))
    }
}
