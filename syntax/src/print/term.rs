//! Prints a term of any table.

use sizecert_certs::TermId;

use super::{Text, bound};

/// One node, as the printer sees it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum View {
    /// Printed as it is. Render names with [`name`](super::name) and [`variable`](super::variable).
    Atom(String),
    /// A de Bruijn index.
    Bound(u32),
    Apply(TermId, TermId),
    Lambda(TermId, TermId),
    Product(TermId, TermId),
}

/// Prints the term at `root`, cut with `…` after `limit` bytes.
///
/// Binders are named as by [`bound`]. A loose variable prints as `#i`, where `i` is its index as
/// seen from the root, so it looks the same in all terms of one context.
pub fn term(root: TermId, view: &dyn Fn(TermId) -> View, limit: usize) -> String {
    term_in(0, root, view, limit)
}

/// As [`term`], in a context of `depth` variables. They print as `bound(0)`, the outermost, to
/// `bound(depth - 1)`.
pub fn term_in(depth: u32, root: TermId, view: &dyn Fn(TermId) -> View, limit: usize) -> String {
    let mut text = Text::new(limit);
    text.term(depth, root, view);
    text.text
}

/// No table of a certificate is deep enough to need more. A cyclic one would need all of memory.
const MAX_STEPS_PENDING: usize = 1 << 25;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Whole,
    /// A function, or the domain of an arrow: a binder needs parentheses.
    Head,
    /// An application needs them too.
    Argument,
}

#[derive(Clone, Copy)]
enum Step {
    Term(TermId, Position),
    Space,
    Close,
    Comma,
    Arrow,
    /// Enters the binder with this number, counted in the order of printing.
    Enter(u32),
    Leave,
}

impl Text {
    pub(super) fn term(&mut self, depth: u32, root: TermId, view: &dyn Fn(TermId) -> View) {
        // A product is written `(x : A) -> B` only if `x` is used, which a first pass finds. It
        // writes every product as an arrow, which is shorter, so it sees all that the second shows.
        let (start, mut used) = (self.text.len(), vec![]);
        if self.cut {
            return;
        }
        self.pass(depth, root, view, &mut used);
        if used.contains(&true) {
            self.text.truncate(start);
            self.cut = false;
            self.pass(depth, root, view, &mut used);
        }
    }

    fn pass(
        &mut self,
        depth: u32,
        root: TermId,
        view: &dyn Fn(TermId) -> View,
        used: &mut Vec<bool>,
    ) {
        let (mut steps, mut binders) = (vec![Step::Term(root, Position::Whole)], Vec::<u32>::new());
        let mut count = 0;
        while let Some(step) = steps.pop().filter(|_| !self.cut) {
            let (id, position) = match step {
                Step::Term(id, position) => (id, position),
                _ => {
                    self.punctuate(step, &mut binders);
                    continue;
                }
            };
            if steps.len() > MAX_STEPS_PENDING {
                self.limit = 0;
                return self.push("…");
            }
            let (node, level) = (view(id), depth.saturating_add(binders.len() as u32));
            let bare_up_to = match node {
                View::Atom(_) | View::Bound(_) => Position::Argument,
                View::Apply(..) => Position::Head,
                View::Lambda(..) | View::Product(..) => Position::Whole,
            };
            if position > bare_up_to {
                self.push("(");
                steps.push(Step::Close);
            }
            match node {
                View::Atom(atom) => self.push(&atom),
                View::Bound(index) if index >= level => self.push(&format!("#{}", index - level)),
                View::Bound(index) => {
                    if let Some(&binder) = binders.iter().rev().nth(index as usize) {
                        used[binder as usize] = true;
                    }
                    self.push(&bound(level - 1 - index));
                }
                View::Apply(function, argument) => steps.extend([
                    Step::Term(argument, Position::Argument),
                    Step::Space,
                    Step::Term(function, Position::Head),
                ]),
                View::Lambda(domain, body) | View::Product(domain, body) => {
                    used.resize(used.len().max(count as usize + 1), false);
                    steps.extend([
                        Step::Leave,
                        Step::Term(body, Position::Whole),
                        Step::Enter(count),
                    ]);
                    if matches!(node, View::Lambda(..)) {
                        self.push(&format!("\\{} : ", bound(level)));
                        steps.extend([Step::Comma, Step::Term(domain, Position::Whole)]);
                    } else if used[count as usize] {
                        self.push(&format!("({} : ", bound(level)));
                        steps.extend([
                            Step::Arrow,
                            Step::Close,
                            Step::Term(domain, Position::Whole),
                        ]);
                    } else {
                        steps.extend([Step::Arrow, Step::Term(domain, Position::Head)]);
                    }
                    count = count.saturating_add(1);
                }
            }
        }
    }

    fn punctuate(&mut self, step: Step, binders: &mut Vec<u32>) {
        match step {
            Step::Space => self.push(" "),
            Step::Close => self.push(")"),
            Step::Comma => self.push(", "),
            Step::Arrow => self.push(" -> "),
            Step::Enter(binder) => binders.push(binder),
            Step::Leave => drop(binders.pop()),
            Step::Term(..) => {}
        }
    }
}
