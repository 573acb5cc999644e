//! From bytes to text, for every format.

use crate::characters::UNDECODED;

/// Bytes that are no character become U+FFFD, and every line end becomes `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = match bytes {
        [0xEF, 0xBB, 0xBF, ..] => String::from_utf8_lossy(bytes).into_owned(),
        // Without a byte-order mark, the zeros of a first character in ASCII give the encoding.
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match declared_encoding(bytes).as_deref() {
            None | Some("utf8" | "utf16" | "utf32") => String::from_utf8_lossy(bytes).into_owned(),
            Some("iso88591" | "latin1") => bytes.iter().copied().map(char::from).collect(),
            Some("windows1252" | "cp1252") => bytes.iter().copied().map(windows_1252).collect(),
            Some(_) => bytes.iter().map(|&b| if b < 0x80 { b.into() } else { UNDECODED }).collect(),
        },
    };
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    // The end-of-file mark of DOS.
    if text.ends_with('\x1A') {
        text.pop();
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    characters.map(|c| c.unwrap_or(UNDECODED)).chain(cut_short(rest)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    characters.map(|c| c.unwrap_or(UNDECODED)).chain(cut_short(rest)).collect()
}

fn cut_short(rest: &[u8]) -> Option<char> {
    (!rest.is_empty()).then_some(UNDECODED)
}

/// The encoding in an XML declaration, in lower case and without punctuation.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(rest.split(|&byte| byte == b'>').next()?).ok()?;
    let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Some(name.to_ascii_lowercase().replace(['-', '_'], ""))
}

fn windows_1252(byte: u8) -> char {
    const DIFFERING: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    match byte {
        0x80..=0x9F => DIFFERING.chars().nth(usize::from(byte - 0x80)).unwrap_or(UNDECODED),
        _ => byte.into(),
    }
}
