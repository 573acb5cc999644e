//! ARI, the S-expressions of the termination competition.

mod expressions;
mod item;
mod term;

use sizecert_certs::{Calculus, Matching};

use crate::builder::Builder;
use crate::category::CONTEXT_SENSITIVE;
use crate::fault::Result;
use crate::sorts::{self, Function, Sorts};
use expressions::{Expression, Expressions};
use item::{Features, Items};
use term::Reader;

pub(crate) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    let expressions = Expressions::parse(text)?;
    let mut rest = expressions.items().filter(|&item| keyword(item) != Some("meta-info"));
    let features = Features::of_first_item(rest.next())?;
    let mut items = Items { features, ..Items::default() };
    for item in rest {
        items.add(item)?;
    }
    if features.replacement_maps {
        builder.usage.strategy = Some(CONTEXT_SENSITIVE);
    }
    let higher_order = features.higher_order;
    let sorts = if higher_order { items.typed(builder)? } else { items.first_order(builder)? };
    let calculus = builder.statement.calculus;
    let mut reader = Reader { builder, sorts, higher_order };
    if higher_order {
        for item::Function { name, description, .. } in items.functions {
            let ty = reader.ty(description)?;
            reader.builder.declare(name.offset(), name.name()?, ty, 0)?;
        }
    }
    for rule in items.rules {
        let (mut draft, conditions) =
            rule.read(calculus, |term, side, variables| reader.term(term, side, variables))?;
        draft.firing = reader.builder.terms.conditional(&conditions);
        reader.builder.note_arities(&draft);
        reader.builder.rule(draft)?;
    }
    Ok(())
}

fn keyword(item: Expression<'_>) -> Option<&str> {
    item.children().next()?.word()
}

impl<'a> Items<'a> {
    /// Declares the sorts.
    fn typed(&self, builder: &mut Builder) -> Result<Sorts<'a>> {
        builder.statement.calculus = Calculus::LambdaPi;
        builder.statement.matching = Matching::HigherOrder;
        let names = self.functions.iter().map(|f| f.name.name()).collect::<Result<_>>()?;
        Sorts::declare(builder, &self.sorts, &names)
    }

    /// Declares the one sort and the functions.
    fn first_order(&self, builder: &mut Builder) -> Result<Sorts<'a>> {
        let mut functions = vec![];
        for &item::Function { name, description, theory } in &self.functions {
            let digits = description.word().ok_or_else(|| description.expected("an arity"))?;
            let arity = sorts::arity(description.offset(), digits)?;
            functions.push(Function { offset: name.offset(), name: name.name()?, arity, theory });
        }
        sorts::first_order(builder, &functions)
    }
}
