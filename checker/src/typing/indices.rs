//! Solves the index equations of a left side, and turns the solution into rules for conversion.

use std::collections::VecDeque;

use sizecert_certs::{Equation, Side, SymbolId, TermId};
use sizecert_verifier::workbench::Node;

use super::reduce::Trace;
use super::typer::{Typer, Typing};

type Reducer<'a> = fn(&mut Typer<'a>, TermId, &mut Trace) -> Typing<TermId>;

impl<'a> Typer<'a> {
    /// Splits through constant symbols and those in `injective`. Gives two terms that can never be
    /// equal, if the equations hold such a pair: then the left side has no well-typed instance.
    pub fn solve_equations(&mut self, injective: &[SymbolId]) -> Typing<Option<(TermId, TermId)>> {
        let mut open: VecDeque<u32> = (0..self.mirror.equations.list.len() as u32).collect();
        let (mut postponed, mut clash) = (vec![], None);
        while let Some(id) = open.pop_front() {
            let Some(id) = self.reduce_sides(id, Self::whnf)? else { continue };
            let (left, right) = self.sides(id);
            if self.orient(id, |this, term| matches!(this.node(term), Node::Variable(_)))? {
                open.extend(postponed.drain(..));
            } else if self.same_shape(left, right) && self.is_injective(left, injective) {
                if !matches!(self.node(left), Node::Lambda(..)) {
                    open.push_back(self.derive(Equation::Split(id, Side::Left))?);
                }
                open.push_back(self.derive(Equation::Split(id, Side::Right))?);
            } else if self.is_rigid(left) && self.is_rigid(right) && !self.same_shape(left, right) {
                clash.get_or_insert((left, right));
            } else {
                postponed.push(id);
            }
        }
        for id in postponed {
            let Some(id) = self.reduce_sides(id, Self::normalize)? else { continue };
            let (left, right) = self.sides(id);
            self.orient(id, |this, term| !this.is_rigid(term))?;
            let (left, right) = (self.show(left), self.show(right));
            self.doubt.get_or_insert(format!(
                "the left side implies `{left}` = `{right}`, which was not solved"
            ));
        }
        self.used_equation = false;
        Ok(clash)
    }

    fn sides(&self, id: u32) -> (TermId, TermId) {
        self.mirror.equations.list[id as usize]
    }

    fn derive(&mut self, step: Equation) -> Typing<u32> {
        self.mirror.derive_equation(&step)?;
        self.equation_steps.push(step);
        Ok(self.mirror.equations.list.len() as u32 - 1)
    }

    /// Reduces both sides. There is nothing left to solve if they then are the same.
    fn reduce_sides(&mut self, mut id: u32, reduce: Reducer<'a>) -> Typing<Option<u32>> {
        let (left, right) = self.sides(id);
        if left == right {
            return Ok(None);
        }
        let (mut left_trace, mut right_trace) = (Trace::default(), Trace::default());
        let (left, right) =
            (reduce(self, left, &mut left_trace)?, reduce(self, right, &mut right_trace)?);
        if self.terms().erase(left)? == self.terms().erase(right)? {
            return Ok(None);
        }
        let flip = !right_trace.steps.is_empty();
        for trace in [left_trace, right_trace] {
            for step in trace.steps {
                id = self.derive(Equation::Reduce(id, step))?;
            }
            if flip {
                id = self.derive(Equation::Flip(id))?;
            }
        }
        Ok(Some(id))
    }

    /// Makes a rule of an equation, from a side that is `wanted` and is no part of the other.
    /// The right side is the pattern's, and is tried first so that the head's variables stay.
    fn orient(&mut self, id: u32, wanted: impl Fn(&Self, TermId) -> bool) -> Typing<bool> {
        let (left, right) = self.sides(id);
        if self.kernel().terms[left].loose > 0 || self.kernel().terms[right].loose > 0 {
            return Ok(false);
        }
        for (from, to) in [(right, left), (left, right)] {
            if wanted(self, from)
                && self.mirror.equations.may_replace(self.kernel(), from)
                && !self.occurs(from, to)?
            {
                let id = if from == left { id } else { self.derive(Equation::Flip(id))? };
                self.use_as_rule(id, from, to)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn use_as_rule(&mut self, equation: u32, from: TermId, to: TermId) -> Typing<()> {
        let erased = self.terms().erase(from)?;
        self.oriented.insert(erased, (equation, to));
        if !self.is_variable(from) {
            self.oriented_heads.insert(self.kernel().terms[from].head);
        }
        self.forget_normal_forms();
        Ok(())
    }

    /// A new rule may rewrite what was stuck, and join what was not convertible.
    pub fn forget_normal_forms(&mut self) {
        self.stuck.clear();
        self.normal.clear();
        self.converted.retain(|_, proof| proof.is_some());
    }

    /// Whether `part` occurs in `whole`, now or after the equations found so far are used.
    pub fn occurs(&mut self, part: TermId, whole: TermId) -> Typing<bool> {
        let (part, mut found) = (self.terms().erase(part)?, false);
        let normal = self.normalize(whole, &mut Trace::default())?;
        for whole in [whole, normal] {
            let whole = self.terms().erase(whole)?;
            self.terms().map(whole, |_, term, _| {
                found |= term == part;
                Ok(None)
            })?;
        }
        Ok(found)
    }

    /// Whether no instance of a term in weak head normal form has another shape.
    pub fn is_rigid(&self, term: TermId) -> bool {
        match self.head(term) {
            Node::Symbol(symbol) => self.kernel().symbol(symbol).rewrites.is_empty(),
            Node::Variable(_) => false,
            _ => true,
        }
    }

    fn is_injective(&self, term: TermId, injective: &[SymbolId]) -> bool {
        match self.head(term) {
            Node::Symbol(symbol) => self.is_rigid(term) || injective.contains(&symbol),
            head => head.children().is_some(),
        }
    }
}
