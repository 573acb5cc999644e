//! The user's sized types and measures, as the kernel's sizes.

use std::collections::BTreeMap;

use sizecert_certs::{Cell, Monomial, Size, SizedSymbol, SymbolId, Term};
use sizecert_syntax::{Diagnostic, Place, SizeToken, SizedTypeHint, Source, print};
use sizecert_verifier::workbench::{Budget, Node, SizedTheory, Sizes, Slot};

/// The work that multiplying out one size may take.
const WORK: u64 = 1 << 24;

#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    /// Scalar sized types, in increasing order of symbol. A constructor with a finite result size has
    /// that as its Σ, and any other has none yet.
    pub claims: Vec<SizedSymbol>,
    /// Multisets, compared from left to right.
    pub measures: BTreeMap<SymbolId, Vec<Vec<Size>>>,
}

/// For each name of a size variable: its cell, and the least value that the user gives it.
type Names<'a> = BTreeMap<&'a str, (Cell, u64)>;

struct Reader<'a> {
    source: &'a Source,
    kernel: &'a SizedTheory,
    leasts: BTreeMap<SymbolId, u64>,
}

impl Hints {
    /// The kernel must have its slots. The verifier has no `least`, so those sizes are shifted to start at 0.
    pub fn read(source: &Source, kernel: &SizedTheory) -> Result<Hints, Diagnostic> {
        let mut reader = Reader { source, kernel, leasts: BTreeMap::new() };
        for hint in &source.hints.leasts {
            if !kernel.symbol(hint.symbol).is_constant_type() {
                return Err(source.diagnostic(hint.place, "`least` needs a type that has no rules"));
            }
            reader.leasts.insert(hint.symbol, hint.least);
        }
        let (mut hints, mut names) = (Hints::default(), BTreeMap::new());
        for hint in &source.hints.types {
            hints.claims.push(reader.sized_type(hint, names.entry(hint.symbol).or_default())?);
        }
        hints.claims.sort_by_key(|claim| claim.symbol);
        for hint in &source.hints.measures {
            let names = names.entry(hint.symbol).or_default();
            let size = |tokens: &Vec<SizeToken>| match reader
                .size(tokens, names, None, hint.place)?
            {
                Size::Infinity => Err(source.diagnostic(hint.place, "a measure cannot hold `inf`")),
                size => Ok(size),
            };
            let groups = hint.groups.iter().map(|group| group.iter().map(size).collect());
            hints.measures.insert(hint.symbol, groups.collect::<Result<_, _>>()?);
        }
        Ok(hints)
    }
}

impl<'a> Reader<'a> {
    fn sized_type(
        &self,
        hint: &'a SizedTypeHint,
        names: &mut Names<'a>,
    ) -> Result<SizedSymbol, Diagnostic> {
        let (info, leaves) = (self.kernel.symbol(hint.symbol), self.leaves(hint.symbol));
        let mut annotations = vec![];
        for annotation in &hint.annotations {
            let Some(&Some(slot)) = leaves.get(annotation.occurrence as usize) else {
                let message = "no size can stand here: sizes go on types that have no rules, at a positive or negative position of an argument or a positive one of the result";
                return Err(self.source.diagnostic(annotation.place, message));
            };
            annotations.push((slot, annotation));
        }
        annotations.sort_by_key(|(slot, _)| *slot);
        let mut sizes = vec![Size::Infinity; self.kernel.slots(hint.symbol).len()];
        for (slot, annotation) in annotations {
            let error = |message: &str| self.source.diagnostic(annotation.place, message);
            let least = self
                .leasts
                .get(&self.kernel.slots(hint.symbol)[slot as usize].of)
                .copied()
                .unwrap_or(0);
            sizes[slot as usize] = match (
                self.kernel.slots(hint.symbol)[slot as usize].argument,
                &annotation.size[..],
            ) {
                (_, [SizeToken::Infinity]) => Size::Infinity,
                (Some(_), [SizeToken::Variable(name)]) => {
                    match *names.entry(name).or_insert((slot, least)) {
                        (cell, start) if start == least => Size::variable(cell),
                        _ => {
                            return Err(error(
                                "this size variable also stands on a type with another `least`",
                            ));
                        }
                    }
                }
                (Some(_), _) => {
                    return Err(error(
                        "a size in an argument must be a variable or `inf`, since a sized type may not narrow a symbol's domain",
                    ));
                }
                (None, tokens) => {
                    let size = self.size(tokens, names, Some(least), annotation.place)?;
                    subtract(size, least)
                        .ok_or_else(|| error("this size can be below the `least` of its type"))?
                }
            };
        }
        let result = sizes.get(self.kernel.argument_cells(hint.symbol, 1));
        let sigma = result
            .filter(|size| {
                self.kernel.meaning().accessible(hint.symbol).is_some() && **size != Size::Infinity
            })
            .cloned();
        Ok(SizedSymbol {
            symbol: hint.symbol,
            sizes,
            sigma: sigma.into_iter().collect(),
            rules: vec![vec![]; info.rules.len()],
            exempt: vec![],
        })
    }

    /// The slot, if any, of each symbol in a type as the source writes it.
    fn leaves(&self, symbol: SymbolId) -> Vec<Option<Slot>> {
        let statement = &self.source.statement;
        let (mut open, mut leaves) = (
            vec![(statement.symbols[symbol as usize].ty, self.kernel.sized_type(symbol).ty)],
            vec![],
        );
        while let Some((written, sized)) = open.pop() {
            let node = self.kernel.terms[sized].node;
            match (statement.terms[written as usize], node.children()) {
                (Term::Symbol(_), _) => {
                    leaves.push(if let Node::Sized(_, slot) = node { Some(slot) } else { None })
                }
                (
                    Term::Apply(l, r) | Term::Lambda(l, r) | Term::Product(l, r),
                    Some((left, right)),
                ) => open.extend([(r, right), (l, left)]),
                _ => {}
            }
        }
        leaves
    }

    /// A variable that no argument has takes the value `free`: the claim for all its values is the
    /// claim for its least.
    fn size(
        &self,
        tokens: &[SizeToken],
        names: &Names,
        free: Option<u64>,
        place: Place,
    ) -> Result<Size, Diagnostic> {
        let budget = Budget::new(WORK);
        let (sizes, mut stack) = (Sizes::new(&budget), Vec::<Size>::new());
        for token in tokens {
            let size = match token {
                SizeToken::Number(number) => Ok(Size::number(*number)),
                SizeToken::Infinity => Ok(Size::Infinity),
                SizeToken::Variable(name) => match (names.get(name.as_str()), free) {
                    (Some(&(cell, least)), _) => {
                        sizes.add(&Size::variable(cell), &Size::number(least))
                    }
                    (None, Some(least)) => Ok(Size::number(least)),
                    (None, None) => {
                        let message = format!(
                            "`{}` is not a size variable of an argument in the symbol's type",
                            print::name(name)
                        );
                        return Err(self.source.diagnostic(place, message));
                    }
                },
                operator => {
                    let (right, left) = (
                        stack.pop().unwrap_or(Size::Infinity),
                        stack.pop().unwrap_or(Size::Infinity),
                    );
                    match operator {
                        SizeToken::Add => sizes.add(&left, &right),
                        SizeToken::Multiply => sizes.multiply(&left, &right),
                        _ => sizes.max(&left, &right),
                    }
                }
            };
            stack.push(size.map_err(|_| self.source.diagnostic(place, "this size is too large: multiplied out, it is past the limit of 64 bits a number, or on work"))?);
        }
        Ok(stack.pop().unwrap_or(Size::Infinity))
    }
}

/// `size - least`, if that is a size.
fn subtract(size: Size, least: u64) -> Option<Size> {
    let Size::Max(mut polynomials) = size else { return Some(size) };
    for polynomial in polynomials.iter_mut().filter(|_| least > 0) {
        let constant: &mut Monomial =
            polynomial.first_mut().filter(|monomial| monomial.variables.is_empty())?;
        constant.coefficient = constant.coefficient.checked_sub(least)?;
        polynomial.retain(|monomial| monomial.coefficient > 0);
    }
    Some(Size::Max(polynomials))
}
