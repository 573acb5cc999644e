//! Sized types and measures as `.cac`, so that they can be pasted back where a hint can say them.

use sizecert_certs::{Layer, Size, SizedSymbol, SymbolId};
use sizecert_syntax::print::Syntax;
use sizecert_verifier::workbench::{Result, SizedTheory};

use super::notation::{Notation, count};
use super::precedence::Precedence;

/// Whether sized types and measures are written as hints. The names of Dedukti and Lambdapi have
/// quotes and modules of their own, which `.cac` would quote again.
pub(super) fn are_hints(notation: &Notation, layers: &[Layer]) -> bool {
    are_plain(layers) && !matches!(notation.syntax(), Syntax::Dedukti | Syntax::Lambdapi)
}

/// Hints give one layer of plain sizes.
fn are_plain(layers: &[Layer]) -> bool {
    let is_plain = |sized: &SizedSymbol| {
        sized.exempt.is_empty() && !sized.sizes.iter().any(|size| matches!(size, Size::Minus(..)))
    };
    layers.len() <= 1
        && layers.iter().all(|layer| layer.dimension == 1 && layer.symbols.iter().all(is_plain))
}

/// What stands before the sized types.
pub(super) fn preface(notation: &Notation, layers: &[Layer]) -> String {
    match layers.len() {
        _ if are_hints(notation, layers) => {
            "These can be pasted back as hints. A missing size is inf.".into()
        }
_ if are_plain(layers) => "Sized types and measures. A missing size is inf.".into(),
        1 if layers[0].dimension == 1 => {
            "Sizes here subtract, stopping at 0, or exempt rules, which hints cannot say. A missing size is inf."
                .into()
        }
        1 => "Sizes are vectors here, which hints cannot say. A missing size is inf.".into(),
        many => {
            format!("Sizes come in {many} layers, which hints cannot say. A missing size is inf.")
        }
    }
}

pub(super) fn layer_title(id: usize, dimension: u32) -> String {
    match dimension {
        1 => format!("Layer {id}"),
        _ => format!("Layer {id}, vectors of {}", count(dimension as usize, "component")),
    }
}

/// `measure f : a, {b, c};`, or a comment where a hint would claim something else.
pub(super) fn measure_line(
    kernel: &SizedTheory,
    notation: &Notation,
    precedence: &Precedence,
    layers: &[Layer],
    symbol: SymbolId,
) -> Result<String> {
    let groups = precedence.groups(kernel, notation, layers, symbol)?;
    let (name, groups) = (notation.symbol(symbol), notation.list(groups, ", "));
    let class = precedence.classes.get(&precedence.class_of[symbol as usize]);
    let empty = precedence.measures[&symbol].iter().any(|(_, measure)| measure.sizes.is_empty());
    Ok(if !class.is_some_and(|class| class.has_statuses()) {
        format!("// {name} is measured by {groups}. With unification this need not be a status.")
    } else if empty || !are_plain(layers) {
        format!("// {name} is measured by {groups}")
    } else {
        format!("measure {name} : {groups};")
    })
}
