//! The order of types, the constructors, and the sized types.

use std::collections::BTreeMap;

use serde::Serialize;
use sizecert_certs::{Layer, Polarity, Size, SizedSymbol, SymbolId, TermId};
use sizecert_verifier::workbench::{LayerKind, Result, SizedTheory, Terms, Valuation};

use super::hints::layer_title;
use super::notation::Notation;
use super::sizes::{Letters, SizeWriter};
use super::subject::Subject;

#[derive(Serialize)]
pub(super) struct Declaration {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    /// A constructor's size function, where it is not just the size of its result.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma: Option<String>,
    /// The rules that need not keep the result size, if there are any.
    pub exempt: Option<String>,
}

#[derive(Serialize)]
pub(super) struct TypeSymbol {
    pub name: String,
    /// With universes, its level.
    pub rank: u32,
    pub defined: bool,
    /// `data`, `defined`, `universe` or `decoder`.
    pub role: &'static str,
    /// `+`, `-` or `=` for each parameter.
    pub polarities: String,
    pub constructors: Vec<Constructor>,
}

#[derive(Serialize)]
pub(super) struct Constructor {
    pub name: String,
    pub arity: usize,
    /// Counted from 1.
    pub accessible: Vec<usize>,
}

#[derive(Serialize)]
pub(super) struct SizedTypes {
    pub dimension: u32,
    /// `plain`, `signed` or `founding`.
    pub kind: &'static str,
    /// How many of the last components are at most 0.
    pub falling: u32,
    /// None for a layer that is alone and plain.
    pub title: Option<String>,
    pub symbols: Vec<Declaration>,
}

impl Declaration {
    pub fn plain(terms: &Terms, notation: &Notation, symbol: SymbolId, ty: TermId) -> Declaration {
        let ty = notation.term(terms, &notation.scope_of_type(symbol), ty);
        Declaration { name: notation.symbol(symbol), ty, sigma: None, exempt: None }
    }

    /// The sized type must have been checked.
    pub fn sized(
        under: Valuation,
        notation: &Notation,
        sized: &SizedSymbol,
    ) -> Result<Declaration> {
        let (kernel, dimension) = (under.theory, under.layer.dimension);
        let (sizes, sigma) = (normal(under, &sized.sizes)?, normal(under, &sized.sigma)?);
        let letters = &Letters::of_symbol(sized, dimension);
        let writer = SizeWriter::new(notation, letters, under);
        let annotation = |slot| writer.annotation(&sizes, slot);
        let scope = notation.scope_of_type(sized.symbol);
        let result = &sizes[kernel.argument_cells(sized.symbol, dimension as usize)..];
        Ok(Declaration {
            name: notation.symbol(sized.symbol),
            ty: notation.sized_term(
                &kernel.terms,
                &scope,
                &annotation,
                kernel.sized_type(sized.symbol).ty,
            ),
            sigma: (!result.starts_with(&sigma)).then(|| writer.vector(&sigma)),
            exempt: (!sized.exempt.is_empty())
                .then(|| notation.list(sized.exempt.iter().map(u32::to_string), ", ")),
        })
    }

    /// As `.cac`.
    pub fn line(&self) -> String {
        let sigma = self.sigma.as_ref().map(|sigma| format!("  // size function {sigma}"));
        let exempt = self
            .exempt
            .as_ref()
            .map(|rules| format!("  // inf where a use might reach rule {rules}"));
        format!(
            "symbol {} : {};{}{}",
            self.name,
            self.ty,
            sigma.unwrap_or_default(),
            exempt.unwrap_or_default()
        )
    }
}

pub(super) fn normal(under: Valuation, sizes: &[Size]) -> Result<Vec<Size>> {
    sizes.iter().map(|size| under.sizes.normalize(size)).collect()
}

/// The symbols to which a layer gives some size other than `inf`.
pub(super) fn with_sizes(layer: &Layer) -> impl Iterator<Item = &SizedSymbol> {
    let finite = |size: &Size| *size != Size::Infinity;
    layer.symbols.iter().filter(move |sized| sized.sizes.iter().chain(&sized.sigma).any(finite))
}

impl SizedTypes {
    pub fn new(
        kernel: &SizedTheory,
        notation: &Notation,
        subject: &Subject,
        id: usize,
    ) -> Result<SizedTypes> {
        notation.spend(160);
        let under = subject.under(kernel, id)?;
        let declare = |sized| Declaration::sized(under, notation, sized);
        let symbols =
            notation.fitting(with_sizes(under.layer)).map(declare).collect::<Result<_>>()?;
        let (kind, falling) = match under.kind {
            LayerKind::Plain => ("plain", 0),
            LayerKind::Signed(falling) => ("signed", falling),
            LayerKind::Founding => ("founding", 0),
        };
        let title = layer_title(subject, id);
        Ok(SizedTypes { dimension: under.layer.dimension, kind, falling, title, symbols })
    }
}

fn role(kernel: &SizedTheory, symbol: SymbolId) -> &'static str {
    match kernel.meaning().levels() {
        Some(levels) if levels.is_universe(symbol) => "universe",
        Some(levels) if levels.is_decoder(symbol) => "decoder",
        _ if kernel.symbol(symbol).is_constant_type() => "data",
        _ => "defined",
    }
}

/// The type-level symbols, least first.
pub(super) fn types(kernel: &SizedTheory, notation: &Notation) -> Vec<TypeSymbol> {
    let mut constructors = BTreeMap::<_, Vec<_>>::new();
    let mut order = vec![];
    for (symbol, info) in (0..).zip(&kernel.symbols) {
        if let (Some(flags), Some(target)) = (kernel.meaning().accessible(symbol), info.target) {
            constructors.entry(target).or_default().push((symbol, flags));
        }
        order.extend(info.is_type.then_some((kernel.meaning().rank(symbol), symbol)));
    }
    order.sort_unstable();
    let constructor = |&(symbol, flags): &(SymbolId, &[bool])| {
        notation.spend(32 + 8 * flags.len());
        let accessible = (1..).zip(flags).filter(|(_, flag)| **flag).map(|(place, _)| place);
        let (name, accessible) = (notation.symbol(symbol), accessible.collect());
        Constructor { name, arity: flags.len(), accessible }
    };
    let sign = |polarity: &Polarity| match polarity {
        Polarity::Positive => "+".into(),
        Polarity::Negative => "-".into(),
        Polarity::Invariant => "=".into(),
    };
    let describe = |(rank, symbol)| TypeSymbol {
        name: notation.symbol(symbol),
        rank,
        defined: !kernel.symbol(symbol).is_constant_type(),
        role: role(kernel, symbol),
        polarities: notation
            .list(kernel.meaning().polarities[symbol as usize].iter().map(sign), " "),
        constructors: (notation.fitting(constructors.get(&symbol).into_iter().flatten()))
            .map(constructor)
            .collect(),
    };
    notation.fitting(order).map(describe).collect()
}
