//! Layers and measures, from sizes in the notation of `.cac`. Right sides get the least sizes that
//! fit. That notation cannot subtract, so `minus1`, `minus2`, … stand for negative numbers.

use std::collections::BTreeMap;

use sizecert_certs::*;
use sizecert_syntax::{Annotation, Hints, SizeExpression, SizeToken};
use sizecert_verifier::workbench::{
    LayerKind, Meaning, Node, Obligations, SizedTheory, Sizes, sized,
};

use super::{Forge, read};

/// What a test states of one layer.
#[derive(Clone, Default)]
pub struct Claims {
    /// The annotations of each component.
    types: BTreeMap<SymbolId, Vec<Vec<Annotation>>>,
    measures: BTreeMap<SymbolId, Vec<Vec<SizeExpression>>>,
    /// Whether each argument of a defined symbol has a variable, and each is tried as a measure.
    structural: bool,
}

/// The cell that names each size variable of a symbol.
type Names = BTreeMap<String, Cell>;

impl Claims {
    pub fn from_hints(hints: Hints) -> Claims {
        Claims {
            types: hints.types.into_iter().map(|h| (h.symbol, vec![h.annotations])).collect(),
            measures: hints.measures.into_iter().map(|h| (h.symbol, h.groups)).collect(),
            structural: false,
        }
    }
}

impl Forge {
    /// A symbol's sized type, with `|` between components. A size where there is no slot is lost.
    pub fn sizes(mut self, name: &str, components: &str) -> Forge {
        let declare = |symbol: &Symbol| format!("symbol \"{}\" : Type;", symbol.name);
        let names: String = self.statement.symbols.iter().map(declare).collect();
        let annotations = |ty| {
            let hint = read(&format!("{names} symbol hint : {ty};")).hints.types.pop();
            let is_new = |symbol| symbol as usize == self.statement.symbols.len();
            hint.filter(|hint| is_new(hint.symbol)).map_or(vec![], |hint| hint.annotations)
        };
        let (id, components) = (self.id(name), components.split('|').map(annotations).collect());
        self.layers.last_mut().unwrap().types.insert(id, components);
        self
    }

    /// With no measure, a symbol is measured by its variable `a`.
    pub fn measure(mut self, name: &str, groups: &str) -> Forge {
        let mut hints = read(&format!("symbol f : Type; measure f : {groups};")).hints;
        let id = self.id(name);
        self.layers.last_mut().unwrap().measures.insert(id, hints.measures.remove(0).groups);
        self
    }

    /// For structural recursion, with no size stated.
    pub fn structural(mut self) -> Forge {
        self.layers.last_mut().unwrap().structural = true;
        self
    }

    pub fn next_layer(mut self) -> Forge {
        self.layers.push(Claims::default());
        self
    }

    /// The last components of the latest layer fall.
    pub fn falling(mut self, components: u32) -> Forge {
        self.extensions.signed.push((self.layers.len() as u32 - 1, components));
        self
    }

    /// The latest layer is the founding one, and so lists every symbol.
    pub fn founding(mut self) -> Forge {
        self.extensions.founding = Some(self.layers.len() as u32 - 1);
        self
    }

    /// Splits each component by subterms, at these arguments.
    pub fn subterms(mut self, arguments: &[(&str, u32)]) -> Forge {
        self.subterms = arguments.iter().map(|&(name, place)| (self.id(name), place)).collect();
        self
    }

    /// Goes as far as the kernel lets it.
    pub(super) fn add_sizes(
        &self,
        certificate: &Certificate,
        extensions: &Extensions,
        proof: &mut Termination,
    ) {
        let mut theory = self.theory();
        let Ok(meaning) = Meaning::new(&mut theory, &self.roles, extensions) else { return };
        let Ok(mut kernel) = SizedTheory::new(theory, meaning) else { return };
        let Ok(rules) = kernel.check_rules(certificate, proof, extensions) else { return };
        let obligations = rules.obligations;
        let mut open = kernel.call_graph(&obligations).unwrap();
        for component in if self.unify { std::mem::take(&mut open) } else { vec![] } {
            proof.decreases.push(Decrease::Unify { component: component[0].call });
            open.extend(kernel.unify(component).unwrap());
        }
        for calls in if self.subterms.is_empty() { vec![] } else { std::mem::take(&mut open) } {
            let arguments = self.subterms.clone();
            let strict = kernel.subterms(&calls, &arguments).unwrap_or_default();
            proof.decreases.push(Decrease::Subterm { component: calls[0].call, arguments });
            open.extend(kernel.split_without(calls, &strict).unwrap());
        }
        let blank = vec![Layer { dimension: 1, symbols: vec![] }; self.layers.len()];
        let Ok(kinds) = LayerKind::of_each(&blank, extensions) else { return };
        for ((id, claims), kind) in (0..).zip(&self.layers).zip(kinds) {
            let (mut layer, steps) = claims.layer(&kernel, kind);
            if layer.symbols.iter().any(|s| kernel.under(&layer, kind).check_sized_type(s).is_err())
            {
                return proof.layers.push(layer);
            }
            for (rule, obligations) in (0..).zip(&obligations) {
                choose_sizes(&kernel, (&mut layer, kind), rule, obligations);
            }
            for measures in steps {
                for mut calls in std::mem::take(&mut open) {
                    let strict = kernel.under(&layer, kind).measure(
                        &calls,
                        &obligations,
                        &measures,
                        &Default::default(),
                    );
                    if claims.structural && !strict.as_ref().is_ok_and(|it| it.contains(&true)) {
                        open.push(calls);
                        continue;
                    }
                    let (component, measures) = (calls[0].call, measures.clone());
                    proof.decreases.push(Decrease::Measure { component, layer: id, measures });
                    let mut strict = strict.unwrap_or_default().into_iter();
                    calls.retain(|_| strict.next() == Some(false));
                    open.extend(kernel.split(calls).unwrap());
                }
            }
            proof.layers.push(layer);
        }
    }
}

impl Claims {
    /// The layer, and the measures of each step.
    fn layer(&self, kernel: &SizedTheory, kind: LayerKind) -> (Layer, Vec<Vec<Measure>>) {
        let dimension = self.types.values().map(Vec::len).max().unwrap_or(1);
        let blank = Layer { dimension: dimension as u32, symbols: vec![] };
        let arithmetic = kernel.under(&blank, kind).sizes;
        let (mut symbols, mut steps) = (vec![], Vec::<Vec<Measure>>::new());
        for (symbol, info) in (0..).zip(&kernel.symbols) {
            let (sizes, names) = match self.types.get(&symbol) {
                Some(components) => {
                    stated_sizes((kernel, arithmetic), symbol, components, dimension)
                }
                None if kernel.meaning().accessible(symbol).is_some() => {
                    (constructor_sizes(kernel, symbol, dimension), Names::new())
                }
                None if self.structural && !info.rules.is_empty() => {
                    let arguments = kernel.argument_cells(symbol, 1);
                    let mut sizes = Vec::from_iter((0..arguments as Cell).map(Size::variable));
                    steps.resize(steps.len().max(arguments), vec![]);
                    for (step, size) in steps.iter_mut().zip(&sizes) {
                        step.push(Measure { symbol, sizes: vec![size.clone()] });
                    }
                    sizes.resize(kernel.slots(symbol).len(), Size::Infinity);
                    (sizes, Names::new())
                }
                None if kind == LayerKind::Founding => {
                    (vec![Size::Infinity; kernel.slots(symbol).len() * dimension], Names::new())
                }
                None => continue,
            };
            let result = &sizes[kernel.argument_cells(symbol, dimension)..];
            let finite =
                |size: &Size| if *size == Size::Infinity { Size::number(0) } else { size.clone() };
            let components =
                if kernel.meaning().accessible(symbol).is_some() { dimension } else { 0 };
            let sigma = result[..components].iter().map(finite).collect();
            let rules = vec![vec![]; info.rules.len()];
            let default = (names.contains_key("a") && !rules.is_empty())
                .then(|| vec![vec![vec![SizeToken::Variable("a".into())]]]);
            let groups = self.measures.get(&symbol).cloned().or(default).unwrap_or_default();
            steps.resize(steps.len().max(groups.len()), vec![]);
            for (step, group) in steps.iter_mut().zip(groups) {
                let sizes =
                    group.iter().map(|size| multiply_out(arithmetic, size, &names)).collect();
                step.push(Measure { symbol, sizes });
            }
            symbols.push(SizedSymbol { symbol, sizes, sigma, rules, exempt: vec![] });
        }
        (Layer { dimension: dimension as u32, symbols }, steps)
    }
}

fn stated_sizes(
    (kernel, arithmetic): (&SizedTheory, Sizes),
    symbol: SymbolId,
    components: &[Vec<Annotation>],
    dimension: usize,
) -> (Vec<Size>, Names) {
    let (mut leaves, mut open) = (vec![], vec![kernel.sized_type(symbol).ty]);
    while let Some(term) = open.pop() {
        let node = kernel.terms[term].node;
        open.extend(node.children().into_iter().flat_map(|(left, right)| [right, left]));
        leaves.extend(node.symbol().map(|_| node));
    }
    let mut stated = BTreeMap::new();
    for (component, annotations) in components.iter().enumerate() {
        for Annotation { occurrence, size, .. } in annotations {
            if let Node::Sized(_, slot) = leaves[*occurrence as usize] {
                stated.insert(slot as usize * dimension + component, size);
            }
        }
    }
    let mut names = Names::new();
    for (&cell, size) in &stated {
        for token in *size {
            if let SizeToken::Variable(name) = token {
                names.entry(name.clone()).or_insert(cell as Cell);
            }
        }
    }
    let cells = 0..kernel.slots(symbol).len() * dimension;
    let size =
        |cell| stated.get(&cell).map_or(Size::Infinity, |s| multiply_out(arithmetic, s, &names));
    (cells.map(size).collect(), names)
}

/// The paper's: `1 + max` of the accessible arguments of the same rank, and 0 if there are none.
fn constructor_sizes(kernel: &SizedTheory, symbol: SymbolId, dimension: usize) -> Vec<Size> {
    let (info, sizes) = (kernel.symbol(symbol), kernel.sizes());
    let rank = kernel.meaning().rank(info.target.unwrap());
    let mut cells = vec![Size::Infinity; kernel.slots(symbol).len() * dimension];
    let mut result = vec![Size::number(0); dimension];
    for (cell, size) in cells.iter_mut().enumerate() {
        let slot = kernel.slots(symbol)[cell / dimension];
        let accessible =
            slot.argument.map(|i| kernel.meaning().accessible(symbol).unwrap()[i as usize]);
        if accessible == Some(true) && kernel.meaning().rank(slot.of) == rank {
            *size = Size::variable(cell as Cell);
            let next = sizes.add(size, &Size::number(1)).unwrap();
            result[cell % dimension] = sizes.max(&result[cell % dimension], &next).unwrap();
        }
    }
    cells[kernel.argument_cells(symbol, dimension)..][..dimension].clone_from_slice(&result);
    cells
}

fn multiply_out(sizes: Sizes, postfix: &[SizeToken], names: &Names) -> Size {
    let mut stack = vec![];
    for token in postfix {
        let mut pop = || stack.pop().unwrap();
        let size = match token {
            SizeToken::Number(number) => Size::number(*number),
            SizeToken::Variable(name) if name.starts_with("minus") => {
                Size::Minus(vec![vec![]], name["minus".len()..].parse().unwrap())
            }
            SizeToken::Variable(name) => Size::variable(*names.get(name).unwrap_or(&Cell::MAX)),
            SizeToken::Infinity => Size::Infinity,
            SizeToken::Add => sizes.add(&pop(), &pop()).unwrap(),
            SizeToken::Multiply => sizes.multiply(&pop(), &pop()).unwrap(),
            SizeToken::Max => sizes.max(&pop(), &pop()).unwrap(),
        };
        stack.push(size);
    }
    stack.remove(0)
}

/// Makes each size that the right side may choose the greatest of its lower bounds, starting from 0.
fn choose_sizes(
    kernel: &SizedTheory,
    (layer, kind): (&mut Layer, LayerKind),
    rule: RuleId,
    obligations: &Obligations,
) {
    let (head, dimension) = (kernel.rules[rule as usize].head, layer.dimension);
    let Some(index) = layer.symbols.iter().position(|sized| sized.symbol == head) else { return };
    let position = kernel.symbol(head).rules.iter().position(|&other| other == rule).unwrap();
    // For each cell of the right side, the cell at which its size is chosen.
    let cells = obligations.right_start * dimension..obligations.slots * dimension;
    let mut chosen_at: BTreeMap<Cell, Cell> = cells.map(|cell| (cell, cell)).collect();
    for instance in obligations.uses.iter().map(|used| used.instance) {
        let (base, slots) = (instance.base * dimension, kernel.slots(instance.symbol));
        for cell in 0..slots.len() * dimension as usize {
            let name = sized(layer, instance.symbol).and_then(|s| s.sizes[cell].as_variable());
            match name.filter(|_| slots[cell / dimension as usize].argument.is_some()) {
                Some(name) => chosen_at.insert(base + cell as Cell, base + name),
                None => chosen_at.remove(&(base + cell as Cell)),
            };
        }
    }
    let mut chosen: BTreeMap<_, _> = chosen_at.values().map(|&at| (at, Size::number(0))).collect();
    for round in 0.. {
        layer.symbols[index].rules[position] = chosen.clone().into_iter().collect();
        let valuation = kernel.under(layer, kind);
        let Ok(values) = valuation.evaluate(rule, obligations) else { return };
        let mut bounds = BTreeMap::new();
        for &(lower, upper) in &obligations.inequalities {
            for component in 0..dimension {
                let Some(&at) = chosen_at.get(&(upper * dimension + component)) else { continue };
                let lower = lower.map(|slot| &values[(slot * dimension + component) as usize]);
                let lower = lower.unwrap_or(&Size::Infinity);
                let bound = bounds.entry(at).or_insert(lower.clone());
                *bound = valuation.sizes.max(bound, lower).unwrap();
            }
        }
        let before = chosen.clone();
        for (at, bound) in bounds {
            let diverges = round > 12 && bound != chosen[&at];
            chosen.insert(at, if diverges { Size::Infinity } else { bound });
        }
        if chosen == before {
            return;
        }
    }
}
