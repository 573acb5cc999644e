//! Terms, hash-consed: two terms are equal exactly when their ids are.

use std::ops::Index;

use crate::kernel::prelude::*;

/// A place for a size, numbered within one symbol's type or one rule. Layers give it its values.
pub type Slot = u32;

pub const TYPE: TermId = 0;
pub const KIND: TermId = 1;
pub const HOLE: TermId = 2;

/// A list of types, nearest binder last, held as the term `EMPTY T1 ... Tn`.
pub type Context = TermId;
pub const EMPTY: Context = HOLE;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Type,
    Kind,
    Hole,
    /// For a constant type, at size `inf`.
    Symbol(SymbolId),
    /// A constant type at the size of a slot.
    Sized(SymbolId, Slot),
    Bound(u32),
    Variable(u32),
    Apply(TermId, TermId),
    Lambda(TermId, TermId),
    Product(TermId, TermId),
}

impl Node {
    pub fn children(self) -> Option<(TermId, TermId)> {
        let (Node::Apply(l, r) | Node::Lambda(l, r) | Node::Product(l, r)) = self else {
            return None;
        };
        Some((l, r))
    }

    pub fn with_children(self, left: TermId, right: TermId) -> Node {
        match self {
            Node::Apply(..) => Node::Apply(left, right),
            Node::Lambda(..) => Node::Lambda(left, right),
            Node::Product(..) => Node::Product(left, right),
            leaf => leaf,
        }
    }

    /// How many binders its right child stands under.
    pub fn binds(self) -> u32 {
        matches!(self, Node::Lambda(..) | Node::Product(..)).into()
    }

    pub fn symbol(self) -> Option<SymbolId> {
        let (Node::Symbol(symbol) | Node::Sized(symbol, _)) = self else { return None };
        Some(symbol)
    }
}

/// A node, and what is known of the whole term.
#[derive(Clone, Copy, Debug)]
pub struct Info {
    pub node: Node,
    /// The term is `head` applied to `arguments` terms.
    pub head: TermId,
    pub arguments: u32,
    /// One more than its greatest loose index, so 0 if it is closed.
    pub loose: u32,
    pub has_variable: bool,
    pub has_slot: bool,
    /// `Type`, or a product that ends in it.
    pub is_kind: bool,
    /// The first term whose newer child it is, or `TYPE`. Most have no second, and that saves hashing.
    first_parent: TermId,
}

#[derive(Clone, Debug)]
pub struct Terms {
    table: Vec<Info>,
    /// The terms that are no first parent.
    ids: HashMap<Node, TermId>,
    pub budget: Budget,
}

impl Index<TermId> for Terms {
    type Output = Info;
    fn index(&self, term: TermId) -> &Info {
        &self.table[term as usize]
    }
}

impl Terms {
    pub fn new(budget: Budget) -> Result<Terms> {
        let mut terms = Terms { table: vec![], ids: HashMap::default(), budget };
        for node in [Node::Type, Node::Kind, Node::Hole] {
            terms.make(node)?;
        }
        Ok(terms)
    }

    pub fn make(&mut self, node: Node) -> Result<TermId> {
        self.budget.spend(4)?;
        let newer_child = node.children().map(|(left, right)| left.max(right));
        match newer_child.map(|child| self[child].first_parent) {
            Some(TYPE) => self.add(node, newer_child),
            Some(first) if self[first].node == node => Ok(first),
            _ => self.ids.get(&node).copied().map_or_else(|| self.add(node, None), Ok),
        }
    }

    fn add(&mut self, node: Node, first_parent_of: Option<TermId>) -> Result<TermId> {
        self.budget.spend(if first_parent_of.is_some() { 20 } else { 44 })?;
        let id = TermId::try_from(self.table.len()).or(Err(Fault::Overflow))?;
        let mut info = Info {
            node,
            head: id,
            arguments: 0,
            loose: 0,
            has_variable: matches!(node, Node::Variable(_)),
            has_slot: matches!(node, Node::Sized(..)),
            is_kind: node == Node::Type,
            first_parent: TYPE,
        };
        if let Some((left, right)) = node.children() {
            let (left, right) = (self[left], self[right]);
            info.loose = left.loose.max(right.loose.saturating_sub(node.binds()));
            info.has_variable = left.has_variable || right.has_variable;
            info.has_slot = left.has_slot || right.has_slot;
            info.is_kind = matches!(node, Node::Product(..)) && right.is_kind;
            if let Node::Apply(..) = node {
                (info.head, info.arguments) = (left.head, left.arguments + 1);
            }
        } else if let Node::Bound(index) = node {
            info.loose = index.checked_add(1).ok_or(Fault::Overflow)?;
        }
        self.table.push(info);
        match first_parent_of {
            Some(child) => self.table[child as usize].first_parent = id,
            None => _ = self.ids.insert(node, id),
        }
        Ok(id)
    }

    pub fn apply(&mut self, function: TermId, argument: TermId) -> Result<TermId> {
        self.make(Node::Apply(function, argument))
    }

    pub fn apply_all(&mut self, head: TermId, arguments: &[TermId]) -> Result<TermId> {
        arguments.iter().try_fold(head, |function, &argument| self.apply(function, argument))
    }

    pub fn variable(&mut self, variable: u64) -> Result<TermId> {
        self.make(Node::Variable(variable.try_into().or(Err(Fault::Overflow))?))
    }

    pub fn head(&self, term: TermId) -> Node {
        self[self[term].head].node
    }

    pub fn head_symbol(&self, term: TermId) -> Option<SymbolId> {
        self.head(term).symbol()
    }

    pub fn is_variable(&self, term: TermId) -> bool {
        matches!(self[term].node, Node::Variable(_))
    }

    pub fn arguments(&self, mut term: TermId) -> Result<Vec<TermId>> {
        self.budget.spend(self[term].arguments as usize)?;
        let mut arguments = vec![];
        while let Node::Apply(function, argument) = self[term].node {
            arguments.push(argument);
            term = function;
        }
        arguments.reverse();
        Ok(arguments)
    }

    pub fn as_product(&self, ty: TermId) -> Result<(TermId, TermId)> {
        let Node::Product(domain, codomain) = self[ty].node else { Err(Fault::NotAProduct)? };
        Ok((domain, codomain))
    }

    /// The domains that a type shows, each under the binders before it, and its final result.
    pub fn telescope(&self, mut ty: TermId) -> Result<(Vec<TermId>, TermId)> {
        let mut domains = vec![];
        while let Node::Product(domain, codomain) = self[ty].node {
            self.budget.spend(8)?;
            domains.push(domain);
            ty = codomain;
        }
        Ok((domains, ty))
    }

    /// The top of a term, for a message. Its root comes first, and a hole stands for what is cut.
    fn excerpt(&self, root: TermId) -> Vec<Node> {
        const MOST_NODES: usize = 400;
        let mut nodes = vec![self[root].node];
        for next in 0..MOST_NODES + 2 {
            let first = nodes.len() as TermId;
            match nodes.get(next).and_then(|node| node.children()) {
                Some(_) if nodes.len() >= MOST_NODES => nodes[next] = Node::Hole,
                Some((left, right)) => {
                    nodes[next] = nodes[next].with_children(first, first + 1);
                    nodes.extend([self[left].node, self[right].node]);
                }
                None => {}
            }
        }
        nodes
    }

    /// A rejection that shows the two terms that should have agreed.
    pub fn mismatch(&self, fault: Fault, found: TermId, expected: TermId) -> Reject {
        fault.showing(Mismatch::Terms(self.excerpt(found), self.excerpt(expected)))
    }

    /// Requires two terms to be the same.
    pub fn same(&self, found: TermId, expected: TermId, fault: Fault) -> Result<()> {
        if found == expected { Ok(()) } else { Err(self.mismatch(fault, found, expected)) }
    }

    /// For a rule's variable applied to distinct bound variables, or to none: it, and their indices.
    pub fn as_flexible(&self, term: TermId) -> Found<(u32, Vec<u32>)> {
        let Node::Variable(variable) = self.head(term) else { return Ok(None) };
        let mut indices = vec![];
        for argument in self.arguments(term)? {
            self.budget.spend(indices.len())?;
            match self[argument].node {
                Node::Bound(index) if !indices.contains(&index) => indices.push(index),
                _ => return Ok(None),
            }
        }
        Ok(Some((variable, indices)))
    }
}
