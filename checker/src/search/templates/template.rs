//! A symbol's sized type with unknown coefficients.
//!
//! Its size variables are numbered as its argument cells are. One more, after them, may be shared
//! by several slots, which is how a function argument is tied to the data that it is applied to.

use std::collections::BTreeMap;

use sizecert_certs::{Cell, RuleId, Size, SizedSymbol, SymbolId, TermId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{SizedTheory, SlotInfo};

use super::algebra::{Algebra, DEBT, Form, Value};
use super::circuit::{FALSE, TRUE};
use super::{Family, Shape};
use crate::search::solvers::{Literal, Model};

#[derive(Default)]
pub(super) struct Template {
    /// For each slot of an argument, the variables that it may hold, each with the literal that says
    /// so. It holds at most one, and is `inf` otherwise.
    pub holds: Vec<Vec<(Literal, usize)>>,
    /// How many vectors of variables there are.
    pub variables: usize,
    /// Those of them that a size may mention.
    pub inputs: Vec<usize>,
    /// For each slot of the result, its components. They are made when first needed.
    pub results: Vec<Option<Vec<Value>>>,
    /// For a constructor, made when first needed. Its result, where finite, is the same.
    pub sigma: Option<Vec<Value>>,
    pub measure: Option<Value>,
    /// The rules that a use may reach, each with a literal that holds it to the result's sizes.
    pub kept: BTreeMap<RuleId, Literal>,
    /// For each use whose result is read, a literal that is true if it may reach a rule that is not kept.
    pub escapes: BTreeMap<TermId, Literal>,
}

impl Template {
    pub fn new(
        kernel: &SizedTheory,
        algebra: &mut Algebra,
        family: &Family,
        symbol: SymbolId,
    ) -> Template {
        let (info, count) = (kernel.symbol(symbol), kernel.argument_cells(symbol, 1));
        let (arguments, results) = kernel.slots(symbol).split_at(count);
        let is_accessible = |argument: Option<u32>| {
            kernel
                .meaning()
                .accessible(symbol)
                .zip(argument)
                .is_some_and(|(flags, index)| flags[index as usize])
        };
        let shares = family.sharing
            && !info.rules.is_empty()
            && arguments.iter().any(|slot| !slot.positive && !is_accessible(slot.argument));
        let is_input = |slot: &SlotInfo| slot.positive && (slot.direct || family.debt == 0);
        let mut holds = vec![];
        for (own, slot) in arguments.iter().enumerate() {
            let shared = if shares && (slot.positive || !is_accessible(slot.argument)) {
                algebra.circuit.fresh()
            } else {
                FALSE
            };
            let options = [(if is_input(slot) { -shared } else { FALSE }, own), (shared, count)];
            holds.push(options.into_iter().filter(|&(literal, _)| literal != FALSE).collect());
        }
        let inputs = (0..count)
            .filter(|&slot| is_input(&arguments[slot]))
            .chain(shares.then_some(count))
            .collect();
        Template {
            holds,
            variables: count + 1,
            inputs,
            results: vec![None; results.len()],
            sigma: None,
            measure: None,
            kept: BTreeMap::new(),
            escapes: BTreeMap::new(),
        }
    }

    /// The user's sized type, which is scalar.
    pub fn claimed(kernel: &SizedTheory, algebra: &mut Algebra, claim: &SizedSymbol) -> Template {
        let (arguments, results) = claim.sizes.split_at(kernel.argument_cells(claim.symbol, 1));
        let holds = arguments
            .iter()
            .map(|size| size.as_variable().map(|cell| (TRUE, cell as usize)).into_iter().collect())
            .collect();
        Template {
            holds,
            variables: arguments.len(),
            inputs: (0..arguments.len())
                .filter(|&cell| arguments[cell].as_variable() == Some(cell as Cell))
                .collect(),
            results: results.iter().map(|size| Some(vec![algebra.known(size)])).collect(),
            sigma: claim.sigma.first().map(|size| vec![algebra.known(size)]),
            measure: None,
            kept: kernel.symbol(claim.symbol).rules.iter().map(|&rule| (rule, TRUE)).collect(),
            escapes: BTreeMap::new(),
        }
    }

    /// The variables that a size may mention.
    pub fn cells(&self, dimension: usize) -> Vec<Cell> {
        let cells = self.inputs.iter().flat_map(|input| (input * dimension..).take(dimension));
        cells.map(|cell| cell as Cell).collect()
    }

    /// One component of a size, with unknown coefficients.
    pub fn unknown(&self, algebra: &mut Algebra, family: &Family) -> Value {
        let cells = self.cells(family.dimension);
        let mut products: Vec<Vec<Cell>> = cells.iter().map(|&cell| vec![cell]).collect();
        if let Shape::Products { squares } = family.shape {
            let pairs = cells.iter().flat_map(|&a| cells.iter().map(move |&b| vec![a, b]));
            products
                .extend(pairs.filter(|pair| pair[0] < pair[1] || squares && pair[0] == pair[1]));
        }
        let groups = match family.shape {
            Shape::Either => {
                [&products[..]].into_iter().chain(products.chunks(1).skip(1)).collect()
            }
            _ => vec![&products[..]],
        };
        let debt = (family.debt > 0 && !cells.is_empty()).then(|| DEBT.to_vec());
        let offset = usize::from(algebra.offsets);
        let mut form = |products: &[Vec<Cell>]| -> Form {
            let most = |variables: &[Cell]| match variables.len() {
                0 => family.constant + offset,
                1 if variables == DEBT => family.debt,
                1 => family.coefficient + offset,
                _ => 1,
            };
            products
                .iter()
                .chain([&vec![]])
                .chain(&debt)
                .map(|variables| (variables.clone(), algebra.circuit.unknown(most(variables))))
                .collect()
        };
        Value { forms: groups.into_iter().map(&mut form).collect(), infinite: FALSE }
    }

    /// The sized type that a model gives, and the measure if there is one.
    pub fn decode(
        &self,
        kernel: &SizedTheory,
        algebra: &Algebra,
        (symbol, dimension): (SymbolId, usize),
        model: &Model,
    ) -> Result<(SizedSymbol, Option<Size>), Reject> {
        // A variable is named by the first slot that holds it, and is 0 if none does.
        let (mut names, mut sizes) = (vec![Size::number(0); self.variables * dimension], vec![]);
        for options in &self.holds {
            let held = options.iter().find(|&&(literal, _)| model.holds(literal));
            for component in 0..dimension {
                let name = held.map(|&(_, variable)| &mut names[variable * dimension + component]);
                sizes.push(name.map_or(Size::Infinity, |name| {
                    if name.as_variable().is_none() {
                        *name = Size::variable(sizes.len() as Cell);
                    }
                    name.clone()
                }));
            }
        }
        let size = |value: &Value| {
            kernel
                .sizes()
                .substitute(&algebra.decode(value, model), |cell| Ok(&names[cell as usize]))
        };
        let vector = |values: &Option<Vec<Value>>, default: Size| -> Result<Vec<Size>, Reject> {
            values
                .as_ref()
                .map_or(Ok(vec![default; dimension]), |values| values.iter().map(size).collect())
        };
        let info = kernel.symbol(symbol);
        let is_exempt =
            |rule: &RuleId| !self.kept.get(rule).is_some_and(|&literal| model.holds(literal));
        let mut exempt: Vec<RuleId> = info.rules.iter().copied().filter(is_exempt).collect();
        // A result size that no use gets is left out.
        let is_useless =
            !exempt.is_empty() && self.escapes.values().all(|&literal| model.holds(literal));
        let first = sizes.len();
        for result in &self.results {
            sizes.extend(vector(if is_useless { &None } else { result }, Size::Infinity)?);
        }
        if sizes[first..].iter().all(|size| *size == Size::Infinity) {
            exempt.clear();
        }
        let sigma = if kernel.meaning().accessible(symbol).is_some() {
            vector(&self.sigma, Size::number(0))?
        } else {
            vec![]
        };
        let sized =
            SizedSymbol { symbol, sizes, sigma, rules: vec![vec![]; info.rules.len()], exempt };
        Ok((sized, self.measure.as_ref().map(size).transpose()?))
    }
}
