//! A hierarchy `Univ s` with a decoder `Term s a` is no universe, but one universe can simulate it.

use sizecert_certs::*;
use sizecert_verifier::workbench::{ListedRule, Node, TYPE, Theory};

use super::notation::term;
use super::rework::add_rule;
use super::{Forge, default_roles, load, push};

impl Forge {
    /// Goes on with `Univ $s --> Every` and `Term $s $a --> Decode $a`, if there is such a hierarchy.
    /// With `decodes`, `Decode` also takes each code to what `Term` takes it to.
    pub fn collapsed(self, decodes: bool) -> Option<Forge> {
        let mut statement = self.statement.clone();
        let (family, decoder) = hierarchy(&load(&statement))?;
        for (name, ty) in [("Every", "Type"), ("Decode", "Every -> Type")] {
            let ty = term(&mut statement, ty);
            push(&mut statement.symbols, Symbol { name: name.into(), ty, arity: 0 });
        }
        let mut kernel = load(&statement);
        let every = kernel.symbols.len() as SymbolId - 2;
        let [every, decode] = [every, every + 1].map(|it| kernel.terms.make(Node::Symbol(it)));
        let (every, decode) = (every.unwrap(), decode.unwrap());
        let mut rules = vec![catch_all(&mut kernel, family), catch_all(&mut kernel, decoder)];
        rules[0].right = every;
        rules[1].right = kernel.terms.apply(decode, last_argument(&kernel, rules[1].left)).unwrap();
        for id in if decodes { kernel.symbol(decoder).rules.clone() } else { vec![] } {
            let rule = kernel.rule(id);
            let pattern = last_argument(&kernel, rule.left);
            let code = kernel.terms.head_symbol(pattern);
            if code.is_some_and(|code| kernel.symbol(code).rules.is_empty()) {
                let left = kernel.terms.apply(decode, pattern).unwrap();
                let (right, variables) = (rule.right, rule.variables);
                rules.push(ListedRule { left, right, variables, firing: Firing::Always });
            }
        }
        rules.into_iter().for_each(|rule| add_rule(&mut statement, &kernel, rule));
        let earlier = [self.earlier, vec![(self.statement, Translation::Identity)]].concat();
        Some(Forge { roles: default_roles(&statement), statement, earlier, ..self })
    }
}

/// A constant family of types, and a defined type whose last argument is in that family.
fn hierarchy(kernel: &Theory) -> Option<(SymbolId, SymbolId)> {
    let mut defined = (0..).zip(&kernel.symbols).filter(|(_, it)| it.is_type && it.rules.len() > 1);
    defined.find_map(|(decoder, info)| {
        let last = kernel.terms.telescope(info.ty).unwrap().0.pop()?;
        let family = kernel.terms.head_symbol(last)?;
        let is_family =
            kernel.symbol(family).is_constant_type() && kernel.terms[last].arguments > 0;
        is_family.then_some((family, decoder))
    })
}

/// A rule for the symbol at any arguments. Its right side is yet to be given.
fn catch_all(kernel: &mut Theory, symbol: SymbolId) -> ListedRule {
    let variables = kernel.symbol(symbol).takes_type.len() as u32;
    let terms = &mut kernel.terms;
    let arguments = Vec::from_iter((0..variables).map(|it| terms.variable(it.into()).unwrap()));
    let head = terms.make(Node::Symbol(symbol)).unwrap();
    let left = terms.apply_all(head, &arguments).unwrap();
    ListedRule { left, right: TYPE, variables, firing: Firing::Always }
}

fn last_argument(kernel: &Theory, term: TermId) -> TermId {
    kernel.terms[term].node.children().unwrap().1
}
