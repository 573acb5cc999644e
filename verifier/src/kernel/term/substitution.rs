//! Walks that build a term from a term. None of them recurses on its depth.

use std::hash::Hash;

use crate::kernel::prelude::*;

/// What to do at a subterm: replace it, or go into its children with a state for each.
/// A leaf that is entered stays as it is.
pub enum Visit<S> {
    Done(TermId),
    Enter(S, S),
}

/// Whether a subterm that is met again in the same state gives the same result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Walk {
    Shared,
    EachOccurrence,
}

/// Most walks end within this many nodes, and remembering those would cost more than it saves.
const SHORT_WALK: usize = 24;

impl Terms {
    /// Visits from the top, left to right, and lets `join` build each node from its new children.
    pub fn fold<S: Copy + Eq + Hash>(
        &mut self,
        walk: Walk,
        start: (TermId, S),
        mut visit: impl FnMut(&mut Terms, TermId, S) -> Result<Visit<S>>,
        mut join: impl FnMut(&mut Terms, TermId, TermId, TermId) -> Result<TermId>,
    ) -> Result<TermId> {
        let mut seen = HashMap::default();
        // The nodes above the current one, each with its right child's state and its new left child.
        let mut above = vec![];
        let (mut next, mut joined) = (start, 0);
        loop {
            self.budget.spend(4)?;
            let known = seen.get(&next).map(|&result| Ok(Visit::Done(result)));
            let action = known.unwrap_or_else(|| visit(self, next.0, next.1))?;
            let mut result = match (action, self[next.0].node.children()) {
                (Visit::Done(result), _) => result,
                (Visit::Enter(..), None) => next.0,
                (Visit::Enter(left_state, right_state), Some((left, right))) => {
                    above.reserve(SHORT_WALK.saturating_sub(above.len()));
                    above.push((next, (right, right_state), None));
                    next = (left, left_state);
                    continue;
                }
            };
            while let Some(&(parent, _, Some(left))) = above.last() {
                above.pop();
                result = join(self, parent.0, left, result)?;
                joined += 1;
                if walk == Walk::Shared && joined > SHORT_WALK {
                    self.budget.look_up(seen.len())?;
                    seen.insert(parent, result);
                }
            }
            let Some((_, right, left)) = above.last_mut() else { return Ok(result) };
            (*left, next) = (Some(result), *right);
        }
    }

    /// The node of `term`, with other children.
    pub fn rejoin(&mut self, term: TermId, left: TermId, right: TermId) -> Result<TermId> {
        let node = self[term].node.with_children(left, right);
        if node == self[term].node { Ok(term) } else { self.make(node) }
    }

    /// Replaces the outermost subterms for which `replace`, told the binders above, gives a term.
    pub fn map(
        &mut self,
        root: TermId,
        mut replace: impl FnMut(&mut Terms, TermId, u32) -> Found<TermId>,
    ) -> Result<TermId> {
        let visit = |terms: &mut Terms, term, depth: u32| {
            let enter = Visit::Enter(depth, depth + terms[term].node.binds());
            Ok(replace(terms, term, depth)?.map_or(enter, Visit::Done))
        };
        self.fold(Walk::Shared, (root, 0), visit, Terms::rejoin)
    }

    fn bound(&mut self, index: u64) -> Result<TermId> {
        self.make(Node::Bound(index.try_into().or(Err(Fault::Overflow))?))
    }

    /// Moves a term under `by` more binders.
    pub fn shift(&mut self, root: TermId, by: u32) -> Result<TermId> {
        self.map(root, |terms, term, depth| match terms[term].node {
            _ if by == 0 || terms[term].loose <= depth => Ok(Some(term)),
            Node::Bound(index) => terms.bound(u64::from(index) + u64::from(by)).map(Some),
            _ => Ok(None),
        })
    }

    /// `body{x := value}`, where `x` is the index 0.
    pub fn instantiate(&mut self, body: TermId, value: TermId) -> Result<TermId> {
        self.map(body, |terms, term, depth| match terms[term].node {
            _ if terms[term].loose <= depth => Ok(Some(term)),
            Node::Bound(index) if index == depth => terms.shift(value, depth).map(Some),
            Node::Bound(index) => terms.make(Node::Bound(index - 1)).map(Some),
            _ => Ok(None),
        })
    }

    /// Whether the index 0 is loose in a term.
    pub fn uses_binder(&mut self, body: TermId) -> Result<bool> {
        let mut found = false;
        self.map(body, |terms, term, depth| {
            found |= terms[term].node == Node::Bound(depth);
            Ok((found || terms[term].loose <= depth).then_some(term))
        })?;
        Ok(found)
    }

    /// Whether some subterm passes a test.
    pub fn any(&mut self, root: TermId, test: impl Fn(&Terms, TermId) -> bool) -> Result<bool> {
        let mut found = false;
        let visit = |terms: &mut Terms, term, ()| {
            found |= test(terms, term);
            Ok(if found { Visit::Done(term) } else { Visit::Enter((), ()) })
        };
        self.fold(Walk::Shared, (root, ()), visit, |_, term, _, _| Ok(term))?;
        Ok(found)
    }

    pub fn mentions(&mut self, root: TermId, part: TermId) -> Result<bool> {
        self.any(root, |_, term| term == part)
    }

    /// Replaces a term with no loose index by another, everywhere.
    pub fn replace(&mut self, root: TermId, old: TermId, new: TermId) -> Result<TermId> {
        self.map(root, |_, term, _| Ok((term == old).then_some(new)))
    }

    pub fn erase_sizes(&mut self, root: TermId) -> Result<TermId> {
        self.map_slots(root, |symbol, _| Node::Symbol(symbol))
    }

    /// Replaces each constant type that has a slot.
    pub fn map_slots(&mut self, root: TermId, new: impl Fn(u32, Slot) -> Node) -> Result<TermId> {
        self.map(root, |terms, term, _| match terms[term].node {
            Node::Sized(symbol, slot) => terms.make(new(symbol, slot)).map(Some),
            _ => Ok((!terms[term].has_slot).then_some(term)),
        })
    }

    /// Erases sizes, and puts a hole for the domain of each abstraction.
    pub fn erase(&mut self, root: TermId) -> Result<TermId> {
        let join = |terms: &mut Terms, term, left, right| match terms[term].node {
            Node::Lambda(..) => terms.make(Node::Lambda(HOLE, right)),
            _ => terms.rejoin(term, left, right),
        };
        let root = self.erase_sizes(root)?;
        self.fold(Walk::Shared, (root, ()), |_, _, ()| Ok(Visit::Enter((), ())), join)
    }

    /// The type of a bound variable, as seen from inside the whole context.
    pub fn lookup(&mut self, mut context: Context, index: u32) -> Result<TermId> {
        for passed in 0..=index {
            self.budget.spend(1)?;
            let Node::Apply(outer, ty) = self[context].node else { break };
            if passed == index {
                return self.shift(ty, index + 1);
            }
            context = outer;
        }
        Err(Fault::Reference.into())
    }

    /// Takes `body` out of `context` by binding just `indices`, in that order, with `binder`.
    /// There is none if it needs another variable of the context; a domain that does is a hole
    /// in an abstraction.
    pub fn close(
        &mut self,
        binder: fn(TermId, TermId) -> Node,
        context: Context,
        indices: &[u32],
        body: TermId,
    ) -> Found<TermId> {
        let Some(mut result) = self.restrict(body, context, indices)? else { return Ok(None) };
        for (position, &index) in indices.iter().enumerate().rev() {
            let domain = self.lookup(context, index)?;
            let hole = matches!(binder(HOLE, HOLE), Node::Lambda(..)).then_some(HOLE);
            let domain = self.restrict(domain, context, &indices[..position])?.or(hole);
            let Some(domain) = domain else { return Ok(None) };
            result = self.make(binder(domain, result))?;
        }
        Ok(Some(result))
    }

    /// Moves a term from under `context` to under the binders `kept` of it.
    fn restrict(&mut self, root: TermId, context: Context, kept: &[u32]) -> Found<TermId> {
        let length = self[context].arguments;
        let mut fits = true;
        let result = self.map(root, |terms, term, depth| {
            if length == 0 || terms[term].loose <= depth {
                return Ok(Some(term));
            }
            let Node::Bound(index) = terms[term].node else { return Ok(None) };
            terms.budget.spend(kept.len())?;
            let position = kept.iter().rev().position(|&kept| kept == index - depth);
            let outside = (index - depth).checked_sub(length).map(|it| it as usize + kept.len());
            let moved = outside.or(position);
            fits &= moved.is_some();
            terms.bound(moved.unwrap_or(0) as u64 + u64::from(depth)).map(Some)
        })?;
        Ok(fits.then_some(result))
    }
}
