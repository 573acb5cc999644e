//! Each condition of the decoder, and the bytes of one certificate.

use sha2::{Digest, Sha256};
use sizecert_certs::*;

/// `symbol t : Type;`
fn small() -> Certificate {
    let symbols = vec![Symbol { name: "t".into(), ty: 0, arity: 0 }];
    let roles = vec![Role::Type { rank: 300, polarities: vec![] }];
    Certificate {
        statement: Statement { terms: vec![Term::Type], symbols, ..Statement::default() },
        assumptions: vec![],
        subtypings: vec![],
        signature: vec![vec![Step::Type]],
        proof: Proof::Terminates(Termination { roles, ..Termination::default() }),
    }
}

const STATEMENT: &[u8] = &[2, 0, 1, 0, 1, 1, b't', 0, 0, 0];
const PROOF: &[u8] = &[0, 0, 1, 1, 0, 0, 1, 2, 251, 44, 1, 0, 0, 0, 0, 0, 0];

/// An envelope with the right hash.
fn sealed(version: u32, parts: &[&[u8]]) -> Vec<u8> {
    let payload = parts.concat();
    [&b"SIZECERT"[..], &version.to_le_bytes(), &payload, &Sha256::digest(&payload)].concat()
}

fn is_malformed(parts: &[&[u8]]) -> bool {
    matches!(Certificate::decode(&sealed(1, parts)), Err(DecodeError::Malformed(_)))
}

#[test]
fn the_bytes_are_fixed() {
    assert_eq!(small().encode(), sealed(1, &[STATEMENT, PROOF]));
    assert_eq!(Certificate::decode(&small().encode()), Ok(small()));
    assert_eq!(small().statement.sha256(), sha256_hex(STATEMENT));
    assert_eq!(
        sha256_hex(b"abc"),
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    );
}

#[test]
fn every_changed_or_missing_byte_is_noticed() {
    let bytes = small().encode();
    for index in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[index] ^= 4;
        let (cut, changed) = (Certificate::decode(&bytes[..index]), Certificate::decode(&changed));
        let broken = if index < 8 { DecodeError::NotACertificate } else { DecodeError::Damaged };
        assert_eq!(cut, Err(broken.clone()));
        match index {
            8..12 => assert_eq!(changed, Err(DecodeError::Version(1 ^ 4 << (8 * (index - 8))))),
            _ => assert_eq!(changed, Err(broken)),
        }
    }
}

#[test]
fn another_version_is_named() {
    let message = |version| {
        Certificate::decode(&sealed(version, &[STATEMENT, PROOF])).unwrap_err().to_string()
    };
    assert_eq!(message(0), "there is no format version 0");
    assert!(message(3).contains("version 3") && message(3).ends_with("upgrade sizecert"));
}

#[test]
fn a_certificate_is_written_in_the_oldest_format_that_holds_it() {
    let changes: [fn(&mut Certificate); 5] = [
        |certificate| certificate.assumptions.push(Assumption::IdenticalCopies),
        |certificate| certificate.proof = Proof::Extended(Box::default()),
        |certificate| {
            let rule = Rule { variables: vec![], left: 0, right: 0, firing: Firing::Equation };
            certificate.statement.rules.push(rule);
        },
        |certificate| {
            let (variables, start, reductions, path, instance) = Default::default();
            let proof = Loop { variables, start, reductions, path, instance };
            certificate.proof = Proof::Diverges(proof, vec![]);
        },
        |certificate| {
            let step =
                Decrease::Subterm { component: Call { rule: 0, step: 0 }, arguments: vec![] };
            certificate.proof =
                Proof::Terminates(Termination { decreases: vec![step], ..Termination::default() });
        },
    ];
    for change in changes {
        let mut certificate = small();
        change(&mut certificate);
        let bytes = certificate.encode();
        assert_eq!((bytes[8], Certificate::decode(&bytes)), (2, Ok(certificate)));
        assert!(is_malformed(&[&bytes[12..bytes.len() - 32]]));
    }
    let relabelled = Certificate::decode(&sealed(2, &[STATEMENT, PROOF]));
    assert!(matches!(relabelled, Err(DecodeError::Malformed(_))));
}

#[test]
fn plain_and_guarded_rules_are_of_format_1() {
    for firing in [Firing::Always, Firing::Guarded] {
        let mut certificate = small();
        certificate.statement.rules.push(Rule { variables: vec![], left: 0, right: 0, firing });
        assert_eq!(certificate.version(), 1);
    }
}

#[test]
fn a_certificate_has_one_encoding() {
    assert!(is_malformed(&[STATEMENT, PROOF, &[0]]));
    assert!(is_malformed(&[STATEMENT, &PROOF[..PROOF.len() - 1]]));
    assert!(is_malformed(&[&[251, 2, 0], &STATEMENT[1..], PROOF]));
}

#[test]
fn tags_and_names_are_valid() {
    assert!(is_malformed(&[&[3], &STATEMENT[1..], PROOF]));
    assert!(is_malformed(&[&STATEMENT[..6], &[0xFF], &STATEMENT[7..], PROOF]));
}

#[test]
fn a_claimed_length_is_not_allocated() {
    for length in [1 << 40, u64::MAX] {
        let length = [&[253][..], &length.to_le_bytes()].concat();
        // The terms, the symbols and the name.
        for index in [2, 4, 5] {
            assert!(is_malformed(&[&STATEMENT[..index], &length, &STATEMENT[index + 1..], PROOF]));
        }
    }
}

/// Zeroed memory that is never touched costs nothing.
#[test]
fn the_limit_is_one_gibibyte() {
    let zeros = vec![0; (1 << 30) + 1];
    assert_eq!(Certificate::decode(&zeros), Err(DecodeError::TooLarge));
    assert_eq!(Certificate::decode(&zeros[1..]), Err(DecodeError::NotACertificate));
}

#[test]
fn assumptions_have_their_names() {
    let names: Vec<_> = Assumption::ALL.iter().map(|assumption| assumption.name()).collect();
    assert_eq!(names, ["confluence", "subject-reduction", "identical-copies"]);
}

#[test]
fn a_difference_has_its_parts() {
    let polynomials = vec![vec![Monomial { variables: vec![7], coefficient: 1 }]];
    assert_eq!(Size::Minus(polynomials.clone(), 2).parts(), Some((&polynomials[..], 2)));
    assert_eq!(Size::variable(7).parts(), Some((&polynomials[..], 0)));
    assert_eq!(Size::Minus(polynomials, 2).as_variable(), None);
    assert_eq!(Size::Infinity.parts(), None);
}

#[test]
fn only_a_bare_variable_is_one() {
    let monomial = |variables: &[Cell], coefficient| {
        Size::Max(vec![vec![Monomial { variables: variables.to_vec(), coefficient }]])
    };
    assert_eq!(monomial(&[7], 1).as_variable(), Some(7));
    for size in [monomial(&[7], 2), monomial(&[7, 7], 1), Size::number(1), Size::Infinity] {
        assert_eq!(size.as_variable(), None);
    }
    assert!(monomial(&[7, 2], 1).variables().eq([7, 2]));
    assert_eq!((Size::number(0), Size::number(1)), (Size::Max(vec![vec![]]), monomial(&[], 1)));
}
