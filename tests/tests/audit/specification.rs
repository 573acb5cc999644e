//! `docs/format.md` and the JSON Schema, against the types themselves.

use std::{env, fs};

use serde_json::{Map, Value, json};
use serde_reflection::{ContainerFormat, Format, Named, Registry, Tracer, VariantFormat};
use sizecert::exchange::export;
use sizecert_certs::*;

use crate::frozen::certificates;
use crate::{example, path, samples, specified, verified};

const SCHEMA: &str = "docs/certificate.schema.json";

/// The types, as serde sees them. This fails if a new enum is missing from the list.
pub fn registry() -> Registry {
    let mut tracer = Tracer::new(Default::default());
    macro_rules! trace {
        ($($ty:ty),*) => { $(tracer.trace_simple_type::<$ty>().unwrap();)* };
    }
    trace!(Assumption, Calculus, Matching, Term, Firing, Side, Rewrite, Step, Subtyping, Polarity);
    trace!(Role, Access, Equation, Size, Decrease, Translation, Inference, Case, Move);
    trace!(Proof, Certificate);
    tracer.registry().unwrap()
}

/// The registry packs a tuple whose parts have one type.
fn tuple(content: &Format, size: usize) -> Format {
    Format::Tuple(vec![content.clone(); size])
}

/// In the notation of the specification, with no spaces.
fn notation(format: &Format) -> String {
    match format {
        Format::TypeName(name) => name.clone(),
        Format::Str => "string".into(),
        Format::Option(inner) => format!("{}?", notation(inner)),
        Format::Seq(inner) => format!("[{}]", notation(inner)),
        Format::Tuple(parts) => {
            format!("({})", Vec::from_iter(parts.iter().map(notation)).join(","))
        }
        Format::TupleArray { content, size } => notation(&tuple(content, *size)),
        primitive => format!("{primitive:?}").to_lowercase(),
    }
}

fn definition(container: &ContainerFormat) -> String {
    let record = |fields: &[Named<Format>]| {
        let fields =
            fields.iter().map(|field| format!("{}:{}", field.name, notation(&field.value)));
        format!("{{{}}}", Vec::from_iter(fields).join(","))
    };
    let alternative = |(tag, Named { name, value }): (&u32, &Named<VariantFormat>)| match value {
        VariantFormat::NewType(inner) => format!("{tag}{name}({})", notation(inner)),
        VariantFormat::Tuple(parts) => {
            format!("{tag}{name}{}", notation(&Format::Tuple(parts.clone())))
        }
        VariantFormat::Struct(fields) => format!("{tag}{name}{}", record(fields)),
        _ => format!("{tag}{name}"),
    };
    match container {
        ContainerFormat::Struct(fields) => record(fields),
        ContainerFormat::Enum(variants) => {
            Vec::from_iter(variants.iter().map(alternative)).join("|")
        }
        other => panic!("the specification has no notation for {other:?}"),
    }
}

#[test]
fn the_specification_lists_the_types_exactly() {
    let listing = specified("types");
    let lines = listing.lines().map(|line| line.split('#').next().unwrap());
    let mut text: String = lines.flat_map(str::split_whitespace).collect();
    for alias in "TermId SymbolId RuleId StepId SubtypingId AccessId EquationId Cell".split(' ') {
        text = text.replace(alias, "u32");
    }
    let mut listed = Vec::from_iter(text.split_terminator(';'));
    listed.sort_by_key(|item| item.split('=').next());
    let types = registry().into_iter().map(|(name, ty)| format!("{name}={}", definition(&ty)));
    assert_eq!(listed, Vec::from_iter(types));
}

#[test]
fn the_example_has_the_bytes_that_the_specification_shows_and_is_accepted() {
    let hex = specified("hex");
    let bytes = hex.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap());
    assert_eq!(verified(&example()).certificate.encode(), Vec::from_iter(bytes));
}

#[test]
fn numbers_have_the_forms_that_the_specification_gives() {
    let forms: [(u64, &[u8]); 5] = [
        (250, &[250]),
        (251, &[0xFB, 251, 0]),
        (1 << 16, &[0xFC, 0, 0, 1, 0]),
        (u32::MAX.into(), &[0xFC, 255, 255, 255, 255]),
        (1 << 32, &[0xFD, 0, 0, 0, 0, 1, 0, 0, 0]),
    ];
    for (number, form) in forms {
        let mut certificate = example();
        let decreases = &mut crate::termination(&mut certificate).decreases;
        let Decrease::Measure { measures, .. } = &mut decreases[0] else { unreachable!() };
        measures[0].sizes = vec![Size::number(number)];
        let bytes = certificate.encode();
        assert!(bytes[..bytes.len() - 32].ends_with(&[&[1, 1, 1, 0], form].concat()), "{number}");
    }
}

fn schema_of(format: &Format) -> Value {
    match format {
        Format::Bool => json!({"type": "boolean"}),
        Format::Str => json!({"type": "string"}),
        Format::Option(inner) => json!({"oneOf": [{"type": "null"}, schema_of(inner)]}),
        Format::Seq(inner) => json!({"type": "array", "items": schema_of(inner)}),
        Format::Tuple(parts) => {
            let (count, parts) = (parts.len(), Vec::from_iter(parts.iter().map(schema_of)));
            json!({"type": "array", "prefixItems": parts, "items": false, "minItems": count})
        }
        Format::TupleArray { content, size } => schema_of(&tuple(content, *size)),
        named => json!({"$ref": format!("#/$defs/{}", notation(named))}),
    }
}

fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    let fields = Vec::from_iter(fields.into_iter().map(|(name, value)| (name.to_string(), value)));
    let required = Vec::from_iter(fields.iter().map(|(name, _)| name.clone()));
    let properties = Map::from_iter(fields);
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

fn schema() -> Value {
    let record = |fields: &[Named<Format>]| {
        object(fields.iter().map(|field| (&field.name[..], schema_of(&field.value))))
    };
    let alternative = |Named { name, value }: &Named<VariantFormat>| match value {
        VariantFormat::NewType(inner) => object([(&name[..], schema_of(inner))]),
        VariantFormat::Tuple(parts) => {
            object([(&name[..], schema_of(&Format::Tuple(parts.clone())))])
        }
        VariantFormat::Struct(fields) => object([(&name[..], record(fields))]),
        _ => json!({"const": name}),
    };
    let mut schema = object([
        ("format", json!({"const": "sizecert-certificate"})),
        ("version", json!({"type": "integer", "minimum": 1, "maximum": VERSION})),
        ("certificate", json!({"$ref": "#/$defs/Certificate"})),
    ]);
    schema["$schema"] = json!("https://json-schema.org/draft/2020-12/schema");
    schema["title"] = json!("A sizecert certificate");
    schema["description"] = json!("The shape only. format.md gives the meaning of each part.");
    for (name, maximum) in [("u32", u32::MAX.into()), ("u64", u64::MAX)] {
        schema["$defs"][name] = json!({"type": "integer", "minimum": 0, "maximum": maximum});
    }
    for (name, container) in registry() {
        schema["$defs"][name] = match &container {
            ContainerFormat::Struct(fields) => record(fields),
            ContainerFormat::Enum(all) => {
                json!({"oneOf": Vec::from_iter(all.values().map(alternative))})
            }
            other => panic!("no schema for {other:?}"),
        };
    }
    schema
}

fn published() -> Value {
    serde_json::from_str(&fs::read_to_string(path(SCHEMA)).unwrap()).unwrap()
}

#[test]
fn the_schema_is_that_of_the_types() {
    if env::var_os("UPDATE_SCHEMA").is_some() {
        fs::write(path(SCHEMA), format!("{:#}\n", schema())).unwrap();
    }
    assert!(published() == schema(), "{SCHEMA} is stale: run this test with UPDATE_SCHEMA=1");
}

/// The keywords that the schema uses. Any other is an error, so none is passed over.
fn validates(root: &Value, schema: &Value, value: &Value) -> bool {
    let Some(keywords) = schema.as_object() else { return schema == true };
    let valid = |schema: &Value, value: &Value| validates(root, schema, value);
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let mut holds = |(keyword, wanted): (&String, &Value)| match &keyword[..] {
        "$schema" | "$defs" | "title" | "description" => true,
        "$ref" => valid(root.pointer(&wanted.as_str().unwrap()[1..]).unwrap(), value),
        "const" => value == wanted,
        "oneOf" => list(wanted).iter().filter(|schema| valid(schema, value)).count() == 1,
        "type" => match value {
            Value::Null => wanted == "null",
            Value::Bool(_) => wanted == "boolean",
            Value::Number(number) => wanted == "integer" && !number.is_f64(),
            Value::String(_) => wanted == "string",
            Value::Array(_) => wanted == "array",
            Value::Object(_) => wanted == "object",
        },
        "minimum" => value.as_u64() >= wanted.as_u64(),
        "maximum" => value.as_u64() <= wanted.as_u64(),
        "minItems" => Some(list(value).len() as u64) >= wanted.as_u64(),
        "prefixItems" => {
            list(wanted).iter().zip(list(value)).all(|(schema, item)| valid(schema, &item))
        }
        "items" => list(value)
            .iter()
            .skip(list(&schema["prefixItems"]).len())
            .all(|item| valid(wanted, item)),
        "required" => list(wanted).iter().all(|name| value.get(name.as_str().unwrap()).is_some()),
        "properties" | "additionalProperties" => {
            value.as_object().into_iter().flatten().all(|(name, field)| match schema["properties"]
                .get(name)
            {
                Some(own) => keyword != "properties" || valid(own, field),
                None => keyword == "properties" || valid(wanted, field),
            })
        }
        other => panic!("the keyword {other} is not known here"),
    };
    keywords.iter().all(&mut holds)
}

#[test]
fn exported_certificates_validate_and_altered_ones_do_not() {
    let schema = published();
    let valid = |json: &str| validates(&schema, &schema, &serde_json::from_str(json).unwrap());
    for sample in samples() {
        assert!(valid(&export(&sample.certificate)));
    }
    for file in certificates(VERSION) {
        assert!(valid(&export(&Certificate::decode(&fs::read(file).unwrap()).unwrap())));
    }
    let json = export(&example());
    for (from, to) in [
        ("\"version\": 1", "\"version\": 3"),
        ("[1, 1]", "[1, 1, 1]"),
        ("[1, 1]", "[1]"),
        ("[1, 1]", "[1, -1]"),
        ("[1, 1]", "[1, 4294967296]"),
        ("\"Infinity\"", "\"inf\""),
        ("\"joins\": [],", ""),
        ("\"joins\": [],", "\"joins\": [], \"more\": [],"),
    ] {
        assert!(!valid(&json.replacen(from, to, 1)), "{to}");
    }
}
