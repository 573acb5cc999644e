//! The tokens of a `.lp` file, as far as its outline needs them. Lambdapi judges whether it is valid.

/// A word, a name in `{| |}`, a string with its quotes, or one mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub offset: usize,
}

/// What ends a word.
const MARKS: &str = " ,;\r\t\n(){}[]:.`\"@$|/";

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut offset) = (vec![], 0);
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let through = |start: usize, end: &str| {
            rest[start..].find(end).map_or(rest.len(), |at| start + at + end.len())
        };
        let (length, counts) = match first {
            ' ' | '\t' | '\r' | '\n' => (1, false),
            '/' if rest.starts_with("//") => (through(2, "\n"), false),
            '/' if rest.starts_with("/*") => (comment_length(rest), false),
            '{' if rest.starts_with("{|") => (through(2, "|}"), true),
            '"' => (through(1, "\""), true),
            _ if MARKS.contains(first) => (1, true),
            _ => (rest.find(|c| MARKS.contains(c)).unwrap_or(rest.len()), true),
        };
        tokens.extend(counts.then_some(Token { text: &rest[..length], offset }));
        offset += length;
    }
    tokens
}

/// Comments nest.
fn comment_length(text: &str) -> usize {
    let (mut depth, mut end) = (0, 0);
    while end < text.len() {
        match &text.as_bytes()[end..] {
            [b'/', b'*', ..] => (depth, end) = (depth + 1, end + 2),
            [b'*', b'/', ..] if depth == 1 => return end + 2,
            [b'*', b'/', ..] => (depth, end) = (depth - 1, end + 2),
            _ => end += 1,
        }
    }
    text.len()
}

/// Both Lambdapi and Dedukti put an unusual name in `{| |}`.
pub(super) fn unquote(name: &str) -> &str {
    name.strip_prefix("{|").and_then(|name| name.strip_suffix("|}")).unwrap_or(name)
}
