//! A cycle of bounds that no levels can meet, and what it is called.

use std::collections::BTreeMap;

use sizecert_certs::{RuleId, SymbolId};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{Node, Theory};

use super::levels::Reason;
use crate::report::{Cause, Obstacle, place_of};
use crate::show;

pub(super) struct Cycle {
    /// Each symbol is at least as high as the next, and the last as the first.
    bounds: Vec<(SymbolId, Reason)>,
    /// Why the first of them is above level 0, from there down.
    grounds: Vec<(SymbolId, Reason)>,
}

impl Cycle {
    /// Follows the latest reasons from a symbol whose level diverges.
    pub fn from(start: SymbolId, reasons: &BTreeMap<SymbolId, [Reason; 2]>) -> Cycle {
        let follow = |start: SymbolId, which: usize| {
            let mut chain: Vec<(SymbolId, Reason)> = vec![];
            let mut next = Some(start);
            while let Some((symbol, reason)) =
                next.and_then(|it| Some((it, reasons.get(&it)?[which])))
            {
                if let Some(again) = chain.iter().position(|(earlier, _)| *earlier == symbol) {
                    return chain.split_off(again);
                }
                chain.push((symbol, reason));
                // A universe is above level 0 whatever the level of its decoder.
                let is_ground = which == 0 && matches!(reason, Reason::Above(_));
                next = reason.source().filter(|_| !is_ground);
            }
            chain
        };
        let mut bounds = follow(start, 1);
        // It reads best from a decoder.
        let above = bounds.iter().position(|(_, reason)| matches!(reason, Reason::Above(_)));
        let first = above.map_or(0, |above| (above + 1) % bounds.len());
        bounds.rotate_left(first);
        let grounds = bounds.first().map_or(vec![], |&(symbol, _)| follow(symbol, 0));
        Cycle { bounds, grounds }
    }

    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        self.bounds.iter().map(|(symbol, _)| *symbol)
    }

    /// The symbols from `added` on are not the user's, so each is shown as the type that it stands for.
    pub fn obstacle(&self, source: &Source, theory: &Theory, added: usize) -> Obstacle {
        let name = |symbol: SymbolId| {
            let gives =
                |rule: &RuleId| theory.terms.head(theory.rule(*rule).right) == Node::Symbol(symbol);
            match (0..theory.rules.len() as RuleId).find(gives).filter(|_| symbol as usize >= added)
            {
                Some(rule) => show::term(source, &theory.terms, Some(rule), theory.rule(rule).left),
                None => show::symbol(source, symbol),
            }
        };
        let tell = |chain: &[(SymbolId, Reason)]| {
            let links = chain.iter().map(|&(symbol, reason)| link(source, &name, symbol, reason));
            links.collect::<Vec<_>>().join("; ")
        };
        let (kind, is_impredicative) = self.name(theory);
        let mut message =
            format!("no levels can be given, because of {kind}: {}", tell(&self.bounds));
        if is_impredicative {
            message += &format!(". At level 0 that would be harmless, but {}", tell(&self.grounds));
        }
        let rule = self.bounds.iter().chain(&self.grounds).find_map(|(_, reason)| match *reason {
            Reason::Rule(rule, _) | Reason::Matched(rule) => Some(rule),
            _ => None,
        });
        match rule {
            Some(rule) => Obstacle::in_rule(source, rule, Cause::Universes, message),
            None => Obstacle::in_file(source, Cause::Universes, message),
        }
    }

    /// Also says whether the cycle is a quantifier's, which level 0 would allow.
    fn name(&self, theory: &Theory) -> (&'static str, bool) {
        let quantifies = self.bounds.iter().any(|(_, reason)| match *reason {
            Reason::Rule(rule, source) => {
                let mut ty = theory.rule(rule).right;
                while let Node::Lambda(_, rest) | Node::Product(_, rest) = theory.terms.head(ty) {
                    ty = rest;
                }
                theory.terms.head(ty) != Node::Symbol(source)
            }
            _ => false,
        });
        let has = |chain: &[(SymbolId, Reason)], test: fn(&Reason) -> bool| {
            chain.iter().any(|it| test(&it.1))
        };
        if quantifies && has(&self.grounds, |reason| matches!(reason, Reason::Matched(_))) {
            ("a proof that is opened into a type", true)
        } else if quantifies {
            ("two impredicative levels, as in System U, which does not normalize", true)
        } else if has(&self.bounds, |reason| matches!(reason, Reason::Holds(..))) {
            (
                "data that stores the codes of its own universe, which amounts to `Type : Type`",
                false,
            )
        } else {
            ("a universe that has a code in itself, which is `Type : Type`", false)
        }
    }
}

fn link(
    source: &Source,
    name: &dyn Fn(SymbolId) -> String,
    symbol: SymbolId,
    reason: Reason,
) -> String {
    let place = |rule| place_of(source, rule);
    let own = name(symbol);
    match reason {
        Reason::Above(decoder) => {
            format!("the universe `{own}` is above its decoder `{}`", name(decoder))
        }
        Reason::Rule(rule, other) => {
            format!("`{own}` is as high as `{}`, by the rule at {}", name(other), place(rule))
        }
        Reason::Holds(holder, other) if holder == symbol => {
            format!("`{own}` is as high as `{}`, which indexes it", name(other))
        }
        Reason::Holds(constructor, other) => {
            format!("`{own}` is as high as `{}`, which `{}` stores", name(other), name(constructor))
        }
        Reason::With(other) => format!("`{own}` is defined together with `{}`", name(other)),
        Reason::Matched(rule) => {
            format!(
                "`{own}` is above level 0, since the rule at {} matches on it and may decide a type",
                place(rule)
            )
        }
    }
}
