//! What a `.lp` file requires, where its symbols and rules stand, and what its export will not say.

use std::collections::{BTreeSet, HashMap};

use super::lexer::{Token, tokens, unquote};

const MODIFIERS: [&str; 10] = [
    "associative",
    "commutative",
    "constant",
    "injective",
    "left",
    "opaque",
    "private",
    "protected",
    "right",
    "sequential",
];

#[derive(Default)]
pub(super) struct Outline {
    /// Each module's path, and its offset.
    pub requires: Vec<(Vec<String>, usize)>,
    /// The offset of each name. An induction principle has that of its type.
    pub symbols: HashMap<String, usize>,
    /// The induction principles, whose rules Lambdapi writes.
    pub principles: BTreeSet<String>,
    /// Those that the export has, in order.
    pub rules: Vec<Rule>,
    /// The words that tell the Dedukti reader what the export leaves out.
    pub remarks: BTreeSet<&'static str>,
    /// The offset of a `commutative` with no `associative`, on which the exporter fails.
    pub commutative: Option<usize>,
    /// The private symbols, which the export drops.
    private: BTreeSet<String>,
}

pub(super) struct Rule {
    pub offset: usize,
    /// The variables that occur twice or more, in the order of their first occurrence.
    pub variables: Vec<String>,
}

impl Outline {
    pub fn of(text: &str) -> Outline {
        let mut outline = Outline::default();
        let mut in_proof = false;
        let ends_command = |token: &Token| {
            match token.text {
                "begin" => in_proof = true,
                "end" | "admitted" | "abort" => in_proof = false,
                _ => {}
            }
            token.text == ";" && !in_proof
        };
        let tokens = tokens(text);
        tokens.split(ends_command).for_each(|command| outline.command(command));
        // A flag may be set inside a proof too.
        let sets_eta = |three: &[Token]| {
            three.iter().map(|token| token.text).eq(["flag", "\"eta_equality\"", "on"])
        };
        outline.remarks.extend(tokens.windows(3).any(sets_eta).then_some("eta"));
        outline
    }

    fn command(&mut self, command: &[Token]) {
        let count = command.iter().take_while(|token| MODIFIERS.contains(&token.text)).count();
        let (modifiers, command) = command.split_at(count);
        let find = |word| modifiers.iter().find(|token| token.text == word);
        let has = |word| find(word).is_some();
        self.remarks.extend(has("sequential").then_some("sequential"));
        if has("associative") {
            self.remarks.insert("canonical-forms");
        } else {
            self.commutative = self.commutative.or(find("commutative").map(|token| token.offset));
        }
        let Some((keyword, rest)) = command.split_first() else { return };
        match keyword.text {
            "require" => self.require(rest),
            "symbol" => {
                self.declare(rest.first(), has("private"));
                let unfolds = !has("opaque") && rest.iter().any(|token| token.text == "≔");
                self.remarks.extend((has("private") && unfolds).then_some("private-symbols"));
            }
            "rule" => rest.split(|token| token.text == "with").for_each(|rule| self.rule(rule)),
            "unif_rule" | "coerce_rule" => _ = self.remarks.insert("elaboration-rules"),
            _ if command.iter().any(|token| token.text == "inductive") => {
                self.inductive(command, has("private"));
                self.remarks.extend(has("private").then_some("private-symbols"));
            }
            // The command `opaque NAME`. The export of another module still unfolds its symbol.
            name if has("opaque")
                && !(rest.is_empty() && self.symbols.contains_key(unquote(name))) =>
            {
                self.remarks.insert("opaque");
            }
            _ => {}
        }
    }

    fn require(&mut self, words: &[Token]) {
        let mut goes_on = false;
        for word in words.iter().take_while(|word| word.text != "as") {
            let part = unquote(word.text).to_owned();
            match (word.text, self.requires.last_mut()) {
                ("open" | "private" | ".", _) => {}
                (_, Some((path, _))) if goes_on => path.push(part),
                _ => self.requires.push((vec![part], word.offset)),
            }
            goes_on = word.text == ".";
        }
    }

    fn declare(&mut self, name: Option<&Token>, is_private: bool) {
        let Some(Token { text, offset }) = name else { return };
        self.symbols.insert(unquote(text).into(), *offset);
        self.private.extend(is_private.then(|| unquote(text).into()));
    }

    fn inductive(&mut self, command: &[Token], is_private: bool) {
        for pair in command.windows(2) {
            match pair[0].text {
                "inductive" | "with" => {
                    let principle = format!("ind_{}", unquote(pair[1].text));
                    self.symbols.insert(principle.clone(), pair[1].offset);
                    self.principles.insert(principle);
                    self.declare(pair.last(), is_private);
                }
                "≔" | "|" if pair[1].text != "|" => self.declare(pair.last(), is_private),
                _ => {}
            }
        }
    }

    fn rule(&mut self, rule: &[Token]) {
        let Some(first) = rule.first() else { return };
        // Only a rule of a private symbol may mention one.
        let is_variable = |at: usize| at > 0 && rule[at - 1].text == "$";
        let is_private =
            |at: usize| !is_variable(at) && self.private.contains(unquote(rule[at].text));
        if (0..rule.len()).any(is_private) {
            self.remarks.insert("private-symbols");
            return;
        }
        let names = (0..rule.len()).filter(|&at| is_variable(at)).map(|at| rule[at].text);
        let variables = repeated(names.filter(|&name| name != "_"));
        let variables = variables.into_iter().map(|name| unquote(name).into()).collect();
        self.rules.push(Rule { offset: first.offset, variables });
    }
}

/// The names that occur twice or more, in the order of their first occurrence.
pub(super) fn repeated<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let (mut counts, mut order) = (HashMap::<&str, usize>::new(), vec![]);
    for name in names {
        let count = counts.entry(name).or_default();
        order.extend((*count == 0).then_some(name));
        *count += 1;
    }
    order.retain(|name| counts[name] > 1);
    order
}
