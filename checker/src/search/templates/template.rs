//! A symbol's sized type with unknown coefficients.
//!
//! Its size variables are numbered as its argument cells are. One more, after them, may be shared
//! by several slots, which is how a function argument is tied to the data that it is applied to.

use std::collections::BTreeMap;

use sizecert_certs::{Cell, Firing, RuleId, Size, SizedSymbol, SymbolId, TermId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{SizedTheory, SlotInfo, Valuation};

use super::Family;
use super::algebra::{Algebra, Value};
use super::circuit::{FALSE, TRUE};
use super::founding::gives_stage;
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
    /// Whether its two arguments may change places, so that only symmetric sizes will do.
    pub commutes: bool,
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
        let is_stage = |slot: &SlotInfo| family.founding && gives_stage(kernel, symbol, slot);
        let is_input = |slot: &SlotInfo| {
            is_stage(slot) || slot.positive && (slot.direct || !family.subtracts())
        };
        let may_share = |slot: &SlotInfo| {
            is_stage(slot) || !is_accessible(slot.argument) && !info.rules.is_empty()
        };
        let shares =
            family.sharing && arguments.iter().any(|slot| !slot.positive && may_share(slot));
        let mut holds = vec![];
        for (own, slot) in arguments.iter().enumerate() {
            let shared = if shares && (slot.positive || may_share(slot)) {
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
            commutes: !shares
                && info.rules.iter().any(|&rule| kernel.rule(rule).firing == Firing::Equation),
            ..Template::default()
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
            commutes: false,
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

    /// The sized type that a model gives, and the measure if there is one.
    pub fn decode(
        &self,
        valuation: Valuation,
        algebra: &Algebra,
        symbol: SymbolId,
        model: &Model,
    ) -> Result<(SizedSymbol, Option<Size>), Reject> {
        let (kernel, dimension) = (valuation.theory, valuation.layer.dimension as usize);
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
            valuation
                .sizes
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
