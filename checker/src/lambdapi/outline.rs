//! What a `.lp` file requires, where its symbols and rules stand, and what its export will not say.

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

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
    /// The offset of a name that holds a line break, which would split an entry of the export.
    pub broken_name: Option<usize>,
    /// Whether it may have Lambdapi print messages where the export goes.
    pub is_verbose: bool,
    /// The symbols whose rules are tried in order.
    pub sequential: BTreeSet<String>,
    /// The private symbols, which the export drops.
    private: BTreeSet<String>,
    /// The symbols with no modifier that makes a rule of their definition in the export.
    plain: BTreeSet<String>,
}

pub(super) struct Rule {
    pub offset: usize,
    /// In the order of their first occurrence, each with how often it occurs. A wildcard is `_`.
    pub variables: Vec<(String, usize)>,
    /// The bound variables, in order.
    pub binders: Vec<String>,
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
        outline.is_verbose = tokens.iter().any(|token| token.text == "verbose");
        let is_broken = |token: &&Token| token.text.starts_with("{|") && token.text.contains('\n');
        outline.broken_name = tokens.iter().find(is_broken).map(|token| token.offset);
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
                let name = rest.first().map(|name| unquote(name.text).to_owned());
                self.sequential.extend(name.clone().filter(|_| has("sequential")));
                let is_plain = !["associative", "injective", "protected"].into_iter().any(has);
                self.plain.extend(name.filter(|_| is_plain));
                let unfolds = !has("opaque") && rest.iter().any(|token| token.text == "≔");
                self.remarks.extend((has("private") && unfolds).then_some("private-symbols"));
            }
            "rule" => rest.split(|token| token.text == "with").for_each(|rule| self.rule(rule)),
            "unif_rule" | "coerce_rule" => _ = self.remarks.insert("elaboration-rules"),
            _ if command.iter().any(|token| token.text == "inductive") => {
                self.inductive(command, has("private"));
                self.remarks.extend(has("private").then_some("private-symbols"));
            }
            // The command `opaque NAME`. The export says so only of a plain symbol of this module.
            name if has("opaque") && !(rest.is_empty() && self.plain.contains(unquote(name))) => {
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
        let binders = binders(rule);
        let arrow = rule.iter().position(|token| token.text == "↪").unwrap_or(0);
        let is_wildcard = |at: usize| at < arrow && rule[at].text == "_" && !binders.contains(&at);
        // Each wildcard is another variable.
        let occurrences = (0..rule.len())
            .filter(|&at| is_variable(at) || is_wildcard(at))
            .map(|at| (unquote(rule[at].text), is_wildcard(at).then_some(at)));
        let variables =
            tally(occurrences).into_iter().map(|((name, _), count)| (name.into(), count));
        self.rules.push(Rule {
            offset: first.offset,
            variables: variables.collect(),
            binders: binders.iter().map(|&at| unquote(rule[at].text).into()).collect(),
        });
    }
}

/// The positions of the names after each `λ`, `Π` or quantifier, as far as the first domain.
fn binders(rule: &[Token]) -> BTreeSet<usize> {
    let (mut binders, mut binds) = (BTreeSet::new(), false);
    for (at, token) in rule.iter().enumerate() {
        match token.text {
            _ if at > 0 && rule[at - 1].text == "`" => binds = true,
            "λ" | "Π" => binds = true,
            "," | ":" => binds = false,
            "(" | ")" | "[" | "]" => {}
            _ => binders.extend(binds.then_some(at)),
        }
    }
    binders
}

/// Each item with how often it occurs, in the order of their first occurrence.
pub(super) fn tally<T: Copy + Eq + Hash>(items: impl Iterator<Item = T>) -> Vec<(T, usize)> {
    let (mut places, mut tally) = (HashMap::new(), vec![]);
    for item in items {
        let place = *places.entry(item).or_insert(tally.len());
        tally.extend((place == tally.len()).then_some((item, 0)));
        tally[place].1 += 1;
    }
    tally
}
