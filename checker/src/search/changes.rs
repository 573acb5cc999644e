//! How the arguments of each call compare with those of its left side, and which never grow.
//! An argument is given by a number: the cell of a size variable, or a place.

use sizecert_certs::SymbolId;

/// How many strict comparisons are tried as the start of a projection.
const SEEDS: usize = 32;

/// `(i, j, strict)`: the callee's argument `j` is at most the caller's argument `i`.
pub(super) type Bound = (u32, u32, bool);

/// For each symbol, the arguments still in the running.
pub(super) type Domains = Vec<Vec<u32>>;

struct Change {
    caller: usize,
    callee: usize,
    bounds: Vec<Bound>,
}

pub(super) struct Changes {
    /// In increasing order.
    pub symbols: Vec<SymbolId>,
    changes: Vec<Change>,
    /// For each symbol, the changes that it takes part in.
    touching: Vec<Vec<usize>>,
}

impl Changes {
    pub fn new(symbols: Vec<SymbolId>) -> Changes {
        Changes { touching: vec![vec![]; symbols.len()], symbols, changes: vec![] }
    }

    pub fn index(&self, symbol: SymbolId) -> usize {
        self.symbols.partition_point(|&earlier| earlier < symbol)
    }

    pub fn add(&mut self, caller: SymbolId, callee: SymbolId, bounds: Vec<Bound>) {
        let (caller, callee) = (self.index(caller), self.index(callee));
        self.touching[caller].push(self.changes.len());
        self.touching[callee].push(self.changes.len());
        self.changes.push(Change { caller, callee, bounds });
    }

    /// One argument for each symbol. It starts from a strict comparison and does not backtrack further.
    pub fn projection(&self, mut domains: Domains) -> Option<Domains> {
        self.narrow(&mut domains, (0..self.changes.len()).collect(), true)?;
        let seeds = self
            .changes
            .iter()
            .flat_map(|change| change.bounds.iter().map(move |&bound| (change, bound)));
        let fits = |&(change, (i, j, strict)): &(&Change, Bound)| {
            strict
                && (change.caller != change.callee || i == j)
                && domains[change.caller].contains(&i)
                && domains[change.callee].contains(&j)
        };
        seeds.filter(fits).take(SEEDS).find_map(|(change, (i, j, _))| {
            let mut domains = domains.clone();
            (domains[change.caller], domains[change.callee]) = (vec![i], vec![j]);
            self.narrow(
                &mut domains,
                [&self.touching[change.caller][..], &self.touching[change.callee]].concat(),
                true,
            )?;
            for symbol in 0..domains.len() {
                if domains[symbol].len() > 1 {
                    domains[symbol].truncate(1);
                    self.narrow(&mut domains, self.touching[symbol].clone(), true)?;
                }
            }
            Some(domains)
        })
    }

    /// The greatest sets of arguments in which each one is, in every call, at most some other.
    pub fn bounded(&self, mut domains: Domains) -> Domains {
        self.narrow(&mut domains, (0..self.changes.len()).collect(), false);
        domains
    }

    /// Removes the arguments that some call rules out. For a projection, a caller's argument must
    /// also bound one of the callee's, and it fails when a symbol has none left.
    fn narrow(&self, domains: &mut Domains, mut open: Vec<usize>, projecting: bool) -> Option<()> {
        while let Some(index) = open.pop() {
            let Change { caller, callee, ref bounds } = self.changes[index];
            let live = |&&(i, j, _): &&Bound| {
                domains[caller].contains(&i)
                    && domains[callee].contains(&j)
                    && (!projecting || caller != callee || i == j)
            };
            let (callers, callees): (Vec<u32>, Vec<u32>) =
                bounds.iter().filter(live).map(|&(i, j, _)| (i, j)).unzip();
            for (symbol, supported) in
                [(callee, callees), (caller, callers)].into_iter().take(1 + usize::from(projecting))
            {
                let before = domains[symbol].len();
                domains[symbol].retain(|argument| supported.contains(argument));
                if projecting && domains[symbol].is_empty() {
                    return None;
                }
                if domains[symbol].len() < before {
                    open.extend(&self.touching[symbol]);
                }
            }
        }
        Some(())
    }
}
