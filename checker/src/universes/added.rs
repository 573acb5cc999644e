//! Adds a constant type for each code at which some pattern builds a value: `El nat --> Nat`.

use rustc_hash::FxHashSet;
use sizecert_certs::{Firing, Side, SymbolId, TermId};
use sizecert_verifier::workbench::{ListedRule, Node, Result, TYPE};

use crate::rework::Editor;
use crate::rework::retype::{expose, matched_symbols};

/// Each round may show what the types of the next one end in.
const ROUNDS: usize = 8;

/// `decoder (code arguments)`, which no rule rewrites.
struct Stuck {
    decoder: SymbolId,
    code: SymbolId,
    argument: TermId,
}

pub(super) fn add_types(editor: &mut Editor) -> Result<()> {
    for _ in 0..ROUNDS {
        let mut added = FxHashSet::default();
        let codes = would_be_codes(editor)?;
        for (symbol, arguments) in matched_symbols(&editor.theory, false) {
            let Some(stuck) = stuck_result(editor, symbol, arguments)? else { continue };
            let is_code = codes.contains(&symbol);
            // A family with no rule is data as it stands, unless it has to be a universe.
            let is_data = editor.theory.symbol(stuck.decoder).rules.is_empty();
            if (is_code || !is_data)
                && !added.contains(&(stuck.decoder, stuck.code))
                && add_type(editor, &stuck, is_code)?
            {
                added.insert((stuck.decoder, stuck.code));
            }
        }
        if added.is_empty() {
            break;
        }
        editor.refresh()?;
    }
    Ok(())
}

/// The symbols that a unary type-level symbol matches on.
fn would_be_codes(editor: &Editor) -> Result<FxHashSet<SymbolId>> {
    let theory = &editor.theory;
    let mut codes = FxHashSet::default();
    for rule in theory.rules.iter().filter(|rule| theory.symbol(rule.head).is_type) {
        if let [argument] = theory.terms.arguments(rule.left)?[..] {
            codes.extend(theory.terms.head(argument).symbol());
        }
    }
    Ok(codes)
}

/// The type of a symbol with so many arguments, if that is stuck on a constant.
fn stuck_result(editor: &mut Editor, symbol: SymbolId, arguments: usize) -> Result<Option<Stuck>> {
    let (ty, _) = expose(editor, symbol, arguments);
    let (domains, result) = editor.theory.terms.telescope(ty)?;
    let Some((result, _)) = editor.rewriter().whnf(result, &[]) else { return Ok(None) };
    let Node::Apply(decoder, argument) = editor.theory.terms[result].node else { return Ok(None) };
    let Some((argument, _)) = editor.rewriter().whnf(argument, &[Side::Right]) else {
        return Ok(None);
    };
    let terms = &editor.theory.terms;
    let (Some(decoder), Some(code)) = (terms[decoder].node.symbol(), terms.head(argument).symbol())
    else {
        return Ok(None);
    };
    let fits = domains.len() == arguments && editor.theory.symbol(code).rules.is_empty();
    Ok(fits.then_some(Stuck { decoder, code, argument }))
}

/// The type takes the code's arguments as indices. A universe has none, and a code that is decoded
/// in other cases must not be in this one too, so those get a rule for just the closed argument.
fn add_type(editor: &mut Editor, stuck: &Stuck, is_universe: bool) -> Result<bool> {
    let theory = &editor.theory;
    let is_decoded = theory.symbol(stuck.decoder).rules.iter().any(|&rule| {
        let arguments = theory.terms.arguments(theory.rule(rule).left).unwrap_or_default();
        arguments.first().is_some_and(|&first| theory.terms.head(first) == Node::Symbol(stuck.code))
    });
    let (mut pattern, mut kind, mut variables) = (stuck.argument, TYPE, vec![]);
    if is_universe || is_decoded {
        if theory.terms[pattern].loose > 0 {
            return Ok(false);
        }
    } else {
        let count = theory.terms[pattern].arguments as usize;
        let (ty, _) = expose(editor, stuck.code, count);
        let terms = editor.terms();
        let (domains, _) = terms.telescope(ty)?;
        if domains.len() != count {
            return Ok(false);
        }
        for &domain in domains.iter().rev() {
            kind = terms.make(Node::Product(domain, kind))?;
            variables.push(terms.variable(variables.len() as u64)?);
        }
        pattern = terms.apply_all(terms[pattern].head, &variables)?;
    }
    let name = joined_name([stuck.decoder, stuck.code].map(|symbol| editor.name(symbol)));
    let (_, data) =
        editor.add_symbol(name, kind, editor.problem.source.symbol_places[stuck.code as usize])?;
    let terms = editor.terms();
    let decoder = terms.make(Node::Symbol(stuck.decoder))?;
    let (left, right) = (terms.apply(decoder, pattern)?, terms.apply_all(data, &variables)?);
    let rule =
        ListedRule { left, right, variables: variables.len() as u32, firing: Firing::Always };
    editor.add_rule_for(stuck.code, rule);
    Ok(true)
}

/// Two names without their modules, as one. It has Dedukti's quotes if either had them.
fn joined_name(names: [&str; 2]) -> String {
    let parts =
        names.map(|name| match name.strip_suffix("|}").and_then(|it| it.rsplit_once("{|")) {
            Some((_, quoted)) => quoted,
            None => name.rsplit('.').next().unwrap_or(name),
        });
    let is_quoted = names.iter().any(|name| name.ends_with("|}"));
    if is_quoted { format!("{{|{}|}}", parts.join("_")) } else { parts.join("_") }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_joined_name_has_one_pair_of_quotes() {
        assert_eq!(super::joined_name(["m.El", "nat"]), "El_nat");
        assert_eq!(super::joined_name(["m.{|π|}", "{|n|}.{|∃.|}"]), "{|π_∃.|}");
    }
}
