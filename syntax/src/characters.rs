//! Which characters make names, and which may never reach a terminal.

/// Stands in decoded text for bytes that are no character. Comments may hold it, and names may not.
pub(crate) const UNDECODED: char = char::REPLACEMENT_CHARACTER;

/// Controls, spaces other than U+0020, and Unicode's default-ignorable characters, among which are
/// those that reorder a line.
pub(crate) fn is_hidden(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_control();
    }
    c.is_control()
        || c.is_whitespace()
        || matches!(u32::from(c),
            0xAD | 0x34F | 0x61C | 0x115F..=0x1160 | 0x17B4..=0x17B5 | 0x180B..=0x180F
            | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x206F | 0x3164 | 0xFE00..=0xFE0F
            | 0xFEFF | 0xFFA0 | 0xFFF0..=0xFFFB | 0x1BCA0..=0x1BCA3 | 0x1D173..=0x1D17A
            | 0xE0000..=0xE0FFF)
}

/// Letters and digits of any script with their marks, `_` and `'`.
#[inline]
pub(crate) fn is_name_character(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    }
    (c.is_alphanumeric() || unicode_ident::is_xid_continue(c)) && !is_hidden(c)
}

/// Files that were joined keep their byte-order marks, so those count as spaces.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

/// What a format that lists only its delimiters may have in a name. There an invisible character
/// would silently turn a symbol into a variable.
pub(crate) fn is_visible(c: char) -> bool {
    c != ' ' && c != UNDECODED && !is_hidden(c)
}

/// Where the run of accepted characters that begins at `start` ends.
pub(crate) fn run_end(text: &str, start: usize, accept: impl Fn(char) -> bool) -> usize {
    let ascii = |byte: &&u8| byte.is_ascii() && accept(char::from(**byte));
    let end = start + text.as_bytes()[start..].iter().take_while(ascii).count();
    if text.as_bytes().get(end).is_none_or(u8::is_ascii) {
        return end;
    }
    text[end..].find(|c| !accept(c)).map_or(text.len(), |length| end + length)
}

pub(crate) fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Writes each hidden character as `\u{..}`.
pub(crate) fn escape_hidden(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_hidden(c) { escaped.extend(c.escape_unicode()) } else { escaped.push(c) }
    }
    escaped
}
