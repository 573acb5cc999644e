//! Tampering, and the verdict.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Location, Method, Reject, Verdict, verify};

use super::{Forge, load};

/// The hash is always made right, and all assumptions are granted.
pub trait Forged: Sized {
    fn certificate(&self) -> Certificate;

    fn with(&self, change: impl FnOnce(&mut Certificate)) -> Certificate {
        let mut certificate = self.certificate();
        change(&mut certificate);
        certificate
    }

    fn with_proof(&self, change: impl FnOnce(&mut Termination)) -> Certificate {
        self.with(|certificate| match &mut certificate.proof {
            Proof::Terminates(proof) => change(proof),
            Proof::Extended(extended) => change(&mut extended.termination),
            _ => panic!("the certificate is for NO"),
        })
    }

    fn with_extended(&self, change: impl FnOnce(&mut Extended)) -> Certificate {
        self.with(|certificate| match &mut certificate.proof {
            Proof::Extended(extended) => change(extended),
            _ => panic!("the certificate has no extension"),
        })
    }

    /// Changes the last one.
    fn with_reworking(&self, change: impl FnOnce(&mut Reworking)) -> Certificate {
        self.with_extended(|extended| change(extended.reworkings.last_mut().unwrap()))
    }

    fn with_universes(&self, change: impl FnOnce(&mut Universes)) -> Certificate {
        self.with_extended(|extended| change(extended.extensions.universes.as_mut().unwrap()))
    }

    #[track_caller]
    fn methods(&self) -> Vec<Method> {
        verify(&self.certificate().encode(), Assumption::ALL).unwrap().methods
    }

    fn with_loop(&self, change: impl FnOnce(&mut Loop)) -> Certificate {
        self.with(|certificate| match &mut certificate.proof {
            Proof::Loops(proof) | Proof::Diverges(proof, _) => change(proof),
            _ => panic!("the certificate is for YES"),
        })
    }

    #[track_caller]
    fn accepted(&self) {
        let certificate = self.certificate();
        let loops = certificate.proof.as_loop().is_some();
        let verdict = verify(&certificate.encode(), Assumption::ALL).map(|found| found.verdict);
        assert_eq!(verdict, Ok(if loops { Verdict::No } else { Verdict::Yes }));
    }

    #[track_caller]
    fn rejected(&self, fault: Fault) {
        match verify(&self.certificate().encode(), Assumption::ALL) {
            Ok(_) => panic!("accepted, and not rejected with {fault:?}"),
            Err(reject) => assert_eq!(reject.fault, fault, "{reject}"),
        }
    }

    /// The fault is in the symbol of this name, or in a rule that it heads.
    #[track_caller]
    fn rejected_at(&self, name: &str, fault: Fault) {
        let certificate = self.certificate();
        let Err(reject) = verify(&certificate.encode(), Assumption::ALL) else {
            panic!("accepted, and not rejected with {fault:?}")
        };
        let found = symbol_at(certificate.last_statement(), &reject);
        assert_eq!((&reject.fault, found), (&fault, Some(name)), "{reject}");
    }
}

/// The name of the symbol that a fault is in, or that heads the rule that it is in.
fn symbol_at<'a>(statement: &'a Statement, reject: &Reject) -> Option<&'a str> {
    let symbol = reject.location.iter().find_map(|location| match *location {
        Location::Symbol(symbol) => Some(symbol),
        Location::Rule(rule) => Some(load(statement).rule(rule).head),
        _ => None,
    });
    symbol.map(|symbol| &statement.symbols[symbol as usize].name[..])
}

impl Forge {
    pub fn symbol_at(&self, reject: &Reject) -> Option<&str> {
        symbol_at(&self.statement, reject)
    }
}

impl Forged for Certificate {
    fn certificate(&self) -> Certificate {
        self.clone()
    }
}

impl Forged for Forge {
    fn certificate(&self) -> Certificate {
        self.proof()
    }
}
