//! The ARI formats `TRS` and `higher-order`.

mod expressions;
mod term;

use std::collections::BTreeMap;

use sizecert_certs::{Calculus, Matching};

use crate::builder::{Builder, Draft};
use crate::characters::is_number;
use crate::fault::{Fault, Result, cite};
use crate::scope::{Side, Variables};
use crate::sorts::{self, Function, Sorts};
use expressions::{Expression, Expressions};
use term::Reader;

/// The items of a file, without their keywords.
#[derive(Default)]
struct Items<'a> {
    sorts: BTreeMap<&'a str, usize>,
    /// Each name, with its arity or its type.
    functions: Vec<[Expression<'a>; 2]>,
    /// Each rule, with its sides.
    rules: Vec<[Expression<'a>; 3]>,
}

pub(crate) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    let expressions = Expressions::parse(text)?;
    let mut rest = expressions.items().filter(|&item| keyword(item) != Some("meta-info"));
    let higher_order = is_higher_order(rest.next())?;
    let mut items = Items::default();
    for item in rest {
        items.add(item, higher_order)?;
    }
    let sorts = if higher_order { items.typed(builder)? } else { items.first_order(builder)? };
    let mut reader = Reader { builder, sorts, higher_order };
    if higher_order {
        for [name, ty] in items.functions {
            let ty = reader.ty(ty)?;
            reader.builder.declare(name.offset(), name.name()?, ty, 0)?;
        }
    }
    for [rule, left, right] in items.rules {
        let mut variables = Variables::default();
        let left = reader.term(left, Side::Left, &mut variables)?;
        let right = reader.term(right, Side::Right, &mut variables)?;
        let draft = Draft::new(rule.offset(), variables, left, right);
        reader.builder.note_arities(&draft);
        reader.builder.rule(draft)?;
    }
    Ok(())
}

fn keyword(item: Expression<'_>) -> Option<&str> {
    item.children().next()?.word()
}

fn is_higher_order(first: Option<Expression>) -> Result<bool> {
    let Some(item) = first.filter(|&item| keyword(item) == Some("format")) else {
        let offset = first.map_or(0, Expression::offset);
        return Err(Fault::invalid(offset, "an ARI file starts with `(format ...)`"));
    };
    if let Some(format) = item.children().nth(1)
        && !matches!(format.name()?, "TRS" | "higher-order")
    {
        let name = cite(format.name()?);
        let message =
            format!("the ARI format {name} is not supported, only `TRS` and `higher-order`");
        return Err(Fault::unsupported(format.offset(), message));
    }
    let [_, format] = parts(item, "(format name)")?;
    Ok(format.name()? == "higher-order")
}

/// The `N` parts of an item, which may be followed only by attributes that change nothing.
fn parts<'a, const N: usize>(item: Expression<'a>, form: &str) -> Result<[Expression<'a>; N]> {
    let mut rest = item.children();
    let parts: Vec<_> = rest.by_ref().take(N).collect();
    while let Some(extra) = rest.next() {
        let value = rest.next().and_then(Expression::word).filter(|value| is_number(value));
        let message = match (extra.word(), value.map(|value| value.trim_start_matches('0'))) {
            (Some(":cost"), Some("")) => "relative rules (`:cost 0`) are not supported".into(),
            (Some(":cost"), Some(_)) if keyword(item) == Some("rule") => continue,
            (Some(name), _) if name.starts_with(':') => {
                format!("the attribute {} is not supported", cite(name))
            }
            _ => return Err(extra.expected(&format!("the end of `{form}`"))),
        };
        return Err(Fault::unsupported(extra.offset(), message));
    }
    parts.try_into().map_err(|_| Fault::invalid(item.offset(), format!("expected `{form}`")))
}

impl<'a> Items<'a> {
    fn add(&mut self, item: Expression<'a>, higher_order: bool) -> Result<()> {
        match keyword(item) {
            Some("sort") if higher_order => {
                let [_, name] = parts(item, "(sort name)")?;
                if self.sorts.insert(name.name()?, name.offset()).is_some() {
                    let message = format!("the sort {} is declared twice", cite(name.name()?));
                    return Err(Fault::invalid(name.offset(), message));
                }
            }
            Some("fun") => {
                let form = if higher_order { "(fun name type)" } else { "(fun name arity)" };
                let [_, name, description] = parts(item, form)?;
                self.functions.push([name, description]);
            }
            Some("rule") => {
                let [_, left, right] = parts(item, "(rule left right)")?;
                self.rules.push([item, left, right]);
            }
            Some("format") => return Err(Fault::invalid(item.offset(), "a second `format`")),
            Some(other) => {
                let message = format!("the item {} is not supported in this format", cite(other));
                return Err(Fault::unsupported(item.offset(), message));
            }
            None => return Err(item.expected("`(fun ...)` or `(rule ...)`")),
        }
        Ok(())
    }

    /// Declares the sorts.
    fn typed(&self, builder: &mut Builder) -> Result<Sorts<'a>> {
        builder.statement.calculus = Calculus::LambdaPi;
        builder.statement.matching = Matching::HigherOrder;
        let names = self.functions.iter().map(|[name, _]| name.name()).collect::<Result<_>>()?;
        Sorts::declare(builder, &self.sorts, &names)
    }

    /// Declares the one sort and the functions.
    fn first_order(&self, builder: &mut Builder) -> Result<Sorts<'a>> {
        let function = |&[name, arity]: &[Expression<'a>; 2]| {
            let digits = arity.word().ok_or_else(|| arity.expected("an arity"))?;
            let arity = sorts::arity(arity.offset(), digits)?;
            Ok(Function { offset: name.offset(), name: name.name()?, arity })
        };
        sorts::first_order(
            builder,
            &self.functions.iter().map(function).collect::<Result<Vec<_>>>()?,
        )
    }
}
