use std::path::Path;

use sizecert_syntax::{Format, MAX_SOURCE_BYTES, ReadOptions, read_bytes, read_file};

use crate::{SAMPLES, names, read, sample, try_read};

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn files_as_people_save_them_give_the_same_source() {
    for (name, text) in SAMPLES {
        let clean = read(name, text);
        let line = clean.diagnostic(clean.rule_places[1], "").line;
        let layouts = [
            text.into(),
            format!("\u{FEFF}{text}"),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace(' ', "\t"),
            text.replace(' ', "\u{A0}"),
            text.trim_end().into(),
            format!("{text}\x1A"),
        ];
        let (before, after) = text.split_once("Café, naïve").unwrap();
        let in_comment = [before.as_bytes(), &latin_1("Café, naïve"), after.as_bytes()].concat();
        for bytes in layouts.iter().flat_map(|text| encodings(text)).chain([in_comment]) {
            let source = try_read("-", bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!((source.format, &source.statement), (clean.format, &clean.statement));
            assert_eq!(source.diagnostic(source.rule_places[1], "").line, line);
        }
    }
}

#[test]
fn a_name_in_an_unknown_code_page_is_refused() {
    for (name, text) in SAMPLES {
        let error = try_read(name, latin_1(text)).unwrap_err();
        assert!(error.to_string().contains("save the file as UTF-8"), "{error}");
    }
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let declared = |name: &str| sample("plus.xml").replace("?>", &format!(" encoding='{name}'?>"));
    assert_eq!(names(&read("a.xml", latin_1(&declared("ISO-8859-1"))))[2], "zéro");
    let bytes = latin_1(&declared("windows-1252").replace("zé", "\u{9C}"));
    assert_eq!(names(&read("a.xml", bytes))[2], "œro");
    assert!(try_read("a.xml", latin_1(&declared("KOI8-R"))).is_err());
}

#[test]
fn the_option_decides_then_the_extension_then_the_content() {
    let text = b"symbol A : Type;";
    let options = ReadOptions { format: "cac".parse().ok(), include: vec![] };
    assert_eq!(read_bytes(Path::new("a.dk"), text, &options).unwrap().format, Format::Cac);
    assert!(try_read("a.DK", text).is_err());
    for (text, format) in [
        ("symbol A : Type;", Format::Cac),
        ("symbol : Type.", Format::Dk),
        ("def A : Type.", Format::Dk),
        ("( format TRS)", Format::Ari),
        ("(RULES)", Format::Trs),
    ] {
        assert_eq!(read("a.txt", text).format, format);
    }
    assert!(try_read("-", " \n").unwrap_err().to_string().contains("is empty"));
    assert!(try_read("-", "Dear reader,").unwrap_err().to_string().contains("no known format"));
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_SOURCE_BYTES as u64 + 1).unwrap();
    let error = read_file(file.path(), &ReadOptions::default()).unwrap_err();
    assert!(error.to_string().contains("256 MiB"), "{error}");
}

#[test]
fn a_damaged_file_is_refused_or_read_as_a_printable_statement() {
    for (name, text) in SAMPLES {
        let bytes = text.as_bytes();
        for at in 0..bytes.len() {
            let (before, after) = bytes.split_at(at);
            let other = &[bytes[at * 31 % bytes.len()]][..];
            for damaged in [[before, &[], &[]], [before, &[], &after[1..]], [before, other, after]]
            {
                match try_read(name, damaged.concat()) {
                    Ok(source) => crate::assert_round_trip(&source.statement),
                    Err(error) => assert!(error.to_string().starts_with(name), "{error}"),
                }
            }
        }
    }
}
