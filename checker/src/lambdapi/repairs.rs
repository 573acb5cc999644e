//! From what `lambdapi export` prints to Dedukti, where the two differ.

use super::lines::{quote, subject, words};

/// After the command `verbose`, messages come before the export. Each of its own lines ends with a
/// full stop. A message that does too is left in, and the reader refuses it.
pub(super) fn without_messages(output: &str) -> &str {
    let entries = output.split_inclusive('\n').rev().take_while(|line| line.ends_with(".\n"));
    &output[output.len() - entries.map(str::len).sum::<usize>()..]
}

/// Writes the definition of an injective or protected symbol as Dedukti must have it.
pub(super) fn mend_definitions(export: &str) -> String {
    let mended = |line| with_quoted_head(line).or_else(|| as_a_rule(line));
    export.lines().map(|line| mended(line).unwrap_or_else(|| line.into()) + "\n").collect()
}

/// Later versions than 3.0 write it as a rule with no space after `[]`, and do not quote the name.
fn with_quoted_head(line: &str) -> Option<String> {
    let rule = line.strip_prefix("[]").filter(|rule| !rule.starts_with([' ', '{']))?;
    let (name, body) = rule.split_once(" --> ")?;
    Some(format!("[]{} --> {body}", quote(name)))
}

/// Lambdapi 3.0 writes `injective f : A := t.`
fn as_a_rule(line: &str) -> Option<String> {
    line.strip_prefix("private ").unwrap_or(line).strip_prefix("injective ")?;
    let (words, mut depth) = (words(line), 0);
    let sign = words.windows(4).position(|four| {
        depth += i32::from(four[0] == "(") - i32::from(four[0] == ")");
        depth == 0 && four == [" ", ":", "=", " "]
    })?;
    let (declaration, body) = (words[..sign].concat(), words[sign + 4..].concat());
    Some(format!("{declaration}.\n[]{} --> {body}", words[subject(&words, 0)?]))
}
