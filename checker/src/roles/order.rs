//! The order of types, as a graph that grows with each argument that is made accessible.

use rustc_hash::FxHashSet;
use sizecert_certs::SymbolId;
use sizecert_verifier::workbench::components;

/// `lower` is not above `upper`, or is strictly below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub upper: SymbolId,
    pub lower: SymbolId,
    pub strict: bool,
}

pub(super) struct Order {
    symbols: usize,
    edges: Vec<Edge>,
    known: FxHashSet<Edge>,
    /// The group of each symbol if every edge that might be asked for were added, for those groups
    /// that would then hold a strict edge. Only there can an edge be refused.
    contested: Vec<Option<usize>>,
    /// The edges inside contested groups, with their ends renumbered from 0.
    inside: Vec<Edge>,
    local: Vec<SymbolId>,
    locals: usize,
}

fn groups(symbols: usize, edges: &[Edge]) -> Vec<usize> {
    let mut successors = vec![vec![]; symbols];
    edges.iter().for_each(|edge| successors[edge.upper as usize].push(edge.lower as usize));
    components(&successors)
}

impl Order {
    pub fn new(symbols: usize, possible: &[Edge]) -> Order {
        let group = groups(symbols, possible);
        let closes =
            |edge: &&Edge| edge.strict && group[edge.upper as usize] == group[edge.lower as usize];
        let conflicts: FxHashSet<usize> =
            possible.iter().filter(closes).map(|edge| group[edge.upper as usize]).collect();
        let contested: Vec<_> = group.iter().map(|group| conflicts.get(group).copied()).collect();
        let (mut local, mut locals) = (vec![], 0);
        for group in &contested {
            local.push(locals as SymbolId);
            locals += usize::from(group.is_some());
        }
        Order {
            symbols,
            edges: vec![],
            known: FxHashSet::default(),
            contested,
            inside: vec![],
            local,
            locals,
        }
    }

    /// Adds all the edges, or none if a type would then be strictly below itself.
    pub fn add(&mut self, edges: impl Iterator<Item = Edge>) -> bool {
        let new: Vec<Edge> = edges.filter(|edge| !self.known.contains(edge)).collect();
        let before = self.inside.len();
        for edge in &new {
            let (upper, lower) = (edge.upper as usize, edge.lower as usize);
            if self.contested[upper].is_some() && self.contested[upper] == self.contested[lower] {
                self.inside.push(Edge {
                    upper: self.local[upper],
                    lower: self.local[lower],
                    strict: edge.strict,
                });
            }
        }
        if self.inside.len() > before {
            let group = groups(self.locals, &self.inside);
            if self
                .inside
                .iter()
                .any(|edge| edge.strict && group[edge.upper as usize] == group[edge.lower as usize])
            {
                self.inside.truncate(before);
                return false;
            }
        }
        self.known.extend(&new);
        self.edges.extend(new);
        true
    }

    /// A rank for each symbol. Types on a cycle tie.
    pub fn ranks(&self) -> Vec<usize> {
        groups(self.symbols, &self.edges)
    }
}
