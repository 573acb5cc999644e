use sizecert_syntax::{Place, ReadOptions, read_file};

use crate::{read, try_read};

#[test]
fn a_message_shows_the_line_and_a_caret() {
    let error = try_read("a.cac", "symbol A : Type;\n\tsymbol é : B;\n").unwrap_err();
    let expected = "a.cac:2:13: unknown symbol `B`\n  2 |  symbol é : B;\n    |             ^";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_long_line_is_cut_around_the_caret() {
    let padding = format!("/*{}*/", "é".repeat(5000));
    let text = format!("{}{padding} symbol a : B; {padding}", "\n".repeat(3000));
    let shown = try_read("a.cac", text).unwrap_err().to_string();
    let [first, line, caret] = shown.lines().collect::<Vec<_>>()[..] else { panic!("{shown}") };
    assert!(first.starts_with("a.cac:3001:5017: "), "{shown}");
    assert!(line.starts_with("  3001 | …") && line.ends_with('…') && line.len() < 500, "{shown}");
    assert_eq!(line.chars().nth(caret.len() - 1), Some('B'));
}

#[test]
fn nothing_from_outside_reaches_the_terminal_raw() {
    let source = read("a\nYES.cac", "symbol A : Type; // \x1B[2J \u{202E}");
    let shown = source.diagnostic(source.symbol_places[0], "one\x07\nYES").to_string();
    assert!(shown.starts_with("a\\u{a}YES.cac:1:8: one\\u{7}\n    YES\n"), "{shown}");
    assert!(!shown.contains(['\x1B', '\u{202E}']), "{shown}");
}

#[test]
fn any_place_gives_a_message() {
    let source = read("a.cac", "symbol é : Type;\n");
    let at = |file, offset| {
        let diagnostic = source.diagnostic(Place { file, offset }, "");
        (diagnostic.line, diagnostic.column)
    };
    assert_eq!([at(0, 8), at(0, u32::MAX), at(7, 0)], [(1, 8), (1, 17), (0, 0)]);
}

#[test]
fn an_unreadable_file_is_named() {
    let error = read_file("no such file.cac".as_ref(), &ReadOptions::default()).unwrap_err();
    assert!(error.to_string().starts_with("no such file.cac: cannot read the file"), "{error}");
}
