//! A forger of sizes. It tries kept and random sized types and measures, with no regard for what they
//! mean, and repairs them by asking the kernel what it would accept.

use fastrand::Rng;
use sizecert_certs::{
    Cell, Certificate, Decrease, Layer, Measure, Monomial, Proof, Size, SizedSymbol, SymbolId,
};
use sizecert_verifier::Location;
use sizecert_verifier::workbench::{
    Budget, Component, LayerKind, Meaning, Obligations, SizedTheory, Theory,
};

use super::graft::termination;

/// What is left unrepaired, so that the calls seem to shrink and only that is wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lie {
    None,
    /// No result size is given up.
    Results,
    /// The right sides choose 0 for every size.
    Instances,
}

/// Replaces the layers and decreases, starting from its own. It stops at a component that it cannot
/// split, with its last attempt. If the kernel refuses a derivation, nothing is changed.
pub fn forge(certificate: &mut Certificate, lie: Lie, rng: &mut Rng) -> Option<()> {
    let Proof::Terminates(proof) = &certificate.proof else { return None };
    let mut theory = Theory::load(&certificate.statement, Budget::new(1 << 22)).ok()?;
    let meaning = Meaning::new(&mut theory, &proof.roles, &Default::default()).ok()?;
    let mut kernel = SizedTheory::new(theory, meaning).ok()?;
    let mut obligations =
        kernel.check_rules(certificate, proof, &Default::default()).ok()?.obligations;
    kernel.cap_uses(&mut obligations, |_| true).ok()?;
    let mut open = kernel.call_graph(&obligations).ok()?;
    let mut forger = Forger { kernel, obligations, lie, subtracts: rng.u8(..4) == 0, rng };
    let mut layers: Vec<Layer> = proof.layers.iter().map(|layer| forger.kept(layer)).collect();
    layers.push(forger.random_layer());
    layers.iter_mut().for_each(|layer| forger.repair(layer));
    forger.subtracts = false;
    let mut decreases = vec![];
    while let Some(component) = open.pop() {
        let (step, rest) = forger.decrease(component, &layers, &proof.decreases);
        decreases.push(step);
        let Some(rest) = rest else { break };
        open.extend(rest);
    }
    let proof = termination(certificate);
    (proof.layers, proof.decreases) = (layers, decreases);
    Some(())
}

struct Forger<'a> {
    kernel: SizedTheory,
    obligations: Vec<Obligations>,
    lie: Lie,
    /// Whether its sizes may be differences.
    subtracts: bool,
    rng: &'a mut Rng,
}

fn variables(sized: &SizedSymbol) -> Vec<Cell> {
    let named = (0..).zip(&sized.sizes).filter(|(cell, size)| size.as_variable() == Some(*cell));
    named.map(|(cell, _)| cell).collect()
}

impl Forger<'_> {
    fn size(&mut self, variables: &[Cell]) -> Size {
        let rng = &mut *self.rng;
        if rng.u8(..20) == 0 {
            return Size::Infinity;
        }
        let constant = Monomial { variables: vec![], coefficient: rng.u64(..2) };
        let mut polynomials = vec![vec![constant.clone()]];
        for _ in 0..variables.len().min(rng.usize(1..=2)) {
            let factors = 0..if rng.u8(..10) == 0 { 2 } else { 1 };
            let monomial = Monomial {
                variables: factors.map(|_| variables[rng.usize(..variables.len())]).collect(),
                coefficient: 1 + u64::from(rng.u8(..10) == 0),
            };
            match rng.bool() {
                true => polynomials[0].push(monomial),
                false => polynomials.push(vec![constant.clone(), monomial]),
            }
        }
        if self.subtracts && rng.u8(..3) == 0 {
            Size::Minus(polynomials, 1)
        } else {
            Size::Max(polynomials)
        }
    }

    fn sized(&mut self, symbol: SymbolId, dimension: usize) -> SizedSymbol {
        let (info, cells) =
            (self.kernel.symbol(symbol), self.kernel.argument_cells(symbol, dimension));
        let (all, is_constructor) = (
            self.kernel.slots(symbol).len() * dimension,
            self.kernel.meaning().accessible(symbol).is_some(),
        );
        let rules = vec![vec![]; info.rules.len()];
        let mut sized = SizedSymbol { symbol, sizes: vec![], sigma: vec![], rules, exempt: vec![] };
        for cell in 0..cells as Cell {
            sized.sizes.push(match self.rng.u8(..10) {
                0 => Size::Infinity,
                1 => Size::variable(self.rng.choice(variables(&sized)).unwrap_or(cell)),
                _ => Size::variable(cell),
            });
        }
        let variables = variables(&sized);
        for _ in cells..all {
            let monomial = |variables| Monomial { variables, coefficient: 1 };
            let successors = variables.iter().map(|&v| vec![monomial(vec![]), monomial(vec![v])]);
            let size = match self.rng.u8(..4) {
                1.. if is_constructor => Size::Max(successors.collect()),
                _ => self.size(&variables),
            };
            sized.sigma.extend(is_constructor.then(|| size.clone()));
            sized.sizes.push(if self.rng.u8(..8) == 0 { self.size(&variables) } else { size });
        }
        sized
    }

    fn random_layer(&mut self) -> Layer {
        let dimension = 1 + u32::from(self.rng.u8(..8) == 0);
        let mut symbols = vec![];
        for symbol in 0..self.kernel.symbols.len() as SymbolId {
            symbols.extend((0..4).find_map(|_| {
                let sized = self.sized(symbol, dimension as usize);
                self.kernel
                    .under(&Layer { dimension, symbols: vec![] }, LayerKind::Plain)
                    .check_sized_type(&sized)
                    .is_ok()
                    .then_some(sized)
            }));
        }
        Layer { dimension, symbols }
    }

    /// What still fits the symbols, with now and then a sized type made anew.
    fn kept(&mut self, layer: &Layer) -> Layer {
        let (mut symbols, dimension) = (layer.symbols.clone(), layer.dimension as usize);
        for sized in &mut symbols {
            sized.rules = vec![vec![]; self.kernel.symbol(sized.symbol).rules.len()];
            if self.rng.u8(..8) == 0 {
                *sized = self.sized(sized.symbol, dimension);
            }
        }
        symbols.retain(|sized| {
            self.kernel.under(layer, LayerKind::Plain).check_sized_type(sized).is_ok()
        });
        Layer { symbols, dimension: layer.dimension }
    }

    /// Exempts rules, or gives up result sizes and then symbols, until the kernel accepts the layer.
    fn repair(&mut self, layer: &mut Layer) {
        loop {
            (0..layer.symbols.len()).for_each(|index| _ = self.choose_sizes(layer, index));
            if self.lie != Lie::None {
                return;
            }
            let Err(reject) = self.kernel.under(layer, LayerKind::Plain).check(&self.obligations)
            else {
                return;
            };
            let Some(&Location::Rule(rule)) = reject.location.first() else { return };
            let head = self.kernel.rules[rule as usize].head;
            let index = layer.symbols.partition_point(|sized| sized.symbol < head);
            let cells = self.kernel.argument_cells(head, layer.dimension as usize);
            let exempt = &mut layer.symbols[index].exempt;
            if let (Err(position), 1..) = (exempt.binary_search(&rule), self.rng.u8(..3)) {
                exempt.insert(position, rule);
                continue;
            }
            let results = &mut layer.symbols[index].sizes[cells..];
            if results.iter().all(|size| *size == Size::Infinity) {
                layer.symbols.remove(index);
            } else {
                results.fill(Size::Infinity);
            }
        }
    }

    /// Raises the sizes that a symbol's right sides choose, from 0, to meet their lower bounds.
    fn choose_sizes(&self, layer: &mut Layer, index: usize) -> Option<()> {
        let (sizes, dimension) = (self.kernel.sizes(), layer.dimension);
        let rules = &self.kernel.symbol(layer.symbols[index].symbol).rules;
        for (position, &rule) in rules.iter().enumerate() {
            let obligations = &self.obligations[rule as usize];
            let cells = obligations.right_start * dimension..obligations.slots * dimension;
            // The cell whose choice decides each cell, since arguments may share a variable.
            let mut deciders: Vec<Cell> = cells.clone().collect();
            for instance in obligations.uses.iter().map(|used| used.instance) {
                let sized = layer.symbols.iter().find(|sized| sized.symbol == instance.symbol);
                let base = instance.base * dimension;
                for (cell, size) in (base..).zip(sized.iter().flat_map(|sized| &sized.sizes)) {
                    deciders[(cell - cells.start) as usize] =
                        size.as_variable().map_or(cell, |v| base + v);
                }
            }
            layer.symbols[index].rules[position] =
                cells.clone().map(|cell| (cell, Size::number(0))).collect();
            for round in 0..if self.lie == Lie::Instances { 0 } else { 12 } {
                let (values, mut raised) = (
                    self.kernel.under(layer, LayerKind::Plain).evaluate(rule, obligations).ok()?,
                    false,
                );
                let chosen = &mut layer.symbols[index].rules[position];
                for &(lower, upper) in &obligations.inequalities {
                    for component in 0..dimension {
                        let cell = |slot| (slot * dimension + component) as usize;
                        let lower = lower.map_or(&Size::Infinity, |slot| &values[cell(slot)]);
                        let Some(offset) = cell(upper).checked_sub(cells.start as usize) else {
                            continue;
                        };
                        if !sizes.at_most(lower, &values[cell(upper)]).ok()? {
                            let size = &mut chosen[(deciders[offset] - cells.start) as usize].1;
                            *size = if round < 8 {
                                sizes.max(size, lower).ok()?
                            } else {
                                Size::Infinity
                            };
                            raised = true;
                        }
                    }
                }
                if !raised {
                    break;
                }
            }
        }
        Some(())
    }

    /// A step for the component, and what it leaves if it makes progress.
    fn decrease(
        &mut self,
        component: Component,
        layers: &[Layer],
        kept: &[Decrease],
    ) -> (Decrease, Option<Vec<Component>>) {
        let least = component[0].call;
        let mut step = Decrease::Unify { component: least };
        if component[0].rules.is_none() {
            return (step, self.kernel.unify(component).ok());
        }
        for attempt in 0..kept.len() + 8 {
            let (layer, measures) = match kept.get(attempt) {
                Some(Decrease::Measure { layer, measures, .. }) => (*layer, measures.clone()),
                _ => {
                    let layer = self.rng.usize(..layers.len());
                    (layer as u32, self.measures(&component, &layers[layer]))
                }
            };
            let strict = self.kernel.under(&layers[layer as usize], LayerKind::Plain).measure(
                &component,
                &self.obligations,
                &measures,
                &Default::default(),
            );
            step = Decrease::Measure { component: least, layer, measures };
            if let Some(strict) = strict.ok().filter(|strict| strict.contains(&true)) {
                let rest = component.into_iter().zip(strict).filter(|(_, strict)| !strict);
                return (step, self.kernel.split(rest.map(|(edges, _)| edges).collect()).ok());
            }
        }
        (step, None)
    }

    fn measures(&mut self, component: &Component, layer: &Layer) -> Vec<Measure> {
        let is_called = |sized: &&SizedSymbol| {
            component.iter().any(|edges| edges.used.instance.symbol == sized.symbol)
        };
        let measure = |sized: &SizedSymbol| {
            let count = 1 + u8::from(self.rng.u8(..4) == 0);
            let sizes = (0..count).map(|_| self.size(&variables(sized))).collect();
            Measure { symbol: sized.symbol, sizes }
        };
        layer.symbols.iter().filter(is_called).map(measure).collect()
    }
}
