//! XTC, the XML format of the termination competition, and the dialect of it that Lambdapi writes.

mod element;
mod lambdapi;
mod term;
mod xml;

use std::collections::{BTreeMap, HashMap};

use sizecert_certs::{Calculus, Matching};

use crate::Extension;
use crate::builder::Builder;
use crate::category::{CONTEXT_SENSITIVE, INNERMOST, OUTERMOST};
use crate::draft::Theory;
use crate::fault::{Fault, Result, cite};
use crate::sorts::{self, Function, Sorts};
use crate::usage::Restraint;
use element::Element;
use term::{Dialect, Reader};

/// A higher-order signature.
struct Declarations<'a> {
    /// Each name, with the `<type>`.
    variables: Vec<(&'a str, Element<'a>)>,
    functions: Vec<Declaration<'a>>,
}

struct Declaration<'a> {
    offset: usize,
    name: &'a str,
    /// Those of the arguments, then that of the result.
    types: Vec<Element<'a>>,
}

pub(crate) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    let document = xml::parse(text)?;
    element::screen(&document)?;
    let problem = Element::root(&document);
    let [trs, strategy, start] = problem.fields("problem", ["trs", "strategy", "startterm"])?;
    if let Some(strategy) = strategy {
        builder.usage.strategy = restriction(strategy)?;
    }
    if let Some(start) = start {
        let [all] = start.parts("startterm")?;
        all.parts::<0>("full")?;
    }
    let trs = trs.ok_or_else(|| problem.lacks("trs"))?;
    let [rules, plain, typed, condition_type] =
        trs.fields("trs", ["rules", "signature", "higherOrderSignature", "conditiontype"])?;
    let rules = rules.ok_or_else(|| trs.lacks("rules"))?;
    let mut reader = match (plain, typed) {
        (Some(signature), None) => first_order(signature, builder)?,
        (None, Some(signature)) => higher_order(problem, rules, signature, builder)?,
        (Some(_), Some(second)) => {
            return Err(Fault::invalid(second.offset(), "a second signature"));
        }
        (None, None) => return Err(trs.lacks("signature")),
    };
    if let Some(offset) = document.unescaped.filter(|_| reader.dialect != Dialect::Lambdapi) {
        return Err(Fault::invalid(
            offset,
            "in XML text, write `&lt;` for `<` and `&amp;` for `&`",
        ));
    }
    if let Some(condition) = rules.descendants("condition").next() {
        require_oriented(condition, condition_type, reader.dialect)?;
    }
    rules.list("rules")?.into_iter().try_for_each(|rule| reader.rule(rule))
}

fn restriction(strategy: Element) -> Result<Option<&'static str>> {
    match strategy.text("strategy")? {
        "FULL" => Ok(None),
        "INNERMOST" => Ok(Some(INNERMOST)),
        "OUTERMOST" => Ok(Some(OUTERMOST)),
        other => {
            let message = format!("the strategy {} is not supported", cite(other));
            Err(Fault::unsupported(strategy.offset(), message))
        }
    }
}

fn require_oriented(condition: Element, kind: Option<Element>, dialect: Dialect) -> Result<()> {
    let message = match kind {
        Some(kind) if kind.text("conditiontype")? != "ORIENTED" => {
            return Err(Fault::condition_type(kind.offset(), kind.text("conditiontype")?));
        }
        None => "conditional rules without a `<conditiontype>` are not supported",
        Some(_) if dialect == Dialect::Lambdapi => {
            "conditional rules are not supported in Lambdapi's dialect"
        }
        Some(_) => return Ok(()),
    };
    Err(Fault::unsupported(condition.offset(), message))
}

fn function<'a>(element: Element<'a>, builder: &mut Builder) -> Result<Function<'a>> {
    let [name, arity, theory, replacement_map] =
        element.fields("funcsym", ["name", "arity", "theory", "replacementmap"])?;
    let name = name.ok_or_else(|| element.lacks("name"))?;
    let arity = arity.ok_or_else(|| element.lacks("arity"))?;
    let arity = sorts::arity(arity.offset(), arity.text("arity")?)?;
    let theory = theory.map(|theory| {
        let name = theory.text("theory")?;
        Theory::named(name).ok_or_else(|| Fault::theory(theory.offset(), name))
    });
    if replacement_map.is_some() {
        builder.usage.strategy.get_or_insert(CONTEXT_SENSITIVE);
    }
    Ok(Function {
        offset: name.offset(),
        name: name.text("name")?,
        arity,
        theory: theory.transpose()?,
    })
}

fn first_order<'a, 'b>(signature: Element<'a>, builder: &'b mut Builder) -> Result<Reader<'a, 'b>> {
    let mut functions = vec![];
    for element in signature.list("signature")? {
        functions.push(function(element, builder)?);
    }
    let sorts = sorts::first_order(builder, &functions)?;
    Ok(Reader { builder, sorts, dialect: Dialect::FirstOrder, variable_types: HashMap::new() })
}

fn higher_order<'a, 'b>(
    problem: Element<'a>,
    rules: Element<'a>,
    signature: Element<'a>,
    builder: &'b mut Builder,
) -> Result<Reader<'a, 'b>> {
    let declarations = declarations(signature)?;
    let lambdapi = lambdapi::wrote(problem, rules, &declarations);
    if lambdapi {
        builder.usage.lambdapi = true;
        builder.usage.extend(Extension::UnexportedEquations);
        builder.usage.restraints.extend(Restraint::ALL);
    }
    builder.statement.calculus = Calculus::LambdaPi;
    builder.statement.matching = if lambdapi { Matching::HigherOrder } else { Matching::Plain };

    let mut sorts = BTreeMap::new();
    for sort in signature.descendants("basic").chain(rules.descendants("basic")) {
        sorts.entry(sort.text("basic")?).or_insert(sort.offset());
    }
    let names = declarations.functions.iter().map(|function| function.name).collect();
    let sorts = Sorts::declare(builder, &sorts, &names)?;
    let dialect = if lambdapi { Dialect::Lambdapi } else { Dialect::HigherOrder };
    let mut reader = Reader { builder, sorts, dialect, variable_types: HashMap::new() };

    for Declaration { offset, name, types } in declarations.functions {
        let ty = reader.ty(&types)?;
        reader.builder.declare(offset, name, ty, types.len() as u32 - 1)?;
    }
    for (name, element) in declarations.variables {
        let name = if lambdapi { name.trim_start_matches('$') } else { name };
        let ty = reader.ty(&[element])?;
        if reader.variable_types.insert(name, ty).is_some_and(|earlier| earlier != ty) {
            let message = format!("the variable {} is declared with two types", cite(name));
            return Err(Fault::invalid(element.offset(), message));
        }
    }
    Ok(reader)
}

fn declarations(signature: Element<'_>) -> Result<Declarations<'_>> {
    let [variables, functions] =
        signature.fields("higherOrderSignature", ["variableTypeInfo", "functionSymbolTypeInfo"])?;
    let mut declarations = Declarations { variables: vec![], functions: vec![] };
    for variable in variables.map_or(Ok(vec![]), |list| list.list(list.tag()))? {
        let [name, ty] = variable.parts("varDeclaration")?;
        declarations.variables.push((name.text("var")?, ty));
    }
    for function in functions.map_or(Ok(vec![]), |list| list.list(list.tag()))? {
        let [name, list] = function.parts("funcDeclaration")?;
        let (offset, name, types) =
            (name.offset(), name.text("name")?, list.list("typeDeclaration")?);
        if types.is_empty() {
            return Err(list.lacks("type"));
        }
        declarations.functions.push(Declaration { offset, name, types });
    }
    Ok(declarations)
}
