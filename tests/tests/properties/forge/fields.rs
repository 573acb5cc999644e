//! Changes one thing in a certificate. It works on the JSON form, so it knows every field.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde::Deserialize;
use serde_json::{Value, json};
use sizecert_certs::Certificate;

/// Variants that a certificate may have no example of.
const WORDS: [&[&str]; 8] = [
    &["Positive", "Negative", "Invariant"],
    &["Left", "Right"],
    &["Same", "Size"],
    &["Skip", "Variable"],
    &["Plain", "HigherOrder"],
    &["FirstOrder", "LambdaPi", "Constructions"],
    &["Always", "Guarded", "Equation"],
    &["Identity", "Variants"],
];

pub struct Fields {
    json: Value,
    /// Each field, as in `/proof/Terminates/roles/*/Type/rank`, with the places that have it.
    places: Vec<(String, Vec<String>)>,
}

impl Fields {
    pub fn new(certificate: &Certificate) -> Fields {
        let json = serde_json::to_value(certificate).expect("it is plain data");
        let mut places = BTreeMap::<String, Vec<String>>::new();
        let mut open = vec![(&json, String::new(), String::new())];
        while let Some((value, field, place)) = open.pop() {
            for (key, part) in value.as_object().into_iter().flatten() {
                open.push((part, format!("{field}/{key}"), format!("{place}/{key}")));
            }
            for (index, item) in value.as_array().into_iter().flatten().enumerate() {
                open.push((item, format!("{field}/*"), format!("{place}/{index}")));
            }
            places.entry(field).or_default().push(place);
        }
        Fields { json, places: places.into_iter().collect() }
    }

    /// Another certificate, and the field in which it differs, whose name starts with `within`.
    /// Each field is as likely as any other, however few places have it.
    pub fn change(&mut self, within: &str, rng: &mut Rng) -> Option<(Certificate, String)> {
        let fields: Vec<_> = self.places.iter().filter(|(f, _)| f.starts_with(within)).collect();
        (0..100).find_map(|_| {
            let (field, places) = rng.choice(&fields)?;
            let (place, other) = (rng.choice(places)?, rng.choice(places)?);
            let (old, other) = (self.json.pointer(place)?, self.json.pointer(other)?);
            let new = changed(old, other, rng).filter(|new| new != old)?;
            let old = std::mem::replace(self.json.pointer_mut(place)?, new);
            let certificate = Certificate::deserialize(&self.json);
            *self.json.pointer_mut(place)? = old;
            Some((certificate.ok()?, field.clone()))
        })
    }
}

/// `other` is the value of the same field somewhere else.
fn changed(old: &Value, other: &Value, rng: &mut Rng) -> Option<Value> {
    Some(match old {
        _ if rng.u8(..4) == 0 => other.clone(),
        Value::Null => json!(rng.u8(..4)),
        Value::Bool(flag) => json!(!flag),
        Value::Number(number) => {
            let number = number.as_u64()?;
            json!(match rng.u8(..12) {
                0..3 => number.wrapping_add(1),
                3..6 => number.checked_sub(1)?,
                6 => 0,
                7 => rng.choice([u32::MAX.into(), 1 << 31, 1 << 63, u64::MAX])?,
                _ => rng.u64(..=number.saturating_add(3)),
            })
        }
        Value::String(word) => match WORDS.iter().find(|words| words.contains(&word.as_str())) {
            Some(words) => json!(rng.choice(*words)?),
            None if word == "Infinity" => json!({ "Max": [] }),
            None => other.clone(),
        },
        Value::Object(parts) if parts.contains_key("Max") => match rng.bool() {
            true => json!("Infinity"),
            false => json!({ "Minus": [parts["Max"], 1] }),
        },
        Value::Object(parts) if parts.contains_key("Constructor") => json!("Function"),
        Value::Object(_) => other.clone(),
        Value::Array(items) => {
            let (mut items, count) = (items.clone(), items.len());
            match rng.u8(..8) {
                0..3 => drop(items.remove(rng.choice(0..count)?)),
                3 => items.truncate(rng.choice(0..count)?),
                4 | 5 => items.swap(rng.choice(0..count)?, rng.choice(0..count)?),
                _ => items.insert(rng.usize(..=count), rng.choice(other.as_array()?)?.clone()),
            }
            Value::Array(items)
        }
    })
}
