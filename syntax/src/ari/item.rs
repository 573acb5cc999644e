//! The items of an ARI file, and which of them each format allows.

use std::collections::BTreeMap;

use super::expressions::Expression;
use super::keyword;
use crate::characters::is_number;
use crate::draft::{Theory, Written};
use crate::fault::{Fault, Result, cite};

/// What a format has beyond `TRS`.
#[derive(Clone, Copy, Default)]
pub(super) struct Features {
    pub higher_order: bool,
    pub conditions: bool,
    pub theories: bool,
    pub replacement_maps: bool,
}

pub(super) struct Function<'a> {
    pub name: Expression<'a>,
    /// Its arity, or its type.
    pub description: Expression<'a>,
    pub theory: Option<Theory>,
}

/// The items of a file, without their keywords.
#[derive(Default)]
pub(super) struct Items<'a> {
    pub features: Features,
    pub sorts: BTreeMap<&'a str, usize>,
    pub functions: Vec<Function<'a>>,
    pub rules: Vec<Written<Expression<'a>>>,
}

impl Features {
    pub fn of_first_item(first: Option<Expression>) -> Result<Features> {
        let Some(item) = first.filter(|&item| keyword(item) == Some("format")) else {
            let offset = first.map_or(0, Expression::offset);
            return Err(Fault::invalid(offset, "an ARI file starts with `(format ...)`"));
        };
        let mut parts = Parts::of(item, "(format name)");
        let format = parts.required()?;
        let mut features = Features::default();
        match format.name()? {
            "TRS" => {}
            "higher-order" => features.higher_order = true,
            "ETRS" => features.theories = true,
            "CTRS" => features.conditions = true,
            "CSTRS" => features.replacement_maps = true,
            "CSCTRS" => (features.conditions, features.replacement_maps) = (true, true),
            other => {
                let message = format!("the ARI format {} is not supported", cite(other));
                return Err(Fault::unsupported(format.offset(), message));
            }
        }
        if features.conditions {
            parts.form = "(format name oriented)";
            let kind = parts.required()?;
            if kind.name()? != "oriented" {
                return Err(Fault::condition_type(kind.offset(), kind.name()?));
            }
        }
        parts.finish(|_, _| Ok(false))?;
        Ok(features)
    }
}

impl<'a> Items<'a> {
    pub fn add(&mut self, item: Expression<'a>) -> Result<()> {
        match keyword(item) {
            Some("sort") if self.features.higher_order => self.sort(item),
            Some("fun") => self.function(item),
            Some("rule") => self.rule(item),
            Some("format") => Err(Fault::invalid(item.offset(), "a second `format`")),
            Some(other) => {
                let message = format!("the item {} is not supported in this format", cite(other));
                Err(Fault::unsupported(item.offset(), message))
            }
            None => Err(item.expected("`(fun ...)` or `(rule ...)`")),
        }
    }

    fn sort(&mut self, item: Expression<'a>) -> Result<()> {
        let mut parts = Parts::of(item, "(sort name)");
        let name = parts.required()?;
        parts.finish(|_, _| Ok(false))?;
        if self.sorts.insert(name.name()?, name.offset()).is_some() {
            let message = format!("the sort {} is declared twice", cite(name.name()?));
            return Err(Fault::invalid(name.offset(), message));
        }
        Ok(())
    }

    fn function(&mut self, item: Expression<'a>) -> Result<()> {
        let features = self.features;
        let form = if features.higher_order { "(fun name type)" } else { "(fun name arity)" };
        let mut parts = Parts::of(item, form);
        let name = parts.required()?;
        let description = parts.required()?;
        let mut theory = None;
        parts.finish(|attribute, value| match attribute {
            ":theory" if features.theories && theory.is_none() => {
                let name = value.name()?;
                theory =
                    Some(Theory::named(name).ok_or_else(|| Fault::theory(value.offset(), name))?);
                Ok(true)
            }
            ":replacement-map" => Ok(features.replacement_maps && value.is_list()),
            _ => Ok(false),
        })?;
        self.functions.push(Function { name, description, theory });
        Ok(())
    }

    fn rule(&mut self, item: Expression<'a>) -> Result<()> {
        let mut parts = Parts::of(item, "(rule left right)");
        let left = parts.required()?;
        let right = parts.required()?;
        let mut conditions = vec![];
        while self.features.conditions
            && let Some(condition) = parts.rest.next_if(|part| part.is_list())
        {
            let [mark, test, pattern] = condition.parts("(= term term)")?;
            if mark.word() != Some("=") {
                return Err(mark.expected("`=`"));
            }
            conditions.push([test, pattern]);
        }
        parts.finish(|attribute, value| match value.word().filter(|word| is_number(word)) {
            Some(cost) if attribute == ":cost" && cost.trim_start_matches('0').is_empty() => {
                let message = "relative rules (`:cost 0`) are not supported";
                Err(Fault::unsupported(value.offset(), message))
            }
            cost => Ok(attribute == ":cost" && cost.is_some()),
        })?;
        self.rules.push(Written { offset: item.offset(), left, right, conditions });
        Ok(())
    }
}

/// What follows the keyword of an item.
struct Parts<'a> {
    offset: usize,
    form: &'static str,
    rest: std::iter::Peekable<std::vec::IntoIter<Expression<'a>>>,
}

impl<'a> Parts<'a> {
    fn of(item: Expression<'a>, form: &'static str) -> Self {
        let rest: Vec<_> = item.children().skip(1).collect();
        Parts { offset: item.offset(), form, rest: rest.into_iter().peekable() }
    }

    fn required(&mut self) -> Result<Expression<'a>> {
        let missing = || Fault::invalid(self.offset, format!("expected `{}`", self.form));
        self.rest.next().ok_or_else(missing)
    }

    /// Only attributes may be left, and `accept` says whether each is understood.
    fn finish(mut self, mut accept: impl FnMut(&str, Expression) -> Result<bool>) -> Result<()> {
        while let Some(extra) = self.rest.next() {
            let Some(attribute) = extra.word().filter(|word| word.starts_with(':')) else {
                return Err(extra.expected(&format!("the end of `{}`", self.form)));
            };
            if !self.rest.next().map_or(Ok(false), |value| accept(attribute, value))? {
                let message = format!("the attribute {} is not supported", cite(attribute));
                return Err(Fault::unsupported(extra.offset(), message));
            }
        }
        Ok(())
    }
}
