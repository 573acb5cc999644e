//! Signed layers. A rising variable is a natural number, and a falling one an integer at most 0.
//! Every size is still an upper bound, so a falling one bounds its data from below.

use crate::kernel::prelude::*;

#[derive(Clone, Copy, Debug)]
pub(super) struct Signs {
    dimension: u32,
    rising: u32,
}

impl Signs {
    pub fn of(layer: &Layer, kind: LayerKind) -> Option<Signs> {
        let LayerKind::Signed(falling) = kind else { return None };
        let rising = layer.dimension.saturating_sub(falling);
        Some(Signs { dimension: layer.dimension.max(1), rising })
    }

    fn is_falling(self, cell: Cell) -> bool {
        cell % self.dimension >= self.rising
    }

    pub fn falls(self, monomial: &Monomial) -> bool {
        monomial.variables.first().is_some_and(|&cell| self.is_falling(cell))
    }
}

impl Valuation<'_, '_> {
    /// Sizes are linear, and each value that a variable can take has that variable's sign.
    pub(super) fn check_signs(self, signs: Signs, sized: &SizedSymbol) -> Result<()> {
        written(sized).try_for_each(check_linear)?;
        let arguments = self.argument_cells(sized.symbol);
        for (cell, size) in (0..).zip(&sized.sizes[..arguments]) {
            let own_sign = |name| signs.is_falling(name) == signs.is_falling(cell);
            require(size.as_variable().is_none_or(own_sign), Fault::Sign)?;
        }
        let results = (0..).zip(&sized.sizes).skip(arguments);
        let chosen = sized.rules.iter().flatten().map(|(cell, size)| (*cell, size));
        let values = results.chain(chosen).chain((0..).zip(&sized.sigma));
        for (_, size) in values.filter(|&(cell, _)| !signs.is_falling(cell)) {
            self.check_natural(size)?;
        }
        for sigma in sized.sigma.iter().skip(signs.rising as usize) {
            let sigma = self.sizes.normalize(sigma)?;
            self.sizes.require_at_most(&sigma, &Size::number(0), Fault::Sign)?;
        }
        Ok(())
    }

    pub(in crate::kernel) fn check_natural(self, size: &Size) -> Result<()> {
        check_linear(size)?;
        self.sizes.require_at_most(&Size::number(0), &self.sizes.normalize(size)?, Fault::Sign)
    }
}

/// A product is not monotone on negative numbers, and there is no least integer for an empty maximum.
fn check_linear(size: &Size) -> Result<()> {
    let Some((sums, _)) = size.parts() else { return Ok(()) };
    let is_linear = sums.iter().flatten().all(|monomial| monomial.variables.len() <= 1);
    require(is_linear && !sums.is_empty(), Fault::Sign)
}
