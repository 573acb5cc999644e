//! Sized types and measures as `.cac`, so that they can be pasted back where a hint can say them.

use sizecert_certs::{Decrease, Layer, Proof, Size, SizedSymbol, SymbolId};
use sizecert_syntax::print::Syntax;
use sizecert_verifier::workbench::{LayerKind, Result, SizedTheory};

use super::notation::{Notation, count};
use super::precedence::Precedence;
use super::subject::Subject;

/// Whether sized types and measures are written as hints. The names of Dedukti and Lambdapi have
/// quotes and modules of their own, which `.cac` would quote again.
pub(super) fn are_hints(notation: &Notation, subject: &Subject) -> bool {
    let is_subterm = |step: &Decrease| matches!(step, Decrease::Subterm { .. });
    let is_core = matches!(subject.certificate.proof, Proof::Terminates(_))
        && !subject.proof.decreases.iter().any(is_subterm);
    let is_cac_enough = !matches!(notation.syntax(), Syntax::Dedukti | Syntax::Lambdapi);
    are_plain(subject) && is_core && is_cac_enough
}

/// Hints give one layer of plain sizes.
fn are_plain(subject: &Subject) -> bool {
    let is_plain = |sized: &SizedSymbol| {
        sized.exempt.is_empty() && !sized.sizes.iter().any(|size| matches!(size, Size::Minus(..)))
    };
    let layers = &subject.proof.layers;
    layers.len() <= 1
        && subject.kinds.iter().all(|&kind| kind == LayerKind::Plain)
        && layers.iter().all(|layer| layer.dimension == 1 && layer.symbols.iter().all(is_plain))
}

/// What stands before the sized types.
pub(super) fn preface(notation: &Notation, subject: &Subject) -> String {
    let start = match (&subject.proof.layers[..], &subject.kinds[..]) {
        _ if are_hints(notation, subject) => "These can be pasted back as hints".into(),
        _ if are_plain(subject) => return "A missing size is inf.".into(),
        (_, [LayerKind::Signed(_)]) => "Sizes are signed here, which hints cannot say".into(),
        (_, [LayerKind::Founding]) => "Sizes here give types their meaning".into(),
        ([Layer { dimension: 1, .. }], _) => {
            "Sizes here subtract, stopping at 0, or exempt rules, which hints cannot say".into()
        }
        ([_], _) => "Sizes are vectors here, which hints cannot say".into(),
        (many, _) => format!("Sizes come in {} layers, which hints cannot say", many.len()),
    };
    start + ". A missing size is inf."
}

/// None for a layer that is alone and plain.
pub(super) fn layer_title(subject: &Subject, id: usize) -> Option<String> {
    let dimension = subject.proof.layers[id].dimension;
    let mut title = format!("Layer {id}");
    if dimension != 1 {
        title += &format!(", vectors of {}", count(dimension as usize, "component"));
    }
    Some(match subject.kinds[id] {
        LayerKind::Plain if subject.kinds.len() == 1 => return None,
        LayerKind::Plain => title,
        LayerKind::Signed(0) => title + ", signed: a difference may be negative",
        LayerKind::Signed(1) => {
            title + ", signed: the last is at most 0, and -n in it means at least n"
        }
        LayerKind::Signed(falling) => {
            format!(
                "{title}, signed: the last {falling} are at most 0, and -n in one means at least n"
            )
        }
        LayerKind::Founding => title + ", founding: a negative occurrence is of a smaller size",
    })
}

/// `measure f : a, {b, c};`, or a comment where a hint would claim something else.
pub(super) fn measure_line(
    kernel: &SizedTheory,
    notation: &Notation,
    precedence: &Precedence,
    symbol: SymbolId,
) -> Result<String> {
    let groups = precedence.groups(kernel, notation, symbol)?;
    let (name, groups) = (notation.symbol(symbol), notation.list(groups, ", "));
    let class = precedence.classes.get(&precedence.class_of[symbol as usize]);
    let are_sizes = precedence.measures[&symbol].iter().all(|gauge| gauge.is_of_sizes());
    Ok(if !class.is_some_and(|class| class.has_statuses()) {
        format!("// {name} is measured by {groups}. With unification this need not be a status.")
    } else if !are_sizes || !are_plain(precedence.subject) {
        format!("// {name} is measured by {groups}")
    } else {
        format!("measure {name} : {groups};")
    })
}
