//! `export` and `import`.

use sizecert::exchange::{export, import};
use sizecert_certs::Size;

use crate::{assert_holds, example, samples, termination};

#[test]
fn certificates_round_trip_to_the_same_bytes() {
    for sample in samples() {
        let json = export(&sample.certificate);
        assert_eq!(import(&json).unwrap().encode(), sample.certificate.encode());
    }
}

#[test]
fn any_name_and_any_coefficient_round_trips() {
    let mut certificate = example();
    certificate.statement.symbols[0].name = "\"terms\": [\n\\ \0 \u{202E} 𝔸".into();
    termination(&mut certificate).layers[0].symbols[0].sigma = vec![Size::number(u64::MAX)];
    let json = export(&certificate);
    assert_holds(&json, &["18446744073709551615"]);
    assert_eq!(import(&json), Ok(certificate));
}

#[test]
fn one_changed_entry_changes_one_line() {
    let (mut certificate, before) = (example(), export(&example()));
    certificate.statement.symbols[1].name = "succ".into();
    let after = export(&certificate);
    let changed: Vec<_> = after.lines().zip(before.lines()).filter(|(a, b)| a != b).collect();
    let line = |name| format!(r#"        {{"name": "{name}", "ty": 2, "arity": 0}},"#);
    assert_eq!(changed, [(&line("succ")[..], &line("s")[..])]);
    assert_holds(&after, &["\n              {\"Variable\": 0},\n", "\"joins\": [],\n"]);
}

#[test]
fn layout_and_the_order_of_fields_do_not_matter() {
    let json = export(&example());
    let sorted = serde_json::from_str::<serde_json::Value>(&json).unwrap().to_string();
    for text in [sorted, format!("\u{FEFF}{}", json.replace('\n', "\r\n"))] {
        assert_eq!(import(&text), Ok(example()));
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let json = export(&example());
    let error = |from: &str, to: &str| {
        assert!(json.contains(from));
        import(&json.replacen(from, to, 1)).unwrap_err().to_string()
    };
    let (product, term) = (r#"{"Product": [1, 1]}"#, "certificate.statement.terms[2]");
    assert_holds(&error(product, r#"{"Pi": [1, 1]}"#), &["line 11, ", term, "`Pi`", "`Product`"]);
    assert_holds(&error(product, r#"{"Product": [1, -1]}"#), &["line 11, ", term, "-1", "u32"]);
    assert_holds(&error(product, r#"{"Product": [1, 4294967296]}"#), &[term, "u32"]);
    assert_holds(&error(product, r#"{"Product": [1]}"#), &[term, "length 1"]);
    assert_holds(&error(r#", "arity": 0"#, ""), &["symbols[0]: missing field `arity`"]);
    assert_holds(&error(r#""joins""#, r#""join""#), &["Terminates", "unknown field `join`"]);
    assert_holds(&error(r#""joins": []"#, r#""joins": [], "joins": []"#), &["duplicate field"]);
    assert_holds(&error(r#""coefficient": 1"#, r#""coefficient": 1.5"#), &["coefficient", "u64"]);
    assert_holds(&error("sizecert-certificate", "cpf"), &["format: expected", "found \"cpf\""]);
    let later = error(r#""version": 1"#, r#""version": 3, "theories": []"#);
    assert_holds(&later, &["version 3", "upgrade"]);
}

#[test]
fn what_is_no_certificate_is_refused() {
    let json = export(&example());
    let message = |text: &str| import(text).unwrap_err().to_string();
    assert_holds(&message(""), &["line 1, column 1: EOF"]);
    assert_holds(&message("7"), &["expected a certificate as a JSON object"]);
    assert_holds(&message("{}"), &["missing field `format`"]);
    assert_holds(&message(&json[..json.len() / 2]), &["EOF"]);
    assert_holds(&message(&format!("{json}{json}")), &["trailing characters"]);
    let deep = format!("\"assumptions\": {}{}", "[".repeat(200_000), "]".repeat(200_000));
    assert_holds(&message(&json.replace("\"assumptions\": []", &deep)), &["assumptions[0]"]);
}

#[test]
fn a_message_is_one_short_line_whatever_it_quotes() {
    let field = format!("\"\\u001b[2J\\nCERTIFIED YES{}\"", "x".repeat(100_000));
    let message = import(&export(&example()).replace("\"joins\"", &field)).unwrap_err().to_string();
    assert!(message.len() < 1000 && !message.contains(char::is_control), "{message}");
}
